"""Grows a tree from each vertex that lacks a partner, all at once, until each has found an end.

All roots start with even duals, and gains are even. So every vertex in a tree has the parity of the
clock, and two trees meet at a whole time. There is one root for each odd cycle of the relaxation,
and most trees stay near their cycle, but the last few may each cover the graph.
"""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....kernels import SLICE, choose, inlined, int64, kernel, prefetch, unsigned
from ...blossom.events import advance_clock, peek_due, schedule, take_due, wake
from ...blossom.state import NEVER
from ...certificate import Certificate
from ...primitives.adjacency import read_only
from ...tuning.blossom import HUB_DEGREE
from ..network import FAR, Network
from .forest import split
from .state import FEWER, MORE, NONE, Search, limits_of, new_search, top_of
from .trees import augment, expand, plant, use_edge


class Settled(NamedTuple):
    """`listed` are the places of the edges that a `CapacityCertificate` lists."""

    chosen: NDArray[np.bool_]
    duals: Certificate
    listed: NDArray[np.int64]
    edge_parents: NDArray[np.int32]
    full_parents: NDArray[np.int32]


def settle(network: Network, roots: NDArray, u: NDArray, v: NDArray, counters: Counter) -> Settled:
    """The optimum of a network of these edges, in which only the roots are out of balance."""
    search, n = new_search(network, len(roots)), len(network.y)
    _plant_all(search, roots)
    while not _run(search):
        pass
    status = search.status[0]
    counters.update({name: int(status[name]) for name in ("work", "blossoms", "augmentations")})
    homes, z, parents = np.empty(2 * n, np.int32), np.empty(n, np.int64), np.empty(n, np.int32)
    first = _split_all(search, homes, z, parents)
    homes, parents = (np.maximum(sets - first, NONE) for sets in (homes[:n], parents[first:]))
    chosen, is_usual = np.empty(len(u), np.bool_), np.empty((2, len(u)), np.bool_)
    _read_edges(search, read_only(u), read_only(v), search.room, chosen, is_usual)
    listed = np.flatnonzero(chosen | is_usual[0] | is_usual[1])
    return Settled(
        chosen,
        Certificate(search.vertices["low"].copy(), z[first:], homes, parents),
        listed,
        np.where(is_usual[:, listed], homes[np.stack([u[listed], v[listed]])], NONE),
        np.where(search.vertices["degree"] == search.nodes["most"], homes, NONE),
    )


@kernel
def _plant_all(search: Search, roots: NDArray) -> None:
    for root in roots:
        plant(search, root)


@kernel
def _run(search: Any) -> bool:
    """For one slice. Returns whether no tree is left."""
    status = search.status[0]
    until = status.work + SLICE
    while status.trees and status.work < until:
        waiting = status.due_added - status.due_taken
        _prefetch_due(search, waiting)
        if waiting:
            _look(search, int64(take_due(search)))
        else:
            advance_clock(search, FAR)
    return status.trees == 0


@inlined
def _prefetch_due(search: Any, waiting: int) -> None:
    """Load what the coming looks will read, one link of the chain at each distance."""
    if waiting > 6:
        prefetch(search.start, peek_due(search, 6))
    if waiting > 3:
        first = search.start[unsigned(peek_due(search, 3))]
        prefetch(search.chosen, first)
        for ahead in range(0, 12, 4):
            prefetch(search.arcs, first + ahead)
    if waiting > 1:
        coming = peek_due(search, 1)
        prefetch(search.nodes, coming)
        prefetch(search.parts, coming)
        first = search.start[unsigned(coming)]
        for place in range(first, min(search.start[unsigned(coming + 1)], first + 16)):
            prefetch(search.vertices, search.arcs[unsigned(place)].head)


