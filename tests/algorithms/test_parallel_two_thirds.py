"""The stopping proof against brute force, and the rounds against their rules."""

import math
import threading
from fractions import Fraction

import numpy as np
import pytest

import mwmlab
from mwmlab.algorithms.primitives.adjacency import build_adjacency
from mwmlab.algorithms.primitives.partners import pair_all
from mwmlab.algorithms.two_thirds import parallel
from mwmlab.algorithms.two_thirds.claims import no_proposals
from mwmlab.algorithms.two_thirds.proposals import TieRules
from mwmlab.generators import Gadget, replicate
from mwmlab.kernels.threads import Team
from tests.augmentations import exact_weight
from tests.oracles import brute_force
from tests.sample_graphs import WEIGHTS, path, random_graphs, triples

NAME = "parallel-two-thirds"


def at_a_random_matching(graph, rng):
    weight = graph.weight.astype(float)
    state = no_proposals(build_adjacency(graph.n, graph.u, graph.v, weight))
    edges = rng.permutation(np.flatnonzero(weight > 0))[: rng.integers(graph.m + 1)]
    pair_all(state.partners, graph.u[edges], graph.v[edges], weight[edges])
    return state


def best_gains(graph, mate):
    """For each pair and free vertex, the most that one arm or none at each vertex would bring."""
    held = {end: w for u, v, w in triples(graph) if mate[u] == v for end in (u, v)}
    arms = [[(0, None)] for _ in range(graph.n + 1)]  # The last list stands for no mate.
    for u, v, w in triples(graph):
        if mate[u] != v:
            arms[u].append((w - held.get(v, 0), v))
            arms[v].append((w - held.get(u, 0), u))
    for a in (vertex for vertex in range(graph.n) if mate[vertex] < vertex):
        both = [p + q for p, x in arms[a] for q, y in arms[mate[a]] if x is None or x != y]
        yield max(max(both) - held.get(a, 0), 0)


@pytest.mark.parametrize("precision", [0, 8])
@pytest.mark.parametrize("weights", ["uniform", "ties", "near-ties", "negative-and-zero"])
def test_a_round_bounds_the_optimum_and_gains_a_quarter_of_the_best(weights, precision):
    rng = np.random.default_rng(0)
    with Team(1) as team:
        for salt, graph in enumerate(random_graphs(weights, 100, most_vertices=10)):
            state = at_a_random_matching(graph, rng)
            mate = state.partners["mate"].copy()
            weight, gains = exact_weight(graph, mate), list(best_gains(graph, mate))
            parallel.run_round(team, state, TieRules(salt, precision))
            assert state.blocks["held"].sum() == weight
            assert state.blocks["gains"].sum() == sum(gains)
            assert 2 * brute_force(graph)[0] <= 3 * weight + sum(gains)
            assert 4 * (exact_weight(graph, state.partners["mate"]) - weight) >= max(gains)


@pytest.mark.parametrize("weights", WEIGHTS)
def test_every_run_keeps_the_guarantee_in_exact_arithmetic(weights):
    for seed, graph in enumerate(random_graphs(weights, 25)):
        result = mwmlab.match(graph, NAME, epsilon=1e-9, seed=seed)
        optimum = Fraction(brute_force(graph)[0])
        assert exact_weight(graph, result.mate) >= (Fraction(2, 3) - Fraction(1e-9)) * optimum


@pytest.mark.parametrize("unit", [5e-324, 1, 1e301])
def test_sums_neither_underflow_nor_overflow(unit):
    """At the largest unit the optimum is finite, but thrice the weight of greedy's is not."""
    graph = replicate(
        Gadget(0, 4, [(0, 1, 1023 * unit), (1, 2, 1024 * unit), (2, 3, 1023 * unit)]), 8000
    )
    assert mwmlab.match(graph, NAME).size == 16_000


@pytest.mark.parametrize("late_round", [0, 32])
@pytest.mark.parametrize("epsilon", [0.2, 0.01])
def test_it_stops_at_the_first_round_that_proves_enough(monkeypatch, epsilon, late_round):
    sums, run_round = [], parallel.run_round

    def recorded(team, state, rules):
        counters = run_round(team, state, rules)
        sums.append((state.blocks["held"].sum(), state.blocks["gains"].sum()))
        return counters

    monkeypatch.setattr(parallel, "run_round", recorded)
    monkeypatch.setattr(parallel.tuning, "ROUNDS_BEFORE_ANY_BOUND", late_round)
    result = mwmlab.match(mwmlab.generate("vertex-sum", m=5000), NAME, epsilon=epsilon)
    held, gains = np.transpose(sums)
    bounds = (3 * held + gains) / 2
    ratios = held / (bounds if late_round else np.minimum.accumulate(bounds))
    assert ratios[:-1].max() < 2 / (3 + 4 * epsilon) <= ratios[-1]
    assert ratios[-1] > result.guarantee == 2 / 3 - epsilon
    assert result.counters["rounds"] == len(sums)


def test_an_epsilon_finer_than_the_sums_is_not_claimed():
    assert mwmlab.match(path([0.1, 0.2]), NAME, epsilon=1e-300).guarantee == 2 / 3 - 1e-10


@pytest.mark.parametrize(
    ("family", "weights"), [("power-law", "uniform-real"), ("grid", "unit"), ("two-hubs", None)]
)
def test_the_threads_change_neither_pairs_nor_counters(family, weights):
    graph = mwmlab.generate(family, m=80_000, weights=weights)
    alone = mwmlab.match(graph, NAME, threads=1)
    mwmlab.verify(graph, alone)
    for threads in (2, 3, 8):
        result = mwmlab.match(graph, NAME, threads=threads)
        assert np.array_equal(result.mate, alone.mate)
        assert result.counters == alone.counters
    assert mwmlab.match(graph, NAME, seed=1).pairs != alone.pairs


@pytest.mark.parametrize(("m", "threaded"), [(40_000, False), (60_000, True)])
def test_only_a_large_graph_starts_threads(monkeypatch, m, threaded):
    graph, started, start = mwmlab.generate("random", m=m), [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda self: (started.append(self), start(self)))
    mwmlab.match(graph, NAME, threads=2)
    assert bool(started) == threaded


@pytest.mark.parametrize("worth", [np.add, np.multiply, np.minimum])
def test_vertices_that_all_want_the_same_partners_do_not_queue(worth):
    """If each took its very best arm, a round would match one pair of the 200."""
    u, v = np.triu_indices(400, 1)
    result = mwmlab.match(mwmlab.Graph.from_edges(u, v, worth(u + 1, v + 1)), NAME)
    assert result.counters["rounds"] <= 4 * math.log2(400)


def test_a_chain_of_tiny_gains_is_cut_short():
    """Along a rising path, a gap in the matching moves one step a round."""
    graph = mwmlab.generate("rising-path", m=16_000)
    assert mwmlab.match(graph, NAME, epsilon=1e-9).counters["rounds"] == 32


def test_it_beats_suitor_by_far_on_a_random_graph():
    graph = mwmlab.generate("random", m=20_000)
    assert mwmlab.match(graph, NAME).weight > 1.05 * mwmlab.match(graph, "suitor").weight
