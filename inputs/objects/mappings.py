"""Graphs from mappings: `{(u, v): weight}`, `{u: {v: weight}}`, and named columns."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...graphs import InputError
from ...graphs.labels import Sides, number_ends
from ...graphs.notes import Doubt, with_notes
from ...graphs.text import quoted
from ..building import build
from ..drafts import Draft
from ..options import ReadOptions
from ..spelling import option
from ..tables.arrays import from_dense
from ..tables.columns import naming_of
from .attributes import DIRECTED, AttributedEdges, edges_of_object
from .sequences import from_columns, from_rows


def from_mapping(source: Any, options: ReadOptions) -> Draft:
    items = list(source.items())
    if items and all(isinstance(value, Mapping) for _, value in items) and not _is_edge_view(items):
        if _are_columns(items):
            return from_columns(dict(items), None, options)
        return _from_nested(dict(items), options)
    if items and all(isinstance(key, str) and np.ndim(value) == 1 for key, value in items):
        if _are_columns(items) or options.format is not None:
            return from_columns(dict(items), None, options)
        raise InputError(
            "a mapping to lists may hold columns or neighbours; pass it to pandas.DataFrame or "
            "to networkx.Graph first"
        )
    return from_rows(map(_edge_of_item, items), replace(options, format="edges"))


def _is_edge_view(items: list) -> bool:
    """Whether pairs map to attributes, as `G.edges` does, and are no vertices of a grid."""
    are_pairs = all(isinstance(key, tuple | frozenset) for key, _ in items)
    return are_pairs and all(isinstance(name, str) for _, data in items for name in data)


def _are_columns(items: list) -> bool:
    """Whether the keys name the columns of edges, and no vertex."""
    names = [key for key, _ in items]
    if len(items) > 12 or len({len(value) for _, value in items}) > 1:
        return False
    if isinstance(first := items[0][1], Mapping) and any(isinstance(key, str) for key in first):
        return False
    naming = naming_of([str(name) for name in names], range(len(names)))
    return naming.ends or naming.weight


def _edge_of_item(item: tuple[Any, Any]) -> tuple:
    ends, weight = item
    if not isinstance(ends, tuple | frozenset) or len(ends) != 2:
        raise InputError(f"the key {quoted(ends)} is no pair (u, v)")
    return (*ends, weight)


def _from_nested(source: dict, options: ReadOptions) -> Draft:
    """As in a matrix, None, NaN and infinity are no edge."""
    outer = list(source)
    inner = list(dict.fromkeys(head for row in source.values() for head in row))
    is_flat = not any(isinstance(one, Mapping) for row in source.values() for one in row.values())
    is_full = all(len(row) == len(inner) for row in source.values())
    has_axes = options.bipartite or set(inner) == set(outer)
    if is_full and is_flat and has_axes and options.weight is None:
        columns = inner if options.bipartite else outer
        cells = np.empty((len(outer), len(inner)), object)
        for place, row in enumerate(source.values()):
            cells[place] = np.fromiter((row[head] for head in columns), object, len(columns))
        labels = Sides(outer, inner) if options.bipartite else outer
        return from_dense(cells, labels, options.no_edge)
    edges = [
        (tail, head, value if isinstance(value, Mapping) else {"weight": value})
        for tail, row in source.items()
        for head, value in row.items()
        if value is not None and not (isinstance(value, float) and not math.isfinite(value))
    ]
    tails, heads, attributes = ([edge[part] for edge in edges] for part in range(3))
    if any(isinstance(one, Mapping) for data in attributes for one in data.values()):
        raise InputError("the mapping is nested too deeply; pass a multigraph to NetworkX first")
    # Every key is a vertex, with or without an edge.
    ends = number_ends(outer + tails, inner + heads, bipartite=options.bipartite)
    tails, heads = ends.tails[len(outer) :].tolist(), ends.heads[len(inner) :].tolist()
    edges_found = AttributedEdges(ends.labels, tails, heads, attributes)
    graph = build(edges_of_object(edges_found, options.weight, options.no_edge), options)
    notes = [DIRECTED] if graph.lightest is not graph.weight else []
    rows = zip(tails, heads, attributes, strict=True)
    if any(tail == head and data.get("weight") for tail, head, data in rows):
        apart = f"{option('bipartite', True)} keeps them apart"
        notes.append(Doubt(f"took the outer and inner keys as one set ({apart})"))
    return with_notes(graph, notes)
