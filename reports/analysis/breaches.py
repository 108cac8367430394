"""Which guarantees a study's runs refute."""

import pandas as pd

from ...studies.expectation import ROUNDING, Shortfall, Trial, shortfalls
from .paired import RISK
from .results import Results

_TRIAL = ["variant", "instance", "seed", "ratio", "guarantee"]


def mean_shortfalls(
    results: Results, risk: float = RISK
) -> dict[tuple[str, str | None], Shortfall]:
    """Where a guarantee in expectation exceeds the mean ratio, by variant and instance.

    The instance None stands for all of the variant's. Only what `is_shown` is a breach.
    """
    runs = _with_guarantees(results)
    trials = runs.loc[_is_in_expectation(runs, results), _TRIAL].itertuples(index=False)
    return shortfalls(map(Trial._make, trials), risk)


def broken_guarantees(results: Results, risk: float = RISK) -> pd.DataFrame:
    """The runs below their guarantee, without those that chance could explain.

    `shortfall` holds the evidence against a guarantee in expectation, and is None for any other.
    """
    runs = _with_guarantees(results)
    runs = runs[runs["ratio"] < runs["guarantee"] - ROUNDING]
    shown = {key: one for key, one in mean_shortfalls(results, risk).items() if one.is_shown}
    evidence = [
        shown.get((variant, instance)) or shown.get((variant, None))
        for variant, instance in zip(runs["variant"], runs["instance"], strict=True)
    ]
    runs = runs.assign(shortfall=pd.Series(evidence, runs.index, dtype=object))
    return runs[runs["shortfall"].notna() | ~_is_in_expectation(runs, results)]


def _with_guarantees(results: Results) -> pd.DataFrame:
    """A ratio against a bound refutes nothing, and a guarantee of 0 promises nothing."""
    runs = results.runs
    return runs[runs["ok"] & runs["ratio"].notna() & ~runs["bounded"] & (runs["guarantee"] > 0)]


def _is_in_expectation(runs: pd.DataFrame, results: Results) -> pd.Series:
    names = [name for name, about in results.algorithms.items() if about["in_expectation"]]
    return runs["algorithm"].isin(names)
