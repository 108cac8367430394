"""The graphs that came from files."""

from collections.abc import Iterator

import pandas as pd

from ...studies.ratios import minimises
from .. import wording
from ..analysis import selection
from ..analysis.evidence import Evidence
from ..analysis.results import Results
from ..document import (
    Axis,
    Block,
    Cell,
    Figure,
    Panel,
    Quantity,
    Row,
    Series,
    Table,
    redundant_if,
    table,
)
from .shared_blocks import GAP, by_variant, legend_name, matrix, time_and_gap

# A figure of fewer would show no spread.
_LEAST_DRAWN = 3


def blocks(evidence: Evidence) -> Iterator[Block]:
    runs = evidence.side_by_side
    runs = runs[(runs["kind"] == "real") & runs["m"].notna()].sort_values("m", kind="stable")
    if selection.measured(runs).empty:
        return
    graphs = dict(list(runs.groupby("instance", sort=False)))
    yield _inventory(graphs, evidence.results)
    yield from redundant_if(len(graphs) < _LEAST_DRAWN, [_figure(runs)])
    caption = "The time on each real graph, and under it the gap."
    columns = {Cell(name): own for name, own in graphs.items()}
    times = matrix("real-graph-times", caption, columns, time_and_gap, {})
    yield from redundant_if(runs["graph"].isin(evidence.tabled["graph"]).all(), times)


def _inventory(graphs: dict[str, pd.DataFrame], results: Results) -> Table:
    rows: list[Row] = []
    for name, runs in graphs.items():
        graph = results.graphs[runs["graph"].iloc[0]]
        weights = "integer" if graph["integer_weights"] else "real"
        notes = "; ".join(graph["notes"])
        rows.append(
            [Cell(name, notes), f"{graph['n']:,}", f"{graph['m']:,}", weights, _optimum(runs)]
        )
    head = ["Graph", "n", "m", "Weights", "Optimum"]
    return table(
        "real-graphs",
        "The real graphs, with what was changed or assumed on reading.",
        head,
        rows,
        "prrlr",
    )


def _optimum(runs: pd.DataFrame) -> str:
    optimum, bound, objective = runs.iloc[0][["optimum", "bound", "objective"]]
    if pd.isna(bound):
        return wording.NOTHING
    side = "" if pd.notna(optimum) else "≥" if minimises(objective) else "≤"
    digits = f"{bound:,}" if isinstance(bound, int) else f"{bound:,.9g}"
    return Quantity(side + digits.replace("-", "−", bound < 0), {} if side else {"": bound})


def _figure(runs: pd.DataFrame) -> Figure:
    groups = {name: own for name, own in by_variant(runs).items() if own["gap"].notna().any()}
    graphs = selection.measured(runs)["graph"].nunique()
    series = []
    for place, (name, own) in enumerate(groups.items()):
        gaps = selection.measured(own).groupby("graph")["gap"].mean().tolist()
        series.append(Series(gaps, [place] * len(gaps), "cloud", name))
        if len(gaps) == graphs:
            series.append(Series([pd.Series(gaps).median()], [place], "bar"))
    worst = runs.loc[runs["gap"].idxmax()]
    caption = "The gap on each real graph, with a bar at the median if none is missing."
    if worst["gap"] > 0:
        caption += (
            f" The largest is {wording.percent(worst['gap'])}, by {worst['variant']} on "
            f"{worst['instance']}."
        )
    panel = Panel(
        "", GAP, Axis("", names=[legend_name(*group) for group in groups.items()]), series
    )
    return Figure("real-graphs", caption, [panel], columns=1)
