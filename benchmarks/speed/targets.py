"""Every speed and memory target. A name begins with that of its algorithm."""

from pathlib import Path
from typing import NamedTuple

from mwmlab.generators import GEOMETRIC_FIVE, SPARSE_SIX

from .goals import FasterThan, FitsIn, Goal, NotMeasurableError, SlowsDown
from .release import FasterThanRelease
from .small_calls import BACKEND, FROM_A_LIST, SmallCalls
from .stopwatch import Bench, Generated, Solver


class Target(NamedTuple):
    name: str
    solver: Solver
    graphs: str
    goal: Goal


def _large_real_graphs(bench: Bench) -> list[Path]:
    files = sorted(bench.corpus.glob("real/*")) if bench.corpus else []
    large = [path for path in files if bench.graph(path).m > 20_000]
    if not large:
        raise NotMeasurableError("set MWMLAB_CORPUS to a folder with such graphs under real/")
    return large


_LEMON = Solver("lemon")
_EXACT = Solver("exact")
_CERTIFIED = Solver("certified", epsilon=0.01)
_PERFECT = "min-weight-perfect"

_RANDOM = Generated("random")
_HUGE = Generated("random", 10**7)
_SIX = [Generated(family) for family in SPARSE_SIX]
_HARD = [Generated("ties", 10**5), Generated("vertex-sum", 10**5)]
_EUCLIDEAN = [Generated("delaunay-length", 10**5, "n"), Generated("complete-length", 1414, "n")]
_LOCAL = [Generated("delaunay-length"), Generated("knn-closeness")]
_GIANT = Generated("random", 2 * 10**8)


def _geometric(power: int, mean: float, each: float) -> Target:
    goal = FasterThanRelease([Generated(name, 10**power) for name in GEOMETRIC_FIVE], mean, each)
    graphs = f"geometric five, m = {10**power:,}"
    return Target(f"exact/geometric-{power}", Solver("exact", objective=_PERFECT), graphs, goal)


def _since_release(solver: Solver, each: float) -> Target:
    goal = FasterThanRelease(_SIX, each=each)
    return Target(f"{solver.algorithm}/release", solver, "sparse six, m = 10⁶", goal)


def _on_random(solver: Solver, times_lemon: float, graph: Generated = _RANDOM) -> Target:
    goal = FasterThan(_LEMON, [graph], each=times_lemon)
    return Target(solver.algorithm, solver, f"{graph}, m = 10⁶", goal)


TARGETS = [
    Target("exact/sparse", _EXACT, "sparse six, m = 10⁶", FasterThan(_LEMON, _SIX, 3, each=1)),
    Target(
        "exact/complete",
        _EXACT,
        "complete, m = 10⁶",
        FasterThan(_LEMON, [Generated("complete")], each=5),
    ),
    Target("exact/hard", _EXACT, "ties and vertex-sum, m = 10⁵", FasterThan(_LEMON, _HARD, each=1)),
    Target(
        "exact/real",
        _EXACT,
        "real graphs with over 20,000 edges",
        FasterThan(_LEMON, _large_real_graphs, mean=2),
    ),
    Target(
        "exact/perfect",
        Solver("exact", objective=_PERFECT),
        "Euclidean lengths: Delaunay, n = 10⁵, and complete, n = 1,414",
        FasterThan(Solver("lemon", objective=_PERFECT), _EUCLIDEAN, each=1),
    ),
    _geometric(6, mean=2, each=1.3),
    _geometric(5, mean=1.5, each=0),
    _since_release(_EXACT, 1),
    Target("exact/ten", _EXACT, "complete, from a list", SmallCalls(FROM_A_LIST, [10], 0.5)),
    Target("exact/small", _EXACT, "complete, from a list", SmallCalls(FROM_A_LIST, [20, 50], 1)),
    Target("exact/backend", _EXACT, "complete, in NetworkX", SmallCalls(BACKEND, [6, 10], 1)),
    Target("exact/giant", _EXACT, "random, m = 2·10⁸", FitsIn(_GIANT, bytes_per_edge=60)),
    Target("certified/giant", _CERTIFIED, "random, m = 2·10⁸", FitsIn(_GIANT, bytes_per_edge=60)),
    _since_release(_CERTIFIED, 1),
    Target(
        "certified/local",
        _CERTIFIED,
        "delaunay-length and knn-closeness, m = 10⁶",
        FasterThan(_EXACT, _LOCAL, each=2),
    ),
    Target(
        "certified/threads",
        Solver("certified", epsilon=0.01, threads=2),
        "random, m = 10⁷",
        FasterThan(Solver("certified", epsilon=0.01, threads=1), [_HUGE], each=1.4),
    ),
    Target(
        "certified/sparse", _CERTIFIED, "sparse six, m = 10⁶", FasterThan(_LEMON, _SIX, 8, each=3)
    ),
    Target(
        "certified/vertex-sum",
        _CERTIFIED,
        "vertex-sum, m = 10⁶",
        SlowsDown(Generated("vertex-sum"), _RANDOM, at_most=15),
    ),
    Target("certified/growth", _CERTIFIED, "random, m = 10⁷", SlowsDown(_HUGE, _RANDOM, 15)),
    Target("certified/memory", _CERTIFIED, "random, m = 10⁷", FitsIn(_HUGE, bytes_per_edge=160)),
    Target(
        "suitor",
        Solver("suitor", threads=2),
        "sparse six, m = 10⁶",
        FasterThan(Solver("networkit-suitor"), _SIX, mean=2),
    ),
    Target(
        "parallel-two-thirds",
        Solver("parallel-two-thirds", threads=2),
        "random, m = 4·10⁶",
        FasterThan(
            Solver("parallel-two-thirds", threads=1), [Generated("random", 4 * 10**6)], each=1.5
        ),
    ),
    _on_random(Solver("greedy"), 15),
    _on_random(Solver("preis"), 15),
    _on_random(Solver("two-thirds", epsilon=0.01), 8),
    _on_random(Solver("three-quarters", epsilon=0.01), 1),
    _on_random(Solver("small-weight", epsilon=0.1), 2, Generated("random", heaviest=100)),
    _on_random(Solver("scaling", epsilon=0.1), 1),
    *(_since_release(Solver(name), 0.8) for name in ("small-weight", "scaling", "linear-scaling")),
]
