"""Which runs answer which question. The report finds its subjects in the data, not in the spec."""

import pandas as pd

from .results import ROUNDING, Results

# A sweep needs three points before a slope has an error.
LEAST_SWEEP = 3


def side_by_side(results: Results) -> pd.DataFrame:
    """The main settings, on the graphs that most of the algorithms were set to run on."""
    main = results.runs[results.runs["main"]]
    breadth = main.groupby("graph")["algorithm"].transform("nunique")
    return main[(2 * breadth > breadth.max()) | (main["kind"] != "generated")]


def ordinary(results: Results) -> pd.DataFrame:
    """The same without the adversarial graphs, unless there are no others."""
    runs = side_by_side(results)
    plain = runs[runs["kind"].isin(["generated", "real"])]
    return runs if plain.empty else plain


def measured(runs: pd.DataFrame) -> pd.DataFrame:
    return runs[runs["ok"] & runs["ratio"].notna()]


def swept(runs: pd.DataFrame, column: str, within: list[str]) -> pd.DataFrame:
    """The runs of those groups in which `column` takes enough values."""
    given = runs[runs[column].notna()]
    values = given.groupby(within, dropna=False)[column].transform("nunique")
    return given[values >= LEAST_SWEEP]


def density_sweeps(runs: pd.DataFrame) -> pd.DataFrame:
    """Runs in which n varies while m is fixed."""
    return swept(runs[runs["asked_m"].notna()], "asked_n", ["family", "asked_m"])


def size_sweeps(runs: pd.DataFrame) -> pd.DataFrame:
    """Runs in which a family grows."""
    growing = runs.drop(density_sweeps(runs).index)
    return swept(growing[growing["kind"] != "real"], "asked_size", ["family"])


def showcase(results: Results) -> pd.DataFrame:
    """One instance of each generated family, at the largest size that most families share.

    A study without generated graphs is shown by its real ones.
    """
    runs = ordinary(results)
    generated = runs[runs["kind"] != "real"]
    if generated.empty:
        return runs
    plain = generated.drop(density_sweeps(generated).index)
    runs = generated if plain.empty else plain
    families = runs.groupby("asked_size")["family"].nunique()
    shared = families[families == families.max()].index.max()
    ranked = runs.assign(is_shared=runs["asked_size"] == shared).sort_values(
        ["is_shared", "asked_size"]
    )
    return runs[runs["instance"].isin(ranked.groupby("family")["instance"].last())]


def broken_guarantees(results: Results) -> pd.DataFrame:
    """Runs below their guarantee. One that holds in expectation is judged by the mean."""
    runs = measured(results.runs)
    runs = runs[~runs["bounded"]]
    means = runs.groupby(["instance", "algorithm", "setting"])["ratio"].transform("mean")
    by_mean = [name for name, about in results.algorithms.items() if about["in_expectation"]]
    judged = runs["ratio"].where(~runs["algorithm"].isin(by_mean), means)
    return runs[judged < runs["guarantee"] - ROUNDING]
