"""An auction that finds most of the matching, and duals to go with it, before any tree grows.

A free vertex takes its most profitable edge from whoever holds the other end. Its own dual drops
to the profit of its second best edge, and the other end's rises to make the edge tight. So the
duals stay feasible throughout. Bids never settle on an odd cycle: those are left to the search.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, kernel, prefetch, prefetch_many, unsigned
from ..primitives.adjacency import Adjacency
from .leeway import PREMIUM_BITS, Leeway
from .state import HUB_DEGREE, NONE

# The auction ends when this many rounds leave more than this share of what was left before.
_ROUNDS = 8
_STALLED = 0.85

# Bids are this many places apart in each stage of prefetching.
_LEAD = 4

# A free vertex's mate says whether it bids in the next even round or the next odd one. So a hub
# that is outbid many times in one round is still scanned only once in each.
_WAITING = (-2, -3)


class Auction(NamedTuple):
    duals: NDArray[np.int64]
    mate: NDArray[np.int32]
    edge_scans: int
    work: int
    is_enough: bool  # nothing is left for a search to do


def run_auction(adjacency: Adjacency, floor: int, leeway: Leeway) -> Auction:
    """Bid in rounds, until that stops paying or the free vertices' duals are within the leeway.

    The weights and the floor must be even, and the duals will be. None goes below the floor.
    """
    start, arcs = adjacency
    lots = np.empty(len(start) - 1, [("dual", arcs.dtype["weight"]), ("mate", np.int32)])
    duals = lots["dual"]
    _open_lots(start, arcs, floor, lots)
    bidders = np.arange(len(lots), dtype=np.int32)
    scans, work, before = len(arcs), 2 * len(lots), np.inf
    while True:
        for turn in _WAITING * (_ROUNDS // 2):
            outbid, scanned = _bid_round(start, arcs, floor, leeway.premium, lots, bidders, turn)
            bidders, scans, work = bidders[:outbid], scans + scanned, work + len(bidders)
        left, spare = len(bidders), 0.0
        if leeway.spare_share:
            left = duals[bidders].sum(dtype=float)
            spare = leeway.spare(duals.sum(dtype=float) - left)
            work += len(lots)
        is_over = left > _STALLED * before or work + scans > leeway.work_limit(len(lots), len(arcs))
        if is_over or left <= spare:
            mate = np.maximum(lots["mate"], NONE)
            return Auction(duals.astype(np.int64), mate, scans, work + scans, left <= spare)
        before = left


@inlined
def opening_dual(start: NDArray, arcs: NDArray, floor: int, vertex: int) -> int:
    """Half the vertex's heaviest edge."""
    dual = floor
    for index in range(start[vertex], start[vertex + 1]):
        dual = max(dual, arcs[unsigned(index)].weight >> 1)
    return (dual + 1) & -2


@kernel
def _open_lots(start: NDArray, arcs: NDArray, floor: int, lots: NDArray) -> None:
    for vertex in range(len(lots)):
        lots[vertex].dual = opening_dual(start, arcs, floor, vertex)
        lots[vertex].mate = _WAITING[0]


@inlined
def _prefetch_bids(
    start: NDArray, arcs: NDArray, lots: NDArray, bidders: NDArray, place: int
) -> None:
    """Load what the coming bids will read, one link of the chain at each distance."""
    last = len(bidders) - 1
    far = bidders[min(place + 4 * _LEAD, last)]
    prefetch(start, far)
    prefetch(lots, far)
    nearer = bidders[min(place + 2 * _LEAD, last)]
    if lots[nearer].mate < 0:
        first, end = start[nearer], start[nearer + 1]
        prefetch(arcs, first)
        prefetch(arcs, (first + end) >> 1)
        prefetch(arcs, end - 1)
    near = bidders[min(place + _LEAD, last)]
    if lots[near].mate < 0:
        for index in range(start[near], min(start[near + 1], start[near] + HUB_DEGREE)):
            prefetch_many(lots, arcs[unsigned(index)].head)


@kernel
def _bid_round(
    start: NDArray,
    arcs: NDArray,
    floor: int,
    premium: int,
    lots: NDArray,
    bidders: NDArray,
    turn: int,
) -> tuple[int, int]:
    """Let each bidder bid once. The outbid take their places; returns their count and the scans."""
    outbid = scans = 0
    for place in range(len(bidders)):
        _prefetch_bids(start, arcs, lots, bidders, place)
        bidder = bidders[place]
        own = lots[bidder]
        if own.mate != turn or own.dual == floor:
            continue
        best = second = floor
        chosen = NONE
        for index in range(start[bidder], start[bidder + 1]):
            arc = arcs[unsigned(index)]
            lot = lots[unsigned(arc.head)]
            # Profits are even, so taking 1 off only lets a free vertex win a tie.
            profit = arc.weight - lot.dual - (lot.mate >= 0)
            chosen = index if profit > best else chosen
            second = max(second, min(best, profit))
            best = max(best, profit)
        scans += start[bidder + 1] - start[bidder]
        own.dual = (second + 1) & -2
        if chosen == NONE:
            continue
        head, weight = arcs[chosen].head, arcs[chosen].weight
        lot = lots[head]
        if lot.mate >= 0:
            prefetch(lots, lot.mate)
            lots[lot.mate].mate = _WAITING[0] + _WAITING[1] - turn
            bidders[outbid] = lot.mate
            outbid += 1
        lot.dual = weight + (weight * premium >> PREMIUM_BITS & -2) - own.dual
        own.mate, lot.mate = head, bidder
    return outbid, scans
