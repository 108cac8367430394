"""Times `linear_sum_assignment`, tracking matrices, and points for which a core is of little use.

python -m benchmarks.assignment small stacks tracking two-sets duplicates
"""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment as scipys

import mwmlab

from .runner import Bench, Row, require_same, run, slowdown, speed_up

LIGHTEST = "min-weight-max-size"


def tracking_overlaps(rng: Generator, count: int, replaced: float = 0.1) -> NDArray:
    """The IoU of boxes in two frames. All move a little, some are replaced, the order is new."""
    field = 3 * count**0.5
    corners, sides = field * rng.random((count, 2)), rng.uniform(0.5, 1.5, (count, 2))
    is_new = rng.random((count, 1)) < replaced
    moved = np.where(is_new, field * rng.random((count, 2)), rng.normal(corners, 0.1))
    order = rng.permutation(count)
    moved, resized = moved[order], (sides * rng.uniform(0.9, 1.1, (count, 2)))[order]
    shared = np.ones((count, count))
    for axis in range(2):
        ends = np.minimum.outer((corners + sides)[:, axis], (moved + resized)[:, axis])
        shared *= np.maximum(ends - np.maximum.outer(corners[:, axis], moved[:, axis]), 0)
    return shared / (np.add.outer(sides.prod(axis=1), resized.prod(axis=1)) - shared)


_KINDS: dict[str, Callable[[Generator, int], NDArray]] = {
    "uniform": lambda rng, count: rng.random((count, count)),
    "tracking": lambda rng, count: 1 - tracking_overlaps(rng, count),
}


def _each(solve: Callable, matrices: Any) -> list:
    return [solve(costs) for costs in matrices]


def _total(matrices: Any, answers: Any) -> float:
    return sum(costs[pairs].sum() for costs, pairs in zip(matrices, answers, strict=True))


def small(bench: Bench) -> Iterator[Row]:
    """The time of one call, in a loop over different matrices."""
    rng = np.random.default_rng(0)
    for kind, draw in _KINDS.items():
        for side in (10, 30, 100, 300, 1000):
            count = min(3 * 10**6 // side**2, 5000) // bench.shrink + 1
            matrices = [draw(rng, side) for _ in range(count)]
            ours, theirs = bench.in_turns(
                partial(_each, mwmlab.linear_sum_assignment, matrices),
                partial(_each, scipys, matrices),
            )
            require_same(_total(matrices, ours.outcome), _total(matrices, theirs.outcome), kind)
            most = 3 if side < 100 else 1
            work = f"{kind}, {side} × {side}"
            yield slowdown(work, ours.seconds / count, "scipy", theirs.seconds / count, most)


def stacks(bench: Bench) -> Iterator[Row]:
    rng = np.random.default_rng(0)
    for kind, draw in _KINDS.items():
        stack = np.array([draw(rng, 20) for _ in range(10_000 // bench.shrink)])
        ours, theirs = bench.in_turns(
            partial(mwmlab.linear_sum_assignment, stack), partial(_each, scipys, stack)
        )
        answers = zip(*ours.outcome, strict=True)
        require_same(_total(stack, answers), _total(stack, theirs.outcome), kind)
        work = f"{len(stack):,} {kind} matrices of 20 × 20"
        yield speed_up(work, ours.seconds, "a loop over scipy", theirs.seconds, at_least=2)


def tracking(bench: Bench) -> Iterator[Row]:
    """From the caller's array. With no box replaced, the peers too need only one pass."""
    import lap

    def matched(costs: NDArray) -> mwmlab.Result:
        return mwmlab.match(mwmlab.as_graph(costs, bipartite=True), objective=LIGHTEST)

    for side in (300 // bench.shrink, 1000 // bench.shrink, 3000 // bench.shrink):
        for replaced in (0, 0.1):
            costs = 1 - tracking_overlaps(np.random.default_rng(0), side, replaced)
            solvers = mwmlab.linear_sum_assignment, matched, scipys, lap.lapjv
            direct, through, *peers = bench.in_turns(*(partial(one, costs) for one in solvers))
            work, best = f"{side} boxes, {replaced:.0%} replaced", costs[peers[0].outcome].sum()
            require_same(costs[direct.outcome].sum(), best, work)
            require_same(through.outcome.weight, best, work)
            seconds, peer = min((peers[0].seconds, "scipy"), (peers[1].seconds, "lap"))
            yield speed_up(f"{work}: `linear_sum_assignment`", direct.seconds, peer, seconds, 1)
            yield speed_up(f"{work}: `match`", through.seconds, peer, seconds, 1)


def _pair_up(sets: Any, metric: str = "euclidean") -> mwmlab.Result:
    points = mwmlab.Points(sets[0], sets[1] if len(sets) > 1 else None, metric)
    return mwmlab.match(points, objective=LIGHTEST)


def two_sets(bench: Bench) -> Iterator[Row]:
    """The same points, and a tenth more."""
    positions = np.random.default_rng(0).random((2, 20_000, 2))
    layouts = {
        "Unit squares 10 apart": positions + np.array([[[0, 0]], [[10, 0]]]),
        "On a line": positions[:, :, :1],
    }
    for name, sets in layouts.items():
        _pair_up(sets[:, :1000])
        for count in (size // bench.shrink for size in (2000, 4000, 8000, 18_000)):
            fewer, more = bench.in_turns(
                *(partial(_pair_up, sets[:, :size]) for size in (count, count + count // 10)),
                warm_up=False,
            )
            work = f"{name}, {count + count // 10:,} a side"
            row = slowdown(work, more.seconds, f"{count:,} a side", fewer.seconds, at_most=2)
            yield row._replace(at_least=0.5)


def duplicates(bench: Bench) -> Iterator[Row]:
    """Ten yes/no answers for each person, so that only 1,024 points are distinct."""
    answers = np.random.default_rng(0).integers(0, 2, (160_000, 10))
    for sets, people in ((1, 10_000), (1, 40_000), (2, 5000)):
        counts = people // bench.shrink, 4 * (people // bench.shrink)
        few, many = bench.in_turns(
            *(partial(_pair_up, np.split(answers[:n], sets), "manhattan") for n in counts)
        )
        work = f"{counts[1]:,} people in {'one set' if sets == 1 else 'two sets'}"
        yield slowdown(work, many.seconds, f"{counts[0]:,} people", few.seconds, at_most=8)


if __name__ == "__main__":
    parts = small, stacks, tracking, two_sets, duplicates
    sys.exit(run({part.__name__.replace("_", "-"): part for part in parts}))
