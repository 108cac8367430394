"""Full matrices in which one huge cost marks nearly all pairs as forbidden."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import mwmlab


@pytest.mark.parametrize("forbidden", [0.9, 0.97, 0.99])
def test_the_proof_holds_for_the_forbidden_pairs_too(forbidden):
    for seed in range(20):
        rng = np.random.default_rng(seed)
        shape = rng.integers(60, 120, 2) if seed % 3 else (90, 90)
        ordinary = rng.random(shape) if seed % 2 else rng.integers(0, 99, shape)
        costs = np.where(rng.random(shape) < forbidden, 10**6, ordinary)
        graph = mwmlab.as_graph(costs, bipartite=True)
        result = mwmlab.match(graph, objective="min-weight-max-size")
        mwmlab.verify(graph, result)
        assert not result.unchecked
        assert result.weight == pytest.approx(costs[linear_sum_assignment(costs)].sum(), abs=1e-6)
