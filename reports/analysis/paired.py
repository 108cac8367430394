"""Intervals for paired differences, which decide whether a report may say faster or closer.

A pair is one graph. Repeats on it share a process and a moment, so they count once.

Time: Student's t on the logarithms of the ratios, with the spread between the seeds of each
instance. An expected noise of 12% counts as six more pairs, so that few pairs show only a large
difference. The interval is widened by 15% and 0.1 ms, because the first of two copies to run finds
the caches cold.

Gap: the narrower of two intervals, at half the risk each: the plain paired t, and one as for time,
which expects the noise of losing whole pairs of vertices by chance. Against an exact solver, any
gap is a difference.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

# The chance of any false verdict in a set of comparisons, which share it equally.
RISK = 0.05
# The standard deviation of the logarithm of the ratio of two times of the same code.
TIME_NOISE = 0.12
LEAST_SECONDS = 1e-7
# In percent: the accuracy of `exact` on real weights.
GAP_ROUNDING = 1e-6
# The expected noise counts as this many pairs, so that a few that happen to agree prove little.
_PRIOR_PAIRS = 6
_LEAST_PLAIN_PAIRS = 3


@dataclass(frozen=True)
class Bias:
    """What may set every pair of times apart alike, so that no number of pairs averages it out."""

    share: float
    seconds: float


# Of two copies of one algorithm, the first to run on a graph finds the caches cold.
ORDER_BIAS = Bias(0.15, 1e-4)


@dataclass(frozen=True)
class Interval:
    mean: float
    low: float
    high: float

    @property
    def sign(self) -> int:
        """1 or -1 where the whole interval has that sign, and 0 where no difference is shown."""
        return int(self.low > 0) - int(self.high < 0)


def time_change(
    first: NDArray,
    second: NDArray,
    instances: ArrayLike,
    risk: float,
    bias: Bias = ORDER_BIAS,
    noise: float = TIME_NOISE,
) -> Interval:
    """The mean logarithm of first / second."""
    first, second = np.maximum(first, LEAST_SECONDS), np.maximum(second, LEAST_SECONDS)
    changes = np.log(first / second)
    allowance = np.log1p(bias.share + bias.seconds / np.minimum(first, second)).mean()
    margin = _moderated_margin(changes, np.full(len(changes), noise**2), instances, risk)
    return _around(changes.mean(), margin + allowance)


def gap_change(
    first: NDArray, second: NDArray, sizes: NDArray, instances: ArrayLike, risk: float
) -> Interval:
    """The mean of first − second, in percentage points. `sizes` count the matchings' pairs.

    Two intervals share the risk, and the narrower counts: the plain one finds a small change that
    every graph shows, and the moderated one a large change on few graphs.
    """
    changes = first - second
    # The variance if the gap came from whole pairs, each lost by chance. Past 100% it is the
    # size of the losses that varies.
    level = (first + second) / 2
    expected = level * np.maximum(level, 100) / np.maximum(sizes, 1)
    margin = _moderated_margin(changes, expected, instances, risk / 2)
    if len(changes) >= _LEAST_PLAIN_PAIRS:
        error = changes.std(ddof=1) / math.sqrt(len(changes))
        margin = min(margin, _quantile(len(changes) - 1, risk / 2) * error)
    return _around(changes.mean(), margin + GAP_ROUNDING)


def _moderated_margin(
    changes: NDArray, expected: NDArray, instances: ArrayLike, risk: float
) -> float:
    """Student's t, with a variance that is pulled up to the `expected` ones but never down.

    The instances are the study's choice, so only the spread between the seeds of each is chance.
    Those with one seed are taken together, which can only widen the margin.
    """
    _, strata, counts = np.unique(np.asarray(instances), return_inverse=True, return_counts=True)
    _, strata, counts = np.unique(
        np.where(counts[strata] > 1, strata, -1), return_inverse=True, return_counts=True
    )
    squares = ((changes - (np.bincount(strata, changes) / counts)[strata]) ** 2).sum()
    shares = np.bincount(strata, expected) * (1 - 1 / counts)
    scale, freedom = 1.0, 0.0
    if shares.any():
        seen, shares = squares / shares.sum(), shares / shares.sum()
        freedom = 1 / (shares**2 / np.maximum(counts - 1, 1)).sum()
        scale = max(seen, (_PRIOR_PAIRS + freedom * seen) / (_PRIOR_PAIRS + freedom))
    error = math.sqrt(scale * expected.sum()) / len(changes)
    return _quantile(_PRIOR_PAIRS + freedom, risk) * error


def _quantile(freedom: float, risk: float) -> float:
    return float(-special.stdtrit(freedom, risk / 2))


def _around(mean: float, margin: float) -> Interval:
    return Interval(float(mean), float(mean - margin), float(mean + margin))
