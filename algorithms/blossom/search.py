"""The search: looks at vertices step by step, and jumps over steps in which nothing happens."""

from ...kernels import inlined, prefetch, subroutine, unsigned
from .events import peek_due, pop, schedule, take_due, wake
from .expansion import expand
from .forest import group_of, is_spent, set_mate
from .state import FAR, HUB_DEGREE, INNER, NEVER, NO_FLOOR, NONE, OUTER, UNLABELLED, Search
from .trees import augment, follow_matched_edge, hang, join, relabel


@inlined
def _use_edge(search: Search, outer: int, other: int) -> None:
    """Act on an eligible unmatched edge from an outer vertex: grow, shrink or augment."""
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
    dual = search.vertices[outer].dual
    for index in range(search.start[outer], search.start[outer + 1]):
        arc = search.arcs[unsigned(index)]
        head = unsigned(arc.head)
        search.reach[head] = min(search.reach[head], dual - arc.weight)


@inlined
def _scan(search: Search, number: int) -> None:
    """Use the eligible edges of a vertex that is not inner, and schedule its next look."""
    status, vertex = search.status[0], search.vertices[number]
    now, label, dual, group = status.now, vertex.label, vertex.dual, vertex.group
    first, end = search.start[number], search.start[number + 1]
    status.edge_scans += end - first
    status.work += end - first + 1
    next_look = dual - status.floor if label == OUTER and status.floor != NO_FLOOR else NEVER
    if next_look == now:
        set_mate(search, number, NONE)
        augment(search, number)
        wake(search, number)
        return

    if status.dense and label == OUTER:
        _extend_reach(search, number)
    earliest = NEVER
    is_hub = end - first > HUB_DEGREE
    for index in range(first, end):
        arc = search.arcs[unsigned(index)]
        other = search.vertices[unsigned(arc.head)]
        speed = -label - other.label
        time = (dual + other.dual - arc.weight) >> (speed == 2)
        time = time if (speed > 0) & (other.group != group) else NEVER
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
    if status.dense and label == UNLABELLED:
        search.reach[number] = min(earliest, FAR) - dual


@inlined
def _look(search: Search, vertex: int) -> None:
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
        prefetch(search.vertices, vertex)
    if waiting > 1:
        first = search.start[peek_due(search, min(3, waiting - 1))]
        prefetch(search.arcs, first)
        prefetch(search.arcs, first + 5)
        prefetch(search.arcs, first + 10)


@inlined
def _adjust_duals(search: Search, time: int) -> None:
    """Move the clock, dissolve the inner blossoms that reach z = 0, and wake who is due."""
    status = search.status[0]
    status.now = time
    status.dual_steps += 1
    while status.heap_size and search.heap[0].time == time:
        vertex = pop(search)
        prefetch(search.nodes, search.heap[0].vertex)
        prefetch(search.start, search.heap[0].vertex)
        status.work += 1
        if search.nodes[vertex].look == time:
            wake(search, vertex)
        if search.vertices[vertex].label == INNER and is_spent(search, vertex):
            expand(search, vertex)


@subroutine
def run(search: Search, until: int, trees_left: int, work_limit: int) -> bool:
    """Run the steps before `until`, while there are more trees than `trees_left`.

    Returns False if the work limit stopped it first.
    """
    status = search.status[0]
    while status.trees > trees_left and status.now < until:
        if status.work > work_limit:
            return False
        waiting = status.due_added - status.due_taken
        if waiting:
            _prefetch_due(search, waiting)
            _look(search, take_due(search))
        else:
            _adjust_duals(search, min(search.heap[0].time, until) if status.heap_size else until)
    return True
