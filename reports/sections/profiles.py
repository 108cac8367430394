"""Performance profiles of the time and the gap."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...graphs.text import counted
from ..analysis import selection
from ..analysis.evidence import Evidence
from ..analysis.standings import per_graph
from ..document import Axis, Block, Figure, Series, redundant_if
from .shared_blocks import GAP, by_variant, grouped_panels, legend_name

_SHARE = Axis("Share of the graphs", "linear")
# With fewer, a profile shows no more than the table of instances.
_LEAST_INSTANCES = 5


def blocks(evidence: Evidence) -> Iterator[Block]:
    runs = selection.ordinary(evidence.results)
    done = selection.measured(runs)
    is_few = done["instance"].nunique() < _LEAST_INSTANCES or done["variant"].nunique() < 3
    yield from redundant_if(is_few, _profiles(runs))


def _profiles(runs: pd.DataFrame) -> Iterator[Figure]:
    runs = runs[runs["graph"].isin(selection.measured(runs)["graph"])]
    breadth = runs.groupby("graph")["variant"].transform("nunique")
    # Not having been asked is no failure, so the graphs that were set for all come first.
    for better in (breadth == breadth.max(), runs["m"] >= selection.LEAST_TIMED_EDGES):
        kept = runs[better[runs.index]]
        runs = kept if kept["instance"].nunique() > 1 else runs
    cells, total = per_graph(runs), runs["graph"].nunique()
    if runs["instance"].nunique() < 2 or cells.empty:
        return
    cells["slowdown"] = cells["seconds"] / cells.groupby("graph")["seconds"].transform("min")
    inexact = cells[(cells["guarantee"] < 1) | cells["users"]]
    over = f"over {counted(total, 'graph')}; a run that failed or was not made counts as a miss"
    for name, shown, column, axis, start in (
        ("time", cells, "slowdown", Axis("Time as a multiple of the fastest algorithm's"), 1.0),
        ("gap", inexact, "gap", GAP, 0.0),
    ):
        end = max(cells[column].max(), 2 * start)
        values = dict(list(shown.groupby("variant")[column]))
        series = [
            Series(*_profile(values[one], total, start, end), "steps", one, legend_name(one, own))
            for one, own in by_variant(runs).items()
            if one in values
        ]
        if panels := grouped_panels(series, runs, axis, _SHARE):
            caption = (
                f"Performance profile of the {name}, {over}. A curve gives the share of the graphs "
                "on which an algorithm stays within each margin, so higher is better."
            )
            yield Figure(f"{name}-profile", caption, panels, shared=True)


def _profile(
    values: pd.Series, total: int, start: float, end: float
) -> tuple[list[float], list[float]]:
    steps = np.unique([start, *values, end])
    shares = np.searchsorted(np.sort(values), steps + 1e-9, side="right") / total
    return steps.tolist(), shares.tolist()
