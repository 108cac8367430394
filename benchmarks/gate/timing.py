"""The timed half of the gate: the working tree against earlier commits, solve by solve in turns.

The two solves of a pair meet the same noise, and the median of the pairs' ratios ignores the pairs
that did not. What looks slower is measured again in new processes, since a process can be unlucky.

Each version has a process of its own, and the two take turns on one core for 7 to 41 pairs. On
Linux, time spent waiting for the core is left out. Of up to five pairs of processes, the median
decides. We time, and do not count instructions, because a lost prefetch or a wait costs time and no
instructions. An algorithm that is newer than a commit is not compared with it.
"""

import contextlib
import os
import statistics
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from mwmlab import generate

from .versions import CannotRun, Timer, check_out, lay_out, save, started

# The second graph has many blossoms, which the first hardly has.
GRAPHS = {"random": 100_000, "delaunay-length": 20_000}
# About midway, as a ratio, between unchanged code and code that takes 1.5 times as long.
LIMIT = 1.2
_SUSPICIOUS = 1.12
_ROUNDS = 5
_FEWEST_PAIRS, _MOST_PAIRS, _SECONDS = 7, 41, 0.4


class Rival(NamedTuple):
    """A commit to compare with. `accepted` holds the factors that intended changes have cost."""

    title: str
    commit: str
    accepted: Mapping[str, float]
    was_asked_for: bool


class Case(NamedTuple):
    algorithm: str
    family: str

    def __str__(self) -> str:
        return f"{self.algorithm} on {self.family}"


# Our time over the rival's; or None if it lacks the algorithm; or why one side could not run.
Outcome = float | None | CannotRun


class BrokenHere(Exception):
    """The working tree cannot solve a case."""


def check(root: Path, rival: Rival, algorithms: Sequence[str]) -> tuple[list[str], list[str]]:
    """The failures, and the algorithms that were compared on every graph."""
    print(f"time: against {rival.title}", flush=True)
    try:
        outcomes = measure(root, rival, algorithms)
    except BrokenHere as error:
        return [str(error)], []
    failures, left_out = [], set()
    for case, outcome in outcomes.items():
        if isinstance(outcome, float):
            accepted = rival.accepted.get(case.algorithm, 1)
            text = f"{outcome:.2f}×" + (f", where {accepted:.2f}× is accepted" * (accepted != 1))
            has_failed = outcome > LIMIT * accepted
        else:
            text = f"not compared: {outcome or 'that commit lacks it'}"
            # A new algorithm has nothing to be compared with, unless it is all that was asked for.
            has_failed = rival.was_asked_for and (outcome is not None or not any(outcomes.values()))
            left_out.add(case.algorithm)
        print(f"  {case!s:40}{text}")
        if has_failed:
            failures.append(f"{case}: time against {rival.title}: {text}")
    return failures, [name for name in algorithms if name not in left_out]


def measure(
    root: Path, rival: Rival, algorithms: Sequence[str], suspicious: float = _SUSPICIOUS
) -> dict[Case, Outcome]:
    """One round settles a case that is not suspicious. Otherwise the median of all rounds does."""
    cases = [Case(name, family) for name in algorithms for family in GRAPHS]
    outcomes: dict[Case, Outcome] = {}
    ratios: dict[Case, list[float]] = {case: [] for case in cases}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sites = lay_out(root, folder / "ours"), check_out(root, rival.commit, folder / "theirs")
        _save_graphs(folder)
        for _ in range(_ROUNDS):
            for case, outcome in _round(sites, folder, cases):
                outcomes[case] = outcome
                if isinstance(outcome, float):
                    ratios[case].append(outcome)
                    outcomes[case] = statistics.median(ratios[case])
            cases = [
                case
                for case in cases
                if isinstance(outcomes[case], float)
                and _is_open(ratios[case], rival.accepted.get(case.algorithm, 1), suspicious)
            ]
            if not cases:
                break
    return outcomes


def _is_open(ratios: list[float], accepted: float, suspicious: float) -> bool:
    """Whether it still looks slow, and no majority of the rounds has found it too slow yet."""
    too_slow = sum(ratio > LIMIT * accepted for ratio in ratios)
    return statistics.median(ratios) > suspicious * accepted and too_slow <= _ROUNDS // 2


def _save_graphs(folder: Path) -> None:
    for family, edges in GRAPHS.items():
        save(generate(family, m=edges), folder / f"{family}.npz")


def _round(
    sites: tuple[Path, Path], folder: Path, cases: list[Case]
) -> Iterator[tuple[Case, Outcome]]:
    tasks = [(folder / f"{case.family}.npz", case.algorithm) for case in cases]
    with ThreadPoolExecutor(2) as pool, started(sites[0]) as ours, started(sites[1]) as theirs:
        list(pool.map(_warm_up, (ours, theirs), (tasks, tasks)))
        if hasattr(os, "sched_getaffinity"):
            for timer in (ours, theirs):  # cores differ in speed, and in their neighbours
                timer.keep_to(max(os.sched_getaffinity(0)))
        for case, task in zip(cases, tasks, strict=True):
            try:
                yield case, _paired_ratio(ours, theirs, task)
            except CannotRun as error:
                yield case, error


def _warm_up(timer: Timer, tasks: list[tuple[Path, str]]) -> None:
    for task in tasks:
        with contextlib.suppress(CannotRun):
            timer.seconds(*task)


def _paired_ratio(ours: Timer, theirs: Timer, task: tuple[Path, str]) -> float | None:
    ratios: list[float] = []
    spent = 0.0
    # Strict turns: each solve finds the processor's caches as the other side has left them.
    while len(ratios) < _FEWEST_PAIRS or (len(ratios) < _MOST_PAIRS and spent < _SECONDS):
        try:
            now = ours.seconds(*task) or 0
        except CannotRun as error:
            raise BrokenHere(f"{task[1]} on {task[0].stem} does not run: {error}") from None
        if (before := theirs.seconds(*task)) is None:
            return None
        ratios.append(now / before)
        spent += now + before
    return statistics.median(ratios)
