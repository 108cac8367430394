"""The forest of nested blossoms: merging a cycle of groups into one, and splitting it again.

The largest child keeps its group's name, so a vertex is renamed O(log n) times on the way up.
Augmenting through a blossom only moves its base. The matching inside is settled when it splits.
"""

from ...kernels import inlined, subroutine
from .state import NONE, OUTER, Search


@inlined
def group_of(search: Search, vertex: int) -> int:
    return search.vertices[vertex].group


@inlined
def root_part(search: Search, vertex: int) -> int:
    return search.nodes[search.vertices[vertex].group].part


@inlined
def z_shift(search: Search, vertex: int) -> int:
    """What to take from the stored dual of the vertex's root blossom to get its z now."""
    return 2 * search.vertices[vertex].label * search.status[0].now


@inlined
def is_spent(search: Search, vertex: int) -> bool:
    """Whether the vertex lies in a root blossom with z = 0."""
    part = root_part(search, vertex)
    return part >= len(search.nodes) and search.parts[part].dual == z_shift(search, vertex)


@inlined
def set_mate(search: Search, vertex: int, mate: int) -> None:
    """Make the vertex the base of its group, with the given mate outside."""
    search.nodes[search.vertices[vertex].group].base = vertex
    search.nodes[vertex].mate = mate


@inlined
def add_cycle_edge(search: Search, tail: int, head: int) -> None:
    """Let the group of `head` follow that of `tail` in the cycle that is about to be merged."""
    before, after = root_part(search, tail), root_part(search, head)
    part = search.parts[before]
    part.next, part.exit, part.arrival = after, tail, head
    search.parts[after].previous = before
    if before < len(search.nodes):
        part.size = 1
        part.first_member = part.last_member = before


@inlined
def _rename(search: Search, first: int, group: int) -> None:
    member = first
    while member != NONE:
        search.vertices[member].group = group
        search.status[0].work += 1
        member = search.nodes[member].next_member


@inlined
def merge(search: Search, top: int) -> None:
    """Make one blossom, with z = 0, of a cycle of outer groups. It takes the place of `top`.

    Each child's z stops moving, and is stored at its present value. It costs O(1) for each child,
    and for each member outside the largest one.
    """
    nodes, parts = search.nodes, search.parts
    largest = child = nodes[top].part
    while parts[child].next != nodes[top].part:
        child = parts[child].next
        if parts[child].size > parts[largest].size:
            largest = child

    number = len(nodes) + parts[parts[largest].next].first_member
    search.status[0].blossoms += 1
    blossom, group = parts[number], parts[largest].first_member
    shift = 2 * OUTER * search.status[0].now
    blossom.dual, blossom.any_child, blossom.first_member = shift, largest, group
    blossom.size, blossom.last_member = parts[largest].size, parts[largest].last_member
    parts[largest].dual -= shift
    child = parts[largest].next
    while child != largest:
        part = parts[child]
        part.dual -= shift
        _rename(search, part.first_member, group)
        nodes[blossom.last_member].next_member = part.first_member
        blossom.last_member = part.last_member
        blossom.size += part.size
        child = part.next
    nodes[group].part, nodes[group].base, nodes[group].entry = (
        number,
        nodes[top].base,
        nodes[top].entry,
    )


@subroutine
def split(search: Search, number: int) -> None:
    """Turn the children of a root blossom into groups, and match them in pairs round its cycle.

    They keep the blossom's label, and their cycle stays readable until the next merge.

    The child that holds the base keeps it, so the matching outside is unchanged. It costs O(1) for
    each child, and for each member outside the largest one.
    """
    nodes, parts, status = search.nodes, search.parts, search.status[0]
    group = parts[number].first_member
    base, shift = nodes[group].base, z_shift(search, group)
    child = parts[number].any_child
    while True:
        part = parts[child]
        part.dual += shift
        status.work += 1
        nodes[part.last_member].next_member = NONE
        nodes[part.first_member].part = child
        if part.first_member != group:
            _rename(search, part.first_member, part.first_member)
        child = part.next
        if child == parts[number].any_child:
            break

    nodes[group_of(search, base)].base = base
    child = parts[root_part(search, base)].next
    while child != root_part(search, base):
        part = parts[child]
        set_mate(search, part.exit, part.arrival)
        set_mate(search, part.arrival, part.exit)
        child = parts[part.next].next


@subroutine
def dissolve(search: Search, number: int) -> None:
    """Split an unlabelled blossom with z = 0, and so on down while roots with z = 0 appear.

    No yz changes, and every root that is left has z > 0. The cost is that of the splits.
    """
    parts = search.parts
    pending = number
    parts[pending].link = NONE
    while pending != NONE:
        blossom, pending = pending, parts[pending].link
        split(search, blossom)
        child = parts[blossom].any_child
        while True:
            if child >= len(search.nodes) and parts[child].dual == 0:
                parts[child].link, pending = pending, child
            child = parts[child].next
            if child == parts[blossom].any_child:
                break
