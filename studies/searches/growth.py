"""Measures how an algorithm's cost changes with the size of a gadget or a recipe.

The cost is CPU time, less that of a call on one edge, and the counter `work` or else `edge_scans`.
"""

import dataclasses
import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...algorithms import InfeasibleError, Objective, match
from ...generators import Gadget, replicate
from ...graphs import Graph
from ...graphs.implicit.implicit_graph import MatrixGraph
from ...graphs.implicit.points import Points
from ..status import RunError, Status
from .recipes import Recipe
from .subject import Subject

Pattern = Gadget | Recipe

# Four times the edges, eight times the cost. Leaving the processor's cache explains less.
STEEP = 1.5
SUSPECT = 1.3
# A large random list or matrix is read out of order, and there the cache can explain a further
# factor of two. So its time must grow sixteenfold, unless the work grows steeply too.
_STEEP_BEYOND_CACHE = 2.0
_LEAST_EDGES, _MOST_SCREENING_EDGES, _MOST_EDGES = 125, 16_000, 1_024_000
# Screening uses graphs on which a usual gadget takes this long, and confirming goes on to this.
_SCREENING_SECONDS, _CONFIRMING_SECONDS = 0.0004, 0.15
_TIMINGS = 3
# Seconds, beyond which noise cannot pass for steep growth, and one timing will do.
_LONG_ENOUGH = 0.5
# A jump: from one side of a threshold to the other, the time doubles or halves under each of
# these seeds. A time below the least is too near the noise to show that.
_SIDES, _JUMP, _JUMP_SEEDS, _LEAST_JUMP_SECONDS = (0.95, 1.05), 2, 3, 0.01
_ONE_EDGE = Graph.from_edges([0], [1], [1])


class Cost(NamedTuple):
    """`edges` counts the points of a set of points, and `asked` is the size that gave them.

    `work` is 0 if the algorithm counts none.
    """

    edges: int
    seconds: float
    work: float
    asked: int = 0


@dataclass(frozen=True)
class Growth:
    """The costs at doubling sizes, or on two sides of a threshold. `fault` ended them."""

    pattern: Pattern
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
        is_scattered = isinstance(self.pattern, Recipe) and self.pattern.kind != "points"
        limits = {"seconds": _STEEP_BEYOND_CACHE if is_scattered else STEEP, "work": STEEP}
        return any(
            self.exponent(measure) >= limit
            and min(self.exponent(measure, back, steps) for back in (0, steps)) >= SUSPECT
            for measure, limit in limits.items()
            for steps in (1, 2)
        )

    @property
    def size_to_save(self) -> int:
        return self.failed_at or max(self.costs, key=lambda cost: cost.seconds).asked

    @property
    def factor(self) -> float:
        """Between the longest and the shortest time."""
        times = [cost.seconds for cost in self.costs]
        return max(times) / min(times) if times and min(times) > 0 else 1.0

    @property
    def is_jump(self) -> bool:
        if not (isinstance(self.pattern, Recipe) and self.pattern.threshold and self.costs):
            return False
        is_long = max(cost.seconds for cost in self.costs) >= _LEAST_JUMP_SECONDS
        return is_long and self.factor >= _JUMP

    @property
    def is_find(self) -> bool:
        return self.is_steep or self.is_jump or self.fault is not None

    @property
    def rank(self) -> tuple[bool, bool, float]:
        """Highest for a failure, then for a find, and then for the most time at a common size."""
        failed = self.fault is not None and self.fault.status != Status.TIMEOUT
        last = self.costs[-1] if self.costs else Cost(1, 0, 0)
        projected = last.seconds * (_MOST_EDGES / last.edges) ** min(self.steepness, 2)
        return failed, self.is_find, projected


