"""Graphs from the frames of pandas, polars and Arrow: tables of edges, and matrices."""

import numbers
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...graphs import InputError
from ...graphs.labels import Numbering, PlainLabels, number_ends
from ...graphs.notes import with_notes
from ...graphs.text import quoted
from ...graphs.weights import NoEdge, checked_weights
from ..drafts import Draft, EdgeRows
from ..options import ReadOptions
from ..tables import patterns
from ..tables.choice_headers import may_name_choices
from ..tables.choices import is_sheet_of_choices, read_choices
from ..tables.columns import (
    AmbiguousColumnsError,
    Columns,
    are_default_names,
    choose_columns,
    describe_choice,
    edge_table,
    find_column,
    is_weight_name,
    naming_of,
    stated_columns,
)
from ..tables.matrix import read_matrix
from ..tables.numerals import are_written_numbers, parse_numbers
from ..tables.row_table import RowTable
from ..tables.shape import Edges, Matrix, find_shape
from ..tables.table import SAMPLE_ROWS, Table, sample_of, text_of
from .point_sets import points_of


class FrameTable(Table):
    """A frame whose index, unless it merely counts, stands before its columns under no name."""

    def __init__(self, frame: Any) -> None:
        self._frame, head = frame, frame.iloc[:SAMPLE_ROWS]
        self._indexed = int(not _is_default(frame.index))
        self._header = [""] * self._indexed + frame.columns.tolist()
        numbers, is_text = sample_of(_cells(head))
        if self._indexed:
            # Dates and the like number the rows, as they do in a list of edges.
            names = [isinstance(label, str | tuple) for label in head.index]
            index = sample_of(np.fromiter(head.index, object, len(head)))[0]
            index = np.arange(len(head)) if np.isnan(index).any() else index
            numbers = np.column_stack((np.where(names, np.nan, index), numbers))
            is_text = np.column_stack((np.array(names, np.bool_), is_text))
        named = self._indexed or not _is_default(frame.columns)
        super().__init__(self._header if named else None, len(frame), (numbers, is_text))
        self.title = " ".join(text_of(axis.name) for axis in frame.axes)

    @property
    def whole(self) -> Matrix:
        return Matrix(range(self._indexed, self.width), 0 if self._indexed else None)

    def column(self, place: int, height: int | None = None) -> list:
        if place < self._indexed:
            return self._frame.index[:height].tolist()
        return _cells(self._frame.iloc[:height, [place - self._indexed]])[:, 0].tolist()

    def block(self, columns: Sequence[int]) -> NDArray:
        if len(columns) == self._frame.shape[1]:
            return _cells(self._frame)
        return _cells(self._frame.iloc[:, [place - self._indexed for place in columns]])

    def place(self, row: int) -> str:
        return "the columns" if row < 0 else _place(self._frame, row)


def from_frame(frame: Any, options: ReadOptions) -> Draft:
    """Read a pandas frame as a matrix or as edges, whichever it is."""
    if options.wants_points:
        return points_of(frame, options)
    names = [text_of(name) for name in frame.columns]
    may_hold_choices = options.format == "choices" or may_name_choices(" ".join(names))
    if may_hold_choices and is_sheet_of_choices(rows_of(frame.iloc[:SAMPLE_ROWS]), options):
        rows = rows_of(frame)
        first = len(rows) - len(frame)
        return read_choices(rows, lambda at: _place(frame, max(at - first, 0)), options)
    if frame.index.nlevels == 2 and _holds_only_weights(frame, options):
        frame = frame.reset_index(allow_duplicates=True)
    if options.wants_edges or not frame.size or _is_plain_list(frame, options):
        return _from_edges(frame, options)
    table: Table = FrameTable(frame)
    shape = _evident_shape(frame, table, options)
    if shape is not None:
        return read_matrix(table, shape, replace(options, format="matrix"))
    if _has_header_in_first_row(frame, table):
        table = RowTable(_cells(frame).tolist(), lambda row: _place(frame, row), True, False)
        if isinstance(found := find_shape(table, options.format == "matrix"), Matrix):
            return read_matrix(table, found, options)
        return _from_edges(frame, options)
    _refuse_entries_as_names(table)
    found = find_shape(table, options.format == "matrix", options.bipartite)
    if isinstance(found, Edges) and options.bipartite and not found.named:
        own = slice(-frame.shape[1], None)
        if not (table.is_text[:, own].any() or patterns.are_places(table.numbers[:, own])):
            found = find_shape(table, True)
    if isinstance(found, Matrix):
        return read_matrix(table, found, options)
    return with_notes(_from_edges(frame, options), found.notes)


