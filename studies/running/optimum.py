"""Finds what the ratios on a graph are taken against: its optimum, or else a proven bound."""

import dataclasses
import math
from collections.abc import Mapping
from itertools import combinations
from typing import Any

from ...algorithms import Objective
from ...graphs.text import counted
from ..external.programs import prints_as
from ..ratios import is_close
from ..spec.configured_algorithms import configured
from ..status import RunError, Status
from ..store import Record
from . import worker_steps
from .measuring import LEAST_SETUP_GB, Session
from .plan import Job, Run

# NetworkX needs about a quarter of a second at this size.
CROSS_CHECK_EDGES = 1_000
# Without the size, no answer can be judged at all.
_LEAST_SIZE_SECONDS = 60
_BOUND_EPSILONS = (0.01, 0.1)
# What `exact` promises for real weights, twice over.
_REAL_TOLERANCE = 2e-9


def is_settled(record: Record | None, job: Job) -> bool:
    """An optimum is kept for good. A bound is tried again when the limits change."""
    return record is not None and (
        record["optimum"] is not None
        or record.get("infeasible", False)
        or record["limits"] == dataclasses.asdict(job.limits)
    )


def required_size(session: Session) -> dict[str, Any]:
    """The pairs that the objective demands, or that no matching will do. Raises `RunError`."""
    job, n = session.job, session.load()["n"]
    if not job.objective.puts_size_first and "minimum" not in job.capacities.given:
        return {}
    seconds = max(job.limits.optimum_seconds, _LEAST_SIZE_SECONDS)
    size = session.call(worker_steps.largest_size, seconds=seconds)
    # With capacities, a perfect matching is one that meets minimums as large as they are.
    needs_all = (
        job.objective == Objective.MIN_WEIGHT_PERFECT and not session.load()["has_capacities"]
    )
    if size is None or (needs_all and 2 * size < n):
        return {"infeasible": True, "optimum": None, "bound": None}
    return {"size": size} if job.objective.puts_size_first else {}


def judged(outcome: Mapping[str, Any], graph: Record, objective: Objective) -> Mapping[str, Any]:
    """Weights that came without pairs can still be held against what is possible."""
    if graph.get("bound") is None:
        return outcome
    if not outcome.get("curve_verified", True):
        outcome = _with_possible_curve(outcome, graph, objective)
    if outcome.get("verified", True):
        return outcome
    if (weight := _if_possible(outcome["weight"], graph, objective)) is not None:
        return {**outcome, "weight": weight}
    detail = (
        f"it claims the weight {outcome['weight']}, and no matching does better than"
        f" {graph['bound']}"
    )
    kept = {key: outcome[key] for key in outcome.keys() & {"inputs", "reduction"}}
    return {"status": Status.INVALID, "detail": detail, **kept}


def _if_possible(printed: float, graph: Record, objective: Objective) -> float | None:
    """The weight for which a printed one stands, unless it beats the bound."""
    bound = graph["bound"]
    if graph["optimum"] is not None and prints_as(printed, bound):
        return bound
    return None if (printed < bound if objective.minimises else printed > bound) else printed


def _with_possible_curve(
    outcome: Mapping[str, Any], graph: Record, objective: Objective
) -> dict[str, Any]:
    points = [
        [moment, _if_possible(weight, graph, objective)] for moment, weight in outcome["curve"]
    ]
    curve = [point for point in points if point[1] is not None]
    changed = {**outcome, "curve": curve}
    if len(curve) < len(points):
        lines = counted(len(points) - len(curve), "line")
        remark = f"the curve leaves out {lines} of progress that beat the optimum"
        changed["detail"] = "; ".join(filter(None, [outcome.get("detail"), remark]))
    if not curve:
        del changed["curve"], changed["curve_verified"]
    return changed


def find_optimum(session: Session, exact_run: Mapping[str, Any] | None) -> dict[str, Any]:
    """`exact_run` is the outcome of the study's own run of `exact` on this graph, if it has one."""
    exact = exact_run or {}
    tried_as_long = exact.get("limit", 0) >= session.job.limits.optimum_seconds
    if exact.get("status") != Status.OK and not tried_as_long:
        exact = _solve(session, "exact")
    answers: dict[str, Any] = {"exact": exact.get("weight")}
    if session.job.objective == Objective.MAX_WEIGHT and not session.job.capacities.given:
        answers["formula"] = session.job.instance.known_optimum()
    if session.load()["m"] <= CROSS_CHECK_EDGES:
        answers["networkx"] = _solve(session, "networkx").get("weight")
    answers = {source: weight for source, weight in answers.items() if weight is not None}
    optimum = next(iter(answers.values()), None)
    return {
        "optimum": optimum,
        "bound": _bound(session) if optimum is None else optimum,
        "answers": answers,
        "agreed": all(
            is_close(*pair, _REAL_TOLERANCE) for pair in combinations(answers.values(), 2)
        ),
        "limits": dataclasses.asdict(session.job.limits),
    }


def _bound(session: Session) -> float | None:
    try:
        if session.load()["has_capacities"]:
            return None
        # That bound reads the list of edges, which a matrix or points may have no room for.
        has_list = "shape" not in session.load()
        bounds = [session.call(worker_steps.vertex_bound, session.size)] if has_list else []
    except RunError:
        return None
    for epsilon in _BOUND_EPSILONS:
        outcome = _solve(session, "certified", epsilon=epsilon)
        if outcome["status"] == Status.OK:
            bounds.append(outcome["upper_bound"])
            break
    # The sum behind a bound can overflow.
    bounds = [bound for bound in bounds if abs(bound) < math.inf]
    return (max if session.job.objective.minimises else min)(bounds, default=None)


def _solve(session: Session, name: str, **options: Any) -> dict[str, Any]:
    variant, limits = configured(name, options), session.job.limits
    memory_gb = max(limits.memory_gb, LEAST_SETUP_GB)
    limits = dataclasses.replace(limits, seconds=limits.optimum_seconds, memory_gb=memory_gb)
    return session.measure(Run("", variant, variant.fingerprint(), 0, 1, limits))
