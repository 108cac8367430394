"""What the four approximate primal-dual solvers promise beyond the common contract."""

import numpy as np
import pytest

from mwmlab import Graph, generate, match, verify
from mwmlab.algorithms import NotApplicableError
from mwmlab.algorithms.sparse import within_epsilon
from mwmlab.generators import WEIGHT_MODELS, Gadget, replicate
from tests.oracles import brute_force

PRIMAL_DUAL = ["exact", "certified", "small-weight", "scaling", "linear-scaling"]


def assert_certified(graph, epsilon):
    result = match(graph, epsilon=epsilon)
    verify(graph, result)
    assert result.algorithm == "certified"
    assert result.certified_ratio >= 1 - epsilon
    return result


@pytest.mark.parametrize("weights", WEIGHT_MODELS)
@pytest.mark.parametrize("family", ["gnm", "power-law", "delaunay", "knn", "complete"])
def test_certified_proves_its_ratio(family, weights, both_ways):
    graph = generate(family, m=3000, weights=weights)
    for epsilon in (0.9, 0.3, 0.01, 2e-4, 1e-7):
        assert_certified(graph, epsilon)


@pytest.mark.parametrize("epsilon", [0.5, 0.01, 1e-4])
def test_certified_proves_its_ratio_on_stars_and_heavy_tails(epsilon):
    rng = np.random.default_rng(0)
    leaves = np.arange(1, 200_001)
    assert_certified(Graph.from_edges(0 * leaves, leaves, rng.integers(90, 100, 200_000)), epsilon)
    mesh = generate("delaunay", n=20_000)
    for tail in (rng.pareto(0.3, mesh.m), np.append(1e15, np.ones(mesh.m - 1))):
        assert_certified(Graph.from_edges(mesh.u, mesh.v, tail), epsilon)


@pytest.mark.parametrize("weights", WEIGHT_MODELS)
def test_certified_proves_its_ratio_by_scaling_too(weights, monkeypatch):
    monkeypatch.setattr(within_epsilon, "_WIDTHS", ())
    for seed, family in enumerate(["gnm", "power-law", "delaunay", "knn", "complete"] * 4):
        graph = generate(family, m=(30, 100, 300, 2000)[seed % 4], weights=weights, seed=seed)
        for epsilon in (0.9, 0.53, 0.066, 0.01, 1e-4):
            assert "rounds" in assert_certified(graph, epsilon).counters


def test_certified_hands_over_where_its_own_search_is_quadratic():
    """Triangles on two hubs, no two alike: each frees a hub at a moment of its own."""
    gadget = Gadget(2, 3, [(0, 1, 2), (1, 3, 1), (2, 3, 2), (2, 4, 1), (3, 4, 2), (0, 4, 1)])
    shape = replicate(gadget, 20_000)
    slopes = np.where(shape.weight == 2, -13, -4)
    graph = Graph.from_edges(shape.u, shape.v, shape.weight * 10**9 + (shape.v - 2) // 3 * slopes)
    result = assert_certified(graph, 0.01)
    assert "rounds" in result.counters
    assert result.counters["work"] < 300 * (graph.n + graph.m)


@pytest.mark.parametrize("algorithm", ["small-weight", "linear-scaling"])
def test_repaired_duals_prove_a_close_bound(algorithm):
    leaves = np.arange(1, 1001)
    for graph in (Graph.from_edges(0 * leaves, leaves), generate("knn", m=5000, scale=100)):
        result = match(graph, algorithm, epsilon=0.1)
        verify(graph, result)
        assert result.certified_ratio >= 0.9


def test_small_weight_points_to_scaling_for_weights_that_it_cannot_take():
    for weight in (0.5, 2**62):
        with pytest.raises(NotApplicableError, match="'scaling'"):
            match(Graph.from_edges([0], [1], [weight]), "small-weight")


def test_small_weight_takes_whole_numbers_that_are_stored_as_floats():
    graph = Graph.from_edges([0, 1, 2], [1, 2, 3], [2.0, 3.0, 2.0])
    result = match(graph, "small-weight")
    verify(graph, result)
    assert result.weight == 4.0


def test_small_weight_jumps_over_empty_steps():
    result = match(Graph.from_edges([0, 2], [1, 3], [10**12, 5]), "small-weight", epsilon=0.001)
    assert result.weight == 10**12 + 5
    assert result.counters["dual_steps"] < 10


def test_scaling_with_a_smaller_x_carries_the_guarantee_of_the_formula():
    graph = generate("gnm", m=500, scale=2**10)
    p = 2 * 11 / 0.1 - 1
    expected = ((1 - 8 * p / 50_000) * (1 - 1 / (p + 1))) ** 11
    assert match(graph, "scaling", epsilon=0.1, x=50_000).guarantee == pytest.approx(expected)
    coarse = match(graph, "scaling", epsilon=0.1, x=4)
    assert coarse.guarantee == 0
    assert coarse.weight < match(graph, "scaling", epsilon=0.1).weight


@pytest.mark.parametrize("algorithm", ["certified", "scaling", "linear-scaling"])
def test_weights_near_the_end_of_64_bits(algorithm):
    for seed in range(50):
        rng = np.random.default_rng(seed)
        weights = rng.integers(0, 2**63, 20) >> rng.integers(0, 3, 20)
        graph = Graph.from_edges(*rng.integers(0, 10, (2, 20)), weights)
        result = match(graph, algorithm, epsilon=0.01)
        verify(graph, result)
        assert result.weight >= 0.99 * brute_force(graph)[0]


@pytest.mark.parametrize("algorithm", ["small-weight", "scaling", "linear-scaling"])
@pytest.mark.parametrize("epsilon", [1e-19, 5e-324])
def test_an_epsilon_beyond_64_bits_is_refused(algorithm, epsilon):
    with pytest.raises(NotApplicableError, match="epsilon"):
        match(generate("gnm", m=50), algorithm, epsilon=epsilon)


@pytest.mark.parametrize("algorithm", PRIMAL_DUAL)
@pytest.mark.parametrize("family", ["nested-blossoms", "rising-path", "triangle-chain"])
def test_work_grows_about_linearly_on_the_traps_for_time(family, algorithm):
    small, large = (generate(family, m=m) for m in (10_000, 100_000))
    result = match(large, algorithm)
    verify(large, result)
    assert result.counters["work"] < 20 * match(small, algorithm).counters["work"]
