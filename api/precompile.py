"""Puts machine code into the package that it runs from. The build of a wheel calls it.

It rehearses what users do with `exact`, `certified` and the readers, and whatever is compiled on
the way is shipped. So a kernel on a new path needs a few lines here that lead to it.

It also runs under `pip install` from a clone, an sdist or a git URL. If it fails, the build only
warns, and `.ci/install` fails. Editable installs and asv skip it. The wheel is tagged with its
interpreter and platform.
"""

import contextlib
import sys
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from mwmlab import (
    Graph,
    InfeasibleError,
    InputError,
    Points,
    as_graph,
    generate,
    linear_sum_assignment,
    match,
    read_graph,
    verify,
    write_graph,
)
from mwmlab.algorithms.objective import Objective
from mwmlab.algorithms.pricing.duals import blank_duals
from mwmlab.algorithms.pricing.partition_passes import sifted
from mwmlab.generators import FAMILIES
from mwmlab.kernels import variants
from mwmlab.kernels.machine_code import store

# The widest takes 32-bit weights, the next 64-bit ones, and the last hands over to `exact`.
_EPSILONS = (0.1, 0.001, 1e-6)
_SAMPLES = {"random": 1_000, "complete": 5_000, "log-uniform": 1_000, "rising-path": 1}
_TRAP_EDGES = 4_000
_MESH_VERTICES = 25_000
_EDGES_FOR_THREADS = 1_000_000
_MANY_LABELS = 100_000


def main() -> int:
    store.start_shipping()
    warnings.simplefilter("ignore")
    for graph in _graphs():
        _solve_in_every_way(graph)
    _price()
    _refine()
    _fill_capacities()
    _solve_hard_graphs()
    _read_files()
    for count, weight in ((_MANY_LABELS, 1), (10, 1), (10, 0.5)):
        match([(f"a{edge}", f"b{edge}", weight) for edge in range(count)])
    for reason in variants.stand_ins:
        print(f"cannot be shipped: {reason}", file=sys.stderr)
    return 1 if variants.stand_ins else 0


def _graphs() -> Iterator[Graph]:
    """Each with integer and with real weights, and some with integers too long for one pass."""
    for family, edges in _SAMPLES.items():
        graph = generate(family, m=edges)
        yield graph
        yield Graph.from_edges(graph.u, graph.v, graph.weight / 7, graph.n)
    ties = generate("ties", m=1_000)
    noise = np.random.default_rng(0).integers(0, 32, ties.m)
    yield Graph.from_edges(ties.u, ties.v, (ties.weight << 60) + noise, ties.n)
    yield Graph.from_edges([0, 1, 2, 0], [1, 2, 3, 1], [1e-12, 1.0, 1e12, 3.0])
    yield Graph.from_edges([0], [0], n=2)
    yield as_graph([(0, 1, 2**70 + 1), (1, 2, 2**70 + 2), (0, 2, 2**70 + 3)])


def _solve_in_every_way(graph: Graph) -> None:
    for objective in Objective:
        with contextlib.suppress(InfeasibleError):
            verify(graph, match(graph, objective=objective))
    with contextlib.suppress(InfeasibleError):
        verify(graph, match(graph, size=1))
    for epsilon in _EPSILONS:
        verify(graph, match(graph, epsilon=epsilon))


def _price() -> None:
    """Points in a tree and in blocks, and their distances as a matrix that no core helps with."""
    rng = np.random.default_rng(0)
    positions = rng.choice(rng.random((30, 2)), 1_200) + rng.random((1_200, 2)) / 20
    for points in (Points(positions), Points(positions[:400], positions[400:800] + 1)):
        _solve_in_every_way(points)
    _solve_in_every_way(as_graph(rng.random((40, 200))))
    linear_sum_assignment(rng.random((3, 3)))
    # What a worker does with a partition. Dask itself may be missing.
    graph = generate("complete", n=20)
    for weights in (graph.weight, graph.weight / 7):
        edges = graph.u.copy(), graph.v.copy(), weights.copy()
        sifted(None, blank_duals(graph.n, 1), np.zeros(graph.n), 1, *edges)


def _refine() -> None:
    """Weights so far apart that one solve is not enough, from each kind of input."""
    rng = np.random.default_rng(0)
    positions = rng.random((600, 2))
    positions[0] = 1e20
    _solve_in_every_way(Points(positions))
    for forbidden, ordinary in ((1e30, rng.random((60, 60))), (sys.maxsize, np.eye(60, dtype=int))):
        costs = as_graph(np.where(np.tri(60, k=-2), ordinary, forbidden), bipartite=True)
        _solve_in_every_way(costs)
        _solve_in_every_way(Graph.from_edges(costs.u, costs.v, costs.weight))
    # Rows that outnumber the columns that they can afford.
    crowded = rng.random((300, 300))
    crowded[:60, 30:] = 1e6
    _solve_in_every_way(as_graph(crowded, bipartite=True))
    match(as_graph(crowded, bipartite=True), objective="min-weight-max-size", size=290)


def _fill_capacities() -> None:
    """Lists with odd cycles and without, a matrix and points. Ties need a kernel of their own."""
    rng = np.random.default_rng(0)
    wishes = Graph.from_edges(np.arange(3_000) // 3, 1_000 + rng.zipf(1.3, 3_000) % 20)
    matrix, points = as_graph(rng.random((200, 100))), Points(rng.random((1_100, 2)))
    for graph in (*_graphs(), wishes, matrix, points):
        for objective in Objective:
            with contextlib.suppress(InfeasibleError):
                verify(graph, match(graph, objective=objective, capacity=3))


def _solve_hard_graphs() -> None:
    """Some code runs only on large graphs, or where the usual way would be slow."""
    _solve_in_every_way(generate("delaunay-length", n=_MESH_VERTICES))
    for weights in ("uniform", "uniform-real"):
        large = generate("grid", m=_EDGES_FOR_THREADS, weights=weights)
        for epsilon in (None, 0.01):
            match(large, epsilon=epsilon, threads=2)  # however many cores this machine has
    match(generate("size-trap", m=200), objective="max-size")
    for name in (name for name, family in FAMILIES.items() if family.kind == "time"):
        trap = generate(name, m=_TRAP_EDGES)
        # `certified` hands over to `linear-scaling` when its own way takes too long.
        for algorithm in ("exact", "certified", "linear-scaling"):
            match(trap, algorithm)


def _read_files() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for weights in ("uniform", "uniform-real"):
            graph = generate("gnm", m=1_000, weights=weights)
            for name in ("a.mtx", "a.mtx.gz", "a.graph", "a.dimacs", "a.csv"):
                try:
                    write_graph(graph, path := Path(folder, name))
                except InputError:  # not every format takes reals
                    continue
                match(read_graph(path))
        for table in ("a,b,2\nb,c,3.5\n", "1 2 3\n2 3 4", ",a,b\na,,1\nb,1,\n", "1\t2\n2\t3\n"):
            (path := Path(folder, "a.txt")).write_text(table)
            match(read_graph(path))


if __name__ == "__main__":
    sys.exit(main())
