"""The one-pass algorithms, against plain statements of them in exact arithmetic."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import mwmlab
from mwmlab.algorithms.streaming.stream import EDGE_ORDERS
from mwmlab.generators import known_optimum
from tests.oracles import brute_force
from tests.sample_graphs import random_graphs, triples


def plain_mcgregor(edges, factor=2):
    held, most = [], 0
    for u, v, weight in edges:
        touched = [edge for edge in held if {u, v} & set(edge[:2])]
        if weight > factor * sum(edge[2] for edge in touched):
            held = [edge for edge in held if edge not in touched] + [(u, v, weight)]
        most = max(most, len(held))
    return sorted((min(u, v), max(u, v)) for u, v, _ in held), most


def plain_paz_schwartzman(edges, factor=Fraction(5, 4)):
    potential, stack, pairs = {}, [], []
    for u, v, weight in edges:
        covered = potential.get(u, 0) + potential.get(v, 0)
        if weight > factor * covered:
            stack.append((min(u, v), max(u, v)))
            potential |= {end: potential.get(end, 0) + weight - covered for end in (u, v)}
    for edge in reversed(stack):
        if not any(set(edge) & set(pair) for pair in pairs):
            pairs.append(edge)
    return sorted(pairs), len(stack)


PLAIN = {
    "mcgregor": (plain_mcgregor, {"gamma": 1}, 1 / 6),
    "paz-schwartzman": (plain_paz_schwartzman, {"epsilon": 1 / 8}, 3 / 8),
}


def in_order(graph, order, seed):
    edges = triples(graph)
    if order == "random":
        return [edges[place] for place in np.random.default_rng(seed).permutation(graph.m)]
    return sorted(
        edges, key=lambda edge: {"sorted": 0, "rising": 1, "falling": -1}[order] * edge[2]
    )


@pytest.mark.parametrize("order", EDGE_ORDERS)
@pytest.mark.parametrize("weights", ["uniform", "negative-and-zero", "powers-of-two"])
@pytest.mark.parametrize("name", PLAIN)
def test_it_is_the_plain_algorithm_and_keeps_its_theorem_in_any_order(name, weights, order):
    plain, options, ratio = PLAIN[name]
    for seed, graph in enumerate(random_graphs(weights, 25, most_vertices=9)):
        result = mwmlab.match(graph, name, edge_order=order, seed=seed, **options)
        assert (result.pairs, result.counters["edges_held"]) == plain(in_order(graph, order, seed))
        assert result.guarantee == pytest.approx(ratio)
        assert result.weight >= ratio * brute_force(graph)[0]
        mwmlab.verify(graph, result)


def test_the_certificate_proves_the_guarantee():
    graph = mwmlab.generate("log-uniform", m=100_000, weights="uniform-real")
    result = mwmlab.match(graph, "paz-schwartzman", edge_order="rising")
    mwmlab.verify(graph, result)
    assert result.unchecked == []


def test_the_stack_grows_with_the_logarithm_of_the_weights_and_not_with_the_edges():
    rising = np.arange(1, 200_001)
    star = mwmlab.Graph.from_edges(np.zeros_like(rising), rising, rising)
    held = mwmlab.match(star, "paz-schwartzman", epsilon=0.05).counters["edges_held"]
    assert 50 < held <= 1 + np.log(200_000) / np.log(1.1)


def test_the_trap_for_mcgregor_rests_on_the_order():
    graph, optimum = mwmlab.generate("stream-trap", m=500), known_optimum("stream-trap", m=500)
    assert mwmlab.match(graph, "mcgregor").weight < 0.172 * optimum
    assert mwmlab.match(graph, "mcgregor", edge_order="falling").weight > 0.5 * optimum


@pytest.mark.parametrize("name", PLAIN)
def test_a_dask_frame_is_read_once_in_the_order_of_its_rows_and_never_listed(name, monkeypatch):
    dd = pytest.importorskip("dask.dataframe")
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(rng.integers([40, 40, 1000], size=(900, 3)), columns=["u", "v", "weight"])
    rows = rows[rows["u"] != rows["v"]]
    graph = mwmlab.as_graph(dd.from_pandas(rows, npartitions=7))
    plain, options, _ = PLAIN[name]
    passes, map_edges = [], type(graph).map_edges
    monkeypatch.setattr(
        type(graph),
        "map_edges",
        lambda *given, **named: passes.append(1) or map_edges(*given, **named),
    )
    entry = mwmlab.ALGORITHMS[name]
    entry.solve(graph, **{**entry.parameters, **options})
    assert len(passes) == 1
    result = mwmlab.match(graph, name, **options)
    assert (result.pairs, result.counters["edges_held"]) == plain(rows.to_numpy().tolist())
    mwmlab.verify(graph, result)
    assert "listed" not in vars(graph)
    with pytest.raises(mwmlab.InputError, match="as their rows stand"):
        mwmlab.match(graph, name, edge_order="rising")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"edge_order": "risign"}, "did you mean 'rising'"),
        *(({"gamma": bad}, "gamma must be a positive") for bad in (0, -1, "1", np.nan, np.inf)),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(mwmlab.InputError, match=message):
        mwmlab.match([(0, 1, 1)], "mcgregor", **options)
