"""Graphs from tuples of edges, nested lists and numpy arrays."""

import numbers
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError
from ...graphs.labels import number_ends
from ...graphs.notes import Doubt, with_notes
from ...graphs.text import quoted
from ...graphs.weights import checked_weights
from ..drafts import Draft, EdgeRows, EdgeTable
from ..options import ReadOptions
from ..spelling import option
from ..tables import patterns
from ..tables.arrays import from_condensed, from_dense, matrix_labels
from ..tables.choices import is_sheet_of_choices, read_choices
from ..tables.columns import are_column_names, choose_columns
from ..tables.matrix import read_matrix
from ..tables.row_table import RowTable
from ..tables.shape import TALLEST_DOUBTFUL, Matrix, find_shape
from ..tables.table import SAMPLE_ROWS
from .attributes import AttributedEdges, edges_of_object
from .point_sets import points_of


def from_array(array: NDArray, options: ReadOptions) -> Draft:
    """An array of numbers is a matrix, unless the caller says that its rows are edges."""
    if options.wants_points:
        return points_of(array, options)
    if array.dtype.names:
        return from_rows(array.tolist(), options, list(array.dtype.names))
    if array.ndim == 2 and (
        options.wants_edges or options.format == "choices" or _holds_names(array)
    ):
        return from_rows(_with_whole_ends(array).tolist(), options)
    options.refuse("an array", "weight", "columns")
    if array.ndim == 1 and not options.bipartite:
        if array.dtype == object and len(array) and not isinstance(array[0], numbers.Number):
            return from_rows(array.tolist(), options)
        return from_condensed(array, options.no_edge)
    draft = from_dense(array, matrix_labels(array.shape, options.bipartite), options.no_edge)
    rows, columns = array.shape
    if options.bipartite or options.format or rows == columns or columns not in (2, 3):
        return draft
    doubt = (
        f"matching the {rows:,} rows of this array against its {columns} columns; "
        f"if each row is an edge, say {option('format', 'edges')}"
    )
    return with_notes(draft, [Doubt(doubt)])


def from_rows(source: Iterable, options: ReadOptions, names: list | None = None) -> Draft:
    """Tuples of two or three are edges. Other rows are a table, whose shape is to be found."""
    rows = list(source)
    kinds = set(map(type, rows))
    if rows and all(issubclass(kind, Mapping) for kind in kinds):
        return from_columns(rows, None, options)
    if rows and all(issubclass(kind, numbers.Real) for kind in kinds) and not options.bipartite:
        return from_condensed(np.array(rows, object), options.no_edge)
    if not all(map(_is_sequence, kinds)):
        _refuse_row(next(at for at, row in enumerate(rows) if not _is_sequence(type(row))), rows)
    names = names or list(getattr(next(iter(rows), ()), "_fields", ()))
    is_frame = are_column_names(names) and (len(names) > 3 or not _begin_with_ends(names))
    if is_frame or (names and options.format == "choices"):
        return from_columns(rows, names, options)
    are_records = all(issubclass(kind, tuple | set | frozenset) for kind in kinds)
    if not all(issubclass(kind, tuple | list) for kind in kinds):
        rows = [tuple(row) for row in rows]
    if is_sheet_of_choices(rows[:SAMPLE_ROWS], options):
        return read_choices(rows, "row {}".format, options)
    widths = set(map(len, rows))
    if 0 in widths and len(widths) == len(rows) > 3:  # A triangle without its diagonal.
        rows = [row for row in rows if len(row)]
    is_plain = widths <= {2} or (widths == {3} and not isinstance(rows[0][2], str))
    may_be_matrix = len(rows) > 1 and not options.wants_edges
    if may_be_matrix and is_plain and are_records:
        # Tuples are records, and raise a doubt only if they look just like a matrix.
        idle = widths == {len(rows)} == {3} and all(_is_zero(rows[at][at]) for at in range(3))
        may_be_matrix = idle or (options.bipartite and widths == {len(rows)})
    elif may_be_matrix and is_plain and len(rows) > TALLEST_DOUBTFUL:
        may_be_matrix = _begin_like_entries(rows[:SAMPLE_ROWS])
    wants_matrix = options.format == "matrix"
    if not rows or (is_plain and not wants_matrix and not may_be_matrix):
        return _from_edges(rows, options, are_records)

    def table_of(height: int | None) -> RowTable:
        cells = [list(row) for row in rows[:height]]
        return RowTable(cells, "row {}".format, _header(rows, is_plain, options), False)

    table = table_of(SAMPLE_ROWS + 1 if is_plain else None)
    shape = None if options.wants_edges else find_shape(table, wants_matrix, options.bipartite)
    if isinstance(shape, Matrix) and (options.format or not (are_records and widths <= {2, 3})):
        return read_matrix(table_of(None) if is_plain else table, shape, options)
    notes = list(shape.notes if shape else ())
    if table.names and widths == {len(rows[0])} and all(isinstance(name, str) for name in rows[0]):
        return with_notes(from_columns(rows[1:], list(rows[0]), options), notes)
    if options.wants_edges and len(widths) == 1 and max(widths) > 3:
        return from_columns(rows, None, options)
    return with_notes(_from_edges(rows, options, are_records), notes)


