"""`b-suitor` and `greedy` with capacities."""

import math

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

import mwmlab
from tests.sample_graphs import WEIGHTS, from_triples, random_graphs, triples

NAMES = ["b-suitor", "greedy"]


def plain_greedy(graph, capacity):
    room, pairs = list(capacity), []
    for u, v, weight in sorted(triples(graph), key=lambda edge: -edge[2]):
        if weight > 0 and room[u] and room[v]:
            room[u], room[v] = room[u] - 1, room[v] - 1
            pairs.append((u, v))
    return sorted(pairs)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("name", NAMES)
def test_the_pairs_are_those_of_plain_greedy_ties_included(name, weights):
    rng = np.random.default_rng(0)
    for graph in random_graphs(weights, 30, most_vertices=30):
        capacity = rng.choice([0, 1, 1, 2, 3, 5, math.inf], graph.n)
        assert mwmlab.match(graph, name, capacity=capacity).pairs == plain_greedy(graph, capacity)


@pytest.mark.parametrize("family", ["power-law", "ties", "complete", "rising-path", "two-hubs"])
@pytest.mark.parametrize("capacity", [1, 3, 40])
def test_both_agree_on_larger_graphs(family, capacity):
    graph = mwmlab.generate(family, m=20_000)
    ours, greedy = (mwmlab.match(graph, name, capacity=capacity) for name in NAMES)
    assert ours.pairs == greedy.pairs


def test_half_of_the_optimum_of_an_integer_programme():
    for graph in random_graphs("near-ties", 25):
        if graph.m:
            ends = np.eye(graph.n)[graph.u].T + np.eye(graph.n)[graph.v].T
            limits = LinearConstraint(ends, ub=2)
            best = milp(-graph.weight, constraints=limits, integrality=1, bounds=Bounds(0, 1))
            assert mwmlab.match(graph, "b-suitor", capacity=2).weight >= -best.fun / 2


@pytest.mark.parametrize("name", NAMES)
def test_a_heavier_triangle_with_two_pendant_edges_at_each_corner_holds_it_to_half(name):
    triangle = [(corner, (corner + 1) % 3, 1001) for corner in range(3)]
    graph = from_triples(triangle + [(leaf % 3, leaf, 1000) for leaf in range(3, 9)])
    assert mwmlab.match(graph, name, capacity=2).weight == 3003  # of 6000


@pytest.mark.parametrize("name", NAMES)
def test_minimums_are_refused(name):
    with pytest.raises(mwmlab.NotApplicableError, match="takes no minimums"):
        mwmlab.match([(0, 1, 1)], name, capacity=2, minimum=1)
