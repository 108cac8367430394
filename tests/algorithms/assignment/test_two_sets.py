"""Two sets of points for which a core is useless, against scipy and with a bound on the work."""

import tracemalloc

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from mwmlab import Points, match, verify
from mwmlab.algorithms.assignment import schedule
from mwmlab.algorithms.tuning import assignment as tuning

LIGHTEST, N = "min-weight-max-size", 700


def towns(rng, share):
    return rng.random((N, 2)) + 100 * (np.arange(N) < share * N)[:, None]


SETS = {
    "shifted": lambda rng: (rng.random((N, 2)), rng.random((N, 2)) + np.array([10, 0])),
    "unequal": lambda rng: (rng.random((N, 2)), rng.random((N - 150, 2)) + 0.5),
    "line": lambda rng: (rng.normal(size=(N, 1)), rng.normal(size=(N, 1)) + 0.5),
    "towns": lambda rng: (towns(rng, 0.5), towns(rng, 0.3)),
    "lattice": lambda rng: (rng.integers(0, 9, (N, 2)), rng.integers(3, 12, (N, 2))),
}


@pytest.mark.parametrize("objective", [LIGHTEST, "max-weight"])
@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean", "manhattan"])
@pytest.mark.parametrize("name", SETS)
def test_the_optimum_is_scipys_in_a_bounded_number_of_passes(name, metric, objective):
    sets = SETS[name](np.random.default_rng(0))
    points, costs = Points(*sets, metric), cdist(*sets, metric.replace("manhattan", "cityblock"))
    result = match(points, objective=objective)
    verify(points, result)
    best = costs[linear_sum_assignment(costs, objective != LIGHTEST)].sum()
    assert result.weight == pytest.approx(best, rel=1e-9)
    assert not result.unchecked
    assert result.counters["work"] < 120 * costs.size


@pytest.mark.parametrize("question", [{}, {"size": N - 50}, {"cutoff": 0.6}])
def test_the_auction_alone_proves_its_answer(monkeypatch, question):
    points = Points(*SETS["line"](np.random.default_rng(1)))
    expected = match(points, objective=LIGHTEST, **question)
    verdicts, judge = [], schedule._is_within_tolerance
    monkeypatch.setattr(tuning, "LATER_PASSES_OF_PATHS", 0)
    monkeypatch.setattr(
        schedule, "_is_within_tolerance", lambda *on: verdicts.append(judge(*on)) or verdicts[-1]
    )
    result = match(points, objective=LIGHTEST, **question)
    verify(points, result)
    assert (result.size, result.unchecked) == (expected.size, [])
    assert result.weight == pytest.approx(expected.weight, rel=1e-9)
    assert any(verdicts) or question


def test_a_later_round_of_precision_keeps_to_the_cutoff():
    rng = np.random.default_rng(0)
    first, second = rng.random((2, 600, 1))
    first[:3], second[:2], second[2:9] = 1e15, 1.1e15, -1e17
    points = Points(first, second)
    result = match(points, objective=LIGHTEST, cutoff=2e14)
    verify(points, result)
    assert (result.size, result.unchecked) == (593, [])


def test_plain_distances_are_never_stored():
    points = Points(*np.random.default_rng(0).random((2, 2000, 2)))
    match(Points(*SETS["shifted"](np.random.default_rng(0))), objective=LIGHTEST)  # to compile
    tracemalloc.start()
    match(points, objective=LIGHTEST)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4 * points.m
