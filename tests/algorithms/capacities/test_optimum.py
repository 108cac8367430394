"""`exact` with capacities, against brute force, scipy's `milp` and the verifier."""

import random
from fractions import Fraction

import numpy as np
import pytest

import mwmlab
from mwmlab.algorithms.errors import NotApplicableError
from mwmlab.algorithms.tuning import capacities as tuning
from mwmlab.algorithms.tuning import pricing
from tests.algorithms.capacities.cases import (
    by_brute_force,
    by_milp,
    clustered_graph,
    random_graph,
    random_problem,
    solved,
)

LIGHTEST = "min-weight-max-size"
WEIGHTS = {
    "ties": lambda draw: draw.randint(1, 3),
    "signs": lambda draw: draw.randint(-20, 50),
    "reals": lambda draw: draw.random(),
}
LONG_WEIGHTS = {
    "200 bits": lambda draw: draw.getrandbits(200) - 2**198,
    "fields": lambda draw: sum(draw.randrange(2) << shift for shift in range(0, 150, 30)),
    "forbidden integers": lambda draw: draw.choice([10**18, draw.randint(1, 9)]),
    "forbidden reals": lambda draw: draw.choice([1e300, draw.random(), draw.random()]),
    "far apart": lambda draw: draw.gauss(0, 1) * 10.0 ** draw.randint(-200, 200),
}


def cases(model, count):
    for seed in range(count):
        draw = random.Random(seed)
        yield np.random.default_rng(seed), lambda draw=draw: (WEIGHTS | LONG_WEIGHTS)[model](draw)


@pytest.mark.parametrize("model", WEIGHTS | LONG_WEIGHTS)
def test_small_graphs_agree_with_brute_force(model):
    for rng, draw in cases(model, 100):
        graph = random_graph(rng, rng.integers(2, 8), rng.integers(14), draw)
        options = random_problem(rng, graph)
        result, best = solved(graph, options), by_brute_force(graph, options)
        assert (result is None) == (best is None)
        if result is not None:
            missed = abs(sum(map(Fraction, result.pair_weights.tolist())) - best)
            assert missed <= (0 if graph.has_integer_weights else abs(best) / 10**9)
            # The ordinary pairs count too, however small beside the forbidden ones.
            assert missed < 1e-6 or model != "forbidden reals"


@pytest.mark.parametrize("model", WEIGHTS)
def test_graphs_with_many_odd_sets_agree_with_milp(model):
    with_sets = 0
    for rng, draw in cases(model, 40):
        graph = clustered_graph(rng, rng.integers(10, 50), draw)
        options = random_problem(rng, graph)
        result = solved(graph, options)
        best = by_milp(graph, options)
        assert (result and result.weight) == (best and pytest.approx(best))
        with_sets += bool(result and len(result.certificate.set_duals))
    assert with_sets >= 5


@pytest.mark.parametrize("model", WEIGHTS | LONG_WEIGHTS)
def test_every_optimum_is_proven(model):
    families = set()
    for rng, draw in cases(model, 150 if model in WEIGHTS else 15):
        graph = clustered_graph(rng, rng.integers(10, 60), draw)
        if result := solved(graph, random_problem(rng, graph, largest=rng.choice([2, 6]))):
            families.add(len(result.certificate.vertex_parents))
    assert max(families) >= (1 if model in WEIGHTS else 2)


@pytest.mark.parametrize(
    "family",
    ["nested-blossoms", "light-windmill", "two-hubs", "hub-rings", "ties", "delaunay-length"],
)
def test_hubs_ties_and_deep_blossoms_are_proven(family):
    graph = mwmlab.generate(family, m=4000)
    nearly_plain = np.append(np.ones(graph.n - 1, int), 2)
    mixed = np.random.default_rng(0).integers(1, 4, graph.n)
    for objective in ("max-weight", LIGHTEST):
        for capacity in (nearly_plain, mixed):
            assert solved(graph, {"objective": objective, "capacity": capacity}).size


def test_a_matrix_whose_rows_all_agree_needs_few_of_its_entries():
    """The cheapest pairing of a product takes rising rows with falling columns."""
    rows, columns = np.random.default_rng(0).integers(1, 1000, (2, 1200))
    graph = mwmlab.as_graph(np.outer(rows, columns[:400]), bipartite=True)
    result = solved(graph, {"objective": LIGHTEST, "capacity": (1, 3)})
    assert result.weight == np.sort(rows) @ np.sort(columns[:400])[::-1].repeat(3)
    assert result.counters["core_edges"] < graph.m / 4


