"""Time and gap against ε, `small-weight` against k and N, and `scaling` against x."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
import seaborn

from .. import wording
from ..analysis import selection
from ..analysis.results import Results
from ..analysis.statistics import fitted_exponent, geometric_mean
from ..document import Axis, Block, Figure, Panel, Series, Text, paragraph, table
from .shared_blocks import LOG_GAP, SECONDS, curve, grouped_panels, lines

_MOST_INSTANCES = 3
_DUAL_STEPS = Axis("Dual steps taken")


def blocks(results: Results) -> Iterator[Block]:
    runs = selection.measured(results.runs)
    yield from _against_epsilon(runs[runs["x"].isna()])
    yield from _small_weight(runs[runs["algorithm"] == "small-weight"])
    yield from _scaling(runs[runs["algorithm"] == "scaling"])


def _against_epsilon(runs: pd.DataFrame) -> Iterator[Block]:
    swept = selection.swept(runs, "epsilon", ["instance", "algorithm"])
    breadth = swept.groupby("instance", sort=False)["algorithm"].nunique()
    for number, instance in enumerate(breadth.index[breadth == breadth.max()][:_MOST_INSTANCES]):
        own = swept[swept["instance"] == instance]
        ends = [own["epsilon"].min(), own["epsilon"].max()]
        allowance = Series(ends, [100 * end for end in ends], "dashes", label="gap = ε")
        times = grouped_panels(lines(own, "epsilon", "epsilon", "seconds"), Axis("ε"), SECONDS)
        gaps = grouped_panels(lines(own, "epsilon", "epsilon", "gap"), Axis("ε"), LOG_GAP)
        gaps = [replace(panel, title="", series=[*panel.series, allowance]) for panel in gaps]
        caption = f"Time and gap against ε on {instance}."
        if number == 0:
            yield Text("heading", "Against ε")
            caption += (
                " A (1 − ε)-approximation must stay under the dashed line; local search may lose "
                "a third or a quarter besides."
            )
        name = f"against-epsilon-{number + 1}".removesuffix("-1")
        yield Figure(
            name, caption, [panel for pair in zip(times, gaps, strict=True) for panel in pair]
        )


def _small_weight(runs: pd.DataFrame) -> Iterator[Block]:
    runs = runs.assign(k=np.ceil((1 / runs["epsilon"]).round(9)))
    swept = selection.swept(runs, "scale", ["generator", "asked_size", "k"])
    if swept.empty:
        return
    first = swept.iloc[0]
    swept = swept[
        swept[["generator", "asked_size"]].eq(first[["generator", "asked_size"]]).all(axis=1)
    ]
    by_n, by_k = Axis("Largest weight N"), Axis("k")
    panels = [
        Panel("Time against N", by_n, SECONDS, _shades(swept, "k", "scale", "seconds")),
        Panel("Steps against N", by_n, _DUAL_STEPS, _shades(swept, "k", "scale", "dual_steps")),
        Panel("Time against k", by_k, SECONDS, _shades(swept, "scale", "k", "seconds")),
        Panel("Gap against k", by_k, LOG_GAP, _shades(swept, "scale", "k", "gap")),
    ]
    product = swept.assign(kN=swept["k"] * swept["scale"], instance=swept["k"] * swept["scale"])
    time, work = (fitted_exponent(product, "kN", y) for y in ("seconds", "edge_scans"))
    yield Text("heading", "small-weight against k and N")
    yield paragraph(
        "The bound O(kNm) counts kN steps of O(m) each. This implementation jumps over the steps "
        f"in which nothing happens. The fitted exponent of kN is {wording.exponent(time)} for the "
        f"time and {wording.exponent(work)} for the work, where the bound has 1."
    )
    caption = f"small-weight on {first['generator']} with {first['m']:,.0f} edges."
    yield Figure("small-weight", caption, panels)


def _shades(runs: pd.DataFrame, fixed: str, x: str, y: str) -> list[Series]:
    """A line for each value of `fixed`, in shades of the algorithm's own green."""
    groups = list(runs.groupby(fixed))
    colours = seaborn.blend_palette(["#8FD6BE", "#009E73", "#00291E"], len(groups)).as_hex()
    symbol = "N" if fixed == "scale" else fixed
    return [
        Series(*curve(own, x, x, y), "line", "small-weight", f"{symbol} = {value:,.0f}", "", colour)
        for (value, own), colour in zip(groups, colours, strict=True)
    ]


def _scaling(runs: pd.DataFrame) -> Iterator[Block]:
    tried = runs[runs["x"].notna()]
    if tried.empty:
        return
    instance, epsilon = tried.iloc[0][["instance", "epsilon"]]
    runs = runs[(runs["instance"] == instance) & (runs["epsilon"] == epsilon)]
    runs = runs[runs["seed"].isin(tried["seed"])]
    proven = runs[runs["x"].isna()]
    yield Text("heading", "scaling with the proven x and with smaller ones")
    yield paragraph(
        "In each scale, weights are rounded to x levels. The proof needs x = 8p(p + 1) with "
        "p = 2(log N + 1)/ε − 1, which is about 1.4 million for ε = 0.1 and N = 2²⁰. A smaller x "
        "carries the guarantee that the same formula gives for it."
    )
    panels = []
    for column, axis in (("seconds", SECONDS), ("gap", LOG_GAP)):
        series = lines(runs[runs["x"].notna()], "x", "x", column)
        for level in curve(proven, "epsilon", "epsilon", column)[1]:
            ends = [runs["x"].min(), runs["x"].max()]
            series.append(Series(ends, [level] * 2, "dashes", label="with the proven x"))
        panels.append(Panel("", Axis("x"), axis, series))
    yield Figure("scaling", f"scaling at ε = {epsilon:g} on {instance}.", panels)
    rows = [
        [
            "proven" if np.isnan(x) else f"{x:,.0f}",
            wording.guarantee(own),
            wording.mean_ratio(own),
            wording.worst_ratio(own),
            wording.duration(geometric_mean(own["seconds"])),
        ]
        for x, own in runs.groupby("x", dropna=False)
    ]
    head = ["x", "Guarantee", "Mean ratio", "Worst ratio", "Time"]
    yield table("The same runs, with their guarantees.", head, rows, "rrrrr")
