"""Alternating trees of top parts: growing, shrinking, expanding, augmenting and releasing.

A tree goes on from a seeking vertex by an edge that is not chosen, from a shedding one by a chosen
edge, from an inner blossom by its base, and from an outer blossom by any edge but its base.
"""

from typing import Any

from ....kernels import inlined, int64, subroutine, unsigned
from ...blossom.events import wake
from .forest import add_trail_edge, base_takes_place, merge, set_base, split
from .state import (
    FEWER,
    INNER,
    MORE,
    NONE,
    OUTER,
    SEEKING,
    SHEDDING,
    UNLABELLED,
    Search,
    label_of,
    limits_of,
    set_chosen,
    tail_of,
    top_of,
)


@subroutine
def relabel(search: Any, number: int, low_rate: int, high_rate: int) -> None:
    """Keep the present value of the duals, and wake each member whose edges now tighten faster."""
    part, now = search.parts[unsigned(number)], search.status[0].now
    old_low, old_high = label_of(search, number)
    low_shift, high_shift = (old_low - low_rate) * now, (old_high - high_rate) * now
    part.z += high_shift - low_shift
    wake(search, part.base_vertex)
    if old_low == low_rate and old_high == high_rate:
        return
    member, wakes_all = part.first_member, low_rate < old_low or high_rate > old_high
    for _ in range(part.size):
        vertex = search.vertices[unsigned(member)]
        vertex.low, vertex.high = vertex.low + low_shift, vertex.high + high_shift
        vertex.low_rate, vertex.high_rate = low_rate, high_rate
        if wakes_all:
            wake(search, member)
        member = search.nodes[unsigned(member)].next_member
    search.status[0].work += part.size


@inlined
def _join_tree(search: Search, part: int, tree: int, entry: int) -> None:
    rings = search.rings
    search.parts[unsigned(part)].tree, search.parts[unsigned(part)].entry = tree, entry
    rings[unsigned(part)].next, rings[unsigned(part)].previous = rings[unsigned(tree)].next, tree
    rings[unsigned(rings[unsigned(tree)].next)].previous = part
    rings[unsigned(tree)].next = part


@inlined
def _leave_tree(search: Search, part: int) -> None:
    ring = search.rings[unsigned(part)]
    search.rings[unsigned(ring.previous)].next = ring.next
    search.rings[unsigned(ring.next)].previous = ring.previous


@inlined
def plant(search: Search, root: int) -> None:
    """Start a tree at a vertex that lacks a partner."""
    tree = len(search.parts) + search.status[0].trees
    search.rings[tree].next = search.rings[tree].previous = tree
    search.status[0].trees += 1
    search.vertices[root].degree += 1
    _join_tree(search, root, tree, FEWER)
    relabel(search, root, int64(SEEKING[0]), int64(SEEKING[1]))


@inlined
def _hang(search: Search, tree: int, entry: int, vertex: int) -> None:
    """Put the vertex's top part into a tree, with the label that its arc `entry` gives it."""
    part = int64(top_of(search, vertex))
    if part < len(search.nodes):
        label = SEEKING if search.chosen[unsigned(entry)] else SHEDDING
    else:
        label = OUTER if search.vertices[unsigned(vertex)].base == entry else INNER
    _join_tree(search, part, tree, entry)
    relabel(search, part, label[0], label[1])


@subroutine
def use_edge(search: Search, arc: int) -> None:
    """Act on a tight edge by which a tree goes on: grow, shrink or augment."""
    head, twin = int64(search.arcs[unsigned(arc)].head), int64(search.arcs[unsigned(arc)].twin)
    tail = int64(search.arcs[unsigned(twin)].head)
    tree = int64(search.parts[unsigned(top_of(search, tail))].tree)
    other, vertex = int64(top_of(search, head)), search.vertices[unsigned(head)]
    if vertex.low_rate:
        if search.parts[unsigned(other)].tree == tree:
            _shrink(search, arc, tree)
            return
        augment(search, head, twin)
    elif other >= len(search.nodes):
        if search.vertices[unsigned(search.parts[unsigned(other)].base_vertex)].base >= 0:
            _hang(search, tree, twin, head)
            return
        set_base(search, other, head, twin)
    else:
        fewer, more = limits_of(search, head)
        is_chosen = search.chosen[unsigned(arc)] == 1
        if (vertex.low > fewer) if is_chosen else (vertex.high < more):
            _hang(search, tree, twin, head)
            return
        vertex.degree += -1 if is_chosen else 1
    set_chosen(search, arc, 1 - search.chosen[unsigned(arc)])
    augment(search, tail, arc)


