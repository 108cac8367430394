import numpy as np
import pandas as pd
import pytest
from scipy import stats

from mwmlab.reports.analysis.exponents import divergences, fitted_exponent


def test_an_exponent_and_its_interval_agree_with_scipy():
    m = np.geomspace(1e3, 1e7, 7)
    seconds = m**1.3 * np.random.default_rng(0).lognormal(0, 0.2, 7)
    runs = pd.DataFrame({"instance": range(7), "m": m, "seconds": seconds})
    fit, expected = fitted_exponent(runs, "m", "seconds"), stats.linregress(*np.log([m, seconds]))
    assert fit.value == pytest.approx(expected.slope)
    assert fit.margin == pytest.approx(expected.stderr * stats.t.ppf(0.975, 5))
    assert fitted_exponent(runs[:2], "m", "seconds") is None


WIDE, NARROW = np.geomspace(1e3, 1e7, 9), np.array([32e3, 56e3, 1e5, 18e4])
GROWTHS = {
    "hidden quadratic": (NARROW, lambda m: 1e-10 * m**2, lambda m: m, True),
    "quadratic that starts late": (WIDE, lambda m: 1e-7 * m + 1e-12 * m**2, lambda m: m, True),
    "hidden root": (WIDE, lambda m: 1e-8 * m**1.5, lambda m: m, True),
    "counter too steep": (WIDE, lambda m: 1e-6 * m, lambda m: m**2, True),
    "honest quadratic": (NARROW, lambda m: 1e-10 * m**2, lambda m: m**2, False),
    "cache cliff": (WIDE, lambda m: 1e-7 * m * np.where(m > 5e6, 8, 1), lambda m: m, False),
    "caches, gradually": (WIDE, lambda m: 1e-8 * m**1.25, lambda m: m, False),
    "caches, steeply": (NARROW, lambda m: 1e-10 * m**1.6, lambda m: m, False),
    "a slow start": (WIDE, lambda m: 0.5 + 1e-7 * m, lambda m: m, False),
}


@pytest.mark.parametrize(("m", "time", "work", "parts"), GROWTHS.values(), ids=GROWTHS)
def test_time_parts_from_work_only_beyond_caches_and_fixed_costs(m, time, work, parts):
    seconds = time(m) * np.random.default_rng(0).lognormal(0, 0.03, len(m))
    runs = pd.DataFrame({"instance": m, "m": m, "seconds": seconds, "work": work(m)})
    assert bool(divergences(runs.assign(variant="a"), "m")) == parts


def test_what_slows_every_algorithm_is_laid_to_the_machine():
    def curve(name, power):
        return {
            "variant": name,
            "instance": WIDE,
            "m": WIDE,
            "work": WIDE,
            "seconds": WIDE**power,
        }

    curves = [curve("quadratic", 2.5), *(curve(name, 1.5) for name in "abcdef")]
    runs = pd.concat(map(pd.DataFrame, curves), ignore_index=True)
    assert divergences(runs, "m") == {"quadratic": pytest.approx(1e6)}
