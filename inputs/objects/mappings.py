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
from ..drafts import Draft, EdgeTable
from ..options import ReadOptions
from ..spelling import option
from ..tables.arrays import from_dense
from ..tables.choice_headers import ranked_columns
from ..tables.choices import read_choices
from ..tables.columns import are_column_names, naming_of
from .attributes import AttributedEdges, edges_of_object
from .sequences import from_columns, from_rows


def from_mapping(source: Any, options: ReadOptions) -> Draft:
    items = list(source.items())
    if (frame := _frame_in_parts(dict(items) if len(items) < 6 else {}, options)) is not None:
        return frame
    if items and all(isinstance(value, Mapping) for _, value in items) and not _is_edge_view(items):
        return _from_nested(dict(items), options)
    if items and all(_is_list(value) for _, value in items):
        names = [str(key) for key, _ in items]
        if _names_columns(names) and len({len(value) for _, value in items}) == 1:
            return from_columns(dict(items), None, options)
        if options.format == "choices":
            rows = [[person, *choices] for person, choices in items]
            return read_choices(rows, "row {}".format, replace(options, header=False))
        if options.format is not None:
            return from_columns(dict(items), None, options)
        raise InputError(
            f"a mapping to lists may hold columns ({option('format', 'edges')} or "
            f"{option('format', 'matrix')}), ranked choices ({option('format', 'choices')}) or "
            "neighbours (pass it to networkx.Graph first)"
        )
    return from_rows(map(_edge_of_item, items), replace(options, format="edges"))


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (hasattr(value, "__array__") and np.ndim(value) == 1)


def _frame_in_parts(parts: dict, options: ReadOptions) -> Draft | None:
    """What pandas writes with the orient split, tight or table."""
    if not isinstance(rows := parts.get("data"), list):
        return None
    if not parts.keys() & {"columns", "schema"}:
        return None
    return from_columns(rows, parts.get("columns"), options, parts.get("index"))


def _is_edge_view(items: list) -> bool:
    """Whether pairs map to attributes, as `G.edges` does, and are no vertices of a grid."""
    are_pairs = all(isinstance(key, tuple | frozenset) for key, _ in items)
    return are_pairs and all(isinstance(name, str) for _, data in items for name in data)


def _names_columns(names: list[str]) -> bool:
    """Whether the keys name the columns of edges or of choices, and no vertices."""
    naming = naming_of(names, range(len(names))) if len(names) <= 12 else None
    return bool(naming and (naming.ends or naming.weight)) or bool(ranked_columns(names[:50]))


def _counts(keys: list) -> bool:
    """Whether the keys are 0, 1, 2…, which JSON makes text."""
    return all(str(key) == str(at) for at, key in enumerate(keys))


def _from_table(source: dict, inner: list, options: ReadOptions) -> Draft | None:
    """A frame as pandas writes it, by its columns or by its index, if the mapping is one.

    It shows by the names of its columns, or by text in its cells, which no weight is.
    """
    outer, first = list(source), next(iter(source.values()))
    has_text = any(isinstance(cell, str) for cell in first.values())
    by_columns = len(outer) <= len(inner) if _counts(outer) == _counts(inner) else _counts(inner)
    for names, is_by_columns in ((outer, True), (inner, False)):
        index, texts = inner if is_by_columns else outer, [str(name) for name in names]
        # A task may be called W, so only under numbered rows does a weight's name suffice.
        is_telling = all(str(key).isdigit() for key in index) or are_column_names(texts[:2])
        is_named = set(outer).isdisjoint(inner) and is_telling and _names_columns(texts)
        is_stated = options.format == "choices" or (options.format == "edges" and len(names) == 3)
        is_text = has_text and options.no_edge is None and (_counts(outer) or _counts(inner))
        if is_named or (
            is_by_columns == by_columns and (is_text or (is_stated and set(outer) != set(inner)))
        ):
            cells = {
                name: [source[name][key] if is_by_columns else source[key][name] for key in index]
                for name in names
            }
            return from_columns(cells, None, options, None if _counts(index) else index)
    return None


def _edge_of_item(item: tuple[Any, Any]) -> tuple:
    ends, weight = item
    if not isinstance(ends, tuple | frozenset) or len(ends) != 2:
        is_document = ends in ("directed", "nodes", "links", "data", "elements")
        way_out = "; a graph's JSON is read from its file" * is_document
        raise InputError(f"the key {quoted(ends)} is no pair (u, v){way_out}")
    return (*ends, weight)


def _from_nested(source: dict, options: ReadOptions) -> Draft:
    """As in a matrix, None, NaN and infinity are no edge."""
    outer = list(source)
    inner = list(dict.fromkeys(head for row in source.values() for head in row))
    is_flat = not any(isinstance(one, Mapping) for row in source.values() for one in row.values())
    is_full = all(len(row) == len(inner) for row in source.values())
    if is_full and is_flat and (table := _from_table(source, inner, options)) is not None:
        return table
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
    rows = edges_of_object(edges_found, options.weight, options.no_edge)
    names = ("row", "column") if is_full and is_flat else ("u", "v")
    rows = replace(rows, table=EdgeTable(*names, "weight"), is_declared=False)
    axes = [(outer, inner), (inner, outer)] if is_full and is_flat and not options.format else []
    if any(len(columns) == 3 and _counts(index) for columns, index in axes):
        way_out = (
            f"if the mapping is a frame with a row for each edge, say {option('format', 'edges')}"
        )
        return with_notes(rows, [Doubt(f"took each pair of keys as an edge; {way_out}")])
    return rows
