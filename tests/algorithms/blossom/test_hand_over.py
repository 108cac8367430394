"""Every route ends at the optimum, and together they keep the work on meshes near linear."""

from collections import Counter
from unittest import mock

import networkx as nx
import numpy as np
import pytest

from mwmlab import Graph, generate, match, verify
from mwmlab.algorithms.blossom import optimisation, sizes
from mwmlab.algorithms.blossom.fitting import fitted_duals
from mwmlab.algorithms.blossom.regions import all_regions
from mwmlab.algorithms.blossom.trial import Route
from mwmlab.algorithms.primitives.adjacency import build_adjacency
from mwmlab.algorithms.tuning import blossom as tuning

LIGHTEST = "min-weight-max-size"


def with_sums(mesh, rng, noise=1, scale=10**6, light_share=0.0):
    """Weights a(u) + a(v) and some noise. A share of the edges gets the weight 1 instead."""
    worth = rng.integers(1, scale, mesh.n)
    weights = worth[mesh.u] + worth[mesh.v] + rng.integers(0, noise, mesh.m)
    weights[rng.random(mesh.m) < light_share] = 1
    return Graph.from_edges(mesh.u, mesh.v, weights, mesh.n)


def small_graphs():
    for seed in range(48):
        rng = np.random.default_rng(seed)
        family = ("delaunay", "grid", "gnm", "rising-path")[seed % 4]
        mesh = generate(family, n=int(rng.integers(10, 60)), weights="uniform", seed=seed)
        scale, noise = [(10**6, 1), (10**6, 10**3), (30, 2), (2**55, 2**20)][seed // 4 % 4]
        yield with_sums(mesh, rng, noise, scale, light_share=0.2 * (seed >= 32))


@pytest.fixture
def calls(monkeypatch):
    """Spends every budget at once, and counts the fits that were used, scalings and guesses."""
    counts = Counter()

    def count(module, name):
        def counting(*given):
            outcome = function(*given)
            counts[name] += name != "fitted_duals" or outcome[0] is not None
            return outcome

        function = getattr(module, name)
        monkeypatch.setattr(module, name, counting)

    count(optimisation, "fitted_duals")
    count(optimisation, "settle_by_scales")
    count(sizes, "_between")
    monkeypatch.setattr(tuning, "TINY_VERTICES", -1)
    monkeypatch.setattr(tuning, "SEARCH_BUDGET", 0)
    monkeypatch.setattr(tuning, "SIZE_BUDGET", 0.001)
    monkeypatch.setattr(tuning, "GUESS_BUDGET_GROWTH", 2)
    return counts


@pytest.mark.parametrize("objective", ["max-weight", "max-weight-max-size", LIGHTEST])
def test_the_later_routes_agree_with_networkx(objective, calls):
    sign = -1 if objective == LIGHTEST else 1
    for graph in small_graphs():
        result = match(graph, objective=objective)
        verify(graph, result)
        peer = nx.Graph()
        gains = (sign * graph.weight).tolist()
        peer.add_weighted_edges_from(zip(graph.u.tolist(), graph.v.tolist(), gains, strict=True))
        pairs = nx.max_weight_matching(peer, maxcardinality=objective != "max-weight")
        assert result.weight == sign * sum(peer.edges[pair]["weight"] for pair in pairs)
    assert min(calls["fitted_duals"], calls["settle_by_scales"]) >= 10


@pytest.mark.parametrize("objective", ["max-weight", LIGHTEST])
def test_regions_from_fitted_duals_give_the_optimum(objective, monkeypatch):
    optima = [match(graph, objective=objective).weight for graph in small_graphs()]
    monkeypatch.setattr(tuning, "TINY_VERTICES", -1)
    monkeypatch.setattr(tuning, "REGION_WIDTH", 2)
    monkeypatch.setattr(
        optimisation, "first_route", lambda lists, *_: (Route.FIT, all_regions(lists))
    )
    with mock.patch.object(optimisation, "fuse_regions", wraps=optimisation.fuse_regions) as fuse:
        for graph, optimum in zip(small_graphs(), optima, strict=True):
            result = match(graph, objective=objective)
            verify(graph, result)
            assert result.weight == optimum
    assert fuse.call_count >= 10


def test_the_later_routes_prove_their_ratio(calls):
    for graph in small_graphs():
        result = match(graph, epsilon=0.001)
        verify(graph, result)
        assert result.certified_ratio >= 0.999
    assert min(calls["fitted_duals"], calls["settle_by_scales"]) >= 5


@pytest.mark.parametrize("objective", ["max-weight", LIGHTEST])
def test_guessing_the_floor_gives_the_best_matching_of_the_size(objective, calls):
    for graph in small_graphs():
        result = match(graph, objective=objective, size=graph.n // 3)
        verify(graph, result)
        assert (result.size, result.weight) == (graph.n // 3, result.upper_bound)
    assert calls["_between"] >= 48


def test_guessing_ends_where_many_sizes_share_one_floor(calls, monkeypatch):
    def counting(*given):
        solves.append(given)
        assert len(solves) < 100
        return optimisation.optimise(*given)

    monkeypatch.setattr(sizes, "optimise", counting)
    for seed in range(12):
        graph, solves = generate("gnm", n=100, weights="pure-sum", scale=3, seed=seed), []
        result = match(graph, size=20 + 2 * seed)
        verify(graph, result)
        assert (result.size, result.weight) == (20 + 2 * seed, result.upper_bound)
    assert calls["_between"] >= 12


@pytest.mark.parametrize("family", ["delaunay", "grid", "grid-3d"])
def test_a_fit_makes_every_edge_tight_if_the_weights_are_sums(family):
    graph = with_sums(generate(family, n=2000), np.random.default_rng(0))
    duals, _ = fitted_duals(build_adjacency(graph.n, graph.u, graph.v, 4 * graph.weight), 0)
    assert np.array_equal(duals[graph.u] + duals[graph.v], 4 * graph.weight)
    assert duals.min() >= 0


@pytest.mark.parametrize("weights", ["uniform", "unit"])
@pytest.mark.parametrize("family", ["delaunay", "grid", "rising-path"])
def test_a_fit_that_is_no_better_is_not_used(family, weights):
    graph = generate(family, n=2000, weights=weights)
    assert fitted_duals(build_adjacency(graph.n, graph.u, graph.v, 4 * graph.weight), 0)[0] is None


def work_per_edge(graph, **options):
    result = match(graph, **options)
    verify(graph, result)
    return result.counters["work"] / graph.m


@pytest.mark.parametrize("objective", ["max-weight", LIGHTEST])
@pytest.mark.parametrize("noise", [1, 100])
@pytest.mark.parametrize("family", ["delaunay", "grid"])
@pytest.mark.parametrize("edges", [15_000, 60_000], ids=["without-trial", "with-trial"])
def test_sums_on_a_mesh_take_little_work(edges, family, noise, objective):
    graph = with_sums(generate(family, m=edges), np.random.default_rng(0), noise)
    assert work_per_edge(graph, objective=objective) < (130 if edges < 20_000 else 80)


def test_work_stays_bounded_where_no_fit_helps():
    graph = with_sums(generate("delaunay", m=60_000), np.random.default_rng(0), light_share=0.1)
    assert work_per_edge(graph) < 250


def test_a_path_numbered_at_random_takes_little_work():
    order = np.random.default_rng(0).permutation(30_001)
    graph = Graph.from_edges(order[:-1], order[1:], np.sqrt(np.arange(1, len(order))))
    assert work_per_edge(graph) < 50


def test_a_size_on_a_smooth_mesh_takes_few_solves():
    graph = with_sums(generate("delaunay", m=30_000), np.random.default_rng(0), noise=100)
    assert work_per_edge(graph, size=graph.n * 2 // 5) < 1000
