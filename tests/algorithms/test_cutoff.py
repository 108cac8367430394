"""A cutoff gives the optimum of the graph from which the worse edges were removed by hand."""

import dataclasses
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from mwmlab import (
    Graph,
    InfeasibleError,
    InputError,
    Points,
    VerificationError,
    as_graph,
    match,
    verify,
)
from mwmlab.algorithms.cutoff.points import PointsWithin, points_within
from mwmlab.algorithms.cutoff.rule import Cutoff
from mwmlab.algorithms.tuning import cutoff as tuning

LIGHTEST = "min-weight-max-size"
OBJECTIVES = ["max-weight", "max-weight-max-size", LIGHTEST]


def assert_as_if_removed(graph, objective, cutoff, **options):
    minimises = objective.startswith("min")
    weights = graph.lightest if minimises else graph.weight
    kept = weights <= cutoff if minimises else weights >= cutoff
    by_hand = Graph.from_edges(graph.u[kept], graph.v[kept], weights[kept], graph.n)
    expected = match(by_hand, objective=objective, **options)
    vars(graph).pop("listed", None)
    result = match(graph, objective=objective, cutoff=cutoff, **options)
    assert result.weight == pytest.approx(expected.weight, rel=1e-9)
    assert objective == "max-weight" or result.size == expected.size
    assert not result.unchecked
    verify(graph, result)
    return result


def test_networkx_agrees_on_a_list():
    source = nx.gnm_random_graph(40, 200, seed=1)
    for number, edge in enumerate(source.edges):
        source.edges[edge]["weight"] = number * 37 % 100
    cheap = source.edge_subgraph(e for e in source.edges if source.edges[e]["weight"] <= 9)
    pairs = nx.min_weight_matching(cheap)
    result = match(source, objective=LIGHTEST, cutoff=9)
    assert (result.size, result.cutoff) == (len(pairs), 9)
    assert result.weight == sum(source.edges[pair]["weight"] for pair in pairs)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("two_sides", [False, True])
@pytest.mark.parametrize("kind", [float, np.int64])
def test_matrices(objective, two_sides, kind):
    costs = (1000 * np.random.default_rng(0).random((121, 121))).astype(kind)
    graph = as_graph(costs if two_sides else np.maximum(costs, costs.T), bipartite=two_sides)
    for share in (0, 0.01, 0.3, 1):
        bound = 1000 * (share if objective == LIGHTEST else 1 - share) + 0.5
        assert_as_if_removed(graph, objective, bound)


@pytest.mark.parametrize("listed", [0, 10**6])
@pytest.mark.parametrize("two_sides", [False, True])
@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean", "manhattan", "haversine"])
def test_points_in_a_tree_and_in_a_list(monkeypatch, metric, two_sides, listed):
    monkeypatch.setattr(tuning, "PAIRS_FOR_A_TREE", 0)
    monkeypatch.setattr(tuning, "LISTED_PAIRS_PER_POINT", listed)
    rng = np.random.default_rng(2)
    positions = rng.choice(40 * rng.random((25, 2)), 1150) + rng.normal(size=(1150, 2))
    sets = (positions[:600], positions[600:] + 1) if two_sides else (positions[:700],)
    points = Points(*sets, metric=metric)
    for share in (0.001, 0.02, 0.2):
        bound = np.quantile(points.weight, share, method="lower")  # Some pair lies right on it.
        assert_as_if_removed(points, LIGHTEST, bound)
    assert_as_if_removed(points, LIGHTEST, bound, size=100)


@pytest.mark.parametrize("objective", OBJECTIVES[:2])
def test_points_that_must_be_far_apart(objective):
    points = Points(np.random.default_rng(3).normal(size=(301, 3)))
    assert [assert_as_if_removed(points, objective, gap).size for gap in (1, 100)] == [150, 0]
    assert 0 < assert_as_if_removed(points, objective, 4).size < 150


def test_a_caliper_needs_no_list_and_few_distances():
    rng = np.random.default_rng(4)
    treated, controls = rng.normal(2, 1, (3000, 1)), rng.normal(0, 1, (9000, 1))
    points = Points(treated, controls)
    assert isinstance(points_within(points, Cutoff(0.2, True)), PointsWithin)
    assert points_within(points, Cutoff(1e-4, True)).m == (cdist(treated, controls) <= 1e-4).sum()
    result = match(points, objective=LIGHTEST, cutoff=1e-3)
    assert result.pair_weights.max() <= 1e-3
    assert result.counters["work"] < points.m / 10
    assert "listed" not in vars(points)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_partitions(objective):
    dd = pytest.importorskip("dask.dataframe")
    rng = np.random.default_rng(5)
    u, v = rng.integers(0, 80, (2, 600))
    frame = pd.DataFrame({"u": u, "v": v, "weight": rng.integers(0, 100, 600)})
    bound = 12 if objective == LIGHTEST else 88
    parts = dd.from_pandas(frame, npartitions=3)
    result = match(parts, objective=objective, cutoff=bound)
    assert result.weight == match(frame, objective=objective, cutoff=bound).weight
    verify(parts, result)


def test_integers_and_floats_are_compared_exactly():
    edges = [(0, 1, 2**60 + 1), (2, 3, 2**60), (4, 5, 2**70)]
    assert match(edges, objective=LIGHTEST, cutoff=2.0**60, format="edges").pairs == [(2, 3)]
    assert match(edges, cutoff=2**60 + 1, format="edges").size == 2
    assert match({(0, 1): 2.0**60}, cutoff=2**60 + 1).size == 0
    assert match({(0, 1): 2.5}, objective=LIGHTEST, cutoff=10**400).size == 1
    assert match({(0, 1): 2}, objective=LIGHTEST, cutoff=math.inf).size == 1


def test_a_perfect_matching_that_the_cutoff_prevents_names_the_vertex():
    points = Points([[0], [1], [2], [9]], labels="abcd")
    with pytest.raises(InfeasibleError, match="d has no edge"):
        match(points, objective="min-weight-perfect", cutoff=2)


def test_verify_holds_a_result_to_its_cutoff():
    points = Points(np.random.default_rng(6).random((600, 2)))
    result = match(points, objective=LIGHTEST, cutoff=0.02)
    for other in (0.01, 0.2, None):
        with pytest.raises(VerificationError):
            verify(points, dataclasses.replace(result, cutoff=other))


@pytest.mark.parametrize("cutoff", ["3", math.nan, True, [1]])
def test_what_is_no_number_is_refused(cutoff):
    with pytest.raises(InputError, match="cutoff must be a number"):
        match({(0, 1): 2}, cutoff=cutoff)