def unlisted_graph(rng, kind):
    rows, columns = rng.integers(20, 70, size=2)
    if kind == "one set":
        return mwmlab.Points(rng.random((rows, 2)))
    if kind == "two sets":
        return mwmlab.Points(rng.random((rows, 1)), rng.random((columns, 1)), metric="sqeuclidean")
    if kind == "low rank":
        costs = np.outer(rng.integers(9, size=rows), rng.integers(9, size=columns))
        return mwmlab.as_graph(costs, bipartite=True)
    costs = np.ma.array(rng.normal(size=(rows, rows)), mask=rng.random((rows, rows)) < 0.4)
    return mwmlab.as_graph(costs, bipartite=kind == "gaps")


@pytest.mark.parametrize("kind", ["one set", "two sets", "low rank", "gaps", "one side"])
def test_matrices_and_points_need_no_list(kind, monkeypatch):
    monkeypatch.setattr(pricing, "ALWAYS_LISTED_EDGES", 0)
    monkeypatch.setattr(pricing, "LISTED_EDGES_PER_VERTEX", 0)
    monkeypatch.setattr(tuning, "LISTED_MULTIPLE", 0)
    monkeypatch.setattr(tuning, "SPARE_EDGES", 1)
    for seed in range(24):
        monkeypatch.setattr(tuning, "TREE_BITS_BEYOND_DIMENSIONS", seed % 2 * 8)
        rng = np.random.default_rng(seed)
        listed = unlisted_graph(np.random.default_rng(seed), kind).listed
        graph, options = unlisted_graph(rng, kind), random_problem(rng, listed)
        if seed % 3 == 0:
            options["cutoff"] = 0.5
        result, expected = solved(graph, options), solved(listed, options)
        assert (result and result.weight) == pytest.approx(expected and expected.weight)
        assert "listed" not in vars(graph)


def test_forbidden_costs_that_go_unused_need_no_list():
    rng = np.random.default_rng(0)
    costs, is_forbidden = rng.random((300, 100)), rng.random((300, 100)) < 0.5
    options = {"objective": LIGHTEST, "capacity": (1, 3)}
    graph = mwmlab.as_graph(np.where(is_forbidden, 1e18, costs), bipartite=True)
    without = mwmlab.as_graph(np.where(is_forbidden, np.nan, costs), bipartite=True)
    assert solved(graph, options).weight == pytest.approx(solved(without, options).weight, 1e-9)
    assert "listed" not in vars(graph)


def test_a_forbidden_cost_that_must_be_used_leaves_the_rest_optimal(monkeypatch):
    costs, options = np.random.default_rng(0).random((300, 100)), {"objective": LIGHTEST}
    options["capacity"], costs[0] = (1, 3), 0
    expected = solved(mwmlab.as_graph(costs, bipartite=True), options).weight
    costs[0] = 1e18
    graph = mwmlab.as_graph(costs, bipartite=True)
    assert sum(solved(graph, options).pair_weights[1:]) == pytest.approx(expected, 1e-9)
    monkeypatch.setenv("MWMLAB_MAX_EDGES", "20000")
    with pytest.raises(NotApplicableError, match="20,000 edges that there is room for"):
        mwmlab.match(graph, **options)


@pytest.mark.parametrize("is_needed", [False, True])
def test_a_long_chain_of_losses_does_not_outweigh_a_pair(is_needed):
    """Only the light edges fill the path, and its far end has a place to spare."""
    weights = np.tile([0.25, 1.0], 1000)[:-1]
    graph = mwmlab.Graph.from_edges(np.arange(1999), np.arange(1, 2000), weights)
    options = {"capacity": np.append(np.ones(1999, int), 2), "objective": "max-weight-max-size"}
    if is_needed:
        options |= {"minimum": 1, "objective": "max-weight"}
    assert solved(graph, options).weight == 250


@pytest.mark.parametrize("spread", [1, 4, 10**6])
def test_crowded_choices_agree_with_milp(spread):
    rng, people, projects = np.random.default_rng(spread), 1500, 30
    wishes = rng.choice(projects, 3 * people, p=np.arange(1, 31) / 465) + people
    costs = rng.integers(spread, size=3 * people)
    graph = mwmlab.Graph.from_edges(np.repeat(np.arange(people), 3), wishes, costs)
    seats = np.repeat([1, 50], [people, projects])
    options = {"objective": LIGHTEST, "capacity": seats, "minimum": seats // 25}
    assert solved(graph, options).weight == by_milp(graph, options)


def test_partitions_are_listed():
    dask, pd = pytest.importorskip("dask.dataframe"), pytest.importorskip("pandas")
    frame = pd.DataFrame({"u": [0, 0, 1, 2, 0], "v": [1, 2, 2, 3, 3], "weight": [5, 4, 3, 2, 1]})
    assert solved(mwmlab.as_graph(dask.from_pandas(frame, 2)), {"capacity": 2}).weight == 12
