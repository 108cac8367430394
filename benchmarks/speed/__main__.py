"""Measure the speed and memory targets and print them as Markdown. Exit with 1 if one is missed."""

import argparse
import os
import sys
import warnings
from pathlib import Path

from mwmlab.algorithms import MissingPeerError
from mwmlab.graphs import InputWarning

from .goals import NotMeasurableError, Verdict
from .stopwatch import Bench
from .tables import render
from .targets import TARGETS, Target


def main(arguments: list[str] | None = None) -> int:
    options = _parse(arguments)
    corpus = os.environ.get("MWMLAB_CORPUS")
    bench = Bench(options.repeats, options.shrink, Path(corpus) if corpus else None)
    chosen = [t for t in TARGETS if not options.names or _names(t) & set(options.names)]
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        outcomes = [(target, _judge(target, bench)) for target in chosen]
    print(render(outcomes, bench))
    missed = any(isinstance(verdict, Verdict) and not verdict.met for _, verdict in outcomes)
    return int(missed and bench.shrink == 1)


def _parse(arguments: list[str] | None) -> argparse.Namespace:
    listing = ", ".join(target.name for target in TARGETS)
    parser = argparse.ArgumentParser("python -m benchmarks.speed", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"algorithms, or single targets: {listing}")
    parser.add_argument("--repeats", type=int, default=3, help="runs behind each median (3)")
    parser.add_argument("--shrink", type=int, default=1, help="divide the sizes, for a trial")
    options = parser.parse_args(arguments)
    if unknown := set(options.names).difference(*map(_names, TARGETS)):
        parser.error(f"there is no target {min(unknown)!r}; choose from {listing}")
    if min(options.repeats, options.shrink) < 1:
        parser.error("--repeats and --shrink must be at least 1")
    return options


def _names(target: Target) -> set[str]:
    return {target.name, target.solver.algorithm}


def _judge(target: Target, bench: Bench) -> Verdict | str:
    try:
        return target.goal.judge(bench, target.solver)
    except (NotMeasurableError, MissingPeerError) as obstacle:
        return str(obstacle)


if __name__ == "__main__":
    sys.exit(main())
