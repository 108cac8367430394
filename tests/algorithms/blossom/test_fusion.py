"""Solving regions apart changes neither the optimum nor, with the threads, the pairs."""

import threading
import time

import numpy as np
import pytest

from mwmlab import Graph, generate, match, verify
from mwmlab.algorithms.blossom import fusion, optimisation, regions
from mwmlab.algorithms.blossom.state import ARC
from mwmlab.algorithms.blossom.trial import Route
from mwmlab.algorithms.primitives.adjacency import Adjacency, build_adjacency
from mwmlab.algorithms.tuning import blossom as tuning


@pytest.fixture
def fused(monkeypatch):
    """The numbers of regions, for each solve that had any."""
    counts = []

    def counting(adjacency, cut, *rest):
        counts.append(len(cut.spans))
        return fusion.fuse_regions(adjacency, cut, *rest)

    monkeypatch.setattr(optimisation, "fuse_regions", counting)
    return counts


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"objective": "max-weight-max-size"},
        {"objective": "min-weight-max-size"},
        {"objective": "min-weight-max-size", "size": 7},
        {"epsilon": 0.05},
    ],
    ids=str,
)
def test_any_cut_gives_the_optimum(options, fused, monkeypatch):
    graphs = [
        generate(family, n=40 + 7 * seed, weights=weights, seed=seed)
        for family in ("delaunay", "knn", "gnm", "grid", "power-law")
        for weights in ("length", "few-values", "uniform-real", "log-uniform")
        for seed in range(8)
    ]
    optima = [match(graph, **options | {"epsilon": None}).weight for graph in graphs]
    monkeypatch.setattr(tuning, "REGION_WIDTH", 2)
    monkeypatch.setattr(tuning, "TINY_VERTICES", -1)
    monkeypatch.setattr(
        optimisation, "first_route", lambda lists, *_: (Route.REGIONS, regions.all_regions(lists))
    )
    for graph, optimum in zip(graphs, optima, strict=True):
        result = match(graph, **options)
        verify(graph, result)
        assert result.weight == pytest.approx(optimum, rel=options.get("epsilon", 1e-9))
        assert result.certified_ratio >= result.guarantee - 1e-9
    assert len(fused) >= len(graphs)
    assert max(fused) >= 4


@pytest.mark.parametrize("options", [{"objective": "min-weight-perfect"}, {"epsilon": 0.01}])
def test_the_pairs_do_not_depend_on_the_threads(options, fused):
    graph = generate("delaunay-length", n=70_000)
    results = [match(graph, threads=threads, **options) for threads in (1, 2, 5)]
    verify(graph, results[0])
    assert len(fused) == 3
    assert all(np.array_equal(result.mate, results[0].mate) for result in results)
    assert all(result.counters == results[0].counters for result in results)


def test_the_pairs_from_fitted_duals_do_not_depend_on_the_threads(fused):
    graph = generate("delaunay-bump", n=30_000)
    one, three = (match(graph, threads=threads) for threads in (1, 3))
    verify(graph, one)
    assert fused == [2, 2]
    assert np.array_equal(one.mate, three.mate)
    assert one.counters == three.counters


def test_a_region_is_the_same_whether_or_not_the_later_ones_have_grown(fused, monkeypatch):
    graph, options = _mesh_with_long_edges(), {"objective": "min-weight-perfect"}
    monkeypatch.setattr(tuning, "REGION_WIDTH", 20)
    in_turn = match(graph, threads=1, **options)
    monkeypatch.setattr(fusion, "grow", lambda *given: iter(list(regions.grow(*given))))
    all_first = match(graph, threads=1, **options)
    verify(graph, in_turn)
    assert fused == [8, 8]
    assert np.array_equal(in_turn.mate, all_first.mate)
    assert in_turn.counters == all_first.counters


def test_a_region_lists_each_of_its_edges_at_both_ends(monkeypatch):
    def checking(inside, auction):
        tails = np.repeat(np.arange(len(inside.start) - 1), np.diff(inside.start))
        arcs = set(zip(tails.tolist(), inside.arcs.tolist(), strict=True))
        are_symmetric.append(arcs == {(head, (tail, weight)) for tail, (head, weight) in arcs})
        return resume(inside, auction)

    resume, are_symmetric = fusion.resume, []
    monkeypatch.setattr(fusion, "resume", checking)
    match(_mesh_with_long_edges(), objective="min-weight-perfect")
    assert are_symmetric == [True] * 2


def test_a_trial_among_hubs_stays_within_its_room(monkeypatch):
    mesh, (u, v) = generate("delaunay-length", n=20_000), np.triu_indices(500, 1)
    ends = np.append(mesh.u, u), np.append(mesh.v, v)
    adjacency = build_adjacency(mesh.n, *ends, np.ones(len(ends[0]), np.int64))
    memory, rooms = np.zeros(len(adjacency.arcs), ARC), []

    def in_memory(vertices, arcs):
        rooms.append(arcs)
        return Adjacency(np.zeros(vertices + 1, np.int32), memory[:arcs])

    monkeypatch.setattr(regions, "empty_lists", in_memory)
    assert regions.trial_region(adjacency) is None
    assert memory["weight"][: rooms[0]].mean() > 0.99
    assert not memory["weight"][rooms[0] :].any()


def _mesh_with_long_edges():
    mesh = generate("delaunay-length", n=20_000)
    far = np.random.default_rng(0).permutation(mesh.n).reshape(2, -1)
    ends = np.append(mesh.u, far[0]), np.append(mesh.v, far[1])
    return Graph.from_edges(*ends, np.append(mesh.weight, np.full(mesh.n // 2, 10**7)))


def test_only_graphs_with_short_borders_and_a_hard_search_are_cut(fused):
    for family in ("random", "power-law", "grid"):
        match(generate(family, n=20_000))
    assert fused == []
    match(_mesh_with_long_edges(), objective="min-weight-perfect")
    assert fused == [2]


def test_ctrl_c_stops_the_other_threads(monkeypatch):
    def endless(search, floor, tolerance, is_local, budget):
        if threading.current_thread() is threading.main_thread():
            assert helper_began.wait(30)
            raise KeyboardInterrupt
        helper_began.set()
        deadline = time.monotonic() + 30
        while tolerance.work_limit(1, 1) > 0 and time.monotonic() < deadline:
            time.sleep(0.001)
        limits.append(tolerance.work_limit(1, 1))
        return True

    limits, helper_began = [], threading.Event()
    monkeypatch.setattr(fusion, "settle", endless)
    with pytest.raises(KeyboardInterrupt):
        match(generate("delaunay-length", n=20_000), threads=2)
    assert limits == [-np.inf]


def test_a_larger_epsilon_shortens_the_search_on_a_mesh(fused):
    graph = generate("knn-closeness", n=30_000)
    results = [match(graph, epsilon=epsilon) for epsilon in (None, 0.01, 0.05)]
    exact, fine, coarse = (result.counters["dual_steps"] for result in results)
    assert len(fused) == 3
    assert coarse < 0.7 * fine < 0.7 * 0.7 * exact
    for result in results:
        verify(graph, result)
