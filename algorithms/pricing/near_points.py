"""Points as a source of short edges, for a minimising objective, where a k-d tree prunes well."""

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.implicit_graph import Edges
from ...graphs.implicit.points import Points
from ...kernels import kernel, unsigned
from ..objective import Objective
from ..tuning import pricing as tuning
from .duals import Duals, blank_duals
from .kd_tree import NONE, Tree, build_tree, in_tree_order
from .row_blocks import RowBlocks
from .shortlist import Shortlist, named_edges
from .source import Priced, joined
from .tree_search import TreeSearch

_QUADRANTS = [(1, 1), (1, -1), (-1, 1), (-1, -1)]


def tree_beats_rows(points: Points) -> bool:
    """Whether a tree finds the nearest neighbours sooner than all distances would, by a trial."""
    tree, everyone = build_tree(points)[0], np.arange(points.n)
    search = TreeSearch(points, tree, blank_duals(points.n, -1), np.zeros(points.n))
    return _beats_rows(search, everyone, tuning.FIRST_EDGES, -np.inf, points.m)


def _beats_rows(search: TreeSearch, namers: NDArray, length: int, least: float, pairs: int) -> bool:
    sample = namers[:: len(namers) // tuning.TRIAL_POINTS + 1].copy()
    search.shortlist(sample, length, least)
    return search.work * len(namers) * tuning.ENTRIES_PER_TREE_STEP <= pairs * len(sample)


class NearPoints(RowBlocks):
    """Its `graph` has the points in the tree's order."""

    graph: Points
    later_length = tuning.LATER_EDGES_BY_TREE
    near_miss_share = tuning.NEAR_MISS_SHARE_BY_TREE

    def __init__(self, points: Points, objective: Objective, tree: Tree) -> None:
        super().__init__(points, objective)
        self._tree = tree
        # The core has each edge that is shorter than this at one of its ends.
        self._known = np.zeros(points.n)

    def price(self, duals: Duals, length: int, least: float) -> Priced:
        search = TreeSearch(self.graph, self._tree, duals, self._known, self.reduction)
        namers, shortfalls = np.arange(self.graph.n)[self._naming_side()], np.zeros(self.graph.n)
        if not _beats_rows(search, namers, length, least, self.graph.m):
            return super().price(duals, length, least)
        named = named_edges(search.shortlist(namers, length, least))
        shortfalls[namers] = named.worst
        parts = [self._weighed(namers[named.rows], named.others)]
        # Where the duals fail, the next ones are likely to fail too, on longer edges.
        failing = np.flatnonzero(shortfalls)
        in_all = min(self.graph.n, tuning.MOST_EDGES_AT_FAILING_POINTS)
        wider = min(in_all // max(len(failing), 1), tuning.MOST_EDGES_AT_FAILING_POINT)
        if wider > length and len(failing):
            parts.append(self._edges(failing, search.shortlist(failing, wider, -np.inf)))
        self.work += search.work
        return Priced(joined(parts), shortfalls)

    def _edges(self, namers: NDArray, shortlist: Shortlist) -> Edges:
        named = named_edges(shortlist)
        return self._weighed(namers.astype(np.int32)[named.rows], named.others)

    def first_edges(self, length: int) -> list[Edges]:
        """Beside the nearest neighbours, pairs in the tree's order make a largest matching."""
        if self.reduction:  # The core has them from the first round.
            return []
        graph = self.graph
        search = TreeSearch(graph, self._tree, blank_duals(graph.n, self.sign), np.zeros(graph.n))
        namers = np.arange(graph.n)[self._naming_side()]
        nearest = search.shortlist(namers, length, -np.inf)
        self._known[namers] = -nearest.entries["rank"][:, 0]
        if graph.has_two_sides:
            pairs = min(graph.shape)
            u, v = (np.arange(pairs) * count // pairs for count in graph.shape)
            parts = [self._edges(namers, nearest), self._weighed(u, v + graph.column_offset)]
        else:
            ends = np.empty((2, nearest.entries.size), np.int32)
            count = _list_once(nearest.entries, ends[0], ends[1])
            parts = [self._weighed(ends[0, :count], ends[1, :count])]
            parts += [self._weighed(namers[:-1:2], namers[1::2]), self._twin_edges()]
            parts += self._outward_edges(search, nearest) + self._cluster_edges(length)
        self.work += search.work
        return parts

    def _outward_edges(self, search: TreeSearch, nearest: Shortlist) -> list[Edges]:
        """The nearest in each quadrant where a point has no neighbour yet. These join clusters."""
        taken, parts = np.zeros(self.graph.n, np.uint8), []
        _mark_quadrants(nearest.entries, self._tree.positions, taken)
        for bit, quadrant in enumerate(_QUADRANTS):
            lacking = np.flatnonzero(~taken & 1 << bit)
            found = search.shortlist(lacking, tuning.EDGES_IN_QUADRANT, -np.inf, quadrant)
            parts.append(self._edges(lacking, found))
        return parts

    def _cluster_edges(self, length: int) -> list[Edges]:
        """Tight clusters act as single points, and get the first edges that those would."""
        cells, boxes = self._tree.cells, self._tree.boxes
        widths = (boxes[:, :, 1] - boxes[:, :, 0]).max(axis=1)
        is_tight = tuning.CLUSTER_RATIO * widths < widths[np.maximum(cells["parent"], 0)]
        is_tight &= cells["end"] - cells["first"] > length // 2
        members = np.unique((cells["first"] + cells["end"])[is_tight] // 2)
        if not 2 < len(members) < self.graph.n // 2:
            return []
        points, tree, order = in_tree_order(self.graph.subset(members))
        coarse = NearPoints(points, self.objective, tree)
        names, parts = members[order], coarse.first_edges(length)
        self.work += coarse.work
        return [(names[u], names[v], weights) for u, v, weights in parts]

    def _twin_edges(self) -> Edges:
        """Equal points find their nearest in their own leaf. Random edges join those leaves."""
        cells, boxes = self._tree.cells, self._tree.boxes
        is_spot = (boxes[:, :, 0] == boxes[:, :, 1]).all(axis=1) & (cells["child"] != NONE)
        spots = cells[is_spot & ((cells["parent"] == NONE) | ~is_spot[cells["parent"]])]
        sizes = spots["end"] - spots["first"]
        firsts, counts = np.repeat(spots["first"], 2 * sizes), np.repeat(sizes, 2 * sizes)
        u = firsts + np.arange(len(counts)) % counts
        return self._weighed(u, firsts + np.random.default_rng(0).integers(counts))


@kernel
def _list_once(entries: NDArray, u: NDArray, v: NDArray) -> int:
    """The pairs of a shortlist with a row for each point. Most are named from both ends."""
    count = 0
    for point in range(len(entries)):
        for entry in entries[point]:
            is_listed = entry.other < 0
            if 0 <= entry.other < point:
                for theirs in entries[unsigned(entry.other)]:
                    is_listed |= theirs.other == point
            u[unsigned(count)], v[unsigned(count)] = point, entry.other
            count += not is_listed
    return count


@kernel
def _mark_quadrants(entries: NDArray, positions: NDArray, taken: NDArray) -> None:
    """Set a bit for each of the `_QUADRANTS` in which a point has a neighbour."""
    for point in range(len(entries)):
        for entry in entries[point]:
            across, along = (
                positions[entry.other, 0] - positions[point, 0],
                positions[entry.other, -1] - positions[point, -1],
            )
            sides = (along >= 0) + 2 * (along <= 0)
            taken[point] |= sides * ((across > 0) + 4 * (across < 0))
