"""Holds an algorithm's answer on one graph against the optimum, which `exact` finds and proves."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...algorithms import InfeasibleError, Result, match, verify
from ...graphs import Graph
from ..expectation import SEARCH_RISK, shown_shortfall
from ..external.programs import prints_as
from ..ratios import ratio_to
from ..status import RunError, Status
from .subject import Subject

# Real weights are solved to a relative 1e-9. A guarantee such as 2/3 is itself a rounded number.
_REAL_TOLERANCE, _ROUNDING = 1e-8, 1e-12
# A search of a million graphs, which is the default limit, stays within the risk.
_RISK_PER_GRAPH = SEARCH_RISK / 10**6
_KINDS = {
    Status.TIMEOUT: "hang",
    Status.CRASH: "crash",
    Status.OUT_OF_MEMORY: "out of memory",
    Status.INVALID: "invalid answer",
}


@dataclass(frozen=True)
class Verdict:
    """`fault` is None if the algorithm did well, and `ratio` if it gave no matching."""

    ratio: float | None = None
    guarantee: float = 0.0
    verified: bool = True
    fault: str | None = None
    detail: str = ""
    log: str = ""
    seconds: float = 0.0


def judge(subject: Subject, graph: Graph, seed: int, hurried: bool = False) -> Verdict:
    try:
        best = match(graph, "exact", objective=subject.choice.objective)
    except InfeasibleError:
        return Verdict(detail="the graph has no perfect matching")
    verify(graph, best)
    verdicts = (_run(subject, graph, best, later, hurried) for later in itertools.count(seed))
    first = next(verdicts)
    is_by_chance = subject.variant.about["in_expectation"] and first.guarantee < 1
    if first.fault == "broken guarantee" and is_by_chance:
        return _in_the_mean(first, verdicts)
    return first


def _run(subject: Subject, graph: Graph, best: Result, seed: int, hurried: bool) -> Verdict:
    objective = subject.choice.objective
    size = best.size if objective.puts_size_first else None
    try:
        outcome = subject.attempt(graph, seed, size, hurried=hurried)
    except RunError as error:
        return Verdict(fault=_KINDS.get(error.status), detail=error.detail, log=error.log)
    weight, guarantee, verified = outcome["weight"], outcome["guarantee"], "verified" not in outcome
    ratio = ratio_to(best.weight, weight, objective)
    if _is_as_good(graph, weight, best.weight) or (not verified and prints_as(weight, best.weight)):
        return Verdict(1.0, guarantee, verified, seconds=outcome["wall_seconds"])
    detail = f"its weight is {weight}, and the optimum is {best.weight}"
    fault = None
    if weight < best.weight if objective.minimises else weight > best.weight:
        fault = "invalid answer"
    elif guarantee == 1 or (guarantee and ratio < guarantee - _slack(graph)):
        fault = "broken guarantee"
        detail += "" if guarantee == 1 else f": a ratio of {ratio:.6g}, below {guarantee:.6g}"
    return Verdict(ratio, guarantee, verified, fault, detail, seconds=outcome["wall_seconds"])


def _is_as_good(graph: Graph, weight: float, optimum: float) -> bool:
    if graph.has_integer_weights:
        return weight == optimum
    # Signed weights can cancel, so the optimum alone is no measure of the rounding.
    heaviest = float(np.abs(graph.weight).max(initial=0))
    return abs(weight - optimum) <= _REAL_TOLERANCE * abs(optimum) + _ROUNDING * heaviest


def _slack(graph: Graph) -> float:
    return _ROUNDING if graph.has_integer_weights else _REAL_TOLERANCE


def _in_the_mean(first: Verdict, others: Iterator[Verdict]) -> Verdict:
    """One low ratio refutes no guarantee in expectation, so further seeds decide."""
    unanswered = []

    def ratios() -> Iterator[float]:
        for verdict in itertools.chain([first], others):
            if verdict.ratio is None or verdict.fault == "invalid answer":
                unanswered.append(verdict)
                return
            yield verdict.ratio

    if shortfall := shown_shortfall(ratios(), first.guarantee, _RISK_PER_GRAPH):
        return replace(first, ratio=shortfall.mean, detail=str(shortfall))
    return unanswered[0] if unanswered else replace(first, fault=None)
