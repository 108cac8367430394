"""A phase: give every root a tight path to its nearest end, then flip as many paths as fit.

Roots are the vertices that are out of balance in the phase's direction. One search backwards from
all ends sets the duals. A depth-first pass then follows tight edges towards the vertices that this
search settled sooner, which keeps the paths short. A phase costs O(m log n), and mends at least
one unit of imbalance. Among ties, it is a step of Dinic's method.
"""

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, int64, kernel, prefetch, unsigned
from .network import FAR, Network, flip, imbalance
from .shortest_paths import UNSETTLED, Search, distance_to_rest, next_vertex, reach, scan


def point_to_ends(search: Search, direction: int, epsilon: int = 0) -> bool:
    """Move the duals so that each root has a path of slack −ε to an end. False if none is a root.

    No slack may be below −ε before, and none is afterwards.
    """
    if not _start_at_ends(search, direction):
        return False
    search.status["epsilon"] = epsilon
    while not _spread(search, direction):
        pass
    search.status["epsilon"] = 0
    _move_duals(search, direction)
    return True


def run_phase(search: Search, direction: int) -> None:
    if not point_to_ends(search, direction):
        return
    path, done = np.empty(len(search.order), np.int32), 0
    while done < search.status["settled"][0]:
        done = _flip_paths(search, direction, done, path)


@kernel
def _start_at_ends(search: Search, direction: int) -> int:
    """Returns the number of roots, and does nothing if there is none."""
    vertices, status = search.network.vertices, search.status[0]
    status.waiting = status.settled = status.reached = status.radius = status.roots = 0
    status.limit = FAR
    for number in range(len(vertices)):
        status.roots += imbalance(search.network, number, direction * vertices[number].side) > 0
    for number in range(len(vertices) if status.roots else 0):
        vertex = vertices[number]
        vertex.rank = UNSETTLED
        distance = distance_to_rest(search.network, number, direction * vertex.side)
        if distance < FAR:
            reach(search, number, distance)
    status.work += 2 * len(vertices)
    return status.roots


@kernel
def _spread(search: Search, direction: int) -> bool:
    """Search backwards for one slice. Returns whether every root is settled."""
    vertices, status = search.network.vertices, search.status[0]
    until = status.work + SLICE
    while status.roots and status.work < until:
        number = next_vertex(search)
        if status.settled + 8 < status.reached:
            prefetch(vertices, search.order[unsigned(status.settled + 8)])
            ahead = vertices[unsigned(search.order[unsigned(status.settled + 4)])]
            prefetch(search.network.arcs, ahead.split)
        vertex = vertices[unsigned(number)]
        vertex.rank = status.settled
        status.roots -= imbalance(search.network, number, direction * vertex.side) > 0
        scan(search, number, -direction * vertex.side, False)
    return status.roots == 0


@kernel
def _move_duals(search: Search, direction: int) -> None:
    radius = search.status[0].radius
    for number in range(len(search.distances)):
        vertex = search.network.vertices[number]
        sign = direction * vertex.side
        if vertex.most:
            search.network.y[number] -= sign * min(search.distances[number], radius)
        search.distances[number] = FAR
        vertex.arc = vertex.split if sign > 0 else vertex.split - 1


@kernel
def _flip_paths(search: Search, direction: int, first: int, path: NDArray) -> int:
    """Serve the roots for one slice, the nearest first. Returns the place of the next vertex."""
    vertices, status = search.network.vertices, search.status[0]
    until = status.work + SLICE
    for place in range(first, status.settled):
        number = int64(search.order[place])
        root = vertices[unsigned(number)]
        while (
            root.rank != UNSETTLED and imbalance(search.network, number, direction * root.side) > 0
        ):
            if status.work > until:
                return place
            _descend(search, direction, number, path)
    return status.settled


@inlined
def _descend(search: Search, direction: int, root: int, path: NDArray) -> None:
    """Flip one path from the root to an end. A vertex that leads to none loses its rank."""
    network, length = search.network, 1
    path[0] = root
    while length:
        number = int64(path[unsigned(length - 1)])
        vertex = network.vertices[unsigned(number)]
        sign = direction * vertex.side
        if imbalance(search.network, number, sign) < 0:
            for step in range(length - 1):
                tail = int64(path[step])
                flip(network, tail, int64(network.vertices[unsigned(tail)].arc))
            search.status[0].paths += 1
            return
        head = _next_tight(search, number, sign)
        if head < 0:
            vertex.rank, length = UNSETTLED, length - 1
        else:
            path[unsigned(length)], length = head, length + 1


@inlined
def _next_tight(search: Search, number: int, sign: int) -> int:
    """Move the vertex's arc away from the split, to a tight one that leads to a lower rank."""
    network = search.network
    vertex = network.vertices[unsigned(number)]
    first = max(vertex.arc, vertex.split) if sign > 0 else min(vertex.arc, vertex.split - 1)
    place, stop, found = int64(first), vertex.end if sign > 0 else vertex.first - 1, -1
    while place != stop:
        arc = network.arcs[unsigned(place)]
        is_tight = arc.gain == network.y[unsigned(number)] + network.y[unsigned(arc.head)]
        if is_tight and network.vertices[unsigned(arc.head)].rank < vertex.rank:
            found = int64(arc.head)
            break
        place += sign
    vertex.arc = place
    search.status[0].work += abs(place - first) + 2
    return found


@kernel
def find_roots(network: Network, roots: NDArray) -> tuple[int, int]:
    """List the vertices that are out of balance. Returns their number, and the sum of it."""
    vertices, count, total = network.vertices, 0, 0
    for number in range(len(vertices)):
        amount = max(imbalance(network, number, 1), imbalance(network, number, -1), 0)
        roots[unsigned(count)] = number
        count += amount > 0
        total += min(amount, vertices[number].end - vertices[number].first + 1)
    return count, total
