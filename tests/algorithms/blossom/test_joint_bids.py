"""Bids that are weighed at the same time keep the duals feasible, on any number of threads."""

import numpy as np
import pytest

from mwmlab import generate, match, verify
from mwmlab.algorithms.blossom import joint_bids
from mwmlab.algorithms.blossom.auction import run_auction
from mwmlab.algorithms.blossom.tolerance import Tolerance
from mwmlab.algorithms.primitives.adjacency import build_adjacency
from mwmlab.algorithms.tuning import blossom as tuning


@pytest.fixture
def blocks(monkeypatch):
    """The sizes of the blocks that were weighed jointly."""
    sizes, bid_jointly = [], joint_bids.Rounds._bid_jointly

    def counting(rounds, block, *rest):
        sizes.append(len(block))
        return bid_jointly(rounds, block, *rest)

    monkeypatch.setattr(joint_bids.Rounds, "_bid_jointly", counting)
    return sizes


@pytest.mark.parametrize("weights", ["uniform", "few-values", "vertex-sum"])
@pytest.mark.parametrize("family", ["gnm", "grid", "power-law", "delaunay"])
@pytest.mark.parametrize("arcs_per_vertex", [0.3, 8])
def test_duals_are_feasible_and_pairs_tight(family, weights, arcs_per_vertex, blocks, monkeypatch):
    monkeypatch.setattr(tuning, "LEAST_BLOCK_ARCS", 1)
    monkeypatch.setattr(tuning, "BLOCK_ARCS_PER_VERTEX", arcs_per_vertex)
    monkeypatch.setattr(tuning, "MOST_REPEATED_BIDS", 1)
    for seed in range(10):
        graph = generate(family, n=300, weights=weights, seed=seed)
        u, v, weight = graph.u, graph.v, 4 * graph.weight
        duals, mate, *_ = run_auction(build_adjacency(graph.n, u, v, weight), 0, Tolerance())
        slack, matched = duals[u] + duals[v] - weight, np.flatnonzero(mate >= 0)
        assert min(slack.min(), duals.min()) >= 0
        assert np.array_equal(mate[mate[matched]], matched)
        assert np.count_nonzero((slack == 0) & (mate[u] == v)) * 2 == len(matched) > graph.n / 3
    assert max(blocks) > 3


@pytest.mark.parametrize("epsilon", [None, 0.01])
def test_the_pairs_do_not_depend_on_the_threads(epsilon, blocks):
    graph = generate("gnm", n=400_000, m=1_000_000)
    results = [match(graph, epsilon=epsilon, threads=threads) for threads in (1, 2, 5)]
    verify(graph, results[0])
    assert len(blocks) > 100
    assert all(np.array_equal(result.mate, results[0].mate) for result in results)
    assert all(result.counters == results[0].counters for result in results)


def test_a_mesh_soon_bids_in_turn(blocks):
    match(generate("grid", m=1_000_000), epsilon=0.01)
    assert len(blocks) == 1
