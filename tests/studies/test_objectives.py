import math

import networkx as nx
import pytest

from mwmlab import InputError
from mwmlab.studies.ratios import ratio_to
from mwmlab.studies.store import read_records

MINE = """
import os

def ring(m, seed, shift=0):
    "A ring whose every second edge is light."
    return [(i, (i + 1) % m, shift + (3 if i % 2 else 1) + seed) for i in range(m)]

def unseeded(m):
    return [(0, 1, os.getpid())]

def odd_edges(graph):
    return [(i, (i + 1) % graph.n) for i in range(1, graph.n, 2)]

def one_pair(graph, objective):
    from mwmlab import Solution
    mate = [1, 0] + [-1] * (graph.n - 2)
    counters = {"share": 0.25, "told": objective.startswith("min"), "nan": float("nan")}
    return Solution(mate, 0, counters)

def raises(graph):
    return helper()

def helper():
    return {}["key"]
"""


@pytest.fixture(autouse=True)
def mine(tmp_path):
    (tmp_path / "mine.py").write_text(MINE)


@pytest.mark.parametrize(
    ("best", "weight", "maximised"),
    [(8, 6, 0.75), (8, -2, -0.25), (-6, -8, 0.75), (0, -3, 0), (0, 0, 1), (-6, -6, 1), (0, 2, 2)],
)
def test_a_ratio_is_the_same_for_costs_as_for_gains(best, weight, maximised):
    assert ratio_to(best, weight, "max-weight-max-size") == maximised
    assert ratio_to(-best, -weight, "min-weight-perfect") == maximised


def test_a_users_generator_under_every_objective(study, tmp_path):
    rows = study("""
        algorithms = ["mine:odd_edges", "mine:one_pair", "greedy"]
        objective = "min-weight-perfect"
        [[instances]]
        generator = "mine:ring"
        m = 6
        shift = [0, -1, -5]
        [[instances]]
        generator = "mine:ring"
        m = 7
        [[instances]]
        generator = "mine:ring"
        m = 6
        seeds = 2
        objective = ["max-weight", "max-weight-max-size"]
        algorithms = ["mine:odd_edges", "mine:one_pair", "mine:raises"]
    """)
    odd, short, greedy = rows[0:9:3], rows[1:9:3], rows[2:9:3]
    figures = [(row["weight"], row["optimum"], row["ratio"]) for row in odd]
    assert figures == [(9, 3, 1 / 3), (6, 0, 0), (-6, -12, 0.5)]
    assert {row["detail"] for row in short} == {"it matched 1 pair, and min-weight-perfect needs 3"}
    assert {row["status"] for row in greedy + rows[9:12]} == {"not-applicable"}
    assert rows[9]["detail"] == "the graph has no perfect matching"

    best, one_pair, raises, largest, too_few, _ = rows[12:]
    assert (best["optimum"], largest["ratio"], too_few["status"]) == (15, 1, "invalid")
    assert one_pair["counters"] == {"share": 0.25, "told": 0}
    assert [line.split()[-1] for line in raises["log"].splitlines() if "File" in line] == [
        "raises",
        "helper",
    ]


def test_without_the_optimum_the_bound_lies_on_the_right_side(study, tmp_path):
    graph = nx.gnm_random_graph(300, 1100, seed=1)
    graph.add_edges_from([(0, 300), (0, 301)])
    nx.set_edge_attributes(graph, {(u, v): (u * v) % 19 - 6 for u, v in graph.edges}, "weight")
    nx.write_weighted_edgelist(graph, tmp_path / "g.edges")
    lightest, heaviest = study("""
        algorithms = "mine:one_pair"
        objective = ["min-weight-max-size", "max-weight-max-size"]
        limits.optimum_seconds = 1e-6
        instances = ["g.edges"]
    """)
    low = nx.min_weight_matching(graph)
    high = nx.max_weight_matching(graph, maxcardinality=True)
    least, most = (sum(graph.edges[pair]["weight"] for pair in pairs) for pairs in (low, high))
    assert (lightest["optimum"], heaviest["optimum"]) == (None, None)
    assert -math.inf < lightest["bound"] <= least < most <= heaviest["bound"] < math.inf
    assert read_records(tmp_path / "out")[lightest["graph"]]["size"] == len(low)


def test_a_generator_that_ignores_its_seed_stops_the_study(study):
    with pytest.raises(InputError, match="another graph than before"):
        study("""
            algorithms = ["mine:raises", "greedy"]
            instances = [{ generator = "mine:unseeded", m = 1 }]
        """)
