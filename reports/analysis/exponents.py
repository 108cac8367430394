"""How time and work grow with the size of a graph."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from .selection import LEAST_SWEEP

# Caches make a unit of work dearer by a few times in all, often in one step. So time and work
# part only if that cost changes by this factor, and with this exponent in each of the last steps.
_CACHE_FACTOR = 5.0
_PARTING_EXPONENT = 0.35
# Below this, the time is largely that of the call.
_LEAST_SECONDS = 1e-3
# A time that is less than this multiple of the least may be mostly a program's start.
_ABOVE_START = 5.0


@dataclass(frozen=True)
class Exponent:
    """The slope of a log-log fit, and half the width of its 95% interval."""

    value: float
    margin: float


def fitted_exponent(runs: pd.DataFrame, x: str, y: str) -> Exponent | None:
    """Seeds are averaged first: they say nothing of how straight the line is."""
    points = _logarithms(runs, [x, y])
    if points[x].nunique() < LEAST_SWEEP:
        return None
    across, up = (points[column] - points[column].mean() for column in (x, y))
    slope = (across * up).sum() / (across**2).sum()
    freedom = len(points) - 2
    error = np.sqrt(((up - slope * across) ** 2).sum() / freedom / (across**2).sum())
    return Exponent(float(slope), float(special.stdtrit(freedom, 0.975) * error))


def parting(runs: pd.DataFrame, x: str) -> float | None:
    """The factor by which time per unit of work changes, if caches and fixed costs cannot do it."""
    points = _logarithms(runs, [x, "seconds", "work"]).groupby(x).mean()
    start = points["seconds"].min() + np.log(_ABOVE_START)
    for sign, least in ((1, np.log(_LEAST_SECONDS)), (-1, max(start, np.log(_LEAST_SECONDS)))):
        timed = points[points["seconds"] >= least]
        if len(timed) >= LEAST_SWEEP:
            cost = sign * (timed["seconds"] - timed["work"]).to_numpy()
            slopes = np.diff(cost) / np.diff(timed.index)
            # The median of the steps, so that one slow run cannot carry the verdict.
            change = np.median(slopes[-3:]) * (timed.index[-1] - timed.index[0])
            change = min(change, cost[-1] - cost.min())
            if slopes[-2:].min() >= _PARTING_EXPONENT and change >= np.log(_CACHE_FACTOR):
                return float(np.exp(sign * (cost[-1] - cost.min())))
    return None


def _logarithms(runs: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    values = np.column_stack([runs[column].to_numpy(float) for column in columns])
    usable = (values > 0).all(axis=1)
    logarithms = pd.DataFrame(np.log(values[usable]), columns=columns)
    return logarithms.groupby(runs["instance"].to_numpy()[usable]).mean()
