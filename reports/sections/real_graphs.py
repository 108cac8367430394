"""The graphs that came from files."""

from collections.abc import Iterator

import pandas as pd

from .. import wording
from ..analysis import selection
from ..analysis.results import Results
from ..document import Axis, Block, Cell, Figure, Panel, Row, Series, Table, table
from .shared_blocks import GAP, by_algorithm, matrix, time_and_gap


def blocks(results: Results) -> Iterator[Block]:
    runs = selection.side_by_side(results)
    runs = runs[(runs["kind"] == "real") & runs["m"].notna()].sort_values("m", kind="stable")
    if selection.measured(runs).empty:
        return
    graphs = dict(list(runs.groupby("instance", sort=False)))
    yield _inventory(graphs, results)
    yield _figure(selection.measured(runs))
    yield from matrix(
        "The time on each real graph, and under it the gap.",
        {Cell(name): own for name, own in graphs.items()},
        time_and_gap,
        {},
    )


def _inventory(graphs: dict[str, pd.DataFrame], results: Results) -> Table:
    rows: list[Row] = []
    for name, runs in graphs.items():
        graph = results.graphs[runs["graph"].iloc[0]]
        optimum = graph.get("optimum")
        if optimum is None:
            shown = f"≤{runs['bound'].iloc[0]:,.9g}"
        else:
            shown = f"{optimum:,}" if isinstance(optimum, int) else f"{optimum:,.9g}"
        weights = "integer" if graph["integer_weights"] else "real"
        notes = "; ".join(graph["notes"])
        rows.append([Cell(name, notes), f"{graph['n']:,}", f"{graph['m']:,}", weights, shown])
    head = ["Graph", "n", "m", "Weights", "Optimum"]
    return table(
        "The real graphs, with what was changed or assumed on reading.", head, rows, "prrlr"
    )


def _figure(runs: pd.DataFrame) -> Figure:
    groups = by_algorithm(runs)
    series = []
    for place, (name, own) in enumerate(groups.items()):
        gaps = own.groupby("instance")["gap"].mean().tolist()
        series += [
            Series(gaps, [place] * len(gaps), "cloud", name),
            Series([pd.Series(gaps).median()], [place], "bar"),
        ]
    worst = runs.loc[runs["gap"].idxmax()]
    caption = "The gap on each real graph, with a bar at the median."
    if worst["gap"] > 0:
        caption += (
            f" The largest is {wording.percent(worst['gap'])}, by {worst['algorithm']} on "
            f"{worst['instance']}."
        )
    panel = Panel("", GAP, Axis("", names=list(groups)), series)
    return Figure("real-graphs", caption, [panel], columns=1)
