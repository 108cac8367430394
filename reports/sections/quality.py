"""Worst and mean ratios beside the guarantees, overall and for each family."""

import math
from collections.abc import Iterator

import pandas as pd

from ...graphs.text import counted
from ...studies.ratios import minimises
from .. import wording
from ..analysis import selection
from ..analysis.results import Results
from ..document import Axis, Block, Cell, Figure, Panel, Series, Table, paragraph, table
from .shared_blocks import GUARANTEE, PARTIAL, by_contender, cell_of, legend_name, matrix, name_cell


def blocks(results: Results) -> Iterator[Block]:
    everything = selection.side_by_side(results)
    with_ratio = selection.measured(everything)
    everything = everything[everything["contender"].isin(with_ratio["contender"])]
    everything = everything[everything["graph"].isin(with_ratio["graph"])]
    if everything.empty:
        return
    yield paragraph(" ".join(_definitions(with_ratio)))
    yield _figure(everything)
    yield _overall(everything, results)
    runs = selection.ordinary(results)
    families = runs[runs["kind"] == "generated"].groupby("family", sort=False)
    if columns := dict(_most_seeded(family) for _, family in families):
        yield from matrix(
            "ratios-by-family",
            "Ratios by family: the mean over the seeds, and under it the standard deviation and "
            "the worst. Each family is shown at the size that has most seeds.",
            columns,
            lambda own: cell_of(own, _spread_cell),
            GUARANTEE,
        )


def _definitions(runs: pd.DataFrame) -> Iterator[str]:
    if minimises(runs["objective"].iloc[0]):
        yield (
            "Lighter is better here. A ratio is the optimum over the weight of a matching, so 1 "
            "is best, and the gap is how far the weight lies above the optimum, in percent of it."
        )
    else:
        yield (
            "A ratio is the weight of a matching over the optimum, and the gap is how far the "
            "weight lies below the optimum, in percent of it."
        )
    if (runs["bound"] < 0).any():
        yield (
            "Where the optimum is negative, the ratio is inverted, so that lower is still worse, "
            "and the gap is in percent of its magnitude."
        )
    if ((runs["bound"] == 0) & (runs["gap"] > 0)).any():
        yield "Where the optimum is 0, any other weight counts as a ratio of 0 and a gap of 100%."
    yield (
        "A built-in is shown with the parameters that it ran with on most graphs. Ratios are "
        "rounded down. One marked ≥ is taken against a proven bound, for want of an optimum."
    )


def _split(runs: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    is_trap = runs["kind"].str.endswith("-trap")
    return runs[~is_trap], runs[is_trap]


def _mean_of_families(runs: pd.DataFrame) -> float:
    return runs.groupby("family")["ratio"].mean().mean()


def _is_whole(plain: pd.DataFrame, everything: pd.DataFrame) -> bool:
    graphs = _split(everything)[0]["graph"].nunique()
    return plain["ratio"].notna().all() and plain["graph"].nunique() == graphs


def _figure(runs: pd.DataFrame) -> Figure:
    groups = by_contender(runs)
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
    rows = []
    for own in by_contender(runs).values():
        plain, traps = _split(own)
        in_expectation = results.algorithms[own["algorithm"].iloc[0]]["in_expectation"]
        mean = wording.ratio(_mean_of_families(plain), plain["bounded"].any())
        rows.append(
            [
                name_cell(own),
                Cell(wording.guarantee(own), "in expectation" if in_expectation else ""),
                Cell(mean if mean == wording.NOTHING or _is_whole(plain, runs) else f"({mean})"),
                _worst_cell(plain),
                _worst_cell(traps),
                Cell(f"{own['ok'].sum():,}", "" if own["ok"].all() else f"of {len(own):,}"),
            ]
        )
    head = ["Algorithm", "Guarantee", "Mean", "Worst", "Worst adversarial", "Finished"]
    caption = (
        "Ratios over all sizes and seeds. The mean and the worst are on ordinary graphs, generated "
        "and real. In the mean every family counts once, and the real graphs as one family."
    )
    if any(row[2].text.startswith("(") for row in rows):
        caption += f" {PARTIAL}"
    return table("ratios", caption, head, rows, "llrrrr", fixed=2)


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
    if len(done) == 1 or mean == "1":
        return Cell(mean)
    return Cell(mean, f"±{done['ratio'].std():.4f}, {wording.worst_ratio(done)}")
