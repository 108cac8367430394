"""Graphs from edges in partitions, such as those of a Dask DataFrame."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from ...graphs import Graph, InputError
from ...graphs.implicit.partitions import PartitionedGraph
from ...graphs.notes import Doubt, listed, with_notes
from ..options import ReadOptions
from ..spelling import option
from ..tables.columns import describe_choice, name_two_kinds
from .frames import edge_columns


def from_dask(frame: Any, options: ReadOptions) -> Graph:
    return from_partitions(frame.dtypes, frame.__getitem__, options)


def from_partitions(types: Any, frame_of: Callable[[list], Any], options: ReadOptions) -> Graph:
    """`types` is a Series of dtypes, and `frame_of(columns)` gives a Dask frame of these."""
    if options.format not in (None, "edges"):
        raise InputError(f"partitions hold edges, and cannot be read as {options.format}")
    options.refuse("partitions", "arcs")
    names = list(types.index)
    empty = pd.DataFrame({at: pd.Series(dtype=kind) for at, kind in enumerate(types)})
    columns = edge_columns(empty.set_axis(names, axis=1), options)
    used = [names[place] for place in columns if place is not None]
    if any(names.count(name) > 1 for name in used):
        raise InputError("two columns of the frame have the same name")
    graph = PartitionedGraph(frame_of(used), options.bipartite, options.no_edge)
    notes = describe_choice(columns, names)
    if graph.loops and name_two_kinds(*used[:2]):
        same = f"took a {used[0]} and a {used[1]} of the same name as one vertex"
        notes.append(Doubt(f"{same} ({option('bipartite', True)} keeps them apart)"))
    others = [name for name in names if name not in used]
    if columns.weight is None and options.columns is None and others:
        way_out = f"if one holds the weights, make it numbers and name it with {option('weight')}"
        notes.append(Doubt(f"every edge weighs 1, beside the columns {listed(others)}; {way_out}"))
    return with_notes(graph, notes, None if columns.weight is None else str(used[2]))
