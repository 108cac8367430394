"""A line with n, then the n² entries of a matrix in lines of any length, as in the OR-Library."""

import numpy as np

from ....graphs import limits
from ....graphs.notes import with_notes
from ...drafts import Draft
from ...options import ReadOptions
from ...tables import patterns
from ...tables.arrays import from_dense, matrix_labels
from ...tables.entries import read_entries
from ...tables.numerals import looks_numeric
from ...tables.table import SAMPLE_ROWS, sample_of
from .edges import Dialect
from .rows import Row


def may_be_wrapped(head: list[Row], size: int) -> bool:
    """Whether the first rows begin so, and a text of this size has room for the entries."""
    first, *body = [row for row in head if not row.comment] or [Row(0, [])]
    if first.extent != 1 or not first.cells[0].isdecimal() or len(first.cells[0]) > 9 or not body:
        return False
    n, cells = int(first.cells[0]), [row.cells[: row.extent] for row in body]
    are_ends = (
        cell.isdecimal() and len(cell) < 10 and int(cell) <= n for row in cells for cell in row[:2]
    )
    is_list = {len(row) for row in cells} in ({2}, {3}) and all(are_ends)
    is_unwrapped = all(len(row) == n for row in cells)
    return looks_numeric(cells[0][0]) and not (is_list or is_unwrapped or 0 < size < 2 * n * n)


def read_wrapped(rows: list[Row], options: ReadOptions, dialect: Dialect) -> Draft | None:
    """None unless the count fits. A square without the marks of one set has two."""
    first, *body = (row for row in rows if not row.comment)
    n, extents = int(first.cells[0]), [row.extent for row in body]
    if sum(extents) != n * n or len(body) == n:
        return None
    limits.EDGES.check(n * n // 2)
    flat = [cell for row, extent in zip(body, extents, strict=True) for cell in row.cells[:extent]]
    cells, ends = np.array(flat, object).reshape(n, n), np.cumsum(extents)

    def place(row: int, column: int) -> str:
        return f"line {body[np.searchsorted(ends, row * n + column, 'right')].line}"

    values, notes = read_entries(cells, place, options.no_edge, options.decimal, dialect.separator)
    is_one_set = patterns.pattern_of(sample_of(cells[:SAMPLE_ROWS, :SAMPLE_ROWS])[0]).is_likely
    two_sets = options.bipartite or not (is_one_set or options.format == "matrix" or options.arcs)
    draft = from_dense(values, matrix_labels((n, n), two_sets, first=1), options.no_edge)
    return with_notes(draft, notes)