def rows_of(frame: Any) -> list[list]:
    """The cells under the names of the columns, and beside the index, unless these only count."""
    rows = _cells(frame.astype(object)).tolist()
    names = [] if _is_default(frame.columns) else [frame.columns.tolist()]
    if _is_default(frame.index):
        return names + rows
    beside = [frame.index.name or ""] * len(names) + frame.index.tolist()
    return [[name, *row] for name, row in zip(beside, names + rows, strict=True)]


def pandas_frame(source: Any) -> Any:
    """A frame of polars or Arrow, or any other that Arrow can take, as one of pandas."""
    if type(source).__module__.partition(".")[0] == "polars":
        source = source.collect() if hasattr(source, "collect") else source
        # Not through Arrow, which polars does not need.
        return pd.DataFrame({one.name: _polars_cells(one) for one in source}, copy=False)
    return arrow().table(source).to_pandas(integer_object_nulls=True)


def arrow() -> Any:
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError:
        raise InputError("Parquet and Arrow need pyarrow: pip install 'mwmlab[parquet]'") from None
    return pyarrow


def edge_columns(frame: Any, options: ReadOptions) -> Columns:
    """The places of the ends and the weight. The first rows of a frame are enough."""
    names = list(frame.columns)
    if options.columns is not None:
        return stated_columns(options.column_list, options.weight, names)
    numeric = [place for place in range(len(names)) if _holds_numbers(frame.iloc[:, place])]
    try:
        wanted = None if options.weight is None else find_column(options.weight, names)
        return choose_columns(names, numeric, wanted)
    except AmbiguousColumnsError as error:
        raise InputError(f"{error}; pass only the columns [end, end, weight]") from None


def _from_edges(frame: Any, options: ReadOptions) -> Draft:
    columns, names = edge_columns(frame, options), list(frame.columns)
    tails, heads = frame.iloc[:, columns.tail], frame.iloc[:, columns.head]
    ends = number_ends(_labels(tails), _labels(heads), bipartite=options.bipartite)
    if (row := _first_without_label(tails, heads, ends)) is not None:
        raise InputError(f"{_place(frame, row)}: an end of the edge is missing")
    weights = weight_name = None
    if columns.weight is not None:
        weights = _weights(frame, columns.weight, options.no_edge)
        weight_name = str(names[columns.weight])
    # Beside a column that is called the weight, others are of no concern.
    others = (
        [] if is_weight_name(weight_name) else [at for at in range(len(names)) if at not in columns]
    )
    cells = _cells(frame.iloc[:SAMPLE_ROWS, others]) if others else np.empty((0, 0))
    rows = EdgeRows(ends, weights, edge_table(columns, names, cells))
    return with_notes(rows, describe_choice(columns, names), weight_name)


def _is_plain_list(frame: Any, options: ReadOptions) -> bool:
    """Whether the names of the few columns leave no need to look at the cells."""
    height, width = frame.shape
    if options.format is not None or width > 3 or height == width:
        return False
    naming = naming_of([text_of(name) for name in frame.columns], range(2, width))
    return naming.ends or (naming.weight and height > 3 and _is_default(frame.index))


def _evident_shape(frame: Any, table: Any, options: ReadOptions) -> Matrix | None:
    """The same labels on both axes make a matrix, unless they are pandas' own on a few edges."""
    size, width = frame.shape
    if size != width or set(frame.index) != set(frame.columns):
        return None
    if table.names is None:
        pattern = patterns.pattern_of(table.numbers)
        if table.is_text.mean() > 0.2 or (size < 4 and not pattern.symmetric):
            return None
    return table.whole


