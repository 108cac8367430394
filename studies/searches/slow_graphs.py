"""A search for graphs on which an algorithm's cost grows faster than their size.

It repeats a small gadget around hubs or along a chain. Each gadget is screened at two sizes, and
the costliest are varied further. A suspect counts only if it stays steep on larger graphs.

The cost is CPU time, less that of a call on one edge, and the counter `work` or else `edge_scans`.
"""

import math
import statistics
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...algorithms import InfeasibleError, Objective, match
from ...generators import Gadget, replicate
from ...graphs import Graph
from ..status import RunError, Status
from .gadget_moves import changed, random_gadget, simpler
from .subject import Subject

# Four times the edges, eight times the cost. Leaving the processor's cache explains less.
STEEP = 1.5
_SUSPECT = 1.3
_LEAST_EDGES, _MOST_SCREENING_EDGES, _MOST_EDGES = 125, 16_000, 1_024_000
# Screening uses graphs on which a usual gadget takes this long, and confirming goes on to this.
_SCREENING_SECONDS, _CONFIRMING_SECONDS = 0.0004, 0.15
_CALIBRATING_GADGETS = 5
_TIMINGS = 3
# Seconds, beyond which noise cannot pass for steep growth, and one timing will do.
_LONG_ENOUGH = 0.5
_PARENTS = 12
_SHARE_OF_NEW = 0.5
_TRIES_PER_FAMILY = 500
_ONE_LARGER_IN = 8
_SHARE_FOR_SIMPLIFYING = 0.2
_ONE_EDGE = Graph.from_edges([0], [1], [1])


class Cost(NamedTuple):
    """CPU seconds and the counter of work, which is 0 if the algorithm has none."""

    edges: int
    seconds: float
    work: float


@dataclass(frozen=True)
class Growth:
    """The costs of a gadget at doubling sizes. `fault` is why the last size has none."""

    gadget: Gadget
    costs: Sequence[Cost]
    fault: RunError | None = None
    failed_at: int = 0

    def exponent(self, measure: str, back: int = 0, steps: int = 2) -> float:
        """Over `steps` doublings that end `back` sizes before the last. 0 if that is unknown."""
        if len(self.costs) <= back + steps:
            return 0.0
        small, large = self.costs[-1 - back - steps], self.costs[-1 - back]
        before, after = getattr(small, measure), getattr(large, measure)
        if min(before, after) <= 0 or large.edges <= small.edges:
            return 0.0
        return math.log(after / before) / math.log(large.edges / small.edges)

    @property
    def steepness(self) -> float:
        return max(self.exponent("seconds"), self.exponent("work"))

    @property
    def is_steep(self) -> bool:
        """One jump, as where an algorithm changes its method, is not growth."""
        return any(
            self.exponent(measure) >= STEEP
            and min(self.exponent(measure, back, steps) for back in (0, steps)) >= _SUSPECT
            for measure in ("seconds", "work")
            for steps in (1, 2)
        )

    @property
    def is_find(self) -> bool:
        return self.is_steep or self.fault is not None

    @property
    def rank(self) -> tuple[bool, bool, float]:
        """Highest for a failure, and then for the most time per edge at a common size."""
        failed = self.fault is not None and self.fault.status != Status.TIMEOUT
        last = self.costs[-1] if self.costs else Cost(1, 0, 0)
        projected = last.seconds * (_MOST_EDGES / last.edges) ** min(self.steepness, 2)
        return failed, self.is_find, projected


@dataclass
class _Parents:
    """The gadgets with the most time for an edge, which are the likeliest to have steep kin."""

    rng: np.random.Generator
    best: list[tuple[float, Gadget]] = field(default_factory=list)
    offered: int = 0

    def offer(self, growth: Growth) -> None:
        self.offered += 1
        self.best.append((growth.costs[-1].seconds / growth.costs[-1].edges, growth.gadget))
        self.best = sorted(self.best, key=lambda parent: -parent[0])[:_PARENTS]

    def next_gadget(self) -> Gadget:
        if self.offered < 4 * _PARENTS or self.rng.random() < _SHARE_OF_NEW:
            return random_gadget(self.rng)
        return changed(self.rng, self.best[self.rng.integers(_PARENTS)][1])

    def costliest(self) -> list[Gadget]:
        return [gadget for _, gadget in self.best[:1]]


