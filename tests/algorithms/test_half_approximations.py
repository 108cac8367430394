"""Each 1/2 algorithm against a plain statement of its method."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

import mwmlab
from mwmlab.algorithms.half import edge_order
from mwmlab.kernels import SLICE
from tests.oracles import networkx_optimum
from tests.sample_graphs import WEIGHTS, from_triples, path, random_graphs, triples


def heaviest_first(graph):
    return sorted((edge for edge in triples(graph) if edge[2] > 0), key=lambda edge: -edge[2])


def plain_greedy(graph):
    mate = [-1] * graph.n
    for u, v, _ in heaviest_first(graph):
        if mate[u] == mate[v] == -1:
            mate[u], mate[v] = v, u
    return mate


def plain_grown_paths(graph):
    left = nx.empty_graph(graph.n)
    left.add_weighted_edges_from(heaviest_first(graph))
    for tip in range(graph.n):
        while tip in left:
            arcs = [(tip, head, data["weight"]) for head, data in sorted(left[tip].items())]
            left.remove_node(tip)
            if arcs:
                arc = max(arcs, key=lambda arc: arc[2])
                yield arc
                tip = arc[1]


def plain_global_paths(graph):
    paths = nx.empty_graph(graph.n)
    for u, v, w in heaviest_first(graph):
        if paths.degree[u] < 2 and paths.degree[v] < 2:
            component = nx.node_connected_component(paths, u)
            if v not in component or len(component) % 2 == 0:
                paths.add_edge(u, v)
                yield u, v, w


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("name", ["greedy", "suitor"])
def test_greedy_pairs_on_small_graphs(name, weights):
    for graph in random_graphs(weights, 50, most_vertices=40):
        assert mwmlab.match(graph, name).mate.tolist() == plain_greedy(graph)


@pytest.mark.parametrize("weights", ["unit", "few-values", "uniform-real", "vertex-sum"])
@pytest.mark.parametrize("family", ["power-law", "grid", "complete"])
def test_suitor_has_greedys_pairs_on_any_thread_count(family, weights):
    graph = mwmlab.generate(family, m=60_000, weights=weights)
    expected = mwmlab.match(graph, "greedy").mate
    for threads in (1, 2, 3, 8):
        assert np.array_equal(mwmlab.match(graph, "suitor", threads=threads).mate, expected)


def test_weights_that_differ_only_in_their_last_bits_are_ordered():
    for weights in ([2**62, 2**62 + 1, 2**62, 1], [1.0, 1 + 2**-52, 1.0, 1e-300]):
        for name in ("greedy", "suitor", "preis"):
            assert mwmlab.match(path(weights), name).pairs == [(1, 2), (3, 4)]


def test_edges_are_ordered_as_by_a_stable_sort():
    rng = np.random.default_rng(0)
    clusters = rng.choice([-1, 1, 2**40, 2**62], 5000) + rng.integers(0, 3000, 5000)
    for weight in (clusters, clusters / 7, clusters % 5 - 1):
        expected = np.argsort(-weight, kind="stable")[: (weight > 0).sum()]
        assert np.array_equal(edge_order.heaviest_first(weight, Counter()), expected)


def test_suitors_who_all_want_the_same_partners_do_not_scan_for_ever():
    """Each newcomer displaces all before it, so lists that stayed unsorted would cost n³."""
    u, v = np.triu_indices(800, 1)
    graph = mwmlab.Graph.from_edges(u, v, (800 - u) * (800 - v))
    result = mwmlab.match(graph, "suitor")
    assert result.mate.tolist() == [vertex ^ 1 for vertex in range(800)]
    assert result.counters["edge_scans"] < 40 * graph.m


@pytest.mark.parametrize("direction", [1, -1])
def test_preis_stays_linear_at_a_hub_beside_a_rising_path(direction):
    length = 20_000
    numbers = np.arange(length + 2)[::direction].tolist()
    hub, *chain = numbers
    edges = [(chain[i], chain[i + 1], 2 * length + i) for i in range(length)]
    edges += [(hub, chain[i], 1 + i) for i in range(length)]
    graph = from_triples(edges)
    result = mwmlab.match(graph, "preis")
    assert result.mate.tolist() == plain_greedy(graph)
    assert result.counters["edge_scans"] < 8 * graph.m


@pytest.mark.parametrize("weights", WEIGHTS)
def test_preis_matches_only_locally_heaviest_edges(weights):
    """Then greedy finds the same pairs, if ties are broken in their favour."""
    for graph in random_graphs(weights, 50, most_vertices=40):
        result = mwmlab.match(graph, "preis")
        held = {x: w for u, v, w in triples(graph) if result.mate[u] == v for x in (u, v)}
        assert all(max(held.get(u, 0), held.get(v, 0)) >= w for u, v, w in triples(graph))
        assert result.counters["edge_scans"] <= 8 * graph.m


@pytest.mark.parametrize("weights", ["uniform", "ties", "negative-and-zero", "near-1e300"])
@pytest.mark.parametrize(
    ("name", "collect"), [("path-growing", plain_grown_paths), ("gpa", plain_global_paths)]
)
def test_paths_are_matched_optimally(name, collect, weights):
    for graph in random_graphs(weights, 60, most_vertices=20):
        optimum, _ = networkx_optimum(from_triples(list(collect(graph))))
        assert mwmlab.match(graph, name).weight == pytest.approx(optimum, rel=1e-12)


@pytest.mark.parametrize("name", ["greedy", "suitor", "preis", "path-growing", "gpa"])
def test_work_goes_on_where_a_slice_ended(name):
    """On this rising path, each of them finds the optimum: every second edge from the top."""
    weights = np.arange(1, SLICE + 1000)
    assert mwmlab.match(path(weights), name).weight == weights[::-2].sum()
