"""`result.duals`, checked as a student would: each edge is covered, and the bound follows."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

from mwmlab import Points, as_graph, match
from mwmlab.inputs.options import ReadOptions
from mwmlab.saved_result import SavedResult, to_json

OBJECTIVES = ["max-weight", "max-weight-max-size", "min-weight-max-size", "min-weight-perfect"]
WEIGHTS = {
    "integer": lambda rng: int(rng.integers(-3, 30)),
    "real": lambda rng: float(rng.normal(2, 1)),
    "far apart": lambda rng: float(10.0 ** rng.integers(-40, 40) * rng.random()),
    "long": lambda rng: int(rng.integers(1, 9)) * 10**40 + int(rng.integers(9)),
}


def edge_list(seed, weights="integer", n=12):
    """Triangles in a ring, which make odd sets, and a few chords. It has a perfect matching."""
    rng, names = np.random.default_rng(seed), [f"v{number}" for number in range(n)]
    return [
        (names[u], names[v], WEIGHTS[weights](rng))
        for u, v in itertools.combinations(range(n), 2)
        if u // 3 == v // 3 or v == u + 1 or rng.random() < 0.1
    ]


def check_by_hand(edges, result):
    """Returns the number of odd sets."""
    duals, sign = result.duals, -1 if result.objective.startswith("min") else 1
    y, sets = duals.vertices, [(set(members), z) for members, z in duals.odd_sets]
    assert set(y) == {*result.unmatched, *itertools.chain(*result.pairs)}
    assert {type(dual) for dual in [*y.values(), *(z for _, z in sets)]} <= {int, Fraction}
    for u, v, weight in edges:
        cover = y[u] + y[v] + sum(z for members, z in sets if u in members and v in members)
        assert sign * cover >= sign * weight
    assert all(sign * z >= 0 and len(members) % 2 for members, z in sets)
    assert all(sign * dual >= sign * duals.floor for dual in y.values())
    if result.objective == "max-weight" and result.required_size is None:
        assert duals.floor == 0
    bound = sum(y.values()) + sum(z * (len(members) // 2) for members, z in sets)
    bound -= duals.floor * (len(y) - 2 * result.size)
    if isinstance(result.weight, int):
        bound = sign * math.floor(sign * bound)
    assert 0 <= sign * (Fraction(result.upper_bound) - bound) <= abs(bound) * 1e-15
    return len(sets)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_list_under_each_objective(objective, weights):
    lists = [edge_list(seed, weights) for seed in range(20)]
    odd_sets = sum(check_by_hand(edges, match(edges, objective=objective)) for edges in lists)
    assert odd_sets or weights == "far apart"


@pytest.mark.parametrize("objective", ["max-weight", "min-weight-max-size"])
def test_a_fixed_size_has_a_floor(objective):
    floors = set()
    for size in range(1, 6):
        result = match(edges := edge_list(size), objective=objective, size=size)
        check_by_hand(edges, result)
        floors.add(result.duals.floor)
    assert len(floors) > 2


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("rows", [4, 50])
def test_a_matrix(objective, rows):
    shape = rows, rows + 3 * (objective != "min-weight-perfect")
    matrix = np.random.default_rng(rows).integers(1, 1000, shape)
    edges = [(("row", r), ("column", c), int(w)) for (r, c), w in np.ndenumerate(matrix)]
    check_by_hand(edges, match(as_graph(matrix, bipartite=True), objective=objective))


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("count", [10, 70])
def test_points(objective, count):
    places = np.random.default_rng(count).integers(0, 1000, (count, 2)).tolist()
    names = [f"p{number}" for number in range(count)]
    edges = [
        (u, v, abs(at_u[0] - at_v[0]) + abs(at_u[1] - at_v[1]))
        for (u, at_u), (v, at_v) in itertools.combinations(zip(names, places, strict=True), 2)
    ]
    check_by_hand(edges, match(Points(places, None, "manhattan", names), objective=objective))


@pytest.mark.parametrize(
    ("algorithm", "weights"),
    [
        ("small-weight", "integer"),
        *itertools.product(["certified", "linear-scaling"], ["integer", "real", "long"]),
    ],
)
def test_an_approximation(algorithm, weights):
    for seed in range(10):
        edges = edge_list(seed, weights)
        result = match(edges, algorithm, epsilon=1 / 3)
        check_by_hand(edges, result)


def test_a_cutoff_and_max_size():
    edges = edge_list(2)
    check_by_hand([edge for edge in edges if edge[2] >= 9], match(edges, cutoff=9))
    check_by_hand([(u, v, 1) for u, v, _ in edges], match(edges, objective="max-size"))


def bound_with_capacities(edges, result, most, least):
    """The sum in the docstring of `DualsWithCapacities`."""
    duals, best = result.duals, min if result.objective.startswith("min") else max
    sets = list(zip(duals.odd_sets, duals.leaving_edges, duals.counted_at_minimum, strict=True))
    total = 2 * result.size * duals.floor
    for u, v, weight in edges:
        held = (z for (B, z), F, _ in sets if (u in B and v in B) or (u, v) in F or (v, u) in F)
        total += best(0, Fraction(weight) - duals.vertices[u] - duals.vertices[v] - sum(held))
    for vertex, y in duals.vertices.items():
        price, added = y - duals.floor, sum(z for (_, z), _, low in sets if vertex in low)
        total += least[vertex] * price + (most[vertex] - least[vertex]) * best(0, price + added)
    for (members, z), leaving, low in sets:
        assert z == best(0, z)
        places = len(leaving) + sum((least if one in low else most)[one] for one in members)
        total += z * (places // 2)
    return total


@pytest.mark.parametrize("weights", ["integer", "real"])
def test_capacities(weights, tmp_path):
    problems = [*({"objective": name} for name in OBJECTIVES[:3]), {"size": 7}]
    leaving_edges = at_minimum = 0
    for seed, options in itertools.product(range(20), problems):
        edges, rng = edge_list(seed, weights), np.random.default_rng(seed)
        most = {f"v{number}": 1 + (number % 4 > 0) + (number == 5) for number in range(12)}
        least = {vertex: int(rng.random() < 0.3) for vertex in most}
        result = match(graph := as_graph(edges), capacity=most, minimum=least, **options)
        bound = bound_with_capacities(edges, result, most, least)
        assert bound == pytest.approx(result.weight, rel=0 if weights == "integer" else 1e-9)
        leaving_edges += any(result.duals.leaving_edges)
        low = itertools.chain(*result.duals.counted_at_minimum)
        at_minimum += any(least[vertex] < most[vertex] for vertex in low)
    assert leaving_edges
    assert at_minimum
    (path := tmp_path / "result.json").write_text(to_json(result, graph, ReadOptions()), "utf-8")
    assert SavedResult(path).result_on(graph).duals == result.duals


def test_capacities_on_a_matrix():
    matrix = np.random.default_rng(0).integers(1, 100, (9, 5))
    edges = [(("row", r), ("column", c), int(w)) for (r, c), w in np.ndenumerate(matrix)]
    result = match(matrix, objective="min-weight-max-size", capacity=(2, 4), minimum=(0, 3))
    most = {vertex: 2 if vertex[0] == "row" else 4 for vertex in result.duals.vertices}
    least = {vertex: 0 if vertex[0] == "row" else 3 for vertex in most}
    assert bound_with_capacities(edges, result, most, least) == result.weight


@pytest.mark.parametrize("algorithm", ["greedy", "scaling", "three-quarters"])
def test_no_certificate_gives_no_duals(algorithm):
    assert match(edge_list(0), algorithm).duals is None


@pytest.mark.parametrize("weights", WEIGHTS)
def test_a_saved_result_has_the_same_duals(weights, tmp_path):
    graph, path = as_graph(edges := edge_list(1, weights)), tmp_path / "result.json"
    result = match(graph, objective="min-weight-max-size", size=5)
    path.write_text(to_json(result, graph, ReadOptions()), "utf-8")
    reloaded = SavedResult(path).result_on(graph)
    check_by_hand(edges, reloaded)
    assert reloaded.duals == result.duals
