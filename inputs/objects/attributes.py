"""Graphs whose edges carry named attributes, one of which is the weight."""

import contextlib
import numbers
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...graphs import InputError
from ...graphs.labels import Numbering
from ...graphs.notes import Doubt, left_unused, listed, with_notes
from ...graphs.text import counted, quoted
from ...graphs.weights import NoEdge, checked_weights
from ..drafts import EdgeRows
from ..spelling import option
from ..tables.numerals import are_written_numbers

_IDENTIFIERS = {"id", "key", "_nx_multiedge_key"}


class AttributedEdges(NamedTuple):
    """The ends are places in `labels`."""

    labels: Sequence[Hashable]
    tails: Sequence[int]
    heads: Sequence[int]
    attributes: Sequence[Mapping]
    directed: bool = False


def weighted_by(edges: AttributedEdges, name: Hashable, no_edge: NoEdge = None) -> EdgeRows:
    """As in NetworkX, an edge without the attribute weighs 1."""
    labels, tails, heads, attributes, directed = edges
    absent = object()
    values = [data.get(name, absent) for data in attributes]
    missing = sum(value is absent for value in values) if object in set(map(type, values)) else 0

    def place(edge: int) -> str:
        return f"edge ({quoted(labels[tails[edge]])}, {quoted(labels[heads[edge]])})"

    ends = Numbering(np.array(tails, np.int32), np.array(heads, np.int32), labels)
    rows = EdgeRows(ends, None, is_directed=directed, is_declared=True)
    if missing == len(values):
        return with_notes(rows, doubt_unweighted(attributes))
    if missing:
        values = [1 if value is absent else value for value in values]
        rows.notes = (f"gave the weight 1 to {counted(missing, 'edge')} without {quoted(name)}",)
    rows.weights, rows.weight_name = checked_weights(values, place, no_edge), str(name)
    return rows


def edges_of_object(edges: AttributedEdges, wanted: Hashable | None, no_edge: NoEdge) -> EdgeRows:
    """The weight in a library's graph is the attribute `weight`, unless another is named."""
    is_absent = wanted is not None and not any(wanted in one for one in edges.attributes)
    if is_absent and edges.attributes:
        raise InputError(f"no edge has the attribute {quoted(wanted)}")
    return weighted_by(edges, "weight" if wanted is None else wanted, no_edge)


def edges_of_file(edges: AttributedEdges, wanted: str | None, no_edge: NoEdge) -> EdgeRows:
    """The weight in a file is the attribute `weight`, or else the only numeric one."""
    numeric = numeric_attributes(edges.attributes)
    names = sorted({name for data in edges.attributes for name in data}, key=str)
    name = weight_attribute(names, numeric, wanted)
    for data in edges.attributes:
        if isinstance(text := data.get(name), str) and isinstance(data, dict):
            with contextlib.suppress(ValueError):  # What stays text gets an error with its edge.
                data[name] = int(text) if text.strip().lstrip("+-").isdigit() else float(text)
    notes = [] if name in (wanted, "weight") else [f"took the attribute {quoted(name)} as weight"]
    notes += left_unused("attribute", [other for other in numeric if other != name])
    return with_notes(weighted_by(edges, name, no_edge), notes)


def weight_attribute(
    names: Sequence[str], numeric: Sequence[Hashable], wanted: str | None
) -> Hashable:
    sought = "weight" if wanted is None else wanted
    if sought in names:
        return sought
    if spellings := [name for name in names if str(name).casefold() == str(sought).casefold()]:
        return spellings[0]
    if wanted is not None:
        raise InputError(f"no edge has the attribute {quoted(wanted)}; they have {quoted(names)}")
    if len(numeric) > 1:
        raise InputError(
            f"any of {quoted(numeric)} could be the weight; choose with {option('weight')}"
        )
    return numeric[0] if numeric else "weight"


def numeric_attributes(attributes: Sequence[Mapping]) -> list[Hashable]:
    """Those that hold numbers or, if there are none, numbers as text."""
    kinds = {(name, type(value)) for data in attributes for name, value in data.items()}
    numeric = {
        name for name, kind in kinds if issubclass(kind, numbers.Number) and kind is not bool
    }
    texts = {name for name, kind in kinds if kind is str} - _IDENTIFIERS - {"label", "name"}
    written = (name for name in texts if are_written_numbers(one.get(name) for one in attributes))
    return sorted(numeric - _IDENTIFIERS or written, key=str)


def doubt_unweighted(attributes: Sequence[Mapping]) -> list[str]:
    numeric = numeric_attributes(attributes)
    doubt = f"the edges have no 'weight', but numbers in {listed(numeric)}"
    return [Doubt(f"{doubt}; name one with {option('weight')}")] if numeric else []


def names_or_ids(
    ids: Sequence[Hashable], names: Sequence[Hashable]
) -> tuple[Sequence[Hashable], list[str]]:
    """The names of the vertices as labels if each has its own, otherwise their ids."""
    if len(set(names)) == len(ids):
        return names, []
    note = "named the vertices by id, as their labels are missing or repeated"
    return ids, [note] if names else []
