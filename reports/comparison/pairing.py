"""Matches the runs of two studies, and sorts out those that cannot be compared.

A new timeout is excused if the old run took over 80% of the limit.
"""

import math
from dataclasses import dataclass

import pandas as pd

from ...studies.status import Status
from ..analysis import selection
from ..analysis.breaches import broken_guarantees
from ..analysis.paired import RISK
from ..analysis.results import ROUNDING, Results, ratio_and_gap
from .load import without_load

_IDENTITY = ["recipe", "algorithm", "parameters", "seed"]
# The same code may pass a limit one day and break it the next.
_NEAR_THE_LIMIT = 0.8
# The share of a comparison's risk that goes to the guarantees in expectation.
GUARANTEE_RISK = RISK / 5


@dataclass(frozen=True)
class Pairing:
    """Each holds runs of the new study, with the old one's columns ending in `_old`.

    Attributes
    ----------
    compared
        Finished in both. `ratio` and `gap` are against one reference in the two, and the times
        are without the machine's load. `is_reused` marks a record that a copied folder has kept.
    failures
        Newly failed, with the `reason`.
    uncompared
        What the old study asks for and the new one does not answer, with the `reason`.
    excused
        What has no say in the verdict, with the `reason`.
    """

    compared: pd.DataFrame
    failures: pd.DataFrame
    uncompared: pd.DataFrame
    excused: pd.DataFrame


def pair_runs(old: Results, new: Results) -> Pairing:
    before, after = _keyed(old, new), _keyed(new, old)
    runs = after.join(before.add_suffix("_old"), how="outer", sort=False)
    runs = runs.loc[after.index.append(before.index.difference(after.index, sort=False))].copy()
    for column in ("variant", "instance", "objective", "users"):
        runs[column] = runs[column].where(runs["status"].notna(), runs[f"{column}_old"])
    found = [_outcome(run) for _, run in runs.iterrows()]
    runs = runs.assign(outcome=[kind for kind, _ in found], reason=[why for _, why in found])
    # Rivals that did run must not carry the gate for a user's algorithm that never did.
    is_absent = ~runs["variant"].isin(runs.loc[runs["outcome"] == "compared", "variant"])
    is_stuck = is_absent & runs["users"].astype(bool) & runs["status_old"].notna()
    runs.loc[is_stuck & (runs["outcome"] == "excused"), "outcome"] = "uncompared"
    compared, *others = (
        runs[runs["outcome"] == outcome].reset_index(drop=True)
        for outcome in ("compared", "failure", "uncompared", "excused")
    )
    is_reused = compared["seconds"].eq(compared["seconds_old"])
    compared["is_reused"] = is_reused & compared["finished"].eq(compared["finished_old"])
    return Pairing(without_load(_on_one_scale(compared)), *others)


def _keyed(results: Results, other: Results) -> pd.DataFrame:
    """A label is part of a run's identity only where an algorithm has several."""
    runs = results.runs
    several = {
        name
        for study in (results, other)
        for name, labels in study.runs.groupby("algorithm")["label"].nunique().items()
        if labels > 1
    }
    label = runs["label"].where(runs["algorithm"].isin(several), "")
    key = pd.Series(map(repr, zip(label, *(runs[c] for c in _IDENTITY), strict=True)), runs.index)
    # Files in two folders may have one name.
    key += key.groupby(key).cumcount().astype(str)
    broken = runs.index.isin(broken_guarantees(results, GUARANTEE_RISK).index)
    return runs.assign(broken=broken).set_index(pd.Index(key))


def _outcome(run: pd.Series) -> tuple[str, str]:
    was, now = run["status_old"], run["status"]
    if pd.isna(now):
        return "uncompared", "missing from the new study"
    if Status.PENDING in (was, now):
        return "uncompared", f"the {'new' if now == Status.PENDING else 'old'} study is unfinished"
    if now in selection.FAULTS and was not in selection.FAULTS:
        return "failure", _failure(run)
    if run["broken"] and (pd.isna(was) or not run["broken_old"]):
        return "failure", f"broke its guarantee of {run['guarantee']:.4g}"
    if pd.isna(was):
        return "excused", "not in the old study"
    if was != Status.OK:
        return "excused", f"{was} before, and {now} now"
    if now == Status.TIMEOUT and _NEAR_THE_LIMIT <= run["seconds_old"] / run["time_limit"] <= 1:
        return "excused", "timeout now, but it was already near the limit"
    if now != Status.OK:
        return "failure", _failure(run)
    if not _is_same_graph(run):
        return "uncompared", "the graph is not the same, or its optimum is disputed"
    if run["own_clock"] != run["own_clock_old"]:
        return "uncompared", "one time is by the program's own clock, and the other is not"
    if run["verified_old"] and not run["verified"]:
        return "failure", "its answer is no longer verified"
    return "compared", ""


def _failure(run: pd.Series) -> str:
    return ": ".join(filter(None, [run["status"], run["detail"]]))


def _is_same_graph(run: pd.Series) -> bool:
    def known(column: str) -> bool:
        return bool(pd.notna(run[column]) and pd.notna(run[f"{column}_old"]))

    if any(known(c) and run[c] != run[f"{c}_old"] for c in ("checksum", "n", "m")):
        return False
    optima = run["optimum"], run["optimum_old"]
    return not known("optimum") or optima[0] == optima[1] or _is_close(*optima)


def _is_close(first: float, second: float) -> bool:
    return isinstance(first, float) and math.isclose(first, second, rel_tol=ROUNDING)


def _on_one_scale(runs: pd.DataFrame) -> pd.DataFrame:
    """Two studies may prove different bounds. With no optimum, the better weight stands in."""
    scores = []
    for run in runs.itertuples():
        weights = run.weight_old, run.weight
        best = next((one for one in (run.optimum, run.optimum_old) if pd.notna(one)), None)
        if best is None:
            best = weights[ratio_and_gap(*weights, run.objective)[0] > 1]
        scores.append([x for weight in weights for x in ratio_and_gap(best, weight, run.objective)])
    columns = ["ratio_old", "gap_old", "ratio", "gap"]
    return runs.assign(**pd.DataFrame(scores, runs.index, columns, dtype=float))
