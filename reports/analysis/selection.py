"""Which runs answer which question. The report finds its subjects in the data, not in the spec."""

import pandas as pd

from ...studies.status import Status
from .results import ROUNDING, Results

# A sweep needs three points before a slope has an error.
LEAST_SWEEP = 3
FAULTS = [Status.CRASH, Status.INVALID]
LIMITS = [Status.TIMEOUT, Status.OUT_OF_MEMORY]


def side_by_side(results: Results) -> pd.DataFrame:
    """The main settings, on the graphs that most of the algorithms, or a user's, were to run on."""
    main = results.runs[results.runs["main"]]
    by_graph = main.groupby("graph")
    breadth, has_users = by_graph["label"].transform("nunique"), by_graph["users"].transform("any")
    return main[(2 * breadth > breadth.max()) | has_users | (main["kind"] != "generated")]


def ordinary(results: Results) -> pd.DataFrame:
    """The same without the adversarial graphs, unless there are no others."""
    return _without_traps(side_by_side(results))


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
    """The runs behind the findings: of the main settings, and of others that have every graph."""
    shown = ordinary(results)
    # The subject of the report is compared where it meets its rivals.
    by_graph = shown.groupby("graph")["users"]
    met = shown[by_graph.transform("any") & ~by_graph.transform("all")]
    graphs = representative(met if len(measured(met)) else shown)["graph"].unique()
    runs = results.runs[results.runs["graph"].isin(graphs)]
    everywhere = runs.groupby("contender")["graph"].transform("nunique") == len(graphs)
    return runs[runs["main"] | everywhere]


def representative(runs: pd.DataFrame) -> pd.DataFrame:
    """One instance of each generated family, at the largest size that most families share.

    Without generated graphs, the real ones. An instance on which no run has a ratio is passed over.
    """
    runs = _without_traps(runs[runs["instance"].isin(measured(runs)["instance"])])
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


def faulty(results: Results) -> set[str]:
    """The contenders that crashed or gave an invalid answer, on any graph.

    Where every algorithm crashed, as when a worker is lost, none is to blame.
    """
    runs = results.runs.assign(crashed=results.runs["status"] == Status.CRASH)
    by_graph = runs.groupby("graph")
    is_shared = by_graph["crashed"].transform("all") & (by_graph["label"].transform("nunique") > 1)
    return set(runs.loc[runs["status"].isin(FAULTS) & ~is_shared, "contender"])


def broken_guarantees(results: Results) -> pd.DataFrame:
    """Runs below their guarantee. One that holds in expectation is judged by the mean."""
    runs = measured(results.runs)
    # A guarantee of 0 promises nothing, though a ratio can be negative.
    runs = runs[~runs["bounded"] & (runs["guarantee"] > 0)]
    means = runs.groupby(["instance", "contender"])["ratio"].transform("mean")
    by_mean = [name for name, about in results.algorithms.items() if about["in_expectation"]]
    judged = runs["ratio"].where(~runs["algorithm"].isin(by_mean), means)
    return runs[judged < runs["guarantee"] - ROUNDING]


def _without_traps(runs: pd.DataFrame) -> pd.DataFrame:
    plain = runs[runs["kind"].isin(["generated", "real"])]
    return runs if plain.empty else plain
