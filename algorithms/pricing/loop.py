"""The pricing loop: solve a sparse core, add the edges that its duals fail to cover, and repeat.

Duals that cover every edge prove the core's matching for the whole graph. The core only grows,
so the loop ends. It works at the precision of a machine word. Where that is too little, it runs
again in each round of a refinement, from the core that it has.
"""

import logging
import warnings
from collections import Counter
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputWarning
from ...graphs.implicit.implicit_graph import MatrixGraph, most_listed_edges
from ...graphs.text import counted
from ..blossom.bounds import proven_solution
from ..blossom.readout import ProvenMatching
from ..certificate import Certificate
from ..errors import NotApplicableError
from ..interface import Solution
from ..objective import Objective
from ..precision.refinement import Refinement
from ..primitives.matched_edges import matched_edges
from ..primitives.sums import exact_sum, spelled
from ..sparse.machine_optimum import QUARTERS, largest_matching
from .core import Core
from .duals import Duals, duals_of, typical_slack
from .outcome import check_size, proven_ratio, raised, side_proof
from .source import Priced, Source

PROGRESS = logging.getLogger("mwmlab.pricing")

# A core is of little use if the duals fail at this share of its pairs, or for this many rounds.
_USELESS_SHARE = 0.3
_USELESS_ROUNDS = 5
# Rough duals are off by a few places, so vertices name this many times as many edges by them.
_ROUGH = 3

# A matching with its duals, and the true weights of its pairs.
Weighed = tuple[ProvenMatching, NDArray]


