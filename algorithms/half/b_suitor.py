"""b-Suitor: each vertex proposes to its b best neighbours among those that would take it.

A vertex holds its b best proposals, and whoever is pushed out proposes further. In the end the
proposals are mutual, and are greedy's pairs.

The paper sorts a batch of each list at a time, and its threads propose under locks. Here a short
list is scanned and a long one is a heap, and one thread does it all. What a vertex asks of a
proposal only rises, so each arc is tried once, for O(log Δ).
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE, choose, inlined, kernel, prefetch, unsigned
from ..interface import Algorithm, Solution
from ..primitives.adjacency import build_adjacency, prefetch_list
from ..primitives.arc_heap import heapify, outranks, pop_heaviest, put_arc, replace_top
from ..primitives.weight_types import comparable
from ..primitives.work import adjacency_work
from ..problem import Capacities
from ..tuning.approximations import SCANNED_DEGREE

_LOOKAHEAD = 8

# `weight` and `head` are the weakest proposal that a full vertex holds, which a new one must beat.
# Its heap of proposals is `held[first:first + room]`, with those of no weight for the empty places.
_RECEIVER = np.dtype(
    [("weight", np.int64), ("head", np.int32), ("first", np.int32), ("room", np.int32)], align=True
)


class Proposals(NamedTuple):
    """The arcs that v has not tried are `arcs[start[v]:untried_end[v]]`, a heap if many.

    `held` has weights and heads negated, so that the same heap keeps the weakest on top.
    `owed[v]` is how many more proposals v may make. `queue` is a ring of the vertices to serve.
    """

    start: NDArray[np.int32]
    arcs: NDArray
    untried_end: NDArray[np.int32]
    receivers: NDArray
    held: NDArray
    owed: NDArray[np.int32]
    queue: NDArray[np.int32]


def solve(graph: Graph, capacities: Capacities | None = None) -> Solution:
    weight = comparable(graph.weight)
    start, arcs = build_adjacency(graph.n, graph.u, graph.v, weight)
    room = np.minimum(np.diff(start), 1 if capacities is None else capacities.most)
    state = _no_proposals(start, arcs, room.astype(np.int32))
    counters = Counter(edge_scans=graph.m, work=adjacency_work(graph.n, graph.m) + 2 * graph.m)
    served, queued = 0, graph.n
    while served < queued:
        served, queued, scans, work = _propose(state, served, queued)
        counters.update(edge_scans=scans, work=work)
    is_taken = np.empty(graph.m, np.bool_)
    _mark_mutual(graph.u, graph.v, weight, state.receivers, is_taken)
    u, v = graph.u[is_taken], graph.v[is_taken]
    if capacities is not None:
        return Solution(None, 0.5, counters, pairs=(u, v))
    mate = np.full(graph.n, -1, np.int32)
    mate[u], mate[v] = v, u
    return Solution(mate, 0.5, counters)


def _no_proposals(start: NDArray, arcs: NDArray, room: NDArray[np.int32]) -> Proposals:
    receivers = np.zeros(len(room), _RECEIVER)
    receivers["first"], receivers["room"] = np.cumsum(room) - room, room
    # An empty place weighs 0, and no edge outranks the head −1 at the same weight.
    receivers["head"] = -1
    receivers["weight"][room == 0] = np.iinfo(np.int64).max
    held = np.zeros(room.sum(), arcs.dtype)
    held["head"] = 1
    queue = np.arange(len(room), dtype=np.int32)
    return Proposals(start, arcs, start[1:].copy(), receivers, held, room, queue)


@kernel
def _propose(state: Proposals, served: int, queued: int) -> tuple[int, int, int, int]:
    """Serve the queue for one slice. A vertex with untried arcs is in it once, if it is owed."""
    start, arcs, untried_end, receivers, _, owed, queue = state
    n, scans, work = len(queue), 0, 0
    while served < queued and work < SLICE:
        _prefetch_ahead(state, served)
        vertex = queue[served % n]
        first, end = start[vertex], untried_end[vertex]
        if served < n and end - first > SCANNED_DEGREE:
            work += heapify(arcs, first, end)
        served += 1
        work += 1
        while owed[vertex] > 0 and end > first:
            is_heap = end - first > SCANNED_DEGREE
            work += pop_heaviest(arcs, first, end) if is_heap else _move_best_last(arcs, first, end)
            end -= 1
            scans += 1
            arc = arcs[end]
            receiver = receivers[arc.head]
            if outranks(arc.weight, vertex, receiver.weight, receiver.head):
                displaced = receiver.head
                work += _hold(state, arc.head, vertex, arc.weight)
                owed[vertex] -= 1
                if displaced >= 0:
                    owed[displaced] += 1
                    if owed[displaced] == 1 and untried_end[displaced] > start[displaced]:
                        queue[queued % n] = displaced
                        queued += 1
        untried_end[vertex] = end
    return served, queued, scans, work


@inlined
def _prefetch_ahead(state: Proposals, served: int) -> None:
    """Each load gives the addresses of the next, so three vertices are under way at once."""
    start, arcs, queue, n = state.start, state.arcs, state.queue, len(state.queue)
    far, near = queue[(served + 2 * _LOOKAHEAD) % n], queue[(served + _LOOKAHEAD // 2) % n]
    prefetch(start, far)
    prefetch(state.untried_end, far)
    prefetch(state.owed, far)
    prefetch_list(start, arcs, queue[(served + _LOOKAHEAD) % n])
    for place in range(start[near], min(state.untried_end[near], start[near] + SCANNED_DEGREE)):
        prefetch(state.receivers, arcs[place].head)


@inlined
def _move_best_last(arcs: NDArray, first: int, end: int) -> int:
    """As `pop_heaviest`, by a scan that has no branch to mispredict."""
    best = last = unsigned(end - 1)
    last_head, last_weight = head, weight = arcs[last].head, arcs[last].weight
    for place in range(unsigned(first), last):
        wins = outranks(arcs[place].weight, arcs[place].head, weight, head)
        best, head = choose(wins, place, best), choose(wins, arcs[place].head, head)
        weight = max(weight, arcs[place].weight)
    put_arc(arcs, best, last_head, last_weight)
    put_arc(arcs, last, head, weight)
    return end - first


@inlined
def _hold(state: Proposals, vertex: int, proposer: int, weight: int) -> int:
    """Put a proposal in the place of the weakest that the vertex holds, and return the work."""
    receiver = state.receivers[vertex]
    work = replace_top(
        state.held, receiver.first, receiver.first + receiver.room, -proposer, -weight
    )
    weakest = state.held[receiver.first]
    put_arc(state.receivers, vertex, -weakest.head, -weakest.weight)
    return work


@kernel
def _mark_mutual(
    u: NDArray, v: NDArray, weight: NDArray, receivers: NDArray, is_taken: NDArray
) -> None:
    """An edge is a pair unless the weakest proposal that one of its ends holds outranks it."""
    for edge in range(len(u)):
        prefetch(receivers, v[min(edge + 4 * _LOOKAHEAD, len(u) - 1)])
        at_u, at_v = receivers[u[edge]], receivers[v[edge]]
        is_beaten_at_u = outranks(at_u.weight, at_u.head, weight[edge], v[edge])
        is_beaten_at_v = outranks(at_v.weight, at_v.head, weight[edge], u[edge])
        is_taken[edge] = not (is_beaten_at_u | is_beaten_at_v)


ALGORITHM = Algorithm(
    name="b-suitor",
    description="Vertices propose to as many as their capacity; greedy's pairs",
    guarantee="1/2",
    time_bound="O(m log Δ)",
    source="Khan et al. 2016",
    solve=solve,
    takes_wide_integers=True,
    takes_capacities=True,
)
