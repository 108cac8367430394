import numpy as np
import pytest

import mwmlab

PATH = mwmlab.Graph.from_edges([0, 1, 2], [1, 2, 3], [2, 3, 2], n=5, labels="abcde")


def test_result_speaks_in_labels():
    result = mwmlab.match(PATH, "networkx")
    assert result.pairs == [("a", "b"), ("c", "d")]
    assert result.unmatched == ["e"]
    assert result.weight == 4
    assert type(result.weight) is int


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "network"}, "did you mean 'networkx'"),
        ({"algorithm": "networkx", "epsilon": 0.1}, "takes no option 'epsilon'"),
        ({"algorithm": "networkx", "objective": "best"}, "no objective 'best'"),
        ({"algorithm": "networkx", "seed": -1}, "seed must be"),
        ({"algorithm": "networkx", "threads": 0}, "threads must be"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(mwmlab.InputError, match=message):
        mwmlab.match(PATH, **options)


def test_counters_keep_their_kind_of_number():
    def solve(graph):
        counters = {"moves": np.int32(3), "temperature": np.float32(0.25)}
        return mwmlab.Solution(np.full(graph.n, -1), 0, counters)

    counters = mwmlab.match(PATH, mwmlab.Algorithm("mine", "", "", "", "", solve)).counters
    assert [(value, type(value)) for value in counters.values()] == [(3, int), (0.25, float)]
