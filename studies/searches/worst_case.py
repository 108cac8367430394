"""A search among small graphs for the one on which an algorithm does worst.

It is a local search with restarts over the weights of all pairs of vertices, where 0 means no
edge. Optima come from enumeration, so the exact solvers can be put to it too.

A guarantee in expectation is searched on the mean of 8 seeds. The graph found is then judged on
1,000 other seeds, since the search has picked it for the bad luck of those 8.
"""

import itertools
import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ...algorithms import Algorithm, VerificationError, match, verify
from ...graphs import Graph, InputError
from ...graphs.arguments import whole_number
from ..expectation import SEARCH_RISK, p_value
from ..status import RunError, Status

MAX_VERTICES = 12
# Large weights allow near ties. Small ones expose an error that is additive.
_CEILINGS = (1024, 4, 1024, 32)
# Tries without progress, for each pair of vertices, before the search starts afresh.
_TRIES_BEFORE_RESTART = 25
# A guarantee in expectation is searched on a few seeds, and judged on many others.
_SEARCH_SEEDS = 8
_JUDGING_SEEDS = 1000
_ROUNDING = 1e-9


@dataclass(frozen=True)
class WorstCase:
    """A graph and how the algorithm did on it.

    Attributes
    ----------
    weight
        The weight of its matching: the mean over seeds, if its guarantee is in expectation.
    fault
        Why the graph refutes the algorithm, or None if it kept its promise.
    tries
        The number of graphs that the search looked at.
    answered
        False if it gave no matching: it failed, or it declined the graph.
    """

    graph: Graph
    weight: float
    optimum: int
    guarantee: float
    fault: str | None
    tries: int = 1
    answered: bool = True

    @property
    def ratio(self) -> float:
        return self.weight / self.optimum if self.answered and self.optimum else 1.0


def find_worst_case(
    algorithm: Algorithm,
    *,
    vertices: int = 8,
    tries: int = 20_000,
    seconds: float = 30,
    seed: int = 0,
    **options: Any,
) -> WorstCase:
    """Search until the tries or the seconds are spent. `options` go to the algorithm."""
    check_budget(vertices, tries, seconds, seed)
    judge = _Judge(algorithm, vertices, options)
    seeds = range(seed, seed + (_SEARCH_SEEDS if algorithm.in_expectation else 1))
    cases = _local_search(judge, seeds, np.random.default_rng(seed))
    # The first try compiles the algorithm, so the clock starts after it.
    worst, tried = next(cases), 1
    deadline = time.monotonic() + seconds
    while tried < tries and time.monotonic() < deadline and (worst.answered or not worst.fault):
        worst, tried = min(worst, next(cases), key=_badness), tried + 1
    if algorithm.in_expectation and worst.fault is None:
        fresh_seeds = range(seeds.stop, seeds.stop + _JUDGING_SEEDS)
        worst = judge.measure(worst.graph, worst.optimum, fresh_seeds)
    return replace(worst, tries=tried)


def check_budget(vertices: int, tries: int, seconds: float, seed: int) -> None:
    whole_number("tries", tries, least=1)
    whole_number("seed", seed, least=0)
    if whole_number("vertices", vertices, least=2) > MAX_VERTICES:
        raise InputError(f"vertices must be at most {MAX_VERTICES}, not {vertices}")
    if not seconds > 0:
        raise InputError(f"seconds must be more than 0, not {seconds}")


def _badness(case: WorstCase) -> tuple[bool, bool, float, float]:
    """Lowest for the most telling graph: one with a fault, then a low ratio, then few edges."""
    telling = case.answered if case.fault is None else not case.answered
    return case.fault is None, not telling, case.ratio, case.graph.m or math.inf


