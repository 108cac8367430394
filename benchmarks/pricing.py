"""Times matrices, point sets and partitioned edges, each beside its peer in the same run.

python -m benchmarks.pricing matrices forbidden points clusters tsplib parquet billion
"""

import json
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import psutil

import mwmlab
from mwmlab.generators.dense_families import MATRICES

from .runner import (
    Bench,
    NotMeasurableError,
    OwnTime,
    Row,
    geometric_mean,
    require_same,
    run,
    slowdown,
    speed_up,
)

LIGHTEST, PERFECT = "min-weight-max-size", "min-weight-perfect"
_SQUARE = ("uniform-matrix", "distance-matrix", "product-matrix")
_SMALLER = [
    *((name, 1000, 1000) for name in (*_SQUARE, "machol-wien")),
    ("tall-matrix", 5000, 300),
    ("score-matrix", 1000, 3000),
]


def matrices(bench: Bench) -> Iterator[Row]:
    """From the caller's array. The peer is the faster of scipy and lap."""
    import lap
    from scipy.optimize import linear_sum_assignment

    def ours(costs: np.ndarray) -> mwmlab.Result:
        return mwmlab.match(mwmlab.as_graph(costs, bipartite=True), objective=LIGHTEST)

    rows = []
    for name, *shape in _SMALLER + [(name, 4000, 4000) for name in _SQUARE]:
        height, width = (side // bench.shrink for side in shape)
        costs = MATRICES[name].draw(np.random.default_rng(0), height, width)
        own, scipys, laps = bench.in_turns(
            partial(ours, costs),
            partial(linear_sum_assignment, costs),
            partial(lap.lapjv, costs, extend_cost=height != width),
        )
        require_same(own.outcome.weight, costs[scipys.outcome].sum(), name)
        best, peer = min((scipys.seconds, "scipy"), (laps.seconds, "lap"))
        rows.append(speed_up(f"{name}, {height} × {width}", own.seconds, peer, best))
        yield rows[-1]
    yield geometric_mean(rows[-len(_SQUARE) :])


def forbidden(bench: Bench) -> Iterator[Row]:
    """Inputs whose optimum must use a huge cost, each against the same input without that cost."""

    def against(work: str, make: Callable, plain: Any, changed: dict[str, Any]) -> Iterator[Row]:
        def solve(weights: Any) -> None:
            mwmlab.match(make(weights), objective=LIGHTEST)

        usual, *others = bench.in_turns(*(partial(solve, w) for w in (plain, *changed.values())))
        for name, timing in zip(changed, others, strict=True):
            yield slowdown(f"{work}: {name}", timing.seconds, "without", usual.seconds, 5)

    def with_costs(name: str, make: Callable, reals: Any, is_forbidden: Any) -> Iterator[Row]:
        costs = {"1e9": 1e9, "1e17": 1e17, "largest float": sys.float_info.max}
        tiers = rng.choice([1e20, 1e100, 1e300], (len(reals),) + (1,) * (reals.ndim - 1))
        for plain, huge in (
            (reals, costs | {"three tiers": tiers}),
            ((100 * reals).astype(np.int64), {"10⁹": 10**9, "2⁶³ − 1": sys.maxsize}),
        ):
            changed = {key: np.where(is_forbidden, cost, plain) for key, cost in huge.items()}
            yield from against(f"{name}, {plain.dtype}", make, plain, changed)

    rng, two_sides = np.random.default_rng(1), partial(mwmlab.as_graph, bipartite=True)
    for n in (size // bench.shrink for size in (300, 1000, 3000)):
        costs, (rows, columns) = 100 * rng.random((n, n)), np.indices((n, n))
        block = (rows < n // 5) & (columns >= n // 10)
        yield from with_costs(f"{n}², a block", two_sides, costs, block)
        scattered = (rng.random((n, n)) < 0.7) | (rows < n // 20)
        yield from with_costs(f"{n}², 70% and whole rows", two_sides, costs, scattered)
    for family in ("random", "delaunay-length"):
        graph = mwmlab.generate(family, m=10**6 // bench.shrink)
        yield from with_costs(
            f"{family}, 30% of 10⁶ edges",
            partial(mwmlab.Graph.from_edges, graph.u, graph.v),
            100 * graph.weight / graph.weight.max(),
            rng.random(graph.m) < 0.3,
        )
    positions = rng.random((bench.points // bench.shrink // 10, 2))
    moved = {f"{far:g}": np.vstack([positions[1:], [far, far]]) for far in (1e9, 1e20, 1e150)}
    yield from against(f"{len(positions):,} points, one far off", mwmlab.Points, positions, moved)


def points(bench: Bench) -> Iterator[Row]:
    """Against our own time on the Delaunay graph, given ready-made."""
    from scipy.spatial import Delaunay

    positions = np.random.default_rng(0).random((bench.points // bench.shrink, 2))
    mwmlab.verify(mwmlab.Points(positions[:30_000]), _pair_up(positions[:30_000]))
    tracemalloc.start()
    _pair_up(positions)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    triangles = Delaunay(positions).simplices
    u, v = triangles.ravel(), triangles[:, [1, 2, 0]].ravel()
    sparse = mwmlab.Graph.from_edges(u, v, np.linalg.norm(positions[u] - positions[v], axis=1))
    (seconds, result), (alone, _) = bench.in_turns(
        partial(_pair_up, positions), partial(mwmlab.match, sparse, objective=PERFECT)
    )
    [(checking, _)] = bench.in_turns(partial(mwmlab.verify, mwmlab.Points(positions), result))
    work = f"{len(positions):,} uniform points, in {result.counters['rounds']} rounds"
    yield slowdown(work, seconds, "their Delaunay graph", alone)
    yield Row("Their peak of allocated memory", "", peak / len(positions), " bytes a point")
    yield slowdown("Their `verify`", checking, "the solve", seconds)


def clusters(bench: Bench) -> Iterator[Row]:
    count, rng = bench.points // bench.shrink // 10, np.random.default_rng(0)
    uniform = rng.random((count, 2))
    for centres, spread in ((count // 100, count**-0.5), (100, 0.01), (100, 1e-4), (4000, 1e-5)):
        positions = rng.choice(rng.random((centres, 2)), count) + rng.normal(0, spread, (count, 2))
        ours, plain = bench.in_turns(partial(_pair_up, positions), partial(_pair_up, uniform))
        work = f"{count:,} points in {centres:,} clusters of σ = {spread:.1g}"  # noqa: RUF001
        yield slowdown(work, ours.seconds, "uniform ones", plain.seconds)


def tsplib(bench: Bench) -> Iterator[Row]:
    if bench.tsplib is None:
        raise NotMeasurableError("it needs --tsplib FILE, such as pr2392.tsp")
    cities = mwmlab.read_graph(bench.tsplib)
    solve = partial(mwmlab.match, cities, objective=PERFECT)

    def lemon() -> OwnTime:
        result = solve("lemon")
        return OwnTime(result.seconds, result)

    ours, theirs = bench.in_turns(solve, lemon)
    require_same(ours.outcome.weight, theirs.outcome.weight, bench.tsplib.name)
    peer = f"LEMON on all {cities.m:,} edges"
    yield speed_up(bench.tsplib.name, ours.seconds, peer, theirs.seconds)


def parquet(bench: Bench) -> Iterator[Row]:
    """Through the command line."""
    with tempfile.TemporaryDirectory() as folder:
        (edges := Path(folder, "edges")).mkdir()
        for number in range(50):
            random_edges(10**5, 10**6, number).to_parquet(edges / f"{number}.parquet")
        command = ["from mwmlab.cli import main; main()", "solve", str(edges), "--json"]
        yield _in_a_child("5·10⁷ edges on 10⁵ vertices, in Parquet", command)


def billion(bench: Bench) -> Iterator[Row]:
    command = [
        "from benchmarks.pricing import solve_generated as solve; solve(10**6, 250, 4 * 10**6)"
    ]
    yield _in_a_child("10⁹ edges on 10⁶ vertices, generated in partitions", command)


def random_edges(n: int, count: int, number: int) -> Any:
    import pandas as pd

    rng = np.random.default_rng(number)
    u, v = rng.integers(0, n, (2, count), np.int32)
    return pd.DataFrame({"u": u, "v": v, "weight": rng.integers(1, 10**6 + 1, count)}, copy=False)


def solve_generated(n: int, partitions: int, rows: int) -> None:
    import logging

    import dask.dataframe as dd

    logging.basicConfig(level=logging.INFO, format="%(relativeCreated)d ms: %(message)s")
    frame = dd.from_map(
        partial(random_edges, n, rows), range(partitions), meta=random_edges(n, 0, 0)
    )
    result = mwmlab.match(frame)
    print(json.dumps({key: getattr(result, key) for key in ("weight", "upper_bound", "counters")}))


def _in_a_child(work: str, command: list[str]) -> Row:
    """The time and the peak of a whole process, its imports included."""
    started, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile() as output:
        child = psutil.Popen([sys.executable, "-c", *command], stdout=output)
        while child.poll() is None:
            peak = max(peak, child.memory_info().rss)
            time.sleep(0.01)
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, command)
        output.seek(0)
        result = json.load(output)
    seconds, counters = time.perf_counter() - started, result["counters"]
    require_same(result["weight"], result["upper_bound"], "the bound")
    # Beside those that price: one for the vertices, the first core, and the pairs' weights.
    passes = counters["pricing_passes"] + 3
    core = f"a core of {counters['core_edges']:,} edges"
    return Row(work, f"{seconds:.3g} s and {passes} passes, with {core}", peak / 1e9, " GB at most")


def _pair_up(positions: np.ndarray) -> mwmlab.Result:
    return mwmlab.match(mwmlab.Points(positions), objective=PERFECT)


if __name__ == "__main__":
    parts = matrices, forbidden, points, clusters, tsplib, parquet, billion
    options: dict[str, dict] = {
        "--points": {"type": int, "default": 10**6, "help": "clusters takes a tenth"},
        "--tsplib": {"type": Path},
    }
    sys.exit(run({part.__name__: part for part in parts}, options=options))
