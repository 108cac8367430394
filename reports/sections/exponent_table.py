"""The table of growth exponents, and the warning where time and work part.

They part when a unit of work becomes 5 times dearer or cheaper as the graph grows, with an exponent
of at least 0.35 over each of the last two steps. Times under 1 ms do not count, nor does a rise
that five or more others share.
"""

from collections.abc import Iterator, Mapping

import pandas as pd

from .. import wording
from ..analysis.exponents import WIDEST_MARGIN, divergences, fitted_exponent
from ..analysis.selection import FAULTS, LIMITS
from ..document import Block, Cell, Text, redundant_if
from .shared_blocks import matrix


def exponent_blocks(name: str, series: Mapping[str, pd.DataFrame], size: str) -> Iterator[Block]:
    """How time and work grow with `size` in each series."""
    yield from (Text("warning", sentence) for sentence in divergence_warnings(series, size))
    columns = {
        Cell(what, family): runs.assign(cost=runs[column], parts=runs["variant"].isin(diverging))
        for family, runs in series.items()
        for what, column, diverging in (
            ("Time", "seconds", [*divergences(runs, size)]),
            ("Work", "work", []),
        )
        if runs[column].notna().any()
    }

    def cell(runs: pd.DataFrame) -> Cell:
        is_cut_off = bool(runs["status"].isin(FAULTS + LIMITS).any())
        fit = wording.exponent(fitted_exponent(runs, size, "cost"))
        return Cell(fit, "parts from work" if runs["parts"].any() else "", marked=is_cut_off)

    sizes = pd.concat(series.values())[size]
    caption = (
        f"Fitted exponents of {size}, from {sizes.min():,.0f} up to {sizes.max():,.0f}, with 95% "
        f"intervals. A dash stands for too few sizes, or an interval wider than ±{WIDEST_MARGIN}. "
        "A shaded fit lacks runs that failed or broke a limit."
    )
    if columns and sizes.notna().any():
        for found in matrix(name, caption, columns, cell, {}):
            is_empty = all(one.text == wording.NOTHING for row in found.rows for one in row[1:])
            yield from redundant_if(is_empty, [found])


def divergence_warnings(series: Mapping[str, pd.DataFrame], size: str) -> Iterator[str]:
    for family, runs in series.items():
        for name, factor in divergences(runs, size).items():
            change = f"{wording.figures(max(factor, 1 / factor))} times"
            yield (
                f"The time of {name} parts from its work on {family}: as {size} grows, "
                f"a unit of work becomes {change} "
                f"{'dearer' if factor > 1 else 'cheaper'}. Its counter may not measure what takes "
                "the time."
            )
