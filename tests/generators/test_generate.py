import functools
import itertools
import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from mwmlab import Graph, InputError, generate, match
from mwmlab.generators import FAMILIES, GEOMETRIC_FIVE, REFERENCE_GRAPHS, WEIGHT_MODELS


def edges_of(graph):
    return list(zip(graph.u.tolist(), graph.v.tolist(), strict=True))


def weighted_edges_of(graph):
    return list(zip(edges_of(graph), graph.weight.tolist(), strict=True))


def as_networkx(graph):
    return nx.Graph(edges_of(graph))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("family", FAMILIES)
def test_every_size_and_weight_model_gives_a_simple_sorted_graph(family):
    models = itertools.cycle([None, *WEIGHT_MODELS])
    for name, size in itertools.product("nm", [*range(12), 50, 300]):
        graph = generate(family, weights=next(models), **{name: size})
        rebuilt = Graph.from_edges(graph.u, graph.v, graph.weight, graph.n)
        assert weighted_edges_of(rebuilt) == weighted_edges_of(graph)
        assert (graph.u.dtype, graph.v.dtype) == (np.int32, np.int32)
        assert graph.weight.dtype == rebuilt.weight.dtype or graph.m == 0
        least = 0 if family in GEOMETRIC_FIVE else np.nextafter(0, 1)
        assert (graph.weight >= least).all() or family in ("product-matrix", "tall-matrix")


@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "mycielski"])
def test_the_size_is_near_the_one_asked_for(family):
    assert generate(family, m=2e4).m == pytest.approx(20_000, rel=0.1)
    assert generate(family, n=1000).n == pytest.approx(1000, rel=0.03)


