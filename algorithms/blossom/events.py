"""The event queue: when each vertex is next looked at.

A vertex has one look time. The invariant: for each edge that is getting tighter, one of its ends
has a look no later than the moment at which the edge becomes eligible. A look may come too early,
which costs a scan and nothing else.

Looks of the present step wait in a ring, first in, first out. Later ones are in a 4-ary heap,
whose outdated entries are skipped when they surface.
"""

from numpy.typing import NDArray

from ...kernels import inlined, subroutine
from .state import NEVER, Search

# The look time of a vertex that is in the ring.
DUE = -1
_ARITY = 4


@inlined
def wake(search: Search, vertex: int) -> None:
    """Look at the vertex in the present step."""
    node, status = search.nodes[vertex], search.status[0]
    if node.look != DUE:
        node.look = DUE
        search.due[status.due_added & (len(search.due) - 1)] = vertex
        status.due_added += 1


@inlined
def peek_due(search: Search, ahead: int) -> int:
    return search.due[(search.status[0].due_taken + ahead) & (len(search.due) - 1)]


@inlined
def take_due(search: Search) -> int:
    vertex = peek_due(search, 0)
    search.status[0].due_taken += 1
    search.nodes[vertex].look = NEVER
    return vertex


@inlined
def schedule(search: Search, vertex: int, time: int) -> None:
    """Look at the vertex at a time still to come, unless it has an earlier look."""
    node, status = search.nodes[vertex], search.status[0]
    if time < node.look:
        if status.heap_size == len(search.heap):
            status.heap_size = _rebuild(search.heap, search.nodes)
        node.look = time
        _push(search.heap, status.heap_size, time, vertex)
        status.heap_size += 1


@inlined
def _push(heap: NDArray, place: int, time: int, vertex: int) -> None:
    while place > 0:
        above = (place - 1) // _ARITY
        if heap[above].time <= time:
            break
        heap[place] = heap[above]
        place = above
    heap[place].time = time
    heap[place].vertex = vertex


@subroutine
def _rebuild(heap: NDArray, nodes: NDArray) -> int:
    """Refill the heap with the looks that still count, and return its size."""
    size = 0
    for vertex in range(len(nodes)):
        if DUE < nodes[vertex].look < NEVER:
            _push(heap, size, nodes[vertex].look, vertex)
            size += 1
    return size


@inlined
def pop(search: Search) -> int:
    """Remove the earliest entry of the heap and return its vertex."""
    heap, status = search.heap, search.status[0]
    earliest = heap[0].vertex
    status.heap_size -= 1
    size = status.heap_size
    last_time = heap[size].time
    place = 0
    while _ARITY * place + 1 < size:
        least = first = _ARITY * place + 1
        least_time = heap[first].time
        for offset in range(1, _ARITY):
            child = min(first + offset, size)
            time = heap[child].time
            least = child if time < least_time else least
            least_time = min(time, least_time)
        if last_time <= least_time:
            break
        heap[place] = heap[least]
        place = least
    heap[place] = heap[size]
    return earliest


@inlined
def clear_events(search: Search) -> None:
    """Forget every look and set the clock back. No tree may be left."""
    status = search.status[0]
    while status.due_taken < status.due_added:
        take_due(search)
    for place in range(status.heap_size):
        search.nodes[search.heap[place].vertex].look = NEVER
    status.heap_size = status.now = 0
