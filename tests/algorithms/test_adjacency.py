import numpy as np
import pytest

from mwmlab.algorithms.primitives import adjacency
from tests.sample_graphs import random_graphs


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_threads_build_the_same_lists(monkeypatch, threads):
    graphs = random_graphs("signed-reals", 20, most_vertices=30)
    inputs = [(graph.n, graph.u, graph.v, graph.weight) for graph in graphs]
    in_one_go = [adjacency.build_adjacency(*edges) for edges in inputs]
    monkeypatch.setattr(adjacency, "SLICE", 7)
    monkeypatch.setattr(adjacency, "_EDGES_FOR_THREADS", 1)
    for edges, expected in zip(inputs, in_one_go, strict=True):
        together = adjacency.build_adjacency(*edges, threads=threads)
        assert all(map(np.array_equal, together, expected))
