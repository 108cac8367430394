import networkx as nx
import numpy as np
import pandas as pd
import pytest

from mwmlab import Graph, InputError, as_graph

LARGE = 2**120 + 1
EDGES = [(2, 1, -LARGE), (0, 1, LARGE), (2, 3, 7)]


def _networkx():
    graph = nx.empty_graph(4)
    graph.add_weighted_edges_from(EDGES)
    return graph


def _matrix():
    matrix = np.ma.masked_all((4, 4), object)
    for u, v, weight in EDGES:
        matrix[u, v] = matrix[v, u] = weight
    return matrix


@pytest.mark.parametrize(
    "source",
    [
        sorted(EDGES),
        {(u, v): weight for u, v, weight in sorted(EDGES)},
        _networkx(),
        _matrix(),
        pd.DataFrame(EDGES, columns=["u", "v", "weight"]),
    ],
    ids=type,
)
def test_integers_of_any_size_stay_exact(source):
    graph = as_graph(source)
    assert graph.has_integer_weights
    assert sorted(graph.weight) == [-LARGE, 7, LARGE]
    assert set(map(type, graph.weight)) == {int}
    assert graph.lightest is graph.weight


def test_parallel_edges_keep_the_heaviest_and_the_lightest():
    graph = Graph.from_edges([0, 1, 0, 2], [1, 0, 1, 1], [5, -LARGE, 6, 1])
    assert (graph.weight.tolist(), graph.lightest.tolist()) == ([6, 1], [-LARGE, 1])
    assert graph.weight.dtype == graph.lightest.dtype == object


def test_weights_are_objects_only_when_one_needs_it():
    graph = Graph.from_edges([0, 0], [0, 1], [LARGE, 3])
    assert graph.weight.dtype == np.int64
    assert graph.lightest is graph.weight
    assert Graph.from_edges([0], [1], np.array([2**64 - 1], np.uint64)).weight[0] == 2**64 - 1


def test_an_integer_beyond_the_floats_cannot_stand_among_reals():
    with pytest.raises(InputError, match="edge 1: the weight is too large"):
        Graph.from_edges([0, 1], [1, 2], [0.5, 10**400])