@dataclass
class Meter:
    """`screening_edges` is a size at which the graph's cost outweighs that of the call as such."""

    subject: Subject
    seed: int = 0
    screening_edges: int = field(default=4 * _LEAST_EDGES, init=False)
    _overhead: float = field(default=0.0, init=False)

    def followed(self, pattern: Pattern, to_the_end: bool = False) -> Growth:
        """Double the size, beyond that of screening, until the time is long or growth is mild."""
        costs: list[Cost] = []
        edges = _LEAST_EDGES
        while True:
            try:
                costs += self._cost(
                    pattern, edges, _TIMINGS, verified=edges <= self.screening_edges
                )
            except RunError as fault:
                return Growth(pattern, costs, fault, edges)
            growth = Growth(pattern, costs)
            last = costs[-1].seconds if costs else 0
            is_long = last >= max(_CONFIRMING_SECONDS, 4 * self._overhead) and len(costs) > 2
            is_mild = growth.steepness < SUSPECT and not to_the_end
            if edges >= _MOST_EDGES or (is_long and 8 * last > self.subject.seconds):
                return growth
            if (edges > self.screening_edges and is_long) or (
                edges > 4 * self.screening_edges and is_mild
            ):
                return growth
            edges *= 2

    def calibrate(self, gadgets: Sequence[Gadget]) -> None:
        """Find the cost of a call as such, and a size at which the graph's cost outweighs it."""
        try:
            self._overhead = min(self._measured(_ONE_EDGE, False).seconds for _ in range(5))
            while gadgets and self.screening_edges < _MOST_SCREENING_EDGES:
                times = [
                    cost.seconds for g in gadgets for cost in self._cost(g, self.screening_edges, 2)
                ]
                if not times or statistics.median(times) > max(_SCREENING_SECONDS, self._overhead):
                    return
                self.screening_edges *= 2
        except RunError:
            # The search meets it again, and reports it with its graph.
            return

    def screened(self, gadget: Gadget, scale: int = 1) -> Growth:
        """As three doubling sizes, of which the middle one is not measured."""
        try:
            small = self._cost(gadget, scale * self.screening_edges // 4, 1, verified=True)
            large = small and self._cost(gadget, scale * self.screening_edges, 1)
        except RunError as fault:
            return Growth(gadget, [], fault)
        return Growth(gadget, small * 2 + large if large else [])

    def across_threshold(self, recipe: Recipe) -> Growth:
        """The costs just below and above its threshold, under the seed at which they differ least.

        There are no costs if the threshold lies at a size that is too small or large to try.
        """
        middle, tried = recipe.size_at_threshold(), []
        if not _LEAST_EDGES <= middle <= _MOST_EDGES:
            return Growth(recipe, [])
        for seed in range(recipe.seed, recipe.seed + _JUMP_SEEDS):
            seeded, costs = dataclasses.replace(recipe, seed=seed), []
            for size in (round(side * middle) for side in _SIDES):
                try:
                    costs += self._cost(seeded, size, _TIMINGS)
                except RunError as fault:
                    return Growth(seeded, costs, fault, size)
            tried.append(Growth(recipe, costs))
            if not tried[-1].is_jump:
                break
        return min(tried, key=lambda growth: (growth.is_jump, growth.factor))

    def _cost(
        self, pattern: Pattern, edges: int, timings: int, verified: bool = False
    ) -> list[Cost]:
        """The least of some timings, or nothing if the algorithm or objective refuses the graph."""
        graph = graph_of(pattern, edges)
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
        seconds = max(least.seconds - self._overhead, self._overhead / 4)
        return [least._replace(seconds=seconds, asked=edges)]

    def _measured(self, graph: Graph, verified: bool) -> Cost:
        outcome = self.subject.attempt(graph, self.seed, verified=verified)
        counters = outcome["counters"]
        work = counters.get("work", counters.get("edge_scans", 0))
        # A clock of its own leaves out more, and threads that wait use the processor too.
        size = graph.n if isinstance(graph, Points) else graph.m
        return Cost(size, min(outcome["seconds"], outcome["cpu_seconds"]), work)


def graph_of(pattern: Pattern, edges: int) -> Graph:
    if isinstance(pattern, Recipe):
        return pattern.graph(edges)
    # An even number of copies leaves the parity of the vertices the same at every size.
    return replicate(pattern, 2 * max(1, round(edges / pattern.edges_per_copy / 2)))


def _is_perfect(graph: Graph) -> bool:
    if isinstance(graph, MatrixGraph):
        return graph.shape[0] == graph.shape[1] and graph.n % 2 == 0
    try:
        match(graph, "exact", objective=Objective.MIN_WEIGHT_PERFECT)
    except InfeasibleError:
        return False
    return True
