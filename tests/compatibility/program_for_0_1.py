"""A program written against release 0.1: its API page, its generators and its commands.

It passes on that release, and must pass on every later one as it stands. It writes into the
current folder.
"""

import csv
import json
import subprocess
import sys
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import scipy.sparse

import mwmlab
from mwmlab import (
    ALGORITHMS,
    Algorithm,
    Graph,
    InfeasibleError,
    InputError,
    InputWarning,
    NotApplicableError,
    Result,
    Solution,
    VerificationError,
    as_graph,
    generate,
    match,
    read_graph,
    verify,
    write_graph,
)
from mwmlab.generators import FAMILIES, REFERENCE_GRAPHS, SPARSE_SIX, WEIGHT_MODELS, known_optimum

EDGES = [("ann", "bo", 4), ("bo", "cy", 5), ("cy", "di", 3), ("di", "ed", 1)]
BUILT_IN = """exact certified greedy preis suitor path-growing gpa two-thirds roma three-quarters
    small-weight scaling linear-scaling"""
STRUCTURES = """gnm bipartite power-law grid grid-3d delaunay knn complete random delaunay-length
    knn-closeness log-uniform ties vertex-sum complete-length delaunay-1000"""
TRAPS = """greedy-trap half-trap two-thirds-trap three-quarters-trap epsilon-trap near-tie-trap
    rising-path alternating-path nested-blossoms triangle-chain triangle-tube hardcard"""
WEIGHTS = "uniform uniform-real log-uniform few-values unit geometric length closeness vertex-sum"
SAVED_KEYS = """format version algorithm objective parameters read_options notes vertices edges
    pairs pair_weights unmatched weight size guarantee upper_bound certified_ratio seconds counters
    certificate"""


def raises(kind, call, *arguments, **options):
    try:
        call(*arguments, **options)
    except kind as error:
        return isinstance(error, ValueError)
    return False


def command(line, code=0, given=None):
    words = [Path(sys.executable).with_name("mwmlab"), *line.split()]
    done = subprocess.run(words, input=given, capture_output=True, text=True)
    assert done.returncode == code, (line, done.stderr)
    return done.stdout


def results():
    found = match(graph=EDGES, algorithm=None, epsilon=None, objective="max-weight", threads=None)
    assert isinstance(found, Result)
    assert (found.pairs, found.unmatched) == ([("ann", "bo"), ("cy", "di")], ["ed"])
    assert (list(found.mate), found.size, list(found.pair_weights)) == ([1, 0, 3, 2, -1], 2, [4, 3])
    assert (found.weight, found.upper_bound, found.certified_ratio, found.guarantee) == (7, 7, 1, 1)
    assert (found.algorithm, found.objective, found.parameters) == ("exact", "max-weight", {})
    assert (type(found.weight), found.certificate is None) == (int, False)
    assert found.seconds > 0
    assert {"edge_scans", "augmentations", "blossoms", "expansions"} <= set(found.counters)
    assert found.to_dataframe().to_dict("list")["weight"] == [4, 3]
    assert verify(graph=EDGES, result=found) is None
    assert raises(VerificationError, verify, [(u, v, w + 1) for u, v, w in EDGES], found)
    assert match(EDGES, epsilon=0.1).algorithm == "certified"
    assert match(EDGES, objective="max-weight-max-size").weight == 7
    assert match(EDGES, objective="min-weight-max-size").weight == 5
    assert match(EDGES[:3], objective="min-weight-perfect").weight == 7
    assert raises(InfeasibleError, match, EDGES, objective="min-weight-perfect")
    assert raises(InputError, match, EDGES, "greedy", phases=2)
    assert issubclass(NotApplicableError, InputError)


def graphs():
    graph = Graph.from_edges(u=[1, 0, 0], v=[2, 1, 1], weight=[3, 2, 5], n=4, labels=list("abcd"))
    assert (graph.n, graph.m, list(graph.u), list(graph.v)) == (4, 2, [0, 1], [1, 2])
    assert (list(graph.weight), list(graph.lightest)) == ([5, 3], [2, 3])
    assert (graph.has_integer_weights, list(graph.labels)) == (True, list("abcd"))
    assert all(isinstance(note, str) for note in graph.notes)
    network = nx.Graph()
    network.add_weighted_edges_from(EDGES)
    frame = pd.DataFrame(EDGES, columns=["a", "b", "score"])
    matrix = nx.to_numpy_array(network)
    mapping = {(u, v): weight for u, v, weight in EDGES}
    for source in (network, frame, matrix, scipy.sparse.csr_array(matrix), mapping, iter(EDGES)):
        assert match(source).weight == 7
    assert as_graph(source=frame, weight="score").m == 4
    assert match(as_graph(np.array([[1, 5], [4, 1]]), bipartite=True)).weight == 9
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        match(nx.DiGraph([(0, 1), (1, 2)]))
    assert InputWarning in [warning.category for warning in caught]
    for name in ("g.mtx", "g.graph", "g.dimacs", "g.csv.gz"):
        write_graph(graph=as_graph(EDGES), path=name, format=None)
        assert match(read_graph(path=name)).weight == match(Path(name)).weight == 7


