"""Suitor: each vertex proposes along its heaviest edge that beats the offer held at the far end.

A displaced suitor proposes again. In the end the suitors are mutual, and are greedy's pairs.
First choices that are mutual are matched at once. The rest goes in rounds: the threads choose
partners against the offers of the round before, and then the proposals are made in order. So not
even the counters depend on the threads.

The paper's threads propose under locks instead. Here one thread finishes alone once few are left.
Mutual first choices come straight from the edge list, on one thread: nothing can displace them, and
most edges then need no list. The paper's lists are all unsorted, O(mΔ), or all sorted. Here a list
that was scanned 12 times becomes a heap, so a hub that is displaced again and again stays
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
from .dominant_edges import free_edges, match_dominant_edges

# Fewer seekers than this are not worth waking a thread for.
_CROWD = 2048

# A vertex that has scanned its list this often makes a heap of it, so no hub goes quadratic.
_SCANS_BEFORE_HEAP = 12

# A proposal is chosen in one loop and made in another.
_PROPOSAL_WORK = 2

_NOBODY = -1


class Courtship(NamedTuple):
    """`offers[v]` is the arc from v to its suitor. `choices[i]` is the arc that seeker i chose.

    Once a vertex's list is a heap, `heap_end` says where it ends.
    """

    start: NDArray[np.int64]
    arcs: NDArray
    offers: NDArray
    seekers: NDArray[np.int64]
    choices: NDArray
    times_scanned: NDArray[np.int8]
    heap_end: NDArray[np.int64]


def solve(graph: Graph, threads: int | None) -> Solution:
    edges = graph.u, graph.v, comparable(graph.weight)
    mate = match_dominant_edges(graph.n, *edges)
    u, v, weight = free_edges(*edges, mate)
    courtship = _no_offers(*build_adjacency(graph.n, u, v, weight))
    counters = _court(courtship, threads)
    setup = 3 * graph.m + adjacency_work(graph.n, len(u)) + 8 * graph.n
    counters.update(edge_scans=2 * graph.m, work=setup)
    np.maximum(mate, courtship.offers["head"], out=mate)
    return Solution(mate, guarantee=0.5, counters=counters)


def _court(courtship: Courtship, threads: int | None) -> Counter[str]:
    """Go on until nobody has a proposal left to make, and count the work."""
    seeking, counters = len(courtship.seekers), Counter(edge_scans=0, work=0)
    choose_partners = partial(_choose_partners, courtship)
    per_slice = SLICE * seeking // (len(courtship.arcs) + 1)
    with Team(threads) as team:
        while seeking >= _CROWD:
            for scans, work in team.share(choose_partners, seeking, per_slice):
                counters.update(edge_scans=scans, work=work)
            seeking = _propose(courtship, seeking)
    while seeking:
        seeking, scans, work = _finish_alone(courtship, seeking)
        counters.update(edge_scans=scans, work=work)
    return counters


def _no_offers(start: NDArray, arcs: NDArray) -> Courtship:
    n = len(start) - 1
    offers = np.zeros(n, arcs.dtype)
    offers["head"] = _NOBODY
    seekers = np.flatnonzero(start[1:] > start[:-1])
    return Courtship(
        start,
        arcs,
        offers,
        seekers,
        choices=np.empty(len(seekers), arcs.dtype),
        times_scanned=np.zeros(n, np.int8),
        heap_end=np.empty(n, np.int64),
    )


@kernel
def _choose_partners(courtship: Courtship, first: int, end: int) -> tuple[int, int]:
    """Fill `choices[first:end]`. It writes only to what these seekers own."""
    start, seekers = courtship.start, courtship.seekers
    scans = work = 0
    for turn in range(first, end):
        prefetch(start, seekers[min(turn + 16, end - 1)])
        soon = seekers[min(turn + 8, end - 1)]
        prefetch(courtship.arcs, start[soon])
        prefetch(courtship.arcs, start[soon + 1] - 1)
        partner, weight, scanned, sifted = _best_partner(courtship, seekers[turn])
        put_arc(courtship.choices, turn, partner, weight)
        scans += scanned
        work += _PROPOSAL_WORK + scanned + sifted
    return scans, work


@kernel
def _propose(courtship: Courtship, seeking: int) -> int:
    """Make the chosen proposals. The refused and the displaced are the next round's seekers."""
    seekers, still_seeking = courtship.seekers, 0
    for turn in range(seeking):
        prefetch(courtship.offers, courtship.choices[min(turn + 16, seeking - 1)].head)
        choice = courtship.choices[turn]
        loser = _offer(courtship.offers, seekers[turn], choice.head, choice.weight)
        seekers[still_seeking] = loser
        still_seeking += loser != _NOBODY
    return still_seeking


