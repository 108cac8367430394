"""Reads a table that is a matrix."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError, limits
from ...graphs.labels import Sides
from ...graphs.notes import Doubt, left_unused, with_notes
from ...graphs.text import quoted
from ..drafts import Draft
from ..options import ReadOptions
from ..spelling import sizes_hint
from . import patterns
from .arrays import from_dense
from .axes import Axes, match_axes
from .columns import MARGIN_NAMES, is_size_name, numbers_rows
from .entries import read_entries
from .names import clean_name, kept_apart, labels_of, loose_name
from .placement import Matrix
from .table import Table, sample_of, text_of


def read_matrix(table: Table, shape: Matrix, options: ReadOptions, separator: str = ",") -> Draft:
    """Every number is an edge, but for the diagonal of one set. An empty cell or `inf` is none."""
    options.refuse("a matrix", "columns", "weight")
    limits.EDGES.check(table.height * len(shape.entries) // 2)
    columns = [at for at in shape.entries if not _is_spacer(table, at)]
    if table.names is None and table.is_written and len(columns) > table.height:
        filled = [at for at in columns if any(table.column(at))]
        columns = filled if len(filled) == table.height else columns
    cells = table.block(columns)
    beside = None if shape.label is None else table.column(shape.label)
    margins = []
    while len(columns) > 1 and loose_name(table.name(columns[-1])) in MARGIN_NAMES:
        margins.append(table.name(columns.pop()))
    while beside and len(beside) > 1 and loose_name(text_of(beside[-1])) in MARGIN_NAMES:
        margins.append(text_of(beside.pop()))
    notes = [*table.notes, *shape.notes]
    if sizes := [name for name in margins if is_size_name(name)]:
        side = "rows" if sizes[0] in map(table.name, shape.entries) else "columns"
        notes.append(Doubt(f"took {quoted(sizes[0])} for a margin; {sizes_hint(sizes[0], side)}"))
    elif margins:
        notes.append(Doubt(f"took {quoted(margins[0])} for a margin; rename it if it is a vertex"))
    above = None
    if table.names is not None:
        above, remarks = _labels(table, [table.names[at] for at in columns], is_header=True)
        notes += [remark for remark in remarks if isinstance(remark, Doubt)]
    row_labels, remarks = (None, []) if beside is None else _labels(table, beside)
    numbers = table.numbers[: len(row_labels or cells), columns]
    axes = match_axes(
        table, numbers, row_labels, above, options.bipartite, options.format == "matrix"
    )
    cells = cells[: len(axes.rows), : len(columns)]
    diagonal = None
    if cells.dtype == object and not isinstance(axes.labels, Sides):
        is_loop, cells = np.equal.outer(axes.rows, axes.columns), cells.copy()
        diagonal = sample_of(cells[is_loop])[0]
        cells[is_loop | np.less(axes.columns, 0)] = None
    values, parsing = read_entries(
        cells, lambda row, _: table.place(row), options.no_edge, options.decimal, separator
    )
    draft = from_dense(_arranged(values, axes), axes.labels, options.no_edge, diagonal)
    unused = [at for at in range(table.width) if at not in shape.entries and at != shape.label]
    others = [table.name(at) or at + 1 for at in unused if _is_filled(table, at)]
    notes += remarks + axes.notes + parsing + _doubt_sums(numbers)
    notes += left_unused("column", others) + left_unused("margin", list(dict.fromkeys(margins)))
    if isinstance(axes.labels, Sides) and any(_holds_entries(table, at) for at in unused):
        notes.append(Doubt("a column of numbers stands apart from the matrix, and was left unused"))
    corner = "" if shape.label is None else table.name(shape.label)
    return with_notes(draft, notes, f"{table.title} {corner}".strip() or None)


def _holds_entries(table: Table, column: int) -> bool:
    """Whether a column holds numbers that do not just name or count the rows."""
    numbers = table.numbers[:, column]
    if (numbers_rows(table.name(column)) and table.names) or table.is_text[:, column].any():
        return False
    return not np.isnan(numbers).all() and not patterns.are_consecutive(numbers)


def _is_filled(table: Table, column: int) -> bool:
    if table.names is not None and numbers_rows(table.name(column)):
        return bool(table.is_text[:, column].any())
    return bool(table.is_text[:, column].any() or not np.isnan(table.numbers[:, column]).all())


def _is_spacer(table: Table, column: int) -> bool:
    if table.names is None or table.name(column):
        return False
    return not any(map(text_of, table.column(column)))


def _labels(table: Table, cells: list, is_header: bool = False) -> tuple[list[Hashable], list[str]]:
    labels: Sequence[Hashable] = cells
    notes: list[str] = []
    if table.is_written:
        labels, notes = labels_of([clean_name(cell) for cell in cells])

    def place(index: int) -> str:
        return table.place(-1 if is_header else index)

    for index, label in enumerate(labels):
        if not isinstance(label, Hashable):
            raise InputError(f"{place(index)}: the name {quoted(label)} is not hashable")
        if not text_of(label):
            raise InputError(f"{place(index)}: a name is missing")
    distinct, doubts = kept_apart(labels, place)
    return distinct, notes + doubts


def _arranged(values: NDArray, axes: Axes) -> NDArray:
    """The entries with a row and a column for each vertex, in their order."""
    size = len(axes.labels)
    in_order = all(list(axis) == list(range(size)) for axis in (axes.rows, axes.columns))
    if in_order or isinstance(axes.labels, Sides):
        return values
    used = np.flatnonzero(np.greater_equal(axes.columns, 0))
    square = np.ma.masked_array(np.zeros((size, size), values.dtype), True)
    square[np.ix_(np.array(axes.rows), np.take(axes.columns, used))] = values[:, used]
    return square


def _doubt_sums(numbers: NDArray) -> list[str]:
    """Totals under any other name show by adding up."""
    for kind, lines in (("column", numbers), ("row", numbers.T)):
        with np.errstate(over="ignore"):
            can_tell = min(lines.shape) > 2 and lines[:, -1].all()
            if can_tell and np.allclose(np.nansum(lines[:, :-1], axis=1), lines[:, -1], 1e-6, 0):
                return [Doubt(f"the last {kind} is the sum of the others; remove it if so meant")]
    return []
