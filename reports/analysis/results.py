"""A study's stored results as one table, with a row for each planned run."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import pandas as pd

from ...studies.expectation import ROUNDING
from ...studies.ratios import minimises, ratio_to
from ...studies.status import Status
from .merging import read_folders
from .stored import computer
from .variants import setting_text, with_variants

# Keeps sums of squared gaps finite.
_LARGEST_GAP = 10**100

_NUMBERS = [
    *("n", "m", "epsilon", "seconds", "ratio", "gap", "guarantee", "size", "peak_memory_mb"),
    *("asked_m", "asked_n", "scale", "work", "dual_steps", "rounds", "repeats"),
    *("time_limit", "memory_limit_gb", "threads"),
    *("cpu_seconds", "wall_seconds", "memory_with_graph_mb"),
]
_OTHERS = [
    *("graph", "recipe", "checksum", "instance", "family", "kind", "generator", "objective"),
    *("key", "algorithm", "label", "users", "parameters", "options", "setting", "seed"),
    *("status", "detail", "log", "verified", "own_clock", "counters", "times"),
    *("machine", "finished", "problem"),
    *("weight", "optimum", "bound", "upper_bound", "ratio_against"),
    *("study", "computer", "randomised", "curve", "curve_verified", "reduction"),
    *("cpu_times", "wall_times", "queued"),
]


@dataclass(frozen=True)
class Results:
    """Everything that a report is made from.

    Attributes
    ----------
    rows
        The runs, with integers of any size kept exact.
    runs
        The same for analysis, with each run's `variant`. `gap` is in percent.
    graphs
        By key, what was planned and what was found.
    notices
        What a reader must be told about different machines, and about what a merge did.
    """

    manifest: Mapping[str, Any]
    rows: Sequence[Mapping[str, Any]]
    runs: pd.DataFrame
    graphs: Mapping[str, Mapping[str, Any]]
    machines: Sequence[Mapping[str, Any]]
    lost_workers: Sequence[Mapping[str, Any]]
    notices: Sequence[str] = ()

    @property
    def algorithms(self) -> Mapping[str, Mapping[str, Any]]:
        return self.manifest["algorithms"]

    @property
    def disputed(self) -> list[str]:
        """The instances on which two sources of the optimum disagree, or a run exceeds it."""
        graphs = self.graphs.values()
        split = [graph["instance"] for graph in graphs if graph.get("agreed") is False]
        exceeded = self.runs.loc[self.runs["ratio"] > 1 + ROUNDING, "instance"]
        return list(dict.fromkeys([*split, *exceeded]))

    def by_objective(self) -> dict[str, "Results"]:
        """The same with the `runs` of one objective each, since no mean may mix them.

        With capacities it counts as another, which other algorithms solve.
        """
        parts = self.runs.groupby("problem", sort=False)
        return {objective: replace(self, runs=runs) for objective, runs in parts}


def load_results(folder: Path, *others: Path) -> Results:
    """The study in one folder, or those of several merged."""
    stored = read_folders([folder, *others])
    rows = [row for graph in stored.graphs for row in _rows(graph, stored.manifest["algorithms"])]
    graphs = {graph["key"]: graph for graph in stored.graphs}
    return Results(
        stored.manifest,
        rows,
        _frame(rows),
        graphs,
        stored.machines(),
        stored.lost_workers,
        stored.notices,
    )


def ratio_and_gap(best: float, weight: float, objective: str) -> tuple[float, float]:
    """The gap is the distance from `best`, in percent of its magnitude. Missing a 0 counts 100.

    >>> ratio_and_gap(8, 6, "max-weight"), ratio_and_gap(8, 10, "min-weight-perfect")
    ((0.75, 25.0), (0.8, 25.0))
    """
    ratio = ratio_to(best, weight, objective)
    if ratio >= 1:
        return ratio, 0.0
    share = abs(Fraction(weight) / Fraction(best) - 1) if best else 1
    return ratio, float(min(100 * share, _LARGEST_GAP))


def _rows(graph: Mapping[str, Any], about: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    outcomes = [run["outcome"] for run in graph["runs"]]
    optimum, objective = graph.get("optimum"), graph["objective"]
    bounds = [graph.get("bound"), *(outcome.get("upper_bound") for outcome in outcomes)]
    tightest = max if minimises(objective) else min
    bound = tightest((b for b in bounds if b is not None), default=None)
    bound = bound if optimum is None else optimum
    shared = ("instance", "family", "kind", "n", "m", "generator", "recipe", "checksum")
    for run, outcome in zip(graph["runs"], outcomes, strict=True):
        options = {key: value for key, value in run["parameters"].items() if value is not None}
        counters = outcome.get("counters", {})
        machine = run["made_on"]
        row = {
            **{name: graph.get(name) for name in shared},
            **{name: run[name] for name in ("key", "algorithm", "label", "seed", "repeats")},
            "study": run["study"],
            "computer": computer(machine) if machine else None,
            "randomised": about[run["algorithm"]].get("randomised", True),
            # Only programs had their memory measured before this was stored.
            "memory_with_graph_mb": outcome.get("peak_memory_mb"),
            **{name: counters.get(name) for name in ("edge_scans", "dual_steps", "rounds")},
            "detail": "",
            "log": "",
            "verified": True,
            "threads": _former_threads(run, machine) if outcome["status"] == Status.OK else None,
            **outcome,
            "graph": graph["key"],
            "objective": objective,
            "problem": objective + " with capacities" * ("capacities" in graph),
            **{name: about[run["algorithm"]][name] for name in ("users", "own_clock")},
            "asked_m": _number(graph["arguments"].get("m")),
            "asked_n": _number(graph["arguments"].get("n")),
            "scale": _number(graph["arguments"].get("scale")),
            "epsilon": _number(options.get("epsilon")),
            "options": options,
            "parameters": json.dumps(options, sort_keys=True),
            "setting": setting_text(options),
            "counters": counters,
            "work": counters.get("work", counters.get("edge_scans")),
            "optimum": optimum,
            "bound": bound,
            "time_limit": run["limits"]["seconds"],
            "memory_limit_gb": run["limits"]["memory_gb"],
            "commit": machine.get("commit"),
        }
        is_weighed = outcome["status"] == Status.OK and "m" in graph
        if (
            is_weighed
            and bound is not None
            and (optimum is not None or _limits_the_gap(bound, outcome["weight"]))
        ):
            row["ratio"], row["gap"] = ratio_and_gap(bound, outcome["weight"], objective)
            row["ratio_against"] = "bound" if optimum is None else "optimum"
        yield row


def _former_threads(run: Mapping[str, Any], machine: Mapping[str, Any]) -> int:
    """Version 1 stored none, and gave every core to the algorithms that take the option."""
    return run["parameters"].get("threads", 1) or machine.get("cores", 1)


def _limits_the_gap(bound: float, weight: float) -> bool:
    """If 0 lies between them, the optimum may be tiny and the gap anything."""
    return weight == 0 or (bound != 0 and (bound > 0) == (weight > 0))


def _frame(rows: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    runs = pd.DataFrame(rows, columns=[*_OTHERS, *_NUMBERS], dtype=object)
    runs[_NUMBERS] = runs[_NUMBERS].where(runs[_NUMBERS].notna(), math.nan).astype(float)
    runs = runs.astype({"users": bool, "verified": bool, "randomised": bool})
    runs["asked_size"] = runs["asked_m"].fillna(runs["asked_n"]).fillna(0)
    runs["ok"] = runs["status"] == Status.OK.value
    runs["bounded"] = runs["ratio_against"] == "bound"
    # The copy joins the columns into a few blocks, which makes every selection of rows quicker.
    return with_variants(runs).copy()


def _number(value: Any) -> float | None:
    return value if isinstance(value, int | float) else None
