"""Forbidden pairs at a huge cost, and other weights in tiers that lie far apart."""

import sys
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from mwmlab import Graph, Points, VerificationError, as_graph, match, verify
from tests.algorithms.far_apart import check_cases

LIGHTEST = "min-weight-max-size"
COSTS = np.random.default_rng(1).random((300, 300)) * 100
ROWS, COLUMNS = np.indices(COSTS.shape)
# Sixty workers are qualified for only thirty of the tasks.
UNQUALIFIED = (ROWS < 60) & (COLUMNS >= 30)


@pytest.mark.parametrize(
    ("kind", "count"), [("list", 150), ("matrix", 150), ("points", 100), ("partitions", 12)]
)
def test_the_lightest_tier_agrees_with_exact_fractions(kind, count):
    if kind == "partitions":
        pytest.importorskip("dask.dataframe")
    refined = check_cases(kind, range(count))
    assert count // 5 < refined < count


def two_sides(costs):
    return as_graph(costs, bipartite=True)


def towns(distance):
    first, second = np.random.default_rng(0).random((2, 600, 2))
    first[:350] += distance**0.5
    second[:250] += distance**0.5
    return Points(first, second, "sqeuclidean")


def listed(costs):
    is_edge = COSTS < 10
    return Graph.from_edges(ROWS[is_edge], COLUMNS[is_edge] + 300, costs[is_edge])


def blocked(cost):
    return np.where(UNQUALIFIED, cost, COSTS)


def rewarded(bonus):
    return COSTS + bonus * ((ROWS < 60) & (COLUMNS < 30))


PRICE_WARS = {
    "block": (lambda big: two_sides(blocked(big)), {"objective": LIGHTEST}),
    "integers": (
        lambda big: two_sides(blocked(big).astype(int) * 100 + ROWS * COLUMNS % 97),
        {"objective": LIGHTEST},
    ),
    "uneven": (lambda big: two_sides(blocked(big * (2 + COSTS.T))), {"objective": LIGHTEST}),
    "few": (
        lambda big: two_sides(np.where((ROWS < 10) & (COLUMNS >= 5), big, COSTS)),
        {"objective": LIGHTEST},
    ),
    "size": (lambda big: two_sides(blocked(big)), {"objective": LIGHTEST, "size": 290}),
    "one-set": (
        lambda big: as_graph(np.maximum(blocked(big)[::-1], blocked(big)[::-1].T)),
        {"objective": LIGHTEST},
    ),
    "bonus": (lambda big: two_sides(rewarded(big)), {"objective": "max-weight"}),
    "epsilon": (lambda big: two_sides(rewarded(big)), {"objective": "max-weight", "epsilon": 0.01}),
    "towns": (towns, {"objective": LIGHTEST}),
    "list": (lambda big: listed(blocked(big)), {"objective": LIGHTEST}),
    "list-epsilon": (lambda big: listed(rewarded(big)), {"epsilon": 0.01}),
}


@pytest.mark.parametrize("name", PRICE_WARS)
def test_a_million_times_the_cost_hardly_changes_the_work(name):
    make, question = PRICE_WARS[name]
    work = [match(make(big), **question).counters["work"] for big in (1e4, 1e10, 1e16)]
    # A second solve, for the bits that the first had no room for, is all that may be added.
    # A solve that needs no auction is so cheap that it counts as one that does.
    with_auction = 0 if name.startswith("list") else 20 * COSTS.size
    assert work[1] < 2.5 * max(work[0], with_auction)
    assert work[2] < 2.5 * max(work[1], with_auction)


@pytest.mark.parametrize("as_list", [False, True])
@pytest.mark.parametrize(
    "forbidden", [1e9, 1e17, 1e30, sys.float_info.max, 10**12, sys.maxsize, 10**40]
)
def test_the_ordinary_pairs_are_those_that_scipy_finds_at_a_moderate_cost(forbidden, as_list):
    ordinary = COSTS if isinstance(forbidden, float) else (100 * COSTS).astype(int)
    moderate = np.where(UNQUALIFIED, 10**7, ordinary)
    best = moderate[linear_sum_assignment(moderate)]
    costs = ordinary.astype(object)
    costs[UNQUALIFIED] = forbidden
    graph = as_graph(costs.tolist(), format="matrix", bipartite=True)
    if as_list:
        graph = Graph.from_edges(graph.u, graph.v, graph.weight)
    result = match(graph, objective="min-weight-perfect")
    is_ordinary = result.pair_weights < 10**7
    assert is_ordinary.sum() == 270
    assert result.pair_weights[is_ordinary].sum() == pytest.approx(best[best < 10**7].sum(), 1e-9)
    assert result.unchecked == []
    verify(graph, result)


@pytest.mark.parametrize("forbidden", [1e6, 1e300, sys.maxsize])
@pytest.mark.parametrize("shape", [(1600, 1600), (1600, 1700), (1700, 1600)])
def test_one_huge_cost_leaves_a_large_matrix_to_the_core(shape, forbidden):
    costs = np.random.default_rng(0).integers(0, 10**4, shape).astype(type(forbidden))
    costs[:400, 100:] = costs[100:, :400] = forbidden
    graph = two_sides(costs)
    result = match(graph, objective=LIGHTEST)
    assert (result.size, result.unchecked) == (1600, [])
    assert forbidden in result.pair_weights
    assert result.counters["work"] < 8 * costs.size


def test_a_huge_cost_that_is_worth_paying_is_paid():
    # The only way round it moves every row to its dearer column.
    costs = np.full((600, 600), 100.0)
    np.fill_diagonal(costs[:, 1:], 0)
    np.fill_diagonal(costs, 1)
    result = match(graph := two_sides(costs), objective=LIGHTEST)
    verify(graph, result)
    assert result.weight == 100


def test_a_total_beyond_the_largest_float_is_an_integer():
    most = sys.float_info.max
    graph = two_sides(np.array([[most, most, most], [most, most, most], [3.0, 1.25, 2.0]]))
    result = match(graph, objective="min-weight-perfect")
    verify(graph, result)
    assert result.weight == 2 * int(most) + 1
    assert (("row", 2), ("column", 1)) in result.pairs


@pytest.mark.parametrize("far", [1e9, 1e20, 1e150])
def test_a_far_point_needs_no_pass_over_all_pairs(far):
    positions = np.random.default_rng(0).random((6000, 2))
    positions[0] = far
    points = Points(positions)
    result = match(points, objective="min-weight-perfect")
    verify(points, result)
    assert result.counters["work"] < points.m / 3
    others = np.delete(positions, [0, result.mate[0]], axis=0)
    best = match(Points(others), objective="min-weight-perfect").weight
    assert result.pair_weights[1:].sum() == pytest.approx(best, rel=1e-9)


def test_the_check_of_points_finds_one_unit_missing_from_long_duals():
    positions = np.random.default_rng(0).random((40, 2))
    positions[:2] = [[1e20, 0], [0, 1e60]]
    points = Points(positions)
    result = match(points, objective="min-weight-perfect")
    proof = result.certificate
    assert proof.vertex_duals.dtype == object
    for vertex in range(points.n):
        for step in (1, int(Fraction(1, 1000) / Fraction(2) ** proof.exponent)):
            y = proof.vertex_duals.copy()
            y[vertex] -= step
            forged = replace(result, certificate=replace(proof, vertex_duals=y, floor=y.min()))
            verdicts = [_holds(graph, forged) for graph in (points, points.listed)]
            assert verdicts[0] == verdicts[1]
            assert step == 1 or not verdicts[0]


def _holds(graph, result):
    try:
        verify(graph, result)
    except VerificationError:
        return False
    return True
