"""Adds edges to a search that has ended, and makes its duals feasible again.

A solve from scratch would choose new duals everywhere, and among a million points some of those
always leave further edges uncovered. So only the ends of the uncovered edges are raised.
"""

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, kernel, unsigned
from ..primitives.adjacency import Adjacency
from .forest import dissolve, group_of, root_part, split
from .state import DUAL_LIMIT, FAR, NONE, Search, step_share


def with_new_edges(old: Search, more: Adjacency, uncovered: NDArray, room: NDArray) -> Search:
    """The search with these edges too, whose arcs move to the front of `room`.

    Afterwards the duals are feasible and the matched edges tight. A vertex that was raised has lost
    its mate. It costs O(m), and the sizes of the blossoms around the `uncovered` vertices.
    """
    both = Adjacency(old.start + more.start, room[: len(old.arcs) + len(more.arcs)])
    _join_lists(old.start, old.arcs, *more, both.arcs)
    search = old._replace(start=both.start, arcs=both.arcs)
    search.reach[:] = -FAR
    search.status["step_share"] = step_share(both)
    search.status["work"] += len(both.arcs)
    uncovered = np.sort(uncovered).astype(np.int64)
    while len(uncovered):
        uncovered = uncovered[_cover_edges(search, uncovered) :]
    return search


@kernel
def _join_lists(
    start: NDArray, arcs: NDArray, more_start: NDArray, more: NDArray, both: NDArray
) -> None:
    """From the back, since `arcs` may be the front of `both`."""
    for vertex in range(len(start) - 2, -1, -1):
        end, shift = start[vertex + 1], more_start[vertex]
        for index in range(shift, more_start[vertex + 1]):
            both[unsigned(index + end)] = more[unsigned(index)]
        for index in range(end - 1, start[vertex] - 1, -1):
            arc, moved = arcs[unsigned(index)], both[unsigned(index + shift)]
            moved.head, moved.weight = arc.head, arc.weight


@kernel
def _cover_edges(search: Search, vertices: NDArray) -> int:
    """Raise each vertex until its edges are covered, for one slice. Returns how many are done."""
    status = search.status[0]
    work_limit = status.work + SLICE
    for done in range(len(vertices)):
        if status.work > work_limit:
            return done
        number = vertices[done]
        _leave_blossoms(search, number)
        vertex = search.vertices[number]
        for index in range(search.start[number], search.start[number + 1]):
            needed = search.arcs[index].weight - search.vertices[search.arcs[index].head].dual
            if needed > vertex.dual:
                vertex.dual = needed
                _unmatch(search, number)
        status.work += search.start[number + 1] - search.start[number] + 1
        status.overflowed |= vertex.dual > DUAL_LIMIT
    return len(vertices)


@inlined
def _leave_blossoms(search: Search, vertex: int) -> None:
    """Split the blossoms around the vertex. Half of each z goes to the y of every member.

    That changes no yz inside, and only makes the edges that leave slack, the matched one too.
    """
    owed = 0
    while root_part(search, vertex) != vertex:
        number = root_part(search, vertex)
        blossom = search.parts[number]
        if blossom.dual:
            _unmatch(search, search.nodes[group_of(search, vertex)].base)
        owed += blossom.dual >> 1
        split(search, number)
        own = root_part(search, vertex)
        child = search.parts[own].next
        while child != own:
            member = search.parts[child].first_member
            while member != NONE:
                search.vertices[member].dual += owed
                search.status[0].overflowed |= search.vertices[member].dual > DUAL_LIMIT
                member = search.nodes[member].next_member
            search.status[0].work += search.parts[child].size
            if child >= len(search.nodes) and search.parts[child].dual == 0:
                dissolve(search, child)
            child = search.parts[child].next
    search.vertices[vertex].dual += owed


@inlined
def _unmatch(search: Search, base: int) -> None:
    mate = search.nodes[base].mate
    if mate != NONE:
        search.nodes[base].mate = search.nodes[mate].mate = NONE
