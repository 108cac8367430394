"""The first half of a phase: one Edmonds search, which finds how long a shortest path is.

Matched edges weigh 2 and the others 0, and all duals y start at 1. At time t an outer vertex has
y = 1 − t + level and an inner one y = t − level, where the level is the length of its alternating
path from a free vertex. An unmatched edge is tight when its two y sum to 0. The first tight edge
between two trees comes at the time t at which the shortest augmenting paths have 2t − 1 edges.

Events wait in a bucket for each time. Each list is scanned twice, so the search is O(m), apart from
the inverse Ackermann factor of union-find.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, int64, kernel, prefetch, subroutine
from .forest import INNER, NONE, OUTER, UNREACHED, Forest, absorb, base_of, reach

# `deadline` is the time of the first augmenting path that is known, or else the time to give up at.
# `settled` counts the merges before the present time, whose blossoms have a positive dual.
_STATUS = np.dtype(
    [(name, np.int64) for name in ("time", "deadline", "last", "events", "merges", "settled")]
    + [("scans", np.int64)]
)


class LevelSearch(NamedTuple):
    """An event is a row (x, y, next event): the edge (x, y) becomes tight, or with no y, x grows.

    A row (b, a) of `merges` says that the blossom of base b and b's mate joined that of base a.
    """

    start: NDArray[np.int32]
    heads: NDArray[np.int32]
    forest: Forest
    buckets: NDArray[np.int32]
    events: NDArray[np.int32]
    merges: NDArray[np.int32]
    status: NDArray


def new_search(start: NDArray, heads: NDArray, forest: Forest) -> LevelSearch:
    n = len(forest.mate)
    events, merges = np.empty((len(heads) // 2 + n, 3), np.int32), np.empty((n, 2), np.int32)
    buckets = np.full(n + 3, NONE, np.int32)
    return LevelSearch(start, heads, forest, buckets, events, merges, np.zeros(1, _STATUS))


def find_levels(search: LevelSearch, free: NDArray, give_up_at: int) -> bool:
    """Whether there is a path of fewer than 2·`give_up_at` − 1 edges. The forest must be empty."""
    search.buckets[: search.status["last"][0] + 1] = NONE
    search.status[0] = 0, give_up_at, 0, 0, 0, 0, 0
    for first in range(0, len(free), SLICE // 16):
        _plant(search, free[first : first + SLICE // 16])
    while _advance(search):
        pass
    return bool(search.status["deadline"][0] < give_up_at)


@kernel
def contract(search: LevelSearch, node_of: NDArray, duals: NDArray) -> None:
    """Give each vertex its dual at the end, and the base of its blossom of positive dual."""
    forest, status = search.forest, search.status[0]
    for vertex in range(len(duals)):
        entry = forest.nodes[vertex]
        node_of[vertex], age = vertex, status.deadline - entry.level
        duals[vertex] = 1 if entry.label == UNREACHED else 1 - age if entry.label == OUTER else age
    for merge in range(status.settled - 1, -1, -1):
        base, above = search.merges[merge, 0], search.merges[merge, 1]
        node_of[base] = node_of[forest.mate[base]] = node_of[above]


@kernel
def _plant(search: LevelSearch, free: NDArray) -> None:
    """Free vertices have no edge between them, since the matching is maximal."""
    for root in free:
        reach(search.forest.nodes, root, OUTER, 0, root)
        _schedule(search, 2, root, NONE)


@kernel
def _advance(search: LevelSearch) -> bool:
    """Handle the events of one slice, and return whether more are due before the deadline."""
    status, events = search.status[0], search.events
    enough = status.scans + SLICE
    while status.time < status.deadline and status.time <= status.last:
        if status.scans >= enough:
            return True
        event = search.buckets[status.time]
        if event == NONE:
            status.time, status.settled = status.time + 1, status.merges
            continue
        search.buckets[status.time] = events[event, 2]
        if events[event, 1] == NONE:
            _grow(search, int64(events[event, 0]))
        else:
            _shrink(search, int64(events[event, 0]), int64(events[event, 1]))
    return False


@inlined
def _grow(search: LevelSearch, outer: int) -> None:
    """Hang each unreached neighbour under `outer`, and its mate under that."""
    nodes, mate, status = search.forest.nodes, search.forest.mate, search.status[0]
    status.scans += search.start[outer + 1] - search.start[outer]
    for arc in range(search.start[outer], search.start[outer + 1]):
        if nodes[search.heads[arc]].label == UNREACHED:
            prefetch(search.start, mate[search.heads[arc]])
    for arc in range(search.start[outer], search.start[outer + 1]):
        inner = search.heads[arc]
        if nodes[inner].label == UNREACHED:
            reach(nodes, inner, INNER, status.time - 1, nodes[outer].root)
            reach(nodes, mate[inner], OUTER, status.time, nodes[outer].root)
            nodes[mate[inner]].tail, nodes[mate[inner]].head = outer, inner
            _scan(search, int64(mate[inner]))


@inlined
def _shrink(search: LevelSearch, near: int, far: int) -> None:
    """Form the blossom of a bridge within one tree. The deeper base is never the common one."""
    forest, status = search.forest, search.status[0]
    own, other = base_of(forest.nodes, near), base_of(forest.nodes, far)
    while own != other:
        if forest.nodes[own].level < forest.nodes[other].level:
            own, other, near, far = other, own, far, near
        inner, above = int64(forest.mate[own]), absorb(forest, own, near, far)
        search.merges[status.merges, 0], search.merges[status.merges, 1] = own, above
        status.merges += 1
        forest.nodes[inner].level = 2 * status.time - 1 - forest.nodes[inner].level
        _scan(search, inner)
        own = above


@subroutine
def _scan(search: LevelSearch, outer: int) -> None:
    """Schedule what a vertex that has just become outer makes tight."""
    nodes, status = search.forest.nodes, search.status[0]
    level, root, base = nodes[outer].level, nodes[outer].root, base_of(nodes, outer)
    status.scans += search.start[outer + 1] - search.start[outer]
    _schedule(search, level + 2, outer, NONE)
    for arc in range(search.start[outer], search.start[outer + 1]):
        prefetch(nodes, search.heads[arc])
    for arc in range(search.start[outer], search.start[outer + 1]):
        other = search.heads[arc]
        if nodes[other].label == OUTER and other != search.forest.mate[outer]:
            time = (level + nodes[other].level) // 2 + 1
            if nodes[other].root != root:
                status.deadline = min(status.deadline, time)
            elif base_of(nodes, other) != base:
                _schedule(search, time, outer, other)


@inlined
def _schedule(search: LevelSearch, time: int, near: int, far: int) -> None:
    status = search.status[0]
    if time < status.deadline:
        event = status.events
        search.events[event, 0], search.events[event, 1] = near, far
        search.events[event, 2], search.buckets[time] = search.buckets[time], event
        status.events, status.last = event + 1, max(status.last, time)
