"""Time and work against m, and against n at fixed m, with fitted exponents."""

from collections.abc import Iterator

import pandas as pd

from ..analysis import selection
from ..analysis.results import Results
from ..document import Axis, Block, Figure, Text, paragraph
from .shared_blocks import EDGE_SCANS, SECONDS, exponent_tables, grouped_panels, lines

# Below this, the fixed cost of a call bends the line.
_LEAST_FIT_EDGES = 2_000


def blocks(results: Results) -> Iterator[Block]:
    runs = selection.ordinary(results)
    runs = runs[runs["kind"] == "generated"]
    large = selection.size_sweeps(runs[runs["m"] >= _LEAST_FIT_EDGES])
    sweeps = {
        "m": large if len(large) else selection.size_sweeps(runs),
        "n": selection.density_sweeps(runs),
    }
    sweeps = {size: swept for size, swept in sweeps.items() if len(selection.measured(swept))}
    if sweeps:
        yield paragraph(
            "An exponent is the slope of a straight line through the logarithms, with its 95% "
            "interval. Work is the number of edge scans, which is the same on every machine. Time "
            "also grows as a graph outgrows the processor's caches, so an exponent of time a "
            "little above 1 contradicts no linear bound."
        )
    for size, swept in sweeps.items():
        yield Text("heading", "Against m" if size == "m" else "Against n at fixed m")
        yield from _sweep(swept, size, results)


def _sweep(runs: pd.DataFrame, size: str, results: Results) -> Iterator[Block]:
    names = runs["family"]
    if size == "n":
        names = names + runs["asked_m"].map(" m={:,.0f}".format)
    series = dict(list(runs.groupby(names, sort=False)))
    longest = max(series, key=lambda name: selection.measured(series[name])["instance"].nunique())
    shown = selection.measured(series[longest])
    across = Axis("Edges m" if size == "m" else "Vertices n")
    step = "asked_size" if size == "m" else "asked_n"
    for name, column, axis in (("time", "seconds", SECONDS), ("work", "edge_scans", EDGE_SCANS)):
        if panels := grouped_panels(lines(shown, step, size, column), across, axis):
            caption = f"{name.capitalize()} against {size} on {longest}."
            yield Figure(f"{name}-against-{size}", caption, panels, shared=True)
    yield from exponent_tables(series, size, results.algorithms)
