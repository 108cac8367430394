"""Dijkstra's search over the slack of the edges, and the search from one vertex at a time.

In a search, each vertex has a sign: its side times the search's direction. A vertex of sign 1 looks
for an edge to choose, and its dual falls. One of sign −1 looks for an edge to drop, and its dual
rises. A path alternates between the two, so only its ends change their number of partners.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, int64, kernel, prefetch, unsigned
from .network import FAR, PENALTY, Network, flip, imbalance

_ENTRY = np.dtype([("distance", np.int64), ("vertex", np.int64)])
_STATUS = np.dtype(
    [(name, np.int64) for name in ("waiting", "settled", "reached", "radius", "roots")]
    + [(name, np.int64) for name in ("limit", "end", "epsilon", "work", "paths")]
)
UNSETTLED = 2**31 - 1


class Search(NamedTuple):
    """`order` lists the vertices whose distance is final, of which `settled` have been scanned.

    The others wait in `heap`, perhaps more than once. `radius` is the last final distance.
    """

    network: Network
    distances: NDArray[np.int64]
    order: NDArray[np.int32]
    heap: NDArray
    status: NDArray


def new_search(network: Network) -> Search:
    n = len(network.vertices)
    heap = np.empty(n + len(network.arcs) // 2 + 2, _ENTRY)
    return Search(network, np.full(n, FAR), np.empty(n + 1, np.int32), heap, np.zeros(1, _STATUS))


@inlined
def distance_to_end(network: Network, number: int, sign: int) -> int:
    """How far the dual must move before the vertex can do without the edge that it looks for."""
    vertex, y = network.vertices[unsigned(number)], network.y[unsigned(number)]
    degree = vertex.split - vertex.first
    if sign > 0:
        if degree > vertex.most:
            return 0
        return max(y, 0) if degree > vertex.least else y + PENALTY
    if degree < vertex.least:
        return 0
    return max(-y, 0) if degree < vertex.most else FAR


@inlined
def distance_to_rest(network: Network, number: int, sign: int) -> int:
    """The same, or less if the vertex is out of balance and its dual alone can mend that."""
    vertex = network.vertices[unsigned(number)]
    bound = vertex.least if sign > 0 else vertex.most
    if vertex.split - vertex.first == bound and imbalance(network, number, sign) > 0:
        return sign * network.y[unsigned(number)]
    return distance_to_end(network, number, sign)


@inlined
def reach(search: Search, number: int, distance: int) -> None:
    """Lower a vertex's distance. Ties with the radius skip the heap, and go breadth first."""
    status, heap = search.status[0], search.heap
    search.distances[unsigned(number)] = distance
    if distance == status.radius:
        search.order[unsigned(status.reached)] = number
        status.reached += 1
        return
    status.waiting += 1
    hole = status.waiting
    while hole > 1 and heap[unsigned(hole >> 1)].distance > distance:
        heap[unsigned(hole)] = heap[unsigned(hole >> 1)]
        hole >>= 1
    heap[unsigned(hole)].distance, heap[unsigned(hole)].vertex = distance, number


@inlined
def next_vertex(search: Search) -> int:
    """The nearest vertex that is not scanned yet, or −1 if none is nearer than the limit."""
    status, heap = search.status[0], search.heap
    while status.settled == status.reached:
        if not status.waiting or heap[1].distance >= status.limit:
            return -1
        distance, number = heap[1].distance, heap[1].vertex
        _pop(search)
        if search.distances[unsigned(number)] == distance:
            status.radius = distance
            reach(search, number, distance)
    if status.radius >= status.limit:
        return -1
    status.settled += 1
    return int64(search.order[unsigned(status.settled - 1)])


@inlined
def _pop(search: Search) -> None:
    status, heap, hole = search.status[0], search.heap, 1
    count = status.waiting = status.waiting - 1
    last = heap[unsigned(count + 1)]
    while 2 * hole <= count:
        child = 2 * hole
        child += heap[unsigned(child + 1)].distance < heap[unsigned(child)].distance
        if heap[unsigned(child)].distance >= last.distance:
            break
        heap[unsigned(hole)] = heap[unsigned(child)]
        hole = child
    heap[unsigned(hole)] = last


@inlined
def scan(search: Search, number: int, sign: int, is_alone: bool) -> None:
    """Relax the edges that a vertex of this sign may flip. Alone, it stops at the nearest end."""
    network, status = search.network, search.status[0]
    vertex = network.vertices[unsigned(number)]
    first, end = (vertex.split, vertex.end) if sign > 0 else (vertex.first, vertex.split)
    base = search.distances[unsigned(number)] + sign * network.y[unsigned(number)] + status.epsilon
    limit = status.limit
    status.work += end - first + 4
    for place in range(first, end):
        arc = network.arcs[unsigned(place)]
        head = int64(arc.head)
        distance = base + sign * (network.y[unsigned(head)] - arc.gain)
        if distance < limit and distance < search.distances[unsigned(head)]:
            reach(search, head, distance)
            if is_alone:
                network.vertices[unsigned(head)].arc = arc.twin
                prefetch(network.arcs, network.vertices[unsigned(head)].split)
                if distance_to_end(network, head, -sign) < limit - distance:
                    limit = status.limit = distance + distance_to_end(network, head, -sign)
                    status.end = head
                    if limit == status.radius:
                        break


@kernel
def balance_alone(search: Search, roots: NDArray, most_work: int, until: int) -> int:
    """Balance each root by shortest paths, unless one takes more than `most_work` to find.

    Returns how many roots have had their turn, when the total work reaches `until`.
    """
    status = search.status[0]
    until = min(until, status.work + SLICE)
    for done in range(len(roots)):
        number = int64(roots[done])
        sign = 1 if imbalance(search.network, number, 1) > 0 else -1
        while imbalance(search.network, number, sign) > 0:
            if status.work > until:
                return done
            if not _augment_from(search, number, sign, most_work):
                break
    return len(roots)


@inlined
def _augment_from(search: Search, number: int, sign: int, most_work: int) -> bool:
    """One shortest path. The duals move so that it is tight, and every slack stays ≥ 0."""
    vertices, status = search.network.vertices, search.status[0]
    direction = sign * vertices[unsigned(number)].side
    status.waiting = status.settled = status.reached = status.radius = 0
    status.limit, status.end = distance_to_rest(search.network, number, sign), number
    reach(search, number, 0)
    until, is_found = status.work + most_work, False
    while status.work <= until and not is_found:
        nearest = next_vertex(search)
        is_found = nearest < 0
        if not is_found:
            scan(search, nearest, direction * vertices[unsigned(nearest)].side, True)
    for place in range(status.reached):
        at = unsigned(search.order[place])
        if is_found:
            search.network.y[at] -= (
                direction * vertices[at].side * (status.limit - search.distances[at])
            )
        search.distances[at] = FAR
    for place in range(1, status.waiting + 1):
        search.distances[unsigned(search.heap[place].vertex)] = FAR
    if is_found:
        _flip_path(search.network, status.end, number)
        status.paths += 1
    return is_found


@inlined
def _flip_path(network: Network, end: int, root: int) -> None:
    """A flip moves no arc of the other kind, so the next arc of the path stays in its place."""
    while end != root:
        place = int64(network.vertices[unsigned(end)].arc)
        before = int64(network.arcs[unsigned(place)].head)
        flip(network, end, place)
        end = before
