"""The table of growth exponents, and the warning where time and work part."""

from collections.abc import Iterator, Mapping

import pandas as pd

from .. import wording
from ..analysis.exponents import fitted_exponent, parting
from ..analysis.results import Results
from ..analysis.selection import FAULTS, LIMITS
from ..document import Block, Cell, Text
from .shared_blocks import by_contender, matrix


def exponent_blocks(
    name: str, series: Mapping[str, pd.DataFrame], size: str, results: Results
) -> Iterator[Block]:
    """How time and work grow with `size` in each series, beside the stated bounds."""
    yield from (Text("warning", sentence) for sentence in partings(series, size))
    columns = {
        Cell(what, family): runs.assign(cost=runs[column], is_time=column == "seconds")
        for family, runs in series.items()
        for what, column in (("Time", "seconds"), ("Work", "work"))
        if runs[column].notna().any()
    }

    def cell(runs: pd.DataFrame) -> Cell:
        is_cut_off = bool(runs["status"].isin(FAULTS + LIMITS).any())
        parts = runs["is_time"].any() and parting(runs, size) is not None
        fit = wording.exponent(fitted_exponent(runs, size, "cost"))
        return Cell(fit, "parts from work" if parts else "", marked=is_cut_off)

    def bound(runs: pd.DataFrame) -> str:
        return results.algorithms[runs["algorithm"].iloc[0]]["time_bound"]

    sizes = pd.concat(series.values())[size]
    caption = (
        f"Fitted exponents of {size}, from {sizes.min():,.0f} up to {sizes.max():,.0f}, beside "
        "each stated bound. A shaded fit lacks runs that failed or broke a limit."
    )
    if columns and sizes.notna().any():
        yield from matrix(name, caption, columns, cell, {"Bound": bound})


def partings(series: Mapping[str, pd.DataFrame], size: str) -> Iterator[str]:
    for family, runs in series.items():
        for name, own in by_contender(runs[runs["work"].notna()]).items():
            if (factor := parting(own, size)) is not None:
                time, work = (
                    wording.exponent(fitted_exponent(own, size, y)) for y in ("seconds", "work")
                )
                change = "dearer" if factor > 1 else "cheaper"
                yield (
                    f"The time of {name} parts from its work on {family}: the exponents of {size} "
                    f"are {time} and {work}, and a unit of work becomes "
                    f"{wording.figures(max(factor, 1 / factor))} times {change}. Its counter may "
                    "not measure what takes the time."
                )
