"""Matrices that need no auction, against scipy."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import mwmlab
from benchmarks.assignment import tracking_overlaps
from mwmlab.algorithms.assignment import gains

COSTS = {
    "normal": lambda rng, shape: rng.normal(size=shape),
    "ties": lambda rng, shape: rng.integers(-2, 3, shape),
    "scores": lambda rng, shape: abs(rng.beta(4, 1, (shape[0], 1)) - rng.beta(1, 4, shape[1])),
    "long": lambda rng, shape: rng.integers(0, 2**40, shape),
}


@pytest.fixture
def outcomes(monkeypatch):
    """Whether each search without an auction came to its end."""
    ended, real = [], gains.assign_directly

    def watched(*arguments):
        found, work = real(*arguments)
        ended.append(found is not None)
        return found, work

    monkeypatch.setattr(gains, "assign_directly", watched)
    return ended


@pytest.mark.parametrize("forbidden", [0, 0.5, 0.8])
@pytest.mark.parametrize("kind", COSTS)
def test_the_optimum_is_scipys_and_is_proven(kind, forbidden, outcomes):
    for seed in range(12):
        rng = np.random.default_rng(seed)
        rows = int(rng.integers(110, 130))
        costs = COSTS[kind](rng, (rows, int(rows * rng.uniform(1.15, 4))))
        absent = rng.random(costs.shape) < forbidden
        absent[:, 20:60] |= bool(forbidden)  # whole stretches
        absent[np.arange(rows), np.r_[:20, 60 : 40 + rows] % costs.shape[1]] = False
        costs, absent = (costs.T, absent.T) if seed % 2 else (costs, absent)
        graph = mwmlab.as_graph(np.ma.masked_array(costs, absent))
        for objective, filled in (
            ("min-weight-max-size", np.where(absent, 1e6 * abs(costs).max(), costs)),
            ("max-weight", -np.where(absent, 0, np.maximum(costs, 0))),
        ):
            chosen = linear_sum_assignment(filled)
            counted = ~absent[chosen] & ((costs[chosen] > 0) | (objective != "max-weight"))
            result = mwmlab.match(graph, objective=objective)
            mwmlab.verify(graph, result)
            assert result.weight == pytest.approx(costs[chosen][counted].sum(), rel=1e-9)
    assert sum(outcomes) >= 12


def test_a_tall_random_matrix_is_read_about_once():
    costs = np.random.default_rng(0).normal(size=(3000, 200))
    result = mwmlab.match(costs, objective="min-weight-max-size")
    assert result.counters["work"] < 1.2 * costs.size


@pytest.mark.parametrize("objective", ["min-weight-max-size", "max-weight"])
def test_a_tracking_matrix_is_read_about_once(objective):
    overlaps = tracking_overlaps(np.random.default_rng(0), 700)
    costs = overlaps if objective == "max-weight" else 1 - overlaps
    result = mwmlab.match(mwmlab.as_graph(costs, bipartite=True), objective=objective)
    best = costs[linear_sum_assignment(costs, objective == "max-weight")].sum()
    assert result.weight == pytest.approx(best, rel=1e-12)
    assert result.counters["work"] < 1.5 * costs.size


def test_long_paths_are_left_to_the_auction(outcomes):
    costs = np.outer(np.arange(1, 701), np.arange(1, 1001))
    result = mwmlab.match(costs, objective="min-weight-max-size")
    assert outcomes == [False]
    assert result.weight == sum(row * (701 - row) for row in range(1, 701))
