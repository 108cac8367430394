"""Graphs from pandas DataFrames: tables of edges, and labelled matrices."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..graph import Graph, graph_of_ends, with_notes
from ..labels import Numbering, PlainLabels, Sides, number_ends
from ..text import quoted
from ..weights import checked_weights
from .columns import (
    AmbiguousColumnsError,
    are_column_names,
    choose_columns,
    describe_choice,
    find_column,
)
from .matrices import from_dense


def from_frame(frame: Any, weight: object, bipartite: bool) -> Graph:
    """A frame is a matrix if it has the same labels on both axes, or if `bipartite`."""
    if weight is None and (bipartite or _is_square_matrix(frame)):
        return _from_matrix(frame, bipartite)
    names = list(frame.columns)
    numeric = [place for place in range(len(names)) if _holds_numbers(frame.iloc[:, place])]
    if len(numeric) == len(names) > 1 and weight is None and _has_names_only_in_index(frame):
        raise InputError(
            "the DataFrame holds only numbers, and its rows and columns have different labels: "
            "as_graph(frame, bipartite=True) matches rows against columns, and "
            "frame.reset_index(drop=True) is a table of edges"
        )
    try:
        wanted = None if weight is None else find_column(weight, names)
        columns = choose_columns(names, numeric, wanted)
    except AmbiguousColumnsError as error:
        raise InputError(f"{error}; pass only the columns [end, end, weight]") from None

    def place(row: int) -> str:
        return f"row {quoted(frame.index[row : row + 1].tolist()[0])}"

    tails, heads = frame.iloc[:, columns.tail], frame.iloc[:, columns.head]
    ends = number_ends(_labels(tails), _labels(heads), bipartite=bipartite)
    if (row := _first_without_label(tails, heads, ends)) is not None:
        raise InputError(f"{place(row)}: an end of the edge is missing")
    weights = None if columns.weight is None else frame.iloc[:, columns.weight]
    graph = graph_of_ends(ends, None if weights is None else checked_weights(weights, place))
    return with_notes(graph, describe_choice(columns, names))


def _is_square_matrix(frame: Any) -> bool:
    size, width = frame.shape
    if size != width or set(frame.index) != set(frame.columns):
        return False
    if size in (2, 3) and list(frame.columns) == list(range(size)):
        # Two or three edges in a frame with pandas' default labels look the same.
        values = frame.to_numpy()
        return values.dtype != object and np.array_equal(values, values.T, equal_nan=True)
    return True


def _has_names_only_in_index(frame: Any) -> bool:
    """Whether a frame of numbers has named rows, and so may be a matrix of two sides."""
    named_rows = len(frame) > 0 and isinstance(frame.index[0], str)
    return named_rows and not are_column_names([str(name) for name in frame.columns])


def _from_matrix(frame: Any, bipartite: bool) -> Graph:
    if not (frame.index.is_unique and frame.columns.is_unique):
        raise InputError("two rows or two columns of the matrix have the same label")
    rows = tuple(frame.index)
    if not bipartite:
        frame = frame.iloc[:, frame.columns.get_indexer(frame.index)]
    matrix = np.ma.masked_array(frame.to_numpy(), frame.isna().to_numpy())
    return from_dense(matrix, Sides(rows, tuple(frame.columns)) if bipartite else rows)


def _holds_numbers(column: Any) -> bool:
    if column.dtype == object:
        return any(isinstance(value, numbers.Number) for value in column.iloc[:100].dropna())
    return column.dtype.kind in "iuf"


def _labels(column: Any) -> NDArray:
    """The column's values. Only integers stay unboxed: dates and booleans keep their type."""
    if column.dtype.kind in "iu" and not column.hasnans:
        return column.to_numpy()
    return np.asarray(column.array, dtype=object)


def _first_without_label(tails: Any, heads: Any, ends: Numbering) -> int | None:
    # The labels are far fewer than the rows, and these types have no missing value.
    if isinstance(ends.labels, range | PlainLabels) or set(map(type, ends.labels)) <= {
        int,
        str,
    }:
        return None
    missing = tails.isna().to_numpy() | heads.isna().to_numpy()
    return int(missing.argmax()) if missing.any() else None