def _holds_only_weights(frame: Any, options: ReadOptions) -> bool:
    """Whether an index of two levels holds the ends, as after `groupby`."""
    names = [text_of(name) for name in frame.columns]
    in_index = naming_of([text_of(name) for name in frame.index.names], range(0))
    in_columns = naming_of(names, range(len(names)))
    ends_in_index = in_index.ends and not (in_columns.ends or in_columns.pair)
    return options.format != "matrix" and (len(names) == 1 or ends_in_index)


def _has_header_in_first_row(frame: Any, table: Table) -> bool:
    """As after reading a file with `header=None`."""
    if table.names is not None and not are_default_names([text_of(name) for name in frame.columns]):
        return False
    return table.height > 1 and (table.is_text[0] & ~table.is_text[1:].any(axis=0)).sum() > 1


def _refuse_entries_as_names(table: Table) -> None:
    """`read_csv` takes the first row of a file without a header for one."""
    if table.names is None or table.width < 3 or table.is_text.any():
        return
    names = [table.name(place) for place in range(table.width)]
    if all(isinstance(name, str) for name in table.names) and not are_default_names(names):
        first = sample_of(np.array([names], object))[0]
        if not np.isnan(first).any() and table.height == table.width - 1 > 2:
            raise InputError(
                "the names of the columns look like the first row of a square matrix; "
                "read the file with header=None, or give the columns other names"
            )


def _is_default(axis: Any) -> bool:
    if isinstance(axis, pd.RangeIndex):
        return (axis.start, axis.step) == (0, 1)
    return axis.dtype.kind in "iu" and axis.equals(pd.RangeIndex(len(axis)))


def _cells(frame: Any) -> NDArray:
    """Numbers as they are held, or else objects, with None where a value is missing."""
    kinds = set(frame.dtypes)
    if all(isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in kinds):
        values = frame.to_numpy()
        if values.dtype != object and (values.dtype.kind != "f" or len(kinds) == 1):
            return values
        if values.dtype != object and not (abs(values) >= 2**53)[np.isfinite(values)].any():
            return values
    cells = frame.astype(object).to_numpy(copy=True)
    cells[frame.isna().to_numpy()] = None
    return cells


def _polars_cells(column: Any) -> NDArray:
    kind = column.dtype
    plain = (kind.is_integer() and "128" not in str(kind)) or str(kind) == "Boolean"
    if kind.is_float() or (plain and not column.null_count()):
        return column.to_numpy()
    return pd.Series(column.to_list(), dtype=object)


def _place(frame: Any, row: int) -> str:
    return f"row {quoted(frame.index[row : row + 1].tolist()[0])}"


def _holds_numbers(column: Any) -> bool:
    """Also as text or as categories."""
    if column.dtype.kind not in "OU":
        return column.dtype.kind in "iuf"
    first = column.iloc[:100].dropna().tolist()
    return are_written_numbers(first) or any(isinstance(one, numbers.Number) for one in first)


def _weights(frame: Any, column: int, no_edge: NoEdge) -> NDArray:
    values, place = frame.iloc[:, column], partial(_place, frame)
    if values.dtype.kind in "OU" and len(values) and isinstance(values.iloc[0], str):
        cells = [text_of(cell).strip() for cell in _cells(values.to_frame())[:, 0]]
        return parse_numbers(cells, place, None, ",")[0]
    return checked_weights(values, place, no_edge)


def _labels(column: Any) -> NDArray:
    """The column's values. Only integers stay unboxed: dates and booleans keep their type."""
    if column.dtype.kind in "iu" and not column.hasnans:
        return column.to_numpy()
    return np.asarray(column.array, dtype=object)


def _first_without_label(tails: Any, heads: Any, ends: Numbering) -> int | None:
    # The labels are far fewer than the rows, and these types have no missing value.
    is_plain = isinstance(ends.labels, range | PlainLabels)
    if is_plain or set(map(type, ends.labels)) <= {int, str}:
        return None
    missing = tails.isna().to_numpy() | heads.isna().to_numpy()
    return int(missing.argmax()) if missing.any() else None
