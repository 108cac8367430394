"""One bid of the auction, and a round of them, one after another.

A free vertex takes its most profitable edge from whoever holds the other end. Its own dual drops
to the profit of its second best edge, and the other end's rises to make the edge tight. So the
duals stay feasible throughout.
"""

from typing import NamedTuple

from numpy.typing import NDArray

from ...kernels import inlined, kernel, prefetch, prefetch_many, unsigned
from .leeway import PREMIUM_BITS
from .state import HUB_DEGREE, NONE

# Bids are this many places apart in each stage of prefetching.
_LEAD = 4

# A free vertex's mate says whether it bids in the next even round or the next odd one. So a hub
# that is outbid many times in one round is still scanned only once in each.
WAITING = (-2, -3)
# Or that it is bidding now, at the same time as others.
BIDDING = -4


class Market(NamedTuple):
    """A lot is a vertex's `dual` and `mate`, side by side because a bid reads both."""

    start: NDArray
    arcs: NDArray
    lots: NDArray
    floor: int
    premium: int


@inlined
def opening_dual(start: NDArray, arcs: NDArray, floor: int, vertex: int) -> int:
    """Half the vertex's heaviest edge."""
    dual = floor
    for index in range(start[vertex], start[vertex + 1]):
        dual = max(dual, arcs[unsigned(index)].weight >> 1)
    return (dual + 1) & -2


@kernel
def open_lots(market: Market, first: int, end: int) -> None:
    for vertex in range(first, end):
        market.lots[vertex].dual = opening_dual(market.start, market.arcs, market.floor, vertex)
        market.lots[vertex].mate = WAITING[0]


@inlined
def prefetch_bids(market: Market, bidders: NDArray, place: int) -> None:
    """Load what the coming bids will read, one link of the chain at each distance."""
    start, arcs, lots, last = market.start, market.arcs, market.lots, len(bidders) - 1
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


@inlined
def weigh_bid(market: Market, bidder: int) -> tuple[int, int, int, bool]:
    """The neighbour to take, if any, and the new duals of the bidder and of that neighbour.

    The last value tells whether a neighbour with a lower number is bidding too.
    """
    best = second = market.floor
    chosen, is_contested = NONE, False
    for index in range(market.start[bidder], market.start[bidder + 1]):
        arc = market.arcs[unsigned(index)]
        lot = market.lots[unsigned(arc.head)]
        # Profits are even, so taking 1 off only lets a free vertex win a tie.
        profit = arc.weight - lot.dual - (lot.mate >= 0)
        chosen = index if profit > best else chosen
        second = max(second, min(best, profit))
        best = max(best, profit)
        is_contested |= (lot.mate == BIDDING) & (arc.head < bidder)
    dual = (second + 1) & -2
    if chosen == NONE:
        return NONE, dual, 0, is_contested
    arc = market.arcs[unsigned(chosen)]
    price = arc.weight + (arc.weight * market.premium >> PREMIUM_BITS & -2) - dual
    return arc.head, dual, price, is_contested


@inlined
def award(lots: NDArray, bidder: int, head: int, price: int, turn: int, outbid: NDArray) -> bool:
    """Pair the two. True if another held the head: that one is listed, for the next round."""
    lot = lots[unsigned(head)]
    loser = lot.mate
    if loser >= 0:
        prefetch(lots, loser)
        lots[unsigned(loser)].mate = WAITING[0] + WAITING[1] - turn
        outbid[0] = loser
    lot.dual, lot.mate, lots[unsigned(bidder)].mate = price, bidder, head
    return loser >= 0


@kernel
def bid_in_turn(market: Market, bidders: NDArray, turn: int, outbid: NDArray) -> tuple[int, int]:
    """Let each bidder bid once. Lists the outbid, and returns their count and the scans."""
    count = scans = 0
    for place in range(len(bidders)):
        prefetch_bids(market, bidders, place)
        bidder = bidders[place]
        own = market.lots[bidder]
        if own.mate != turn or own.dual == market.floor:
            continue
        head, own.dual, price, _ = weigh_bid(market, bidder)
        scans += market.start[bidder + 1] - market.start[bidder]
        if head != NONE:
            count += award(market.lots, bidder, head, price, turn, outbid[count:])
    return count, scans
