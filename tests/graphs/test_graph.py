import numpy as np
import pandas as pd
import pytest

from mwmlab import Graph, InputError


@pytest.mark.parametrize(
    ("n", "m"), [(1, 3), (2, 50), (40, 3_000), (3_000, 40_000), (10**8, 20_000), (900, 1_200_000)]
)
@pytest.mark.parametrize("skewed", [False, True])
def test_edges_are_sorted_and_merged_as_pandas_does(n, m, skewed):
    random = np.random.default_rng(m)
    u, v = (n * random.random((2, m)) ** (9 if skewed else 1)).astype(int)
    weight = random.normal(size=m) if skewed else random.integers(-(2**62), 2**62, m)
    graph = Graph.from_edges(u, v, weight, n)
    table = pd.DataFrame({"u": np.minimum(u, v), "v": np.maximum(u, v), "weight": weight})[u != v]
    expected = table.groupby(["u", "v"]).weight.agg(["max", "min"]).reset_index()
    for ours, name in zip((graph.u, graph.v, graph.weight, graph.lightest), expected, strict=True):
        assert np.array_equal(ours, expected[name])


def test_the_graph_shares_nothing_with_its_input():
    weight = np.array([5, 7])
    graph = Graph.from_edges([0, 1], [1, 2], weight)
    weight[0] = 0
    assert graph.weight.tolist() == [5, 7]
    assert not graph.weight.flags.writeable


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0], [1], [np.nan]), "edge 0: the weight is nan"),
        (([0], [1], ["3"]), "'3' is not a number"),
        (([0], [-1]), "negative"),
        (([0.5], [1]), "whole vertex numbers"),
        (([0], [1, 2]), "differ in length"),
        (([0], [3], None, 2), "need 4 vertices"),
        (([0], [10**15]), "exceed the limit"),
    ],
)
def test_bad_arrays_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        Graph.from_edges(*arguments)
