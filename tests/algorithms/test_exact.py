import json

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from benchmarks import agreement
from mwmlab import ALGORITHMS, Graph, InfeasibleError, as_graph, generate, match, verify
from mwmlab.algorithms import Objective
from tests.oracles import brute_force, brute_force_by_size, networkx_optimum

WEIGHTS = {
    "ties": lambda rng, m: rng.integers(-1, 4, m),
    "signed": lambda rng, m: rng.integers(-1000, 1000, m),
    "near 2**53": lambda rng, m: 2**53 - rng.integers(0, 9, m) - 2**53 * rng.integers(0, 2, m),
    "near 2**63": lambda rng, m: rng.integers(-1, 2, m) * (2**63 - 300) + rng.integers(0, 300, m),
    "real": lambda rng, m: rng.random(m) * 10.0 ** rng.integers(-300, 300),
    "real, many magnitudes": lambda rng, m: 10 ** rng.uniform(-6, 6, m),
    "real, all magnitudes": lambda rng, m: rng.choice([-1, 1], m) * 10 ** rng.uniform(-320, 300, m),
    "ends of 64 bits": lambda rng, m: rng.choice([-(2**63), 2**63 - 1, 2**56, 2**57 + 1, 3, 0], m),
    "200 bits": lambda rng, m: [int.from_bytes(rng.bytes(25), signed=True) for _ in range(m)],
    "packed criteria": lambda rng, m: sum(
        rng.integers(-1, 2, m).astype(object) << shift for shift in range(0, 130, 19)
    ),
}


def random_graph(seed, n, density, weights):
    rng = np.random.default_rng(seed)
    m = int(rng.integers(0, density * n))
    return Graph.from_edges(*rng.integers(0, n, (2, m)), WEIGHTS[weights](rng, m), n=n)


def assert_optimal(graph, objective, optimum, **options):
    if optimum is None:
        with pytest.raises(InfeasibleError, match="no perfect matching"):
            match(graph, objective=objective)
        return
    result = match(graph, objective=objective, **options)
    verify(graph, result)
    weight, size = optimum
    tolerance = 0 if graph.has_integer_weights else 1e-9 * abs(weight)
    assert abs(result.weight - weight) <= tolerance
    assert (objective == "max-weight" and not options) or result.size == size
    assert result.certified_ratio >= 1 - 1e-9
    assert result.upper_bound == result.weight or not graph.has_integer_weights
    assert result.unchecked == []


@pytest.mark.parametrize("objective", list(Objective)[:4])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_agrees_with_brute_force_and_networkx(objective, weights, both_ways):
    for seed in range(60):
        graph = random_graph(seed, 1 + seed % 12, 4, weights)
        assert_optimal(graph, objective, brute_force(graph, objective))
    for seed in range(3):
        graph = random_graph(seed, 50, 5, weights)
        assert_optimal(graph, objective, networkx_optimum(graph, objective))


@pytest.mark.parametrize("algorithm", ["exact", "networkx"])
def test_max_size_ignores_the_weights(algorithm, both_ways):
    for seed in range(60):
        graph = random_graph(seed, 1 + seed % 12, 2, "signed" if seed % 2 else "200 bits")
        _, size = brute_force(graph, Objective.MAX_WEIGHT_MAX_SIZE)
        result = match(graph, algorithm, objective="max-size")
        verify(graph, result)
        assert (result.size, result.weight) == (size, size)
        assert algorithm != "exact" or (result.upper_bound, result.unchecked) == (size, [])


@pytest.mark.parametrize("objective", list(Objective)[:3])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_every_size_agrees_with_brute_force(objective, weights, both_ways):
    for seed in range(25):
        graph = random_graph(seed, 1 + seed % 12, 4, weights)
        optima = brute_force_by_size(graph, objective)
        for size, weight in enumerate(optima):
            assert_optimal(graph, objective, (weight, size), size=size)
        with pytest.raises(InfeasibleError, match=f"the largest has {len(optima) - 1}$"):
            match(graph, objective=objective, size=len(optima))