class Loop:
    """One solve, for exactly `size` pairs if that is given, and proven within `epsilon`."""

    def __init__(self, source: Source, size: int | None, epsilon: float) -> None:
        self._source, self._graph, self._size, self._epsilon = source, source.graph, size, epsilon
        self._counters: Counter[str] = Counter()
        # Solving a core takes twice the memory of a plain list.
        self._room = max(most_listed_edges() // 2, self._graph.n)
        self._core = Core(source, size, self._counters)
        self._size_proof: Certificate | None = None
        # How many pairs the optimum is hoped to have, if the objective fixes that.
        self._pairs = size
        side = source.smaller_side()
        most_pairs = self._graph.n // 2 if side is None else side.stop - side.start
        if size is None and source.objective != Objective.MAX_WEIGHT:
            self._pairs = most_pairs
            if side is not None and most_pairs < self._graph.n // 2:
                self._size_proof = side_proof(self._graph.n, side)
        self._refinement = Refinement(
            self._graph, source.sign, self._pairs is None, source.heaviest_gain, epsilon
        )
        self._may_leave_core, self._has_outgrown_room = True, False

    def run(self) -> Solution:
        source, refinement = self._source, self._refinement
        if self._graph.floats_round_weights:
            source.reduce(refinement.first_round_of_long_integers())
        while True:
            found, weights = self._rounds()
            check_size(self._graph, source.objective, self._size, found.mate)
            if self._has_outgrown_room or not (reduction := refinement.next_round(found, weights)):
                break
            source.reduce(reduction)
            self._core.forget_search()
        self._counters.update(work=source.work, edge_scans=source.work)
        found = refinement.proven(found).amended(size_proof=self._size_proof)
        found = replace(found, counters={**self._counters, "core_edges": self._core.graph.m})
        solution = proven_solution(self._graph, found, 1.0 - self._epsilon, source.sign)
        return self._stopped(solution, weights) if self._has_outgrown_room else solution

    def _rounds(self) -> Weighed:
        """The optimum of the source's present gains, or a matching proven within epsilon."""
        source, core = self._source, self._core
        length, failing_before, rounds = source.later_length, np.inf, 0
        self._may_leave_core = True
        if source.expects_useless_core() and (answer := self._leave_core()):
            return answer
        spare = (self._room - core.graph.m) // self._graph.n
        if spare > 0 and (edges := source.first_edges(min(source.first_length, spare))):
            core.add(edges)
        while True:
            self._counters["rounds"] += 1
            rounds += 1
            if (found := core.solve(self._pairs)) is None:
                if answer := self._reach_size():
                    return answer
                continue
            weights = core.graph.weight[matched_edges(core.graph, found.mate)]
            duals = duals_of(found.certificate, source.sign)
            slack = typical_slack(duals, core.graph, source.gains)
            priced = self._price(duals, length, slack * source.near_miss_share)
            failing = np.flatnonzero(priced.raises)
            self._report(weights, len(failing))
            if not len(failing):
                return found, weights
            covering = raised(found, priced.raises)
            if covering and self._refinement.is_within_epsilon(covering, weights):
                return covering, weights
            if core.graph.m + len(priced.edges[0]) > self._room:
                return self._leave_core() or self._out_of_room(covering, weights)
            has_grown = core.add([priced.edges], failing)
            assert has_grown, "the core's own duals cover its edges"
            is_useless = len(failing) > _USELESS_SHARE * 2 * found.size or rounds >= _USELESS_ROUNDS
            if is_useless and (answer := self._leave_core()):
                return answer
            if len(failing) > max(failing_before / 2, self._graph.n / 20):
                length *= 2
            failing_before = len(failing)

    def _report(self, weights: NDArray, failing: int) -> None:
        if PROGRESS.isEnabledFor(logging.INFO):
            core, fault = self._core.graph, f"fails at {counted(failing, 'vertex', 'vertices')}"
            PROGRESS.info(
                f"round {self._counters['rounds']}: a core of {counted(core.m, 'edge')} gives"
                f" {spelled(exact_sum(weights))}; the proof"
                f" {fault if failing else 'holds for all edges'}"
            )

    def _reach_size(self) -> Weighed | None:
        """The same loop on unit weights, until the core has as many pairs as the whole graph.

        Once it is known to lack some, the source may try its own way, and find the optimum.
        """
        length = 2
        is_complete = isinstance(self._graph, MatrixGraph) and self._graph.is_complete
        if is_complete and (answer := self._leave_core()):
            return answer
        while True:
            largest = largest_matching(self._core.graph)
            self._counters.update(largest.counters)
            assert self._pairs is not None
            if largest.size >= self._pairs:
                return None
            # In finer units, floats can rule out the many edges that are just tight.
            y, z = largest.certificate.vertex_duals << 4, largest.certificate.set_duals << 4
            finer = largest.amended(vertex_duals=y, set_duals=z, exponent=-QUARTERS - 4)
            priced = self._price(duals_of(finer.certificate, 0), length, -8.0)
            PROGRESS.info(
                f"a core of {counted(self._core.graph.m, 'edge')} has room for"
                f" {largest.size:,} pairs"
            )
            if not priced.raises.any():
                check_size(self._graph, self._source.objective, self._size, largest.mate)
                self._pairs, self._size_proof = largest.size, largest.certificate
                return None
            if answer := self._leave_core():
                return answer
            if self._core.graph.m + len(priced.edges[0]) > self._room:
                raise NotApplicableError(self._outgrown("before the number of pairs was proven"))
            self._core.add([priced.edges])
            length *= 2

    def _price(self, duals: Duals, length: int, slack: float) -> Priced:
        """Edges within `slack` of failing are named too, since the next duals may fail on them."""
        spare = (self._room - self._core.graph.m) // self._graph.n
        self._counters["pricing_passes"] += 1
        return self._source.price(duals, max(min(length, spare), 1), 0.5 - slack * (spare > 0))

    def _leave_core(self) -> Weighed | None:
        """Let the source try its own way, once. That may only yield better edges for the core."""
        if not self._may_leave_core:
            return None
        self._may_leave_core = False
        found = self._source.without_core(self._size)
        if isinstance(found, Duals):
            self._core.add([self._price(found, _ROUGH * self._source.first_length, np.inf).edges])
        if not isinstance(found, ProvenMatching):
            return None
        self._size_proof = found.certificate.size_proof or self._size_proof
        self._pairs = self._pairs and found.size
        u = np.flatnonzero(found.mate > np.arange(self._graph.n))
        return found, self._graph.pair_weights(u, found.mate[u], self._source.sign < 0)[0]

    def _out_of_room(self, covering: ProvenMatching | None, weights: NDArray) -> Weighed:
        if covering is None or self._refinement.bound(covering) is None:
            raise NotApplicableError(self._outgrown("before any bound was proven"))
        self._has_outgrown_room = True
        return covering, weights

    def _stopped(self, solution: Solution, weights: NDArray) -> Solution:
        ratio = proven_ratio(exact_sum(weights), solution.upper_bound)
        message = self._outgrown(f"with a proven ratio of {np.floor(ratio * 1e6) / 1e6:g}")
        warnings.warn(message, InputWarning, stacklevel=2)
        return replace(solution, guarantee=min(ratio, solution.guarantee))

    def _outgrown(self, when: str) -> str:
        return (
            f"stopped {when}: the core would outgrow the {self._room:,} edges that there is room"
            " for, in memory and within half of MWMLAB_MAX_EDGES"
        )
