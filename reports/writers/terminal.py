"""A table as plain text, with each row on one line, so that a CI log keeps it whole."""

from ...graphs.text import terminal_safe
from ..document import Cell, Table


def table_as_text(table: Table) -> str:
    rows = [[_text(cell) for cell in row] for row in (table.head, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            text.rjust(width) if align == "r" else text.ljust(width)
            for text, width, align in zip(row, widths, table.align, strict=True)
        ).rstrip()
        for row in rows
    ]
    return "\n".join([table.caption, *lines])


def _text(cell: Cell) -> str:
    return terminal_safe(f"{cell.text} ({cell.note})" if cell.note else cell.text)
