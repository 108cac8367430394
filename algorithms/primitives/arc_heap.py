"""A binary heap in `arcs[first:end]`: the heaviest arc on top, the lower head winning a tie.

Each operation returns its work: the number of places that it filled.
"""

from numpy.typing import NDArray

from ...kernels import inlined, subroutine


@inlined
def outranks(weight: float, vertex: int, other_weight: float, other_vertex: int) -> bool:
    """Compare two edges at one vertex by their far ends, as greedy orders them."""
    return (weight > other_weight) | ((weight == other_weight) & (vertex < other_vertex))


@inlined
def put_arc(arcs: NDArray, place: int, head: int, weight: float) -> None:
    arcs[place].head = head
    arcs[place].weight = weight


@subroutine
def heapify(arcs: NDArray, first: int, end: int) -> int:
    work = 0
    for place in range(first + (end - first) // 2 - 1, first - 1, -1):
        work += _sift_down(arcs, first, end, place, arcs[place].head, arcs[place].weight)
    return work


@subroutine
def pop_heaviest(arcs: NDArray, first: int, end: int) -> int:
    """Move the top to `arcs[end - 1]`, and leave a heap before it."""
    head, weight = arcs[end - 1].head, arcs[end - 1].weight
    top_head, top_weight = arcs[first].head, arcs[first].weight
    work = _sift_down(arcs, first, end - 1, first, head, weight)
    put_arc(arcs, end - 1, top_head, top_weight)
    return work + 1


@inlined
def replace_top(arcs: NDArray, first: int, end: int, head: int, weight: float) -> int:
    return _sift_down(arcs, first, end, first, head, weight)


@inlined
def _sift_down(arcs: NDArray, first: int, end: int, hole: int, head: int, weight: float) -> int:
    work = 1
    while 2 * hole - first + 1 < end:
        child = 2 * hole - first + 1
        if child + 1 < end:
            left, right = arcs[child], arcs[child + 1]
            child += outranks(right.weight, right.head, left.weight, left.head)
        if not outranks(arcs[child].weight, arcs[child].head, weight, head):
            break
        put_arc(arcs, hole, arcs[child].head, arcs[child].weight)
        hole = child
        work += 1
    put_arc(arcs, hole, head, weight)
    return work
