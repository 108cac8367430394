"""Gap against time with the Pareto front."""

from collections.abc import Iterator
from dataclasses import replace

from ..analysis import measures, selection
from ..analysis.evidence import Evidence
from ..analysis.standings import Standings, pareto_front, standings
from ..document import Axis, Block, Figure, Panel, Series, redundant_if
from . import chosen_axes
from .shared_blocks import (
    GAP,
    MOST_TAGS,
    SECONDS,
    instance_cell,
    matrix,
    over_graphs,
    setting_curves,
    stairs,
    tagged,
    time_and_gap,
)

_MOST_PANELS = 9
# With fewer, the panels show no more than the table of instances.
_LEAST_INSTANCES = 3


def blocks(evidence: Evidence) -> Iterator[Block]:
    overall, shown = evidence.overall, evidence.headline_runs
    if overall is None:
        return
    largest = selection.measured(shown).groupby("instance", sort=False)["m"].max()
    kept = largest.index[largest.rank(method="first", ascending=False) <= _MOST_PANELS]
    parts = [shown[shown["instance"] == name] for name in kept]
    places = [place for runs in parts if (place := standings(runs, evidence.faulty))]
    if evidence.axes != (measures.TIME, measures.GAP):
        for figure in chosen_axes.figures(evidence, overall, places):
            yield replace(figure, is_redundant=figure.name != "trade-off" and len(places) < 2)
    else:
        is_trivial = len(overall.table) < (2 if overall.has_gaps else 3)
        yield replace(_overall_figure(overall), is_redundant=is_trivial)
        is_few = is_trivial or not overall.has_gaps or len(places) < _LEAST_INSTANCES
        yield replace(_by_instance(places), is_redundant=is_few)
    caption = "The time on each instance, and under it the gap."
    columns = {instance_cell(runs): runs for runs in parts}
    # The table of instances has these figures.
    yield from redundant_if(True, matrix("trade-off-by-graph", caption, columns, time_and_gap, {}))


def _overall_figure(overall: Standings) -> Figure:
    runs, table, over = overall.runs, overall.table, over_graphs(overall)
    hollow = ""
    if not table["ranked"].all():
        hollow = (
            " A hollow marker has failed or missing runs and is not ranked. It stands to its "
            "nearest rival as it does on the graphs that it finished."
        )
    if not overall.has_gaps:
        caption = f"The geometric mean of the time, {over} Every gap is 0.{hollow}"
        return Figure("trade-off", caption, [_times_alone("", overall)], columns=1)
    caption = (
        "Mean gap to the optimum, on a square-root scale, against the geometric mean of the time, "
        f"{over} The dashed Pareto front joins those that no other beats in both."
    )
    if runs["bounded"].any():
        caption += " Some gaps are taken against a proven bound; the true ones are no larger."
    caption += hollow
    marks = _marks(overall)
    if curves := setting_curves(overall, marks):
        caption += " A curve joins the settings of one algorithm."
    if len(marks) > MOST_TAGS:
        caption += " Only the front and each algorithm's least gap are named."
    gap = Axis("Gap to the optimum (%)", "root")
    series = [stairs(pareto_front(overall.ranked)), *curves, *tagged(overall, marks)]
    return Figure("trade-off", caption, [Panel("", SECONDS, gap, series)], columns=1)


def _by_instance(places: list[Standings]) -> Figure:
    columns = 3 if len(places) > 4 else 2
    if not any(place.has_gaps for place in places):
        panels = [_times_alone(instance_cell(place.runs).text, place) for place in places]
        caption = "The time on each instance. Every gap is 0."
        return Figure("trade-off-by-graph", caption, panels, columns=columns)
    panels = []
    for place in places:
        front, marks = pareto_front(place.ranked), _marks(place)
        curves = [replace(curve, label="") for curve in setting_curves(place, marks)]
        marks |= {name: replace(marks[name], label=name) for name in front.index}
        series = [stairs(front), *curves, *marks.values()]
        panels.append(Panel(instance_cell(place.runs).text, SECONDS, GAP, series))
    caption = (
        "Gap against time on each instance. The legends list the Pareto front, fastest first; the "
        "other markers are those of the figure for all instances."
    )
    return Figure("trade-off-by-graph", caption, panels, columns=columns)


def _times_alone(title: str, place: Standings) -> Panel:
    """A row for each variant, since an axis of gaps would put them all on one line."""
    marks = _marks(place)
    rows = [replace(mark, y=[row]) for row, mark in enumerate(marks.values())]
    return Panel(title, SECONDS, Axis("", names=list(marks)), rows)


def _marks(place: Standings) -> dict[str, Series]:
    """Fastest first."""
    spots = sorted((place.place(name), name) for name in place.finished)
    return {
        name: Series([x], [y], "points" if place.table.loc[name, "ranked"] else "hollow", name)
        for (x, y), name in spots
    }