@dataclass
class SlowSearch:
    subject: Subject
    seed: int = 0
    tried: int = field(default=0, init=False)
    _edges: int = field(default=4 * _LEAST_EDGES, init=False)
    _overhead: float = field(default=0.0, init=False)

    def search(
        self, tries: int, seconds: float, announce: Callable[[Growth], None]
    ) -> Growth | None:
        """The worst gadget that was found, or None if the algorithm took none of them."""
        rng = np.random.default_rng(self.seed)
        self._calibrate([random_gadget(rng) for _ in range(_CALIBRATING_GADGETS)])
        deadline = time.monotonic() + seconds
        parents, followed, seen = _Parents(rng), [], set()
        while self.tried < tries and time.monotonic() < deadline:
            gadget = parents.next_gadget()
            if gadget in seen:
                continue
            seen.add(gadget)
            self.tried += 1
            # Steep growth with a small constant shows only on larger graphs.
            growth = self._screened(gadget, 4 if self.tried % _ONE_LARGER_IN == 0 else 1)
            if growth.fault or growth.steepness >= _SUSPECT:
                followed.append(self._followed(gadget))
                if followed[-1].is_find:
                    announce(followed[-1])
                    if followed[-1].rank[0]:
                        break
                    # Its relatives would take all the time, and hide other kinds.
                    parents = _Parents(rng)
            elif growth.costs:
                parents.offer(growth)
            if self.tried % _TRIES_PER_FAMILY == 0:
                followed += map(self._followed, parents.costliest())
                parents = _Parents(rng)
        followed += map(self._followed, parents.costliest())
        worst = max(followed, key=lambda growth: growth.rank, default=None)
        if worst and worst.is_steep and not worst.rank[0]:
            return self._simplified(worst, time.monotonic() + _SHARE_FOR_SIMPLIFYING * seconds)
        return worst

    def measure(self, gadget: Gadget) -> Growth:
        self._calibrate([])
        return self._followed(gadget, to_the_end=True)

    def _followed(self, gadget: Gadget, to_the_end: bool = False) -> Growth:
        """Double the size, beyond that of screening, until the time is long or growth is mild."""
        costs: list[Cost] = []
        edges = _LEAST_EDGES
        while True:
            try:
                costs += self._cost(gadget, edges, _TIMINGS, verified=edges <= self._edges)
            except RunError as fault:
                return Growth(gadget, costs, fault, edges)
            growth = Growth(gadget, costs)
            last = costs[-1].seconds if costs else 0
            is_long = last >= max(_CONFIRMING_SECONDS, 4 * self._overhead) and len(costs) > 2
            is_mild = growth.steepness < _SUSPECT and not to_the_end
            if edges >= _MOST_EDGES or (is_long and 8 * last > self.subject.seconds):
                return growth
            if (edges > self._edges and is_long) or (edges > 4 * self._edges and is_mild):
                return growth
            edges *= 2

    def _calibrate(self, gadgets: Sequence[Gadget]) -> None:
        """Find the cost of a call as such, and a size at which the graph's cost outweighs it."""
        try:
            self._overhead = min(self._measured(_ONE_EDGE, False).seconds for _ in range(5))
            while gadgets and self._edges < _MOST_SCREENING_EDGES:
                times = [cost.seconds for g in gadgets for cost in self._cost(g, self._edges, 2)]
                if not times or statistics.median(times) > max(_SCREENING_SECONDS, self._overhead):
                    return
                self._edges *= 2
        except RunError:
            # The search meets it again, and reports it with its graph.
            return

    def _screened(self, gadget: Gadget, scale: int = 1) -> Growth:
        """As three doubling sizes, of which the middle one is not measured."""
        try:
            small = self._cost(gadget, scale * self._edges // 4, 1, verified=True)
            large = small and self._cost(gadget, scale * self._edges, 1)
        except RunError as fault:
            return Growth(gadget, [], fault)
        return Growth(gadget, small * 2 + large if large else [])

    def _simplified(self, growth: Growth, deadline: float) -> Growth:
        gadget = growth.gadget
        cost = self._screened(gadget).costs
        candidates = list(simpler(gadget))
        while cost and candidates and time.monotonic() < deadline:
            screened = self._screened(candidates.pop())
            if screened.steepness >= _SUSPECT and screened.costs[-1].seconds > cost[-1].seconds / 2:
                gadget, candidates = screened.gadget, list(simpler(screened.gadget))
        simple = self._followed(gadget) if gadget != growth.gadget else growth
        return simple if simple.is_steep else growth

    def _cost(self, gadget: Gadget, edges: int, timings: int, verified: bool = False) -> list[Cost]:
        """The least of some timings, or nothing if the algorithm or objective refuses the graph."""
        graph = graph_of(gadget, edges)
        if self.subject.choice.objective == Objective.MIN_WEIGHT_PERFECT and not _is_perfect(graph):
            return []
        try:
            costs = [self._measured(graph, verified)]
            while len(costs) < timings and sum(cost.seconds for cost in costs) < _LONG_ENOUGH:
                costs.append(self._measured(graph, False))
        except RunError as error:
            if error.status == Status.NOT_APPLICABLE:
                return []
            raise
        least = min(costs)
        # Less the overhead, a time near it would be all noise.
        return [least._replace(seconds=max(least.seconds - self._overhead, self._overhead / 4))]

    def _measured(self, graph: Graph, verified: bool) -> Cost:
        outcome = self.subject.attempt(graph, self.seed, verified=verified)
        counters = outcome["counters"]
        work = counters.get("work", counters.get("edge_scans", 0))
        # A clock of its own leaves out more, and threads that wait use the processor too.
        return Cost(graph.m, min(outcome["seconds"], outcome["cpu_seconds"]), work)


def graph_of(gadget: Gadget, edges: int) -> Graph:
    # An even number of copies leaves the parity of the vertices the same at every size.
    return replicate(gadget, 2 * max(1, round(edges / gadget.edges_per_copy / 2)))


def _is_perfect(graph: Graph) -> bool:
    try:
        match(graph, "exact", objective=Objective.MIN_WEIGHT_PERFECT)
    except InfeasibleError:
        return False
    return True
