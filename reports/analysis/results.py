"""A study's stored results as one table, with a row for each planned run."""

import csv
import io
import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from ...graphs.text import csv_safe
from ...studies.status import Status
from ...studies.store import read_manifest, read_records

# A ratio may be off by this much, since `exact` solves real weights to a relative 1e-9.
ROUNDING = 1e-8

_CSV_COLUMNS = (
    *("instance", "family", "kind", "n", "m", "algorithm", "epsilon", "parameters", "seed"),
    *("status", "seconds", "weight", "optimum", "ratio", "guarantee", "ratio_against", "bound"),
    *("upper_bound", "size", "repeats", "time_limit", "memory_limit_gb", "detail", "worker"),
    *("commit", "finished"),
)
_NUMBERS = [
    *("n", "m", "epsilon", "seconds", "weight", "optimum", "ratio", "guarantee", "bound"),
    *("upper_bound", "asked_m", "asked_n", "scale", "x", "edge_scans", "dual_steps"),
]


@dataclass(frozen=True)
class Results:
    """Everything that a report is made from.

    Attributes
    ----------
    rows
        The runs, with integers of any size kept exact.
    runs
        The same for analysis. `gap` is in percent. `main` marks each algorithm's main setting:
        the parameters that it ran with on most graphs.
    graphs
        By key, what was planned and what was found.
    """

    manifest: Mapping[str, Any]
    rows: Sequence[Mapping[str, Any]]
    runs: pd.DataFrame
    graphs: Mapping[str, Mapping[str, Any]]
    machines: Sequence[Mapping[str, Any]]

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

    def as_csv(self) -> str:
        counters = sorted({name for row in self.rows for name in row["counters"]} - {*_CSV_COLUMNS})
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(map(csv_safe, [*_CSV_COLUMNS, *counters]))
        for row in self.rows:
            cells = [*map(row.get, _CSV_COLUMNS), *map(row["counters"].get, counters)]
            writer.writerow(map(csv_safe, cells))
        return text.getvalue()


def load_results(folder: Path) -> Results:
    manifest, records = read_manifest(folder), read_records(folder)
    graphs = {graph["key"]: graph | records.get(graph["key"], {}) for graph in manifest["graphs"]}
    rows = [row for graph in graphs.values() for row in _rows(graph, records)]
    used = dict.fromkeys(row.get("machine") for row in rows)
    machines = [records[key] for key in used if key in records]
    return Results(manifest, rows, _frame(rows), graphs, machines)


def _rows(graph: Mapping[str, Any], records: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    outcomes = [records.get(run["key"], {"status": Status.PENDING.value}) for run in graph["runs"]]
    optimum = graph.get("optimum")
    bounds = [graph.get("bound"), *(outcome.get("upper_bound") for outcome in outcomes)]
    bound = min((b for b in bounds if b is not None), default=None) if optimum is None else optimum
    for run, outcome in zip(graph["runs"], outcomes, strict=True):
        parameters = {key: value for key, value in run["parameters"].items() if value is not None}
        counters = outcome.get("counters", {})
        row = {
            **{name: graph.get(name) for name in ("instance", "family", "kind", "n", "m")},
            **{name: run[name] for name in ("algorithm", "seed", "repeats")},
            **{name: _number(parameters.get(name)) for name in ("epsilon", "x")},
            **{name: counters.get(name) for name in ("edge_scans", "dual_steps")},
            "detail": "",
            **outcome,
            "graph": graph["key"],
            "generator": graph.get("generator"),
            "asked_m": graph["arguments"].get("m"),
            "asked_n": graph["arguments"].get("n"),
            "scale": graph["arguments"].get("scale"),
            "parameters": json.dumps(parameters, sort_keys=True),
            "setting": ", ".join(f"{_symbol(key)} = {value}" for key, value in parameters.items()),
            "counters": counters,
            "optimum": optimum,
            "bound": bound,
            "time_limit": run["limits"]["seconds"],
            "memory_limit_gb": run["limits"]["memory_gb"],
            "commit": records.get(outcome.get("machine", ""), {}).get("commit"),
        }
        if outcome["status"] == Status.OK and bound is not None and "m" in graph:
            row["ratio"] = outcome["weight"] / bound if bound else 1.0
            row["ratio_against"] = "bound" if optimum is None else "optimum"
        yield row


def _frame(rows: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    columns = dict.fromkeys([*_CSV_COLUMNS, *_NUMBERS, "graph", "generator", "setting"])
    runs = pd.DataFrame(rows, columns=list(columns), dtype=object)
    runs[_NUMBERS] = runs[_NUMBERS].where(runs[_NUMBERS].notna(), math.nan).astype(float)
    runs["gap"] = (100 * (1 - runs["ratio"])).clip(lower=0)
    runs["asked_size"] = runs["asked_m"].fillna(runs["asked_n"])
    runs["ok"] = runs["status"] == Status.OK.value
    runs["bounded"] = runs["ratio_against"] == "bound"
    reach = runs.groupby(["algorithm", "setting"], sort=False)["graph"].nunique()
    main = dict(reach.groupby(level="algorithm").idxmax().tolist())
    runs["main"] = runs["setting"] == runs["algorithm"].map(main)
    return runs


def _number(value: Any) -> float | None:
    return value if isinstance(value, int | float) else None


def _symbol(parameter: str) -> str:
    return "ε" if parameter == "epsilon" else parameter
