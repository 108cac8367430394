import itertools
import math

import networkx as nx
import numpy as np
import pytest

import mwmlab
from mwmlab.algorithms.cardinality import phases
from mwmlab.algorithms.progress import heard_by
from mwmlab.generators import FAMILIES
from mwmlab.studies.searches.small_graphs import small_graph
from tests.algorithms.test_distributed_half import Recorder
from tests.sample_graphs import from_triples


@pytest.fixture(autouse=True, params=["Karp and Sipser's start", "a random start"])
def start(request, monkeypatch):
    """A poor first phase leaves more for the later ones to get right."""

    def random_maximal(start, heads):
        mate, tails = np.full(len(start) - 1, -1, np.int32), np.arange(len(start) - 1)
        arcs = np.column_stack([np.repeat(tails, np.diff(start)), heads])
        for u, v in np.random.default_rng(0).permutation(arcs).tolist():
            if mate[u] < 0 and mate[v] < 0:
                mate[u], mate[v] = v, u
        return mate

    if "random" in request.param:
        monkeypatch.setattr(phases, "maximal_matching", random_maximal)
    return request.param


def largest(graph, **options):
    result = mwmlab.match(graph, "cardinality", objective="max-size", **options)
    mwmlab.verify(graph, result)
    return result


def small_graphs(count, vertices):
    rng = np.random.default_rng(0)
    return (small_graph(rng, vertices, ["signed"], perfect=False) for _ in range(count))


def as_networkx(graph):
    return nx.Graph(zip(graph.u.tolist(), graph.v.tolist(), strict=True))


def shortest_augmenting_path(graph, mate):
    """Its edges, by growing every alternating path."""
    around = as_networkx(graph)
    paths = [[vertex] for vertex in around if mate[vertex] < 0]
    while paths:
        steps = [(path, head) for path in paths for head in around[path[-1]] if head not in path]
        if any(mate[head] < 0 for _, head in steps):
            return len(paths[0])
        paths = [[*path, head, int(mate[head])] for path, head in steps]
    return math.inf


def test_the_size_is_that_of_networkx_and_is_proven():
    for graph in small_graphs(200, 60):
        result = largest(graph)
        assert result.size == result.upper_bound == len(nx.max_weight_matching(as_networkx(graph)))
        assert result.unchecked == []


def test_a_phase_takes_only_shortest_paths_and_leaves_none_as_short(start):
    rng, later_phases = np.random.default_rng(0), 0
    for n in rng.integers(10, 60, 500):
        graph = mwmlab.generate("gnm", n=n, m=int(1.4 * n), seed=rng.integers(10**6))
        with heard_by(heard := Recorder()):
            largest(graph)
        lengths = [shortest_augmenting_path(graph, mate) for mate in heard]
        assert all(first < second for first, second in itertools.pairwise([1, *lengths]))
        assert lengths[-1] == math.inf
        for (before, after), length in zip(itertools.pairwise(heard), lengths, strict=False):
            paths = ((after >= 0).sum() - (before >= 0).sum()) // 2
            assert (before != after).sum() == paths * (length + 1)
        later_phases += len(heard) > 2
    assert later_phases > 100 or "random" not in start


@pytest.mark.parametrize("k", [2, 3, 5])
def test_no_short_augmenting_path_is_left_after_k_phases(k):
    for graph in small_graphs(150, 14):
        result = largest(graph, epsilon=1 / k + 1e-9)
        assert shortest_augmenting_path(graph, result.mate) > 2 * k - 3
        assert result.counters["phases"] < k
        assert result.size >= result.guarantee * largest(graph).size
        assert result.guarantee >= 1 - 1 / k


@pytest.mark.parametrize("family", [name for name in FAMILIES if FAMILIES[name].kind != "dense"])
def test_every_family_is_proven_in_few_phases_of_linear_work(family):
    graph = mwmlab.generate(family, m=5_000)
    result = largest(graph)
    assert result.unchecked == []
    assert result.counters["phases"] <= 2 * math.sqrt(graph.n) + 2
    assert result.counters["work"] <= 10 * (result.counters["phases"] + 1) * (graph.m + graph.n)


@pytest.mark.parametrize("graph", [from_triples([]), from_triples([], n=3)])
def test_graphs_without_edges(graph):
    assert largest(graph).size == 0


@pytest.mark.parametrize(("family", "hands_over"), [("power-law", False), ("delaunay", True)])
def test_exact_takes_the_phases_only_where_few_will_do(family, hands_over, start):
    graph = mwmlab.generate(family, m=30_000)
    result = mwmlab.match(graph, objective="max-size")
    mwmlab.verify(graph, result)
    assert (result.size, result.unchecked) == (largest(graph).size, [])
    assert ("phases" not in result.counters) == hands_over or "random" in start
