"""A step costs O(m): the depth-first pass is maximal, and the work of every step is bounded."""

import networkx as nx
import numpy as np
import pytest

from mwmlab import Graph, generate, match, verify
from mwmlab.algorithms.blossom import state
from mwmlab.algorithms.blossom.disjoint_paths import augment_disjoint_paths
from mwmlab.algorithms.blossom.driver import free_vertices, run_steps
from mwmlab.algorithms.duan_pettie import linear_scaling, small_weight
from mwmlab.algorithms.primitives.adjacency import build_adjacency
from mwmlab.generators import FAMILIES, Gadget, replicate

TIME_TRAPS = [name for name, family in FAMILIES.items() if family.kind == "time"]


def tight_search(graph, mate):
    """A search in which every edge is eligible."""
    adjacency = build_adjacency(graph.n, graph.u, graph.v, np.full(graph.m, 4))
    return state.new_search(adjacency, np.full(graph.n, 2), mate)


def partial_matching(graph, rng):
    mate = np.full(graph.n, -1, np.int32)
    for edge in rng.permutation(graph.m)[: rng.integers(graph.m // 2, graph.m + 1)]:
        u, v = graph.u[edge], graph.v[edge]
        if mate[u] == mate[v] == -1:
            mate[u], mate[v] = v, u
    return mate


def test_a_pass_leaves_no_augmenting_path_beside_its_own():
    long_paths = 0
    for seed in range(1000):
        rng = np.random.default_rng(seed)
        n = int(rng.integers(4, 50))
        graph = Graph.from_edges(*rng.integers(0, n, (2, int(n * rng.uniform(1, 2.5)))), n=n)
        before = partial_matching(graph, rng)
        search = tight_search(graph, before)
        augment_disjoint_paths(search, rng.permutation(free_vertices(search)), most=n)
        after = search.nodes["mate"]

        whole = nx.Graph(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
        pairs = {(u, int(v)) for u, v in enumerate(after) if v >= 0}
        assert all(whole.has_edge(u, v) and (v, u) in pairs for u, v in pairs)
        paths = int(search.status["augmentations"][0])
        assert len(pairs) == (before >= 0).sum() + 2 * paths
        assert search.status["edge_scans"][0] <= 2 * graph.m
        untouched = np.flatnonzero(before == after)
        rest = whole.subgraph(untouched.tolist()).copy()
        assert 2 * len(nx.max_weight_matching(rest)) == (before[untouched] >= 0).sum()
        long_paths += n - len(untouched) > 4 * paths
    assert long_paths > 100


def test_a_pass_stops_at_the_number_of_paths_asked_for():
    graph = generate("grid", n=100)
    search = tight_search(graph, np.full(graph.n, -1, np.int32))
    augment_disjoint_paths(search, free_vertices(search), most=7)
    assert (search.nodes["mate"] >= 0).sum() == 14


def random_gadget(seed):
    """A few vertices that are joined to each other, to up to three hubs and to the next copy."""
    rng = np.random.default_rng(seed)
    hubs, size, top = int(rng.integers(1, 4)), int(rng.integers(2, 7)), rng.choice([1, 3, 8, 128])
    pairs = {(a, b) for b in range(hubs + size) for a in range(b) if rng.random() < 0.45}
    pairs |= {(0, hubs), (hubs, hubs + 1 + (size - 1) * (seed % 4 == 0))}
    return Gadget(hubs, size, [(a, b, int(rng.integers(1, top + 1))) for a, b in sorted(pairs)])


def gadget_graph(seed, m):
    gadget = random_gadget(seed)
    return replicate(gadget, m // gadget.edges_per_copy)


def hard_graphs():
    for name in [*TIME_TRAPS, "vertex-sum", "ties", "complete"]:
        graph = generate(name, m=10_000)
        coarse = -(-graph.weight * 128 // max(graph.weight.max(), 128))
        yield name, Graph.from_edges(graph.u, graph.v, coarse)
    for seed in range(25):
        yield seed, gadget_graph(seed, 10_000)


def costliest_step(search, steps):
    """The most work and the most passes that one step takes."""
    totals = [search.status[["work", "passes"]].item()]
    for step in range(1, steps + 1):
        run_steps(search, until=step)
        totals.append(search.status[["work", "passes"]].item())
    return np.diff(totals, axis=0).max(axis=0)


def test_every_step_of_the_relaxed_search_is_linear():
    passes_seen = 0
    for name, graph in hard_graphs():
        searches = [small_weight.initialise(graph.n, graph.u, graph.v, graph.weight, k=2)]
        for stages in (searches, linear_scaling.scales(graph, graph.weight, g=4)):
            for search, steps in stages:
                work, passes = costliest_step(search, steps)
                assert work <= 25 * (graph.n + graph.m), name
                assert passes <= 1, name
                passes_seen += passes
    assert passes_seen >= 4


@pytest.mark.parametrize(
    ("algorithm", "objective"),
    [("exact", "max-weight"), ("exact", "min-weight-max-size"), ("certified", "max-weight")],
)
def test_work_is_linear_in_the_copies_of_a_gadget(algorithm, objective):
    pairs = [[generate(name, m=m) for m in (5_000, 20_000)] for name in TIME_TRAPS]
    pairs += [[gadget_graph(seed, m) for m in (5_000, 20_000)] for seed in range(100)]
    for number, graphs in enumerate(pairs):
        small, large = (match(graph, algorithm, objective=objective) for graph in graphs)
        verify(graphs[1], large)
        # Whether the auction leaves anything to do can hang on the parity of the copies.
        allowed = max(8 * small.counters["work"], 20 * graphs[1].m)
        assert large.counters["work"] <= allowed, number
