"""The trade-off figures on axes that the reader chose."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from ...graphs import InputError
from .. import wording
from ..analysis import selection
from ..analysis.evidence import Evidence
from ..analysis.measures import GAP, TIME, Measure
from ..analysis.standings import Standings, pareto_front
from ..document import Figure, Panel, Series
from .growth import growth_figure
from .shared_blocks import axis_of, instance_cell, memory_note, setting_curves, stairs, tagged


def figures(
    evidence: Evidence, overall: Standings, places: Sequence[Standings]
) -> Iterator[Figure]:
    """Over all instances and on each of the `places`, or else along a family that grows."""
    across, up = evidence.axes
    if across.name in ("m", "n") and not across.is_counter:
        yield from _along_sizes(evidence, across.name, up)
        return
    spots = _spots(overall, evidence.axes)
    if spots.empty:
        return
    against = f"The mean {up.noun} against the mean {across.noun}"
    caption = f"{against}, on {wording.graphs_in(overall.runs)}."
    if across.is_cost and up.is_cost:
        caption += " The Pareto front is dashed."
    if lacking := wording.listed(overall.table.index.drop(spots.index), most=6):
        caption += f" Left out, for lack of a value on some graph: {lacking}."
    caption += memory_note(evidence.axes)
    yield Figure("trade-off", caption, [_panel("", overall, evidence.axes, spots)], columns=1)
    panels = [
        _panel(instance_cell(place.runs).text, place, evidence.axes, own)
        for place in places
        if len(own := _spots(place, evidence.axes))
    ]
    caption = f"{against} on each instance, with the markers of the figure for all instances."
    yield Figure("trade-off-by-graph", caption, panels, columns=3 if panels[4:] else 2)


def _along_sizes(evidence: Evidence, size: str, up: Measure) -> Iterator[Figure]:
    series = selection.growth_series(evidence.results).get(size)
    if series:
        yield from growth_figure("trade-off", series, size, up)
    elif evidence.is_first:
        fixed = " at a fixed m" if size == "n" else ""
        raise InputError(f"{size} cannot be an axis: no family has three values of it{fixed}")


def _spots(place: Standings, axes: Sequence[Measure]) -> pd.DataFrame:
    """The means of each variant that has both measures on every graph."""
    columns = []
    for measure in axes:
        cells = measure.values(place.runs).groupby([place.runs["variant"], place.runs["graph"]])
        by_graph = cells.mean(skipna=False).groupby(level="variant")
        means = by_graph.agg(measure.mean)[by_graph.count() == place.graphs]
        # These two stay as the tables have them.
        columns.append(
            place.table.loc[means.index.intersection(place.table.index), measure.name]
            if measure in (TIME, GAP)
            else means
        )
    spots = pd.concat(columns, axis=1, keys=["x", "y"]).dropna()
    return spots[spots.index.isin(place.table.index)].sort_values("x")


def _panel(title: str, place: Standings, axes: Sequence[Measure], spots: pd.DataFrame) -> Panel:
    """The one without a title names its markers."""
    is_ranked = place.table.loc[spots.index, "ranked"]
    marks = {
        name: Series([x], [y], "points" if is_ranked[name] else "hollow", name)
        for name, x, y in spots.itertuples()
    }
    curves = setting_curves(place, marks)
    if title:
        series = [*(replace(curve, label="") for curve in curves), *marks.values()]
    else:
        series = [*curves, *tagged(place, marks)]
    if all(measure.is_cost for measure in axes):
        series.insert(0, stairs(pareto_front(spots[is_ranked], "x", "y"), "x", "y"))
    x, y = (axis_of(measure, spots[name]) for measure, name in zip(axes, "xy", strict=True))
    return Panel(title, x, y, series)
