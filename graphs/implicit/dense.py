"""A dense matrix of weights as a graph."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..graph import Graph
from ..labels import Sides
from .implicit_graph import MatrixGraph

_EXACT_IN_FLOATS = 2**53
_TILE = 256


class DenseGraph(MatrixGraph):
    """A copy of a matrix of reals or of integers within 64 bits.

    Every finite entry that is not masked is an edge. With `Sides` as labels, the rows are matched
    against the columns. Otherwise the diagonal is left out, and a pair has two parallel edges.
    """

    def __init__(self, matrix: NDArray, labels: Sequence[Hashable]) -> None:
        self.shape = matrix.shape
        entries, mask = np.asarray(matrix), np.ma.getmask(matrix)
        is_integer, two_sides = entries.dtype.kind != "f", isinstance(labels, Sides)
        with np.errstate(over="ignore"):
            floats = np.array(entries, np.float64, order="C")
        if mask is not np.ma.nomask:
            np.copyto(floats, np.nan, where=mask)
        if not two_sides:
            np.fill_diagonal(floats, np.nan)
        count = self._blank_infinities(floats)
        # Each of these is a pair: the heavier entries, then the lighter ones.
        self._floats = floats, floats
        self._integers = None
        self.is_symmetric = two_sides or _is_symmetric(floats)
        if is_integer and count and _magnitude(floats) >= _EXACT_IN_FLOATS:
            self.blocks_are_rounded = True
            integers = entries.astype(np.int64, order="C")
            self._integers = integers, integers
            if not two_sides:
                mirrored = np.where(np.isnan(floats), integers.T, integers)
                self._integers = np.maximum(mirrored, mirrored.T), np.minimum(mirrored, mirrored.T)
                self.is_symmetric &= not (np.not_equal(*self._integers) & (floats == floats)).any()
        self.is_triangle = not self.is_symmetric and (_is_upper(floats) or _is_upper(floats.T))
        if not self.is_symmetric:
            self._floats = (
                np.fmax(floats, floats.T, order="C"),
                np.fmin(floats, floats.T, order="C"),
            )
            count = self._blank_infinities(self._floats[0])
        self._describe(labels, count if two_sides else count // 2, is_integer or not count)

    def _blank_infinities(self, floats: NDArray) -> int:
        """Returns how many entries are left."""
        count = 0
        for rows in self.row_slices():
            finite = np.isfinite(floats[rows])
            count += (kept := int(np.count_nonzero(finite)))
            if kept < finite.size:
                np.putmask(floats[rows], np.isinf(floats[rows]), np.nan)
        return count

    def block(self, rows: slice, first_column: int, lightest: bool) -> NDArray[np.float64]:
        return self._floats[lightest][rows]

    def pair_weights(self, u: NDArray, v: NDArray, lightest: bool) -> tuple[NDArray, NDArray]:
        columns = v - self.column_offset
        present = (u < self.shape[0]) & (columns >= 0)
        places = (u.astype(np.int64) * self.shape[1] + columns) * present
        weights = self._floats[lightest].take(places) if self.m else np.full(len(u), np.nan)
        present &= weights == weights
        if self._integers is not None:
            weights = self._integers[lightest].take(places)
        return np.where(present, weights, 0).astype(self.weight_type, copy=False), present

    def _list_edges(self) -> Graph:
        graph = super()._list_edges()
        if self.is_symmetric:
            return graph
        lightest = self.pair_weights(graph.u, graph.v, lightest=True)[0]
        return (
            graph if np.array_equal(lightest, graph.weight) else replace(graph, lightest=lightest)
        )


def _magnitude(floats: NDArray) -> float:
    return max(np.fmax.reduce(floats, axis=None), -np.fmin.reduce(floats, axis=None))


def _is_upper(floats: NDArray) -> bool:
    return all(np.isnan(row[:at]).all() for at, row in enumerate(floats))


def _is_symmetric(floats: NDArray) -> bool:
    """By tiles, because reading a whole matrix by columns misses the cache at every entry."""
    tiles = [slice(first, first + _TILE) for first in range(0, len(floats), _TILE)]
    for place, rows in enumerate(tiles):
        for columns in tiles[place:]:
            upper, lower = floats[rows, columns], floats[columns, rows].T.copy()
            if ((upper != lower) & (np.isfinite(upper) | np.isfinite(lower))).any():
                return False
    return True
