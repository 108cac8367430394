"""Graphs from sparse and dense matrices."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import limits
from ..construction.arcs import Arcs
from ..errors import InputError
from ..graph import Graph, graph_of_arcs, with_notes
from ..labels import Sides
from ..text import counted
from ..weights import checked_weights, widened

ASYMMETRIC = "the matrix is not symmetric, so the better of the two entries of a pair counts"


def matrix_labels(
    shape: tuple[int, ...], bipartite: bool, first: int = 0, place: str = ""
) -> Sequence[Hashable]:
    """The vertices of a matrix: its rows if it is square, otherwise rows and then columns."""
    if len(shape) != 2:
        raise InputError(f"a matrix has 2 dimensions, not {len(shape)}")
    one_side = shape[0] == shape[1] and not bipartite
    limits.VERTICES.check(shape[0] if one_side else sum(shape), place)
    rows, columns = (range(first, first + size) for size in shape)
    return rows if one_side else Sides(rows, columns)


def graph_of_entries(
    rows: NDArray,
    columns: NDArray,
    values: NDArray,
    labels: Sequence[Hashable],
    *,
    one_triangle: bool = False,
    magnitudes: bool = False,
) -> Graph:
    """Add up repeated entries, and make an edge of each. `Sides` as labels keep columns apart."""
    notes = []
    if isinstance(labels, Sides):
        columns = columns + len(labels.rows)
        sides = counted(len(labels.rows), "row"), counted(len(labels.columns), "column")
        notes.append("matching {} against {}".format(*sides))
    arcs = Arcs(len(labels), rows, columns, values)
    if repeats := arcs.add_repeats():
        notes.append(f"added up {counted(repeats, 'repeated entry', 'repeated entries')}")
    if magnitudes and (negative := np.count_nonzero(arcs.weights < 0)):
        np.abs(arcs.weights, out=arcs.weights)
        entries = counted(int(negative), "negative entry", "negative entries")
        notes.append(f"took the magnitudes of {entries} (--signed keeps signs)")
    count = len(arcs)
    graph = graph_of_arcs(arcs, labels, mirrored=True)
    symmetric = count == 2 * graph.m and graph.lightest is graph.weight
    if not (symmetric or one_triangle or isinstance(labels, Sides)):
        notes.append(ASYMMETRIC)
    return with_notes(graph, notes)


def from_sparse(matrix: Any, bipartite: bool) -> Graph:
    """Every stored entry is an edge, zeros too."""
    labels = matrix_labels(matrix.shape, bipartite)
    entries = matrix.tocoo()
    rows, columns = entries.row, entries.col
    values = checked_weights(entries.data, lambda at: f"entry ({rows[at]}, {columns[at]})")
    return graph_of_entries(rows, columns, values, labels)


def from_dense(matrix: NDArray, labels: Sequence[Hashable]) -> Graph:
    """Every finite entry that is not masked is an edge, but for the diagonal of one side."""
    width = matrix.shape[1]
    present = ~np.ma.getmaskarray(matrix)
    if not isinstance(labels, Sides):
        np.fill_diagonal(present, False)
    places = np.flatnonzero(present)
    values = widened(
        np.asarray(matrix)[present], lambda at: "entry ({}, {})".format(*divmod(places[at], width))
    )
    if values.dtype.kind == "f" and not (finite := np.isfinite(values)).all():
        places, values = places[finite], values[finite]
    rows = places // max(width, 1)
    return graph_of_entries(rows, places - rows * width, values, labels)
