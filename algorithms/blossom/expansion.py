"""Dissolving an inner blossom whose z has reached 0, while its tree lives on."""

from ...kernels import inlined, subroutine
from .eligibility import matched_edge_time, slack
from .events import wake
from .forest import group_of, is_spent, root_part, split
from .state import INNER, OUTER, Search
from .trees import hang, relabel, release


@subroutine
def expand(search: Search, vertex: int) -> None:
    """Expand the vertex's blossom, and the inner blossoms with z = 0 that this lays bare.

    No yz changes, and the tree stays alternating. The cost is that of the splits, and O(1) for each
    vertex that turns outer or leaves the tree.
    """
    # Entries of the groups still to check. `release` uses the lower half of the stack.
    bottom = len(search.nodes) + 1
    search.stack[bottom], height = vertex, bottom + 1
    while height > bottom:
        height -= 1
        vertex = search.stack[height]
        if search.vertices[vertex].label == INNER and is_spent(search, vertex):
            height = _expand_once(search, group_of(search, vertex), height)


@inlined
def _expand_once(search: Search, group: int, height: int) -> int:
    """Keep the even path from entry to base in the tree as far as it is eligible.

    Under a relaxed slack the path can break, and then the subtree under the base is released.
    """
    nodes, parts = search.nodes, search.parts
    entry, base = nodes[group].entry, nodes[group].base
    split(search, nodes[group].part)
    search.status[0].expansions += 1
    nodes[group_of(search, entry)].entry = entry
    first, last = root_part(search, entry), root_part(search, base)
    forward = nodes[nodes[group_of(search, entry)].base].mate == parts[first].arrival

    child = first
    while True:
        inner_base = nodes[parts[child].first_member].base
        wake(search, inner_base)
        search.stack[height] = inner_base
        height += 1
        if child == last:
            break
        mate = nodes[inner_base].mate
        middle = root_part(search, mate)
        edge = parts[middle if forward else parts[middle].previous]
        tail, head = (edge.exit, edge.arrival) if forward else (edge.arrival, edge.exit)
        if not _stays_eligible(search, inner_base, mate, tail, head):
            break
        hang(search, mate, inner_base)
        relabel(search, group_of(search, mate), OUTER)
        hang(search, head, tail)
        child = root_part(search, head)

    child = parts[child].next if forward else parts[child].previous
    while child != first:
        member = parts[child].first_member
        child = parts[child].next if forward else parts[child].previous
        _drop(search, member)
    return height


@inlined
def _stays_eligible(search: Search, inner_base: int, mate: int, tail: int, head: int) -> bool:
    """Whether the next two edges of the path are eligible, now that they are in no blossom."""
    status = search.status[0]
    return status.delta == 0 or (
        matched_edge_time(search, inner_base, mate) == status.now
        and slack(search, tail, head) == 0
        and not is_spent(search, mate)
    )


@inlined
def _drop(search: Search, group: int) -> None:
    # The tree is still there, so what it lets go needs a new look even when it is alone.
    status = search.status[0]
    alone, status.alone = status.alone, False
    release(search, group)
    status.alone = alone
