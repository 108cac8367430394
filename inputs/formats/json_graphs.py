"""Reads JSON: nodes and links, or any nesting of lists and objects that `as_graph` takes."""

import json
import re
from collections.abc import Hashable
from typing import Any

from ...graphs import InputError
from ...graphs.notes import Doubt, read_as, with_notes
from ...graphs.text import quoted
from ..drafts import Draft
from ..objects.attributes import AttributedEdges, edges_of_file
from ..objects.mappings import from_mapping
from ..objects.sequences import from_rows
from ..options import ReadOptions
from .content import Content

_ENDS = [("source", "target"), ("from", "to")]
# Where Cytoscape, rustworkx, graphology and the JSON Graph Format keep attributes.
_WRAPPERS = ("data", "attributes", "metadata")


def read(data: Content, options: ReadOptions) -> Draft:
    try:
        return _graph_of(_loaded(data), options)
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


def _loaded(data: Content) -> Any:
    try:
        if re.match(rb"\s*\{[^\n]*\}[ \t]*\n\s*\{", data):  # One record to a line.
            records = [line for line in bytes(data).split(b"\n") if line.strip()]
            return json.loads(b"[%b]" % b",".join(records))
        return json.loads(bytes(data))
    except ValueError as error:
        raise InputError(f"the JSON is malformed or cut short: {str(error)[:200]}") from None


def _graph_of(document: Any, options: ReadOptions) -> Draft:
    if isinstance(document, list):
        return from_rows(document, options)
    if not isinstance(document, dict):
        raise InputError("the JSON holds no list and no object")
    if document.get("format") == "mwmlab-result":
        raise InputError("this is a saved result, not a graph; 'mwmlab verify' checks it")
    inner = (document.get(key) for key in ("elements", "graph"))
    for part in (document, *(one for one in inner if isinstance(one, dict))):
        lists = [part[key] for key in ("links", "edges") if isinstance(part.get(key), list)]
        if len(lists) > 1 and all(lists):
            raise InputError("the JSON has both links and edges; remove one of them")
        if lists:
            return _from_links(part, max(lists, key=len), options)
    if isinstance(document.get("adjacency"), list):
        raise InputError("this is NetworkX's adjacency JSON; write it with node_link_data instead")
    return from_mapping(document, options)


def _from_links(document: dict, links: list, options: ReadOptions) -> Draft:
    shape = ["format"] if options.format == "matrix" else []
    options.refuse("node-link JSON", "bipartite", "columns", *shape)
    attributes = [_flat(link, index) for index, link in enumerate(links)]
    names = next((pair for pair in _ENDS if attributes and pair[0] in attributes[0]), _ENDS[0])
    ends: list[Any] = []
    for index, link in enumerate(attributes):
        if not all(name in link for name in names):
            raise InputError(f"link {index} has no {names[0]} or no {names[1]}")
        ends += [_label(link.pop(name)) for name in names]
    labels = _node_labels(document.get("nodes", []))
    numbers = {label: place for place, label in enumerate(labels)}
    if len(numbers) < len(labels):
        labels, numbers = list(range(len(labels))), {}
    notes: list[str] = [read_as("nodes and links in JSON")]
    known = [end in numbers for end in ends]
    if labels and not all(known):
        # Older writers, and D3, give an end as its place in the list of nodes.
        if not all(type(end) is int and 0 <= end < len(labels) for end in ends):
            raise InputError(f"a link ends at {quoted(ends[known.index(False)])}, which is no node")
        if any(known):
            notes.append(Doubt("took the ends of links as places in the list of nodes, not as ids"))
        places = ends
    else:
        places = [numbers.setdefault(end, len(numbers)) for end in ends]
        labels = list(numbers)
    directed = document.get("directed") is True
    edges = AttributedEdges(labels, places[::2], places[1::2], attributes, directed)
    return with_notes(edges_of_file(edges, options.weight, options.no_edge), notes)


def _node_labels(nodes: Any) -> list[Hashable]:
    if isinstance(nodes, dict):
        return list(nodes)
    if not isinstance(nodes, list):
        raise InputError("the nodes of the JSON are no list")
    flat = [_unwrapped(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    key = next(
        (key for key in ("id", "key", "name", "label") if all(key in one for one in flat)), None
    )
    return list(range(len(flat))) if key is None else [_label(node[key]) for node in flat]


def _flat(link: Any, index: int) -> dict:
    if isinstance(link, list) and len(link) in (2, 3):
        link = dict(zip(("source", "target", "weight"), link, strict=False))
        link |= link.pop("weight") if isinstance(link.get("weight"), dict) else {}
    if not isinstance(link, dict):
        raise InputError(f"link {index}: {quoted(link)} has no source and target")
    return _unwrapped(link)


def _unwrapped(record: dict) -> dict:
    inner = [record[key] for key in _WRAPPERS if isinstance(record.get(key), dict)]
    return {name: value for part in (*inner, record) for name, value in part.items()}


def _label(value: Any) -> Hashable:
    """JSON turns a tuple into a list, and D3 an end into its whole node."""
    if isinstance(value, dict):
        if "id" not in value:
            raise InputError(f"{quoted(value)} cannot be the name of a node")
        return _label(value["id"])
    return tuple(map(_label, value)) if isinstance(value, list) else value
