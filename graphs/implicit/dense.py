"""A dense matrix of weights as a graph."""

import struct
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...kernels import kernel
from ..graph import ListedGraph
from ..labels import Sides
from .implicit_graph import EXACT_IN_FLOATS, MatrixGraph

_TILE = 256
# The bits of floats.
_MAGNITUDE, _INFINITY, _NAN = 2**63 - 1, 0x7FF << 52, 0xFFF << 51


class DenseGraph(MatrixGraph):
    """A copy of a matrix of reals or of integers within 64 bits.

    Every finite entry that is neither masked nor `no_edge` is an edge. With `Sides` as labels, the
    rows are matched against the columns. Otherwise the diagonal is left out, and a pair has two
    parallel edges.
    """

    def __init__(
        self, matrix: NDArray, labels: Sequence[Hashable], no_edge: float = np.inf
    ) -> None:
        self.shape = matrix.shape
        entries, mask = np.asarray(matrix), np.ma.getmask(matrix)
        is_integer, two_sides = entries.dtype.kind != "f", isinstance(labels, Sides)
        floats, (marker,) = np.empty(self.shape), struct.unpack("q", struct.pack("d", no_edge))
        # A matrix stored by columns, as a frame's is, would miss the cache at every entry of a row.
        by_columns = abs(entries.strides[0]) < abs(entries.strides[1])
        strips = _tiles(self.shape[1]) if by_columns else [slice(None)]

        def copy(rows: slice) -> tuple[int, int, int]:
            block = floats[rows]
            for columns in strips:
                block[:, columns] = entries[rows, columns]
            if isinstance(mask, np.ndarray):
                np.copyto(block, np.nan, where=mask[rows])
            if not two_sides:
                np.fill_diagonal(block[:, rows], np.nan)
            return _survey(block.reshape(-1).view(np.int64), marker)

        count, self._range = _summed(self.on_all_rows(copy))
        # Each of these is a pair: the heavier entries, then the lighter ones.
        self._floats = floats, floats
        self._integers = None
        self.is_symmetric = two_sides or _is_symmetric(floats)
        if is_integer and count and max(map(abs, self._range)) >= EXACT_IN_FLOATS:
            self.floats_round_weights = True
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
            count = int(np.count_nonzero(self._floats[0] == self._floats[0]))
        self._describe(labels, count if two_sides else count // 2, is_integer or not count)

    def without(self, weight: int | float) -> "DenseGraph | None":
        """The same two sides with no edge of that weight, unless floats would blur the rest."""
        other = DenseGraph(self._floats[0], self.labels or (), no_edge=float(weight))
        other._is_integer = self._is_integer
        if self._integers is None:
            return other
        is_exact = max(map(abs, other._range)) < EXACT_IN_FLOATS
        count = np.count_nonzero(self._integers[0] == weight)
        return other if is_exact and other.m + count == self.m else None

    def weight_range(self, lightest: bool) -> tuple[float, float]:
        return self._range if self.is_symmetric else super().weight_range(lightest)

    def block(self, rows: slice, first_column: int, lightest: bool) -> NDArray[np.float64]:
        return self._floats[lightest][rows]

    def unrounded_block(self, rows: slice, lightest: bool) -> NDArray[np.int64] | None:
        return None if self._integers is None else self._integers[lightest][rows]

    def whole(self, lightest: bool) -> NDArray[np.float64]:
        return self._floats[lightest]

    def pair_weights(self, u: NDArray, v: NDArray, lightest: bool) -> tuple[NDArray, NDArray]:
        columns = v - self.column_offset
        present = (u < self.shape[0]) & (columns >= 0)
        places = (u.astype(np.int64) * self.shape[1] + columns) * present
        weights = self._floats[lightest].take(places) if self.m else np.full(len(u), np.nan)
        present &= weights == weights
        if self._integers is not None:
            weights = self._integers[lightest].take(places)
        return np.where(present, weights, 0).astype(self.weight_type, copy=False), present

    def _list_edges(self) -> ListedGraph:
        graph = super()._list_edges()
        if self.is_symmetric:
            return graph
        lightest = self.pair_weights(graph.u, graph.v, lightest=True)[0]
        return (
            graph if np.array_equal(lightest, graph.weight) else replace(graph, lightest=lightest)
        )


@kernel
def _survey(bits: NDArray, no_edge: int) -> tuple[int, int, int]:
    """Turn infinities and `no_edge` into NaN. Returns the count and extreme keys of the rest.

    A float's key is an integer of the same order, since only a loop over integers vectorises.
    """
    count, least, greatest = 0, _MAGNITUDE, -_MAGNITUDE
    for place in range(len(bits)):
        word = bits[place]
        is_finite = (word & _MAGNITUDE < _INFINITY) & (word != no_edge)
        key = word ^ (word >> 63 & _MAGNITUDE)
        bits[place] = word if is_finite else _NAN
        least = min(least, key if is_finite else _MAGNITUDE)
        greatest = max(greatest, key if is_finite else -_MAGNITUDE)
        count += is_finite
    return count, least, greatest


def _summed(surveys: list[tuple[int, int, int]]) -> tuple[int, tuple[float, float]]:
    counts, least, greatest = zip(*surveys or [(0, 0, 0)], strict=True)
    words = [key ^ (key >> 63 & _MAGNITUDE) for key in (min(least), max(greatest))]
    return sum(counts), struct.unpack("dd", struct.pack("qq", *words))


def _tiles(length: int) -> list[slice]:
    return [slice(first, first + _TILE) for first in range(0, length, _TILE)]


def _is_upper(floats: NDArray) -> bool:
    return all(np.isnan(row[:at]).all() for at, row in enumerate(floats))


def _is_symmetric(floats: NDArray) -> bool:
    """By tiles, because reading a whole matrix by columns misses the cache at every entry."""
    tiles = _tiles(len(floats))
    for place, rows in enumerate(tiles):
        for columns in tiles[place:]:
            upper, lower = floats[rows, columns], floats[columns, rows].T.copy()
            if ((upper != lower) & (np.isfinite(upper) | np.isfinite(lower))).any():
                return False
    return True
