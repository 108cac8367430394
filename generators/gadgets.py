"""Large graphs made of many copies of a small one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..graphs import Graph
from ..graphs.limits import EDGES, VERTICES


@dataclass(frozen=True)
class Gadget:
    """A few edges (u, v, weight) to repeat around shared hubs, along a chain, or both.

    The first `hubs` vertices are shared by all copies, and the next `size` belong to one copy.
    The `size` after those stand for the next copy's, so an edge to one of them makes a chain.
    """

    hubs: int
    size: int
    edges: Sequence[tuple[int, int, float]]

    def __post_init__(self) -> None:
        named = self.hubs + 2 * self.size
        for u, v, _ in self.edges:
            if not (0 <= u < named and 0 <= v < named):
                raise ValueError(f"the edge ({u}, {v}) leaves the gadget's {named} vertices")

    @property
    def edges_per_copy(self) -> int:
        return sum(max(u, v) >= self.hubs for u, v, _ in self.edges)


def replicate(gadget: Gadget, copies: int) -> Graph:
    """The hubs, then one copy after another. The last copy has no edges to a next one.

    >>> replicate(Gadget(hubs=1, size=2, edges=[(0, 1, 5), (0, 2, 5), (1, 2, 6)]), copies=100)
    <Graph: 201 vertices, 300 edges, integer weights>
    >>> replicate(Gadget(hubs=0, size=1, edges=[(0, 1, 7)]), copies=100)  # a path
    <Graph: 100 vertices, 99 edges, integer weights>
    """
    n = gadget.hubs + copies * gadget.size
    VERTICES.check(n)
    EDGES.check(copies * gadget.edges_per_copy)
    ends = np.array([edge[:2] for edge in gadget.edges], np.int64).reshape(-1, 2)
    weight = np.array([edge[2] for edge in gadget.edges])
    copy = np.arange(max(copies, 1))[:, None]
    u, v = (np.where(end < gadget.hubs, end, end + copy * gadget.size) for end in ends.T)
    last = np.maximum(u, v)
    kept = (last < n) & ((last >= gadget.hubs) | (copy == 0))
    return Graph.from_edges(u[kept], v[kept], np.broadcast_to(weight, kept.shape)[kept], n)
