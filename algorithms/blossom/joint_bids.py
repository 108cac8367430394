"""A round of the auction on threads: a block of bidders weighs its bids at the same time.

Only a bidder's own dual ever falls. So a bid that was weighed at the block's opening prices keeps
the duals feasible, unless a neighbour bids too or the price has passed it meanwhile. Those few
bid again, one after another. The blocks depend on the graph alone, and so do the pairs.
"""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, kernel, prefetch, unsigned
from ...kernels.threads import Team
from ..tuning import blossom as tuning
from .bids import BIDDING, Market, award, bid_in_turn, degree_of, prefetch_bids, weigh_bid
from .state import NONE

_LOOKAHEAD = 16
_CONTESTED = -2


class Rounds:
    """Runs rounds of bids, in blocks for as long as that pays."""

    def __init__(self, market: Market, team: Team) -> None:
        self._market, self._team = market, team
        n, self.scans = len(market.lots), 0
        degree = max(len(market.arcs), n, 1) / max(n, 1)
        self._least = tuning.LEAST_BLOCK_ARCS / degree
        self._block = int(min(tuning.BLOCK_ARCS_PER_VERTEX * n, SLICE / 4) / degree)
        self._slice = int(SLICE / degree) + 1
        room = self._block if self._block >= self._least else 0
        dual = market.lots.dtype["dual"]
        self._entered = np.empty(room, np.int32)
        self._offers = np.empty(room, [("dual", dual), ("price", dual), ("head", np.int32)])

    def run(self, bidders: NDArray[np.int32], turn: int) -> NDArray[np.int32]:
        """Let each bidder bid once, and return the outbid, who take the first places."""
        done = count = 0
        while done < len(bidders):
            is_joint = min(len(bidders) - done, self._block) >= self._least
            block = bidders[done : done + (self._block if is_joint else self._slice)]
            done += len(block)
            if is_joint:
                block, outbid = self._bid_jointly(block, turn, bidders[count:])
                count += outbid
            outbid, scans = bid_in_turn(self._market, block, turn, bidders[count:])
            count += outbid
            self.scans += scans
        return bidders[:count]

    def _bid_jointly(self, block: NDArray, turn: int, outbid: NDArray) -> tuple[NDArray, int]:
        """Returns those who must bid again, and how many were outbid."""
        entered = self._entered[: _enter(self._market, block, turn, self._entered)]
        self.scans += sum(self._team.share(partial(self._weigh, entered), len(entered), len(block)))
        again, count = _accept(self._market.lots, entered, self._offers, turn, outbid)
        if again > tuning.MOST_REPEATED_BIDS * len(block):
            self._block = 0
        return entered[:again], count

    def _weigh(self, entered: NDArray, first: int, end: int) -> int:
        return _weigh_all(self._market, entered[first:end], self._offers[first:end])


@kernel
def _enter(market: Market, block: NDArray, turn: int, entered: NDArray) -> int:
    count = 0
    for place in range(len(block)):
        prefetch(market.lots, block[min(place + 2 * _LOOKAHEAD, len(block) - 1)])
        own = market.lots[unsigned(block[place])]
        does_bid = (own.mate == turn) & (own.dual != market.floor)
        own.mate = BIDDING if does_bid else own.mate
        entered[unsigned(count)] = block[place]
        count += does_bid
    return count


@kernel
def _weigh_all(market: Market, bidders: NDArray, offers: NDArray) -> int:
    scans = 0
    for place in range(len(bidders)):
        prefetch_bids(market, bidders, place)
        bidder, offer = bidders[place], offers[place]
        head, offer.dual, offer.price, is_contested = weigh_bid(market, bidder)
        offer.head = _CONTESTED if is_contested else head
        scans += degree_of(market, bidder)
    return scans


@kernel
def _accept(
    lots: NDArray, bidders: NDArray, offers: NDArray, turn: int, outbid: NDArray
) -> tuple[int, int]:
    """Those who must bid again take the first places. Returns their count and the outbid's."""
    again = count = 0
    last = len(bidders) - 1
    for place in range(len(bidders)):
        far, near = min(place + 2 * _LOOKAHEAD, last), min(place + _LOOKAHEAD, last)
        prefetch(lots, bidders[far])
        prefetch(lots, max(offers[far].head, 0))
        prefetch(lots, max(lots[unsigned(max(offers[near].head, 0))].mate, 0))
        bidder, offer = bidders[place], offers[place]
        own = lots[unsigned(bidder)]
        if own.mate != BIDDING:  # A neighbour has taken it.
            continue
        own.mate = turn
        if offer.head == NONE:
            own.dual = offer.dual
        elif offer.head == _CONTESTED or offer.price < lots[unsigned(offer.head)].dual:
            bidders[again] = bidder
            again += 1
        else:
            own.dual = offer.dual
            loser = outbid[unsigned(count)] = award(lots, bidder, offer.head, offer.price, turn)
            count += loser >= 0
    return again, count
