"""The search: looks at vertices step by step, and jumps over steps in which nothing happens.

A hub leaves the watch over an edge to its other end, so that it is scanned less often itself.
"""

from ...kernels import choose, inlined, prefetch, subroutine, unsigned
from ..tuning.blossom import HUB_DEGREE
from .events import advance_clock, peek_due, schedule, take_due, wake
from .expansion import expand
from .forest import group_of, is_spent, set_mate
from .state import FAR, INNER, NEVER, NO_FLOOR, NONE, OUTER, UNLABELLED, Search
from .trees import augment, follow_matched_edge, hang, join, relabel

# Why `run` returned.
FINISHED, OUT_OF_WORK, CROWDED = range(3)


@inlined
def _use_edge(search: Search, outer: int, other: int) -> None:
    """Act on an eligible unmatched edge from an outer vertex: grow, shrink or augment.

    The duals stay as they are. The cost is that of the step taken.
    """
    group = group_of(search, other)
    base = search.nodes[group].base
    if search.vertices[other].label == OUTER:
        join(search, outer, other)
    elif search.nodes[base].mate == NONE:
        set_mate(search, outer, other)
        set_mate(search, other, outer)
        augment(search, outer)
        search.status[0].augmentations += 1
    else:
        hang(search, other, outer)
        relabel(search, group, INNER)
        if follow_matched_edge(search, base):
            join(search, base, search.nodes[base].mate)


@inlined
def _hands_over(search: Search, neighbour: int, degree: int) -> bool:
    """Whether a hub leaves an edge for this neighbour to watch, to be scanned less often itself."""
    if search.vertices[neighbour].label == UNLABELLED:
        return True
    return 2 * (search.start[neighbour + 1] - search.start[neighbour]) < degree


@inlined
def _extend_reach(search: Search, outer: int) -> None:
    """Keep `reach` true for the neighbours of a vertex that has become outer, in O(degree)."""
    dual = search.vertices[outer].dual
    search.status[0].work += search.start[outer + 1] - search.start[outer]
    for index in range(search.start[outer], search.start[outer + 1]):
        arc = search.arcs[unsigned(index)]
        head = unsigned(arc.head)
        search.reach[head] = min(search.reach[head], dual - arc.weight)


@inlined
def _scan(search: Search, number: int) -> None:
    """Use the eligible edges of a vertex that is not inner, and schedule its next look.

    Afterwards each of its edges that is getting tighter has a look, at one of its ends, no later
    than the time at which it is eligible. An outer vertex that has reached the floor becomes the
    free end of its tree's path instead. It costs O(degree), beside the steps that it takes.
    """
    status, vertex = search.status[0], search.vertices[number]
    now, label, dual, group = status.now, vertex.label, vertex.dual, vertex.group
    first, end = search.start[number], search.start[number + 1]
    status.edge_scans += end - first
    status.work += end - first
    next_look = dual - status.floor if label == OUTER and status.floor != NO_FLOOR else NEVER
    if next_look == now:
        set_mate(search, number, NONE)
        augment(search, number)
        wake(search, number)
        return

    if status.dense and label == OUTER:
        _extend_reach(search, number)
    earliest, nearest = NEVER, number
    is_hub = end - first > HUB_DEGREE
    for index in range(first, end):
        arc = search.arcs[unsigned(index)]
        other = search.vertices[unsigned(arc.head)]
        speed = -label - other.label
        time = (dual + other.dual - arc.weight) >> (speed == 2)
        time = time if (speed > 0) & (other.group != group) else NEVER
        nearest = choose(time < earliest, arc.head, nearest)
        earliest = min(earliest, time)
        if time == now:
            outer, reached = (number, arc.head) if label == OUTER else (arc.head, number)
            _use_edge(search, outer, reached)
            if vertex.label != label or label == UNLABELLED:
                if vertex.label == UNLABELLED:
                    wake(search, number)
                return
            group = vertex.group
        elif is_hub and time < next_look and _hands_over(search, arc.head, end - first):
            schedule(search, arc.head, time)
        else:
            next_look = min(next_look, time)
    schedule(search, number, next_look)
    prefetch(search.nodes, nearest)
    if status.dense and label == UNLABELLED:
        search.reach[number] = min(earliest, FAR) - dual


@inlined
def _look(search: Search, vertex: int) -> None:
    """Scan a vertex, or follow the matched edge of an inner base, whose others cannot tighten."""
    if search.vertices[vertex].label != INNER:
        _scan(search, vertex)
    elif search.nodes[group_of(search, vertex)].base == vertex and follow_matched_edge(
        search, vertex
    ):
        join(search, vertex, search.nodes[vertex].mate)


@inlined
def _prefetch_due(search: Search, waiting: int) -> None:
    """Load what the coming looks will read, one link of the chain at each distance."""
    if waiting > 6:
        vertex = peek_due(search, 6)
        prefetch(search.start, vertex)
        prefetch(search.nodes, vertex)
        prefetch(search.looks, vertex)
        prefetch(search.vertices, vertex)
    if waiting > 1:
        first = search.start[peek_due(search, min(3, waiting - 1))]
        prefetch(search.arcs, first)
        prefetch(search.arcs, first + 5)
        prefetch(search.arcs, first + 10)


@inlined
def grant_step_share(search: Search) -> None:
    """Allow O(m) more work before the present step counts as crowded."""
    status = search.status[0]
    status.crowded_at, status.trees_at_step = status.work + status.step_share, status.trees


@inlined
def _adjust_duals(search: Search, until: int) -> None:
    """Move the clock, wake who is due, and dissolve the inner blossoms that reach z = 0.

    This is the dual adjustment. No look is passed, so no edge goes beyond eligible, no z below 0
    and no y below the floor. It costs O(1), and as much for each look in the bucket entered.
    """
    status = search.status[0]
    status.dual_steps += 1
    status.work += 1
    grant_step_share(search)
    advance_clock(search, until)
    for place in range(status.due_added - status.due_taken):
        vertex = peek_due(search, place)
        if search.vertices[vertex].label == INNER and is_spent(search, vertex):
            expand(search, vertex)


@inlined
def _exceeds(search: Search, vertex: int, work_limit: int) -> bool:
    """Whether scanning the vertex would take a lone tree past its limit."""
    degree = search.start[vertex + 1] - search.start[vertex]
    status = search.status[0]
    return status.alone and status.work + degree > work_limit


@subroutine
def run(search: Search, until: int, trees_left: int, work_limit: int) -> int:
    """Run the steps before `until`, while there are more trees than `trees_left`.

    A step is crowded when it has augmented and its share of work is spent: its trees may be
    releasing and regrowing the same vertices over and over.
    """
    status = search.status[0]
    while status.trees > trees_left and status.now < until:
        if status.work > work_limit:
            return OUT_OF_WORK
        waiting = status.due_added - status.due_taken
        if not waiting:
            _adjust_duals(search, until)
            continue
        if status.work > status.crowded_at and status.trees < status.trees_at_step:
            return CROWDED
        if _exceeds(search, peek_due(search, 0), work_limit):
            return OUT_OF_WORK
        _prefetch_due(search, waiting)
        status.work += 1
        _look(search, take_due(search))
    return FINISHED
