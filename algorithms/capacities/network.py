"""The state of the transportation solver: rows against columns, chosen edges, and a dual y each.

The invariant is that of the edges: a chosen one has gain ≥ y(u) + y(v), and any other has
gain ≤ y(u) + y(v). The choice is optimal once every vertex is *balanced* too: full if y > 0, at its
minimum if y < 0, and anywhere between if y = 0.

A vertex may stay below its minimum at y = −PENALTY, so there is always an optimum.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, int64, kernel, prefetch_many, unsigned
from ..primitives.adjacency import read_only

# What each partner that a vertex lacks of its minimum costs. No gain reaches half of it.
PENALTY = 2**55
FAR = 2**62
ROW, COLUMN = 1, -1
_LOOKAHEAD = 16

# A vertex's arcs run from `first` to before `end`, and the chosen ones come before `split`.
# `arc` and `rank` belong to the search under way.
VERTEX = np.dtype(
    [(name, np.int32) for name in ("first", "split", "end", "least", "most", "side", "arc", "rank")]
)
# `twin` is the place of the same edge in the list of its head.
ARC = np.dtype([("gain", np.int64), ("head", np.int32), ("twin", np.int32)])


class Network(NamedTuple):
    """The duals stand apart, since a scan reads no more of a neighbour."""

    vertices: NDArray
    y: NDArray[np.int64]
    arcs: NDArray


def new_vertices(sides: NDArray, least: NDArray, most: NDArray) -> NDArray:
    vertices = np.zeros(len(sides), VERTEX)
    vertices["side"], vertices["least"], vertices["most"] = sides, least, most
    return vertices


def link(
    vertices: NDArray, y: NDArray, u: NDArray, v: NDArray, gains: NDArray, chosen: NDArray
) -> Network:
    """Give the vertices these edges in place of their old ones, in O(n + m)."""
    u, v = read_only(u), read_only(v)
    degrees = np.bincount(u, minlength=len(vertices)) + np.bincount(v, minlength=len(vertices))
    ends = np.cumsum(degrees, dtype=np.int32)
    # Chosen arcs fill a list from the front, and the others from the back.
    cursors = np.column_stack([ends - degrees.astype(np.int32), ends])
    vertices["first"], vertices["end"] = cursors.T
    arcs = np.empty(2 * len(u), ARC)
    for first in range(0, len(u), SLICE):
        part = slice(first, first + SLICE)
        _fill(u[part], v[part], gains[part], chosen[part], cursors, arcs)
    vertices["split"] = cursors[:, 0]
    return Network(vertices, y, arcs)


@kernel
def _fill(
    u: NDArray, v: NDArray, gains: NDArray, chosen: NDArray, cursors: NDArray, arcs: NDArray
) -> None:
    last = len(u) - 1
    for edge in range(len(u)):
        prefetch_many(arcs, cursors[unsigned(v[unsigned(min(edge + _LOOKAHEAD, last))]), 1] - 1)
        here = _next_place(cursors, u[edge], chosen[edge])
        there = _next_place(cursors, v[edge], chosen[edge])
        out, back = arcs[unsigned(here)], arcs[unsigned(there)]
        out.gain, out.head, out.twin = gains[edge], v[edge], there
        back.gain, back.head, back.twin = gains[edge], u[edge], here


@inlined
def _next_place(cursors: NDArray, vertex: int, is_chosen: bool) -> int:
    from_back = int64(not is_chosen)
    place = cursors[unsigned(vertex), unsigned(from_back)] - from_back
    cursors[unsigned(vertex), unsigned(from_back)] = place + 1 - from_back
    return place


def chosen_among(network: Network, u: NDArray, v: NDArray) -> NDArray[np.bool_]:
    """Which of these edges are chosen. Those of one `u` should stand together."""
    chosen = np.empty(len(u), np.bool_)
    marks = np.full(len(network.vertices), -1, np.int32)
    _find_chosen(network, read_only(u), read_only(v), marks, chosen)
    return chosen


@kernel
def _find_chosen(network: Network, u: NDArray, v: NDArray, marks: NDArray, chosen: NDArray) -> None:
    for edge in range(len(u)):
        if edge == 0 or u[edge] != u[edge - 1]:
            vertex = network.vertices[unsigned(u[edge])]
            for place in range(vertex.first, vertex.split):
                marks[unsigned(network.arcs[unsigned(place)].head)] = u[edge]
        chosen[edge] = marks[unsigned(v[edge])] == u[edge]


@inlined
def imbalance(network: Network, number: int, sign: int) -> int:
    """How many partners the vertex must gain (sign 1) or lose (sign −1) to suit its dual.

    If that is negative, it can do the opposite so many times.
    """
    vertex, y = network.vertices[unsigned(number)], network.y[unsigned(number)]
    degree = vertex.split - vertex.first
    if sign < 0:
        return degree - (vertex.most if y >= 0 else vertex.least)
    if y > 0:
        return vertex.most - degree
    return (vertex.least if y > -PENALTY else 0) - degree


@inlined
def flip(network: Network, tail: int, place: int) -> None:
    """Choose the edge of this arc, or drop it. At each end, one arc of its old kind moves too."""
    head = int64(network.arcs[unsigned(place)].head)
    place = _cross_split(network, tail, place)
    _cross_split(network, head, int64(network.arcs[unsigned(place)].twin))


@inlined
def _cross_split(network: Network, number: int, place: int) -> int:
    vertex, arcs = network.vertices[unsigned(number)], network.arcs
    was_chosen = int64(place < vertex.split)
    border = vertex.split - was_chosen
    vertex.split = border + 1 - was_chosen
    if border != place:
        one, other = arcs[unsigned(place)], arcs[unsigned(border)]
        one.gain, other.gain = other.gain, one.gain
        one.head, other.head = other.head, one.head
        one.twin, other.twin = other.twin, one.twin
        arcs[unsigned(one.twin)].twin = place
        arcs[unsigned(other.twin)].twin = border
    return border
