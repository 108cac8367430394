"""Splits a table that is wider or longer than a page."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..document import Cell, Table

# The caption of a table that holds further columns of the one before it.
CONTINUED = "Continued."
_PROSE_LETTERS = 30


def pages(table: Table, room: float) -> list[Table]:
    """The fewest parts with equally many columns, of which each is at most `room` letters wide."""
    if not table.fixed:
        return [table]
    widths = [
        min(width, _PROSE_LETTERS) if align == "p" else width
        for align, width in zip(table.align, column_letters(table), strict=True)
    ]
    fixed, body = list(range(table.fixed)), list(range(table.fixed, len(widths)))
    for count in range(1, len(body) + 1):
        step = math.ceil(len(body) / count)
        parts = [fixed + body[start : start + step] for start in range(0, len(body), step)]
        if all(sum(widths[column] for column in part) <= room for part in parts):
            break
    return [
        replace(
            table,
            caption=CONTINUED if number else table.caption,
            head=_picked(table.head, part),
            rows=[_picked(row, part) for row in table.rows],
            align="".join(table.align[column] for column in part),
        )
        for number, part in enumerate(parts)
    ]


def slices(table: Table, widths: Sequence[float], room: int) -> Iterator[Table]:
    """Runs of rows that take at most `room` lines each, in columns of these widths."""

    def height(cell: Cell, width: float) -> int:
        lengths = [len(cell.text), *(0.8 * len(line) for line in cell.note.split("\n"))]
        # A line that wraps is seldom full.
        return sum(math.ceil(n / width * (1.2 if n > width else 1)) for n in lengths)

    rows: list[Sequence[Cell]] = []
    used = 0
    for row in table.rows:
        lines = max(map(height, row, widths))
        if rows and used + lines > room:
            yield replace(table, rows=rows)
            rows, used = [], 0
        rows.append(row)
        used += lines
    yield replace(table, rows=rows)


def column_letters(table: Table) -> list[float]:
    """How wide each column is, unwrapped and with its padding. A note is in smaller type."""

    def width(cell: Cell) -> float:
        return max(len(cell.text), 0.8 * max(map(len, cell.note.split("\n"))))

    return [2.5 + max(map(width, column)) for column in zip(table.head, *table.rows, strict=True)]


def _picked(row: Sequence[Cell], columns: list[int]) -> list[Cell]:
    return [row[column] for column in columns]
