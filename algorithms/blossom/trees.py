"""Alternating trees: growing them, shrinking blossoms in them, augmenting and releasing them.

A group hangs by its entry vertex from a vertex of its parent group. Children are listed at the
vertex that they hang from, so merging groups never has to touch the lists.
"""

from ...kernels import inlined, prefetch, subroutine
from .eligibility import matched_edge_time
from .events import schedule, wake
from .forest import add_cycle_edge, dissolve, group_of, is_spent, merge, root_part, set_mate
from .state import DUAL_LIMIT, INNER, NEVER, NONE, OUTER, UNLABELLED, Search


@inlined
def relabel(search: Search, group: int, label: int) -> None:
    """Label a group inner or outer, leaving the present value of its duals as it is.

    Outer members get a look, since their edges start to tighten. It costs O(1) for each member.
    """
    status = search.status[0]
    shift = (search.vertices[group].label - label) * status.now
    member = group
    while member != NONE:
        vertex = search.vertices[member]
        vertex.dual += shift
        vertex.label = label
        if label == OUTER:
            wake(search, member)
        status.work += 1
        member = search.nodes[member].next_member
    if search.nodes[group].part >= len(search.nodes):
        search.parts[search.nodes[group].part].dual -= 2 * shift


@inlined
def hang(search: Search, entry: int, parent: int) -> None:
    """Make the group of `entry` a child of the vertex `parent`, in O(1)."""
    nodes = search.nodes
    nodes[group_of(search, entry)].entry = entry
    nodes[entry].parent = parent
    nodes[entry].next_sibling = nodes[parent].first_child
    nodes[parent].first_child = entry


@inlined
def plant(search: Search, root: int) -> None:
    """Start a tree at a free base.

    It costs O(1) for each member of its group.
    """
    group = group_of(search, root)
    search.nodes[group].entry = root
    search.nodes[root].parent = NONE
    relabel(search, group, OUTER)
    search.status[0].trees += 1


@inlined
def await_expansion(search: Search, base: int) -> None:
    """Look at an inner base when the z of its blossom, if it has one, reaches 0."""
    part = root_part(search, base)
    if part >= len(search.nodes):
        schedule(search, base, search.parts[part].dual >> 1)


@inlined
def follow_matched_edge(search: Search, base: int) -> bool:
    """Grow along the matched edge of an inner base, or wait until that is eligible.

    Returns True when the edge is eligible and its other end is inner too. Then it closes an
    augmenting path or a blossom, a case that Lemma 3 of the paper passes over.
    """
    await_expansion(search, base)
    mate = search.nodes[base].mate
    prefetch(search.looks, mate)
    prefetch(search.nodes, mate)
    prefetch(search.arcs, search.start[mate])
    label = search.vertices[mate].label
    if label == OUTER:
        return False
    time = matched_edge_time(search, base, mate)
    if time > search.status[0].now:
        if time != NEVER:
            schedule(search, base, time)
            if label == INNER:  # either tree may be released before then
                schedule(search, mate, time)
        return False
    if label == UNLABELLED:
        hang(search, mate, base)
        relabel(search, group_of(search, mate), OUTER)
    return label == INNER


@inlined
def _parent_group(search: Search, group: int) -> int:
    parent = search.nodes[search.nodes[group].entry].parent
    return NONE if parent == NONE else group_of(search, parent)


@inlined
def _common_ancestor(search: Search, first: int, second: int) -> int:
    """Climb from both groups in turn, so that the cost is that of the cycle or path found."""
    status = search.status[0]
    status.climbs += 1
    while first != NONE or second != NONE:
        if first != NONE:
            if search.nodes[first].visit == status.climbs:
                return first
            search.nodes[first].visit = status.climbs
            status.work += 1
            first = _parent_group(search, first)
        first, second = second, first
    return NONE


@inlined
def _shrink(search: Search, tail: int, head: int, top: int) -> None:
    """Shrink the cycle that the edge (tail, head) closes under the group `top`.

    The cycle is odd and eligible, so the blossom starts outer with z = 0 and no yz changes. It
    costs O(1) for each group on the cycle, and for each member that is relabelled or renamed.
    """
    add_cycle_edge(search, tail, head)
    for side in range(2):
        group = group_of(search, head if side else tail)
        while group != top:
            entry = search.nodes[group].entry
            parent = search.nodes[entry].parent
            # The cycle runs down to `tail`, and up from `head`.
            add_cycle_edge(search, entry if side else parent, parent if side else entry)
            if search.vertices[group].label == INNER:
                relabel(search, group, OUTER)
            group = group_of(search, parent)
    merge(search, top)


@inlined
def _watch_again(search: Search, vertex: int) -> None:
    """Look at a vertex that was inner: its edges to outer vertices start to get tighter."""
    status = search.status[0]
    time = search.reach[vertex] + search.vertices[vertex].dual if status.dense else status.now
    if time > status.now:
        schedule(search, vertex, time)
    else:
        wake(search, vertex)


@subroutine
def release(search: Search, entry: int) -> None:
    """Unlabel a group and all that hangs under it, and dissolve its blossoms with z = 0.

    The duals keep their present values. What was inner gets a look, since its edges to other trees
    tighten again. It costs O(1) for each vertex released, beside the blossoms dissolved.
    """
    nodes, stack, status = search.nodes, search.stack, search.status[0]
    stack[0], height = entry, 1
    while height:
        height -= 1
        group = group_of(search, stack[height])
        label = search.vertices[group].label
        if label == UNLABELLED:
            continue  # it hung from a vertex of its own blossom
        shift = label * status.now
        member = group
        while member != NONE:
            vertex, node = search.vertices[member], nodes[member]
            vertex.dual += shift
            vertex.label = UNLABELLED
            status.work += 1
            status.overflowed |= abs(vertex.dual) > DUAL_LIMIT
            if label == INNER and not status.alone:
                _watch_again(search, member)
            child, node.first_child = node.first_child, NONE
            while child != NONE:
                stack[height] = child
                height += 1
                child = nodes[child].next_sibling
            member = node.next_member
        if nodes[group].part >= len(nodes):
            search.parts[nodes[group].part].dual -= 2 * shift
            if is_spent(search, group):
                dissolve(search, nodes[group].part)


@subroutine
def augment(search: Search, vertex: int) -> None:
    """Flip the path from the vertex's group up to its root, and release that tree.

    Every edge on the path is eligible, so the pairs stay tight. A blossom on it only gets a new
    base. It costs O(1) for each group on the path, and then the release.
    """
    while True:
        entry = search.nodes[group_of(search, vertex)].entry
        vertex = search.nodes[entry].parent
        search.status[0].work += 1
        if vertex == NONE:
            break
        if search.vertices[entry].label == INNER:
            set_mate(search, entry, vertex)
            set_mate(search, vertex, entry)
    release(search, entry)
    search.status[0].trees -= 1


@subroutine
def join(search: Search, tail: int, head: int) -> None:
    """Act on an eligible edge whose ends are both outer, or both inner: shrink or augment.

    In one tree the edge closes an odd cycle, and between two it completes an augmenting path.
    Telling which costs no more than the cycle or the path.
    """
    top = _common_ancestor(search, group_of(search, tail), group_of(search, head))
    if top != NONE:
        _shrink(search, tail, head, top)
        return
    if search.vertices[tail].label == OUTER:
        set_mate(search, tail, head)
        set_mate(search, head, tail)
    augment(search, tail)
    augment(search, head)
    search.status[0].augmentations += 1
