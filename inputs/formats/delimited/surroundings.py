"""Finds a possible matrix among a file's rows: below titles, and right of empty columns."""

import itertools

from ....graphs import InputError
from ....graphs.notes import Doubt
from ....graphs.text import counted
from ...spelling import option
from ...tables.entries import rough_value
from ...tables.row_table import RowTable
from .layout import title_notes
from .rows import Row


def table_within(
    rows: list[Row], header: bool | None, is_whole: bool = True
) -> tuple[RowTable, list[str]]:
    """The table and notes. If the rows are not the whole file, no stated size is checked."""
    rows = [row for row in rows if not (_is_remark(row) if is_whole else row.comment)]
    if not any(row.filled >= 2 for row in rows):
        raise InputError(f"found no row of two cells; {option('separator')} names what parts them")
    start = _first_row(rows)
    # Of two rows of names, the upper one groups the columns.
    if len(rows) > start + 2 and _holds_names(rows[start + 1]):
        start += _has_number(rows[start + 2].cells) and not _has_number(rows[start].cells)
    titles, rows = rows[:start], rows[start:]
    notes = title_notes(len(titles))
    if (stop := _last_row(rows) + 1) < len(rows):
        notes.append(f"skipped {counted(len(rows) - stop, 'line')} below the table")
        rows = rows[:stop]
    margin = min(row.cells.index(next(filter(None, row.cells))) for row in rows)
    cells = [row.cells[margin:] for row in rows]
    table = RowTable(cells, lambda at: f"line {rows[at].line}", header, is_written=True)
    table.title = " ".join(cell for row in titles for cell in row.cells if cell)
    if is_whole and titles:
        notes += _check_size(titles[-1], table)
    return table, notes


def _is_remark(row: Row) -> bool:
    """In a matrix, a row with a name like `#1` is no comment, but a commented header is."""
    named = row.cells[0][1:2].isalnum() and _has_number(row.cells[1:])
    return row.comment and not (named and _has_only_entries(row))


def _first_row(rows: list[Row]) -> int:
    """A title has fewer cells than the table, as the first rows of a triangle have too."""
    fullest, widest = max(row.filled for row in rows), max(row.extent for row in rows)
    if rows[0].cells[: rows[0].extent] == [str(len(rows) - 1), str(widest)] and widest > 2:
        return 1
    start = next(
        index
        for index, row in enumerate(rows)
        if row.filled >= max(2, fullest - 1) or (row.filled > 2 and row.extent >= widest - 1)
    )
    full = next(index for index, row in enumerate(rows) if row.extent == widest)
    if full > start and not _has_number(rows[full].cells) and rows[full].filled > 2:
        return full
    if not _has_only_entries(rows[start]):
        return start
    steps = [after.extent - before.extent for before, after in itertools.pairwise(rows)]
    if len(steps) > start and set(steps[start:]) == {1}:
        while start and steps[start - 1] == 1 and _has_only_entries(rows[start - 1]):
            start -= 1
        # Above a triangle with its diagonal, a single cell is a title or the size.
        if rows[start].extent == 1 and len(rows) > start + 2:
            start += rough_value(rows[start].cells[0]) != 0 and _ends_in_zero(rows[start + 1 :])
        has_header = start and rows[start - 1].filled >= len(rows) - start - 1 > 1
        return start - bool(has_header)
    while start and _is_sparse_row(rows[start - 1], rows[start], widest):
        start -= 1
    return start


def _holds_names(row: Row) -> bool:
    names = [cell for cell in row.cells[1:] if cell]
    return len(set(names)) == len(names) > 1 and all(rough_value(name) is None for name in names)


def _last_row(rows: list[Row]) -> int:
    """Remarks below a table are single cells after a blank line."""
    last = max((index for index, row in enumerate(rows) if row.filled > 1), default=len(rows))
    below = rows[last + 1 :]
    if not below or below[0].line == rows[last].line + 1:
        return len(rows) - 1
    is_remark = rows[last].line == rows[last - 1].line + 1 and not _has_number(below[0].cells)
    return last if is_remark else len(rows) - 1


def _is_sparse_row(row: Row, below: Row, widest: int) -> bool:
    """Whether a row with few cells belongs to the matrix below it, unless that is a header."""
    numbered = [cell for cell in below.cells[1:] if cell][:3] in (["0", "1", "2"], ["1", "2", "3"])
    has_entry = _has_number(row.cells[1:]) and _has_only_entries(row)
    return len(row.cells) >= widest and has_entry and not numbered


def _ends_in_zero(rows: list[Row]) -> bool:
    return all(rough_value(row.cells[row.extent - 1]) == 0 for row in rows)


def _has_only_entries(row: Row) -> bool:
    return all(rough_value(cell) is not None for cell in row.cells[1:])


def _has_number(cells: list[str]) -> bool:
    return any(value is not None and value == value for value in map(rough_value, cells))


def _check_size(title: Row, table: RowTable) -> list[str]:
    """A line above a matrix that holds only `n`, or `rows columns`, states its size."""
    words = [cell for cell in title.cells if cell]
    if len(words) > 2 or not all(word.isdecimal() and len(word) < 10 for word in words):
        return []
    stated = int(words[0])
    if table.height < stated and int(words[-1]) in (table.width, table.width - 1):
        if table.is_triangle and table.height == stated - 1:
            return []
        raise InputError(
            f"line {title.line} states {stated:,} rows, but the matrix has {table.height:,}; "
            "it may be cut short"
        )
    fits = table.height == stated or (table.is_triangle and table.height == stated - 1)
    return [] if fits else [Doubt(f"line {title.line} may state a size that the matrix lacks")]
