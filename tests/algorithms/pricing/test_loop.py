"""Inputs large enough to take their own paths, with no threshold lowered."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from mwmlab import InfeasibleError, NotApplicableError, Points, as_graph, generate, match, verify
from mwmlab.algorithms.pricing.edge_lists import inserted, places_among

LIGHTEST = "min-weight-max-size"
N = 520
RNG = np.random.default_rng(0)
DISTANCES, DOWN, ACROSS = cdist(*RNG.random((2, N, 2))), RNG.random((N, 1)), RNG.random(N)

MATRICES = {
    "uniform": RNG.random((N, N)),
    "distances": DISTANCES,
    "rank-one": DOWN * ACROSS,
    "sums": DOWN + np.append(ACROSS, ACROSS[:99] / 2),
    "constant": np.ones((N, N)),
    "ties": np.round(DISTANCES, 1),
    "penalties": np.where(DISTANCES > 0.2, 1e18, DISTANCES),
    "whole-penalties": np.where(DISTANCES > 0.2, 2**63 - 1, (DISTANCES * 1e4).astype(int)),
    "triangle": np.where(np.tri(N), RNG.random((N, N)), np.inf),
    "tall": RNG.normal(size=(9000, 30)),
    "one-row": RNG.random((1, 300_000)),
}


@pytest.mark.parametrize("name", MATRICES)
def test_no_shape_of_matrix_needs_a_list_or_many_passes(name):
    costs = MATRICES[name]
    graph = as_graph(costs, bipartite=True)
    result = match(graph, objective=LIGHTEST)
    verify(graph, result)
    assert result.weight == pytest.approx(costs[linear_sum_assignment(costs)].sum(), rel=1e-12)
    assert "listed" not in vars(graph)
    assert result.counters["work"] < 200 * costs.size


def clusters(centres, spread):
    return RNG.choice(RNG.random((centres, 2)), 3001) + RNG.normal(size=(3001, 2)) * spread


POINTS = {
    "uniform": RNG.random((3001, 2)),
    "islands": clusters(7, 1e-7),
    "small-clusters": clusters(150, 1e-5),
    "duplicates": clusters(60, 0),
    "one-place": clusters(1, 0),
    "collinear": RNG.random((3001, 1)) * [1, 2],
}


@pytest.mark.parametrize("name", POINTS)
def test_the_tree_spares_most_pairs(name):
    points = Points(POINTS[name])
    result = match(points, objective=LIGHTEST)
    verify(points, result)
    assert (result.size, result.unchecked) == (1500, [])
    assert result.counters["core_edges"] < 40 * points.n
    assert result.counters["rounds"] < 15


def test_the_work_on_repeated_points_grows_about_as_their_number():
    answers = np.random.default_rng(0).integers(0, 2, (20_000, 10))
    few, many = (
        match(Points(answers[:count], metric="manhattan"), objective=LIGHTEST)
        for count in (5000, 20_000)
    )
    assert many.counters["work"] < 8 * few.counters["work"]
    verify(Points(answers, metric="manhattan"), many)


def test_the_pairs_do_not_depend_on_the_threads():
    points = generate("uniform-points", n=8000)
    one, three = (match(points, objective=LIGHTEST, threads=count) for count in (1, 3))
    assert np.array_equal(one.mate, three.mate)


def test_counts_alone_refute_a_perfect_matching():
    many = RNG.random((200_001, 2))
    with pytest.raises(InfeasibleError, match="200,001, is odd"):
        match(Points(many), objective="min-weight-perfect")
    with pytest.raises(InfeasibleError, match="the sides differ") as caught:
        match(Points(many[:3], many[3:8]), objective="min-weight-perfect")
    assert caught.value.barrier == [("row", 0), ("row", 1), ("row", 2)]
    with pytest.raises(InfeasibleError, match="the largest has 100,000"):
        match(Points(many), objective=LIGHTEST, size=100_001)


def test_an_algorithm_that_needs_the_edges_says_when_they_are_too_many():
    with pytest.raises(NotApplicableError, match="greedy needs every edge"):
        match(generate("uniform-points", n=10**6), "greedy", objective="max-weight")


def test_edges_are_placed_and_inserted_as_numpy_would():
    for seed in range(30):
        old, new = (generate("gnm", n=12, m=1 + seed + more, seed=more) for more in (9, 0))
        places = places_among(old, new)
        assert np.array_equal(places, np.searchsorted(old.u * 12 + old.v, new.u * 12 + new.v))
        for before, added in ((old.v, new.v), (old.weight / 7, new.weight / 7)):
            assert np.array_equal(inserted(before, places, added), np.insert(before, places, added))