def algorithms():
    graph = generate("grid", m=100, weights="uniform", scale=100)
    best = match(graph).weight
    for name in BUILT_IN.split():
        entry = ALGORITHMS[name]
        assert all([entry.description, entry.guarantee, entry.time_bound, entry.source])
        assert (entry.name, "max-weight" in entry.objectives) == (name, True)
        options = {"epsilon": 0.1} if "epsilon" in entry.parameters else {}
        assert best / 2 <= match(graph, name, seed=1, threads=1, **options).weight <= best
    assert {"networkx", "rustworkx", "lemon"} <= set(ALGORITHMS)

    def heaviest_edge(graph):
        mate = np.full(graph.n, -1)
        edge = graph.weight.argmax()
        mate[graph.u[edge]], mate[graph.v[edge]] = graph.v[edge], graph.u[edge]
        return Solution(mate, 2 / graph.n, counters={"edges": graph.m})

    mine = Algorithm("one-edge", "The heaviest edge", "2/n", "O(m)", "folklore", heaviest_edge)
    assert match(graph, mine).size == 1


def generators():
    for family in STRUCTURES.split():
        assert generate(family=family, n=64, seed=1).m > 0
    for family in TRAPS.split():
        assert match(generate(family, m=200)).weight == known_optimum(family, m=200)
    for model in WEIGHTS.split():
        assert generate("gnm", n=20, m=50, weights=model).weight.min() > 0
    assert generate("knn", n=50, k=3).m <= 150
    assert {*SPARSE_SIX, *REFERENCE_GRAPHS, *TRAPS.split()} <= set(FAMILIES)
    assert set(WEIGHTS.split()) <= set(WEIGHT_MODELS)
    assert match(mwmlab.generate("gnm", n=200, m=1_000, seed=0)).weight == 84124507


def solving_commands():
    table = "title\nx;y;cost;score\nä;b;9;2,5\nb;c;9;3\nc;d;9;2\n"
    Path("t.txt").write_bytes(table.encode("cp1252"))
    reading = "--format edges --skip-lines 1 --header --separator ; --decimal , --encoding cp1252"
    saved = json.loads(
        command(f"solve t.txt {reading} --columns x,y,score -e 0.001 --json -o r.json")
    )
    assert set(SAVED_KEYS.split()) <= set(saved)
    assert (saved["format"], saved["weight"]) == ("mwmlab-result", 4.5)
    assert "Valid" in command("verify t.txt r.json")
    options = "-a roma --seed 1 --threads 1 --option phases=4 --no-header --no-bipartite"
    command(f"solve - {options} --output p.csv", given="a,b,2\nb,c,3\nc,d,2\n")
    assert next(csv.reader(Path("p.csv").read_text().splitlines())) == ["u", "v", "weight"]
    book = openpyxl.Workbook()
    for row in [("a", "b", "score"), *EDGES]:
        book.active.append(row)
    book.save("b.xlsx")
    options = "--sheet Sheet --weight score --bipartite --algorithm certified --epsilon 0.01"
    assert json.loads(command(f"solve b.xlsx {options} --json"))["weight"] == 13
    command("generate gnm -n 9 -m 20 --weights uniform --scale 9 --seed 3 -o odd.mtx")
    command("solve odd.mtx --signed --objective min-weight-perfect", code=1)
    command("solve missing.mtx --no-signed", code=2)
    command("generate knn --n 20 --k 3 --output knn.csv")
    assert read_graph("knn.csv").n == 20
    assert "half-trap" in command("generate")
    assert set(BUILT_IN.split()) <= set(command("algorithms").split())
    assert command("--version").strip()


def study_commands():
    search = "--epsilon 0.3 --vertices 4 --tries 50 --seconds 60 --seed 1"
    command(f"worst-case certified {search} -o found.mtx")
    assert read_graph("found.mtx").n <= 4
    write_graph(generate("grid", m=50), "own.mtx")
    spec = 'version = 1\nalgorithms = ["greedy", { name = "certified", epsilon = [0.1] }]\n'
    Path("s.toml").write_text(f'{spec}repeats = 1\n[[instances]]\ngenerator = "gnm"\nm = 50\n')
    command("study s.toml --graph own.mtx -o out")
    rows = pd.read_csv("out/results.csv")
    assert set(rows.status) == {"ok"}
    assert rows.m.nunique() == 2
    command("report out --figure trade-off.svg")
    assert all(
        Path(name).exists() for name in ("out/report.html", "out/report.pdf", "trade-off.svg")
    )
    assert "--scheduler" in command("study --help")


PARTS = [results, graphs, algorithms, generators, solving_commands, study_commands]

if __name__ == "__main__":
    for part in PARTS:
        part()
