"""Graphs from NetworkX graphs of any class."""

from collections.abc import Hashable
from typing import Any

from ...graphs.graph import Graph
from .attributes import AttributedEdges, graph_of_attribute


def from_networkx(source: Any, weight: Hashable = "weight") -> Graph:
    """Read the weights from this edge attribute. As in NetworkX, an edge without it weighs 1."""
    return graph_of_attribute(networkx_edges(source), weight)


def networkx_edges(source: Any) -> AttributedEdges:
    labels = tuple(source)
    numbers = {label: number for number, label in enumerate(labels)}
    tails, heads, attributes = [], [], []
    for tail, head, data in source.edges(data=True):
        tails.append(numbers[tail])
        heads.append(numbers[head])
        attributes.append(data)
    return AttributedEdges(labels, tails, heads, attributes, source.is_directed())
