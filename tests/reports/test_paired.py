"""How often the intervals show a difference that is not there, and miss one that is."""

import numpy as np
import pytest
from scipy import stats

from mwmlab.reports.analysis.paired import RISK, gap_change, time_change

TRIALS = 200
DESIGNS = [(1, 1), (1, 2), (1, 3), (4, 1), (2, 3), (9, 2), (1, 40)]


def times(rng, count, noise):
    """With pauses, as on a busy machine."""
    return 0.01 * rng.lognormal(0, noise, count) * np.where(rng.random(count) < 0.02, 2, 1)


@pytest.mark.parametrize("noise", [0.03, 0.12])
@pytest.mark.parametrize(("families", "seeds"), DESIGNS)
def test_two_copies_seldom_differ_though_the_first_runs_cold(families, seeds, noise):
    rng, count = np.random.default_rng(0), families * seeds
    instances, sizes = np.repeat(range(families), seeds), np.full(count, 500)
    level = 10.0 / 3.0**instances
    alarms = 0
    for _ in range(TRIALS):
        cold, warm = 1.1 * times(rng, count, noise), times(rng, count, noise)
        gaps = rng.gamma(level * 10, 0.1, (2, count))
        time = time_change(cold, warm, instances, RISK / 2)
        alarms += bool(time.sign or gap_change(*gaps, sizes, instances, RISK / 2).sign)
    # A single pair cannot tell a pause from a difference.
    assert alarms <= (RISK if count > 1 else 2 * RISK) * TRIALS


@pytest.mark.parametrize(("seeds", "factor"), [(1, 2.2), (3, 1.6), (10, 1.4)])
def test_a_real_difference_in_time_is_shown(seeds, factor):
    rng, instances = np.random.default_rng(0), np.zeros(seeds)
    signs = [
        time_change(
            *0.01 * rng.lognormal(0, 0.05, (2, seeds)) * [[factor], [1]], instances, RISK / 2
        ).sign
        for _ in range(TRIALS)
    ]
    assert signs.count(1) >= 0.9 * TRIALS


def test_a_small_loss_on_every_graph_gets_students_interval():
    old = np.array([9.0, 8.5, 9.4, 9.1, 8.8])
    new = old + np.array([0.10, 0.12, 0.09, 0.11, 0.13])
    found = gap_change(new, old, np.full(5, 200), np.zeros(5), 0.1)
    expected = stats.ttest_rel(new, old).confidence_interval(0.95)
    assert (found.low, found.high) == pytest.approx(tuple(expected), abs=1e-5)
    assert found.sign == 1


def test_one_graph_shows_a_difference_in_gap_only_if_it_is_large_enough():
    signs = [
        gap_change(*np.array([[6.1], [9.3]]), np.array([s]), [0], RISK).sign for s in (15, 5000)
    ]
    assert signs == [0, -1]
