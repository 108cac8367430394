"""RAMA and ROMA, and the step that they share."""

import itertools
import math

import numpy as np
import pytest

import mwmlab
from mwmlab.algorithms.primitives.adjacency import build_adjacency
from mwmlab.algorithms.primitives.partners import no_partners
from mwmlab.algorithms.two_thirds.two_augmentations import augment_at
from tests.augmentations import best_gain, exact_weight
from tests.sample_graphs import random_graphs, triples

WEIGHTS = ["uniform", "ties", "near-ties", "negative-and-zero"]


def best_weight_centred_at(graph, mate, centre):
    """Try every set of at most two new edges that touch the centre or its mate."""
    matched = [edge for edge in triples(graph) if mate[edge[0]] == edge[1]]
    near = [edge for edge in triples(graph) if {centre, mate[centre]} & set(edge[:2])]
    weights = []
    for new in (new for size in range(3) for new in itertools.combinations(near, size)):
        ends = {end for edge in new for end in edge[:2]}
        if len(ends) == 2 * len(new):
            kept = [edge for edge in matched if ends.isdisjoint(edge[:2])]
            weights.append(sum(edge[2] for edge in [*new, *kept]))
    return max(weights)


@pytest.mark.parametrize("weights", WEIGHTS)
def test_a_step_is_the_best_augmentation_at_its_centre(weights):
    rng = np.random.default_rng(0)
    for graph in random_graphs(weights, 100):
        adjacency = build_adjacency(graph.n, graph.u, graph.v, graph.weight.astype(float))
        partners = no_partners(graph.n)
        for centre in rng.integers(graph.n, size=12):
            expected = best_weight_centred_at(graph, partners["mate"], centre)
            augment_at(np.array([centre]), adjacency, partners)
            assert exact_weight(graph, partners["mate"]) == expected


@pytest.mark.parametrize("epsilon", [0.5, 0.1, 0.01])
def test_rama_takes_the_published_number_of_steps(epsilon):
    """A lone edge is missed by all (n/3) ln(1/ε) steps with probability ε^(2/3)."""
    firsts = np.arange(0, 400_000, 2)
    result = mwmlab.match(
        mwmlab.Graph.from_edges(firsts, firsts + 1), "two-thirds", epsilon=epsilon
    )
    assert 1 - result.size / len(firsts) == pytest.approx(math.pow(epsilon, 2 / 3), abs=0.005)
    assert result.guarantee == pytest.approx(2 / 3 - epsilon)


@pytest.mark.parametrize("name", ["two-thirds", "roma"])
def test_the_seed_matters(name):
    graph = mwmlab.generate("random", m=5000)
    assert mwmlab.match(graph, name, seed=1).pairs != mwmlab.match(graph, name, seed=2).pairs


@pytest.mark.parametrize("weights", WEIGHTS)
def test_roma_claims_two_thirds_when_no_two_augmentation_is_left(weights):
    for graph in random_graphs(weights, 60, most_vertices=20):
        result = mwmlab.match(graph, "roma")
        assert result.guarantee == 2 / 3
        assert best_gain(graph, result.mate, new_edges=2) == 0


def test_roma_cut_short_claims_only_a_half():
    graph = mwmlab.generate("random", m=5000)
    result = mwmlab.match(graph, "roma", phases=1)
    assert (result.guarantee, result.counters["rounds"]) == (0.5, 1)
    assert result.weight > mwmlab.match(graph, "suitor").weight
    with pytest.raises(mwmlab.InputError, match="phases must be a whole number"):
        mwmlab.match(graph, "roma", phases=0)


@pytest.mark.parametrize(
    ("name", "published_gap", "tolerance"),
    [("suitor", 7.9, 0.5), ("two-thirds", 3.0, 1), ("roma", 2.1, 0.5)],
)
def test_gaps_on_a_delaunay_graph_are_the_published_ones(name, published_gap, tolerance):
    """Pothen, Ferdous and Manne, Acta Numerica 28 (2019), Table 3.3."""
    graph = mwmlab.generate("delaunay-1000", n=2**15)
    gap = 100 * (1 - mwmlab.match(graph, name).weight / mwmlab.match(graph).weight)
    assert gap == pytest.approx(published_gap, abs=tolerance)
