"""Gap against time within a run."""

from collections.abc import Iterator

import pandas as pd

from .. import wording
from ..analysis.evidence import Evidence
from ..analysis.progress import gap_curve, has_curve, traced_graphs
from ..document import Block, Figure, Panel, Series, redundant_if
from .shared_blocks import LOG_GAP, SECONDS, by_variant

# With more in all, those that have no curve would crowd the panel.
_MOST_DRAWN = 8
# A program's clock may read 0, which a logarithmic axis has no place for.
_EARLIEST = 1e-5


def blocks(evidence: Evidence) -> Iterator[Block]:
    if not (graphs := traced_graphs(evidence)):
        return
    traced = pd.concat(runs[has_curve(runs)] for runs in graphs)
    caption = "The gap during one run on each instance. A marker stands where a run ended."
    if not traced["ok"].all():
        caption += " If it is hollow, the run was stopped or failed after that point."
    if traced["optimum"].isna().any():
        caption += " Where the optimum is unknown, the gap is to a proven bound."
    if names := wording.listed(traced.loc[traced["curve_verified"].eq(False), "label"].unique()):
        caption += f" The curve of {names} is what the program printed, and is not verified."
    figure = Figure("progress", caption, list(map(_panel, graphs)), columns=min(len(graphs), 2))
    yield from redundant_if(traced["curve"].map(len).max() < 2, [figure])


def _panel(runs: pd.DataFrame) -> Panel:
    series = []
    for name, own in by_variant(runs).items():
        run = own.iloc[0]
        if has_curve(own).all():
            times, gaps = gap_curve(run)
            times = [max(seconds, _EARLIEST) for seconds in times]
            series.append(Series(times, gaps, "trace", name))
            series.append(
                Series(times[-1:], gaps[-1:], "points" if run["ok"] else "hollow", name, name)
            )
        elif len(runs) <= _MOST_DRAWN and pd.notna(run["gap"]):
            series.append(Series([run["seconds"]], [run["gap"]], "points", name, name))
    return Panel(runs["instance"].iloc[0], SECONDS, LOG_GAP, series)
