"""One bid of the auction, and a round of them, one after another.

A free vertex takes its most profitable edge from whoever holds the other end. Its own dual drops
to the profit of its second best edge, and the other end's rises to make the edge tight. So the
duals stay feasible throughout.
"""

from typing import NamedTuple

from numpy.typing import NDArray

from ...kernels import choose, inlined, kernel, prefetch, prefetch_many, unsigned
from ..primitives.adjacency import prefetch_list
from ..tuning.blossom import CACHED_VERTICES, HUB_DEGREE
from .state import NONE
from .tolerance import PREMIUM_BITS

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
def _arcs_of(market: Market, vertex: int) -> tuple[int, int]:
    return market.start[unsigned(vertex)], market.start[unsigned(vertex + 1)]


@inlined
def degree_of(market: Market, vertex: int) -> int:
    first, end = _arcs_of(market, vertex)
    return end - first


@inlined
def prefetch_bids(market: Market, bidders: NDArray, place: int) -> None:
    """Load what the coming bids will read, one link of the chain at each distance."""
    start, arcs, lots, last = market.start, market.arcs, market.lots, len(bidders) - 1
    far = bidders[unsigned(min(place + 4 * _LEAD, last))]
    prefetch(start, far)
    prefetch(lots, far)
    prefetch_list(start, arcs, bidders[unsigned(min(place + 2 * _LEAD, last))])
    near = bidders[unsigned(min(place + _LEAD, last))]
    if len(lots) > CACHED_VERTICES and lots[unsigned(near)].mate < 0:
        first, end = _arcs_of(market, near)
        for index in range(first, min(end, first + HUB_DEGREE)):
            prefetch_many(lots, arcs[unsigned(index)].head)


@inlined
def weigh_bid(market: Market, bidder: int) -> tuple[int, int, int, bool]:
    """The neighbour to take, if any, and the new duals of the bidder and of that neighbour.

    The last value tells whether a neighbour with a lower number is bidding too.

    With those duals the edge taken is tight, and every edge of the bidder stays covered. It changes
    nothing yet, and costs O(degree).
    """
    best = second = market.floor
    chosen, is_contested = NONE, False
    first, end = _arcs_of(market, bidder)
    for index in range(first, end):
        arc = market.arcs[unsigned(index)]
        lot = market.lots[unsigned(arc.head)]
        # Profits are even, so taking 1 off only lets a free vertex win a tie.
        profit = arc.weight - lot.dual - (lot.mate >= 0)
        chosen = choose(profit > best, index, chosen)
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
def award(lots: NDArray, bidder: int, head: int, price: int, turn: int) -> int:
    """Pair the two. Returns who held the head, to bid in the next round, or a negative number."""
    lot = lots[unsigned(head)]
    loser = lot.mate
    # Without a loser this write does no harm, and no processor could predict a test for one.
    freed = choose(loser >= 0, loser, bidder)
    prefetch(lots, freed)
    lots[unsigned(freed)].mate = WAITING[0] + WAITING[1] - turn
    lot.dual, lot.mate, lots[unsigned(bidder)].mate = price, bidder, head
    return loser


@kernel
def bid_in_turn(market: Market, bidders: NDArray, turn: int, outbid: NDArray) -> tuple[int, int]:
    """Let each bidder bid once. Lists the outbid, and returns their count and the scans."""
    count = scans = 0
    for place in range(len(bidders)):
        prefetch_bids(market, bidders, place)
        bidder = bidders[place]
        own = market.lots[unsigned(bidder)]
        if own.mate != turn or own.dual == market.floor:
            continue
        head, own.dual, price, _ = weigh_bid(market, bidder)
        scans += degree_of(market, bidder)
        if head != NONE:
            loser = outbid[unsigned(count)] = award(market.lots, bidder, head, price, turn)
            count += loser >= 0
    return count, scans
