"""Every speed and memory target. A name begins with that of its algorithm."""

from pathlib import Path
from typing import NamedTuple

from mwmlab.generators import SPARSE_SIX

from .goals import FasterThan, FitsIn, NotMeasurableError, SlowsDown
from .stopwatch import Bench, Generated, Solver


class Target(NamedTuple):
    name: str
    solver: Solver
    graphs: str
    goal: FasterThan | SlowsDown | FitsIn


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
]
