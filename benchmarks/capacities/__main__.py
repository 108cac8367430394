"""Run `python -m benchmarks.capacities`. `flow` needs `pip install ortools`, and LEMON's headers.

Our time starts from the caller's array or `Graph`. A flow solver's leaves out building its network,
and it is told the number of pairs where that comes first.
"""

import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import mwmlab
from mwmlab.algorithms.peers import lemon_build
from mwmlab.algorithms.peers.child import pip_advice, run_child

from ..runner import (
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
from .problems import Posed, choices, depots, reviewers, sparse

_HERE = Path(__file__).parent
_GENERAL = "random", "knn-closeness"


def _solver(posed: Posed) -> Callable[[], mwmlab.Result]:
    return partial(mwmlab.match, posed[0], **posed[1])


def _as_flow(graph: mwmlab.Graph, result: mwmlab.Result) -> bytes:
    """A source feeds the rows, and the columns drain to a sink. Minimums become supplies."""
    assert result.capacities is not None
    n, least, most = graph.n, result.capacities.least, result.capacities.most
    rows, columns = np.split(np.arange(n), [graph.u.max() + 1])
    source, sink, is_any_size = n, n + 1, not result.objective.puts_size_first
    total = most[rows].sum() if is_any_size else result.size
    ends = total - least[rows].sum(), least[columns].sum() - total
    arcs: list[tuple] = [
        (graph.u, graph.v, 1, -result.objective.sign * graph.weight),
        (columns, sink, (most - least)[columns], 0),
        (source, rows, (most - least)[rows], 0),
        ([source], sink, total * is_any_size, 0),
    ]
    table = np.concatenate([np.broadcast_arrays(*kind) for kind in arcs], axis=1)
    numbers = [n + 2, table.shape[1]], least[rows], -least[columns], ends, table.ravel()
    return np.concatenate(numbers).astype(np.int64).tobytes()


def _peer(name: str, command: list[str], flow: bytes) -> OwnTime:
    cost, seconds = run_child(name, command, flow).split()
    return OwnTime(float(seconds), int(cost))


def against_flow(bench: Bench) -> Iterator[Row]:
    if advice := pip_advice("ortools") or lemon_build.missing():
        raise NotMeasurableError(advice)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        lemon, source = str(Path(folder, "flow")), str(_HERE / "flow.cpp")
        subprocess.run(["c++", "-O3", "-DNDEBUG", "-w", source, "-o", lemon], check=True)
        peers = {f"LEMON's {name}": [lemon, name] for name in ("NetworkSimplex", "CostScaling")}
        peers["OR-Tools"] = [sys.executable, "-P", str(_HERE / "ortools_flow.py")]
        for make in (reviewers, choices, depots, sparse):
            posed = make(bench.shrink)
            graph = mwmlab.as_graph(posed[0], bipartite=posed[1].get("bipartite", False))
            mwmlab.verify(graph, result := _solver(posed)())
            flow = _as_flow(graph, result)
            tasks = (partial(_peer, name, command, flow) for name, command in peers.items())
            ours, *theirs = bench.in_turns(_solver(posed), *tasks, warm_up=False)
            for peer in theirs:
                require_same(result.weight, -result.objective.sign * peer.outcome, make.__name__)
            seconds, name = min(zip((peer.seconds for peer in theirs), peers, strict=True))
            rows.append(speed_up(make.__name__, ours.seconds, name, seconds, at_least=1))
            yield rows[-1]
    yield geometric_mean(rows, at_least=3)


def _general(family: str, shrink: int, capacity: int = 3, edges: int = 10**6) -> Posed:
    return mwmlab.generate(family, m=edges // shrink), {"capacity": capacity}


def against_one_partner(bench: Bench) -> Iterator[Row]:
    for family in _GENERAL:
        posed = _general(family, bench.shrink)
        three, one = bench.in_turns(_solver(posed), partial(mwmlab.match, posed[0]))
        mwmlab.verify(posed[0], three.outcome)
        yield slowdown(f"{family}, b = 3", three.seconds, "b = 1", one.seconds, at_most=8)


def _peak_bytes(posed: Posed) -> int:
    tracemalloc.start()
    _solver(posed)()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth(bench: Bench) -> Iterator[Row]:
    """The capacities grow on graphs whose degrees leave them something to decide."""
    shrink = bench.shrink
    steps = {
        f"{make.__name__}, edges": (make(10 * shrink), make(shrink)) for make in (sparse, choices)
    }
    for family in _GENERAL:
        steps[f"{family}, edges"] = _general(family, 10 * shrink), _general(family, shrink)
    steps["sparse of degree 100, b"] = sparse(shrink, 100), sparse(shrink, 100, times=10)
    complete = mwmlab.generate("complete", m=10**6 // shrink)
    steps["complete, b"] = (complete, {"capacity": 3}), (complete, {"capacity": 30})
    for name, (small, large) in steps.items():
        before, after = bench.in_turns(_solver(small), _solver(large))
        yield slowdown(f"{name} × 10", after.seconds, "before", before.seconds, at_most=15)
        least, most = _peak_bytes(small), _peak_bytes(large)
        measured = f"{most / 1e6:.3g} MB; before {least / 1e6:.3g} MB"
        yield Row(f"{name} × 10", measured, most / least, "× the memory", at_most=11)


if __name__ == "__main__":
    sys.exit(run({"flow": against_flow, "general": against_one_partner, "growth": growth}))
