"""How fast graphs get in, each as a ratio to a peer in the same run.

Run `python -m benchmarks.inputs`, or name some of its parts: conversion, backend, files, start-up.
"""

import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

import mwmlab

from .runner import Bench, Row, run, slowdown, speed_up, timed

# Prints how long `import networkx` takes, and how much of that goes to our backend's entry point.
_IMPORT_NETWORKX = """
import importlib.metadata as metadata, time
load, ours = metadata.EntryPoint.load, []
def timed_load(point):
    started = time.perf_counter()
    loaded = load(point)
    if point.name == "mwmlab":
        ours.append(time.perf_counter() - started)
    return loaded
metadata.EntryPoint.load = timed_load
started = time.perf_counter()
import networkx
total = time.perf_counter() - started
print(total, total - ours[0])
"""


def conversion(bench: Bench) -> Iterator[Row]:
    graph = mwmlab.generate("random", m=10**6 // bench.shrink)
    u, v, weight = _shuffled(graph)
    names = np.array([f"person {number}" for number in range(graph.n)], object)
    upper = scipy.sparse.coo_array((weight, (u, v)), shape=(graph.n, graph.n))
    sources = {
        "DataFrame, integer labels": pd.DataFrame({"u": u, "v": v, "weight": weight}),
        "DataFrame, text labels": pd.DataFrame({"u": names[u], "v": names[v], "weight": weight}),
        "symmetric CSR matrix": (upper + upper.T).tocsr(),
    }
    tasks = {"arrays": partial(mwmlab.Graph.from_edges, u, v, weight)}
    tasks |= {name: partial(mwmlab.as_graph, source) for name, source in sources.items()}
    *converting, solving = _medians(bench, *tasks.values(), partial(mwmlab.match, graph))
    for name, seconds in zip(tasks, converting, strict=True):
        yield slowdown(f"10⁶ edges: {name}", seconds, "`exact` on them", solving, 1)


def backend(bench: Bench) -> Iterator[Row]:
    graph = mwmlab.generate("random", m=5_000)
    source = nx.Graph()
    source.add_weighted_edges_from(zip(*(part.tolist() for part in _shuffled(graph)), strict=True))
    solve = partial(nx.max_weight_matching, source)
    (ours,) = _medians(bench, partial(solve, backend="mwmlab"))
    theirs = timed(partial(solve, backend="networkx")).seconds
    yield speed_up("m = 5,000, with conversion", ours, "NetworkX", theirs, 300)


def files(bench: Bench) -> Iterator[Row]:
    graph = mwmlab.generate("random", m=10**7 // bench.shrink)
    u, v, integers = _shuffled(graph)
    with tempfile.TemporaryDirectory() as folder:
        matrix_file, list_file = Path(folder, "graph.mtx"), Path(folder, "graph.txt")
        for kind, weight in {"integer": integers, "real": integers / 7}.items():
            matrix = scipy.sparse.coo_array((weight, (u, v)), shape=(graph.n, graph.n))
            scipy.io.mmwrite(matrix_file, matrix, symmetry="general")
            # Without its banner, comment and size line, the same file is a list of edges.
            list_file.write_bytes(matrix_file.read_bytes().split(b"\n", 3)[3])
            read_csv = partial(pd.read_csv, sep=" ", header=None)
            for name, path, peer, read in (
                ("Matrix Market", matrix_file, "`scipy.io.mmread`", scipy.io.mmread),
                ("edge list", list_file, "`pandas.read_csv`", read_csv),
            ):
                tasks = partial(mwmlab.read_graph, path), partial(read, path)
                ours, theirs = _medians(bench, *tasks)
                yield slowdown(f"10⁷ edges in random order: {name}, {kind}", ours, peer, theirs, 2)


def start_up(bench: Bench) -> Iterator[Row]:
    call = partial(subprocess.run, check=True, capture_output=True, text=True)
    command = str(Path(sys.executable).with_name("mwmlab"))
    with tempfile.TemporaryDirectory() as folder:
        small = Path(folder, "small.csv")
        mwmlab.write_graph(mwmlab.generate("random", m=1_000), small)
        imports, helping, solving = _medians(
            bench,
            partial(call, [sys.executable, "-c", "import numba, scipy.sparse"]),
            partial(call, [command, "--help"]),
            partial(call, [command, "solve", small]),
        )
    peer = "`import numba, scipy.sparse`"
    yield slowdown("`mwmlab --help`", helping, peer, imports, 1)
    yield slowdown("Warm `mwmlab solve`, small file", solving, peer, imports, 4)
    pairs = [call([sys.executable, "-c", _IMPORT_NETWORKX]).stdout.split() for _ in range(5)]
    with_ours, without = (statistics.median(map(float, part)) for part in zip(*pairs, strict=True))
    yield slowdown("`import networkx`", with_ours, "less our entry point", without, 1.02)


def _shuffled(graph: mwmlab.Graph) -> tuple[np.ndarray, ...]:
    """The edges in no order, since sorted ones would convert faster than users' do."""
    order = np.random.default_rng(0).permutation(graph.m)
    return graph.u[order].astype(np.int64), graph.v[order].astype(np.int64), graph.weight[order]


def _medians(bench: Bench, *tasks: Callable[[], object]) -> list[float]:
    return [timing.seconds for timing in bench.in_turns(*tasks)]


if __name__ == "__main__":
    parts = {"conversion": conversion, "backend": backend, "files": files, "start-up": start_up}
    # Fresh memory is slow to arrive now and then, so a median of three jumps about.
    sys.exit(run(parts, bench=Bench(repeats=7)))