@inlined
def _look(search: Any, number: int) -> None:
    """Act on what is due at a vertex, and schedule its next look."""
    vertex, now = search.vertices[unsigned(number)], search.status[0].now
    if vertex.low_rate > vertex.high_rate:
        if vertex.base == NONE:
            return  # Of the edges of an inner blossom, only its base can tighten.
        next_look = search.parts[unsigned(top_of(search, number))].z >> 1
        if next_look == now:
            expand(search, int64(top_of(search, number)))
            return
    else:
        fewer, more = limits_of(search, number)
        to_fewer = vertex.low - fewer if vertex.low_rate < 0 else NEVER
        next_look = min(to_fewer, more - vertex.high if vertex.high_rate > 0 else NEVER)
        if next_look <= now:
            augment(search, number, FEWER if next_look == to_fewer else MORE)
            wake(search, number)
            return
    _scan(search, number, next_look if next_look < FAR else NEVER)


@inlined
def _scan(search: Any, number: int, next_look: int) -> None:
    """A hub leaves the watch over an edge to its other end, to be scanned less often itself."""
    vertex, now = search.vertices[unsigned(number)], search.status[0].now
    low_rate, high_rate = vertex.low_rate, vertex.high_rate
    first, end = search.start[unsigned(number)], search.start[unsigned(number + 1)]
    search.status[0].work += end - first + 1
    for place in range(first, end):
        arc, is_chosen = search.arcs[unsigned(place)], search.chosen[unsigned(place)] == 1
        other = search.vertices[unsigned(arc.head)]
        meets_high = is_chosen != (vertex.base == place)
        other_meets_high = is_chosen != (other.base == arc.twin)
        sign = choose(is_chosen, -1, 1)
        own_speed = -sign * choose(meets_high, high_rate, low_rate)
        speed = own_speed - sign * choose(other_meets_high, other.high_rate, other.low_rate)
        duals = choose(meets_high, vertex.high, vertex.low)
        duals += choose(other_meets_high, other.high, other.low)
        time = sign * (duals - arc.gain) >> (speed == 2)
        time = choose((speed > 0) & (other.group != vertex.group), time, NEVER)
        if time == now:
            use_edge(search, int64(place if own_speed > 0 else arc.twin))
            if vertex.low_rate != low_rate or vertex.high_rate != high_rate or own_speed <= 0:
                wake(search, number)
                return
        elif end - first > HUB_DEGREE and time < next_look and _is_minor(search, arc.head, number):
            schedule(search, arc.head, time)
        else:
            next_look = min(next_look, time)
    schedule(search, number, next_look)


@inlined
def _is_minor(search: Search, vertex: int, hub: int) -> bool:
    degree = search.start[vertex + 1] - search.start[vertex]
    return 2 * degree < search.start[hub + 1] - search.start[hub]


@kernel
def _split_all(search: Search, homes: NDArray, z: NDArray, parents: NDArray) -> int:
    """Split every blossom from the outside in, and list those with z > 0 from the back.

    Each part's home is the smallest listed set around it. Returns the place of the last one.
    """
    n, first, stack, height = len(search.nodes), len(z), search.room, 0
    for vertex in range(n):
        if search.vertices[vertex].group == vertex:
            stack[height] = top_of(search, vertex)
            homes[stack[height]] = NONE
            height += stack[height] >= n
    while height:
        height -= 1
        number = int64(stack[height])
        home = homes[number]
        if search.parts[number].z > 0:
            first -= 1
            z[first], parents[first], home = search.parts[number].z, home, first
        child = last = split(search, number)
        while True:
            homes[child], stack[height] = home, child
            height += child >= n
            child = search.parts[child].next
            if child == last:
                break
    return first


@kernel
def _read_edges(
    search: Search, u: NDArray, v: NDArray, places: NDArray, chosen: NDArray, is_usual: NDArray
) -> None:
    """For each edge, whether it is chosen, and whether that is usual at either of its ends."""
    for edge in range(len(u)):
        if edge == 0 or u[edge] != u[edge - 1]:
            for place in range(search.start[u[edge]], search.start[u[edge] + 1]):
                places[unsigned(search.arcs[unsigned(place)].head)] = place
        place = places[unsigned(v[edge])]
        chosen[edge] = search.chosen[unsigned(place)]
        is_usual[0, edge] = chosen[edge] != (search.vertices[unsigned(u[edge])].base == place)
        twin = search.arcs[unsigned(place)].twin
        is_usual[1, edge] = chosen[edge] != (search.vertices[unsigned(v[edge])].base == twin)
