"""Points from what a file held, when the reader is told that its rows are points."""

from collections import Counter
from typing import Any

from ...graphs import Graph, InputError
from ...graphs.implicit.coordinates import Coordinates, read_coordinates
from ...graphs.implicit.points import Points
from ...graphs.notes import listed, read_as, with_notes
from ...graphs.text import counted, quoted
from ..options import ReadOptions
from ..spelling import option
from ..tables.columns import find_column
from ..tables.table import text_of

_TREATED = {"1", "1.0", "true", "yes", "y", "t", "treated", "treatment", "case", "exposed"}


def points_of(source: Any, options: ReadOptions) -> Graph:
    """From an array or a pandas frame."""
    groups = None
    if not hasattr(source, "iloc"):
        options.refuse("an array of points", "columns", "group")
    else:
        axes, group = chosen_columns(list(source.columns), options)
        groups = None if group is None else [*map(text_of, source.iloc[:, group].tolist())]
        source = source.iloc[:, axes or [at for at in range(source.shape[1]) if at != group]]
    found = read_coordinates(source, "coordinates", options.metric == "haversine")
    return grouped_points(found, groups, options)


def chosen_columns(names: list, options: ReadOptions) -> tuple[list[int], int | None]:
    """The places of the coordinates that the caller named, and of the groups."""
    group = None if options.group is None else find_column(options.group, names)
    axes = [find_column(name, names) for name in options.column_list]
    if group in axes:
        raise InputError(f"{option('columns')} names the column of the groups as a coordinate")
    return axes, group


def grouped_points(found: Coordinates, groups: list[str] | None, options: ReadOptions) -> Graph:
    """With `groups`, the rows are the treated, or else the smaller group."""
    metric = options.metric or "euclidean"
    if groups is None:
        points = Points(found, metric=metric)
        count = counted(points.n, "point")
    else:
        sizes = Counter(groups)
        if "" in sizes:
            raise InputError(f"{found.place(groups.index(''))}: the group is missing")
        if len(sizes) != 2:
            values = f"{len(sizes):,}: {listed([*map(quoted, sizes)])}"
            raise InputError(
                f"the column {quoted(options.group)} must hold two values, not {values}"
            )
        are_flags = "0" in sizes or "1" not in sizes  # and not the groups 1 and 2
        order = sorted(
            sizes, key=lambda one: (not (are_flags and one.casefold() in _TREATED), sizes[one])
        )
        sets = (found.rows([at for at, own in enumerate(groups) if own == one]) for one in order)
        points = Points(next(sets), next(sets), metric)
        first, second = (f"{sizes[one]:,} with {options.group} = {one}" for one in order)
        count = f"{counted(points.n, 'point')} ({first} as rows, {second} as columns)"
    shape = f"{count} in {counted(points.dimensions, 'dimension')}"
    if groups is not None and found.axes:  # An outcome may stand among the covariates.
        shape += f" ({listed(found.axes)})"
    return with_notes(points, [read_as(f"{shape}, with {metric} distances")])
