"""Turns a spec into jobs, one to a graph, and gives every run the key that it is stored under."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...algorithms import ALGORITHMS, Algorithm, Objective
from ..fingerprints import digest, library_versions, package_digest
from ..spec.capacity_keys import CapacityKeys
from ..spec.configured_algorithms import Variant
from ..spec.instances import Generated, Instance
from ..spec.study_spec import Entry, Limits, Spec
from ..store import recipe_of


@dataclass(frozen=True)
class Run:
    """One row of the results. `code` is the fingerprint of its algorithm."""

    key: str
    variant: Variant
    code: str
    seed: int
    repeats: int
    limits: Limits


@dataclass(frozen=True)
class Job:
    """All the runs on one graph. They share a worker, so that their times can be compared."""

    key: str
    spec_key: str
    instance: Instance
    fingerprint: str
    limits: Limits
    objective: Objective
    capacities: CapacityKeys
    runs: list[Run] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.describe()["instance"]

    def describe(self) -> dict[str, Any]:
        graph: dict[str, Any] = self.instance.describe() | {"objective": self.objective}
        if shown := self.capacities.shown:
            words = "".join(f" {key}={value}" for key, value in shown.items())
            graph |= {key: graph[key] + words for key in ("instance", "family")}
            graph |= {"capacities": shown, "arguments": graph["arguments"] | shown}
            # A trap is built for one pair at each vertex.
            graph["kind"] = "real" if graph["kind"] == "real" else "generated"
        if self.objective != Objective.MAX_WEIGHT:
            graph |= {key: f"{graph[key]} ({self.objective})" for key in ("instance", "family")}
        return graph | {"recipe": recipe_of(graph)}


def plan(spec: Spec) -> list[Job]:
    """The jobs in the spec's order. A run that the spec asks for twice is planned once."""
    jobs: dict[str, Job] = {}
    labels: defaultdict[str, list[str | None]] = defaultdict(list)
    for entry, objective in ((e, goal) for e in spec.entries for goal in e.settings.objectives):
        job = _job(entry, objective)
        job = jobs.setdefault(job.key, job)
        repeats, limits = entry.settings.repeats, entry.settings.limits
        for variant, seed in _variants_and_seeds(entry, objective):
            what = digest(job.key, variant.name, variant.parameters, seed)
            if variant.shown_as not in labels[what]:
                # Under a second label it is measured again, but a new label alone repeats nothing.
                labels[what].append(variant.shown_as)
                code, conditions = (
                    variant.fingerprint(),
                    (repeats, limits.seconds, limits.memory_gb),
                )
                key = digest(what, len(labels[what]), code, variant.about, conditions)
                job.runs.append(Run(key, variant, code, seed, repeats, limits))
    return list(jobs.values())


def manifest(spec: Spec, jobs: Sequence[Job]) -> dict[str, Any]:
    """What the report needs to know of the plan."""
    return {
        "title": spec.title,
        "spec": spec.text,
        "algorithms": {run.variant.name: run.variant.about for job in jobs for run in job.runs},
        "graphs": [
            {"key": job.key, **job.describe(), "runs": list(map(_described, job.runs))}
            for job in jobs
        ],
    }


def _job(entry: Entry, objective: Objective) -> Job:
    instance = entry.instance
    fingerprint = instance.fingerprint()
    key = digest(
        {**instance.describe(), **entry.capacities.shown},
        objective,
        fingerprint,
        package_digest("algorithms", "kernels"),
        library_versions(),
    )
    limits = entry.settings.limits
    return Job(key, entry.key, instance, fingerprint, limits, objective, entry.capacities)


def _variants_and_seeds(entry: Entry, objective: Objective) -> Iterator[tuple[Variant, int]]:
    """A generated graph has one seed. On a real one, only a randomised algorithm needs several."""
    settings = entry.settings
    for variant in settings.algorithms:
        if variant.is_incidental and _is_out_of_place(ALGORITHMS[variant.name], entry, objective):
            continue
        if isinstance(entry.instance, Generated):
            yield variant, entry.instance.seed
        else:
            for seed in settings.seeds if variant.about["randomised"] else settings.seeds[:1]:
                yield variant, seed


def _is_out_of_place(algorithm: Algorithm, entry: Entry, objective: Objective) -> bool:
    """A solver of one special kind of problem would only fill the report with refusals."""
    if algorithm.takes_matrices:
        return not entry.instance.is_matrix
    return algorithm.objectives == (Objective.MAX_SIZE,) and objective != Objective.MAX_SIZE


def _described(run: Run) -> dict[str, Any]:
    return {
        "key": run.key,
        "algorithm": run.variant.name,
        "label": run.variant.shown_as or run.variant.name,
        "parameters": run.variant.parameters,
        "seed": run.seed,
        "code": run.code,
        "repeats": run.repeats,
        "limits": dataclasses.asdict(run.limits),
    }
