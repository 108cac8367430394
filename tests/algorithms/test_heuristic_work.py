"""The `work` of the algorithms without duals stays within their stated bounds."""

import functools
from math import log, log2

import numpy as np
import pytest

import mwmlab
from mwmlab.generators import FAMILIES
from tests.sample_graphs import from_triples

# Each stated bound, with the constant that this code has, as work for each edge and vertex.
BOUNDS = {
    "greedy": ("O(m log n)", lambda n, rounds: 20 + 5 * log2(n)),
    "preis": ("O(m)", lambda n, rounds: 14),
    "suitor": ("O(m log Δ)", lambda n, rounds: 8 * log2(n)),
    "b-suitor": ("O(m log Δ)", lambda n, rounds: 8 * log2(n)),
    "distributed-half": ("O(m) a round", lambda n, rounds: 2 + 2 * rounds),
    "mcgregor": ("O(m)", lambda n, rounds: 3),
    "paz-schwartzman": ("O(m)", lambda n, rounds: 5),
    "vinkemeier-hougardy": ("O(m) a pass", lambda n, rounds: 20 + 12 * rounds),
    "path-growing": ("O(m)", lambda n, rounds: 8),
    "gpa": ("O(m log n)", lambda n, rounds: 20 + 6 * log2(n)),
    "two-thirds": ("O(m log 1/ε), expected", lambda n, rounds: 5 + 2.5 * log(100)),
    "roma": ("O(m log n) a phase, expected", lambda n, rounds: (8 + rounds) * log2(n)),
    "parallel-two-thirds": ("O(m) a round", lambda n, rounds: 6 + 5 * rounds),
    "three-quarters": ("O(m log(n/ε) log 1/ε)", lambda n, rounds: 3 * log2(100 * n) * rounds),
}


def fading_arms(levels, spokes, ratio):
    """A pair of hubs. One has an arm at each scale, which something better takes just in time.

    Each time, the gain of every spoke at the other hub falls, and Improve must weigh it again.
    """
    lowest = -levels // 2 if isinstance(ratio, float) else 0
    scales = [ratio ** (lowest + level) for level in range(levels)]
    armed = 4 * levels + spokes
    edges = [(end, armed + 1, 8 * scales[-1]) for end in range(4 * levels, armed + 1)]
    for x, scale in zip(range(0, 4 * levels, 4), scales, strict=True):
        edges += [(x, armed, scale), (x, x + 1, 3 * scale), (x + 1, x + 2, 4 * scale)]
        edges += [(x + 2, x + 3, 3 * scale)]
    return from_triples(edges)


def clique(worth):
    u, v = np.triu_indices(200, 1)
    return mwmlab.Graph.from_edges(u, v, worth(200 - u, 200 - v))


def star(weights):
    return mwmlab.Graph.from_edges(
        np.zeros(len(weights), int), np.arange(len(weights)) + 1, weights
    )


@functools.cache
def graphs():
    return {family: mwmlab.generate(family, m=10_000) for family in FAMILIES} | {
        "fading arms": fading_arms(600, 10_000, 8.0),
        "products": clique(np.multiply),
        "minima": clique(np.minimum),
        "rising star": star(np.arange(1, 10_000)),
        "wide star": star(2 ** np.linspace(-1000, 1000, 10_000)),
        "close weights beside a light one": star(np.append(2**62 + np.arange(10_000), 1)),
        "isolated vertices": from_triples([(0, 1, 1)], n=10_000),
    }


@pytest.mark.parametrize("name", BOUNDS)
def test_work_is_within_the_stated_bound_and_covers_the_input(name):
    stated, per_item = BOUNDS[name]
    assert mwmlab.ALGORITHMS[name].time_bound == stated
    for label, graph in graphs().items():
        counters = mwmlab.match(graph, name, objective="max-weight").counters
        size = graph.n + graph.m
        most = size * per_item(graph.n, counters.get("rounds"))
        assert max(size, counters["edge_scans"]) < counters["work"] <= most, label


@pytest.mark.parametrize("ratio", [8.0, 8], ids=["reals", "integers"])
def test_three_quarters_does_not_pay_for_the_range_of_the_weights(ratio):
    """The larger graph has 16 times the edges, and weights that are spread over 2¹⁹²⁰."""
    small, large = (
        mwmlab.match(fading_arms(40 * size, 400 * size, ratio), "three-quarters").counters
        for size in (1, 16)
    )
    assert large["work"] < 24 * small["work"]
    assert large["edge_scans"] < 24 * small["edge_scans"]


def test_sorts_and_heaps_are_counted():
    narrow, wide = (star(np.arange(1, 1001) << shift) for shift in (0, 40))
    work = [mwmlab.match(graph, "greedy").counters["work"] for graph in (narrow, wide)]
    assert work[1] - work[0] == 4 * 2 * 1000  # four more digits, two passes each
    graph = clique(np.multiply)
    counters = mwmlab.match(graph, "suitor").counters
    assert counters["work"] - counters["edge_scans"] > 10 * graph.m  # 6m without the heaps
