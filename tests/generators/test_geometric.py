import networkx as nx
import numpy as np
import pytest

from mwmlab import generate, match
from mwmlab.generators import GEOMETRIC_FIVE


def as_networkx(graph):
    edges = zip(graph.u.tolist(), graph.v.tolist(), graph.weight.tolist(), strict=True)
    return nx.Graph((u, v, {"weight": weight}) for u, v, weight in edges)


@pytest.mark.parametrize("family", GEOMETRIC_FIVE)
@pytest.mark.parametrize("size", [{"n": 2}, {"n": 10}, {"n": 50}, {"m": 45}, {"m": 159}])
def test_the_lightest_perfect_matching_is_that_of_networkx(family, size):
    for seed in range(3):
        graph = generate(family, seed=seed, **size)
        theirs = as_networkx(graph)
        pairs = nx.min_weight_matching(theirs)
        assert 2 * len(pairs) == graph.n
        lightest = sum(theirs.edges[pair]["weight"] for pair in pairs)
        assert match(graph, objective="min-weight-perfect").weight == lightest


def test_the_two_delaunay_graphs_differ_only_in_the_side_of_the_square():
    fine, coarse = (generate(f"delaunay-{grain}", n=2500) for grain in ("fine", "coarse"))
    lengths = generate("delaunay", n=2500, weights="length", scale=2**40).weight / 2**40
    assert (fine.weight == np.rint(10**6 * lengths)).all()
    assert (coarse.weight == np.rint(50 * lengths)).all()


def test_discs_have_ten_near_neighbours_and_one_far():
    graph = generate("discs", n=20_000)
    is_near = graph.weight <= 10**6 * (10 / np.pi / graph.n) ** 0.5 + 1
    assert 2 * is_near.sum() / graph.n == pytest.approx(10, rel=0.03)
    far_ends = np.concatenate([graph.u[~is_near], graph.v[~is_near]])
    assert len(set(far_ends)) == len(far_ends) > 0.99 * graph.n


def test_max_cut_is_a_planar_cubic_graph_of_weightless_triangles():
    graph = as_networkx(generate("max-cut", n=600))
    inside = nx.Graph((u, v) for u, v, weight in graph.edges(data="weight") if weight == 0)
    assert nx.is_planar(graph)
    assert nx.is_connected(graph)
    assert {degree for _, degree in graph.degree} == {3}
    assert [len(face) for face in nx.connected_components(inside)] == [3] * 200
    assert inside.number_of_edges() == 600
