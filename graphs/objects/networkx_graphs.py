"""Graphs from NetworkX graphs of any class."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ..graph import Graph, graph_of_ends, with_notes
from ..labels import Numbering
from ..text import counted, quoted
from ..weights import checked_weights

DIRECTED = "the graph is directed, so the better of the two directions of an edge counts"


def from_networkx(source: Any, weight: Hashable = "weight") -> Graph:
    """Read the weights from this edge attribute. As in NetworkX, an edge without it weighs 1."""
    labels = tuple(source)
    numbers = {label: number for number, label in enumerate(labels)}
    tails, heads, values = [], [], []
    missing = 0
    for tail, head, attributes in source.edges(data=True):
        tails.append(numbers[tail])
        heads.append(numbers[head])
        values.append(attributes.get(weight, 1))
        missing += weight not in attributes

    def place(edge: int) -> str:
        return f"edge ({quoted(labels[tails[edge]])}, {quoted(labels[heads[edge]])})"

    ends = Numbering(np.array(tails, np.int32), np.array(heads, np.int32), labels)
    notes = [DIRECTED] if source.is_directed() else []
    if 0 < missing < len(values):
        notes.append(f"gave the weight 1 to {counted(missing, 'edge')} without {quoted(weight)}")
    weights = None if missing == len(values) else checked_weights(values, place)
    return with_notes(graph_of_ends(ends, weights), notes)
