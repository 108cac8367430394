"""The paired difference between two variants, on the graphs that both finished.

`paired` takes the spread between graphs for chance, which is right where a seed drew them. No seed
drew a real graph. There only the clock and the algorithms' own random choices are chance, and the
margins of the two kinds of graph are added.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from .paired import GAP_ROUNDING, TIME_NOISE, Interval, gap_change, time_change

_Change = Callable[[pd.DataFrame, pd.DataFrame, float], Interval]


@dataclass(frozen=True)
class Difference:
    """Negative is better. `gaps` has the mean of each side."""

    graphs: int
    time: Interval
    gap: Interval
    same_weights: bool
    gaps: tuple[float, float]

    @property
    def is_tie(self) -> bool:
        return not self.time.sign and not self.gap.sign

    @property
    def has_spread(self) -> bool:
        """On one graph an interval is only the noise that we expect, so a report states none."""
        return self.graphs > 1


def difference_between(own: pd.DataFrame, other: pd.DataFrame, risk: float) -> Difference:
    """The two have a row for each graph, in one order. The time and the gap each have the risk."""
    return Difference(
        len(own),
        _combined(timed(own), timed(other), risk, _time_on_drawn, _time_on_given),
        _combined(own, other, risk, _gap_on_drawn, _gap_on_given),
        bool(np.allclose(own["gap"], other["gap"], rtol=0, atol=GAP_ROUNDING)),
        (own["gap"].mean(), other["gap"].mean()),
    )


def timed(cells: pd.DataFrame) -> pd.DataFrame:
    return cells if cells["is_timed"].nunique() < 2 else cells[cells["is_timed"]]


def _combined(
    own: pd.DataFrame, other: pd.DataFrame, risk: float, on_drawn: _Change, on_given: _Change
) -> Interval:
    is_given = (own["kind"] == "real") | (len(own) == 1)
    if is_given.all() or not is_given.any():
        return (on_given if is_given.all() else on_drawn)(own, other, risk)
    given = on_given(own[is_given], other[is_given], risk / 2)
    drawn = on_drawn(own[~is_given], other[~is_given], risk / 2)
    share = is_given.mean()
    ends = zip(
        (given.mean, given.low, given.high), (drawn.mean, drawn.low, drawn.high), strict=True
    )
    return Interval(*(float(share * one + (1 - share) * two) for one, two in ends))


def _time_on_drawn(own: pd.DataFrame, other: pd.DataFrame, risk: float) -> Interval:
    return time_change(
        own["seconds"].to_numpy(), other["seconds"].to_numpy(), own["instance"], risk
    )


def _time_on_given(own: pd.DataFrame, other: pd.DataFrame, risk: float) -> Interval:
    """As one pair of geometric means, with the noise that is left in such a mean."""
    first, second = (np.exp([np.log(side["seconds"]).mean()]) for side in (own, other))
    return time_change(first, second, [0], risk, noise=TIME_NOISE / math.sqrt(len(own)))


def _gap_on_drawn(own: pd.DataFrame, other: pd.DataFrame, risk: float) -> Interval:
    sizes = np.maximum(own["size"].to_numpy(), other["size"].to_numpy())
    return gap_change(own["gap"].to_numpy(), other["gap"].to_numpy(), sizes, own["instance"], risk)


def _gap_on_given(own: pd.DataFrame, other: pd.DataFrame, risk: float) -> Interval:
    """Exact for two deterministic algorithms. Otherwise the narrower of two intervals."""
    random = [side for side in (own, other) if side["randomised"].any()]
    mean, margin = float((own["gap"] - other["gap"]).mean()), 0.0
    if random:
        by_seeds = _margin_of_seeds(pd.concat(random), risk / 2) / len(own)
        margin = min(by_seeds, _gap_on_drawn(own, other, risk / 2).high - mean)
    return Interval(mean, mean - margin - GAP_ROUNDING, mean + margin + GAP_ROUNDING)


def _margin_of_seeds(cells: pd.DataFrame, risk: float) -> float:
    """Of the sum of the gaps: Student's t on the seeds' spread, with Satterthwaite's freedom."""
    variances = cells["gap_variance"] / cells["seeds"]
    # A few seeds that agree do not show that all would.
    if variances.isna().any() or not variances.any():
        return math.inf
    freedom = variances.sum() ** 2 / (variances**2 / (cells["seeds"] - 1)).sum()
    return float(-special.stdtrit(freedom, risk / 2) * math.sqrt(variances.sum()))