@pytest.mark.parametrize("family", REFERENCE_GRAPHS + GEOMETRIC_FIVE)
def test_the_seed_fixes_the_graph(family):
    first, again, other = (weighted_edges_of(generate(family, m=500, seed=s)) for s in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("family", FAMILIES)
def test_the_weight_model_never_changes_the_edges(family):
    own = edges_of(generate(family, m=200))
    assert all(edges_of(generate(family, m=200, weights=name)) == own for name in WEIGHT_MODELS)


@pytest.mark.parametrize(
    ("family", "edges_per_vertex"),
    [("random", 5), ("grid", 2), ("delaunay-length", 3), ("knn-closeness", 6), ("power-law", 8)],
)
def test_reference_graphs_have_their_density(family, edges_per_vertex):
    assert generate(family, m=12_000).n == pytest.approx(12_000 / edges_per_vertex, rel=0.02)


def test_gnm_has_exactly_m_edges_and_favours_no_pair():
    counts = Counter()
    for seed in range(600):
        edges = edges_of(generate("gnm", n=5, m=5, seed=seed))
        assert len(set(edges)) == 5
        counts.update(edges)
    assert sorted(counts) == list(itertools.combinations(range(5), 2))
    assert 250 < min(counts.values()) <= max(counts.values()) < 350


def test_bipartite_can_fill_both_sides():
    graph = generate("bipartite", n=7, m=12)
    assert edges_of(graph) == list(itertools.product(range(3), range(3, 7)))


def test_power_law_degrees_fall_with_the_stated_exponent():
    graph = generate("power-law", m=200_000)
    degrees = np.bincount(np.concatenate([graph.u, graph.v]))
    ranks = np.arange(50, 2000)
    assert np.polyfit(np.log(ranks + 1), np.log(degrees[ranks]), 1)[0] == pytest.approx(
        -0.7, abs=0.03
    )


@pytest.mark.parametrize(("family", "shape"), [("grid", [4, 4]), ("grid-3d", [3, 3, 3])])
def test_grids_are_those_of_networkx(family, shape):
    assert nx.is_isomorphic(as_networkx(generate(family, n=math.prod(shape))), nx.grid_graph(shape))


@pytest.mark.parametrize("order", range(2, 8))
def test_mycielski_is_that_of_networkx(order):
    theirs = nx.mycielski_graph(order)
    expected = sorted(tuple(sorted(edge)) for edge in theirs.edges)
    assert edges_of(generate("mycielski", n=len(theirs) + 1)) == expected
    assert edges_of(generate("mycielski", m=len(expected))) == expected


def test_rmat_has_the_expected_edges_and_isolated_vertices():
    """Both follow from the chance of each cell, which is a Kronecker power."""
    bits, draws = 10, 16 * 2**10
    chance = functools.reduce(np.kron, [np.array([[0.57, 0.19], [0.19, 0.05]])] * bits)
    either = chance + chance.T - 2 * np.diag(chance.diagonal())
    graph = generate("rmat", n=2**bits)
    assert graph.m == pytest.approx((1 - (1 - either) ** draws).sum() / 2, rel=0.02)
    isolated = graph.n - len(np.union1d(graph.u, graph.v))
    assert isolated == pytest.approx(((1 - either.sum(axis=0)) ** draws).sum(), rel=0.15)
    assert generate("rmat", m=3000).m == 3000


def test_delaunay_is_planar_and_holds_the_euclidean_spanning_tree():
    graph = generate("delaunay-length", n=60, scale=2**40)
    all_pairs = generate("complete-length", n=60, scale=2**40)
    lengths = nx.Graph((*edge, {"weight": weight}) for edge, weight in weighted_edges_of(all_pairs))
    assert nx.is_planar(as_networkx(graph))
    assert set(weighted_edges_of(graph)) <= set(weighted_edges_of(all_pairs))
    assert all(
        as_networkx(graph).has_edge(*edge) for edge in nx.minimum_spanning_tree(lengths).edges
    )


def test_knn_joins_each_point_to_its_nearest():
    all_pairs = generate("complete-length", n=40, scale=2**40)
    lengths = np.full((40, 40), np.inf)
    lengths[all_pairs.u, all_pairs.v] = lengths[all_pairs.v, all_pairs.u] = all_pairs.weight
    nearest = np.argsort(lengths)[:, :3].tolist()
    expected = {(min(a, b), max(a, b)) for a, row in enumerate(nearest) for b in row}
    assert set(edges_of(generate("knn", n=40, k=3))) == expected


@pytest.mark.parametrize(
    ("model", "least", "median", "most"),
    [
        ("uniform", 1, 500_000, 10**6),
        ("uniform-real", 0, 0.5, 1),
        ("log-uniform", 1, 10**4.5, 10**9),
        ("few-values", 1, 2, 3),
        ("unit", 1, 1, 1),
        # The median distance between two uniform points of the unit square is 0.512.
        ("length", 1, 0.512e7, 1.415e7),
        ("geometric", 85_000, 988_000, 1_500_000),
        ("vertex-sum", 2, 1_005_000, 2_010_000),
    ],
)
def test_weight_models_have_their_range_and_median(model, least, median, most):
    weight = generate("gnm", m=100_000, weights=model).weight
    assert least <= weight.min() <= weight.max() <= most
    assert np.median(weight) == pytest.approx(median, rel=0.1)
    assert weight.dtype == (np.float64 if model == "uniform-real" else np.int64)


def test_closeness_falls_with_length():
    lengths = generate("knn", m=1000, weights="length", scale=2**40).weight
    closeness = generate("knn-closeness", m=1000).weight
    assert closeness == pytest.approx(1e6 * (1 - lengths / lengths.max()), abs=1)


def test_vertex_sums_cancel_around_a_cycle_of_four():
    weight = dict(weighted_edges_of(generate("complete", n=12, weights="vertex-sum")))
    for a, b, c, d in itertools.combinations(range(12), 4):
        assert abs(weight[a, b] + weight[c, d] - weight[a, c] - weight[b, d]) < 20_000


@pytest.mark.parametrize(
    ("model", "formula"),
    [
        ("bump", lambda x, y: math.exp(-8 * math.dist((x, y), (0.5, 0.5)) ** 2)),
        ("slope", lambda x, y: 1 + x + 0.37 * y),
        ("waves", lambda x, y: 2 + math.sin(6 * x) * math.cos(5 * y)),
    ],
)
def test_smooth_weights_follow_the_midpoints_of_a_grid(model, formula):
    for (u, v), weight in weighted_edges_of(generate("grid", n=25, weights=model)):
        assert weight == round(1e6 * formula((u // 5 + v // 5) / 8, (u % 5 + v % 5) / 8))


@pytest.mark.parametrize("family", ["delaunay-bump", "delaunay-slope"])
def test_neighbouring_edges_of_a_smooth_triangulation_weigh_nearly_the_same(family):
    graph = generate(family, m=30_000)
    steps = np.diff(graph.weight)[np.diff(graph.u) == 0]
    assert np.median(abs(steps)) < 0.05 * graph.weight.std()


@pytest.mark.parametrize("model", ["pure-sum", "index-sum"])
def test_sums_without_noise_give_all_perfect_matchings_one_weight(model):
    weight = dict(weighted_edges_of(generate("complete", n=4, weights=model)))
    assert weight[0, 1] + weight[2, 3] == weight[0, 2] + weight[1, 3] == weight[0, 3] + weight[1, 2]
    assert len(set(weight.values())) >= 5


def test_scale_belongs_to_the_weight_model():
    assert set(generate("gnm", m=1000, scale=4).weight.tolist()) == {1, 2, 3, 4}
    assert generate("delaunay-1000", m=20_000).weight.max() == 1000
    assert generate("delaunay-1000", m=100, weights="unit").weight.max() == 1


@pytest.mark.parametrize(
    ("family", "arguments", "message"),
    [
        ("gird", {"m": 9}, "did you mean 'grid'"),
        ("gnm", {"m": 9, "weights": "?"}, "no weight model '\\?'; choose from uniform"),
        ("gnm", {}, "needs a size"),
        ("gnm", {"edges": 9}, "takes no 'edges'; its sizes: n, m"),
        ("gnm", {"n": 4, "m": 7}, "room for 6 edges"),
        ("gnm", {"m": -1}, "m must be a whole number"),
        ("gnm", {"m": 2.5}, "m must be a whole number"),
        ("gnm", {"m": math.nan}, "m must be a whole number"),
        ("gnm", {"m": "9"}, "m must be a whole number"),
        ("gnm", {"n": 10**12}, "vertices exceed the limit"),
        ("grid", {"m": 1e12}, "edges exceed the limit"),
        ("complete", {"n": 10**6}, "edges exceed the limit"),
        ("hardcard", {"n": 10**6}, "edges exceed the limit"),
        ("knn", {"n": 10**6, "k": 10**5}, "edges exceed the limit"),
        ("epsilon-trap", {"n": 9, "k": 10**12}, "vertices exceed the limit"),
        ("gnm", {"m": 9, "seed": -1}, "seed must be"),
        ("gnm", {"m": 9, "scale": 0}, "scale must be"),
        ("grid-index-sum", {"n": 10**4, "scale": 2**52}, "overflows 64 bits"),
        ("grid", {"n": 9, "m": 12}, "not both"),
        ("hardcard", {"n": 6, "m": 8}, "not both"),
        ("knn", {"n": 9, "k": 0}, "k must be"),
        ("half-trap", {"n": 9, "scale": 5}, "fixed weights"),
    ],
)
def test_a_bad_request_names_its_fault(family, arguments, message):
    with pytest.raises(InputError, match=message):
        generate(family, **arguments)


def test_delaunay_1000_has_the_published_optimum_per_vertex():
    """Pothen, Ferdous and Manne 2019, Table 3.3, give 381, to two digits."""
    graph = generate("delaunay-1000", n=2**14)
    assert match(graph).weight / graph.n == pytest.approx(381, rel=0.015)
