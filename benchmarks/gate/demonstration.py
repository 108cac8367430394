"""Shows how well the gate works: `python -m benchmarks.gate.demonstration`.

In a temporary clone of HEAD, the gate for one algorithm runs again and again on unchanged code and
on code that takes 1.5 times as long, and once after each of some other kinds of damage.

It must pass 19 of 20 runs on the first and fail 9 of 10 on the second. It must also fail on that
slowdown two commits back, on one that only waits, on a ratio that falls only on large graphs, and
on a base that does not exist. The exit code is 0 only if all that holds, for the right reasons.
"""

import argparse
import inspect
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from mwmlab import ALGORITHMS

from .reference import RECORD
from .versions import lay_out

_DAMAGE = """

import time as _time
from dataclasses import replace as _replace

_sound = ALGORITHM.solve


def _damaged(graph, **options):
    started = _time.thread_time()
    solution = _sound(graph, **options)
    spent = _time.thread_time() - started
    {}
    return solution


ALGORITHM = _replace(ALGORITHM, solve=_damaged)
"""
_SLOWER = "while _time.thread_time() < started + 1.5 * spent: pass"
_ASLEEP = "_time.sleep(spent)"
_WORSE_WHEN_LARGE = """if graph.m > 20_100:
        lost = (solution.mate[graph.u] == graph.v).nonzero()[0][::100]
        solution.mate[graph.u[lost]] = solution.mate[graph.v[lost]] = -1"""


class Trial(NamedTuple):
    """`evidence` in the output shows that the gate ended as it did for the right reason."""

    title: str
    damage: str
    evidence: str
    runs: int = 1
    least_share: float = 1
    later_commits: int = 0
    base: str = "HEAD^"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.gate.demonstration")
    parser.add_argument("--only", metavar="ALGORITHM", default="greedy")
    parser.add_argument("--runs", type=int, default=20, help="on unchanged code; half on slow code")
    arguments = parser.parse_args()
    trials = [
        Trial("unchanged code", "", "gate: passed\n", arguments.runs, 19 / 20),
        Trial("1.5× as slow", _SLOWER, "time against the base", arguments.runs // 2, 9 / 10),
        Trial("the same, two commits back", _SLOWER, "time against the reference", later_commits=2),
        Trial("twice as slow by waiting", _ASLEEP, "time against the base"),
        Trial("1% worse on large graphs only", _WORSE_WHEN_LARGE, "the ratio fell"),
        Trial("a base that does not exist", "", "FAILED time: not compared", base="gone"),
    ]
    with tempfile.TemporaryDirectory() as folder:
        clone = Path(folder, "clone")
        _git(Path(__file__).parents[2], "clone", "--quiet", ".", str(clone))
        lay_out(clone, Path(folder))
        # So that what HEAD has gained since the real reference hides no damage.
        (clone / RECORD).write_text(json.dumps({"commit": _commit(clone), "accepted": {}}))
        start = _commit(clone)
        outcomes = [_try(clone, start, arguments.only, trial) for trial in trials]
    return 0 if all(outcomes) else 1


def _try(clone: Path, start: str, algorithm: str, trial: Trial) -> bool:
    _git(clone, "reset", "--quiet", "--hard", start)
    if trial.damage:
        with _source_file(clone, algorithm).open("a") as source:
            source.write(_DAMAGE.format(trial.damage))
    for _ in range(1 + trial.later_commits):
        _commit(clone)
    as_expected = 0
    for _ in range(trial.runs):
        done = subprocess.run(
            [sys.executable, "-m", "benchmarks.gate", "--base", trial.base, "--only", algorithm],
            cwd=clone,
            env=os.environ | {"PYTHONPATH": str(clone.parent)},
            stdout=subprocess.PIPE,
            text=True,
        )
        should_fail = "passed" not in trial.evidence
        as_expected += trial.evidence in done.stdout and done.returncode == should_fail
        print(done.stdout, file=sys.stderr)
    print(f"{trial.title}: as expected in {as_expected} of {trial.runs} runs", flush=True)
    return as_expected >= trial.least_share * trial.runs


def _source_file(clone: Path, algorithm: str) -> Path:
    module = inspect.unwrap(ALGORITHMS[algorithm].solve).__module__
    return clone.joinpath(*module.split(".")[1:]).with_suffix(".py")


def _commit(clone: Path) -> str:
    author = ["-c", "user.name=gate", "-c", "user.email=gate@localhost", "-c", "commit.gpgsign=no"]
    _git(clone, *author, "commit", "--quiet", "--all", "--allow-empty", "--message=Try the gate")
    return _git(clone, "rev-parse", "HEAD")


def _git(folder: Path, *arguments: str) -> str:
    command = ["git", "-c", "advice.detachedHead=no", *arguments]
    return subprocess.check_output(command, cwd=folder, text=True).strip()


if __name__ == "__main__":
    sys.exit(main())
