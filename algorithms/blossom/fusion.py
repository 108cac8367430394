"""Solves each region of a graph apart, on threads, and fuses the results into one search.

A vertex with an edge out of its region keeps its dual at half that edge's weight or more. So the
duals cover the cut edges whatever the other side does. Taking that *reserve* off the vertex's
other edges makes the region an ordinary problem, for the same auction and search. Once fused, only
the vertices that came to rest on their reserve are left to match.
"""

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, kernel, unsigned
from ...kernels.threads import Team
from ..primitives.adjacency import Adjacency
from .auction import run_auction
from .completion import resume, settle, settle_quickly
from .leeway import Leeway
from .regions import Regions, all_regions, empty_renumbered, renumber, trial_region
from .state import ARC, COUNTERS, DUAL_LIMIT, NONE, Search, new_search

# Regions repay their cost where the search adds this share to the work of the auction.
_LEAST_SEARCH = 0.2


def regions_worth_fusing(adjacency: Adjacency, floor: int, leeway: Leeway) -> Regions | None:
    """Decide by solving one small region."""
    trial = trial_region(adjacency)
    if trial is None:
        return None
    span, renumbered = trial.spans[0], empty_renumbered(adjacency, trial)
    renumber(adjacency, trial, span, renumbered)
    inside, _ = _inside(renumbered, span, floor)
    auction = run_auction(inside, floor, leeway)
    if auction.is_enough:
        return None
    search = resume(inside, auction)
    before = search.status["work"][0] + len(span)
    settle(search, floor, leeway, is_local=True)
    searched = search.status["work"][0] - before
    if searched <= _LEAST_SEARCH * auction.work:
        return None
    return all_regions(adjacency)._replace(rounds=auction.paying_rounds)


def fuse_regions(adjacency: Adjacency, regions: Regions, floor: int, leeway: Leeway) -> Search:
    """A search of the whole graph, in the regions' numbering, with each region solved."""
    n = len(regions.order)
    renumbered = empty_renumbered(adjacency, regions)
    whole = new_search(renumbered, np.zeros(n, np.int64), np.full(n, NONE, np.int32))
    whole.status["work"] += 3 * (n + len(adjacency.arcs))

    on_border = np.empty(n, np.bool_)

    def solve(region: int, _: int) -> NDArray:
        span = regions.spans[region]
        renumber(adjacency, regions, span, renumbered)
        inside, reserves = _inside(renumbered, span, floor)
        on_border[span.start : span.stop] = reserves
        part = resume(inside, run_auction(inside, floor, leeway, regions.rounds))
        settle(part, floor, leeway, is_local=True)
        part.status["overflowed"] |= _absorb(whole, part, span.start, reserves)
        return part.status

    with Team() as team:
        try:
            statuses = np.concatenate(team.share(solve, len(regions.spans), most=1))
        except BaseException:
            leeway.give_up()  # or Ctrl-C would wait for the other threads' regions
            raise
    for name in (*COUNTERS, "overflowed"):
        whole.status[name] += statuses[name].sum()
    if leeway.loss:
        # The other free vertices have been tried, and may not need to be tried again.
        settle_quickly(whole, floor, np.flatnonzero(on_border))
    return whole


def _inside(adjacency: Adjacency, span: range, floor: int) -> tuple[Adjacency, NDArray[np.int64]]:
    """The region as a graph of its own, and by how much each vertex must stay above the floor."""
    start = adjacency.start[span.start : span.stop + 1]
    reserves = np.empty(len(span), np.int64)
    inside = Adjacency(np.empty_like(start), np.empty(start[-1] - start[0], ARC))
    _cut_out(start, adjacency.arcs, span.start, floor, reserves, *inside)
    return inside._replace(arcs=inside.arcs[: inside.start[-1]]), reserves


@kernel
def _cut_out(
    start: NDArray,
    arcs: NDArray,
    first: int,
    floor: int,
    reserves: NDArray,
    new_start: NDArray,
    new_arcs: NDArray,
) -> None:
    n = len(reserves)
    for vertex in range(n):
        least_dual = floor
        for index in range(start[vertex], start[vertex + 1]):
            arc = arcs[unsigned(index)]
            if not 0 <= arc.head - first < n:
                least_dual = max(least_dual, arc.weight >> 1)
        reserves[vertex] = (least_dual + 1 & -2) - floor
    count = new_start[0] = 0
    for vertex in range(n):
        for index in range(start[vertex], start[vertex + 1]):
            arc = arcs[unsigned(index)]
            head = arc.head - first
            if 0 <= head < n:
                weight = arc.weight - reserves[vertex] - reserves[unsigned(head)]
                new_arcs[unsigned(count)].head, new_arcs[unsigned(count)].weight = head, weight
                count += weight > 2 * floor
        new_start[vertex + 1] = count


@kernel
def _absorb(whole: Search, region: Search, first: int, reserves: NDArray) -> bool:
    """Copy a search without trees into the places from `first` on. True if a dual overflows."""
    n, largest = len(reserves), 0
    for number in range(n):
        vertex, own_vertex = whole.vertices[first + number], region.vertices[number]
        vertex.dual, vertex.group = own_vertex.dual + reserves[number], own_vertex.group + first
        largest = max(largest, vertex.dual)
        node, own = whole.nodes[first + number], region.nodes[number]
        node.mate = NONE if own.mate == NONE else own.mate + first
        node.next_member = NONE if own.next_member == NONE else own.next_member + first
        node.base, node.part = own.base + first, _moved(whole, region, first, own.part)
        if own_vertex.group != number or own.part >= n:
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
