"""Improve, from Section IV of Duan and Pettie 2010. `arms.py` has aug.

Improve takes disjoint 3-augmentations in falling order of r(e) = ⌊log gain⌋. Together they gain
at least 1/14 of what the matching lacks to 3/4 of the optimum.
"""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE, inlined, int64, kernel, prefetch
from ..primitives.adjacency import Adjacency, build_adjacency, read_only
from ..primitives.partners import no_partners, pair
from .arms import NO_ARM, Arms, Augmentation, aug, list_arms, may_gain, no_arms

# The weights are whole and at most 2⁵⁰, so every gain is exact and below 2⁵².
_RANKS = 52
_NO_EDGE = -1
_LOOKAHEAD = 16

# Evaluating aug misses the cache about as often as this many edge scans do.
_AUG_COST = 4

# For a queued edge: the next of its rank, and the weight of the edge that closes its 4-cycle.
_ENTRY = np.dtype([("next", np.int64), ("closing", np.float64)])


class Search(NamedTuple):
    """The graph, the matching, and the queue: one linked list of edges for each rank.

    A vertex is `stale` if the last Improve changed it or a neighbour. Any other keeps its arms.
    It is `affected` if its mate is stale, or it is free and stale itself: only then can an
    augmentation look different on its side of the centre.
    """

    u: NDArray[np.int32]
    v: NDArray[np.int32]
    weight: NDArray[np.float64]
    adjacency: Adjacency
    partners: NDArray
    arms: Arms
    stale: NDArray[np.bool_]
    affected: NDArray[np.bool_]
    first_of_rank: NDArray[np.int64]
    entries: NDArray


def empty_matching(graph: Graph, whole_weight: NDArray[np.float64]) -> Search:
    weight = read_only(whole_weight)
    adjacency = build_adjacency(graph.n, graph.u, graph.v, weight)
    return Search(
        graph.u,
        graph.v,
        weight,
        adjacency,
        no_partners(graph.n),
        no_arms(adjacency),
        stale=np.ones(graph.n, np.bool_),
        affected=np.empty(graph.n, np.bool_),
        first_of_rank=np.full(_RANKS, _NO_EDGE, np.int64),
        entries=np.empty(graph.m, _ENTRY),
    )


def improve(search: Search) -> Counter[str]:
    """Apply one set of disjoint augmentations to the matching, and count the work."""
    counters = Counter(edge_scans=0, augmentations=0)
    search.arms.eligible[:] = True
    search.arms.work[0] = 0
    for step, end in ((_list_stale_arms, len(search.partners)), (_rank_edges, len(search.u))):
        done = 0
        while done < end:
            done, scans = step(search, done)
            counters.update(edge_scans=scans)
    search.stale[:] = False
    rank = _RANKS - 1
    while rank >= 0:
        rank, scans, augmentations = _take_by_rank(search, rank)
        counters.update(edge_scans=scans, augmentations=augmentations)
    passes = 3 * len(search.partners) + len(search.u)
    counters["work"] = passes + counters["edge_scans"] + int(search.arms.work[0])
    return counters


@kernel
def _list_stale_arms(search: Search, anchor: int) -> tuple[int, int]:
    """Line 2 of Improve, for one slice."""
    start, scans = search.adjacency.start, 0
    while anchor < len(search.partners) and scans < SLICE:
        mate = search.partners[anchor].mate
        search.affected[anchor if mate < 0 else mate] = search.stale[anchor]
        if search.stale[anchor]:
            list_arms(search.arms, search.adjacency, search.partners, anchor)
            scans += start[anchor + 1] - start[anchor]
        anchor += 1
    return anchor, scans


