"""Variants side by side on one set of graphs, so that none gains by failing."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...studies.status import Status
from .differences import Difference, difference_between, timed
from .paired import GAP_ROUNDING, LEAST_SECONDS, RISK

# A graph with less than this share of the median's edges counts for the gap alone. Its time is
# that of the call, and would only blur the others'.
LEAST_TIMED_SHARE = 0.01
_DESCRIPTIONS = ("label", "algorithm", "users", "randomised")


@dataclass(frozen=True)
class Standings:
    """
    Attributes
    ----------
    runs
        All that were planned on the graphs compared.
    finished
        For each variant, a row for each of those graphs that it finished.
    table
        A row for each of them, with its means over its own graphs. It is `ranked` if it finished
        them all and has no fault. Only those means can be compared.
    """

    runs: pd.DataFrame
    finished: Mapping[str, pd.DataFrame]
    table: pd.DataFrame

    @property
    def graphs(self) -> int:
        return self.runs["graph"].nunique()

    @property
    def ranked(self) -> pd.DataFrame:
        return self.table[self.table["ranked"]]

    @property
    def has_gaps(self) -> bool:
        return bool((self.table["worst_gap"] > GAP_ROUNDING).any())

    @property
    def untimed(self) -> list[str]:
        """The instances that are too small to count in the mean times."""
        cells = pd.concat(self.finished.values())
        return cells.loc[~cells["is_timed"], "instance"].unique().tolist()

    def is_exact(self, name: str) -> bool:
        guarantee, worst_gap = self.table.at[name, "guarantee"], self.table.at[name, "worst_gap"]
        return guarantee >= 1 and worst_gap <= GAP_ROUNDING

    def compare(self, name: str, rival: str) -> Difference | None:
        """The risk is shared by the time and the gap of every two variants."""
        own, other = self.finished[name].align(self.finished[rival], join="inner", axis=0)
        if own.empty:
            return None
        risk = RISK / max(len(self.table) * (len(self.table) - 1), 2)
        diff = difference_between(own, other, risk)
        gap = diff.gap
        # Nothing is ever ahead of an exact solver, so one graph behind it settles the sign.
        if self.is_exact(rival) and gap.mean > GAP_ROUNDING:
            gap = replace(gap, low=max(gap.low, GAP_ROUNDING))
        elif self.is_exact(name) and gap.mean < -GAP_ROUNDING:
            gap = replace(gap, high=min(gap.high, -GAP_ROUNDING))
        return replace(diff, gap=gap)

    def against(self, name: str, rivals: Iterable[str]) -> dict[str, Difference]:
        """Its difference from each of the other rivals with which it shares a graph."""
        return {one: diff for one in rivals if one != name and (diff := self.compare(name, one))}

    def nearest(self, name: str) -> tuple[str, float, float]:
        """The most alike of those that finished every graph, with its time and gap on `name`'s."""
        own, graphs = self.table.loc[name], self.finished[name].index
        there = [
            (other, _mean_time(rows.loc[graphs]), rows.loc[graphs, "gap"].mean())
            for other, rows in self.finished.items()
            if len(rows) == self.graphs
        ]
        return min(
            there,
            key=lambda other: (
                4 * abs(math.log((other[2] + 0.01) / (own["gap"] + 0.01)))
                + abs(math.log(other[1] / own["seconds"]))
            ),
        )

    def place(self, name: str) -> tuple[float, float]:
        """The time and gap to draw it at.

        One that missed graphs stands to its nearest rival as it does on the graphs that they share.
        """
        own = self.table.loc[name]
        if own["graphs"] == self.graphs:
            return own["seconds"], own["gap"]
        other, seconds, gap = self.nearest(name)
        whole = self.table.loc[other]
        placed = own["gap"] * whole["gap"] / gap if gap else own["gap"] + whole["gap"]
        # An exact solver would not lose on the other graphs what its rival does.
        is_exact = self.runs.loc[self.runs["variant"] == name, "guarantee"].max() == 1
        return own["seconds"] * whole["seconds"] / seconds, own["gap"] if is_exact else placed


def standings(runs: pd.DataFrame, faulty: Collection[str] = ()) -> Standings | None:
    """On the graphs of the variant that finished most. None if no run has a ratio."""
    cells = per_graph(runs)
    if cells.empty:
        return None
    settled = cells[~cells["graph"].isin(runs.loc[runs["status"] == Status.PENDING, "graph"])]
    cells = settled if len(settled) else cells
    sound = cells[~cells["variant"].isin(faulty)]
    widest = (sound if len(sound) else cells)["variant"].value_counts(sort=False).idxmax()
    graphs = cells.loc[cells["variant"] == widest, "graph"]
    cells = cells[cells["graph"].isin(graphs)]
    least_edges = LEAST_TIMED_SHARE * cells.drop_duplicates("graph")["m"].median()
    grouped = cells.assign(is_timed=cells["m"] >= least_edges).groupby("variant", sort=False)
    finished = {name: rows.set_index("graph") for name, rows in grouped}
    table = grouped.agg(
        **{name: (name, "first") for name in _DESCRIPTIONS},
        graphs=("graph", "size"),
        gap=("gap", "mean"),
        worst_gap=("worst_gap", "max"),
        guarantee=("guarantee", "min"),
        certifies=("certifies", "all"),
    )
    table["ranked"] = (table["graphs"] == len(graphs)) & ~table.index.isin(list(faulty))
    table["seconds"] = [_mean_time(rows) for rows in finished.values()]
    return Standings(runs[runs["graph"].isin(graphs)], finished, table)


def per_graph(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each variant and graph on which every one of its seeds has a ratio."""
    runs = runs.assign(
        has_ratio=runs["ratio"].notna(),
        log_seconds=np.log(runs["seconds"].clip(lower=LEAST_SECONDS)),
        size=matching_sizes(runs),
    )
    cells = runs.groupby(["variant", "graph"], sort=False).agg(
        **{name: (name, "first") for name in ("instance", "kind", "m", "size", *_DESCRIPTIONS)},
        whole=("has_ratio", "all"),
        seconds=("log_seconds", "mean"),
        gap=("gap", "mean"),
        gap_variance=("gap", "var"),
        seeds=("gap", "size"),
        worst_gap=("gap", "max"),
        guarantee=("guarantee", "min"),
        certifies=("upper_bound", "count"),
    )
    return cells[cells["whole"]].assign(seconds=lambda c: np.exp(c["seconds"])).reset_index()


def matching_sizes(runs: pd.DataFrame) -> pd.Series:
    """A program that prints only its weight is taken to pair half the vertices."""
    return runs["size"].fillna(runs["n"] / 4).fillna(1)


def geometric_mean(seconds: pd.Series) -> float:
    return float(np.exp(np.log(np.maximum(seconds.to_numpy(), LEAST_SECONDS)).mean()))


def _mean_time(cells: pd.DataFrame) -> float:
    return geometric_mean(timed(cells)["seconds"])


def pareto_front(points: pd.DataFrame, x: str = "seconds", y: str = "gap") -> pd.DataFrame:
    """The rows that no faster row equals in gap, fastest first. Any two costs can stand in."""
    ordered = points.sort_values([x, y])
    heights = ordered[y].astype(float).round(6)
    return ordered[heights < heights.cummin().shift(fill_value=np.inf)]


def closest_first(points: pd.DataFrame) -> pd.DataFrame:
    """By gap, and among equal gaps by time."""
    return points.sort_values(["gap", "seconds"], key=lambda column: column.round(6))
