"""How time and work grow with the size of a graph."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from .selection import LEAST_SWEEP

# A wider interval cannot tell m from m√m. Beyond that exponent it may grow in proportion.
WIDEST_MARGIN = 0.3
# Caches make a unit of work dearer by a few times in all, often in one step. So time and work
# part only if that cost changes by this factor, and with this exponent in each of the last steps.
_CACHE_FACTOR = 5.0
_DIVERGENCE_EXPONENT = 0.35
# Below this, the time is largely that of the call.
_LEAST_SECONDS = 1e-3
# A time that is less than this multiple of the least may be mostly a program's start.
_ABOVE_START = 5.0
# With fewer other algorithms than this, most of them might share the fault.
_LEAST_OTHERS = 5


@dataclass(frozen=True)
class Exponent:
    """The slope of a log-log fit, and half the width of its 95% interval."""

    value: float
    margin: float

    @property
    def low(self) -> float:
        return self.value - self.margin

    @property
    def high(self) -> float:
        return self.value + self.margin


def fitted_exponent(runs: pd.DataFrame, x: str, y: str) -> Exponent | None:
    """None where the sizes are too few, or the interval too wide to tell anything.

    Seeds are averaged first: they say nothing of how straight the line is.
    """
    points = _logarithms(runs, [x, y])
    if points[x].nunique() < LEAST_SWEEP:
        return None
    across, up = (points[column] - points[column].mean() for column in (x, y))
    slope = (across * up).sum() / (across**2).sum()
    freedom = len(points) - 2
    error = np.sqrt(((up - slope * across) ** 2).sum() / freedom / (across**2).sum())
    margin = float(special.stdtrit(freedom, 0.975) * error)
    return Exponent(float(slope), margin) if margin <= WIDEST_MARGIN * max(slope / 1.5, 1) else None


def divergences(runs: pd.DataFrame, x: str) -> dict[str, float]:
    """The variants whose time per unit of work changes more than caches and fixed costs explain.

    Each comes with the factor of that change.
    """
    curves = {
        name: _logarithms(own, [x, "seconds", "work"]).groupby(x).mean()
        for name, own in runs[runs["work"].notna()].groupby("variant", sort=False)
    }
    costs = pd.DataFrame({name: own["seconds"] - own["work"] for name, own in curves.items()})
    rises = costs.sort_index().diff()
    found = {}
    for name, points in curves.items():
        # What the machine does to larger graphs, it does to most algorithms.
        others = rises.drop(columns=name).dropna(thresh=_LEAST_OTHERS)
        shared = others.median(axis=1).reindex(rises.index).fillna(0).clip(lower=0).cumsum()
        cost = costs[name].dropna().sort_index()
        start = max(points["seconds"].min() + np.log(_ABOVE_START), np.log(_LEAST_SECONDS))
        dearer = cost[points["seconds"] >= np.log(_LEAST_SECONDS)]
        cheaper = cost[points["seconds"] >= start]
        if _is_steep(dearer - shared[dearer.index]):
            found[name] = float(np.exp(dearer.iloc[-1] - dearer.min()))
        elif _is_steep(-cheaper):
            found[name] = float(np.exp(cheaper.iloc[-1] - cheaper.max()))
    return found


def _is_steep(cost: pd.Series) -> bool:
    if len(cost) < LEAST_SWEEP:
        return False
    slopes = np.diff(cost) / np.diff(cost.index)
    # The median of the steps, so that one slow run cannot carry the verdict.
    trend = np.median(slopes[-3:]) * (cost.index[-1] - cost.index[0])
    change = min(trend, cost.iloc[-1] - cost.min())
    return slopes[-2:].min() >= _DIVERGENCE_EXPONENT and change >= np.log(_CACHE_FACTOR)


def _logarithms(runs: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    values = np.column_stack([runs[column].to_numpy(float) for column in columns])
    usable = (values > 0).all(axis=1)
    logarithms = pd.DataFrame(np.log(values[usable]), columns=columns)
    return logarithms.groupby(runs["instance"].to_numpy()[usable]).mean()
