"""Reads GraphML and GML through NetworkX, and picks the attribute that holds the weights."""

import contextlib
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import networkx as nx

from ..errors import InputError
from ..graph import Graph, with_notes
from ..objects.networkx_graphs import from_networkx
from ..text import quoted
from .content import Content
from .encoding import valid_utf8
from .options import ReadOptions

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_IDENTIFIERS = {"id", "key"}


def read_graphml(data: Content, options: ReadOptions) -> Graph:
    if data.find(b"<!ENTITY") >= 0:
        raise InputError("the GraphML defines XML entities, which can expand without bound")
    with _parsing("GraphML"):
        try:
            text = str(data, "utf-8")
        except UnicodeDecodeError:
            declared = _DECLARED_ENCODING.match(data)
            text = str(data, declared[1].decode() if declared else "utf-8")
        source = nx.parse_graphml(text.lstrip(), force_multigraph=True)
    for name, default in source.graph.get("edge_default", {}).items():
        for *_, attributes in source.edges(data=True):
            attributes.setdefault(name, default)
    return _weighted(source, options.weight)


def read_gml(data: Content, options: ReadOptions) -> Graph:
    data, notes = valid_utf8(data)
    text = str(data, "utf-8")
    if not re.search(r"\bmultigraph\s+1", text):  # NetworkX refuses parallel edges otherwise.
        text = re.sub(r"\bmultigraph\s+0", "", text)
        text = re.sub(r"\bgraph\s*\[", r"\g<0> multigraph 1 ", text, count=1)
    with _parsing("GML"):
        source = nx.parse_gml(text, label=None)
    graph = _weighted(source, options.weight)
    names = [name for _, name in source.nodes(data="label") if isinstance(name, str | int)]
    if len(set(names)) == graph.n:
        graph = replace(graph, labels=tuple(names))
    elif names:
        notes.append("named the vertices by id, as their labels are missing or repeated")
    return with_notes(graph, notes)


@contextlib.contextmanager
def _parsing(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except MemoryError:
        raise
    except Exception as error:  # NetworkX lets errors of many types through.
        fault = re.sub(r"at \((\d+), (\d+)\)", r"at line \1, column \2", str(error))
        raise InputError(f"the {name} is malformed or cut short: {fault[:200]}") from None


def _weighted(source: Any, wanted: str | None) -> Graph:
    edges = [attributes for *_, attributes in source.edges(data=True)]
    name = _weight_attribute(edges, wanted)
    for attributes in edges:
        if isinstance(text := attributes.get(name), str):
            with contextlib.suppress(ValueError):  # What stays text gets an error with its edge.
                attributes[name] = int(text) if text.lstrip("+-").isdigit() else float(text)
    notes = [] if name in (wanted, "weight") else [f"took the attribute {quoted(name)} as weight"]
    return with_notes(from_networkx(source, name), notes)


def _weight_attribute(edges: list[dict], wanted: str | None) -> str:
    names = sorted({name for attributes in edges for name in attributes}, key=str)
    sought = "weight" if wanted is None else wanted
    if sought in names:
        return sought
    if spellings := [name for name in names if str(name).casefold() == str(sought).casefold()]:
        return spellings[0]
    if wanted is not None:
        raise InputError(f"no edge has the attribute {quoted(wanted)}; they have {quoted(names)}")
    numeric = [
        name
        for name in names
        if name not in _IDENTIFIERS and any(type(edge.get(name)) in (int, float) for edge in edges)
    ]
    if len(numeric) > 1:
        raise InputError(f"any of {quoted(numeric)} could be the weight; choose with --weight")
    return numeric[0] if numeric else "weight"
