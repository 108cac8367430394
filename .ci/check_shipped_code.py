"""Run by `install`, with an empty cache: an installed package must solve without compiling."""

import itertools
import os
import pkgutil
import sys
from importlib import import_module
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl

import mwmlab
from mwmlab.algorithms.objective import Objective
from mwmlab.kernels.platforms import SHIPPED
from mwmlab.kernels.variants import Kernel

# Every kernel in these packages serves `exact`, `certified` or a reader.
PACKAGES = [
    "graphs",
    "inputs",
    *map(
        "algorithms.{}".format,
        ["assignment", "blossom", "capacities", "precision", "pricing", "proofs", "sparse"],
    ),
]


def files(weights):
    graph = mwmlab.generate("grid", n=400, weights=weights, seed=1)
    suffixes = ["mtx", "mtx.gz", "dimacs", "csv"] + ["graph"] * graph.has_integer_weights
    for suffix in suffixes:
        mwmlab.write_graph(graph, path := f"{weights}.{suffix}")
        yield path
    edges = list(zip(graph.u.tolist(), graph.v.tolist(), graph.weight.tolist(), strict=True))
    Path(path := f"{weights}.tsv").write_text("".join(f"n{u}\tn{v}\t{w}\n" for u, v, w in edges))
    yield path
    book = openpyxl.Workbook()
    for row in [("from", "to", "weight"), *edges]:
        book.active.append(row)
    book.save(path := f"{weights}.xlsx")
    yield path
    network = nx.Graph()
    network.add_weighted_edges_from(edges)
    for suffix, write in (("graphml", nx.write_graphml), ("gml", nx.write_gml)):
        write(network, path := f"{weights}.{suffix}")
        yield path
    nx.to_pandas_adjacency(network).rename("n{}".format).rename(columns="n{}".format).to_csv(
        path := f"{weights}-matrix.csv"
    )
    yield path


def solve_in_every_way(graph):
    for objective in Objective:
        mwmlab.verify(graph, mwmlab.match(graph, objective=objective))
    for epsilon in (0.3, 0.01, 1e-5):
        mwmlab.verify(graph, mwmlab.match(graph, epsilon=epsilon))


def unshipped_kernels():
    shipped = {path.name.rpartition("-")[0] for path in SHIPPED.glob("*/*.code")}
    for package in (import_module(f"mwmlab.{name}") for name in PACKAGES):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            for name, value in vars(import_module(module.name)).items():
                if isinstance(value, Kernel) and value.__name__.strip("_") not in shipped:
                    yield f"{module.name}.{name}"


for path in itertools.chain(files("uniform"), files("uniform-real")):
    solve_in_every_way(mwmlab.read_graph(path))
for weights in ("length", "uniform-real", "few-values"):
    solve_in_every_way(mwmlab.generate("delaunay", n=30_000, weights=weights, seed=1))
mesh = mwmlab.generate("delaunay-length", n=30_000, seed=2)
one_giant = np.append(2**41, mesh.weight[1:])
solve_in_every_way(mwmlab.Graph.from_edges(mesh.u, mesh.v, one_giant))
for weights in ("uniform", "uniform-real"):
    solve_in_every_way(mwmlab.generate("gnm", n=1_000, m=300_000, weights=weights))
rng = np.random.default_rng(1)
points, costs = mwmlab.Points(rng.random((4_000, 2))), rng.random((300, 40))
for graph in (mesh, points, mwmlab.as_graph(costs)):
    for options in ({"capacity": 2}, {"cutoff": 0.01}, {"cutoff": 0.3}):
        mwmlab.verify(graph, mwmlab.match(graph, objective="min-weight-max-size", **options))
for matrices in (costs, costs.reshape(-1, 10, 10), (100 * costs).astype(int)):
    mwmlab.linear_sum_assignment(matrices)
if "numba" in sys.modules:
    compiled = [path.name for path in Path(os.environ["MWMLAB_CACHE"]).rglob("*.code")]
    sys.exit(f"api/precompile.py does not lead to these variants: {compiled}")
if missing := list(unshipped_kernels()):
    sys.exit(f"api/precompile.py does not lead to these kernels: {missing}")
print("solved every objective from every format, and compiled nothing")