@inlined
def _parent(search: Search, part: int) -> int:
    entry = search.parts[unsigned(part)].entry
    return int64(top_of(search, search.arcs[unsigned(entry)].head)) if entry >= 0 else NONE


@inlined
def _common_ancestor(search: Search, first: int, second: int) -> int:
    """Climb from both parts in turn, so that the cost is that of the trail."""
    status = search.status[0]
    status.climbs += 1
    while first == NONE or search.parts[unsigned(first)].visit != status.climbs:
        if first != NONE:
            search.parts[unsigned(first)].visit = status.climbs
            first = _parent(search, first)
        first, second = second, first
    return first


@inlined
def _shrink(search: Search, arc: int, tree: int) -> None:
    """Shrink the trail that the edge closes. The entry of its highest part becomes the base."""
    tail, head = tail_of(search, arc), search.arcs[unsigned(arc)].head
    ends = int64(top_of(search, tail)), int64(top_of(search, head))
    highest = _common_ancestor(search, ends[0], ends[1])
    add_trail_edge(search, arc)
    for side in range(2):  # The trail runs down to the tail, and up from the head.
        part = ends[side]
        while part != highest:
            entry = int64(search.parts[unsigned(part)].entry)
            add_trail_edge(search, entry if side else int64(search.arcs[unsigned(entry)].twin))
            part = _parent(search, part)
    part = highest
    while True:
        _leave_tree(search, part)
        if label_of(search, part) != OUTER:
            relabel(search, part, int64(OUTER[0]), int64(OUTER[1]))
        part = int64(search.parts[unsigned(part)].next)
        if part == highest:
            break
    entry, base_vertex = int64(search.parts[part].entry), int64(search.parts[part].base_vertex)
    blossom = merge(search, highest)
    set_base(search, blossom, base_vertex, entry)
    _join_tree(search, blossom, tree, entry)


@subroutine
def expand(search: Search, number: int) -> None:
    """Split an inner blossom whose z is 0. The tree keeps the way from its entry to its base."""
    parts, n = search.parts, len(search.nodes)
    entry, tree = int64(parts[number].entry), int64(parts[number].tree)
    vertex = int64(tail_of(search, entry))
    search.status[0].expansions += 1
    is_at_base = vertex == parts[number].base_vertex and parts[vertex].parent == number
    if is_at_base and (search.chosen[entry] == 1) == base_takes_place(search, vertex):
        # That way would be the whole trail, so the entry can serve as the base instead.
        set_base(search, number, vertex, entry)
        relabel(search, number, int64(OUTER[0]), int64(OUTER[1]))
        return
    _leave_tree(search, number)
    last = split(search, number)
    part = first = int64(top_of(search, vertex))
    if part < n:
        is_forward = search.chosen[parts[part].exit] != search.chosen[entry]
    else:
        is_forward = search.vertices[parts[part].base_vertex].base == parts[part].exit
    _hang(search, tree, entry, vertex)
    while part != last:
        if is_forward:
            entry, part = int64(search.arcs[parts[part].exit].twin), int64(parts[part].next)
        else:
            part = int64(parts[part].previous)
            entry = int64(parts[part].exit)
        _hang(search, tree, entry, int64(tail_of(search, entry)))
    while True:
        part = int64(parts[part].next if is_forward else parts[part].previous)
        if part == first:
            return
        relabel(search, part, int64(UNLABELLED[0]), int64(UNLABELLED[1]))


@subroutine
def augment(search: Search, vertex: int, exit_arc: int) -> None:
    """Flip the path from the root to the vertex, which it leaves by that arc. Release the tree."""
    part, n = int64(top_of(search, vertex)), len(search.nodes)
    tree = search.parts[unsigned(part)].tree
    if part < n and exit_arc < 0:
        search.vertices[unsigned(vertex)].degree += 1 if exit_arc == MORE else -1
    while True:
        entry = int64(search.parts[unsigned(part)].entry)
        if part >= n and label_of(search, part) == OUTER:
            set_base(search, part, vertex, exit_arc)
        elif part >= n:
            set_base(search, part, int64(tail_of(search, entry)), entry)
        if entry < 0:
            break
        set_chosen(search, entry, 1 - search.chosen[unsigned(entry)])
        vertex, exit_arc = int64(search.arcs[entry].head), int64(search.arcs[entry].twin)
        part = int64(top_of(search, vertex))
    part = int64(search.rings[unsigned(tree)].next)
    while part != tree:
        relabel(search, part, int64(UNLABELLED[0]), int64(UNLABELLED[1]))
        part = int64(search.rings[unsigned(part)].next)
    search.status[0].trees -= 1
    search.status[0].augmentations += 1
