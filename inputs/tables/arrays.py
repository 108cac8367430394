"""Graphs from sparse and dense matrices, and from condensed vectors of distances."""

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...graphs import limits
from ...graphs.construction.arcs import Arcs
from ...graphs.errors import InputError
from ...graphs.graph import Graph, graph_of_arcs, with_notes, without_marked
from ...graphs.implicit.dense import DenseGraph
from ...graphs.labels import Sides
from ...graphs.notes import Doubt, read_as
from ...graphs.text import counted
from ...graphs.weights import LARGEST_INTEGER, NoEdge, checked_weights, is_marked
from .entries import read_entries

ASYMMETRIC = "the matrix is not symmetric, so the better of the two entries of a pair counts"
ASYMMETRIC_DENSE = Doubt(f"{ASYMMETRIC} (--bipartite matches rows against columns)")

_CORNER = 64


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


def describe_matrix(labels: Sequence[Hashable], kind: str = "matrix") -> str:
    if isinstance(labels, Sides):
        size = f"{len(labels.rows):,} × {len(labels.columns):,}"
        return read_as(f"a {size} {kind}, rows against columns")
    return read_as(f"a {len(labels):,} × {len(labels):,} {kind}, within one set")


def graph_of_entries(
    rows: NDArray,
    columns: NDArray,
    values: NDArray,
    labels: Sequence[Hashable],
    *,
    asymmetry: str | None = ASYMMETRIC,
    magnitudes: bool = False,
    no_edge: NoEdge = None,
) -> Graph:
    """Add up repeated entries, and make an edge of each. `Sides` as labels keep columns apart.

    `asymmetry` is the note for a matrix of one set that is not symmetric.
    """
    rows, columns, values, notes = without_marked(rows, columns, values, no_edge)
    if isinstance(labels, Sides):
        columns = columns + len(labels.rows)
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
    if asymmetry and not (symmetric or isinstance(labels, Sides)):
        notes.append(asymmetry)
    return with_notes(graph, notes)


def from_sparse(matrix: Any, bipartite: bool, no_edge: NoEdge = None) -> Graph:
    """Every stored entry is an edge, zeros too, but not False."""
    labels = matrix_labels(matrix.shape, bipartite)
    entries = matrix.tocoo()
    rows, columns, data = entries.row, entries.col, entries.data
    if data.dtype == np.bool_:
        rows, columns, data = rows[data], columns[data], data[data]
    values = checked_weights(data, lambda at: f"entry ({rows[at]}, {columns[at]})", no_edge)
    graph = graph_of_entries(rows, columns, values, labels, no_edge=no_edge)
    return with_notes(graph, [describe_matrix(labels, "sparse matrix")])


def from_condensed(vector: NDArray, no_edge: NoEdge) -> Graph:
    """The upper triangle row by row, as scipy's `pdist` gives it."""
    size = (1 + math.isqrt(1 + 8 * len(vector))) // 2
    if size * (size - 1) // 2 != len(vector):
        raise InputError(
            f"a matrix has 2 dimensions, not 1, and {len(vector):,} numbers are no condensed "
            "vector of distances, which has n(n − 1)/2"
        )
    square = np.ma.masked_array(np.zeros((size, size), vector.dtype), np.tri(size, dtype=np.bool_))
    square[~square.mask] = vector
    notes: list[str] = ["took the vector as a condensed upper triangle"]
    if size > 2 and math.isqrt(len(vector)) ** 2 == len(vector):
        notes = [Doubt(f"{notes[0]}; if it is a flattened matrix, reshape it")]
    return with_notes(from_dense(square, range(size), no_edge), notes, "distance")


