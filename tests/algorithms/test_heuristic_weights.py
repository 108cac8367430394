"""Integers that no float holds, in the algorithms without duals."""

from fractions import Fraction

import numpy as np
import pytest

import mwmlab
from tests.augmentations import exact_weight
from tests.oracles import brute_force
from tests.sample_graphs import from_triples, random_graphs, triples

RATIOS = dict.fromkeys(["greedy", "preis", "suitor", "path-growing", "gpa"], 0.5) | {
    "b-suitor": 0.5,
    "distributed-half": 0.49,
    "paz-schwartzman": 0.49,
    "vinkemeier-hougardy": 2 / 3 - 0.01,
    "roma": 2 / 3,
    "parallel-two-thirds": 2 / 3 - 0.01,
    "three-quarters": 0.74,
}


@pytest.mark.parametrize("name", RATIOS)
@pytest.mark.parametrize("base", [2**62, 2**70, 2**3000], ids=["2^62", "2^70", "2^3000"])
def test_the_guarantee_holds_in_exact_arithmetic(name, base):
    for small in random_graphs("negative-and-zero", 12, most_vertices=8):
        graph = from_triples(
            [(u, v, w + base * ((w > 0) - (w < -2))) for u, v, w in triples(small)]
        )
        result = mwmlab.match(graph, name)
        assert RATIOS[name] - 1e-12 < result.guarantee <= RATIOS[name]
        assert all(weight > 0 for weight in result.pair_weights)
        assert (
            exact_weight(graph, result.mate) >= Fraction(result.guarantee) * brute_force(graph)[0]
        )


@pytest.mark.parametrize("name", ["path-growing", "gpa", "roma"])
def test_a_tie_that_only_floats_see_lowers_the_guarantee(name):
    """In floats the pendant edges are no heavier than the cycle, which has under half of theirs."""
    cycle = [(corner, (corner + 1) % 4, 2**60) for corner in range(4)]
    graph = from_triples(cycle + [(corner, corner + 4, 2**60 + 1) for corner in range(4)])
    result = mwmlab.match(graph, name)
    assert Fraction(result.weight, 4 * (2**60 + 1)) >= result.guarantee > 0.4999999


def test_gpa_weighs_a_cycle_exactly_where_its_total_is_beyond_floats():
    for heavier in (1, 2):
        weights = np.full(1000, 2**49)
        weights[heavier] += 1
        cycle = mwmlab.Graph.from_edges(np.arange(1000), np.roll(np.arange(1000), -1), weights)
        assert mwmlab.match(cycle, "gpa").weight == 500 * 2**49 + 1
