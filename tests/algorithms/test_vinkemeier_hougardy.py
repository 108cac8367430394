import itertools

import numpy as np
import pytest

import mwmlab
from mwmlab.algorithms.primitives.adjacency import build_adjacency
from mwmlab.algorithms.primitives.partners import no_partners, pair_all
from mwmlab.algorithms.two_thirds.beta_augmentations import augment_around
from tests.augmentations import exact_weight
from tests.oracles import brute_force
from tests.sample_graphs import from_triples, random_graphs, triples

NAME = "vinkemeier-hougardy"


def random_matching(graph, rng):
    used, edges = set(), []
    for edge in rng.permutation(graph.m)[: rng.integers(1, graph.m + 1)]:
        if not used & (ends := {graph.u[edge], graph.v[edge]}):
            used |= ends
            edges.append(edge)
    return edges


def best_beta_gain(graph, matched, centre, beta):
    """By trying every set of one or two disjoint new edges that touch the centre."""
    edges = triples(graph)
    held = [edges[edge] for edge in matched]
    new = [edge for edge in edges if edge not in held and len(centre & set(edge[:2])) == 1]
    best = 0
    for added in [*zip(new), *itertools.combinations(new, 2)]:
        ends = {end for edge in added for end in edge[:2]}
        gained = sum(edge[2] for edge in added)
        lost = sum(edge[2] for edge in held if ends & set(edge[:2]))
        if len(ends) == 2 * len(added) and gained >= beta * lost:
            best = max(best, gained - lost)
    return best


@pytest.mark.parametrize("beta", [1 + 2**-20, 1.125, 1.5])
@pytest.mark.parametrize("weights", ["uniform", "near-ties", "ties"])
def test_an_augmentation_has_the_factor_and_half_of_the_best_gain(weights, beta):
    rng, found = np.random.default_rng(0), 0
    for graph in (graph for graph in random_graphs(weights, 150) if graph.m):
        weight, matched = graph.weight.astype(float), random_matching(graph, rng)
        adjacency = build_adjacency(graph.n, graph.u, graph.v, weight)
        # The first is a pair, and the other may be any edge, as after a neighbour's augmentation.
        for edge in (matched[0], rng.integers(graph.m)):
            partners, centre = no_partners(graph.n), [graph.u[edge], graph.v[edge]]
            pair_all(partners, graph.u[matched], graph.v[matched], weight[matched])
            before = partners["mate"].copy()
            augment_around(np.array([centre], np.int64), beta, adjacency, partners)
            kept = exact_weight(graph, np.where(before == partners["mate"], before, -1))
            lost, added = (exact_weight(graph, mate) - kept for mate in (before, partners["mate"]))
            best = best_beta_gain(graph, matched, set(centre), beta)
            assert added >= beta * lost
            assert (best / 2 if edge in matched else 0) <= added - lost <= best
            assert (added > lost) == (best > 0)
            found += best > 0
    assert found > 50


@pytest.mark.parametrize("weights", ["uniform", "near-ties", "1e-300-to-1e300"])
def test_a_tiny_epsilon_comes_to_two_thirds_in_few_passes(weights):
    for graph in random_graphs(weights, 40):
        result = mwmlab.match(graph, NAME, epsilon=1e-9)
        assert result.weight >= (2 / 3 - 2e-9) * brute_force(graph)[0]
        assert result.counters["rounds"] < 60


def test_it_goes_on_until_a_gain_below_the_first_factor_is_taken():
    """Preis takes the middle edge. The two beside it weigh only 1.05 times as much."""
    graph = from_triples([(0, 1, 525), (1, 2, 1000), (2, 3, 525)])
    assert mwmlab.match(graph, NAME, epsilon=0.1).weight == 1000
    assert mwmlab.match(graph, NAME, epsilon=0.001).weight == 1050