@kernel
def _rank_edges(search: Search, first: int) -> tuple[int, int]:
    """Line 3 of Improve, for one slice.

    The last Improve left no gain at an edge whose surroundings it did not change.
    """
    partners, scans = search.partners, 0
    end = min(first + SLICE // _AUG_COST, len(search.u))
    for edge in range(first, end):
        soon = min(edge + _LOOKAHEAD, end - 1)
        if _is_affected(search, soon):
            _prefetch_sides(search, soon)
        u, v, weight = search.u[edge], search.v[edge], search.weight[edge]
        if _is_affected(search, edge) and weight > 0 and partners[u].mate != v:
            scans += 1
            closing = _edge_weight(search, partners[u].mate, partners[v].mate)
            if may_gain(search.arms, partners, u, v, weight, closing):
                search.entries[edge].closing = closing
                _enqueue(search, edge, _aug_at(search, edge).gain)
    return end, scans


@kernel
def _take_by_rank(search: Search, rank: int) -> tuple[int, int, int]:
    """Lines 4 to 8 of Improve, for one slice. No edge has a rank above `rank`."""
    eligible = search.arms.eligible
    scans = augmentations = 0
    while rank >= 0 and scans < SLICE // _AUG_COST:
        edge = search.first_of_rank[rank]
        if edge == _NO_EDGE:
            rank -= 1
            continue
        search.first_of_rank[rank] = search.entries[edge].next
        scans += 1
        if eligible[search.u[edge]] and eligible[search.v[edge]]:
            found = _aug_at(search, edge)
            if found.gain > 0 and _rank(found.gain) >= rank:
                scans += _apply(search, edge, found)
                augmentations += 1
            else:
                _enqueue(search, edge, found.gain)
    return rank, scans, augmentations


@inlined
def _is_affected(search: Search, edge: int) -> bool:
    return search.affected[search.u[edge]] | search.affected[search.v[edge]]


@inlined
def _prefetch_sides(search: Search, edge: int) -> None:
    prefetch(search.partners, search.v[edge])
    prefetch(search.arms.prospects, search.v[edge])
    anchor = max(search.partners[search.u[edge]].mate, 0)
    prefetch(search.adjacency.arcs, search.adjacency.start[anchor] + 4)


@inlined
def _aug_at(search: Search, edge: int) -> Augmentation:
    u, v, closing = search.u[edge], search.v[edge], search.entries[edge].closing
    return aug(search.arms, search.partners, u, v, search.weight[edge], closing)


@inlined
def _rank(gain: float) -> int:
    return math.frexp(gain)[1] - 1


@inlined
def _enqueue(search: Search, edge: int, gain: float) -> None:
    if gain > 0:
        rank = _rank(gain)
        search.entries[edge].next = search.first_of_rank[rank]
        search.first_of_rank[rank] = edge


@inlined
def _apply(search: Search, edge: int, found: Augmentation) -> int:
    """Augment at once: nothing reads these vertices again in this Improve. Return the scans."""
    partners, u, v = search.partners, search.u[edge], search.v[edge]
    scans = 0
    for end in (int64(u), int64(v), found.x, found.y):
        if end != NO_ARM:
            scans += _retire(search, end) + _retire(search, partners[end].mate)
    for anchor, head in ((partners[u].mate, found.x), (partners[v].mate, found.y)):
        if head != NO_ARM:
            pair(partners, anchor, head, _edge_weight(search, anchor, head))
    pair(partners, u, v, search.weight[edge])
    return scans


@inlined
def _retire(search: Search, vertex: int) -> int:
    """Take a vertex out of V_elig, and make the arms that lead to it stale."""
    if vertex < 0 or not search.arms.eligible[vertex]:
        return 0
    start, arcs = search.adjacency
    search.arms.eligible[vertex] = False
    search.stale[vertex] = True
    for arc in range(start[vertex], start[vertex + 1]):
        search.stale[arcs[arc].head] = True
    return start[vertex + 1] - start[vertex]


@inlined
def _edge_weight(search: Search, tail: int, head: int) -> float:
    """By binary search in the list of a tail that has edges; 0 if this is none of them."""
    if tail < 0 or head < 0:
        return 0.0
    start, arcs = search.adjacency
    place, count, halvings = start[tail], start[tail + 1] - start[tail], 0
    while count > 1:
        half = count // 2
        place += half * (arcs[place + half].head <= head)
        count -= half
        halvings += 1
    search.arms.work[0] += halvings
    return arcs[place].weight if arcs[place].head == head else 0.0
