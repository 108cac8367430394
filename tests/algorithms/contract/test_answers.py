"""Valid, good enough and repeatable answers. `test_bounds.py` runs this file once more."""

import functools
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import mwmlab
from mwmlab.generators import FAMILIES
from mwmlab.kernels import kernel
from tests.algorithms.contract.terms import check_guarantee, solve_or_skip
from tests.oracles import brute_force, networkx_optimum
from tests.sample_graphs import WEIGHTS, from_triples, path, random_graphs

CORNERS = {
    "empty": from_triples([]),
    "no-edges": from_triples([], n=3),
    "one-edge-among-isolated-vertices": from_triples([(2, 4, 7)], n=7),
    "nothing-positive": path([0, -1, 0]),
    "tied-odd-cycle": from_triples([(i, (i + 1) % 5, 1) for i in range(5)]),
    "subnormal": path([5e-324, 1e-323, 1e-323, -0.0]),
    "largest-float": from_triples([(0, 1, 1.7e308), (1, 2, 1.6e308), (0, 2, -1.7e308)]),
}


@functools.cache
def solved_small_graphs(weights):
    return [(graph, brute_force(graph)[0]) for graph in random_graphs(weights, 40)]


@functools.cache
def solved_families():
    graphs = [mwmlab.generate(family, m=200, seed=1) for family in FAMILIES]
    return [(graph, networkx_optimum(graph)[0]) for graph in graphs]


@pytest.mark.parametrize("corner", CORNERS)
def test_corner_cases(algorithm, corner):
    check_guarantee(CORNERS[corner], algorithm, brute_force(CORNERS[corner])[0])


@pytest.mark.parametrize("weights", WEIGHTS)
def test_guarantee_against_brute_force(ours, weights):
    for graph, optimum in solved_small_graphs(weights):
        check_guarantee(graph, ours, optimum)


@pytest.mark.parametrize("weights", ["negative-and-zero", "near-1e-300", "near-1e300"])
def test_guarantee_of_peers_against_brute_force(peer, weights):
    """A peer starts a process for each graph, so it gets just the largest."""
    graph, optimum = max(solved_small_graphs(weights), key=lambda case: case[0].m)
    check_guarantee(graph, peer, optimum)


def test_guarantee_against_networkx_on_every_family(ours):
    sweep = [{"epsilon": epsilon} for epsilon in (0.5, 0.2, 0.01)]
    for options in sweep if "epsilon" in ours.parameters else [{}]:
        for graph, optimum in solved_families():
            check_guarantee(graph, ours, optimum, **options)


def test_the_guarantee_is_worth_having_and_work_is_counted(ours):
    result = mwmlab.match(path([2, 3, 2]), ours)
    assert 0.5 <= result.guarantee <= 1
    assert result.counters["edge_scans"] > 0


def test_same_answer_twice_and_input_unchanged(algorithm):
    graph = mwmlab.generate("ties", m=300)
    before = [array.copy() for array in (graph.u, graph.v, graph.weight, graph.lightest)]
    first, second = (mwmlab.match(graph, algorithm, seed=5) for _ in range(2))
    assert (first.pairs, first.counters) == (second.pairs, second.counters)
    assert all(map(np.array_equal, before, (graph.u, graph.v, graph.weight, graph.lightest)))


@pytest.mark.parametrize("weights", ["few-values", "uniform-real"])
def test_calls_from_several_threads_on_any_thread_count_agree(ours, weights):
    graph = mwmlab.generate("power-law", n=12_000, m=30_000, weights=weights)
    alone = solve_or_skip(graph, ours, threads=1)
    mwmlab.verify(graph, alone)
    with ThreadPoolExecutor(3) as pool:
        for result in pool.map(lambda count: mwmlab.match(graph, ours, threads=count), (1, 2, 5)):
            assert np.array_equal(result.mate, alone.mate)
            assert result.counters == alone.counters


@kernel
def read_past_the_end(array):
    return array[len(array)]


@pytest.mark.skipif("NUMBA_BOUNDSCHECK" not in os.environ, reason="for test_bounds.py")
def test_bounds_checks_are_on():
    with pytest.raises(IndexError):
        read_past_the_end(np.zeros(4)[:2])
