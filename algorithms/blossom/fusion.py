"""Solves each region of a graph apart, on threads, and fuses the results into one search.

The ends of a cut edge share out its weight, and each keeps its dual at its share or more. So the
duals cover the cut edges whatever the other side does. Taking that *reserve* off the vertex's
other edges makes the region an ordinary problem, for the same auction and search. Once fused, only
the vertices that came to rest on their reserve are left to match.
"""

import threading

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, kernel, unsigned
from ...kernels.threads import Team
from ..primitives.adjacency import Adjacency
from ..tuning import blossom as tuning
from .auction import run_auction
from .completion import resume, settle
from .regions import Regions, empty_lists, grow, number_heads
from .state import (
    COUNTERS,
    DUAL_LIMIT,
    NONE,
    Search,
    blank_search,
    start_status,
    start_vertex,
    step_share,
)
from .tolerance import Tolerance

_NO_DUALS = np.empty(0, np.int64)


def fuse_regions(
    adjacency: Adjacency,
    regions: Regions,
    floor: int,
    tolerance: Tolerance,
    opening: NDArray[np.int64] = _NO_DUALS,
) -> tuple[Search, bool]:
    """A search of the whole graph in the regions' numbering, and whether it is settled.

    With `opening` duals, the regions have grown already, and the lists are in their numbering.

    The duals are feasible and the pairs tight either way. Beside the auctions and searches, it
    costs O(m).
    """
    # No premium makes bids settle on odd cycles, so the search may as well stop sooner.
    tolerance.premium = 0
    n, arcs = len(regions.number), len(adjacency.arcs)
    lists = adjacency if len(opening) else empty_lists(n, arcs)
    whole = blank_search(lists)
    start_status(whole, 0, step_share(lists))
    whole.status["work"] += 4 * (n + arcs)
    # What a fit leaves to do needs long paths, and so trees that meet halfway.
    is_local = not len(opening)
    on_border = np.empty(n, np.bool_)
    # One thread grows the next region while the others solve theirs.
    spans = iter(regions.spans) if len(opening) else grow(adjacency, regions, lists)
    growing = threading.Lock()

    def solve_next(*_: int) -> tuple[NDArray, bool]:
        with growing:
            span = next(spans)
        inside, reserves = cut_out_region(lists, regions.number, span, floor, opening)
        own = opening[span.start : span.stop] - reserves if len(opening) else None
        on_border[span.start : span.stop] = reserves
        part = resume(inside, run_auction(inside, floor, tolerance, regions.rounds, own))
        is_settled = settle(part, floor, tolerance, is_local, budget=tuning.SEARCH_BUDGET)
        part.status["overflowed"] |= _absorb(whole, part, span.start, reserves)
        return part.status, is_settled

    with Team() as team:
        try:
            parts = team.share(solve_next, len(regions.spans), most=1)
        except BaseException:
            tolerance.give_up()  # or Ctrl-C would wait for the other threads' regions
            raise
        team.share(lambda a, b: number_heads(lists.arcs[a:b], regions.number), arcs, SLICE)
    statuses = np.concatenate([status for status, _ in parts])
    for name in (*COUNTERS, "overflowed"):
        whole.status[name] += statuses[name].sum()
    budget = tuning.FUSED_BUDGET if all(is_settled for _, is_settled in parts) else 0
    return whole, settle(whole, floor, tolerance, is_local, budget, untried=on_border)


def cut_out_region(
    lists: Adjacency, number: NDArray, span: range, floor: int, opening: NDArray = _NO_DUALS
) -> tuple[Adjacency, NDArray[np.int64]]:
    """The region as a graph of its own, and by how much each vertex must stay above the floor.

    Another thread may be giving out numbers meanwhile, but only to heads outside the region.
    """
    start = lists.start[span.start : span.stop + 1] - lists.start[span.start]
    arcs = lists.arcs[lists.start[span.start] : lists.start[span.stop]]
    number_heads(arcs, number)
    reserves, inside = np.zeros(len(span), np.int64), empty_lists(len(span), len(arcs))
    leaving = np.zeros(len(span), np.int32)
    _find_reserves(start, arcs, span.start, floor, opening, reserves, leaving)
    np.cumsum(np.diff(start) - leaving, out=inside.start[1:])
    _cut_out(arcs, span.start, reserves, inside)
    return inside._replace(arcs=inside.arcs[: inside.start[-1]]), reserves


@kernel
def _find_reserves(
    start: NDArray,
    arcs: NDArray,
    first: int,
    floor: int,
    opening: NDArray,
    reserves: NDArray,
    leaving: NDArray,
) -> None:
    """The shares of a cut edge are equal, or else equally far below the opening duals.

    Also counts the arcs that leave. They are few, so one loop over all arcs is the fastest.
    """
    tail = 0
    for index in range(len(arcs)):
        if unsigned(arcs[index].head - first) >= unsigned(len(reserves)):
            while start[tail + 1] <= index:
                tail += 1
            twice = arcs[index].weight
            if len(opening):
                twice += opening[first + tail] - opening[arcs[index].head]
            reserves[tail] = max(reserves[tail], ((twice >> 1) + 1 & -2) - floor)
            leaving[tail] += 1


@kernel
def _cut_out(arcs: NDArray, first: int, reserves: NDArray, inside: Adjacency) -> None:
    """Copy the arcs that stay in the region, less the reserves of both ends."""
    count = 0
    for index in range(len(arcs)):
        head = unsigned(arcs[index].head - first)
        if head < unsigned(len(reserves)):
            copy = inside.arcs[unsigned(count)]
            copy.head, copy.weight = head, arcs[index].weight - reserves[head]
            count += 1
    for tail in range(len(reserves)):
        if reserves[tail]:
            for index in range(inside.start[tail], inside.start[tail + 1]):
                inside.arcs[index].weight -= reserves[tail]


@kernel
def _absorb(whole: Search, region: Search, first: int, reserves: NDArray) -> bool:
    """Copy a search without trees into the places from `first` on. True if a dual overflows."""
    n, largest = len(reserves), 0
    for number in range(n):
        own_vertex, own = region.vertices[number], region.nodes[number]
        dual = own_vertex.dual + reserves[number]
        largest = max(largest, dual)
        start_vertex(whole, first + number, dual, NONE if own.mate == NONE else own.mate + first)
        if own_vertex.group != number or own.part >= n:
            node = whole.nodes[first + number]
            whole.vertices[first + number].group = own_vertex.group + first
            node.next_member = NONE if own.next_member == NONE else own.next_member + first
            node.base, node.part = own.base + first, _moved(whole, region, first, own.part)
            _copy_part(whole, region, first, number)
            _copy_part(whole, region, first, n + number)
    return largest > DUAL_LIMIT


@inlined
def _moved(whole: Search, region: Search, first: int, part: int) -> int:
    n = len(region.nodes)
    return first + (part if part < n else part - n + len(whole.nodes))


@inlined
def _copy_part(whole: Search, region: Search, first: int, number: int) -> None:
    part, own = whole.parts[_moved(whole, region, first, number)], region.parts[number]
    part.dual, part.size = own.dual, own.size
    part.first_member, part.last_member = own.first_member + first, own.last_member + first
    part.exit, part.arrival = own.exit + first, own.arrival + first
    part.any_child = _moved(whole, region, first, own.any_child)
    part.next = _moved(whole, region, first, own.next)
    part.previous = _moved(whole, region, first, own.previous)
