"""Looks for a small graph on which a solver fails, shrinks it, and makes sure that it repeats."""

import dataclasses
import itertools
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ...algorithms import Objective
from ...graphs import Graph, InputError
from ...inputs import read_graph, write_graph
from .judging import Verdict, judge
from .shrinking import shrink
from .small_graphs import small_graph
from .subject import Subject

# The graphs grow by a vertex every so many, so that a plain fault is met on a plain graph.
_GRAPHS_PER_VERTEX = 3
_SHRINKING_SECONDS = 45
# While a hang is shrunk, a run gets this many times the longest one that ended.
_HASTE, _LEAST_HURRIED_SECONDS = 5, 0.05
# A solver that is not deterministic may need several runs to fail again.
_REPEATS, _REPEATING_SECONDS = 200, 3


@dataclass(frozen=True)
class Failure:
    subject: Subject
    graph: Graph
    seed: int
    verdict: Verdict


@dataclass
class Tally:
    """What the graphs without a failure have shown."""

    answered: int = 0
    declined: int = 0
    unverified: int = 0
    most_vertices: int = 0
    lowest_ratio: float = 1.0
    guarantees: set[float] = field(default_factory=set)
    longest_seconds: float = 0.0
    excuse: str = ""

    def add(self, graph: Graph, verdict: Verdict) -> None:
        if verdict.ratio is None:
            self.declined, self.excuse = self.declined + 1, verdict.detail
            return
        self.answered += 1
        self.most_vertices = max(self.most_vertices, graph.n)
        self.unverified += not verdict.verified
        self.lowest_ratio = min(self.lowest_ratio, verdict.ratio)
        self.guarantees.add(verdict.guarantee)
        self.longest_seconds = max(self.longest_seconds, verdict.seconds)


def trials(
    subjects: Sequence[Subject], vertices: int, weights: Sequence[str], seed: int
) -> Iterator[tuple[Subject, Graph, int]]:
    """Each setting in turn, on a new graph and with a new seed."""
    rng = np.random.default_rng(seed)
    for count, subject in enumerate(itertools.cycle(subjects)):
        most = min(vertices, 4 + count // _GRAPHS_PER_VERTEX)
        perfect = subject.choice.objective == Objective.MIN_WEIGHT_PERFECT
        yield subject, small_graph(rng, most, weights, perfect), seed + count


def first_failure(
    cases: Iterator[tuple[Subject, Graph, int]], seconds: float, tally: Tally, patient: bool = True
) -> Failure | None:
    """If `patient`, a hang must happen twice, since a machine may stall for a moment."""
    deadline = None
    for subject, graph, seed in cases:
        verdict = judge(subject, graph, seed)
        if patient and verdict.fault == "hang":
            verdict = judge(subject, graph, seed)
        if verdict.fault:
            return Failure(subject, graph, seed, verdict)
        tally.add(graph, verdict)
        # The first run may compile, so the clock starts after it.
        deadline = deadline or time.monotonic() + seconds
        if time.monotonic() > deadline:
            break
    return None


def repeated(subject: Subject, graph: Graph, seed: int, tally: Tally) -> Failure | None:
    """One graph, again and again. The seed changes only for a guarantee in expectation."""
    step = int(subject.variant.about["in_expectation"])
    cases = ((subject, graph, seed + step * count) for count in range(_REPEATS))
    return first_failure(cases, _REPEATING_SECONDS, tally, patient=False)


def shrunk(failure: Failure, longest_seconds: float) -> list[Graph]:
    """Ever simpler graphs with the same kind of fault. For a hang that is only likely."""
    limit = max(_LEAST_HURRIED_SECONDS, _HASTE * longest_seconds)
    hurried = dataclasses.replace(failure.subject, seconds=min(limit, failure.subject.seconds))
    had_edges = failure.graph.m > 0

    def fails(graph: Graph) -> bool:
        if had_edges and not graph.m:
            return False
        return judge(hurried, graph, failure.seed, hurried=True).fault == failure.verdict.fault

    return shrink(failure.graph, fails, _SHRINKING_SECONDS)


def saved(failure: Failure, graphs: Sequence[Graph], path: Path) -> tuple[Failure, Path] | None:
    """Write the simplest graph on which a new process fails too, when it is read from the file.

    If the file's format would change the graph, DIMACS is written beside it. If nothing fails
    again, the first graph is left at `path`.
    """
    for place in dict.fromkeys([len(graphs) - 1, len(graphs) // 2, 0]):
        write_graph(graphs[place], path)
        file = path
        if not _reads_back(graphs[place], path):
            file = path.with_name(f"{path.name}.dimacs")
            write_graph(graphs[place], file)
        failure.subject.worker.stop()
        if again := repeated(failure.subject, load(file), failure.seed, Tally()):
            return again, file
    return None


def load(path: Path) -> Graph:
    return dataclasses.replace(read_graph(path).listed, labels=None)


def _reads_back(graph: Graph, path: Path) -> bool:
    try:
        other = load(path)
    except InputError:
        return False
    return other.n == graph.n and all(
        np.array_equal(getattr(graph, name), getattr(other, name)) for name in ("u", "v", "weight")
    )
