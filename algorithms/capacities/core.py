"""The edges that the solver holds: all of a list, or those of a matrix that have proved useful."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.implicit_graph import ImplicitGraph, MatrixGraph, most_listed_edges
from ...graphs.implicit.points import Points
from ..certificate import CapacityCertificate, Certificate
from ..errors import NotApplicableError
from ..primitives.units import extremes, in_units, negated
from ..primitives.vertex_duals import without_sets
from ..problem import Problem
from ..tuning import capacities as tuning
from .edge_search import BlockSearch, PointSearch
from .network import COLUMN, ROW
from .sides import sides_of

# Gains are multiples of 2**this units. That leaves whole numbers for the half of a dual, and for
# a bonus that lies between two gains.
GRAIN_BITS = 3


class Scale(NamedTuple):
    """How weights become gains: times `sign`, raised to `bottom`, in units of 2**exponent.

    With a sign of 0, every edge gains 1.
    """

    sign: int
    exponent: int
    bottom: int | float | None = None

    def gains(self, weights: NDArray) -> NDArray[np.int64]:
        """Rounded up, so that duals which cover these cover the true gains."""
        if not self.sign:
            return np.full(len(weights), 1 << -self.exponent)
        gains = weights if self.sign > 0 else negated(weights)
        gains = gains if self.bottom is None else np.maximum(gains, self.bottom)
        return in_units(gains, self.exponent + GRAIN_BITS) << GRAIN_BITS


class Core:
    """Edges `u`, `v` with their `weights`, sorted like a graph's, none at a vertex of capacity 0.

    Attributes
    ----------
    sides
        `ROW` or `COLUMN` for each vertex, or None if there is an odd cycle. The rows are the side
        with fewer places, which is the one to choose first.
    extremes
        Bounds on the weights of the whole graph.
    """

    def __init__(self, problem: Problem, counters: Counter) -> None:
        assert problem.capacities is not None
        graph, self._most = problem.graph, problem.capacities.most
        self.graph, self.n, self._lightest = graph, graph.n, problem.objective.minimises
        self.counters, self._search = counters, _search_for(problem)
        if self._search is None:
            self._hold_list(problem)
        else:
            assert isinstance(graph, MatrixGraph)
            self.extremes = _weight_range(graph, self._lightest)
            self.u = self.v = np.empty(0, np.int32)
            self.weights: NDArray = np.empty(0, graph.weight_type)
        self.sides = sides_of(graph, self._most)
        if self._search is not None:
            self._choose_first_edges(problem)

    def _hold_list(self, problem: Problem) -> None:
        graph = problem.graph
        if isinstance(graph, ImplicitGraph) and (reason := graph.too_large_to_list()):
            raise NotApplicableError(f"these capacities need every edge in memory, and {reason}")
        self.u, self.v, self.weights = graph.u, graph.v, problem.objective.weights(graph)
        self.extremes = extremes(self.weights)
        if not self._most.all():
            usable = (self._most[self.u] > 0) & (self._most[self.v] > 0)
            self.u, self.v, self.weights = self.u[usable], self.v[usable], self.weights[usable]

    def _choose_first_edges(self, problem: Problem) -> None:
        """The best of each vertex that is likely to be filled, and a way to fill them at all."""
        assert problem.capacities is not None
        assert self._search is not None
        least, most = problem.capacities.least, np.minimum(self._most, tuning.FIRST_CAPACITY)
        places, self._is_silent = most, np.zeros(self.n, np.bool_)
        if self.sides is not None:
            is_row = self.sides == ROW
            if self._most[~is_row].sum() > tuning.EVEN_SIDES * self._most[is_row].sum():
                places = np.where(is_row, most, least)
                self._is_silent = places == 0  # The rows find every edge that matters.
        quotas = np.where(places > 0, np.maximum(places, least) + tuning.SPARE_EDGES, 0)
        bits = np.frexp(float(max(map(abs, self.extremes))))[1]
        blank = without_sets(np.where(most > 0, 0, 2**52), exponent=int(bits) - 48)
        nothing = np.zeros(self.n, np.int64)
        sign, core = problem.objective.sign, (self.u, self.v)
        named = self._search.worst_edges(blank, sign, quotas, -(2.0**50), core, nothing)
        if problem.wants_most_pairs or least.any():
            spread = self._spread_edges(np.maximum(least, most))
            named = np.append(named[0], spread[0]), np.append(named[1], spread[1])
        self._add(*named)

    def _spread_edges(self, places: NDArray) -> tuple[NDArray, NDArray]:
        """Pairs of random places. Where all like the same few partners, their best fill little."""
        rng = np.random.default_rng(0)
        owners = np.repeat(np.arange(self.n, dtype=np.int32), np.minimum(places, self.n))
        if self.sides is None:
            return owners, rng.permutation(owners)
        rows, columns = (owners[self.sides[owners] == side] for side in (ROW, COLUMN))
        return rows[: len(columns) and None], np.resize(rng.permutation(columns), len(rows))

    def grow(self, proof: CapacityCertificate, sign: int) -> NDArray | None:
        """Add edges that the duals fail to cover. Returns their places among the old ones."""
        if self._search is None:
            return None
        held = np.bincount(proof.edges.ravel(), minlength=self.n)
        quotas = np.minimum(self._most, held + tuning.FIRST_CAPACITY) // 2 + tuning.SPARE_EDGES
        quotas[self._is_silent] = 0
        places = self._add_worst(proof, sign, quotas, 0.5, held)
        return places if len(places) else None

    def widen(self, proof: CapacityCertificate, sign: int, margin: float) -> bool:
        """Add all edges that are covered by less than so many units. Returns whether any is new."""
        before = len(self.u)
        while self._search is not None:
            held = np.bincount(np.append(self.u, self.v), minlength=self.n)
            if not len(self._add_worst(proof, sign, held + 1, -margin, held)):
                break
        return len(self.u) > before

    def _add_worst(
        self, proof: CapacityCertificate, sign: int, quotas: NDArray, least: float, held: NDArray
    ) -> NDArray:
        assert self._search is not None
        homes = proof.vertex_parents[0] if len(proof.vertex_parents) else np.full(self.n, -1)
        y, z = proof.vertex_duals, proof.set_duals
        duals = Certificate(y, z, homes, proof.set_parents, proof.exponent)
        self.counters["pricing_passes"] += 1
        core = self.u, self.v
        return self._add(*self._search.worst_edges(duals, sign, quotas, least, core, held))

    def _add(self, ones: NDArray, others: NDArray) -> NDArray:
        assert isinstance(self.graph, MatrixGraph)
        assert self._search is not None
        keys = np.minimum(ones, others).astype(np.int64) * self.n + np.maximum(ones, others)
        keys = np.sort(keys[ones != others])
        held = np.append(self.u.astype(np.int64) * self.n + self.v, self.n**2)
        places = np.searchsorted(held, keys)
        is_new = (held[places] != keys) & (np.diff(keys, prepend=-1) > 0)
        u, v = (ends.astype(np.int32) for ends in np.divmod(keys[is_new], self.n))
        weights, present = self.graph.pair_weights(u, v, self._lightest)
        present &= (self._most[u] > 0) & (self._most[v] > 0)
        places = places[is_new][present]
        if len(held) + len(places) > (room := most_listed_edges()):
            raise NotApplicableError(
                f"the proof for these capacities needs more than the {room:,} edges that there is"
                " room for, in memory and within MWMLAB_MAX_EDGES; if some weights dwarf the rest,"
                " leave those pairs out"
            )
        self.u, self.v, self.weights = (
            np.insert(old, places, new[present])
            for old, new in ((self.u, u), (self.v, v), (self.weights, weights))
        )
        self.counters.update(work=self._search.work, edge_scans=self._search.work)
        self._search.work = 0
        return places


def _search_for(problem: Problem) -> BlockSearch | PointSearch | None:
    """None if the edges are better listed, or must be."""
    graph, capacities = problem.graph, problem.capacities
    assert capacities is not None
    if not isinstance(graph, MatrixGraph) or graph.floats_round_weights:
        return None
    named = np.minimum(capacities.most, tuning.FIRST_CAPACITY) + tuning.SPARE_EDGES
    sides = sides_of(graph, capacities.most)
    count = named.sum() if sides is None else named[sides == ROW].sum()
    if not graph.m or (graph.m <= tuning.LISTED_MULTIPLE * count and not graph.too_large_to_list()):
        return None
    if isinstance(graph, Points) and problem.objective.minimises:
        bits = graph.positions.shape[1] + tuning.TREE_BITS_BEYOND_DIMENSIONS
        if min(graph.shape) >= 2**bits:
            return PointSearch(graph)
    return BlockSearch(graph, problem.objective.minimises)


def _weight_range(graph: MatrixGraph, lightest: bool) -> tuple[int | float, int | float]:
    ends = graph.weight_range(lightest)
    low, high = (int(end) if graph.has_integer_weights else end for end in ends)
    return min(low, 0), max(high, 0)