@pytest.mark.parametrize("family", ["ties", "delaunay-length", "grid", "power-law"])
def test_sizes_are_met_exactly_on_larger_graphs(family):
    graph = generate(family, m=20_000)
    most = match(graph, objective="max-weight-max-size").size
    for size in (1, most // 3, most - 1, most):
        result = match(graph, objective="min-weight-max-size", size=size)
        verify(graph, result)
        assert (result.size, result.required_size) == (size, size)
        assert result.upper_bound == result.weight


def test_a_size_agrees_with_scipy_on_a_padded_matrix():
    # Each spare row takes one of the columns that stay free, and each spare column a row.
    costs = np.random.default_rng(0).integers(1, 1000, (60, 90))
    padded = np.block([[costs, np.zeros((60, 20))], [np.zeros((50, 90)), np.full((50, 20), 1e9)]])
    result = match(as_graph(costs, bipartite=True), objective="min-weight-max-size", size=40)
    assert result.weight == padded[linear_sum_assignment(padded)].sum()


def test_wide_integers_with_deeply_nested_and_crossing_sets():
    lengths = generate("delaunay-length", n=1500)
    rng = np.random.default_rng(0)
    coarse = (lengths.weight * 20 // lengths.weight.mean()).astype(int).astype(object)
    fine = rng.integers(0, 3, (2, lengths.m)).astype(object)
    graph = Graph.from_edges(lengths.u, lengths.v, (coarse << 140) + (fine[0] << 70) + fine[1])
    result = match(graph, objective="min-weight-max-size")
    verify(graph, result)
    assert result.upper_bound == result.weight
    assert result.certificate.vertex_parents.ndim == 2
    # Narrower fields that still cannot carry into each other give the same sums.
    narrow = Graph.from_edges(graph.u, graph.v, (coarse << 24) + (fine[0] << 12) + fine[1])
    best = match(narrow, objective="min-weight-max-size").weight
    assert result.weight == (best >> 24 << 140) + (best >> 12 & 4095) * 2**70 + best % 4096


def test_integers_of_more_digits_than_python_prints():
    huge = 10**5000
    triangles = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5), (5, 6)]
    graph = as_graph([(u, v, huge + u * v) for u, v in triangles])
    assert_optimal(graph, "max-weight", (3 * huge + 44, 3))
    result = match(graph)
    assert f"weight 3{'0' * 4998}44," in repr(result)
    assert result.to_dataframe()["weight"].sum() == result.weight


@pytest.mark.parametrize("objective", list(Objective)[:4])
def test_the_bound_of_integer_weights_is_the_weight(objective):
    graph = generate("delaunay-length", n=2000)
    result = match(graph, objective=objective)
    verify(graph, result)
    assert result.upper_bound == result.weight
    assert len(result.certificate.set_duals) > 0


@pytest.mark.skipif(ALGORITHMS["lemon"].missing() is not None, reason="LEMON is not installed")
def test_a_sample_agrees_with_lemon():
    assert agreement.disagreements(range(1500)) == []


@pytest.mark.parametrize("forbidden", [1e18, 1e300, 10**18, 2**63 - 1])
def test_a_forbidden_edge_does_not_blur_the_rest(forbidden):
    rng = np.random.default_rng(0)
    u, v = np.triu_indices(12, 1)
    costs = rng.random(len(u)) if isinstance(forbidden, float) else rng.integers(1, 99, len(u))
    costs[::7] = forbidden
    graph = Graph.from_edges(u, v, costs)
    assert_optimal(graph, "min-weight-perfect", brute_force(graph, "min-weight-perfect"))
    assert match(graph, objective="min-weight-perfect").certified_ratio >= 1 - 1e-9


def test_duals_that_outgrow_64_bits_still_give_the_exact_optimum():
    # The light edges are forced, so the duals climb by 2**53 with each heavy edge of the path.
    # Each light edge is a choice between the two perfect matchings of a square.
    rng = np.random.default_rng(0)
    corners = 4 * np.arange(600)
    sides = rng.integers(1, 9, (4, len(corners)))
    u = np.concatenate([corners + side for side in range(4)] + [corners[:-1] + 1])
    v = np.concatenate([corners + (side + 1) % 4 for side in range(4)] + [corners[1:]])
    graph = Graph.from_edges(u, v, np.append(sides, [2**53] * (len(corners) - 1)))
    result = match(graph, objective="max-weight-max-size")
    verify(graph, result)
    assert result.certificate.vertex_duals.dtype == object
    assert (
        result.upper_bound
        == result.weight
        == np.maximum(sides[0] + sides[2], sides[1] + sides[3]).sum()
    )


def test_a_light_optimum_beside_a_heavy_real_edge():
    path = Graph.from_edges([0, 1, 2], [1, 2, 3], [0.1, 1e30, 0.1])
    assert_optimal(path, "max-weight-max-size", (0.2, 2))


def test_cases_that_tripped_other_libraries(corpus):
    path = corpus.parent / "cases.json"
    if not path.exists():
        pytest.skip("there is no cases.json beside the corpus")
    for case in json.loads(path.read_text()):
        result = match([tuple(edge) for edge in case["edges"]], objective=case["objective"])
        assert result.weight == case["weight"], case["source"]
        assert case["size"] in (None, result.size), case["source"]


@pytest.mark.parametrize("objective", ["max-weight", "min-weight-perfect"])
@pytest.mark.parametrize("noise", [1, 50, 10**4])
def test_dense_graphs_with_many_expansions_are_proven_optimal(objective, noise):
    for seed in range(10):
        rng = np.random.default_rng(seed)
        u, v = np.triu_indices(80, 1)
        rating = rng.integers(1, 300, 80)
        graph = Graph.from_edges(u, v, rating[u] * rating[v] + rng.integers(0, noise, len(u)))
        result = match(graph, objective=objective)
        verify(graph, result)
        assert result.upper_bound == result.weight


def test_work_on_products_of_ratings_is_at_most_cubic():
    def scans(n):
        u, v = np.triu_indices(n, 1)
        graph = Graph.from_edges(u, v, (u + 1) * (v + 1))
        return match(graph, objective="min-weight-perfect").counters["edge_scans"]

    assert scans(240) < 1.25 * 2**3 * scans(120)
