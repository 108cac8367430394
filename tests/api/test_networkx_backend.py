import json
import os
import re
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import mwmlab

# Runs NetworkX's own tests, and counts the calls that reached us and those that we solved.
THEIR_SUITE = """
import sys, pytest
from mwmlab import networkx_backend as backend
solve, outcomes = backend._solve, []
backend._solve = lambda *arguments: outcomes.append(solve(*arguments)) or outcomes[-1]
code = pytest.main(["-q", "--pyargs", "networkx.algorithms.tests.test_matching"])
print(f"served {len(outcomes) - outcomes.count(None)} of {len(outcomes)}")
sys.exit(code)
"""


@pytest.fixture
def served(monkeypatch):
    """The results that our solver gave."""
    results, match = [], mwmlab.match

    def recording(*arguments, **options):
        results.append(match(*arguments, **options))
        return results[-1]

    monkeypatch.setattr(mwmlab, "match", recording)
    return results


def path(*weights):
    return nx.Graph([(at, at + 1, {"weight": weight}) for at, weight in enumerate(weights)])


def total(graph, pairs):
    return sum(graph.edges[pair]["weight"] for pair in pairs)


@pytest.mark.parametrize("seed", range(20))
def test_it_agrees_with_networkx(served, seed):
    graph = nx.relabel_nodes(nx.gnm_random_graph(14, 18, seed), lambda node: (node, "x"))
    weights = np.random.default_rng(seed).integers(-5, 30, 18).tolist()
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    largest = {"maxcardinality": True}
    calls = [(nx.max_weight_matching, {}), (nx.max_weight_matching, largest)]
    for solve, options in [*calls, (nx.min_weight_matching, {})]:
        ours = solve(graph, backend="mwmlab", **options)
        assert nx.is_matching(graph, ours)
        assert total(graph, ours) == total(graph, solve(graph, backend="networkx", **options))
    assert len(served) == 3


@pytest.mark.filterwarnings("error")
def test_edits_between_calls_are_seen():
    graph = path(2, 3, 2)
    assert nx.max_weight_matching(graph, backend="mwmlab") == {(0, 1), (2, 3)}
    graph[1][2]["weight"] = 9
    assert nx.max_weight_matching(graph, backend="mwmlab") == {(1, 2)}
    assert len(nx.max_weight_matching(graph, weight=None, backend="mwmlab")) == 2


@pytest.mark.parametrize(
    "weights",
    [
        (Fraction(1, 3), Fraction(2, 3) + Fraction(1, 10**30), Fraction(1, 3)),
        (0.5, 2**60 + 1, 1),
    ],
)
def test_what_we_cannot_solve_exactly_goes_back_to_networkx(weights):
    graph = path(*weights)
    for solve in (nx.max_weight_matching, nx.min_weight_matching):
        theirs = solve(graph, backend="networkx")
        assert total(graph, solve(graph, backend="mwmlab")) == total(graph, theirs)


@pytest.mark.parametrize("half", [2**61, 10**30, 10**5000], ids=int.bit_length)
def test_integers_of_any_length_are_solved_by_us(served, half):
    assert nx.max_weight_matching(path(half, 2 * half + 1, half), backend="mwmlab") == {(1, 2)}
    assert len(nx.max_weight_matching(path(half, 2 * half - 1, half), backend="mwmlab")) == 2
    assert nx.min_weight_matching(path(half + 1, half), backend="mwmlab") == {(1, 2)}
    assert len(served) == 3


def test_small_integer_types_do_not_overflow():
    assert len(nx.max_weight_matching(path(*np.int8([100, 127, 100])), backend="mwmlab")) == 2


def test_priority_reaches_christofides_and_eulerize(served):
    cities = nx.complete_graph(9)
    nx.set_edge_attributes(cities, {(u, v): v - u for u, v in cities.edges}, "weight")
    with nx.config.backend_priority(algos=["mwmlab"]):
        assert set(nx.approximation.christofides(cities)) == set(cities)
        assert len(served) == 1
        assert nx.is_eulerian(nx.eulerize(nx.petersen_graph()))
        assert len(served) == 2


def test_cases_that_tripped_other_libraries(corpus):
    for case in json.loads((corpus.parent / "cases.json").read_text()):
        graph = nx.Graph([(u, v, {"weight": weight}) for u, v, weight in case["edges"]])
        if case["objective"].startswith("min"):
            pairs = nx.min_weight_matching(graph, backend="mwmlab")
        else:
            pairs = nx.max_weight_matching(graph, case["size"] is not None, backend="mwmlab")
        assert total(graph, pairs) == case["weight"], case["source"]


def test_networkx_own_tests_pass_through_us(tmp_path):
    settings = {"NETWORKX_TEST_BACKEND": "mwmlab", "NETWORKX_FALLBACK_TO_NX": "True"}
    done = subprocess.run(
        [sys.executable, "-c", THEIR_SUITE],
        env=os.environ | settings,
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    print(done.stdout)
    assert done.returncode == 0
    solved, calls = map(int, re.search(r"served (\d+) of (\d+)", done.stdout).groups())
    assert solved == calls >= 40


def test_importing_networkx_loads_no_solver():
    script = "import sys, networkx; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {name for name in modules if name.startswith(("mwmlab", "numba", "pandas"))} == {
        "mwmlab",
        "mwmlab.networkx_info",
    }