@kernel
def _finish_alone(courtship: Courtship, seeking: int) -> tuple[int, int, int]:
    """The sequential algorithm, for one slice: whoever is displaced goes next."""
    scans = work = 0
    while seeking and work < SLICE:
        seeker = courtship.seekers[seeking - 1]
        partner, weight, scanned, sifted = _best_partner(courtship, seeker)
        loser = courtship.seekers[seeking - 1] = _offer(courtship.offers, seeker, partner, weight)
        seeking -= loser == _NOBODY
        scans += scanned
        work += _PROPOSAL_WORK + scanned + sifted
    return seeking, scans, work


@inlined
def _offer(offers: NDArray, seeker: int, partner: int, weight: int) -> int:
    """Propose, and return who must now look elsewhere."""
    if partner == _NOBODY:
        return _NOBODY
    rival, rival_weight = offers[partner].head, offers[partner].weight
    wins = outranks(weight, seeker, rival_weight, rival)
    put_arc(offers, partner, choose(wins, seeker, rival), max(weight, rival_weight))
    return choose(wins, rival, seeker)


@inlined
def _best_partner(courtship: Courtship, seeker: int) -> tuple[int, int, int, int]:
    """The best neighbour that would accept, the edge's weight, the arcs read and the heap work."""
    if courtship.times_scanned[seeker] >= _SCANS_BEFORE_HEAP:
        return _best_in_heap(courtship, seeker)
    courtship.times_scanned[seeker] += 1
    first, end = courtship.start[seeker], courtship.start[seeker + 1]
    partner, heaviest = _NOBODY, 0
    for place in range(unsigned(first), unsigned(end)):
        arc = courtship.arcs[place]
        offer = courtship.offers[unsigned(arc.head)]
        weight = choose(outranks(arc.weight, seeker, offer.weight, offer.head), arc.weight, 0)
        # Heads rise along the list, so the first of equal weights is the one that outranks.
        partner = choose(weight > heaviest, arc.head, partner)
        heaviest = max(heaviest, weight)
    return partner, heaviest, end - first, 0


@inlined
def _best_in_heap(courtship: Courtship, seeker: int) -> tuple[int, int, int, int]:
    """Offers only rise, so a neighbour that would refuse now is dropped for good."""
    arcs, first = courtship.arcs, courtship.start[seeker]
    scans = sifted = 0
    if courtship.times_scanned[seeker] == _SCANS_BEFORE_HEAP:
        courtship.times_scanned[seeker] += 1
        courtship.heap_end[seeker] = courtship.start[seeker + 1]
        sifted += heapify(arcs, first, courtship.heap_end[seeker])
        scans += courtship.heap_end[seeker] - first
    while courtship.heap_end[seeker] > first:
        sifted += pop_heaviest(arcs, first, courtship.heap_end[seeker])
        courtship.heap_end[seeker] -= 1
        scans += 1
        arc = arcs[courtship.heap_end[seeker]]
        offer = courtship.offers[arc.head]
        if outranks(arc.weight, seeker, offer.weight, offer.head):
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
