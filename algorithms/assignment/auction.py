"""Prices for the columns, by an auction with a falling increment (Bertsekas 1988).

Invariant: prices only rise, and a row that bid for its column pays at most two increments more than
for its best. Nothing here has to be exact: shortest paths are short once the prices are nearly
right.

Where some rows outnumber the columns that they can afford, they wage a *price war*: they raise
those columns' prices by one increment at a time, for as long as the next best column is dearer. So
in a phase that runs long, bids take turns with shortest paths, each of which places a row and
raises the prices by any amount at once. A phase then costs at most O(n) paths and as much in bids.
"""

from numpy.typing import NDArray

from ...kernels import SLICE, kernel
from ..tuning import assignment as tuning
from .market import Market, best_two, set_prices
from .rounding import FREE
from .shortest_paths import assign_some, new_paths


def run_phase(
    market: Market, rows: NDArray, increment: int, budget: float
) -> tuple[NDArray | None, int]:
    """Each column's row once all rows have one, and the entries read.

    Paths join in once the bids have read `budget`, or sooner for the last few rows, which take the
    most bids. It stops with None if the paths read that much too.
    """
    paths, waiting, count, work = new_paths(market), rows.copy(), len(rows), 0
    one_pass = len(rows) ** 2
    while count and work < min(budget, one_pass * (1 + count * tuning.PASSES_OF_BIDS_PER_ROW)):
        allowed = min(one_pass // 4 + 1, 8 * SLICE)
        count, read = _bid(market, paths.owners, waiting, count, increment, allowed)
        work += read
    while count:
        count -= 1
        paths.handicaps[:] = paths.owners != FREE
        _, path = assign_some(market, paths, waiting[count : count + 1], 1)
        count, read = _bid(market, paths.owners, waiting, count, increment, path)
        work, budget = work + path + read, budget - path
        if budget < 0:
            return None, work
    set_prices(market, market.prices)
    return paths.owners, work


@kernel
def _bid(
    market: Market, owners: NDArray, waiting: NDArray, count: int, increment: int, allowed: int
) -> tuple[int, int]:
    """The first `count` waiting rows bid in turns. Returns the rows left, and the work."""
    work = place = 0
    while count and work < allowed:
        bidder = waiting[place]
        column, best, second, read = best_two(market, bidder, increment)
        market.prices[column] += second - best + increment
        waiting[place], owners[column] = owners[column], bidder
        if waiting[place] == FREE:
            count -= 1
            waiting[place] = waiting[count]
        place = place + 1 if place + 1 < count else 0
        work += read
    return count, work
