"""The tables and panels that several sections use."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import pandas as pd

from ...studies.status import Status
from .. import wording
from ..analysis.selection import measured
from ..analysis.statistics import fitted_exponent, geometric_mean
from ..document import CONTINUED, Axis, Cell, Panel, Series, Table, table
from ..figures.styles import in_order, panel_groups

SECONDS = Axis("Time (s)")
GAP = Axis("Gap (%)", "root")
LOG_GAP = Axis("Gap (%)", "log-with-zero")
EDGE_SCANS = Axis("Edge scans")
GUARANTEE = {"Guarantee": wording.guarantee}
# The width of a page of the PDF.
_PAGE_LETTERS = 116


def by_algorithm(runs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    groups = dict(list(runs.groupby("algorithm", sort=False)))
    return {name: groups[name] for name in in_order(groups)}


def name_cell(runs: pd.DataFrame) -> Cell:
    return Cell(runs["algorithm"].iloc[0], runs["setting"].iloc[0])


def why_empty(runs: pd.DataFrame) -> Cell:
    """The cell for runs of which none has a ratio."""
    return Cell(wording.NOTHING, "" if runs.empty else runs["status"].iloc[0])


def matrix(
    caption: str,
    columns: Mapping[Cell, pd.DataFrame],
    cell: Callable[[pd.DataFrame], Cell],
    lead: Mapping[str, Callable[[pd.DataFrame], str]],
) -> Iterator[Table]:
    """A row for each algorithm, continued in further tables where the page is too narrow.

    `lead` has the heading and the content of the columns that each of the tables starts with.
    """
    everything = pd.concat(columns.values())
    rows = by_algorithm(everything[everything["algorithm"].isin(measured(everything)["algorithm"])])
    if not rows:
        return
    fixed = [[Cell("Algorithm"), *map(name_cell, rows.values())]]
    fixed += [
        [Cell(head), *(Cell(text(own)) for own in rows.values())] for head, text in lead.items()
    ]
    body = []
    for head, runs in columns.items():
        parts = [runs[runs["algorithm"] == name] for name in rows]
        body.append([head, *(why_empty(p) if measured(p).empty else cell(p) for p in parts)])
    for number, shown in enumerate(_pages(body, _PAGE_LETTERS - _letters(fixed))):
        heads, *cells = zip(*fixed, *shown, strict=True)
        yield table(
            CONTINUED if number else caption, heads, cells, "l" * len(fixed) + "r" * len(shown)
        )


def _pages(columns: list[list[Cell]], room: float) -> list[list[list[Cell]]]:
    """The fewest groups of equally many columns of which each fits."""
    for count in range(1, len(columns) + 1):
        width = math.ceil(len(columns) / count)
        pages = [columns[start : start + width] for start in range(0, len(columns), width)]
        if all(_letters(page) <= room for page in pages):
            break
    return pages


def _letters(columns: list[list[Cell]]) -> float:
    """How wide the columns are, with their padding. A note is in smaller type."""

    def width(cell: Cell) -> float:
        return max(len(cell.text), 0.8 * max(map(len, cell.note.split("\n"))))

    return sum(2.5 + max(map(width, column)) for column in columns)


def time_and_gap(runs: pd.DataFrame) -> Cell:
    done = measured(runs)
    gap = ("≤" if done["bounded"].any() else "") + wording.percent(done["gap"].mean())
    return Cell(wording.duration(geometric_mean(done["seconds"])), gap.replace("≤<", "<"))


def exponent_tables(
    series: Mapping[str, pd.DataFrame], size: str, about: Mapping[str, Mapping[str, Any]]
) -> Iterator[Table]:
    """How time and work grow with `size` in each series, beside the bounds in `about`."""

    def cell(runs: pd.DataFrame) -> Cell:
        is_cut_off = bool(runs["status"].isin([Status.TIMEOUT, Status.OUT_OF_MEMORY]).any())
        return Cell(wording.exponent(fitted_exponent(runs, size, "cost")), marked=is_cut_off)

    columns = {
        Cell(what, name): runs.assign(cost=runs[column])
        for name, runs in series.items()
        for what, column in (("Time", "seconds"), ("Work", "edge_scans"))
    }
    sizes = pd.concat(series.values())[size]
    caption = (
        f"Fitted exponents of {size}, from {sizes.min():,.0f} up to {sizes.max():,.0f}, beside "
        "each theorem's bound. A shaded fit lacks sizes at which the algorithm broke a limit."
    )
    bound = {"Bound": lambda runs: about[runs["algorithm"].iloc[0]]["time_bound"]}
    return matrix(caption, columns, cell, bound)


def curve(runs: pd.DataFrame, step: str, x: str, y: str) -> tuple[list[float], list[float]]:
    """A point for each value of `step`, averaged over the seeds."""
    grouped = runs[runs[y].notna()].groupby(step)
    heights = grouped[y].agg(geometric_mean if y == "seconds" else "mean")
    return grouped[x].mean().tolist(), heights.tolist()


def lines(runs: pd.DataFrame, step: str, x: str, y: str) -> list[Series]:
    return [
        Series(*curve(own, step, x, y), "line", name, label=name)
        for name, own in by_algorithm(runs[runs[y].notna()]).items()
    ]


def grouped_panels(series: list[Series], x: Axis, y: Axis) -> list[Panel]:
    """A panel for each group of algorithms."""
    groups = panel_groups(one.algorithm for one in series if one.algorithm)
    return [
        Panel(title, x, y, [one for one in series if one.algorithm in members])
        for title, members in groups.items()
    ]
