"""Worst and mean ratios beside the guarantees, overall and for each family."""

import math
from collections.abc import Iterator

import pandas as pd

from ...graphs.text import counted
from .. import wording
from ..analysis import selection
from ..analysis.results import Results
from ..document import Axis, Block, Cell, Figure, Panel, Series, Table, paragraph, table
from .shared_blocks import GUARANTEE, by_algorithm, matrix, name_cell


def blocks(results: Results) -> Iterator[Block]:
    everything = selection.measured(selection.side_by_side(results))
    if everything.empty:
        return
    yield paragraph(
        "A ratio is the weight of a matching over the optimum, and the gap is what it lacks to 1. "
        "Each algorithm is shown with the parameters that it ran with on most graphs. Ratios are "
        "rounded down. One marked ≥ is taken against a proven bound, for want of an optimum."
    )
    yield _figure(everything)
    yield _overall(everything, results)
    runs = selection.ordinary(results)
    families = runs[runs["kind"] == "generated"].groupby("family", sort=False)
    if columns := dict(_most_seeded(family) for _, family in families):
        yield from matrix(
            "Ratios by family: the mean over the seeds, and under it the standard deviation and "
            "the worst. Each family is shown at the size that has most seeds.",
            columns,
            _spread_cell,
            GUARANTEE,
        )


def _split(runs: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    is_trap = runs["kind"].str.endswith("-trap")
    return runs[~is_trap], runs[is_trap]


def _mean_of_families(runs: pd.DataFrame) -> float:
    return runs.groupby("family")["ratio"].mean().mean()


def _figure(runs: pd.DataFrame) -> Figure:
    groups = by_algorithm(runs)
    nowhere = [math.nan]
    series = [
        Series(nowhere, nowhere, "points", label="Mean, ordinary graphs"),
        Series(nowhere, nowhere, "range", label="Range, ordinary graphs"),
        Series(nowhere, nowhere, "bar", label="Guarantee"),
    ]
    if len(_split(runs)[1]):
        series.append(Series(nowhere, nowhere, "hollow", label="Worst, adversarial graphs"))
    for place, (name, own) in enumerate(groups.items()):
        plain, traps = _split(own)
        series += [
            Series([own["guarantee"].min() or math.nan], [place], "bar"),
            Series([plain["ratio"].min(), plain["ratio"].max()], [place] * 2, "range", name),
            Series([traps["ratio"].min()], [place], "hollow", name),
            Series([_mean_of_families(plain)], [place], "points", name),
        ]
    panel = Panel("", Axis("Ratio to the optimum", "linear"), Axis("", names=list(groups)), series)
    caption = "What each theorem promises, and what the algorithm achieved."
    return Figure("guarantees", caption, [panel], columns=1)


def _overall(runs: pd.DataFrame, results: Results) -> Table:
    rows = []
    for name, own in by_algorithm(runs).items():
        plain, traps = _split(own)
        mean = "in expectation" if results.algorithms[name]["in_expectation"] else ""
        rows.append(
            [
                name_cell(own),
                Cell(wording.guarantee(own), mean),
                Cell(wording.ratio(_mean_of_families(plain), plain["bounded"].any())),
                _worst_cell(plain),
                _worst_cell(traps),
                Cell(f"{len(own):,}"),
            ]
        )
    head = ["Algorithm", "Guarantee", "Mean", "Worst", "Worst adversarial", "Runs"]
    caption = (
        "Ratios over all sizes and seeds. The mean and the worst are on ordinary graphs, generated "
        "and real. In the mean every family counts once, and the real graphs as one family."
    )
    return table(caption, head, rows, "llrrrr")


def _worst_cell(runs: pd.DataFrame) -> Cell:
    worst = wording.worst_ratio(runs)
    is_telling = worst not in ("1", wording.NOTHING)
    return Cell(worst, runs.loc[runs["ratio"].idxmin(), "instance"] if is_telling else "")


def _most_seeded(family: pd.DataFrame) -> tuple[Cell, pd.DataFrame]:
    sizes = family.groupby("instance").agg(seeds=("seed", "nunique"), size=("asked_size", "max"))
    instance = sizes.sort_values(["seeds", "size"]).index[-1]
    name = family["family"].iloc[0]
    size = " ".join(word for word in instance.split() if word not in name.split())
    seeds = counted(sizes.loc[instance, "seeds"], "seed")
    return Cell(name, f"{size.replace(' ', chr(10))}\n{seeds}"), family[
        family["instance"] == instance
    ]


def _spread_cell(runs: pd.DataFrame) -> Cell:
    done, mean = selection.measured(runs), wording.mean_ratio(runs)
    if len(done) == 1 or mean == "1":
        return Cell(mean)
    return Cell(mean, f"±{done['ratio'].std():.4f}, {wording.worst_ratio(done)}")
