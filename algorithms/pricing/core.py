"""The edges that are held in memory, and their optimum."""

import contextlib
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import Edges
from ..blossom.bounds import proven_solution
from ..errors import InfeasibleError
from ..interface import Solution
from ..objective import Objective
from ..optimal import exact
from ..primitives.units import negated
from .edge_lists import inserted, places_among
from .outcome import is_close, weight_of
from .source import joined
from .warm_start import KeptSearch

# Where the duals fail at more than this share of the vertices, a fresh auction is faster.
_MOST_REPAIRED = 0.1


class Core:
    """`graph` has the best of parallel edges as both its `weight` and its `lightest`."""

    def __init__(self, n: int, objective: Objective, size: int | None, counters: Counter) -> None:
        ends, weights = np.empty(0, np.int32), np.empty(0, np.int64)
        self.graph = Graph(n, ends, ends, weights, weights)
        self._objective, self._size, self._counters = objective, size, counters
        self._kept: KeptSearch | None = None

    def add(self, parts: list[Edges], failing: NDArray | None = None) -> bool:
        """Returns whether any edge is new. `failing` are where the last duals fail, if known."""
        old, offered = self.graph, Graph.from_edges(*joined(parts), self.graph.n)
        u, v, weights = offered.u, offered.v, self._objective.weights(offered)
        self._counters["work"] += old.m + sum(len(part[0]) for part in parts)
        if not old.m:
            self.graph, self._kept = Graph(old.n, u, v, weights, weights), None
            return bool(offered.m)
        places = places_among(old, offered)
        held_u, held_v, held = (
            column.take(places, mode="clip") for column in (old.u, old.v, old.weight)
        )
        is_new = (held_u != u) | (held_v != v)
        is_better = ~is_new & (weights < held if self._objective.minimises else weights > held)
        best = old.weight.copy() if is_better.any() else old.weight
        if best is not old.weight:
            best[places[is_better]] = weights[is_better]
            best.setflags(write=False)  # as the other columns, for the same kernel
        columns = zip((old.u, old.v, best), (u, v, weights), strict=True)
        merged = [inserted(before, places[is_new], added[is_new]) for before, added in columns]
        self.graph = Graph(old.n, merged[0], merged[1], merged[2], merged[2])

        fresh = is_new | is_better
        if not (
            failing is not None
            and len(failing) <= _MOST_REPAIRED * old.n
            and self._kept
            and self._kept.add(u[fresh], v[fresh], self._gains(weights[fresh]), failing)
        ):
            self._kept = None
        return bool(fresh.any())

    def solve(self, pairs: int | None) -> Solution | None:
        """The optimum, unless it has fewer than that many pairs."""
        solution = self._by_kept_search(pairs)
        if solution is None:
            self._kept = None
            with contextlib.suppress(InfeasibleError):
                solution = exact.solve(self.graph, self._objective, self._size)
        if solution is None:
            return None
        self._counters.update(solution.counters)
        return solution if pairs in (None, np.count_nonzero(solution.mate >= 0) // 2) else None

    def _by_kept_search(self, pairs: int | None) -> Solution | None:
        """None where that is not enough: `exact` knows what to do about extreme weights."""
        found = self._kept.optimum() if self._kept else None
        if found is None:
            self._kept = None
            gains = self._gains(self.graph.weight)
            if gains.dtype.hasobject:
                return None
            self._kept = KeptSearch(self.graph, gains, pairs, is_largest=self._size is None)
            found = self._kept.optimum()
        sign = -1 if self._objective.minimises else 1
        if found is None or not is_close(found, sign * weight_of(self.graph, found.mate)):
            return None
        return proven_solution(self.graph, found, 1.0, sign)

    def _gains(self, weights: NDArray) -> NDArray:
        if self._objective == Objective.MAX_WEIGHT and self._size is None:
            return np.maximum(weights, 0)
        return negated(weights) if self._objective.minimises else weights
