"""Improve against Theorem 2, and against brute force."""

import itertools
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import mwmlab
from mwmlab.algorithms.duan_pettie.improve import empty_matching, improve
from mwmlab.algorithms.primitives.partners import pair_all
from mwmlab.algorithms.primitives.weight_types import coarsened
from tests.augmentations import best_gain, exact_weight
from tests.oracles import brute_force
from tests.sample_graphs import from_triples, path, random_graphs

WEIGHTS = ["uniform", "ties", "near-ties", "negative-and-zero", "reals-below-1", "near-1e-300"]


def rounded(graph):
    weight = coarsened(graph.weight, graph.n // 2, 1e-9)[0].astype(np.int64)
    return replace(graph, weight=weight, lightest=weight)


def starting_from(graph, edges):
    search = empty_matching(graph, graph.weight.astype(float))
    pair_all(search.partners, graph.u[edges], graph.v[edges], search.weight[edges])
    return search


def starts(graph):
    """The empty matching, as in the paper, and a poor one that leaves more to be found."""
    yield starting_from(graph, [])
    positive = np.flatnonzero(graph.weight > 0)
    yield starting_from(
        graph, positive[np.argsort(-graph.weight[positive])]
    )  # The last edges stay.


@pytest.mark.parametrize("weights", WEIGHTS)
def test_each_round_gains_a_fourteenth_of_what_is_missing(weights):
    rounds_with_much_missing = 0
    for graph in map(rounded, random_graphs(weights, 100)):
        goal = Fraction(3, 4) * Fraction(brute_force(graph)[0])
        for search in starts(graph):
            weight, augmentations = exact_weight(graph, search.partners["mate"]), 1
            while augmentations:
                augmentations = improve(search)["augmentations"]
                gain = exact_weight(graph, search.partners["mate"]) - weight
                assert gain >= max((goal - weight) / 14, 0)
                rounds_with_much_missing += 0 < weight < goal
                weight += gain
    assert rounds_with_much_missing >= 10


@pytest.mark.parametrize("weights", WEIGHTS)
def test_no_short_path_or_four_cycle_gains_at_convergence(weights):
    for graph in random_graphs(weights, 60, most_vertices=14):
        result = mwmlab.match(graph, "three-quarters", epsilon=1e-9)
        assert best_gain(graph, result.mate, new_edges=3) == 0


def test_brute_force_sees_a_three_augmenting_path():
    mate = [-1, 2, 1, 4, 3, -1]
    assert best_gain(path([3, 4, 3, 4, 3]), mate, new_edges=2) == 0
    assert best_gain(path([3, 4, 3, 4, 3]), mate, new_edges=3) == 1


@pytest.mark.parametrize("family", ["random", "grid", "power-law", "ties"])
def test_skipping_unchanged_edges_changes_nothing(family):
    graph = mwmlab.generate(family, m=5000)
    lazy, thorough = starting_from(graph, []), starting_from(graph, [])
    for _ in range(12):
        thorough.stale[:] = True
        assert improve(lazy)["augmentations"] == improve(thorough)["augmentations"]
        assert np.array_equal(lazy.partners, thorough.partners)


@pytest.mark.parametrize("length", [4, 6])
def test_cycles_that_no_path_can_replace(length):
    cycle = from_triples([(i, (i + 1) % length, 10 + i % 2) for i in range(length)])
    search = starting_from(cycle, np.flatnonzero(cycle.weight == 10))
    assert improve(search)["augmentations"] == 1
    assert exact_weight(cycle, search.partners["mate"]) == 11 * length // 2


def test_a_four_cycle_is_found_behind_better_arms():
    square = [(0, 1, 100), (2, 3, 100), (1, 2, 101), (0, 3, 101)]
    decoys = [
        (corner, 4 + 5 * corner + i, 2) for corner, i in itertools.product(range(4), range(5))
    ]
    graph = from_triples(square + decoys)
    search = starting_from(graph, np.flatnonzero(graph.weight == 100))
    improve(search)
    assert exact_weight(graph, search.partners["mate"]) == 202


def test_the_rounds_end_although_gains_are_left():
    result = mwmlab.match(mwmlab.generate("creeping-chain", m=10_000), "three-quarters")
    assert result.counters["rounds"] == 59  # ⌈log(75) / log(14/13)⌉


def test_epsilon_sets_the_number_of_rounds():
    graph = mwmlab.generate("random", m=20_000)
    result = mwmlab.match(graph, "three-quarters", epsilon=0.6)
    assert result.counters["rounds"] == 4  # ⌈log(1.25) / log(14/13)⌉
    assert result.guarantee == pytest.approx(0.15)


@pytest.mark.parametrize("loss", [0.05, 1e-4, 1e-300])
@pytest.mark.parametrize(
    "weights", ["powers-of-two", "near-2^53", "signed-reals", "1e-300-to-1e300"]
)
def test_rounding_costs_no_more_than_it_says(weights, loss):
    for graph in random_graphs(weights, 20):
        pairs = graph.n // 2
        whole, cost = coarsened(graph.weight, pairs, loss)
        assert cost <= max(loss, 1e-13)
        assert whole.max(initial=0) <= min(4 * pairs / loss, 2**50)
        assert np.array_equal(whole > 0, graph.weight > 0)
        best = mwmlab.match(replace(graph, weight=whole, lightest=whole), "networkx")
        optimum = Fraction(brute_force(graph)[0])
        assert exact_weight(graph, best.mate) >= (1 - Fraction(cost) - Fraction(1e-15)) * optimum


def test_a_light_edge_survives_rounding():
    assert mwmlab.match(path([1e300, 1.0, 5e-324]), "three-quarters").size == 2


def test_an_epsilon_finer_than_floats_is_claimed_only_where_nothing_is_rounded():
    assert mwmlab.match(path([2, 3, 2]), "three-quarters", epsilon=5e-324).guarantee == 0.75
    result = mwmlab.match(path([2**62, 2**62 + 1]), "three-quarters", epsilon=5e-324)
    assert 0.75 - 1e-12 < result.guarantee < 0.75
