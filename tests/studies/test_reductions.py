"""A program that knows one objective solves every other, as brute force confirms."""

import itertools
import json
import sys

import numpy as np
import pytest

from mwmlab import Graph, NotApplicableError, VerificationError, match
from mwmlab.algorithms import Objective
from mwmlab.algorithms.weighing import weights_of_pairs
from mwmlab.studies.external.reductions import Reduction, Route, route_for
from tests.oracles import brute_force

MAX, PERFECT = Objective.MAX_WEIGHT, Objective.MIN_WEIGHT_PERFECT
WEIGHTS = {
    "signed": lambda random, m: random.integers(-9, 10, m),
    "equal": lambda random, m: np.full(m, -3),
    "real": lambda random, m: random.normal(0, 50, m),
    "large": lambda random, m: 2**62 + random.integers(0, 99, m),
    "long": lambda random, m: [10**30 * int(w) + 1 for w in random.integers(-9, 10, m)],
}

# Finds a lightest perfect matching by trying all, and says what it is doing.
LIGHTEST_PERFECT = """
import functools, sys
assert sys.argv[2] == "min-weight-perfect"
(n, _), *edges = [[int(word) for word in line.split()] for line in open(sys.argv[1])]

@functools.cache
def best(left):
    first = min(left, default=n)
    rest = [(best(left - {u, v}), u, v, w) for u, v, w in edges if u == first and v in left]
    found = [(cost + w, ((u, v), *pairs)) for (cost, pairs), u, v, w in rest]
    return min(found, default=(float("inf") if left else 0, ()))

cost, pairs = best(frozenset(range(n)))
print(f"at 0.5 s: cost {cost}")
for pair in pairs if sys.argv[3] == "true" else []:
    print(*pair)
"""
WEIGHED = [objective for objective in Objective if objective != Objective.MAX_SIZE]


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize(("wanted", "solves"), list(itertools.permutations(WEIGHED, 2)))
def test_an_optimum_of_the_reduction_is_an_optimum_of_the_graph(wanted, solves, kind):
    random, compared = np.random.default_rng(0), 0
    for n, m in itertools.product([2, 3, 4, 6, 7, 8], [0, 3, 8, 20]):
        # These have parallel edges and vertices without any.
        ends = random.integers(n, size=(2, m))
        graph = Graph.from_edges(*ends, WEIGHTS[kind](random, m), n=n)
        if (optimum := brute_force(graph, wanted)) is None:
            continue
        reduction = Reduction(graph, Route(wanted, solves))
        found = match(reduction.graph, "networkx", objective=solves)
        weights = weights_of_pairs(graph, wanted, reduction.original_mate(found.mate)).tolist()
        expected = pytest.approx(optimum[0], rel=1e-9) if kind == "real" else optimum[0]
        assert sum(weights) == expected
        assert wanted == MAX or len(weights) == optimum[1]
        told = reduction.original_weight(found.weight)
        assert told == expected or (told is None and kind == "real")
        compared += 1
    assert compared >= 5


@pytest.mark.parametrize("solves", [MAX, PERFECT])
@pytest.mark.parametrize("heavy", [9, 9.5])
def test_the_bonus_outweighs_all_that_one_more_pair_costs(solves, heavy):
    # The only perfect matching of this path gives up every heavy edge.
    graph = Graph.from_edges(range(19), range(1, 20), [-9, heavy] * 9 + [-9])
    reduction = Reduction(graph, Route(Objective.MAX_WEIGHT_MAX_SIZE, solves))
    found = match(reduction.graph, "networkx", objective=solves)
    assert reduction.original_mate(found.mate).tolist() == [vertex ^ 1 for vertex in range(20)]


def test_the_reduction_that_changes_least_is_chosen():
    assert route_for(MAX, [PERFECT, MAX]) is None
    assert route_for(PERFECT, [MAX, Objective.MAX_WEIGHT_MAX_SIZE]).solves == "max-weight-max-size"
    assert route_for(Objective.MIN_WEIGHT_MAX_SIZE, [PERFECT, MAX]).solves == MAX


def test_of_two_copies_the_better_counts_and_both_must_be_whole():
    reduction = Reduction(Graph.from_edges([0, 1], [1, 2], [5, 7]), Route(MAX, PERFECT))
    assert reduction.original_mate(np.int32([3, 2, 1, 0, 5, 4])).tolist() == [-1, 2, 1]
    square = Reduction(Graph.from_edges([0, 1, 0, 2], [1, 2, 3, 3], [1, 7, 7, 1]), reduction.route)
    assert square.original_mate(np.int32([1, 0, 3, 2, 7, 6, 5, 4])).tolist() == [3, 2, 1, 0]
    with pytest.raises(VerificationError, match="left vertices unmatched"):
        reduction.original_mate(np.int32([-1, 2, 1, -1, 5, 4]))


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ([1, 2**62, 1], "beyond 64 bits"),
        ([1.0, 1e308, 1.0], "beyond the largest float"),
        ([1e-9, 1e9, 1e-9], "too wide a range"),
    ],
)
def test_weights_that_the_reduction_would_spoil_are_refused(weights, cause):
    graph = Graph.from_edges([0, 1, 2], [1, 2, 3], weights)
    with pytest.raises(NotApplicableError, match=cause):
        Reduction(graph, Route(PERFECT, MAX)).original_mate(np.int32([1, 0, 3, 2]))


@pytest.mark.skipif(sys.platform == "win32", reason="programs need Linux or macOS")
def test_a_study_judges_a_program_on_the_original_graph(study, tmp_path):
    (tmp_path / "perfect.py").write_text(LIGHTEST_PERFECT)
    (tmp_path / "g.edges").write_text("0 1 2\n1 2 9\n2 3 3\n3 4 -1\n")
    command = [sys.executable, "-I", "-S", "perfect.py", "{graph}", "{objective}", "{pairs}"]
    rows = study(f"""
        instances = ["g.edges"]
        objective = ["max-weight", "min-weight-max-size"]
        [[algorithms]]
        name = "perfect"
        command = {json.dumps(command)}
        format = "counts"
        objectives = ["min-weight-perfect"]
        guarantee = 1
        pairs = [true, false]
        weight_pattern = 'cost (\\d+)'
        progress_pattern = 'at (\\S+) s: cost (\\d+)'
        [[algorithms]]
        name = "heuristic"
        command = ["echo", "2 3"]
        objectives = "max-weight"
        guarantee = 0.5
    """)
    assert [row.get("weight") for row in rows] == [9, 9, 9, 1, 1, None]
    for row in rows[:2] + rows[3:5]:
        assert (row["ratio"], row["guarantee"], row["curve"]) == (1, 1, [[0.5, row["weight"]]])
        assert (row["reduction"]["objective"], row["reduction"]["n"]) == (PERFECT, 10)
    assert ("reduction" in rows[2], rows[2]["guarantee"]) == (False, 0.5)
    assert rows[5]["status"] == "not-applicable"


def test_max_size_is_max_weight_on_unit_weights_but_serves_no_other_objective():
    assert route_for(Objective.MAX_SIZE, [PERFECT]) == Route(MAX, PERFECT)
    with pytest.raises(NotApplicableError, match="ignores weights"):
        route_for(MAX, [Objective.MAX_SIZE])