def from_columns(data: Any, names: list | None, options: ReadOptions, index: Any = None) -> Draft:
    """Rows or columns that have names are read as a frame."""
    import pandas as pd

    from .frames import from_frame

    try:
        frame = pd.DataFrame(data, index, columns=names, dtype=object)
    except (ValueError, TypeError) as error:
        raise InputError(f"the columns make no table: {error}") from None
    return from_frame(frame, options)


def _from_edges(edges: list, options: ReadOptions, are_records: bool) -> Draft:
    width = _common_width(edges)
    tails, heads = [edge[0] for edge in edges], [edge[1] for edge in edges]
    ends = number_ends(tails, heads, bipartite=options.bipartite)
    if width == 3 and dict in {type(edge[2]) for edge in edges}:  # As NetworkX lists its edges.
        name = options.weight or "weight"
        data = [edge[2] if type(edge[2]) is dict else {name: edge[2]} for edge in edges]
        found = AttributedEdges(ends.labels, ends.tails.tolist(), ends.heads.tolist(), data)
        return replace(edges_of_object(found, options.weight, options.no_edge), is_declared=False)
    options.refuse("edges without names", "weight", "columns")

    def place(at: int) -> str:
        return f"edge ({quoted(tails[at])}, {quoted(heads[at])})"

    values = [edge[-1] for edge in edges]
    weights = checked_weights(values, place, options.no_edge) if width == 3 else None
    return EdgeRows(ends, weights, None if are_records else EdgeTable())


def _header(rows: list, is_plain: bool, options: ReadOptions) -> bool | None:
    """In Python, only text names columns, and never above what are plainly edges."""
    has_text = any(isinstance(cell, str) for cell in rows[0][1:])
    return None if has_text and (not is_plain or options.format == "matrix") else False


def _begin_with_ends(names: list) -> bool:
    return choose_columns(names, range(len(names)))[:2] == (0, 1)


def _begin_like_entries(rows: list) -> bool:
    """Whether would-be ends are reals, or could stand for no edge. Otherwise the audit suffices."""
    ends = [end for row in rows for end in row[:2]]
    if (kinds := set(map(type, ends))) != {int}:
        return str not in kinds
    return min(ends) < 0 or (99 <= max(ends) < 2**63 and patterns.is_round(max(ends)))


def _is_zero(cell: object) -> bool:
    return isinstance(cell, numbers.Real) and cell == 0


def _holds_names(array: NDArray) -> bool:
    return array.dtype.kind in "OU" and any(isinstance(cell, str) for cell in array[-1:, :1].flat)


def _with_whole_ends(array: NDArray) -> NDArray:
    """Vertex numbers become floats in an array with real weights."""
    ends = np.asarray(array[:, :2])
    if array.dtype.kind != "f" or not (patterns.are_whole(ends) and (abs(ends) < 2**53).all()):
        return array
    cells = np.array(array, object)
    cells[:, :2] = ends.astype(np.int64)
    return cells


def _is_sequence(kind: type) -> bool:
    return hasattr(kind, "__len__") and not issubclass(kind, str | bytes | Mapping)


def _common_width(edges: list) -> int:
    widths = set(map(len, edges))
    if not widths <= {2, 3}:
        _refuse_row(next(at for at, edge in enumerate(edges) if len(edge) not in (2, 3)), edges)
    if len(widths) == 2:
        index = next(index for index, edge in enumerate(edges) if len(edge) == 2)
        raise InputError(f"edge {index}: {quoted(edges[index])} has no weight, though others do")
    return max(widths, default=3)


def _refuse_row(index: int, rows: list) -> None:
    raise InputError(
        f"edge {index}: {quoted(rows[index])} is neither (u, v, weight) nor (u, v); "
        f"say {option('format', 'matrix')} for a matrix, with {option('bipartite', True)} for rows "
        f"against columns, or {option('format', 'edges')} to take the first three columns"
    )