def from_dense(matrix: NDArray, labels: Sequence[Hashable], no_edge: NoEdge = None) -> Graph:
    """Every finite entry is an edge, unless it is masked, False, `no_edge` or mere filling.

    Every dense matrix comes this way. A plain array of numbers is neither copied nor searched.
    """
    notes: list[str] = []
    if matrix.dtype.kind not in "biuf":
        matrix, notes = _as_numbers(matrix, isinstance(labels, Sides), no_edge)
    missing: Any = np.ma.getmask(matrix)
    values = np.asarray(matrix)
    if values.dtype == np.bool_:
        missing = missing | ~values
    elif no_edge is not None:
        missing = missing | is_marked(values, no_edge)
    if (
        not isinstance(labels, Sides)
        and (filling := _triangle_of_zeros(values, missing)) is not None
    ):
        missing = missing | filling
        notes.append("took the zeros that fill one triangle as no entries")
    elif values.dtype != np.bool_ and no_edge is None and _has_many_zeros(values, missing):
        notes.append("took the zeros as edges of weight 0 (--no-edge 0 drops them)")
    graph = graph_of_dense(values, None if missing is np.ma.nomask else missing, labels)
    return with_notes(graph, [describe_matrix(labels), *notes])


def graph_of_dense(values: NDArray, missing: NDArray | None, labels: Sequence[Hashable]) -> Graph:
    """An edge for each finite entry that is not `missing`, but for the diagonal of one set.

    The values are of any type of number, or Python ints. `Sides` as labels make two sets.
    """
    kind = values.dtype.kind
    fits = kind in "bi" or (kind == "u" and values.max(initial=0) <= LARGEST_INTEGER)
    if fits or (kind == "f" and values.dtype.itemsize <= 8):
        graph = DenseGraph(
            values if missing is None else np.ma.masked_array(values, missing), labels
        )
        return (
            graph
            if graph.is_symmetric or graph.is_triangle
            else with_notes(graph, [ASYMMETRIC_DENSE])
        )
    present = np.ones(values.shape, np.bool_) if missing is None else ~missing
    if values.dtype.kind == "f":
        present &= np.isfinite(values)
    if not isinstance(labels, Sides):
        np.fill_diagonal(present, False)
    limits.EDGES.check(int(np.count_nonzero(present)))
    places, width = np.flatnonzero(present), max(values.shape[1], 1)
    rows = places // width
    columns = places - rows * width
    weights = checked_weights(values[present], lambda at: f"entry ({rows[at]}, {columns[at]})")
    one_triangle = 2 * len(rows) <= values.size and (rows < columns).sum() in (0, len(rows))
    asymmetry = None if one_triangle else ASYMMETRIC_DENSE
    return graph_of_entries(rows, columns, weights, labels, asymmetry=asymmetry)


def _as_numbers(matrix: NDArray, two_sets: bool, no_edge: NoEdge) -> tuple[NDArray, list[str]]:
    """The numbers in an array of objects or of text, masked where there is none."""
    if matrix.dtype.kind in "mM":
        raise InputError("the entries of the matrix are times, not numbers")
    cells = np.array(matrix, object)
    cells[np.ma.getmaskarray(matrix)] = None
    if not two_sets:
        np.fill_diagonal(cells, None)
    return read_entries(cells, "entry ({}, {})".format, no_edge)


def _triangle_of_zeros(values: NDArray, missing: NDArray) -> NDArray | None:
    """The triangle that holds zeros and nothing else, if the other one holds more."""
    size, absent = len(values), np.broadcast_to(missing, values.shape)

    def is_void(flipped: bool) -> bool:
        # Row by row, so that nearly every matrix is done with after a few entries.
        rows = zip(*((values.T, absent.T) if flipped else (values, absent)), strict=True)
        return not any(_is_entry(row[:at][~gaps[:at]]).any() for at, (row, gaps) in enumerate(rows))

    lower, upper = is_void(False), is_void(True)
    if lower == upper:
        return None
    triangle = np.tri(size, k=-1, dtype=np.bool_)
    triangle = triangle if lower else triangle.T
    return triangle if (values[triangle & ~absent] == 0).any() else None


def _is_entry(values: NDArray) -> NDArray:
    return (values != 0) & np.isfinite(values) if values.dtype.kind == "f" else values != 0


def _has_many_zeros(values: NDArray, missing: NDArray) -> bool:
    """Judged by a corner: in a matrix of adjacency, zeros stand for no edge."""
    corner = (slice(_CORNER),) * 2
    zeros = values[corner] == 0
    if np.ndim(missing):
        zeros &= ~missing[corner]
    np.fill_diagonal(zeros, False)
    return 0 < zeros.size <= 4 * int(np.count_nonzero(zeros))
