"""The pricing loop: solve a sparse core, add the edges that its duals fail to cover, and repeat.

Invariant: the core's matching is optimal for the core. So duals that cover every edge prove it for
the whole graph. A round costs a solve of the core and a pass over the source, and adds at least
one edge, so the loop ends.
"""

import logging
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.implicit_graph import MatrixGraph, most_listed_edges
from ...graphs.text import counted
from ..blossom.readout import ProvenMatching
from ..blossom.state import QUARTERS
from ..blossom.unweighted import largest_matching
from ..certificate import Certificate
from ..errors import NotApplicableError
from ..objective import Objective
from ..precision.refinement import Refinement
from ..primitives.matched_edges import matched_edges
from ..primitives.sums import exact_sum, spelled
from ..problem import Problem
from ..tuning import pricing as tuning
from .core import Core
from .duals import Duals, covering_all_edges, duals_of, typical_slack
from .source import Priced, Source

PROGRESS = logging.getLogger("mwmlab.pricing")

# A matching with its duals, and the true weights of its pairs.
Weighed = tuple[ProvenMatching, NDArray]


class Loop:
    """It counts in 64 bits, and keeps its core from one round of the `refinement` to the next."""

    def __init__(self, problem: Problem, source: Source, refinement: Refinement) -> None:
        self._problem, self._source, self._refinement = problem, source, refinement
        self._n, self.is_out_of_room = problem.graph.n, False
        is_perfect = problem.objective == Objective.MIN_WEIGHT_PERFECT
        self._demanded = (self._n + 1) // 2 if is_perfect else problem.size or 0
        self._counters: Counter[str] = Counter()
        # Solving a core takes twice the memory of a plain list.
        self._room = max(most_listed_edges() // 2, self._n)
        self._core = Core(source, problem.size, self._counters)

    def counters(self) -> dict[str, int]:
        self._counters.update(work=self._source.work, edge_scans=self._source.work)
        return {**self._counters, "core_edges": self._core.graph.m}

    def restart(self, pairs: int | None) -> None:
        """Begin on the source's present gains, for at most that many pairs if it is not None."""
        self._pairs, self._rounds, self._has_first_edges = pairs, 0, False
        self._length, self._failing_before = self._source.later_length, np.inf
        self._size_proof: Certificate | None = None
        self._core.forget_search()

    def run(self, has_budget: bool, estimate: Certificate | None = None) -> Weighed | None:
        """The optimum, or a matching proven within epsilon. None if the budget is spent.

        It can then go on where it stopped, with the edges that an `estimate` of the duals favours.
        If no matching has the pairs that the problem demands, a largest one is returned.
        """
        source, core = self._source, self._core
        if estimate:
            length = tuning.ESTIMATE_EDGES_FACTOR * tuning.FIRST_EDGES
            core.add([self._price(duals_of(estimate, source.sign), length, np.inf).edges])
        if not self._has_first_edges and (length := min(tuning.FIRST_EDGES, self._spare())) > 0:
            self._has_first_edges = True
            if edges := source.first_edges(length):
                core.add(edges)
        while True:
            self._counters["rounds"] += 1
            self._rounds += 1
            if (found := core.solve(self._pairs)) is None:
                if (largest := self._reach_size(has_budget)) is None:
                    return None
                if largest.size < self._demanded:
                    return largest, np.empty(0)
                continue
            found = found.amended(size_proof=self._size_proof)
            weights = core.graph.weight[matched_edges(core.graph, found.mate)]
            duals = duals_of(found.certificate, source.sign)
            slack = typical_slack(duals, core.graph, source.gains)
            priced = self._price(duals, self._length, slack * source.near_miss_share)
            failing = np.flatnonzero(priced.shortfalls)
            self._report(weights, len(failing))
            if not len(failing):
                return found, weights
            covering = covering_all_edges(found, priced.shortfalls)
            if covering and self._refinement.is_within_epsilon(covering, weights):
                return covering, weights
            if not self._has_room_for(priced):
                return None if has_budget else self._out_of_room(covering, weights)
            has_grown = core.add([priced.edges], failing)
            assert has_grown, "the core's own duals cover its edges"
            if len(failing) > max(self._failing_before / 2, tuning.STALLED_SHARE * self._n):
                self._length *= 2
            self._failing_before = len(failing)
            if has_budget and self._is_budget_spent(len(failing) / max(2 * found.size, 1)):
                return None

    def _is_budget_spent(self, failing_share: float) -> bool:
        """One set gets a second round in any case: what takes over there is only an estimate."""
        is_judged = self._rounds > 1 or self._source.smaller_side() is not None
        fails_widely = is_judged and failing_share > tuning.BUDGET_FAILING_SHARE
        return fails_widely or self._rounds >= tuning.BUDGET_ROUNDS

    def _report(self, weights: NDArray, failing: int) -> None:
        if PROGRESS.isEnabledFor(logging.INFO):
            core, fault = self._core.graph, f"fails at {counted(failing, 'vertex', 'vertices')}"
            PROGRESS.info(
                f"round {self._counters['rounds']}: a core of {counted(core.m, 'edge')} gives"
                f" {spelled(exact_sum(weights))}; the proof"
                f" {fault if failing else 'holds for all edges'}"
            )

    def _reach_size(self, has_budget: bool) -> ProvenMatching | None:
        """The same loop on unit weights, until the core has enough pairs, or all that there are.

        Returns its largest matching. The budget is spent once the core is known to lack pairs.
        """
        graph, length = self._problem.graph, 2
        if has_budget and isinstance(graph, MatrixGraph) and graph.is_complete:
            return None
        while True:
            largest = largest_matching(self._core.graph)
            self._counters.update(largest.counters)
            assert self._pairs is not None
            if largest.size >= self._pairs:
                return largest
            # In finer units, floats can rule out the many edges that are just tight.
            y, z = largest.certificate.vertex_duals << 4, largest.certificate.set_duals << 4
            finer = largest.amended(vertex_duals=y, set_duals=z, exponent=-QUARTERS - 4)
            priced = self._price(duals_of(finer.certificate, 0), length, -8.0)
            PROGRESS.info(
                f"a core of {counted(self._core.graph.m, 'edge')} has room for"
                f" {largest.size:,} pairs"
            )
            if not priced.shortfalls.any():
                self._pairs, self._size_proof = largest.size, largest.certificate
                return largest
            if has_budget:
                return None
            if not self._has_room_for(priced):
                raise NotApplicableError(self.outgrown("before the number of pairs was proven"))
            self._core.add([priced.edges])
            length *= 2

    def _price(self, duals: Duals, length: int, slack: float) -> Priced:
        """Edges within `slack` of failing are named too, since the next duals may fail on them."""
        spare = self._spare()
        self._counters["pricing_passes"] += 1
        return self._source.price(duals, max(min(length, spare), 1), 0.5 - slack * (spare > 0))

    def _spare(self) -> int:
        """How many more edges each vertex has room for."""
        return (self._room - self._core.graph.m) // self._n

    def _has_room_for(self, priced: Priced) -> bool:
        return self._core.graph.m + len(priced.edges[0]) <= self._room

    def _out_of_room(self, covering: ProvenMatching | None, weights: NDArray) -> Weighed:
        if covering is None or self._refinement.bound(covering) is None:
            raise NotApplicableError(self.outgrown("before any bound was proven"))
        self.is_out_of_room = True
        return covering, weights

    def outgrown(self, when: str) -> str:
        return (
            f"stopped {when}: the core would outgrow the {self._room:,} edges that there is room"
            " for, in memory and within half of MWMLAB_MAX_EDGES"
        )
