"""The runs of one objective, with the analyses that several parts of a report share."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from ...graphs import InputError
from ...studies.expectation import Shortfall
from . import selection
from .breaches import broken_guarantees, mean_shortfalls
from .measures import GAP, TIME, Measure, measure_named
from .picks import Pick, picks
from .results import Results
from .standings import Standings, closest_first, per_graph, standings
from .sweeps import Sweep, sweeps

# A table of more instances than this keeps only those of the findings.
_MOST_TABLED = 16


@dataclass(frozen=True)
class Evidence:
    """
    Attributes
    ----------
    broken
        The runs that refute a guarantee.
    shortfalls
        By variant and instance, the means that lie below a guarantee in expectation.
    baseline
        The variant with which the reader wants all others compared.
    axes
        Of the trade-off figures.
    is_first
        Whether its objective is the study's first, whose tables and figures have plain names.
    """

    results: Results
    broken: pd.DataFrame
    shortfalls: Mapping[tuple[str, str | None], Shortfall]
    baseline: str | None
    axes: tuple[Measure, Measure]
    is_first: bool

    @property
    def runs(self) -> pd.DataFrame:
        return self.results.runs

    @property
    def objective(self) -> str:
        return self.runs["problem"].iloc[0]

    @cached_property
    def faulty(self) -> set[str]:
        return selection.faulty(self.results)

    @cached_property
    def side_by_side(self) -> pd.DataFrame:
        return selection.side_by_side(self.results)

    @cached_property
    def headline_runs(self) -> pd.DataFrame:
        return selection.headline_runs(self.results)

    @cached_property
    def tabled(self) -> pd.DataFrame:
        """The runs for a table with a row for each instance."""
        runs = self.runs[
            self.runs["main"] | self.runs["variant"].isin(self.headline_runs["variant"])
        ]
        runs = selection.common_seeds(
            runs[runs["instance"].isin(selection.measured(runs)["instance"])]
        )
        return runs if runs["instance"].nunique() <= _MOST_TABLED else self.headline_runs

    @cached_property
    def overall(self) -> Standings | None:
        return standings(self.headline_runs, self.faulty)

    @cached_property
    def picks(self) -> list[Pick]:
        return picks(self.overall, set(self.broken["variant"])) if self.overall else []

    @cached_property
    def sweeps(self) -> list[Sweep]:
        return list(sweeps(self.results))

    @cached_property
    def users(self) -> list[str]:
        """The labels of the users' own algorithms. A report that has any is about them."""
        return self.runs.loc[self.runs["users"], "label"].unique().tolist()

    @cached_property
    def subjects(self) -> list[str]:
        """Each of them in its only setting, or in the one with the least gap of each sweep."""
        best, tried = set(), set()
        for sweep in self.sweeps:
            best.add(sweep.best or closest_first(sweep.settings.table).index[0])
            tried.update(sweep.planned)
        names = self.runs.loc[self.runs["users"], "variant"].unique()
        return [name for name in names if name in best or name not in tried]

    def of_interest(self, runs: pd.DataFrame) -> pd.DataFrame:
        """The runs of the users' algorithms, or all if the study has none."""
        return runs[runs["users"]] if self.users else runs

    def standings_with(self, name: str) -> Standings | None:
        """Where a variant can be compared: the usual graphs, or else those that it did finish."""
        if self.overall and name in self.overall.finished:
            return self.overall
        cells = per_graph(self.runs[self.runs["variant"] == name])
        runs = self.runs[self.runs["graph"].isin(cells["graph"]) & self.runs["main"]]
        found = standings(selection.representative(runs), self.faulty)
        return found if found and name in found.finished else None

    def rivals(self, name: str, place: Standings) -> list[str]:
        """The built-ins, and the other subjects."""
        table = place.table[place.table["label"] != place.table.loc[name, "label"]]
        return table.index[~table["users"] | table.index.isin(self.subjects)].tolist()


def evidence_by_objective(
    results: Results, baseline: str | None, x: str | None, y: str | None
) -> Iterator[Evidence]:
    axes = measure_named(x, results) if x else TIME, measure_named(y, results) if y else GAP
    # Judged on the whole study, so that all its objectives share one risk of a false alarm.
    broken, shortfalls = broken_guarantees(results), mean_shortfalls(results)
    parts = results.by_objective()
    baselines = {name: _variant(baseline, part.runs) for name, part in parts.items() if baseline}
    if baseline and not any(baselines.values()):
        names = ", ".join(results.runs.loc[results.runs["main"], "variant"].unique())
        raise InputError(f"the baseline {baseline!r} has no finished run; this study has: {names}")
    for number, (objective, part) in enumerate(parts.items()):
        instances = set(part.runs["instance"])
        own = {key: one for key, one in shortfalls.items() if key[1] in instances}
        yield Evidence(
            part,
            broken[broken["problem"] == objective],
            own,
            baselines.get(objective),
            axes,
            not number,
        )


def _variant(name: str, runs: pd.DataFrame) -> str | None:
    """The one that a reader means by its own name, its label or its algorithm."""
    runs = selection.measured(runs)
    if (runs["variant"] == name).any():
        return name
    is_named = (runs["label"] == name) | (runs["algorithm"] == name)
    names = runs.loc[is_named & runs["main"], "variant"].unique()
    if len(names) > 1:
        raise InputError(f"the baseline {name!r} could be any of: {'; '.join(names)}")
    return next(iter(names), None)
