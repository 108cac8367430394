"""Suitor: each vertex proposes along its heaviest edge that beats the offer held at the far end.

A displaced suitor proposes again. In the end the suitors are mutual, and are greedy's pairs.
First choices that are mutual are matched at once. The rest goes in rounds: the threads choose
partners against the offers of the round before, and then the proposals are made in order. So not
even the counters depend on the threads.

The paper's threads propose under locks instead. Here one thread finishes alone once few are left.
Mutual first choices come straight from the edge list, on one thread: nothing can displace them, and
most edges then need no list. The paper's lists are all unsorted, O(mΔ), or all sorted. Here a list
that was scanned many times becomes a heap, so a hub that is displaced again and again stays
near-linear.
"""

from collections import Counter
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE, choose, inlined, kernel, prefetch, unsigned
from ...kernels.threads import Team
from ..interface import Algorithm, Solution
from ..primitives.adjacency import build_adjacency
from ..primitives.arc_heap import heapify, outranks, pop_heaviest, put_arc
from ..primitives.weight_types import comparable
from ..primitives.work import adjacency_work
from ..tuning.approximations import PROPOSERS_FOR_A_ROUND, SCANS_BEFORE_HEAP
from .dominant_edges import free_edges, match_dominant_edges

# A proposal is chosen in one loop and made in another.
_PROPOSAL_WORK = 2

_NOBODY = -1


class Proposals(NamedTuple):
    """`offers[v]` is the arc from v to its suitor. `choices[i]` is the arc that proposer i chose.

    Once a vertex's list is a heap, `heap_end` says where it ends.
    """

    start: NDArray[np.int64]
    arcs: NDArray
    offers: NDArray
    proposers: NDArray[np.int64]
    choices: NDArray
    times_scanned: NDArray[np.int8]
    heap_end: NDArray[np.int64]


def solve(graph: Graph, threads: int | None) -> Solution:
    edges = graph.u, graph.v, comparable(graph.weight)
    mate = match_dominant_edges(graph.n, *edges)
    u, v, weight = free_edges(*edges, mate)
    state = _no_offers(*build_adjacency(graph.n, u, v, weight))
    counters = _propose_until_stable(state, threads)
    setup = 3 * graph.m + adjacency_work(graph.n, len(u)) + 8 * graph.n
    counters.update(edge_scans=2 * graph.m, work=setup)
    np.maximum(mate, state.offers["head"], out=mate)
    return Solution(mate, guarantee=0.5, counters=counters)


def _propose_until_stable(state: Proposals, threads: int | None) -> Counter[str]:
    """Propose until nobody can. Offers only rise, so each arc carries one proposal at most."""
    active, counters = len(state.proposers), Counter(edge_scans=0, work=0)
    choose_partners = partial(_choose_partners, state)
    per_slice = SLICE * active // (len(state.arcs) + 1)
    with Team(threads) as team:
        while active >= PROPOSERS_FOR_A_ROUND:
            for scans, work in team.share(choose_partners, active, per_slice):
                counters.update(edge_scans=scans, work=work)
            active = _propose(state, active)
    while active:
        active, scans, work = _finish_alone(state, active)
        counters.update(edge_scans=scans, work=work)
    return counters


def _no_offers(start: NDArray, arcs: NDArray) -> Proposals:
    n = len(start) - 1
    offers = np.zeros(n, arcs.dtype)
    offers["head"] = _NOBODY
    proposers = np.flatnonzero(start[1:] > start[:-1])
    return Proposals(
        start,
        arcs,
        offers,
        proposers,
        choices=np.empty(len(proposers), arcs.dtype),
        times_scanned=np.zeros(n, np.int8),
        heap_end=np.empty(n, np.int64),
    )


@kernel
def _choose_partners(state: Proposals, first: int, end: int) -> tuple[int, int]:
    """Fill `choices[first:end]`. It writes only to what these proposers own."""
    start, proposers = state.start, state.proposers
    scans = work = 0
    for turn in range(first, end):
        prefetch(start, proposers[min(turn + 16, end - 1)])
        soon = proposers[min(turn + 8, end - 1)]
        prefetch(state.arcs, start[soon])
        prefetch(state.arcs, start[soon + 1] - 1)
        partner, weight, scanned, sifted = _best_partner(state, proposers[turn])
        put_arc(state.choices, turn, partner, weight)
        scans += scanned
        work += _PROPOSAL_WORK + scanned + sifted
    return scans, work


