"""Time, work and memory against m, and against n at fixed m, with fitted exponents."""

from collections.abc import Iterator

import pandas as pd

from ..analysis import measures, selection
from ..analysis.evidence import Evidence
from ..analysis.measures import Measure
from ..document import Axis, Block, Figure, Series, Text, redundant_if
from .exponent_table import exponent_blocks
from .shared_blocks import axis_of, by_variant, curve, grouped_panels, legend_name, memory_note

# Memory is measured to a tenth of this, so a figure of less would show mostly noise.
_LEAST_MEGABYTES = 3


def blocks(evidence: Evidence) -> Iterator[Block]:
    drawn = {"time": measures.TIME, "work": measures.WORK}
    for size, series in selection.growth_series(evidence.results).items():
        yield Text("heading", "Against m" if size == "m" else "Against n at fixed m")
        for name, measure in drawn.items():
            yield from growth_figure(f"{name}-against-{size}", series, size, measure)
        yield from exponent_blocks(f"exponents-{size}", series, size)
        if size == "m":
            memory = measures.memory(evidence.results)
            most = memory.values(series[selection.longest(series)]).max()
            figures = growth_figure("memory-against-m", series, "m", memory)
            yield from redundant_if(not most >= _LEAST_MEGABYTES, figures)


def growth_figure(
    name: str, series: dict[str, pd.DataFrame], size: str, measure: Measure
) -> Iterator[Figure]:
    """On the family that has most sizes."""
    longest = selection.longest(series)
    runs, column = series[longest], "seconds" if measure.unit == "s" else "value"
    runs = runs.assign(**{column: measure.values(runs)})
    if measure.unit == "MB":
        runs[column] = runs[column].clip(lower=_LEAST_MEGABYTES / 10)
    step = "asked_size" if size == "m" else "asked_n"
    lines = [
        Series(*curve(own, step, size, column), "line", one, legend_name(one, own))
        for one, own in by_variant(runs).items()
        if own[column].notna().any()
    ]
    across = Axis("Edges m" if size == "m" else "Vertices n")
    up = Axis(measure.label) if measure == measures.WORK else axis_of(measure, runs[column])
    if panels := grouped_panels(lines, runs, across, up):
        caption = f"The {measure.noun} against {size} on {longest}.{memory_note([measure])}"
        if measure.unit == "MB":
            caption += f" Less than {_LEAST_MEGABYTES / 10:g} MB is drawn as that."
        yield Figure(name, caption, panels, shared=True)
