"""The few statistics that the report uses."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from .selection import LEAST_SWEEP, measured

_LEAST_SECONDS = 1e-7
# An algorithm joins the overall comparison if it finished on this share of the instances.
_LEAST_COVERAGE = 0.6


@dataclass(frozen=True)
class Exponent:
    """The slope of a log-log fit, and half the width of its 95% interval."""

    value: float
    margin: float


def fitted_exponent(runs: pd.DataFrame, x: str, y: str) -> Exponent | None:
    """Seeds are averaged first: they say nothing of how straight the line is."""
    usable = runs[(runs[x] > 0) & (runs[y] > 0)]
    points = np.log(usable[[x, y]]).groupby(usable["instance"]).mean()
    if points[x].nunique() < LEAST_SWEEP:
        return None
    across, up = (points[column] - points[column].mean() for column in (x, y))
    slope = (across * up).sum() / (across**2).sum()
    freedom = len(points) - 2
    error = np.sqrt(((up - slope * across) ** 2).sum() / freedom / (across**2).sum())
    return Exponent(float(slope), float(special.stdtrit(freedom, 0.975) * error))


def geometric_mean(seconds: pd.Series) -> float:
    return float(np.exp(np.log(seconds.clip(lower=_LEAST_SECONDS)).mean()))


def per_instance(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each instance and algorithm, over the seeds."""
    grouped = measured(runs).groupby(["instance", "algorithm"], sort=False)
    return grouped.agg(
        seconds=("seconds", geometric_mean),
        gap=("gap", "mean"),
        worst_gap=("gap", "max"),
        guarantee=("guarantee", "min"),
        certifies=("upper_bound", "count"),
    ).reset_index()


def on_common_ground(runs: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """A row for each algorithm, over the instances on which all of them finished; and those."""
    cells = per_instance(runs)
    finished = cells.groupby("algorithm")["instance"].transform("nunique")
    cells = cells[finished >= _LEAST_COVERAGE * finished.max()]
    finishers = cells.groupby("instance")["algorithm"].transform("nunique")
    cells = cells[finishers == finishers.max()]
    finished = cells.groupby("algorithm")["instance"].transform("nunique")
    cells = cells[finished == finished.max()]
    summary = cells.groupby("algorithm", sort=False).agg(
        seconds=("seconds", geometric_mean),
        gap=("gap", "mean"),
        worst_gap=("worst_gap", "max"),
        guarantee=("guarantee", "min"),
        certifies=("certifies", "all"),
    )
    return summary, list(cells["instance"].unique())


def pareto_front(points: pd.DataFrame) -> pd.DataFrame:
    """The rows that no faster row equals in gap, fastest first."""
    ordered = points.sort_values(["seconds", "gap"])
    gaps = ordered["gap"].astype(float).round(9)
    return ordered[gaps < gaps.cummin().shift(fill_value=np.inf)]
