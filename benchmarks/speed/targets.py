"""Every speed and memory target on lists of edges. Most names begin with an algorithm's."""

import os
from functools import partial
from pathlib import Path

from mwmlab.generators import GEOMETRIC_FIVE, SPARSE_SIX
from mwmlab.generators.families import SMOOTH_MESHES

from ..runner import Benchmark, NotMeasurableError
from .goals import FasterThan, FitsIn, SlowsDown
from .meshes import AheadOfLemon, WithLightEdges, given_size, growth
from .release import FasterThanRelease
from .small_calls import BACKEND, FROM_A_LIST, SmallCalls
from .stopwatch import Generated, GraphBench, Solver


def _large_real_graphs(bench: GraphBench) -> list[Path]:
    corpus = os.environ.get("MWMLAB_CORPUS")
    files = sorted(Path(corpus).glob("real/*")) if corpus else []
    large = [path for path in files if bench.graph(path).m > 20_000]
    if not large:
        raise NotMeasurableError("set MWMLAB_CORPUS to a folder with such graphs under real/")
    return large


_LEMON = Solver("lemon")
_EXACT = Solver("exact")
_CERTIFIED = Solver("certified", epsilon=0.01)
_PERFECT = Solver("exact", objective="min-weight-perfect")

_RANDOM = Generated("random")
_HUGE = Generated("random", 10**7)
_GIANT = Generated("random", 2 * 10**8)
_SIX = [Generated(family) for family in SPARSE_SIX]
_HARD = [Generated("ties", 10**5), Generated("vertex-sum", 10**5)]
_EUCLIDEAN = [Generated("delaunay-length", 10**5, "n"), Generated("complete-length", 1414, "n")]
_LOCAL = [Generated("delaunay-length"), Generated("knn-closeness")]


def _geometric(edges: int, mean: float, each: float | None = None) -> Benchmark:
    graphs = [Generated(family, edges) for family in GEOMETRIC_FIVE]
    return FasterThanRelease(_PERFECT, graphs, mean, each)


def _smooth(edges: int) -> list[Generated]:
    return [Generated(family, edges) for family in SMOOTH_MESHES]


def _on_random(solver: Solver, times_lemon: float, graph: Generated = _RANDOM) -> Benchmark:
    return FasterThan(solver, _LEMON, [graph], each=times_lemon)


def _two_threads(algorithm: str, epsilon: float | None, graph: Generated, gain: float) -> Benchmark:
    two, one = (Solver(algorithm, epsilon, threads) for threads in (2, 1))
    return FasterThan(two, one, [graph], each=gain)


TARGETS: dict[str, Benchmark] = {
    "exact/sparse": FasterThan(_EXACT, _LEMON, _SIX, mean=3, each=1),
    "exact/complete": FasterThan(_EXACT, _LEMON, [Generated("complete")], each=5),
    "exact/hard": FasterThan(_EXACT, _LEMON, _HARD, each=1),
    "exact/real": FasterThan(_EXACT, _LEMON, _large_real_graphs, mean=2),
    "exact/perfect": FasterThan(
        _PERFECT, Solver("lemon", objective=_PERFECT.objective), _EUCLIDEAN, each=1
    ),
    "exact/geometric-6": _geometric(10**6, mean=2, each=1.3),
    "exact/geometric-5": _geometric(10**5, mean=1.5),
    "smooth/small": AheadOfLemon(_smooth(10**5), mean=3),
    "smooth/medium": AheadOfLemon(_smooth(4 * 10**5), mean=3),
    "smooth/large": AheadOfLemon(_smooth(10**6), mean=3),
    "smooth/growth": partial(growth, SMOOTH_MESHES),
    "smooth/light-edges": AheadOfLemon(
        [WithLightEdges(f"{mesh}-vertex-sum", 10**5) for mesh in ("delaunay", "grid")]
    ),
    "smooth/size": partial(given_size, _smooth(10**5)),
    "exact/release": FasterThanRelease(_EXACT, _SIX, each=1),
    # These two are meant for `--base`, with the last release.
    "kept/sparse": FasterThanRelease(_EXACT, _SIX, each=0.9),
    "kept/geometric": _geometric(10**6, mean=0.9, each=0.9),
    "exact/ten": SmallCalls(FROM_A_LIST, [10], 0.5),
    "exact/small": SmallCalls(FROM_A_LIST, [20, 50], 1),
    "exact/backend": SmallCalls(BACKEND, [6, 10], 1),
    "exact/giant": FitsIn(_EXACT, _GIANT, bytes_per_edge=60),
    "certified/giant": FitsIn(_CERTIFIED, _GIANT, bytes_per_edge=60),
    "certified/release": FasterThanRelease(_CERTIFIED, _SIX, each=1),
    "certified/local": FasterThan(_CERTIFIED, _EXACT, _LOCAL, each=2),
    "certified/threads": _two_threads("certified", 0.01, _HUGE, gain=1.4),
    "certified/sparse": FasterThan(_CERTIFIED, _LEMON, _SIX, mean=8, each=3),
    "certified/vertex-sum": SlowsDown(_CERTIFIED, Generated("vertex-sum"), _RANDOM, at_most=15),
    "certified/growth": SlowsDown(_CERTIFIED, _HUGE, _RANDOM, at_most=15),
    "certified/memory": FitsIn(_CERTIFIED, _HUGE, bytes_per_edge=160),
    "suitor": FasterThan(Solver("suitor", threads=2), Solver("networkit-suitor"), _SIX, mean=2),
    "parallel-two-thirds": _two_threads(
        "parallel-two-thirds", None, Generated("random", 4 * 10**6), gain=1.5
    ),
    "greedy": _on_random(Solver("greedy"), 15),
    "preis": _on_random(Solver("preis"), 15),
    "two-thirds": _on_random(Solver("two-thirds", epsilon=0.01), 8),
    "three-quarters": _on_random(Solver("three-quarters", epsilon=0.01), 1),
    "small-weight": _on_random(
        Solver("small-weight", epsilon=0.1), 2, Generated("random", heaviest=100)
    ),
    "scaling": _on_random(Solver("scaling", epsilon=0.1), 1),
    **{
        f"{name}/release": FasterThanRelease(Solver(name), _SIX, each=0.8)
        for name in ("small-weight", "scaling", "linear-scaling")
    },
}
