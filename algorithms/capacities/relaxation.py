"""The optimum when an edge may be used by half. Between rows and columns it never is.

Any other graph is solved as its double cover: each vertex is a row and a column, and each edge
joins the row of either end to the column of the other. The mean of the two is the optimum.
"""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, int64, kernel, unsigned
from ..problem import Capacities
from .network import COLUMN, PENALTY, ROW, chosen_among, link, new_vertices
from .transportation import approach, estimate, optimise


class Relaxation:
    """Keeps its duals and its choice, so that it starts from them when edges have been added."""

    def __init__(self, sides: NDArray | None, capacities: Capacities, chosen: NDArray) -> None:
        self._n, self._copies = len(capacities.most), 2 if sides is None else 1
        if sides is None:
            sides = np.repeat([ROW, COLUMN], self._n)
        least, most = (np.tile(ends, self._copies) for ends in (capacities.least, capacities.most))
        self._vertices = new_vertices(sides, least, most)
        self._y = np.zeros(len(sides), np.int64)
        self._chosen = np.tile(chosen, (self._copies, 1))
        self._is_warm = False

    def insert_edges(self, places: NDArray) -> None:
        self._chosen = np.insert(self._chosen, places, False, axis=1)

    def solve(
        self, u: NDArray, v: NDArray, gains: NDArray, is_rough: bool, counters: Counter
    ) -> NDArray[np.int64]:
        """Returns the duals. If it `is_rough`, they suit the edges, but are not yet optimal."""
        n, y, epsilon = self._n, self._y, PENALTY
        bits = int(np.bitwise_or.reduce(gains)) | PENALTY >> 8
        least, most = (int(gains.min()), int(gains.max())) if len(gains) else (0, 0)
        # Odd cycles make halves of the duals.
        spread, grain = most - least, (bits & -bits) // self._copies
        if self._is_warm:
            shortfalls = (gains - y[u] - y[v - n])[~self._chosen[0]]
            shortfalls = shortfalls[shortfalls > 0]
            epsilon = int(np.median(shortfalls)) if len(shortfalls) else 0
        elif self._copies == 2:
            # On the graph itself, bids cost half as much, and bring both copies close.
            y[:n] = max(least, 0) // 2
            network = link(self._vertices[:n], y[:n], u, v, gains, self._chosen[0])
            epsilon = estimate(network, spread, grain, counters)
            y[n:], self._chosen[:] = y[:n], chosen_among(network, u, v)
        if self._copies == 2:
            u, v, gains = np.append(u, u + n), np.append(v + n, v), np.tile(gains, 2)
        chosen = self._chosen.ravel()
        network = link(self._vertices, y, u, v, gains, chosen)
        if is_rough:
            approach(network, max(spread, grain), epsilon, counters)
        else:
            optimise(network, spread, epsilon, grain, counters)
        self._chosen = chosen_among(network, u, v).reshape(self._copies, -1)
        self._is_warm = True
        return y.reshape(self._copies, n).sum(axis=0) // self._copies

    def rounded(self, u: NDArray, v: NDArray) -> NDArray[np.bool_]:
        """Whole edges that suit the duals, but for one missing partner on each odd cycle of halves.

        Every other half along a trail is taken, which changes nothing at the vertices on the way.
        """
        chosen = self._chosen[0] & self._chosen[-1]
        halves = np.flatnonzero(self._chosen[0] != self._chosen[-1])
        if len(halves):
            ends = np.column_stack([u[halves], v[halves]]).ravel()
            order, degrees = np.argsort(ends, kind="stable"), np.bincount(ends)
            is_taken = np.full(len(halves), -1, np.int8)
            _walk_trails(ends, order, np.cumsum(degrees), degrees, is_taken)
            chosen[halves] = is_taken
        return chosen

    def is_short(self) -> bool:
        """Whether some vertex is left below its minimum."""
        vertices = self._vertices
        return bool((vertices["split"] - vertices["first"] < vertices["least"]).any())


@kernel
def _walk_trails(
    ends: NDArray, order: NDArray, cursors: NDArray, degrees: NDArray, is_taken: NDArray
) -> None:
    """First the open trails, from the vertices of odd degree. Those have room either way."""
    for is_closed in range(2):
        for start in range(len(degrees)):
            if degrees[start] & 1 or is_closed:
                _walk(start, ends, order, cursors, degrees, is_taken)


@inlined
def _walk(
    vertex: int, ends: NDArray, order: NDArray, cursors: NDArray, degrees: NDArray, taken: NDArray
) -> None:
    takes = 0
    while degrees[unsigned(vertex)]:
        cursors[unsigned(vertex)] -= 1
        end = order[cursors[unsigned(vertex)]]
        if taken[end >> 1] < 0:
            taken[end >> 1], takes = takes, 1 - takes
            degrees[unsigned(vertex)] -= 1
            vertex = int64(ends[end ^ 1])
            degrees[unsigned(vertex)] -= 1
