import math

import numpy as np
import pytest

import mwmlab
from mwmlab.algorithms.progress import heard_by
from tests.augmentations import exact_weight
from tests.oracles import brute_force
from tests.sample_graphs import path, random_graphs

NAME = "distributed-half"


class Recorder(list):
    def __enter__(self): ...

    def __exit__(self, *_): ...

    def hear(self, mate):
        self.append(mate.copy())


@pytest.mark.parametrize("weights", ["uniform", "near-ties", "powers-of-two"])
def test_each_repetition_gains_a_sixth_of_what_is_missing_to_one_half(weights):
    """The lemma behind the theorem: 2δ/3 of it, with δ = 1/4."""
    for seed, graph in enumerate(random_graphs(weights, 60)):
        with heard_by(heard := Recorder()):
            mwmlab.match(graph, NAME, seed=seed)
        half, before = brute_force(graph)[0] / 2, 0
        for weight in (exact_weight(graph, mate) for mate in heard):
            assert weight > before
            assert weight - before >= (half - before) / 6
            before = weight
        assert before >= half


def test_rounds_and_messages_on_a_path_of_three_edges():
    """6 tell weights; 4 propose and 2 withdraw; 6 tell weights again, and no gain is left."""
    counters = mwmlab.match(path([1, 4, 1]), NAME).counters
    assert (counters["rounds"], counters["messages"]) == (1 + 2 + 1 + 1, 6 + 4 + 2 + 6)


def test_a_rising_path_takes_few_rounds_where_locally_heaviest_edges_take_n():
    n = 100_000
    result = mwmlab.match(path(np.arange(1, n)), NAME, epsilon=0.45)
    assert result.counters["rounds"] < 3 * math.log2(n)
