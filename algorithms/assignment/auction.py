"""Rough prices for the columns, by an auction with a falling increment (Bertsekas 1988).

Shortest paths are short once the prices are nearly right. Nothing here has to be exact.

Where some rows outnumber the columns that they can afford, they raise those columns' prices by one
increment at a time, for as long as the next best column is dearer. So in a phase that runs long,
bids take turns with shortest paths, each of which places a row and raises the prices by any amount
at once. A phase then costs O(n³) whatever the weights.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, kernel
from ..tuning import assignment as tuning
from .shortest_paths import FAR, FREE, assign_one_more

_BLOCK = 64


class Market(NamedTuple):
    """There are as many rows as columns: the last row of `gains` stands for those that it lacks.

    Prices only rise, so a row's least price less gain in a block of columns, once known, stays a
    lower bound in `floors`. A bid looks only at the blocks whose bound is low enough to matter.
    """

    gains: NDArray[np.int64]
    prices: NDArray[np.int64]
    floors: NDArray[np.int64]


def new_market(gains: NDArray, prices: NDArray) -> Market:
    return Market(gains, prices, np.full((len(gains), -(-len(prices) // _BLOCK)), -FAR))


def run_phase(market: Market, rows: NDArray, increment: int) -> int:
    """Let the rows bid until nearly all have a column. Returns the entries read."""
    owners, waiting = np.full(len(rows), FREE), rows.copy()
    count, spare, work = len(rows), int(tuning.UNASSIGNED_SHARE * len(rows)), 0
    bids = tuning.BIDS_BEFORE_PATHS * len(rows)
    while count > spare:
        if bids > 0:
            count, bids, read = _bid(market, owners, waiting, count, spare, increment, bids)
        else:
            count -= 1
            read = assign_one_more(market.gains, market.prices, owners, waiting[count])
            bids = read // (2 * _BLOCK)  # as many as cost about what the path did
        work += read
    cheapest = market.prices.min()
    market.prices[:] -= cheapest
    market.floors[:] -= cheapest
    return work


@kernel
def _bid(
    market: Market,
    owners: NDArray,
    waiting: NDArray,
    count: int,
    spare: int,
    increment: int,
    bids: int,
) -> tuple[int, int, int]:
    """Rounds of bids for one slice. Returns the rows and the bids left, and the entries read."""
    work = 0
    while count > spare and bids > 0 and work < 8 * SLICE:
        outbid, bids = 0, bids - count
        for place in range(count):
            bidder = waiting[place]
            column, lead, read = _best_two(market, min(bidder, len(market.gains) - 1))
            market.prices[column] += lead + increment
            waiting[outbid] = owners[column]
            outbid += owners[column] != FREE
            owners[column] = bidder
            work += read
        count = outbid
    return count, bids, work


@inlined
def _least_in(gains: NDArray, prices: NDArray) -> int:
    least = FAR
    for place in range(len(gains)):
        least = min(least, prices[place] - gains[place])
    return least


@inlined
def _best_two(market: Market, row: int) -> tuple[int, int, int]:
    """The row's best column, its lead over the second best, and the entries read."""
    gains, floors = market.gains[row], market.floors[row]
    best, second, best_first, read = FAR, FAR, 0, len(floors)
    # The blocks that were best last time come first, since they are likely to rule out the rest.
    likely = runner_up = 0
    for block in range(1, len(floors)):
        if floors[block] < floors[likely]:
            likely, runner_up = block, likely
        elif floors[block] < floors[runner_up] or runner_up == likely:
            runner_up = block
    for turn in range(-2, len(floors)):
        block = turn if turn >= 0 else likely if turn == -2 else runner_up
        if floors[block] >= second or (turn > -2 and block == likely):
            continue
        if turn >= 0 and block == runner_up:
            continue
        first = block * _BLOCK
        least = _least_in(gains[first : first + _BLOCK], market.prices[first : first + _BLOCK])
        floors[block], read = least, read + _BLOCK
        second = min(second, max(best, least))
        if least < best:
            best, best_first = least, first

    gains = gains[best_first : best_first + _BLOCK]
    prices, found = market.prices[best_first : best_first + _BLOCK], _BLOCK
    for place in range(len(gains)):
        found = min(found, place if prices[place] - gains[place] == best else _BLOCK)
    for place in range(len(gains)):
        second = min(second, FAR if place == found else prices[place] - gains[place])
    return best_first + found, second - best, read


def lowest_prices(gains: NDArray, prices: NDArray) -> NDArray[np.int64]:
    """Prices at which every column is some row's best. Equal columns get equal ones."""
    lowest, step = np.full(len(prices), -FAR), 8 * SLICE // len(prices) + 1
    for first in range(0, len(gains), step):
        _reach_best(gains[first : first + step], prices, lowest)
    return lowest - lowest.min()


@kernel
def _reach_best(gains: NDArray, prices: NDArray, lowest: NDArray) -> None:
    """Raise `lowest` to the prices at which a column is as good as these rows' best."""
    for row in gains:
        least = _least_in(row, prices)
        for column in range(len(row)):
            lowest[column] = max(lowest[column], row[column] + least)
