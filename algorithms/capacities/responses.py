"""Lets each row take its best edges at the duals of the columns.

That restores the invariant of the edges from any state, and balances the rows. It is how the solver
starts, and how it goes on after an auction or with new edges.
"""

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, int64, kernel, prefetch, unsigned
from .network import FAR, PENALTY, ROW, Network, flip, imbalance

# So few of the greatest values are found sooner by a row of comparisons than by a heap.
_FEW = 4


def new_room(network: Network) -> NDArray[np.int64]:
    """Two rows with room for a number for each arc of any one vertex."""
    degrees = network.vertices["end"] - network.vertices["first"]
    return np.empty((2, int(degrees.max(initial=0)) + _FEW), np.int64)


def respond(network: Network, room: NDArray) -> None:
    """In O(m log b)."""
    done = 0
    while done < len(network.vertices):
        done = _respond_from(network, done, room[0], room[1])


@kernel
def _respond_from(network: Network, first: int, profits: NDArray, heap: NDArray) -> int:
    work = 0
    for number in range(first, len(network.vertices)):
        vertex = network.vertices[number]
        if work > SLICE:
            return number
        if vertex.side == ROW:
            if _set_dual(network, number, profits, heap):
                _take_best(network, number, profits)
            if imbalance(network, number, 1) > 0 or imbalance(network, number, -1) > 0:
                _settle_ties(network, number, profits)
            work += vertex.end - vertex.first + 1
    return len(network.vertices)


@inlined
def _set_dual(network: Network, number: int, profits: NDArray, heap: NDArray) -> bool:
    """The least dual at which the vertex can be balanced, which leaves its chosen edges slack.

    Returns whether some edge is on the wrong side of it.
    """
    vertex, arcs, positive, free = network.vertices[unsigned(number)], network.arcs, 0, 0
    count, chosen = int64(vertex.end - vertex.first), int64(vertex.split - vertex.first)
    worst_chosen, best_other = FAR, -FAR
    for place in range(count):
        arc = arcs[unsigned(vertex.first + place)]
        prefetch(network.y, arcs[unsigned(min(vertex.first + place + 24, len(arcs) - 1))].head)
        profit = profits[place] = arc.gain - network.y[unsigned(arc.head)]
        positive, free = positive + (profit > 0), free + (profit >= 0)
        worst_chosen = min(worst_chosen, profit if place < chosen else FAR)
        best_other = max(best_other, -FAR if place < chosen else profit)
    if positive <= vertex.most and free >= vertex.least:
        y = 0
    elif count < vertex.least:
        y = -PENALTY
    else:
        wanted = int64(vertex.most if positive > vertex.most else vertex.least)
        is_sorted = chosen == wanted < count and worst_chosen >= best_other
        y = best_other if is_sorted else nth_greatest(profits, count, min(wanted + 1, count), heap)
    y = network.y[unsigned(number)] = max(y, -PENALTY)
    return worst_chosen < y or best_other > y


@inlined
def nth_greatest(values: NDArray, count: int, rank: int, heap: NDArray) -> int:
    """Among the first `count` values. The heap keeps the greatest so far, the least on top."""
    if rank <= _FEW:
        first = second = third = fourth = -FAR
        for place in range(count):
            fourth = max(fourth, min(third, values[place]))
            third = max(third, min(second, values[place]))
            second = max(second, min(first, values[place]))
            first = max(first, values[place])
        heap[0], heap[1], heap[2], heap[3] = first, second, third, fourth
        return heap[unsigned(rank - 1)]
    for place in range(rank + 1):
        heap[place] = -FAR if place < rank else FAR
    for place in range(count):
        value, hole = values[place], 0
        if value <= heap[0]:
            continue
        while 2 * hole + 1 < rank:
            child = 2 * hole + 1
            child += heap[unsigned(child + 1)] < heap[unsigned(child)]
            if value <= heap[unsigned(child)]:
                break
            heap[unsigned(hole)], hole = heap[unsigned(child)], child
        heap[unsigned(hole)] = value
    return heap[0]


@inlined
def _take_best(network: Network, number: int, profits: NDArray) -> None:
    """Drop the edges with a profit below the dual, and choose those above."""
    vertex, y = network.vertices[unsigned(number)], network.y[unsigned(number)]
    for place in range(vertex.split - 1, vertex.first - 1, -1):
        if profits[unsigned(place - vertex.first)] < y:
            _flip_with_profit(network, number, place, profits)
    for place in range(vertex.split, vertex.end):
        if profits[unsigned(place - vertex.first)] > y:
            _flip_with_profit(network, number, place, profits)


@inlined
def _settle_ties(network: Network, number: int, profits: NDArray) -> None:
    """Balance the vertex by tight edges: first to heads that gain by it, or can bear it."""
    vertex, y = network.vertices[unsigned(number)], network.y[unsigned(number)]
    sign = 1 if imbalance(network, number, 1) > 0 else -1
    for harm in range(3):
        first, stop = (
            (vertex.split, vertex.end) if sign > 0 else (vertex.split - 1, vertex.first - 1)
        )
        for step in range(abs(stop - first)):
            place = first + sign * step
            if profits[unsigned(place - vertex.first)] != y:
                continue
            head = int64(network.arcs[unsigned(place)].head)
            can_bear = harm == 1 and imbalance(network, head, -sign) < 0
            if harm == 2 or can_bear or imbalance(network, head, sign) > 0:
                _flip_with_profit(network, number, place, profits)
                if imbalance(network, number, sign) == 0:
                    return


@inlined
def _flip_with_profit(network: Network, number: int, place: int, profits: NDArray) -> None:
    """The arc that takes this place has been looked at, but its profit must follow it."""
    vertex = network.vertices[unsigned(number)]
    one = unsigned(place - vertex.first)
    other = unsigned(vertex.split - (place < vertex.split) - vertex.first)
    profits[one], profits[other] = profits[other], profits[one]
    flip(network, number, place)
