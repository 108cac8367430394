"""Runs a study: finds what the store lacks, has it measured, and stores it as it finishes."""

import contextlib
import logging
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from pathlib import Path

from ...graphs import InputError
from ...graphs.text import terminal_safe
from ..earlier_studies import make_way
from ..fingerprints import digest, file_digest
from ..spec.instances import Real
from ..spec.study_spec import Spec
from ..status import Status
from ..store import Record, Store, open_store, read_records
from ..workers.supervisor import Worker
from .execution import Assignment, execute
from .machine import hardware
from .optimum import is_settled
from .plan import Job, Run, manifest, plan

# Called with the number of finished runs, the number of all, and the graph at hand.
Progress = Callable[[int, int, str], None]


def run_study(
    spec: Spec, folder: Path, scheduler: str | None = None, progress: Progress = lambda *_: None
) -> None:
    """Bring the results in `folder` up to date with the spec."""
    jobs = plan(spec)
    _require_readable(jobs, read_records(folder) if folder.is_dir() else {})
    graph_of = {run.key: job.name for job in jobs for run in job.runs}
    with open_store(folder) as store:
        planned = manifest(spec, jobs)
        if news := make_way(folder, planned, store.records):
            logging.getLogger(__name__).warning("mwmlab: %s", terminal_safe(news))
        _withdraw_stale(jobs, store)
        store.save_manifest(planned)
        finished = {key for key in graph_of if _is_stored(key, store.records)}
        progress(len(finished), len(graph_of), "")
        # Closed here and now, so that an interrupted study leaves nothing running.
        with contextlib.closing(_records(_assignments(jobs, store.records), scheduler)) as records:
            for record in records:
                store.add(record)
                if record["record"] == "run":
                    finished.add(record["key"])
                    progress(len(finished), len(graph_of), graph_of[record["key"]])


def _withdraw_stale(jobs: Sequence[Job], store: Store) -> None:
    """A key covers what is known beforehand. A record lists what else its run turned out to use."""

    def is_stale(key: str) -> bool:
        inputs = store.records.get(key, {}).get("inputs", {})
        return any(file_digest(Path(path)) != seen for path, seen in inputs.items())

    for job in jobs:
        keys = [*(run.key for run in job.runs), job.key]
        for key in keys if is_stale(job.key) else filter(is_stale, keys):
            if key in store.records:
                kind = store.records[key]["record"]
                store.add({"record": kind, "key": key, "status": Status.PENDING})


def _is_stored(key: str, records: Mapping[str, Record]) -> bool:
    return key in records and records[key].get("status") not in (Status.NO_GRAPH, Status.PENDING)


def _records(
    assignments: Iterator[Assignment], scheduler: str | None
) -> Generator[Record, None, None]:
    if scheduler is not None:
        from .cluster import execute_on_cluster

        yield from execute_on_cluster(assignments, scheduler)
        return
    with Worker() as worker:
        for assignment in assignments:
            yield from execute(assignment, worker, place=f"local-{digest(hardware())[:6]}")


def _require_readable(jobs: Sequence[Job], records: Mapping[str, Record]) -> None:
    for job in jobs:
        real = job.instance
        if isinstance(real, Real) and real.path and not real.from_folder and job.key not in records:
            try:
                real.load()
            except InputError as error:
                raise InputError(f"{job.spec_key}: {error}") from None


def _assignments(jobs: Sequence[Job], records: Mapping[str, Record]) -> Iterator[Assignment]:
    """Smallest first, and lazily, so that each knows of the timeouts before it."""
    ordered = sorted(jobs, key=lambda job: job.instance.size)
    for index, job in enumerate(ordered):
        keys = [job.key, *(run.key for run in job.runs)]
        stored = {key: records[key] for key in keys if _is_stored(key, records)}
        if len(stored) < len(keys) or not is_settled(stored[job.key], job):
            yield Assignment(job, stored, _hopeless(job, ordered[:index], records))


def _hopeless(job: Job, earlier: Sequence[Job], records: Mapping[str, Record]) -> dict[str, str]:
    """The job's runs that broke the same or a looser limit on a smaller graph of its series."""
    series, size = job.instance.series, job.instance.size
    smaller = [
        other
        for other in earlier
        if series is not None
        and (other.instance.series, other.objective) == (series, job.objective)
        and other.capacities == job.capacities
        and other.instance.size < size
    ]
    reasons: dict[str, str] = {}
    for other in smaller:
        for failed in other.runs:
            record = records.get(failed.key, {})
            status = record.get("status")
            if status == Status.TIMEOUT and "curve" in record and failed.variant.code:
                continue  # A user's algorithm may be meant to improve until it is stopped.
            for run in job.runs if status in (Status.TIMEOUT, Status.OUT_OF_MEMORY) else []:
                if _no_better_off(run, failed):
                    reasons.setdefault(run.key, f"{status} on a smaller graph of this family")
    return reasons


def _no_better_off(run: Run, failed: Run) -> bool:
    return (
        run.variant.label == failed.variant.label
        and run.limits.seconds <= failed.limits.seconds
        and run.limits.memory_gb <= failed.limits.memory_gb
    )
