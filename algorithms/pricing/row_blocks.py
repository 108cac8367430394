"""A matrix as a source of edges, a block of rows at a time. Points may stand for the matrix."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.implicit_graph import Edges, MatrixGraph
from ...kernels import inlined, int64, kernel, trailing_zeros, unsigned
from ..assignment.reduced_matrix import ReducedMatrix, fits_in_memory
from ..precision.reduction import Reduction
from ..tuning import pricing as tuning
from .duals import Duals, gain_of, shortfall
from .shortlist import Shortlist, named_edges, new_shortlist, offer
from .source import Priced, Source

# The entries that are sifted at once.
_STRETCH = 128


class RowBlocks(Source):
    graph: MatrixGraph

    @cached_property
    def matrix(self) -> MatrixGraph:
        """The one whose weights, times the sign, are the present gains."""
        if self.reduction is None:
            return self.graph
        self.work += self.graph.m * (1 + len(self.reduction.settled))
        return ReducedMatrix(self.graph, self.reduction, is_kept=fits_in_memory(self.graph))

    def reduce(self, reduction: Reduction) -> None:
        super().reduce(reduction)
        vars(self).pop("matrix", None)

    def price(self, duals: Duals, length: int, least: float) -> Priced:
        graph = self.matrix
        shortlist = new_shortlist(graph.n, min(length, max(graph.shape)), least)
        shortlist.bars[:] = np.inf
        shortlist.bars[self._naming_side()] = least
        slices, marks = graph.row_slices(), np.zeros(_STRETCH, np.uint8)
        # In their own order, the rows of a sorted matrix would each displace the one before.
        for place in np.random.default_rng(0).permutation(len(slices)):
            block = graph.counted_block(slices[place], self.objective.minimises)
            _offer_block(block, slices[place].start, graph.column_offset, duals, shortlist, marks)
        self.work += graph.shape[0] * graph.shape[1] // (1 if graph.has_two_sides else 2)
        named = named_edges(shortlist)
        return Priced(self._weighed(named.rows, named.others), named.worst)

    def _naming_side(self) -> slice:
        rows, columns = sorted(self.graph.shape)
        return (columns > tuning.LOPSIDED_RATIO * rows and self.smaller_side()) or slice(None)

    def _weighed(self, first: NDArray, second: NDArray) -> Edges:
        u, v = np.minimum(first, second, dtype=np.int32), np.maximum(first, second, dtype=np.int32)
        weights, present = self.graph.pair_weights(u, v, self.objective.minimises)
        return (u, v, weights) if present.all() else (u[present], v[present], weights[present])

    def smaller_side(self) -> slice | None:
        rows, columns = self.graph.shape
        if not self.graph.has_two_sides:
            return None
        return slice(0, rows) if rows <= columns else slice(rows, rows + columns)


@kernel
def _offer_block(
    block: NDArray, first_row: int, offset: int, duals: Duals, shortlist: Shortlist, marks: NDArray
) -> None:
    """Offer each entry to both of its ends. `offset` is the vertex of column 0."""
    words = marks.view(np.int64)
    for place in range(len(block)):
        row = first_row + place
        for first in range(0 if offset else row + 1, block.shape[1], _STRETCH):
            weights = block[place, first : first + _STRETCH]
            words[(len(weights) - 1) >> 3] = 0
            _mark(weights, row, first + offset, duals, shortlist, marks)
            for word in range((len(weights) + 7) >> 3):
                marked = words[word]
                while marked:
                    at = 8 * word + (int64(trailing_zeros(marked)) >> 3)
                    marked &= marked - 1
                    other = first + offset + at
                    short = shortfall(duals, gain_of(duals, weights[unsigned(at)]), row, other)
                    if short >= shortlist.bars[unsigned(other)]:
                        offer(shortlist, other, row, short, 0)
                    if short >= shortlist.bars[unsigned(row)]:
                        offer(shortlist, row, other, short, 0)


@inlined
def _mark(
    weights: NDArray, row: int, first: int, duals: Duals, shortlist: Shortlist, marks: NDArray
) -> None:
    """Rule most entries out in floats, and NaN with them, in a loop that vectorises."""
    y_below, bars = duals.y_below[first:], shortlist.bars[first:]
    own_y, own_bar = duals.y_below[row], shortlist.bars[row]
    for at in range(len(weights)):
        units = gain_of(duals, weights[at]) * duals.scale * duals.rescale
        marks[at] = units - y_below[at] - own_y >= (own_bar if own_bar < bars[at] else bars[at])