@kernel
def _propose(state: Proposals, active: int) -> int:
    """Make the chosen proposals. The refused and the displaced are the next round's proposers."""
    proposers, remaining = state.proposers, 0
    for turn in range(active):
        prefetch(state.offers, state.choices[min(turn + 16, active - 1)].head)
        choice = state.choices[turn]
        rejected = _offer(state.offers, proposers[turn], choice.head, choice.weight)
        proposers[remaining] = rejected
        remaining += rejected != _NOBODY
    return remaining


@kernel
def _finish_alone(state: Proposals, active: int) -> tuple[int, int, int]:
    """The sequential algorithm, for one slice: whoever is displaced goes next."""
    scans = work = 0
    while active and work < SLICE:
        proposer = state.proposers[active - 1]
        partner, weight, scanned, sifted = _best_partner(state, proposer)
        rejected = state.proposers[active - 1] = _offer(state.offers, proposer, partner, weight)
        active -= rejected == _NOBODY
        scans += scanned
        work += _PROPOSAL_WORK + scanned + sifted
    return active, scans, work


@inlined
def _offer(offers: NDArray, proposer: int, partner: int, weight: int) -> int:
    """Propose, and return who must now look elsewhere."""
    if partner == _NOBODY:
        return _NOBODY
    holder, holder_weight = offers[partner].head, offers[partner].weight
    wins = outranks(weight, proposer, holder_weight, holder)
    put_arc(offers, partner, choose(wins, proposer, holder), max(weight, holder_weight))
    return choose(wins, holder, proposer)


@inlined
def _best_partner(state: Proposals, proposer: int) -> tuple[int, int, int, int]:
    """The best neighbour that would accept, the edge's weight, the arcs read and the heap work."""
    if state.times_scanned[proposer] >= SCANS_BEFORE_HEAP:
        return _best_in_heap(state, proposer)
    state.times_scanned[proposer] += 1
    first, end = state.start[proposer], state.start[proposer + 1]
    partner, heaviest = _NOBODY, 0
    for place in range(unsigned(first), unsigned(end)):
        arc = state.arcs[place]
        offer = state.offers[unsigned(arc.head)]
        weight = choose(outranks(arc.weight, proposer, offer.weight, offer.head), arc.weight, 0)
        # Heads rise along the list, so the first of equal weights is the one that outranks.
        partner = choose(weight > heaviest, arc.head, partner)
        heaviest = max(heaviest, weight)
    return partner, heaviest, end - first, 0


@inlined
def _best_in_heap(state: Proposals, proposer: int) -> tuple[int, int, int, int]:
    """Offers only rise, so a neighbour that would refuse now is dropped for good."""
    arcs, first = state.arcs, state.start[proposer]
    scans = sifted = 0
    if state.times_scanned[proposer] == SCANS_BEFORE_HEAP:
        state.times_scanned[proposer] += 1
        state.heap_end[proposer] = state.start[proposer + 1]
        sifted += heapify(arcs, first, state.heap_end[proposer])
        scans += state.heap_end[proposer] - first
    while state.heap_end[proposer] > first:
        sifted += pop_heaviest(arcs, first, state.heap_end[proposer])
        state.heap_end[proposer] -= 1
        scans += 1
        arc = arcs[state.heap_end[proposer]]
        offer = state.offers[arc.head]
        if outranks(arc.weight, proposer, offer.weight, offer.head):
            return arc.head, arc.weight, scans, sifted
    return _NOBODY, 0, scans, sifted


ALGORITHM = Algorithm(
    name="suitor",
    description="Vertices propose and displace each other, on threads; greedy's pairs",
    guarantee="1/2",
    time_bound="O(m log Δ)",
    source="Manne and Halappanavar 2014",
    solve=solve,
    parameters={"threads": None},
    takes_wide_integers=True,
)
