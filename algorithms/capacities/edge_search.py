"""Finds, in a matrix or among points, the edges outside the core that the duals cover worst."""

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.implicit_graph import MatrixGraph
from ...graphs.implicit.points import Points
from ...kernels import inlined, kernel, unsigned
from ..certificate import Certificate
from ..pricing.duals import Duals, duals_of, gain_of, shortfall
from ..pricing.kd_tree import build_tree
from ..pricing.shortlist import named_edges, rank_of, scramble
from ..pricing.tree_search import TreeSearch
from ..primitives.adjacency import read_only
from .shortlists import Shortlists, new_shortlists, offer

Ends = tuple[NDArray, NDArray]
# A rank exceeds its shortfall by less than this share of it.
_JITTER = 2.0**-30
# An uncovered edge loses up to this share of its rank, which leaves it above half a unit.
_NOISE = 0.5


class BlockSearch:
    """Reads every entry, a block of rows at a time. `work` counts the entries."""

    def __init__(self, graph: MatrixGraph, lightest: bool) -> None:
        self._graph, self._lightest, self.work = graph, lightest, 0

    def worst_edges(
        self, proof: Certificate, sign: int, quotas: NDArray, least: float, core: Ends, _: NDArray
    ) -> Ends:
        """Each vertex names up to its quota of edges whose shortfall is above `least`.

        Returns the namers and the other ends. The last argument counts, for each vertex, the edges
        of the core that may have such a shortfall.
        """
        graph, duals, lists = self._graph, duals_of(proof, sign), new_shortlists(quotas, least)
        start = np.searchsorted(core[0], np.arange(graph.shape[0] + 1, dtype=np.int32))
        marks, slices = np.full(graph.n, -1, np.int32), graph.row_slices()
        offset, noise = graph.column_offset, _NOISE * (least > 0)
        # In their own order, the rows of a sorted matrix would each displace the one before.
        for place in np.random.default_rng(0).permutation(len(slices)):
            block = read_only(graph.counted_block(slices[place], self._lightest))
            known = start, read_only(core[1]), marks
            _offer_block(block, slices[place].start, offset, duals, known, lists, noise)
        self.work += graph.m
        return lists.items()


@kernel
def _offer_block(
    block: NDArray,
    first_row: int,
    offset: int,
    duals: Duals,
    known: tuple[NDArray, NDArray, NDArray],
    lists: Shortlists,
    noise: float,
) -> None:
    """Floats rule out most entries, and NaN with them. `offset` is the vertex of column 0."""
    start, heads, marks = known
    for row in range(first_row, first_row + len(block)):
        for edge in range(start[row], start[row + 1]):
            marks[unsigned(heads[edge])] = row
        weights, own_y = block[row - first_row], duals.y_below[row]
        for column in range(0 if offset else row + 1, len(weights)):
            other, gain = column + offset, gain_of(duals, weights[unsigned(column)])
            roughly = gain * duals.scale * duals.rescale - duals.y_below[unsigned(other)] - own_y
            bar = min(lists.bars[unsigned(row)], lists.bars[unsigned(other)])
            if roughly + abs(roughly) * _JITTER >= bar and marks[unsigned(other)] != row:
                short = shortfall(duals, gain, row, other)
                offer(lists, row, other, _rank(short, row, other, noise))
                offer(lists, other, row, _rank(short, other, row, noise))


@inlined
def _rank(short: float, vertex: int, other: int, noise: float) -> float:
    """Where all have the same worst edges, each should name different ones among them."""
    return rank_of(short, vertex, other) * (1 - noise * scramble(other, vertex) * 2.0**-30)


class PointSearch:
    """The same by a k-d tree, for a minimising objective. It may name edges of the core too."""

    def __init__(self, points: Points) -> None:
        self._tree, self._order = build_tree(points)
        self._points, self.work = points.subset(*points.sides(self._order)), 0

    def worst_edges(
        self, proof: Certificate, sign: int, quotas: NDArray, least: float, _: Ends, held: NDArray
    ) -> Ends:
        order = self._order
        y, homes = proof.vertex_duals[order], proof.vertex_parents[order]
        moved = Certificate(y, proof.set_duals, homes, proof.set_parents, proof.exponent)
        search = TreeSearch(self._points, self._tree, duals_of(moved, sign), np.zeros(len(y)))
        lengths = np.where(quotas > 0, quotas + held, 0)[order]
        # A search takes one length, so lengths within a factor of two go together.
        classes, namers, others = np.frexp(lengths)[1], [order[:0]], [order[:0]]
        for bits in np.unique(classes[lengths > 0]):
            points = np.flatnonzero(classes == bits)
            named = named_edges(search.shortlist(points, int(lengths[points].max()), least))
            namers.append(order[points[named.rows]])
            others.append(order[named.others])
        self.work += search.work
        return np.concatenate(namers), np.concatenate(others)
