"""Times points under a cutoff, against the same points without one."""

import sys
from collections.abc import Iterator
from functools import partial

import numpy as np

import mwmlab

from .runner import Bench, Row, run, slowdown

_LIGHTEST = "min-weight-max-size"


def _against_none(
    bench: Bench, work: str, points: mwmlab.Points, cutoffs: list[float]
) -> Iterator[Row]:
    solve = partial(mwmlab.match, points, objective=_LIGHTEST)
    plain, *others = bench.in_turns(solve, *(partial(solve, cutoff=one) for one in cutoffs))
    for cutoff, (seconds, result) in zip(cutoffs, others, strict=True):
        mwmlab.verify(points, result)
        name = f"{work}, cutoff {cutoff:g}: {result.size:,} pairs"
        yield slowdown(name, seconds, "without", plain.seconds)


def plane(bench: Bench) -> Iterator[Row]:
    """One set, which thins out towards its rim."""
    positions = np.random.default_rng(0).normal(size=(10**5 // bench.shrink, 2))
    work = f"{len(positions):,} normal points"
    return _against_none(bench, work, mwmlab.Points(positions), [0.005, 0.05, 0.2, 1])


def caliper(bench: Bench) -> Iterator[Row]:
    """Propensity scores: the highest of the treated have too few controls near them."""
    rng, count = np.random.default_rng(0), 5000 // bench.shrink
    points = mwmlab.Points(rng.normal(1, 1, (count, 1)), rng.normal(0, 1, (4 * count, 1)))
    work = f"{count:,} against {4 * count:,} on a line"
    return _against_none(bench, work, points, [0.001, 0.02, 0.2])


if __name__ == "__main__":
    sys.exit(run({"plane": plane, "caliper": caliper}))
