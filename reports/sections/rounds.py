"""The algorithms that count parallel rounds: how many they need, and what they achieve."""

from collections.abc import Iterator

import pandas as pd

from .. import wording
from ..analysis import selection
from ..analysis.evidence import Evidence
from ..document import Axis, Block, Cell, Figure, Panel, Series, paragraph, redundant_if
from .shared_blocks import by_variant, cell_of, curve, instance_cell, matrix, mean_gap

# Other built-ins have a counter of this name for something else.
_PARALLEL = ["parallel-two-thirds", "distributed-half"]
# The parallel 1/2-approximation, and the sequential 2/3-approximation.
_YARDSTICKS = ["suitor", "roma"]
_MOST_PANELS = 6


def blocks(evidence: Evidence) -> Iterator[Block]:
    runs = evidence.side_by_side
    counting = runs[runs["rounds"].notna() & (runs["users"] | runs["algorithm"].isin(_PARALLEL))]
    if counting.empty:
        return
    yield paragraph(
        "A parallel algorithm shares the work within a round among its threads, or the vertices of "
        "a network, and its rounds follow one another. These counts are measured, and prove no "
        "bound."
    )
    families = sorted(
        selection.size_sweeps(counting).groupby("family", sort=False),
        key=lambda family: (family[1]["kind"].iloc[0] != "generated", -family[1]["n"].nunique()),
    )
    if panels := [_panel(family, own) for family, own in families[:_MOST_PANELS]]:
        yield Figure("rounds-against-n", "Rounds against n, by family.", panels)
    shown = evidence.headline_runs
    is_counting = shown["variant"].isin(counting["variant"])
    shown = shown.assign(rounds=shown["rounds"].where(is_counting))
    shown = shown[is_counting | shown["algorithm"].isin(_YARDSTICKS)]
    if is_counting.any():
        columns = {instance_cell(own): own for _, own in shown.groupby("instance", sort=False)}
        caption = "The mean gap, and under it the mean number of rounds."
        found = matrix("rounds", caption, columns, lambda own: cell_of(own, _gap_cell), {})
        yield from redundant_if(len(columns) < 2, found)


def _panel(family: str, runs: pd.DataFrame) -> Panel:
    lines = [
        Series(*curve(own, "asked_size", "n", "rounds"), "line", name, name)
        for name, own in by_variant(runs).items()
    ]
    zero = Series([runs["n"].mean()], [0], "dashes")
    return Panel(family, Axis("Vertices n"), Axis("Rounds", "linear"), [*lines, zero])


def _gap_cell(done: pd.DataFrame) -> Cell:
    has_rounds = done["rounds"].notna().any()
    return Cell(mean_gap(done), wording.figures(done["rounds"].mean()) if has_rounds else "")
