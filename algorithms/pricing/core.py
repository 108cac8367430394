"""The edges that are held in memory, and their optimum at the precision of a machine word."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import Edges
from ..blossom.readout import ProvenMatching
from ..blossom.sizes import Size
from ..blossom.solver import BlossomSolver
from ..errors import InfeasibleError
from .edge_lists import inserted, places_among
from .source import Source, joined


class Core:
    """`graph` has the best of parallel edges as both its `weight` and its `lightest`.

    Those are the true weights. What is solved are the gains that the source gives for them.
    """

    def __init__(self, source: Source, size: int | None, counters: Counter) -> None:
        ends, weights = np.empty(0, np.int32), np.empty(0, np.int64)
        self.graph = Graph(source.graph.n, ends, ends, weights, weights)
        self._source, self._objective = source, source.objective
        self._size, self._counters = size, counters
        self._solver: BlossomSolver | None = None

    def add(self, parts: list[Edges], failing: NDArray | None = None) -> bool:
        """Returns whether any edge is new. `failing` are where the last duals fail, if known."""
        old, offered = self.graph, Graph.from_edges(*joined(parts), self.graph.n)
        u, v, weights = offered.u, offered.v, self._objective.weights(offered)
        self._counters["work"] += old.m + sum(len(part[0]) for part in parts)
        if not old.m:
            self.graph, self._solver = Graph(old.n, u, v, weights, weights), None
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
        u, v, weights = u[fresh], v[fresh], weights[fresh]
        solver, gains = self._solver, self._source.gains
        if failing is None or not (
            solver and solver.add_edges(u, v, gains(u, v, weights), failing)
        ):
            self._solver = None
        return bool(fresh.any())

    def solve(self, pairs: int | None) -> ProvenMatching | None:
        """The optimum, unless it has fewer than that many pairs."""
        if found := (self._solver and self._solver.solve_again()) or self._solve_afresh(pairs):
            self._counters.update(found.counters)
        return found

    def forget_search(self) -> None:
        """For when the source's gains have changed."""
        self._solver = None

    def _solve_afresh(self, pairs: int | None) -> ProvenMatching | None:
        graph, self._solver = self.graph, None
        size = None if pairs is None else Size(lambda: pairs, is_largest=self._size is None)
        solver = BlossomSolver(size, is_kept=True)
        try:
            found = solver.solve(graph, self._source.gains(graph.u, graph.v, graph.weight))
        except InfeasibleError:
            return None
        self._solver = solver
        return found
