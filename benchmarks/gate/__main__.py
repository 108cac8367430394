"""Fail if an algorithm has become worse, does more work, or is slower than before.

Times are compared only if the ratios and counters pass. An improvement or a new algorithm passes,
with a reminder to update. With no commit to time against, the last line is `gate: passed, untimed`.
"""

import argparse
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from mwmlab import ALGORITHMS

from . import baseline, reference, timing
from .history import NoUsableBase

ROOT = Path(__file__).parents[2]
BASELINE = Path(__file__).with_name("baseline.json")


def main(words: Sequence[str] | None = None) -> int:
    built_in = [name for name, entry in ALGORITHMS.items() if not entry.peer]
    arguments = _parse(words, built_in)
    if arguments.update:
        baseline.update(BASELINE, built_in)
        print(f"wrote {BASELINE.relative_to(ROOT)}")
        return 0
    if arguments.accept is not None:
        try:
            factor = reference.accept(ROOT, arguments.only, arguments.accept)
        except (NoUsableBase, timing.BrokenHere) as reason:
            print(f"nothing was accepted: {reason}")
            return 1
        print(f"wrote {reference.RECORD}: {arguments.only} may take {factor}× as long")
        return 0

    only = [arguments.only] if arguments.only else None
    rivals, failures = _find_rivals(arguments.base, arguments.reference)
    failures = failures or baseline.check(BASELINE, built_in, only)
    timed = []
    for rival in [] if failures else rivals:
        slower, compared = timing.check(ROOT, rival, only or built_in)
        failures += slower
        if compared:
            timed.append(f"{len(compared)} of {len(only or built_in)} times against {rival.title}")
    for failure in failures:
        print(f"FAILED {failure}")
    if not failures:
        print(f"compared: ratios and counters; {'; '.join(timed) or 'NO TIMES'}")
    print("gate: failed" if failures else "gate: passed" if timed else "gate: passed, untimed")
    return 1 if failures else 0


def _parse(words: Sequence[str] | None, built_in: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.gate", description=__doc__)
    parser.add_argument("--base", metavar="COMMIT", help="compare times with this commit, or fail")
    parser.add_argument(
        "--reference", action="store_true", help="fail if the reference commit cannot be timed"
    )
    scope = parser.add_mutually_exclusive_group()
    scope.add_argument("--only", metavar="ALGORITHM", choices=built_in, help="check just this one")
    scope.add_argument("--update", action="store_true", help="rewrite the baseline and stop")
    parser.add_argument("--accept", metavar="REASON", help="with --only: record its time and stop")
    arguments = parser.parse_args(words)
    if arguments.accept is not None and not arguments.only:
        parser.error("--accept needs --only ALGORITHM")
    return arguments


def _find_rivals(base: str | None, needs_reference: bool) -> tuple[list[timing.Rival], list[str]]:
    """Those that this clone has, and a failure for each other one that was asked for."""
    rivals, failures = [], []
    for title, find, was_asked_for in (
        ("a base", partial(reference.the_base, ROOT, base), base is not None),
        ("the reference", partial(reference.the_reference, ROOT, needs_reference), needs_reference),
    ):
        try:
            rivals.append(find())
        except NoUsableBase as reason:
            message = f"time: not compared with {title}: {reason}"
            if was_asked_for:
                failures.append(message)
            else:
                print(message)
    return rivals, failures


if __name__ == "__main__":
    sys.exit(main())