class _Judge:
    """Runs the algorithm on weighted pairs, and holds its answers against enumeration."""

    def __init__(self, algorithm: Algorithm, vertices: int, options: dict[str, Any]) -> None:
        self.algorithm, self.vertices, self.options = algorithm, vertices, options
        self.u, self.v = np.triu_indices(vertices, 1)
        pair_number = np.zeros((vertices, vertices), np.intp)
        pair_number[self.u, self.v] = range(len(self.u))
        # A missing edge weighs 0, so every matching is part of an equally heavy largest one.
        self.pairings = np.array(
            [[pair_number[pair] for pair in pairs] for pairs in _pairings(tuple(range(vertices)))]
        )

    def try_weights(self, weights: NDArray, seeds: Sequence[int]) -> WorstCase:
        edges = np.flatnonzero(weights)
        graph = Graph.from_edges(self.u[edges], self.v[edges], weights[edges], self.vertices)
        return self.measure(graph, int(weights[self.pairings].sum(axis=1).max()), seeds)

    def measure(self, graph: Graph, optimum: int, seeds: Sequence[int]) -> WorstCase:
        try:
            results = [match(graph, self.algorithm, seed=seed, **self.options) for seed in seeds]
        except RunError as error:
            declined = error.status == Status.NOT_APPLICABLE
            fault = None if declined else f"{error.status}: {error.detail}"
            return WorstCase(graph, 0, optimum, 0, fault, answered=False)
        except VerificationError as error:
            fault = f"its answer is invalid: {error}"
            return WorstCase(graph, 0, optimum, 0, fault, answered=False)
        guarantee = min(result.guarantee for result in results)
        weights = [result.weight for result in results]
        case = WorstCase(graph, sum(weights) / len(weights), optimum, guarantee, fault=None)
        try:
            for result in results:
                verify(graph, result)
        except VerificationError as error:
            return replace(case, fault=f"its answer is invalid: {error}")
        if self._falls_short(case, weights):
            return replace(case, fault="the ratio is below its guarantee")
        return case

    def _falls_short(self, case: WorstCase, weights: Sequence[float]) -> bool:
        if case.ratio + _ROUNDING >= case.guarantee:
            return False
        if not self.algorithm.in_expectation or case.guarantee == 1:
            return True
        ratios = [weight / case.optimum for weight in weights]
        return len(ratios) == _JUDGING_SEEDS and p_value(ratios, case.guarantee) <= SEARCH_RISK


def _pairings(vertices: tuple[int, ...]) -> Iterator[tuple[tuple[int, int], ...]]:
    """Every way to pair off rising vertices, leaving one out if their number is odd."""
    if not vertices:
        yield ()
        return
    first, others = vertices[0], vertices[1:]
    if len(vertices) % 2:
        yield from _pairings(others)
    for place, partner in enumerate(others):
        for rest in _pairings(others[:place] + others[place + 1 :]):
            yield ((first, partner), *rest)


def _local_search(judge: _Judge, seeds: Sequence[int], rng: Generator) -> Iterator[WorstCase]:
    """Every graph tried, without end. A change is kept unless it raises the ratio."""
    pairs = len(judge.u)
    for ceiling in itertools.cycle(_CEILINGS):
        weights, ratio, last_progress = _random_weights(rng, pairs, ceiling), math.inf, 0
        for step in itertools.count():
            changed = _changed(rng, weights, ceiling)
            case = judge.try_weights(changed, seeds)
            yield case
            if case.ratio < ratio:
                last_progress = step
            if case.ratio <= ratio:
                weights, ratio = changed, case.ratio
            if step - last_progress > _TRIES_BEFORE_RESTART * pairs:
                break


def _random_weights(rng: Generator, pairs: int, ceiling: int) -> NDArray:
    """Algorithms go wrong on near ties, so the spread of the weights is often small."""
    spread = int(ceiling ** rng.random())
    return (ceiling - rng.integers(0, spread + 1, pairs)) * (rng.random(pairs) < rng.random())


def _changed(rng: Generator, weights: NDArray, ceiling: int) -> NDArray:
    """Drop, nudge or nearly tie one edge or a few."""
    weights = weights.copy()
    for _ in range(rng.geometric(0.5)):
        edges = np.flatnonzero(weights)
        edge = edges[rng.integers(len(edges))] if len(edges) else 0
        move = rng.random()
        if move < 0.25:
            weights[edge] = 0
        elif move < 0.6:
            weights[edge] += round(rng.normal() * ceiling ** rng.random())
        else:
            weights[rng.integers(len(weights))] = weights[edge] + rng.integers(-1, 2)
    return weights.clip(0, ceiling)
