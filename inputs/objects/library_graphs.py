"""The edges of the graphs of NetworkX, igraph and rustworkx."""

import numbers
from collections.abc import Hashable, Mapping
from typing import Any

from ...graphs import Graph, InputError
from ...graphs.text import quoted
from ..building import build
from ..options import ReadOptions
from .attributes import AttributedEdges, weighted_by


def from_networkx(source: Any, weight: Hashable = "weight") -> Graph:
    """Read the weights from this edge attribute. As in NetworkX, an edge without it weighs 1."""
    return build(weighted_by(networkx_edges(source), weight), ReadOptions())


def networkx_edges(source: Any) -> AttributedEdges:
    labels = tuple(source)
    numbers = {label: number for number, label in enumerate(labels)}
    tails, heads, attributes = [], [], []
    for tail, head, data in source.edges(data=True):
        tails.append(numbers[tail])
        heads.append(numbers[head])
        attributes.append(data)
    return AttributedEdges(labels, tails, heads, attributes, source.is_directed())


def igraph_edges(source: Any) -> AttributedEdges:
    """The labels are the attribute `name`, if each vertex has its own."""
    names = source.vs["name"] if "name" in source.vs.attributes() else []
    labels = names if len(set(names) - {None}) == source.vcount() else range(source.vcount())
    ends = source.get_edgelist()
    attributes: list[dict] = [{} for _ in ends]
    for name in source.es.attributes():
        for data, value in zip(attributes, source.es[name], strict=True):
            if value is not None:
                data[name] = value
    tails, heads = ([edge[end] for edge in ends] for end in (0, 1))
    return AttributedEdges(labels, tails, heads, attributes, source.is_directed())


def rustworkx_edges(source: Any, directed: bool) -> AttributedEdges:
    """The labels are the indices, as in rustworkx's own answers. A payload may be the weight."""
    labels = list(source.node_indices())
    places = {index: place for place, index in enumerate(labels)}
    tails, heads, attributes = [], [], []
    for tail, head, payload in source.weighted_edge_list():
        tails.append(places[tail])
        heads.append(places[head])
        if isinstance(payload, numbers.Number):
            payload = {"weight": payload}
        elif payload is not None and not isinstance(payload, Mapping):
            raise InputError(
                f"edge ({tail}, {head}): the payload {quoted(payload)} is no number and no mapping"
            )
        attributes.append(payload or {})
    return AttributedEdges(labels, tails, heads, attributes, directed)
