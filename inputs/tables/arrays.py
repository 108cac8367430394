"""Reads sparse and dense matrices, and condensed vectors of distances."""

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError, limits
from ...graphs.labels import Sides
from ...graphs.notes import Doubt, read_as, with_notes
from ...graphs.weights import NoEdge, checked_weights
from ..drafts import DenseEntries, Draft, SparseEntries
from .entries import read_entries
from .table import sample_of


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


def from_sparse(matrix: Any, bipartite: bool, no_edge: NoEdge = None) -> Draft:
    """Every stored entry is an edge, zeros too, but not False."""
    labels = matrix_labels(matrix.shape, bipartite)
    entries = matrix.tocoo()
    rows, columns, data = entries.row, entries.col, entries.data
    if data.dtype == np.bool_:
        rows, columns, data = rows[data], columns[data], data[data]
    values = checked_weights(data, lambda at: f"entry ({rows[at]}, {columns[at]})", no_edge)
    return SparseEntries(
        rows, columns, values, labels, notes=(describe_matrix(labels, "sparse matrix"),)
    )


def from_condensed(vector: NDArray, no_edge: NoEdge) -> Draft:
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


def from_dense(
    matrix: NDArray, labels: Sequence[Hashable], no_edge: NoEdge, diagonal: NDArray | None = None
) -> DenseEntries:
    """In an array of objects or of text, a cell without a number, or with `no_edge`, is masked."""
    notes: list[str] = []
    if matrix.dtype.kind in "mM":
        raise InputError("the entries of the matrix are times, not numbers")
    if matrix.dtype.kind not in "biuf":
        cells = np.array(matrix, object)
        cells[np.ma.getmaskarray(matrix)] = None
        if not isinstance(labels, Sides):
            diagonal = sample_of(cells.diagonal())[0] if diagonal is None else diagonal
            np.fill_diagonal(cells, None)
        matrix, notes = read_entries(cells, "entry ({}, {})".format, no_edge)
    return DenseEntries(matrix, labels, diagonal, notes=(describe_matrix(labels), *notes))
