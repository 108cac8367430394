import numpy as np
import pandas as pd
import pytest
from scipy import stats

from mwmlab import ALGORITHMS
from mwmlab.reports.analysis.statistics import fitted_exponent, on_common_ground, pareto_front
from mwmlab.reports.figures.styles import panel_groups, styles_for


def test_an_exponent_and_its_interval_agree_with_scipy():
    m = np.geomspace(1e3, 1e7, 7)
    seconds = m**1.3 * np.random.default_rng(0).lognormal(0, 0.2, 7)
    runs = pd.DataFrame({"instance": range(7), "m": m, "seconds": seconds})
    fit, expected = fitted_exponent(runs, "m", "seconds"), stats.linregress(*np.log([m, seconds]))
    assert fit.value == pytest.approx(expected.slope)
    assert fit.margin == pytest.approx(expected.stderr * stats.t.ppf(0.975, 5))
    assert fitted_exponent(runs[:2], "m", "seconds") is None


def test_the_front_holds_what_nothing_beats_on_both_counts():
    points = pd.DataFrame({"seconds": [4, 1, 2, 3, 5], "gap": [0, 8, 9, 2, 0]}, index=list("abcde"))
    assert list(pareto_front(points).index) == ["b", "d", "a"]


def test_a_timeout_does_not_flatter_an_algorithm():
    cells = [("a", "x", 1), ("a", "y", 4), ("a", "z", 100), ("b", "x", 2), ("b", "y", 8)]
    runs = pd.DataFrame(cells, columns=["algorithm", "instance", "seconds"])
    summary, instances = on_common_ground(
        runs.assign(ok=True, ratio=1.0, gap=0.0, guarantee=1.0, upper_bound=np.nan)
    )
    assert instances == ["x", "y"]
    assert summary["seconds"].tolist() == pytest.approx([2, 4])


@pytest.mark.parametrize("own", [0, 2, 7])
def test_every_algorithm_has_its_own_look_and_a_panel_with_few_lines(own):
    names = [*ALGORITHMS, *(f"mine:f{number}" for number in range(own))]
    styles, groups = styles_for(names), panel_groups(names).values()
    assert len({styles[name] for name in names}) == len(names)
    assert {name for group in groups for name in group} == set(names)
    assert max(map(len, groups)) <= 8
