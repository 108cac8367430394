"""Finds what the ratios on a graph are taken against: its optimum, or else a proven bound."""

import dataclasses
import math
from collections.abc import Mapping
from typing import Any

from ..spec.configured_algorithms import built_in
from ..status import RunError, Status
from ..store import Record
from .measuring import Session
from .plan import Job, Run

# NetworkX needs about a quarter of a second at this size.
CROSS_CHECK_EDGES = 1_000
_BOUND_EPSILONS = (0.01, 0.1)
# What `exact` promises for real weights, twice over.
_REAL_TOLERANCE = 2e-9


def is_settled(record: Record | None, job: Job) -> bool:
    """An optimum is kept for good. A bound is tried again when the limits change."""
    return record is not None and (
        record["optimum"] is not None or record["limits"] == dataclasses.asdict(job.limits)
    )


def find_optimum(session: Session, exact_run: Mapping[str, Any] | None) -> dict[str, Any]:
    """`exact_run` is the outcome of the study's own run of `exact` on this graph, if it has one."""
    exact = exact_run or {}
    tried_as_long = exact.get("limit", 0) >= session.job.limits.optimum_seconds
    if exact.get("status") != Status.OK and not tried_as_long:
        exact = _solve(session, "exact")
    answers = {"exact": exact.get("weight"), "formula": session.job.instance.known_optimum()}
    if session.load()["m"] <= CROSS_CHECK_EDGES:
        answers["networkx"] = _solve(session, "networkx").get("weight")
    answers = {source: weight for source, weight in answers.items() if weight is not None}
    optimum = next(iter(answers.values()), None)
    return {
        "optimum": optimum,
        "bound": _bound(session) if optimum is None else optimum,
        "answers": answers,
        "agreed": all(_same(optimum, weight) for weight in answers.values()),
        "limits": dataclasses.asdict(session.job.limits),
    }


def _bound(session: Session) -> float | None:
    try:
        bound = session.vertex_bound()
    except RunError:
        return None
    for epsilon in _BOUND_EPSILONS:
        outcome = _solve(session, "certified", epsilon=epsilon)
        if outcome["status"] == Status.OK:
            return min(bound, outcome["upper_bound"])
    return bound


def _solve(session: Session, name: str, **options: Any) -> dict[str, Any]:
    variant, limits = built_in(name, options), session.job.limits
    limits = dataclasses.replace(limits, seconds=limits.optimum_seconds)
    return session.measure(Run("", variant, variant.fingerprint(), 0, 1, limits))


def _same(first: Any, second: Any) -> bool:
    if isinstance(first, int) and isinstance(second, int):
        return first == second
    return math.isclose(first, second, rel_tol=_REAL_TOLERANCE)
