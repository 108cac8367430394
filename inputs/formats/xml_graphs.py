"""Reads GraphML and GEXF. NetworkX's readers drop nested graphs and some defaults silently."""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ...graphs import InputError
from ...graphs.notes import Doubt, with_notes
from ...graphs.text import quoted
from ..drafts import Draft
from ..objects.attributes import AttributedEdges, edges_of_file, names_or_ids
from ..options import ReadOptions
from .content import Content

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_WHOLE_TYPES = {"int", "integer", "long", "short", "byte", "biginteger"}
_REAL_TYPES = {"float", "double", "bigdecimal"}
_TRUTH = {"true": True, "false": False, "1": True, "0": False}


def read_graphml(data: Content, options: ReadOptions) -> Draft:
    root = _parse(data, "GraphML")
    graph = _only_graph(root)
    if next(graph.iter("hyperedge"), None) is not None:
        raise InputError("the GraphML has hyperedges, and a matching knows only edges")
    keys, defaults = _keys(root.iter("key"), "attr.name", "attr.type")
    elements, attributes = list(graph.iter("edge")), []
    for edge in elements:
        found = dict(defaults)
        for entry in edge.findall("data"):
            if entry.get("key") not in keys:
                raise InputError(
                    f"an edge uses the key {quoted(entry.get('key'))}, which is not declared"
                )
            name, kind = keys[entry.get("key")]
            if entry.text and not len(entry):
                found[name] = _value(entry.text, kind)
        if (weight := edge.get("weight")) is not None:
            found.setdefault("weight", weight)
        attributes.append(found)
    directed = graph.get("edgedefault") == "directed"
    edges = _edges(graph, elements, attributes, directed)
    # igraph calls the nodes n0, n1 and so on, and keeps their names in an attribute.
    are_made_up = all(label == f"n{at}" for at, label in enumerate(edges.labels))
    entries = (entry for node in graph.iter("node") for entry in node.findall("data"))
    names = [
        entry.text or "" for entry in entries if keys.get(entry.get("key"), [None])[0] == "name"
    ]
    labels, notes = names_or_ids(edges.labels, names if are_made_up else [])
    found_edges = edges_of_file(edges._replace(labels=labels), options.weight, options.no_edge)
    return with_notes(found_edges, notes)


def read_gexf(data: Content, options: ReadOptions) -> Draft:
    graph = _only_graph(_parse(data, "GEXF"))
    keys, defaults = _keys(graph.iterfind("attributes[@class='edge']/attribute"), "title", "type")
    elements = list(graph.iter("edge"))
    attributes = [defaults | dict(_gexf_attributes(edge, keys)) for edge in elements]
    edges = _edges(graph, elements, attributes, graph.get("defaultedgetype") == "directed")
    names = [name for node in graph.iter("node") if (name := node.get("label"))]
    labels, notes = names_or_ids(edges.labels, names)
    if graph.get("mode") == "dynamic":
        notes.append(Doubt("the graph changes over time, and every edge that it ever has counts"))
    found = edges_of_file(edges._replace(labels=labels), options.weight, options.no_edge)
    return with_notes(found, notes)


def _keys(declared: Iterator[Element], naming: str, typing: str) -> tuple[dict, dict]:
    """The name and type of each attribute by its id, and the defaults for edges by name."""
    keys, defaults = {}, {}
    for key in declared:
        name, kind = keys[key.get("id")] = key.get(naming, key.get("id")), key.get(typing)
        if key.get("for", "all") in ("edge", "all") and (default := key.findtext("default")):
            defaults[name] = _value(default, kind)
    return keys, defaults


def _gexf_attributes(edge: Element, keys: dict) -> Iterator[tuple[str, Any]]:
    if (weight := edge.get("weight")) is not None:
        yield "weight", weight
    values: dict[str, list] = {}
    for entry in edge.iter("attvalue"):
        key = entry.get("for", entry.get("id"))
        name, kind = keys.get(key, (key, None))
        values.setdefault(name, []).append(_value(entry.get("value", ""), kind))
    # Several values, for several times, are no number, and get an error if they are the weight.
    for name, found in values.items():
        if name != "networkx_key":
            yield name, found[0] if len(set(found)) == 1 else found


def _parse(data: Content, name: str) -> Element:
    """The root, with all tags bare of their namespace but those of extensions."""
    try:
        try:
            text = str(data, "utf-8")
        except UnicodeDecodeError:
            declared = _DECLARED_ENCODING.match(data)
            text = str(data, declared[1].decode() if declared else "utf-8")
        if "<!ENTITY" in text:
            raise InputError(f"the {name} defines XML entities, which can expand without bound")
        root = ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, UnicodeError, LookupError) as error:
        raise InputError(f"the {name} is malformed or cut short: {str(error)[:200]}") from None
    namespace, _, tag = root.tag.rpartition("}")
    if tag != name.lower():
        raise InputError(
            f"this is XML with the root {quoted(tag)}; of XML, mwmlab reads GraphML and GEXF"
        )
    if namespace:
        for element in root.iter():
            element.tag = element.tag.removeprefix(namespace + "}")
    return root


def _only_graph(root: Element) -> Element:
    graphs = root.findall("graph")
    if len(graphs) != 1:
        raise InputError(f"the file holds {len(graphs)} graphs; it must hold one")
    return graphs[0]


def _edges(
    graph: Element, elements: list[Element], attributes: list[dict], directed: bool
) -> AttributedEdges:
    """Nodes and edges at any depth of nesting. An end need not be declared."""
    numbers: dict[str, int] = {}

    def number(element: Element, attribute: str) -> int:
        if (label := element.get(attribute)) is None:
            raise InputError(f"an element <{element.tag}> has no {attribute}")
        return numbers.setdefault(label, len(numbers))

    for node in graph.iter("node"):
        number(node, "id")
    ends = [(number(edge, "source"), number(edge, "target")) for edge in elements]
    tails, heads = ([pair[end] for pair in ends] for end in (0, 1))
    return AttributedEdges(tuple(numbers), tails, heads, attributes, directed)


def _value(text: str, kind: str | None) -> Any:
    """What does not fit its type stays text, and gets an error if it is the weight."""
    try:
        if kind in _WHOLE_TYPES:
            return int(text)
        if kind in _REAL_TYPES:
            return float(text)
    except ValueError:
        return text
    return _TRUTH.get(text.strip().lower(), text) if kind == "boolean" else text
