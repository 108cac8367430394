"""Carries out one job, here or on a cluster's worker, and yields its records as they finish."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ..status import RunError, Status
from ..store import Record
from ..workers.supervisor import Worker
from .machine import machine_record
from .measuring import Session
from .optimum import find_optimum, is_settled, judged, required_size
from .plan import Job, Run


@dataclass(frozen=True)
class Assignment:
    """A job, with what earlier work has shown.

    Attributes
    ----------
    stored
        The job's records that are in the store already.
    hopeless
        For each variant that broke a limit on a graph of the same series and no larger, why.
    """

    job: Job
    stored: Mapping[str, Record]
    hopeless: Mapping[str, str]


def execute(assignment: Assignment, worker: Worker, place: str) -> Iterator[Record]:
    """`place` names where this runs. Times from another place are measured again."""
    job, graph = assignment.job, dict(assignment.stored.get(assignment.job.key, {}))
    session = Session(job, worker, graph.get("checksum"))
    done = {key: row for key, row in assignment.stored.items() if row.get("worker") == place}
    if all(run.key in assignment.stored for run in job.runs):
        done = dict(assignment.stored)
    pending = [run for run in job.runs if run.key not in done]
    yield machine_record()
    try:
        facts = session.load()
        facts = graph or {"record": "graph", "key": job.key, **facts, **required_size(session)}
    except RunError as error:
        outcome = error.outcome | {"status": Status.NO_GRAPH}
        yield from (_run_record(run, outcome, place) for run in pending)
        return
    if facts.get("infeasible"):
        yield facts
        lacking = "matching that meets the minimums" if job.capacities.given else "perfect matching"
        outcome = {"status": Status.NOT_APPLICABLE, "detail": f"the graph has no {lacking}"}
        yield from (_run_record(run, outcome, place) for run in pending)
        return
    session.size = facts.get("size")

    def carry_out(run: Run) -> Record:
        reason = _reason_to_skip(run, facts["m"]) or assignment.hopeless.get(run.key)
        outcome = {"status": Status.SKIPPED, "detail": reason} if reason else session.measure(run)
        done[run.key] = _run_record(run, judged(outcome, facts, job.objective), place)
        return done[run.key]

    # `exact` goes first, so that its answer serves as the optimum.
    exact = next((run for run in job.runs if run.variant.name == "exact"), None)
    if exact is not None and exact.key not in done:
        yield carry_out(exact)
    if not is_settled(graph or None, job):
        facts = facts | find_optimum(session, done[exact.key] if exact else None)
        yield facts
    yield from (carry_out(run) for run in pending if run.key not in done)


def lost(assignment: Assignment, detail: str, place: str) -> Iterator[Record]:
    """The records of a job that could not be carried out at all."""
    outcome = {"status": Status.CRASH, "detail": detail}
    runs = [run for run in assignment.job.runs if run.key not in assignment.stored]
    return (_run_record(run, outcome, place) for run in runs)


def _reason_to_skip(run: Run, edges: int) -> str | None:
    about = run.variant.about
    if about["missing"]:
        return f"not installed: {about['missing']}"
    if about["practical_edges"] is not None and edges > about["practical_edges"]:
        return f"too slow beyond {about['practical_edges']:,} edges"
    return None


def _run_record(run: Run, outcome: Mapping[str, Any], place: str) -> Record:
    return {
        "record": "run",
        "key": run.key,
        **outcome,
        "limit": run.limits.seconds,
        "worker": place,
        "machine": machine_record()["key"],
        "finished": now(),
    }


def now() -> str:
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
