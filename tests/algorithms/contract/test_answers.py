"""Valid, good enough and repeatable answers. `test_bounds.py` runs this file once more."""

import functools
import os
import random
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import mwmlab
from mwmlab.generators import FAMILIES
from mwmlab.kernels import kernel
from tests.algorithms.contract.terms import check_guarantee, solve_or_skip
from tests.algorithms.contract.theorems import IN_EXPECTATION, THEOREMS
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
    "the-very-largest-float": path([sys.float_info.max, 1.0]),
    "smallest-beside-largest": path([5e-324, 0.0, 2e307]),
}


@functools.cache
def solved_small_graphs(weights):
    return [(graph, brute_force(graph)[0]) for graph in random_graphs(weights, 40)]


@functools.cache
def solved_families():
    names = [name for name, family in FAMILIES.items() if family.kind != "dense"]
    graphs = [mwmlab.generate(name, m=200, seed=1) for name in names]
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


def test_the_theorems_cover_the_registry():
    assert THEOREMS.keys() == mwmlab.ALGORITHMS.keys()
    on_average = {name for name, entry in mwmlab.ALGORITHMS.items() if entry.in_expectation}
    assert on_average == IN_EXPECTATION


@pytest.mark.parametrize("bits", [62, 64, 130, 1100])
def test_wide_integers_keep_the_guarantee_or_are_refused(algorithm, bits):
    top, draw = 2**bits, random.Random(bits)
    # Whoever rounds these takes them for a tie, and may pick the middle edge: just under half.
    graphs = [from_triples([(2, 0, top), (0, 1, top - 1), (1, 3, top)]), path([3, -top, 2, 4])]
    for shape in random_graphs("uniform", 0 if algorithm.peer else 10):
        weights = [draw.randrange(-top // 4, top) for _ in range(shape.m)]
        graphs.append(mwmlab.Graph.from_edges(shape.u, shape.v, weights, shape.n))
    refusals = []
    for graph in graphs:
        try:
            check_guarantee(graph, algorithm, brute_force(graph)[0])
        except mwmlab.NotApplicableError as refusal:
            refusals.append(refusal)
    assert not refusals or algorithm.name not in ("exact", "certified", "networkx")


def test_work_is_counted(ours):
    assert mwmlab.match(path([2, 3, 2]), ours).counters["edge_scans"] > 0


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
