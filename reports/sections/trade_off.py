"""Gap against time with the Pareto front, and performance profiles."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from ...graphs.text import counted
from .. import wording
from ..analysis import selection
from ..analysis.results import Results
from ..analysis.statistics import pareto_front, per_instance
from ..document import Axis, Block, Cell, Figure, Panel, Series, paragraph
from .shared_blocks import GAP, SECONDS, by_algorithm, grouped_panels, matrix, time_and_gap

_MOST_PANELS = 9
# On smaller graphs the time is that of the call, not of the algorithm.
_LEAST_PROFILE_EDGES = 2_000
_SHARE = Axis("Share of the graphs", "linear")


def blocks(results: Results) -> Iterator[Block]:
    shown = selection.showcase(results)
    if selection.measured(shown).empty:
        return
    yield paragraph(
        "An algorithm is on the Pareto front of a graph when no other is both faster and as close "
        "to the optimum. A performance profile gives the share of the graphs on which an "
        "algorithm stays within a margin, so higher curves are better."
    )
    largest = selection.measured(shown).groupby("instance", sort=False)["m"].max()
    kept = largest.index[largest.rank(method="first", ascending=False) <= _MOST_PANELS]
    parts = {name: shown[shown["instance"] == name] for name in kept}
    yield _by_instance(parts)
    yield from matrix(
        "The same graphs in numbers: the time, and under it the gap.",
        {_heading(runs): runs for runs in parts.values()},
        time_and_gap,
        {},
    )
    yield from _profiles(selection.ordinary(results))


def overall_figure(summary: pd.DataFrame, shown: pd.DataFrame, instances: list[str]) -> Figure:
    names = [_heading(shown[shown["instance"] == name]).text for name in instances]
    caption = (
        "Mean gap to the optimum, on a square-root scale, against the geometric mean of the time, "
        f"over {wording.listed(names, most=_MOST_PANELS)}. The Pareto front is dashed."
    )
    if shown[shown["instance"].isin(instances)]["bounded"].any():
        caption += " Some gaps are taken against a proven bound; the true ones are no larger."
    if left_out := [name for name in shown["instance"].unique() if name not in instances]:
        omitted = wording.listed(left_out, most=4)
        caption += f" Left out, because not all of these algorithms finished there: {omitted}."
    marks = [replace(mark, tag=name) for name, mark in _marks(summary).items()]
    panel = Panel("", SECONDS, Axis("Gap to the optimum (%)", "root"), [_stairs(summary), *marks])
    return Figure("trade-off", caption, [panel], columns=1)


def _heading(runs: pd.DataFrame) -> Cell:
    first = runs.iloc[0]
    name = first["instance" if first["kind"] == "real" else "family"]
    return Cell(name, f"m = {runs['m'].mean():,.0f}")


def _by_instance(parts: dict[str, pd.DataFrame]) -> Figure:
    panels = []
    for runs in parts.values():
        points = per_instance(runs).set_index("algorithm").sort_values("seconds")
        front = pareto_front(points).index
        marks = [
            replace(mark, label=name if name in front else "")
            for name, mark in _marks(points).items()
        ]
        panels.append(Panel(_heading(runs).text, SECONDS, GAP, [_stairs(points), *marks]))
    caption = (
        "Gap against time on each graph. The legends list the Pareto front, fastest first; the "
        "other markers are those of Figure 1."
    )
    return Figure("trade-off-by-graph", caption, panels, columns=3 if len(panels) > 4 else 2)


def _marks(points: pd.DataFrame) -> dict[str, Series]:
    return {
        name: Series([row["seconds"]], [row["gap"]], "points", name)
        for name, row in points.iterrows()
    }


def _stairs(points: pd.DataFrame) -> Series:
    front = pareto_front(points)
    corners = front.loc[front.index.repeat(2)]
    return Series(corners["seconds"].tolist()[1:], corners["gap"].tolist()[:-1], "dashes")


def _profiles(runs: pd.DataFrame) -> Iterator[Figure]:
    large = runs[runs["m"] >= _LEAST_PROFILE_EDGES]
    runs = large if large["instance"].nunique() > 1 else runs
    cells, total = per_instance(runs), runs["instance"].nunique()
    if total < 2 or cells.empty:
        return
    cells["slowdown"] = cells["seconds"] / cells.groupby("instance")["seconds"].transform("min")
    over = f"over {counted(total, 'instance')}; a run that was skipped or failed counts as a miss"
    for name, shown, column, axis, start in (
        ("time", cells, "slowdown", Axis("Time as a multiple of the fastest algorithm's"), 1.0),
        ("gap", cells[cells["guarantee"] < 1], "gap", GAP, 0.0),
    ):
        end = max(cells[column].max(), 2 * start)
        series = [
            _profile(algorithm, own[column], total, start, end)
            for algorithm, own in by_algorithm(shown).items()
        ]
        if panels := grouped_panels(series, axis, _SHARE):
            caption = f"Performance profile of the {name}, {over}."
            yield Figure(f"{name}-profile", caption, panels, shared=True)


def _profile(name: str, values: pd.Series, total: int, start: float, end: float) -> Series:
    steps = np.unique([start, *values, end])
    shares = np.searchsorted(np.sort(values), steps + 1e-9, side="right") / total
    return Series(steps.tolist(), shares.tolist(), "steps", name, label=name)
