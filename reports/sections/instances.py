"""The table of instances by algorithms, with the best in bold and the means below."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from .. import wording
from ..analysis import selection
from ..analysis.evidence import Evidence
from ..analysis.standings import geometric_mean, per_graph
from ..document import Block, Cell, Quantity, Row, table
from .shared_blocks import PARTIAL, by_variant, instance_cell, name_cell, time_and_gap


def blocks(evidence: Evidence) -> Iterator[Block]:
    runs = evidence.tabled
    done = selection.measured(runs)
    if done.empty:
        return
    columns = by_variant(runs[runs["variant"].isin(done["variant"])])
    rows: list[Row] = []
    for instance, own in _in_order(runs).groupby("instance", sort=False):
        cells = [time_and_gap(one[one["instance"] == instance]) for one in columns.values()]
        rows.append([instance_cell(own), *_with_best(cells)])
    means = _means(runs)
    count = len(rows)
    footer = [_mean_cell(means[means["variant"] == name], count) for name in columns]
    rows.append([Cell("Geometric mean", "mean gap"), *_with_best(footer)])
    caption = (
        "The time on each instance, and under it the gap, averaged over the seeds. The least of "
        "each is bold, as measured. Each row counts once in the means; that of the gaps is "
        "arithmetic, since they can be 0."
    )
    if evidence.baseline in columns:
        baseline = means[means["variant"] == evidence.baseline]
        factors = [_factor(means[means["variant"] == name], baseline) for name in columns]
        rows.append([Cell("Relative time", f"{evidence.baseline} = 1"), *factors])
    if any(isinstance(c, Cell) and c.text.startswith("(") for row in rows for c in row[1:]):
        caption += f" {PARTIAL}"
    head: Row = ["Instance", *map(name_cell, columns.values())]
    found = table("instances", caption, head, rows, "l" + "r" * len(columns), fixed=1)
    yield replace(found, footer=len(rows) - count, is_redundant=count < 2)


def _in_order(runs: pd.DataFrame) -> pd.DataFrame:
    """Family by family, the real graphs last, and in each by size."""
    place = pd.factorize(runs["family"])[0] + len(runs) * (runs["kind"] == "real")
    return runs.assign(place=place).sort_values(["place", "m"], kind="stable")


def _means(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each variant and instance on which all of its runs finished."""
    is_whole = runs.groupby(["variant", "instance"])["ok"].transform("all")
    cells = per_graph(runs[is_whole]).groupby(["variant", "instance"])
    means = cells.agg(seconds=("seconds", geometric_mean), gap=("gap", "mean"))
    return means.reset_index("variant")


def _mean_cell(means: pd.DataFrame, instances: int) -> Cell:
    if means.empty:
        return Cell(wording.NOTHING)
    texts = wording.duration(geometric_mean(means["seconds"])), wording.percent(means["gap"].mean())
    time, gap = texts if len(means) == instances else map(wording.partial, texts)
    return Cell(time, gap)


def _factor(means: pd.DataFrame, baseline: pd.DataFrame) -> Cell:
    factors = (means["seconds"] / baseline["seconds"]).dropna()
    if factors.empty:
        return Cell(wording.NOTHING)
    text = wording.factor(math.log(geometric_mean(factors)))
    return Cell(text if len(factors) == len(baseline) else wording.partial(text))


def _with_best(cells: Sequence[Cell]) -> list[Cell]:
    """Figures that read the same are equally bold, and one that lacks runs never is."""
    times, gaps = (_least([getattr(cell, line) for cell in cells]) for line in ("text", "note"))
    return [replace(cell, bold=(cell.text == times, cell.note == gaps)) for cell in cells]


def _least(texts: list[str]) -> str | None:
    numbers = {
        text: number
        for text in texts
        if isinstance(text, Quantity)
        for number in text.numbers.values()
        if not math.isnan(number)
    }
    return min(numbers, key=numbers.__getitem__, default=None)
