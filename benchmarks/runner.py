"""The one runner of the speed and memory benchmarks: their options, timing, table and verdicts.

A benchmark is a function that takes a `Bench` and yields `Row`s. A script names its benchmarks
and hands them to `run`, which prints Markdown and returns 1 if a target is missed.
"""

import argparse
import os
import platform
import re
import statistics
import time
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import mwmlab
from mwmlab.algorithms import MissingPeerError

# A task that takes longer is not repeated: beside it, noise and compiling are small.
_LONG_SECONDS = 10


class NotMeasurableError(Exception):
    """Something that a benchmark needs is not on this machine."""


class OwnTime(NamedTuple):
    """What a task returns if it times itself, as a peer does that first builds its graph type."""

    seconds: float
    outcome: Any = None


class Row(NamedTuple):
    """A figure, the measurements behind it, and the target that it is held to, if any."""

    work: str
    measured: str
    figure: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    @property
    def is_missed(self) -> bool:
        return not (self.at_least or 0) <= self.figure <= (self.at_most or self.figure)


class Bench(argparse.Namespace):
    """The options of one run. `shrink` divides the size of what is generated."""

    repeats = 3
    shrink = 1

    def in_turns(self, *tasks: Callable[[], Any], warm_up: bool = True) -> list[OwnTime]:
        """Each task's median time and last outcome. Taking turns, they meet the same noise."""
        runs: list[list[OwnTime]] = [[] for _ in tasks]
        for _ in range(self.repeats + warm_up):
            for task, done in zip(tasks, runs, strict=True):
                if len(done) <= warm_up or done[-1].seconds < _LONG_SECONDS:
                    done.append(timed(task))
        return [
            OwnTime(statistics.median(run.seconds for run in done[warm_up:]), done[-1].outcome)
            for done in runs
        ]


def timed(task: Callable[[], Any]) -> OwnTime:
    started = time.perf_counter()
    outcome = task()
    seconds = time.perf_counter() - started
    return outcome if isinstance(outcome, OwnTime) else OwnTime(seconds, outcome)


def speed_up(
    work: str, ours: float, peer: str, theirs: float, at_least: float | None = None
) -> Row:
    return Row(work, f"{ours:.3g} s; {peer} {theirs:.3g} s", theirs / ours, "× the speed", at_least)


def slowdown(work: str, ours: float, base: str, theirs: float, at_most: float | None = None) -> Row:
    measured = f"{ours:.3g} s; {base} {theirs:.3g} s"
    return Row(work, measured, ours / theirs, "× the time", at_most=at_most)


def geometric_mean(rows: Sequence[Row], at_least: float | None = None) -> Row:
    mean = statistics.geometric_mean(row.figure for row in rows)
    return Row(f"Geometric mean of these {len(rows)}", "", mean, rows[0].unit, at_least)


def require_same(ours: float, theirs: float, work: str) -> None:
    """A time counts only if the answer is right."""
    is_exact = isinstance(ours, int)
    if not abs(ours - theirs) <= (0 if is_exact else 1e-9 * abs(theirs)):
        raise mwmlab.VerificationError(f"{work}: our weight is {ours}, not {theirs}")


Benchmark = Callable[[Any], Iterable[Row]]


def run(
    benchmarks: Mapping[str, Benchmark],
    arguments: Sequence[str] | None = None,
    options: Mapping[str, Mapping[str, Any]] | None = None,
    bench: Bench | None = None,
) -> int:
    """Run those that the arguments name, or all. The name `a` stands for every `a/b` too.

    `options` are further flags, each with its arguments for argparse.
    """
    bench = bench or Bench()
    chosen = _parse(benchmarks, arguments, options or {}, bench)
    print("| Benchmark | Work | Measured | Figure | Target | Verdict |\n|---|---|---|---|---|---|")
    is_missed = False
    with warnings.catch_warnings(action="ignore", category=mwmlab.InputWarning):
        for name in chosen:
            try:
                for row in benchmarks[name](bench):
                    is_missed |= row.is_missed and bench.shrink == 1
                    print(_line(name, row, bench), flush=True)
            except (NotMeasurableError, MissingPeerError, ModuleNotFoundError) as obstacle:
                print(f"| {name} | | {obstacle} | | | not measured |", flush=True)
    print(f"\n{_method(bench)}")
    return int(is_missed)


def _parse(
    names: Iterable[str],
    arguments: Sequence[str] | None,
    options: Mapping[str, Mapping[str, Any]],
    bench: Bench,
) -> list[str]:
    parser = argparse.ArgumentParser(description="Measure, and print a table in Markdown.")
    parser.add_argument("names", nargs="*", default=[], help=f"of {', '.join(names)}")
    parser.add_argument("--repeats", type=int, help=f"runs behind each median ({bench.repeats})")
    parser.add_argument("--shrink", type=int, help="divide the sizes, for a trial")
    for flag, details in options.items():
        parser.add_argument(flag, **details)
    asked = set(parser.parse_args(arguments, bench).names)
    spellings = {name: {name, name.partition("/")[0]} for name in names}
    if unknown := asked.difference(*spellings.values()):
        parser.error(f"there is no benchmark {min(unknown)!r}; choose from {', '.join(names)}")
    if min(bench.repeats, bench.shrink) < 1:
        parser.error("--repeats and --shrink must be at least 1")
    return [name for name in names if not asked or asked & spellings[name]]


def _line(name: str, row: Row, bench: Bench) -> str:
    target = f"≥ {row.at_least:g}" if row.at_least else f"≤ {row.at_most:g}" if row.at_most else ""
    verdict = "trial only" if bench.shrink > 1 else "**missed**" if row.is_missed else "met"
    figure = f"{row.figure:,.0f}" if row.figure >= 100 else f"{row.figure:.3g}"
    cells = name, row.work, row.measured, figure + row.unit, target, target and verdict
    return f"| {' | '.join(cells)} |"


def _method(bench: Bench) -> str:
    runs = "Single runs" if bench.repeats == 1 else f"Medians of {bench.repeats} runs"
    shrunk = f", generated inputs {bench.shrink} times smaller" if bench.shrink > 1 else ""
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numba", "numpy"))
    listing = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", listing.read_text()) if listing.exists() else []
    machine = f"{names[0] if names else platform.machine()}, {os.cpu_count()} cores"
    return f"{runs}{shrunk}. {machine}; Python {platform.python_version()}, {libraries}."
