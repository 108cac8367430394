"""Which runs answer which question. The report finds its subjects in the data, not in the spec."""

from collections.abc import Mapping

import pandas as pd

from ...studies.status import Status
from .results import Results

# A sweep needs three points before a slope has an error.
LEAST_SWEEP = 3
# On smaller graphs the time is largely that of the call.
LEAST_TIMED_EDGES = 2_000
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


def is_trap(runs: pd.DataFrame) -> pd.Series:
    return ~runs["kind"].isin(["generated", "real"])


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


def growth_series(results: Results) -> dict[str, dict[str, pd.DataFrame]]:
    """For m and for n, the runs of each ordinary family in which it grows."""
    runs = ordinary(results)
    runs = runs[runs["kind"] == "generated"]
    large = size_sweeps(runs[runs["m"] >= LEAST_TIMED_EDGES])
    by_m = large if len(large) else size_sweeps(runs)
    by_n = density_sweeps(runs)
    names = [
        f"{family} m={m:,.0f}" for family, m in zip(by_n["family"], by_n["asked_m"], strict=True)
    ]
    return {
        size: dict(list(swept.groupby("family", sort=False)))
        for size, swept in (("m", by_m), ("n", by_n.assign(family=names)))
        if swept["ok"].any()
    }


def time_trap_series(results: Results) -> dict[str, pd.DataFrame]:
    runs = side_by_side(results)
    return dict(list(size_sweeps(runs[runs["kind"] == "time-trap"]).groupby("family", sort=False)))


def longest(series: Mapping[str, pd.DataFrame]) -> str:
    return max(series, key=lambda name: series[name].query("ok")["instance"].nunique())


def headline_runs(results: Results) -> pd.DataFrame:
    """The runs behind the findings: of the main settings, and of others that have every graph."""
    shown = ordinary(results)
    # The subject of the report is compared where it meets its rivals.
    by_graph = shown.groupby("graph")["users"]
    met = shown[by_graph.transform("any") & ~by_graph.transform("all")]
    graphs = common_seeds(representative(met if len(measured(met)) else shown))["graph"].unique()
    runs = results.runs[results.runs["graph"].isin(graphs)]
    everywhere = runs.groupby("variant")["graph"].transform("nunique") == len(graphs)
    return runs[runs["main"] | everywhere]


def common_seeds(runs: pd.DataFrame) -> pd.DataFrame:
    """Without the further graphs of an instance that at most half of its algorithms ran on."""
    breadth = runs.groupby("graph")["label"].transform("nunique")
    return runs[2 * breadth > breadth.groupby(runs["instance"]).transform("max")]


def representative(runs: pd.DataFrame) -> pd.DataFrame:
    """The real graphs, and one instance of each family, at the largest size that most share.

    An instance on which no run has a ratio is passed over.
    """
    runs = _without_traps(runs[runs["instance"].isin(measured(runs)["instance"])])
    generated = runs[runs["kind"] != "real"]
    if generated.empty:
        return runs
    plain = generated.drop(density_sweeps(generated).index)
    generated = generated if plain.empty else plain
    families = generated.groupby("asked_size")["family"].nunique()
    shared = families[families == families.max()].index.max()
    ranked = generated.assign(is_shared=generated["asked_size"] == shared).sort_values(
        ["is_shared", "asked_size"]
    )
    chosen = ranked.groupby("family")["instance"].last()
    return runs[runs["instance"].isin(chosen) | (runs["kind"] == "real")]


def faulty(results: Results) -> set[str]:
    """The variants that crashed or gave an invalid answer, on any graph.

    Where every algorithm crashed, as when a worker is lost, none is to blame.
    """
    runs = results.runs.assign(crashed=results.runs["status"] == Status.CRASH)
    by_graph = runs.groupby("graph")
    is_shared = by_graph["crashed"].transform("all") & (by_graph["label"].transform("nunique") > 1)
    return set(runs.loc[runs["status"].isin(FAULTS) & ~is_shared, "variant"])


def _without_traps(runs: pd.DataFrame) -> pd.DataFrame:
    plain = runs[~is_trap(runs)]
    return runs if plain.empty else plain
