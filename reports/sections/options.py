"""Time and gap against each option that was swept, and every setting beside the best."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from ...graphs.text import counted
from .. import wording
from ..analysis.evidence import Evidence
from ..analysis.standings import Standings, standings
from ..analysis.sweeps import fullest, on_lines
from ..analysis.variants import symbol, value_text, variants_in, varied_options
from ..document import Axis, Block, Cell, Figure, Panel, Row, Series, Table, Text, table
from ..figures.styles import in_order, panel_groups
from .head_to_head import diff_cells, mean_cells
from .shared_blocks import LOG_GAP, LOG_SPAN, SECONDS, by_variant

_MOST_INSTANCES = 3
_MOST_RIVALS = 3


def blocks(evidence: Evidence) -> Iterator[Block]:
    runs, faulty = evidence.runs, evidence.faulty
    settings = runs.drop_duplicates("variant")
    swept = dict.fromkeys(
        option
        for _, own in settings.groupby("label", sort=False)
        for option in varied_options(own["options"].tolist())
    )
    for option in swept:
        if figures := list(_figures(option, runs, faulty)):
            yield Text("heading", f"Against {symbol(option)}")
            yield from figures
    if rows := list(_setting_rows(evidence)):
        yield Text("heading", "Every setting")
        yield _settings(rows)


def _figures(option: str, runs: pd.DataFrame, faulty: set[str]) -> Iterator[Figure]:
    """One for each of the few instances that have most points."""
    # `scaling` has a figure of its own for x.
    lines = on_lines(option, runs[runs["algorithm"] != "scaling"] if option == "x" else runs)
    instances = fullest(lines)["instance"].unique()[:_MOST_INSTANCES]
    for number, instance in enumerate(instances):
        own = lines[lines["instance"] == instance]
        there = runs[runs["graph"].isin(own["graph"])]
        rivals = there[there["main"] & ~there["users"] & ~there["label"].isin(own["label"])]
        place = standings(pd.concat([own, rivals]) if own["users"].any() else own, faulty)
        if place is None or not (panels := list(_panels(option, own, place))):
            continue
        caption = f"Time and gap against {symbol(option)} on {instance}."
        if not place.table.loc[place.table.index.isin(own["variant"]), "ranked"].all():
            caption += " A hollow marker is a setting with failed or missing runs."
        if _is_allowance(option, own):
            caption += (
                " A (1 − ε)-approximation must stay under the grey dashed line; local search may "
                "lose a third or a quarter besides."
            )
        name = f"against-{wording.file_name(option)}" + (f"-{number + 1}" if number else "")
        yield Figure(name, caption, panels)


def _panels(option: str, runs: pd.DataFrame, place: Standings) -> Iterator[Panel]:
    settings = runs.drop_duplicates("variant").set_index("variant", drop=False)
    across, positions = _axis(option, [options[option] for options in settings["options"]])
    settings = settings.assign(x=positions).sort_values("x", kind="stable")
    settings = settings[settings.index.isin(place.table.index)]
    lines = {own["variant"].iloc[0]: own for _, own in settings.groupby("line")}
    ends = [min(positions), max(positions)]
    rivals = [] if settings.empty else _rivals(settings.index, runs, place)
    heads = [one for one in variants_in(runs) if one.name in lines]
    for title, members in panel_groups(heads).items():
        for measure, axis in enumerate((SECONDS, LOG_GAP)):
            series = []
            for first in members:
                series += _line(lines[first], _look(lines[first], settings), place, measure)
            series += [
                Series(ends, [place.place(name)[measure]] * 2, "dashes", name, name)
                for name in rivals
            ]
            if measure and _is_allowance(option, runs):
                series.append(Series(ends, [100 * end for end in ends], "dashes", label="gap = ε"))
            yield Panel("" if measure else title, across, axis, series)


def _look(line: pd.DataFrame, settings: pd.DataFrame) -> str:
    """An algorithm's only line has its colour. Several take shades that lie far apart."""
    label = line["label"].iloc[0]
    names = settings.loc[settings["label"] == label, "line"].unique().tolist()
    if len(names) == 1:
        return label
    share = names.index(line["line"].iloc[0]) / (len(names) - 1)
    return line.index[round(share * (len(line) - 1))]


def _line(settings: pd.DataFrame, style: str, place: Standings, measure: int) -> list[Series]:
    heights = pd.Series([place.place(name)[measure] for name in settings.index], settings.index)
    ranked = place.table.loc[settings.index, "ranked"]
    x, label = settings["x"].tolist(), settings["line"].iloc[0]
    line = Series(x, heights.where(ranked).tolist(), "line", style, label)
    return [line, replace(line, y=heights.mask(ranked).tolist(), shape="hollow", label="")]


def _rivals(names: pd.Index, runs: pd.DataFrame, place: Standings) -> list[str]:
    """The built-ins whose gaps are nearest to the best setting's."""
    others = place.ranked[~place.ranked.index.isin(runs["variant"])]
    # A line at 0 would flatten the others.
    others = others[others["gap"] > 0] if (others["gap"] > 0).any() else others
    distance = (others["gap"] - place.table.loc[names, "gap"].min()).abs()
    nearest = distance.nsmallest(_MOST_RIVALS).index
    return [one.name for one in in_order(variants_in(place.runs)) if one.name in nearest]


def _axis(option: str, values: list[Any]) -> tuple[Axis, list[float]]:
    """The axis, and the place of each value on it."""
    if all(type(value) in (int, float) and math.isfinite(value) for value in values):
        is_wide = min(values) > 0 and max(values) >= LOG_SPAN * min(values)
        return Axis(symbol(option), "log" if is_wide else "linear"), values
    names = list(dict.fromkeys(map(value_text, values)))
    return Axis(symbol(option), names=names), [names.index(value_text(v)) for v in values]


def _is_allowance(option: str, runs: pd.DataFrame) -> bool:
    """What ε means is known only of the built-ins."""
    is_plain = (runs["objective"] == "max-weight").all()
    return option == "epsilon" and is_plain and not runs["users"].any()


def _setting_rows(evidence: Evidence) -> Iterator[Row]:
    everything = by_variant(evidence.runs)
    for sweep in evidence.sweeps:
        place, best = sweep.settings, sweep.best
        where = wording.listed(place.runs["instance"].unique(), most=2)
        first = Cell(sweep.label, f"{counted(place.graphs, 'graph')}: {where}")
        for name in sweep.planned:
            own = everything[name]
            diff = place.compare(name, best) if best and name in place.finished else None
            verdict = wording.NOTHING if name == best else diff_cells(diff)[-1].text if diff else ""
            verdict = verdict if name in place.ranked.index else "not ranked"
            yield [
                first if name == sweep.planned[0] else sweep.label,
                own["setting"].iloc[0] or "default",
                *mean_cells(name, place),
                Cell(verdict, wording.failure_counts(own)),
            ]


def _settings(rows: list[Row]) -> Table:
    head = ["Algorithm", "Setting", "Time", "Mean gap", "Worst gap", "Against the least gap"]
    caption = (
        "The settings of each sweep, on the same graphs. Each is compared with the one that has "
        "the least mean gap."
    )
    return table("settings", caption, head, rows, "plrrrp")
