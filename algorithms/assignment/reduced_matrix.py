"""A matrix as a later round of a refinement sees it."""

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.implicit_graph import MatrixGraph
from ...kernels.resources import memory_bytes
from ..precision.reduction import Reduction


def fits_in_memory(graph: MatrixGraph) -> bool:
    """Whether there is room for a working copy or two."""
    return 8 * graph.shape[0] * graph.shape[1] <= memory_bytes() // 4


class ReducedMatrix(MatrixGraph):
    """Its weights are the reduced gains times the sign, so the objective stays the same.

    If `is_kept`, they are worked out once, which takes the memory of a matrix.
    """

    def __init__(self, graph: MatrixGraph, reduction: Reduction, is_kept: bool) -> None:
        self._graph, self._reduction, self.shape = graph, reduction, graph.shape
        self._describe(range(graph.n), graph.m, is_integer=True)
        self._kept, self._range = None, None
        if is_kept:
            kept = np.empty(self.shape)
            ends = self.on_all_rows(lambda rows: _extremes(self._reduce(rows, kept[rows])))
            self._kept, self._range = kept, _extremes(np.array(ends))

    @property
    def is_complete(self) -> bool:
        return self._graph.is_complete

    def _reduce(self, rows: slice, out: NDArray) -> NDArray[np.float64]:
        graph, lightest = self._graph, self._reduction.sign < 0
        block, integers = graph.block(rows, 0, lightest), graph.unrounded_block(rows, lightest)
        self._reduction.reduce_block(block, integers, rows.start, graph.column_offset, out)
        return out

    def block(self, rows: slice, first_column: int, lightest: bool) -> NDArray[np.float64]:
        if self._kept is not None:
            return self._kept[rows]
        return self._reduce(rows, np.empty((rows.stop - rows.start, self.shape[1])))

    def whole(self, lightest: bool) -> NDArray[np.float64]:
        return super().whole(lightest) if self._kept is None else self._kept

    def weight_range(self, lightest: bool) -> tuple[float, float]:
        return self._range or super().weight_range(lightest)

    def pair_weights(self, u: NDArray, v: NDArray, lightest: bool) -> tuple[NDArray, NDArray]:
        weights, present = self._graph.pair_weights(u, v, lightest)
        return self._reduction.sign * self._reduction.gains(u, v, weights), present


def _extremes(block: NDArray) -> tuple[float, float]:
    return float(np.fmin.reduce(block, axis=None)), float(np.fmax.reduce(block, axis=None))
