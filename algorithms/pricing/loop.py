"""The pricing loop: solve a sparse core, add the edges that its duals fail to cover, and repeat.

Duals that cover every edge prove the core's matching for the whole graph. The core only grows,
so the loop ends.
"""

import logging
import warnings
from collections import Counter
from dataclasses import replace

import numpy as np

from ...graphs import InputWarning
from ...graphs.implicit.implicit_graph import most_listed_edges
from ...graphs.text import counted
from ..errors import NotApplicableError
from ..interface import Solution
from ..objective import Objective
from ..optimal import exact
from ..proofs.certificate import Certificate
from .core import Core
from .duals import Duals, duals_of, fits_kernels, typical_slack
from .outcome import check_size, proven_ratio, raised, side_proof, weight_of
from .source import Priced, Source

PROGRESS = logging.getLogger("mwmlab.pricing")

# A core is of little use if the duals fail at this share of its pairs, or for this many rounds.
_USELESS_SHARE = 0.3
_USELESS_ROUNDS = 5
# Rough duals are off by a few places, so vertices name this many times as many edges by them.
_ROUGH = 3


class Loop:
    """One solve, for exactly `size` pairs if that is given."""

    def __init__(self, source: Source, size: int | None) -> None:
        self._source, self._graph, self._size = source, source.graph, size
        # Whether a perfect matching exists is for the whole graph to say.
        is_perfect = source.objective == Objective.MIN_WEIGHT_PERFECT
        self._objective = Objective.MIN_WEIGHT_MAX_SIZE if is_perfect else source.objective
        self._counters: Counter[str] = Counter()
        # Solving a core takes twice the memory of a plain list.
        self._room = max(most_listed_edges() // 2, self._graph.n)
        self._core = Core(self._graph.n, self._objective, size, self._counters)
        self._size_proof: Certificate | None = None
        # How many pairs the optimum is hoped to have, if the objective fixes that.
        self._pairs = size
        side = source.smaller_side()
        most_pairs = self._graph.n // 2 if side is None else side.stop - side.start
        if size is None and self._objective != Objective.MAX_WEIGHT:
            self._pairs = most_pairs
            if side is not None and most_pairs < self._graph.n // 2:
                self._size_proof = side_proof(self._graph.n, side)
        self._may_leave_core = True

    def run(self, epsilon: float) -> Solution:
        """The optimum, or a matching proven within `epsilon` of it."""
        solution = self._rounds(epsilon)
        check_size(self._graph, self._source.objective, self._size, solution.mate)
        self._counters["work"] += self._source.work
        self._counters["edge_scans"] += self._source.work
        counters = {**self._counters, "core_edges": self._core.graph.m}
        assert solution.certificate is not None
        proof = replace(solution.certificate, size_proof=self._size_proof)
        return replace(solution, certificate=proof, counters=counters)

    def _rounds(self, epsilon: float) -> Solution:
        source, core = self._source, self._core
        length, failing_before = source.later_length, np.inf
        if source.expects_useless_core() and (solution := self._leave_core()):
            return solution
        core.add(source.first_edges(min(source.first_length, self._room // self._graph.n)))
        while True:
            self._counters["rounds"] += 1
            if (solution := core.solve(self._pairs)) is None:
                if solution := self._leave_core():
                    return solution
                self._reach_size()
                continue
            if solution.certificate is None or not fits_kernels(solution.certificate):
                return self._leave_core() or self._solve_whole()
            duals = duals_of(solution.certificate, source.sign)
            slack = typical_slack(duals, core.graph) * source.near_miss_share
            priced = self._price(duals, length, slack)
            failing = np.flatnonzero(priced.raises)
            self._report(solution, len(failing))
            if not len(failing):
                return solution
            if proven := raised(core.graph, self._objective, solution, priced.raises, epsilon):
                return proven
            if core.graph.m + len(priced.edges[0]) > self._room:
                return self._leave_core() or self._stopped(solution, priced)
            if not core.add([priced.edges], failing):  # Floats hide that they are covered.
                return self._solve_whole()
            is_useless = len(failing) > _USELESS_SHARE * np.count_nonzero(solution.mate >= 0)
            is_useless |= self._counters["rounds"] >= _USELESS_ROUNDS
            if is_useless and (solution := self._leave_core()):
                return solution
            if len(failing) > max(failing_before / 2, self._graph.n / 20):
                length *= 2
            failing_before = len(failing)

    def _report(self, solution: Solution, failing: int) -> None:
        if PROGRESS.isEnabledFor(logging.INFO):
            core, fault = self._core.graph, f"fails at {counted(failing, 'vertex', 'vertices')}"
            PROGRESS.info(
                f"round {self._counters['rounds']}: a core of {counted(core.m, 'edge')} gives"
                f" {weight_of(core, solution.mate)}; the proof"
                f" {fault if failing else 'holds for all edges'}"
            )

    def _reach_size(self) -> None:
        """The same loop on unit weights, until the core has as many pairs as the whole graph."""
        length = 2
        while True:
            ones = np.ones(self._core.graph.m, np.int64)
            unweighted = replace(self._core.graph, weight=ones, lightest=ones)
            largest = exact.solve(unweighted, Objective.MAX_WEIGHT, None)
            self._counters.update(largest.counters)
            pairs = int(np.count_nonzero(largest.mate >= 0)) // 2
            assert largest.certificate is not None
            assert self._pairs is not None
            if pairs >= self._pairs:
                return
            priced = self._price(duals_of(largest.certificate, 0), length, 0.0)
            PROGRESS.info(
                f"a core of {counted(self._core.graph.m, 'edge')} has room for {pairs:,} pairs"
            )
            if not priced.raises.any():
                check_size(self._graph, self._source.objective, self._size, largest.mate)
                self._pairs, self._size_proof = pairs, largest.certificate
                return
            if self._core.graph.m + len(priced.edges[0]) > self._room:
                raise NotApplicableError(self._outgrown("before the number of pairs was proven"))
            self._core.add([priced.edges])
            length *= 2

    def _price(self, duals: Duals, length: int, slack: float) -> Priced:
        """Edges within `slack` of failing are named too, since the next duals may fail on them."""
        spare = (self._room - self._core.graph.m) // self._graph.n
        self._counters["pricing_passes"] += 1
        return self._source.price(duals, max(min(length, spare), 1), 0.5 - slack * (spare > 0))

    def _leave_core(self) -> Solution | None:
        """Let the source try its own way, once. That may only yield better edges for the core."""
        if not self._may_leave_core:
            return None
        self._may_leave_core = False
        found = self._source.without_core(self._size)
        if isinstance(found, Duals):
            self._core.add([self._price(found, _ROUGH * self._source.first_length, np.inf).edges])
            return None
        if found is not None and found.certificate is not None:
            self._size_proof = found.certificate.size_proof or self._size_proof
        return found

    def _solve_whole(self) -> Solution:
        if (reason := self._graph.too_large_to_list()) is not None:
            raise NotApplicableError(f"these weights are too wide to be priced, and {reason}")
        solution = exact.solve(self._graph.listed, self._objective, self._size)
        self._counters.update(solution.counters)
        return solution

    def _stopped(self, solution: Solution, priced: Priced) -> Solution:
        proven = raised(self._core.graph, self._objective, solution, priced.raises, np.inf)
        if proven is None:
            raise NotApplicableError(self._outgrown("before any bound was proven"))
        ratio = proven_ratio(weight_of(self._core.graph, proven.mate), proven.upper_bound)
        message = self._outgrown(f"with a proven ratio of {np.floor(ratio * 1e6) / 1e6:g}")
        warnings.warn(message, InputWarning, stacklevel=2)
        return replace(proven, guarantee=ratio)

    def _outgrown(self, when: str) -> str:
        return (
            f"stopped {when}: the core would outgrow the {self._room:,} edges that there is room"
            " for, in memory and within half of MWMLAB_MAX_EDGES"
        )
