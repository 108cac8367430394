"""The event queue: when each vertex is next looked at.

A vertex has one look time. The invariant: for each edge that is getting tighter, one of its ends
has a look no later than the moment at which the edge becomes eligible. A look may come too early,
which costs a scan and nothing else.

Looks of the present step wait in a ring, first in, first out. Later ones wait in a radix queue:
a bucket for each value of the highest digit in which a time differs from the clock. Scheduling
takes constant time, and moving the clock sorts only the bucket that it enters.
"""

from ...kernels import inlined, int64, leading_zeros, prefetch, trailing_zeros, unsigned
from .state import DIGIT_BITS, DIGITS, NEVER, NONE, Search

# The look time of a vertex that is in the ring.
DUE = -1
# The looks in a bucket no larger than this will soon come, so their data is worth loading.
_SOON = 200


@inlined
def _bucket(search: Search, time: int) -> int:
    place = (63 - int64(leading_zeros(time ^ search.status[0].now | 1))) // DIGIT_BITS
    return place * DIGITS + (time >> place * DIGIT_BITS & DIGITS - 1)


@inlined
def _first_bucket(search: Search) -> int:
    for place in range(len(search.occupied)):
        if search.occupied[place]:
            return place * DIGITS + int64(trailing_zeros(search.occupied[place]))
    return NONE


@inlined
def _mark_empty(search: Search, bucket: int) -> None:
    head = len(search.nodes) + bucket
    look = search.looks[unsigned(head)]
    look.time, look.next, look.previous = NEVER, head, head
    search.occupied[bucket >> DIGIT_BITS] &= ~(unsigned(1) << unsigned(bucket & DIGITS - 1))


@inlined
def _link(search: Search, vertex: int, time: int) -> None:
    looks, bucket = search.looks, _bucket(search, time)
    head = len(search.nodes) + bucket
    look, first = looks[unsigned(vertex)], looks[unsigned(head)]
    look.time, look.next, look.previous = time, head, first.previous
    looks[unsigned(first.previous)].next = vertex
    first.time, first.previous = min(first.time, time), vertex
    search.occupied[bucket >> DIGIT_BITS] |= unsigned(1) << unsigned(bucket & DIGITS - 1)


@inlined
def _unlink(search: Search, vertex: int) -> None:
    look = search.looks[unsigned(vertex)]
    if look.time != NEVER:
        search.looks[unsigned(look.previous)].next = look.next
        search.looks[unsigned(look.next)].previous = look.previous
        if look.next == look.previous:
            _mark_empty(search, look.next - len(search.nodes))


@inlined
def _add_due(search: Search, vertex: int) -> None:
    status = search.status[0]
    search.looks[unsigned(vertex)].time = DUE
    search.due[status.due_added & (len(search.due) - 1)] = vertex
    status.due_added += 1


@inlined
def wake(search: Search, vertex: int) -> None:
    """Look at the vertex in the present step."""
    if search.looks[unsigned(vertex)].time != DUE:
        _unlink(search, vertex)
        _add_due(search, vertex)


@inlined
def schedule(search: Search, vertex: int, time: int) -> None:
    """Look at the vertex at a time still to come, unless it has an earlier look."""
    if time < search.looks[unsigned(vertex)].time:
        _unlink(search, vertex)
        _link(search, vertex, time)


@inlined
def peek_due(search: Search, ahead: int) -> int:
    return search.due[(search.status[0].due_taken + ahead) & (len(search.due) - 1)]


@inlined
def take_due(search: Search) -> int:
    vertex = peek_due(search, 0)
    search.status[0].due_taken += 1
    search.looks[unsigned(vertex)].time = NEVER
    return vertex


@inlined
def _prefetch_look(search: Search, vertex: int) -> None:
    first = search.start[unsigned(vertex)]
    prefetch(search.vertices, vertex)
    prefetch(search.nodes, vertex)
    prefetch(search.arcs, first)
    prefetch(search.arcs, first + 5)


@inlined
def advance_clock(search: Search, until: int) -> None:
    """Move the clock to the next look, or to `until` if that is sooner, and wake who is due.

    Every other look of the bucket entered moves to a lower digit, so a look moves 11 times at most.
    """
    looks, status, n = search.looks, search.status[0], len(search.nodes)
    first = _first_bucket(search)
    time = until if first == NONE else min(until, looks[n + first].time)
    bucket = _bucket(search, time)
    vertex = looks[n + bucket].next
    _mark_empty(search, bucket)
    status.now, moved = time, 0
    while vertex < n:
        look = looks[unsigned(vertex)]
        following = look.next
        if moved < _SOON:
            _prefetch_look(search, vertex)
        if look.time == time:
            _add_due(search, vertex)
        else:
            _link(search, vertex, look.time)
        vertex, moved = following, moved + 1
    status.work += moved


@inlined
def clear_events(search: Search) -> None:
    """Forget every look and set the clock back. No tree may be left."""
    looks, status, n = search.looks, search.status[0], len(search.nodes)
    status.work += status.due_added - status.due_taken
    while status.due_taken < status.due_added:
        take_due(search)
    bucket = _first_bucket(search)
    while bucket != NONE:
        vertex = looks[n + bucket].next
        while vertex < n:
            looks[vertex].time = NEVER
            vertex = looks[vertex].next
            status.work += 1
        _mark_empty(search, bucket)
        bucket = _first_bucket(search)
    status.now = 0
