"""Time and work against m, and against n at fixed m, with fitted exponents."""

from collections.abc import Iterator

import pandas as pd

from ..analysis import selection
from ..analysis.results import Results
from ..document import Axis, Block, Figure, Series, Text, paragraph
from .exponent_table import exponent_blocks
from .shared_blocks import SECONDS, by_contender, curve, grouped_panels, legend_name

# Below this, the fixed cost of a call bends the line.
_LEAST_FIT_EDGES = 2_000


def blocks(results: Results) -> Iterator[Block]:
    sweeps = growth_series(results)
    if sweeps:
        yield paragraph(
            "An exponent is the slope of a straight line through the logarithms, with its 95% "
            "interval. Work is an algorithm's counter work, or else its edge scans, and is the "
            "same on every machine. Time also grows as a graph outgrows the processor's caches, "
            "so an exponent of time a little above 1 contradicts no linear bound."
        )
    for size, series in sweeps.items():
        yield Text("heading", "Against m" if size == "m" else "Against n at fixed m")
        yield from _figures(series, size)
        yield from exponent_blocks(f"exponents-{size}", series, size, results)


def growth_series(results: Results) -> dict[str, dict[str, pd.DataFrame]]:
    """For m and for n, the runs of each ordinary family in which it grows."""
    runs = selection.ordinary(results)
    runs = runs[runs["kind"] == "generated"]
    large = selection.size_sweeps(runs[runs["m"] >= _LEAST_FIT_EDGES])
    by_m = large if len(large) else selection.size_sweeps(runs)
    by_n = selection.density_sweeps(runs)
    names = [
        f"{family} m={m:,.0f}" for family, m in zip(by_n["family"], by_n["asked_m"], strict=True)
    ]
    return {
        size: dict(list(swept.groupby("family", sort=False)))
        for size, swept in (("m", by_m), ("n", by_n.assign(family=names)))
        if swept["ok"].any()
    }


def _figures(series: dict[str, pd.DataFrame], size: str) -> Iterator[Figure]:
    longest = max(series, key=lambda name: series[name].query("ok")["instance"].nunique())
    runs = series[longest]
    across = Axis("Edges m" if size == "m" else "Vertices n")
    step = "asked_size" if size == "m" else "asked_n"
    for name, column, axis in (("time", "seconds", SECONDS), ("work", "work", Axis("Work"))):
        lines = [
            Series(*curve(own, step, size, column), "line", one, legend_name(one, own))
            for one, own in by_contender(runs).items()
            if own[column].notna().any()
        ]
        if panels := grouped_panels(lines, runs, across, axis):
            caption = f"{name.capitalize()} against {size} on {longest}."
            yield Figure(f"{name}-against-{size}", caption, panels, shared=True)
