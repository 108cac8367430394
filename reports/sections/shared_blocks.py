"""The tables and panels that several sections use."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace

import pandas as pd

from .. import wording
from ..analysis import measures
from ..analysis.measures import Measure
from ..analysis.selection import FAULTS, LIMITS, measured
from ..analysis.standings import Standings, geometric_mean, pareto_front
from ..analysis.sweeps import chains, setting_names
from ..analysis.variants import variants_in
from ..document import Axis, Cell, Panel, Quantity, Series, Table, table
from ..figures.styles import in_order, panel_groups

SECONDS = Axis("Time (s)")
GAP = Axis("Gap (%)", "root")
LOG_GAP = Axis("Gap (%)", "log-with-zero")
# Positive values that span this factor get a logarithmic axis.
LOG_SPAN = 10
# More names than this cannot all find room beside their markers.
MOST_TAGS = 22
GUARANTEE = {"Guarantee": wording.guarantee}
PARTIAL = "A figure in parentheses lacks some runs, and cannot be compared with its neighbours."


def by_variant(runs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    groups = dict(list(runs.groupby("variant", sort=False)))
    return {one.name: groups[one.name] for one in in_order(variants_in(runs))}


def name_cell(runs: pd.DataFrame) -> Cell:
    """Under the name, the options that it leaves out."""
    name, setting = runs["variant"].iloc[0], runs["setting"].iloc[0]
    notes = [", ".join(part for part in setting.split(", ") if part not in name)]
    notes.append("" if runs["verified"].all() else "unverified")
    return Cell(name, "\n".join(filter(None, notes)))


def instance_cell(runs: pd.DataFrame) -> Cell:
    first = runs.iloc[0]
    name = first["instance" if first["kind"] == "real" else "family"]
    edges = runs["m"].mean()
    return Cell(name, Quantity(f"m = {edges:,.0f}", {"m": edges}))


def over_graphs(place: Standings) -> str:
    """The end of a caption's sentence, on which graphs its means are taken."""
    sentence = f"on {wording.graphs_in(place.runs)}."
    if untimed := wording.listed(place.untimed, most=3):
        sentence += f" The times leave out {untimed}, as too small beside the others."
    return sentence


def legend_name(name: str, runs: pd.DataFrame) -> str:
    failed = runs["status"].isin(FAULTS + LIMITS).sum()
    return f"{name}, {failed:,} failed" if failed else name


def cell_of(runs: pd.DataFrame, figure: Callable[[pd.DataFrame], Cell]) -> Cell:
    """The figure for some runs, with what became of those that it lacks."""
    missed = runs.loc[~runs["ok"], "status"]
    if measured(runs).empty:
        why = missed.iloc[0] if len(missed) else "no optimum" if len(runs) else ""
        return Cell(wording.NOTHING, why)
    cell = figure(measured(runs))
    if missed.empty:
        return cell
    lack = f"{len(missed)} of {len(runs)}: {missed.iloc[0] if missed.nunique() == 1 else 'failed'}"
    return Cell(wording.partial(cell.text), f"{cell.note}\n{lack}".strip(), cell.marked)


def matrix(
    name: str,
    caption: str,
    columns: Mapping[Cell, pd.DataFrame],
    cell: Callable[[pd.DataFrame], Cell],
    lead: Mapping[str, Callable[[pd.DataFrame], str]],
) -> Iterator[Table]:
    """A row for each variant that was run, and in each column the `cell` of its runs there.

    `lead` has the heading and the content of the columns that the table starts with.
    """
    everything = pd.concat(columns.values())
    tried = everything[everything["ok"] | everything["status"].isin(FAULTS + LIMITS)]
    variants = by_variant(everything[everything["variant"].isin(tried["variant"])])
    rows = [
        [
            name_cell(own),
            *(Cell(text(own)) for text in lead.values()),
            *(cell(runs[runs["variant"] == variant]) for runs in columns.values()),
        ]
        for variant, own in variants.items()
    ]
    if any(cell.text.startswith("(") for row in rows for cell in row[1 + len(lead) :]):
        caption += f" {PARTIAL}"
    if rows:
        align = "l" + "r" * (len(lead) + len(columns))
        yield table(name, caption, ["Algorithm", *lead, *columns], rows, align, 1 + len(lead))


def mean_gap(done: pd.DataFrame) -> str:
    return wording.percent(done["gap"].mean(), done["bounded"].any())


def time_and_gap(runs: pd.DataFrame) -> Cell:
    return cell_of(
        runs, lambda done: Cell(wording.duration(geometric_mean(done["seconds"])), mean_gap(done))
    )


def curve(runs: pd.DataFrame, step: str, x: str, y: str) -> tuple[list[float], list[float]]:
    """A point for each value of `step`, averaged over the seeds."""
    grouped = runs[runs[y].notna()].groupby(step)
    heights = grouped[y].agg(geometric_mean if y == "seconds" else "mean")
    return grouped[x].mean().tolist(), heights.tolist()


def axis_of(measure: Measure, values: pd.Series) -> Axis:
    if measure == measures.GAP:
        return GAP
    is_wide = values.min() > 0 and values.max() >= LOG_SPAN * values.min()
    return Axis(measure.label, "log" if is_wide or measure.unit == "s" else "linear")


def memory_note(shown: Iterable[Measure]) -> str:
    """For the end of a caption."""
    if measures.WHOLE_MEMORY not in shown:
        return ""
    return " Memory counts the graph for every algorithm; a program's also holds its runtime."


def stairs(front: pd.DataFrame, x: str = "seconds", y: str = "gap") -> Series:
    corners = front.loc[front.index.repeat(2)]
    return Series(corners[x].tolist()[1:], corners[y].tolist()[:-1], "dashes")


def setting_curves(place: Standings, marks: Mapping[str, Series]) -> list[Series]:
    """Through the marks of each algorithm's settings."""
    settings = place.runs.drop_duplicates("variant")
    curves = []
    for label, own in settings[settings["variant"].isin(marks)].groupby("label", sort=False):
        for number, names in enumerate(chains(own)):
            x, y = [marks[name].x[0] for name in names], [marks[name].y[0] for name in names]
            curves.append(Series(x, y, "curve", label, "" if number else label))
    return curves


def tagged(place: Standings, marks: Mapping[str, Series]) -> list[Series]:
    """The marks with their names. On a curve, which the legend names, the setting is enough."""
    tags = {name: name for name in marks}
    for label in {curve.variant for curve in setting_curves(place, marks)}:
        own = place.runs[place.runs["label"] == label]
        tags |= setting_names(dict(zip(own["variant"], own["options"], strict=True)))
    if len(marks) > MOST_TAGS:
        best = place.table.sort_values("gap").drop_duplicates("label").index
        tags = {name: tags.get(name, "") for name in best.union(pareto_front(place.ranked).index)}
    return [replace(mark, tag=tags.get(name, "")) for name, mark in marks.items()]


def grouped_panels(series: list[Series], runs: pd.DataFrame, x: Axis, y: Axis) -> list[Panel]:
    """A panel for each group of the variants in `runs`."""
    drawn = {one.variant for one in series}
    groups = panel_groups(one for one in variants_in(runs) if one.name in drawn)
    return [
        Panel(title, x, y, [one for one in series if one.variant in members])
        for title, members in groups.items()
    ]
