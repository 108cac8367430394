"""Points from what a file held, when the reader is told that its rows are points."""

from typing import Any

from ...graphs import Graph
from ...graphs.implicit.points import Points
from ...graphs.notes import read_as, with_notes
from ...graphs.text import counted
from ..options import ReadOptions
from ..tables.columns import find_column


def points_of(source: Any, options: ReadOptions) -> Graph:
    """From an array, a pandas frame, or `Coordinates`."""
    if options.columns is not None:
        if not hasattr(source, "iloc"):
            options.refuse("an array of points", "columns")
        names = list(source.columns)
        source = source.iloc[:, [find_column(name, names) for name in options.column_list]]
    points = Points(source, metric=options.metric or "euclidean")
    shape = f"{counted(points.n, 'point')} in {counted(points.dimensions, 'dimension')}"
    return with_notes(points, [read_as(f"{shape}, with {points.metric} distances")])
