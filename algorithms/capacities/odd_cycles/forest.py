"""Nested blossoms: making one of a closed trail, and splitting it again.

The largest child gives a blossom its group, so either step costs only the size of the others.
"""

from ....kernels import inlined, int64, subroutine, unsigned
from .state import FEWER, NONE, Search, label_of, set_chosen, tail_of, top_of


@inlined
def z_rate(search: Search, part: int) -> int:
    low_rate, high_rate = label_of(search, part)
    return high_rate - low_rate


@inlined
def set_base(search: Search, part: int, vertex: int, base: int) -> None:
    """Move a blossom's base. The trails inside follow only when they are split."""
    blossom = search.parts[unsigned(part)]
    search.vertices[unsigned(blossom.base_vertex)].base = NONE
    blossom.base_vertex, search.vertices[unsigned(vertex)].base = vertex, base


@inlined
def add_trail_edge(search: Search, arc: int) -> None:
    """Record an edge of a closed trail, whose ends are still in different top parts."""
    head, twin = search.arcs[unsigned(arc)].head, search.arcs[unsigned(arc)].twin
    tail, n = tail_of(search, arc), len(search.nodes)
    one, other = top_of(search, tail), top_of(search, head)
    before, after = search.parts[unsigned(one)], search.parts[unsigned(other)]
    before.next, before.exit, after.previous = other, arc, one
    # For a vertex alone, "not chosen" is usual: it too has one unusual edge on the trail.
    is_chosen = search.chosen[unsigned(arc)]
    before.usual_exit = one >= n and is_chosen != (search.vertices[tail].base == arc)
    after.usual_arrival = other >= n and is_chosen != (search.vertices[head].base == twin)


@subroutine
def merge(search: Search, first: int) -> int:
    """Make a blossom with no base of the trail through this part. All of it must be outer."""
    parts, now = search.parts, search.status[0].now
    largest, child = first, int64(parts[first].next)
    while child != first:
        largest = child if parts[child].size > parts[largest].size else largest
        child = int64(parts[child].next)
    number = len(search.nodes) + parts[parts[largest].next].first_member
    blossom, group = parts[number], parts[largest].first_member
    blossom.z, blossom.size, blossom.largest_child = -2 * now, 0, largest
    blossom.first_member = blossom.base_vertex = group
    child = largest
    while True:
        part = parts[child]
        part.z, part.parent = part.z + 2 * now, number
        search.vertices[part.base_vertex].base = NONE
        if child != largest:
            _regroup(search, child, group)
            search.nodes[blossom.last_member].next_member = part.first_member
        blossom.last_member, blossom.size = part.last_member, blossom.size + part.size
        child = int64(part.next)
        if child == largest:
            break
    search.nodes[group].top = number
    search.status[0].blossoms += 1
    return number


@inlined
def _regroup(search: Search, part: int, group: int) -> None:
    member = search.parts[unsigned(part)].first_member
    for _ in range(search.parts[unsigned(part)].size):
        search.vertices[unsigned(member)].group = group
        member = search.nodes[unsigned(member)].next_member
    search.status[0].work += search.parts[unsigned(part)].size


@subroutine
def split(search: Search, number: int) -> int:
    """Make top parts of a blossom's children, and settle its trail. Returns the base's child.

    That child has no unusual edge on the trail, unless it is a vertex alone that needs both to make
    up for the base. Each other child has exactly one, which is its own base.
    """
    parts, n = search.parts, len(search.nodes)
    blossom, moved = parts[number], z_rate(search, number) * search.status[0].now
    child = int64(blossom.largest_child)
    while True:
        part = parts[child]
        part.z -= moved
        search.nodes[part.first_member].top = child
        if child != blossom.largest_child:
            _regroup(search, child, part.first_member)
        child = int64(part.next)
        if child == blossom.largest_child:
            break
    first = int64(top_of(search, blossom.base_vertex))
    parts[first].base_vertex = blossom.base_vertex
    is_unusual = first < n and not base_takes_place(search, blossom.base_vertex)
    child = first
    while True:
        arc = parts[child].exit
        is_chosen = is_unusual != parts[child].usual_exit
        set_chosen(search, arc, is_chosen)
        child = int64(parts[child].next)
        if child == first:
            return first
        part = parts[child]
        is_unusual = is_chosen == part.usual_arrival
        if child >= n:
            base = part.exit if is_unusual else search.arcs[arc].twin
            part.base_vertex = tail_of(search, base)
            search.vertices[part.base_vertex].base = base


@inlined
def base_takes_place(search: Search, vertex: int) -> bool:
    """Whether the base uses up a place of its vertex, which a missing partner does too."""
    base = search.vertices[unsigned(vertex)].base
    return search.chosen[unsigned(base)] == 1 if base >= 0 else base == FEWER
