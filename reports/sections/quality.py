"""Worst and mean ratios beside the guarantees, overall and for each family."""

import math
from collections.abc import Iterator

import pandas as pd

from ...graphs.text import counted
from .. import wording
from ..analysis import selection
from ..analysis.evidence import Evidence
from ..analysis.results import ROUNDING, Results
from ..document import (
    Axis,
    Block,
    Cell,
    Figure,
    Panel,
    Quantity,
    Series,
    Table,
    redundant_if,
    table,
)
from .shared_blocks import GUARANTEE, PARTIAL, by_variant, cell_of, legend_name, matrix, name_cell

# With fewer, the table of all ratios says as much.
_LEAST_FAMILIES = 3


def blocks(evidence: Evidence) -> Iterator[Block]:
    everything = evidence.side_by_side
    with_ratio = selection.measured(everything)
    everything = everything[everything["variant"].isin(with_ratio["variant"])]
    everything = everything[everything["graph"].isin(with_ratio["graph"])]
    if everything.empty:
        return
    is_flat = not (with_ratio["ratio"] < 1 - ROUNDING).any()
    is_single = everything["instance"].nunique() == 1
    yield from redundant_if(is_flat, [_figure(everything)])
    yield from redundant_if(is_flat or is_single, [_overall(everything, evidence.results)])
    runs = selection.ordinary(evidence.results)
    families = runs[runs["kind"] == "generated"].groupby("family", sort=False)
    if columns := dict(_most_seeded(family) for _, family in families):
        by_family = matrix(
            "ratios-by-family",
            "Ratios by family: the mean over the seeds, and under it the standard deviation and "
            "the worst. Each family is shown at the size that has most seeds.",
            columns,
            lambda own: cell_of(own, _spread_cell),
            GUARANTEE,
        )
        yield from redundant_if(is_flat or len(columns) < _LEAST_FAMILIES, by_family)


def _split(runs: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    is_trap = selection.is_trap(runs)
    return runs[~is_trap], runs[is_trap]


def _mean_of_families(runs: pd.DataFrame) -> float:
    return runs.groupby("family")["ratio"].mean().mean()


def _is_whole(plain: pd.DataFrame, everything: pd.DataFrame) -> bool:
    graphs = _split(everything)[0]["graph"].nunique()
    return plain["ratio"].notna().all() and plain["graph"].nunique() == graphs


def _figure(runs: pd.DataFrame) -> Figure:
    groups = by_variant(runs)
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
        ]
        if _is_whole(plain, runs):
            series.append(Series([_mean_of_families(plain)], [place], "points", name))
    names = Axis("", names=[legend_name(*group) for group in groups.items()])
    panel = Panel("", Axis("Ratio to the optimum", "linear"), names, series)
    caption = (
        "What each algorithm promises, and what it achieved. A mean is drawn only for one that "
        "has every ordinary graph."
    )
    return Figure("guarantees", caption, [panel], columns=1)


def _overall(runs: pd.DataFrame, results: Results) -> Table:
    rows, has_traps = [], selection.is_trap(runs).any()
    for own in by_variant(runs).values():
        plain, traps = _split(own)
        in_expectation = results.algorithms[own["algorithm"].iloc[0]]["in_expectation"]
        mean = wording.ratio(_mean_of_families(plain), plain["bounded"].any())
        rows.append(
            [
                name_cell(own),
                Cell(wording.guarantee(own), "in expectation" if in_expectation else ""),
                Cell(
                    mean
                    if mean == wording.NOTHING or _is_whole(plain, runs)
                    else wording.partial(mean)
                ),
                _worst_cell(plain),
                *([_worst_cell(traps)] if has_traps else []),
                Cell(f"{own['ok'].sum():,}", "" if own["ok"].all() else f"of {len(own):,}"),
            ]
        )
    head = [
        "Algorithm",
        "Guarantee",
        "Mean",
        "Worst",
        *["Worst adversarial"] * int(has_traps),
        "Finished",
    ]
    caption = (
        "Ratios over all sizes and seeds. The mean and the worst are on ordinary graphs, generated "
        "and real. In the mean every family counts once, and the real graphs as one family."
    )
    if any(row[2].text.startswith("(") for row in rows):
        caption += f" {PARTIAL}"
    return table("ratios", caption, head, rows, "l" + "r" * (len(head) - 1), fixed=2)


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


def _spread_cell(done: pd.DataFrame) -> Cell:
    mean = wording.mean_ratio(done)
    if done["ratio"].nunique() == 1 or mean == "1":
        return Cell(mean)
    spread = {"deviation": done["ratio"].std(), "worst": done["ratio"].min()}
    return Cell(mean, Quantity(f"±{spread['deviation']:.4f}, {wording.worst_ratio(done)}", spread))
