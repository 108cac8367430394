"""The matrices and sets of points, which come without a list of edges."""

from collections.abc import Iterator

from ..analysis.results import Results
from ..document import Block, Cell, paragraph
from .shared_blocks import matrix, time_and_gap


def blocks(results: Results) -> Iterator[Block]:
    keys = [key for key, graph in results.graphs.items() if graph.get("shape")]
    runs = results.runs[results.runs["graph"].isin(keys)]
    if not runs["ok"].any():
        return
    yield paragraph(
        "exact, certified and scipy read a matrix or points as they are. For the others the edges "
        "are listed first, which is not timed. Where that list would be too large, their runs are "
        "not applicable."
    )
    columns = {}
    for instance, own in runs.groupby("instance", sort=False):
        graph = results.graphs[own["graph"].iloc[0]]
        name = graph["family"] if graph["kind"] != "real" else instance
        heading = Cell(name.removesuffix(f" ({graph['objective']})"), graph["shape"])
        columns[Cell(instance) if heading in columns else heading] = own
    yield from matrix("matrices", "The time, and under it the gap.", columns, time_and_gap, {})
