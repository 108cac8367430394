"""The solvers stay right when the depth-first pass finds their paths."""

import networkx as nx
import pytest

from mwmlab import generate, match, verify
from tests.algorithms.blossom.snapshot import weighted_edges


@pytest.mark.usefixtures("crowded_steps")
@pytest.mark.parametrize("objective", ["max-weight", "max-weight-max-size"])
def test_exact_agrees_with_networkx(objective):
    passes = 0
    for seed in range(250):
        family = ("gnm", "delaunay", "knn")[seed % 3]
        graph = generate(family, n=20 + seed % 23, weights="uniform", scale=1 + seed % 7, seed=seed)
        result = match(graph, objective=objective)
        verify(graph, result)
        peer = nx.Graph((*ends, {"weight": w}) for ends, w in weighted_edges(graph).items())
        pairs = nx.max_weight_matching(peer, maxcardinality=objective != "max-weight")
        assert result.weight == result.upper_bound == sum(peer.edges[e]["weight"] for e in pairs)
        passes += result.counters["passes"]
    assert passes > 100
