"""How the gap fell during a run, for the algorithms that report their progress."""

import pandas as pd

from .evidence import Evidence
from .results import ratio_and_gap

_MOST_GRAPHS = 4


def traced_graphs(evidence: Evidence) -> list[pd.DataFrame]:
    """The runs on a few graphs that have curves: those of the findings first, then the largest.

    Curves of different seeds have no common clock, so each instance gives one graph and one seed.
    """
    runs = evidence.runs[evidence.runs["main"] & evidence.runs["bound"].notna()]
    traced = runs[has_curve(runs)]
    traced = traced[traced["users"]] if traced["users"].any() else traced
    traced = traced.assign(is_usual=traced["graph"].isin(evidence.headline_runs["graph"]))
    traced = traced.sort_values(["is_usual", "asked_size", "m"], ascending=False, kind="stable")
    firsts = traced.drop_duplicates("instance")["graph"][:_MOST_GRAPHS]
    return [runs[runs["graph"] == graph].drop_duplicates("variant") for graph in firsts]


def has_curve(runs: pd.DataFrame) -> pd.Series:
    return runs["curve"].map(lambda curve: isinstance(curve, list) and bool(curve)).astype(bool)


def gap_curve(run: pd.Series) -> tuple[list[float], list[float]]:
    """The times, and the gap at each."""
    gaps = [ratio_and_gap(run["bound"], weight, run["objective"])[1] for _, weight in run["curve"]]
    return [seconds for seconds, _ in run["curve"]], gaps
