"""An auction that finds most of the matching, and duals to go with it, before any tree grows.

Bids never settle on an odd cycle: those are left to the search.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import kernel
from ...kernels.threads import Team
from ..primitives.adjacency import Adjacency
from ..tuning import blossom as tuning
from .bids import WAITING, Market, open_lots
from .joint_bids import Rounds
from .state import NONE
from .tolerance import Tolerance


class Auction(NamedTuple):
    duals: NDArray[np.int64]
    mate: NDArray[np.int32]
    edge_scans: int
    work: int
    is_enough: bool  # nothing is left for a search to do
    paying_rounds: int  # those before it stalled


def run_auction(
    adjacency: Adjacency,
    floor: int,
    tolerance: Tolerance,
    most_rounds: float = np.inf,
    opening: NDArray[np.int64] | None = None,
) -> Auction:
    """Bid in rounds, until that stops paying or the free vertices' duals are within the tolerance.

    The weights and the floor must be even, and the duals will be. None goes below the floor. They
    start at the `opening` duals, which must be feasible, or else at half the heaviest edges.

    The duals stay feasible and the pairs tight, but for the premium. A round costs O(m) at most,
    and the rounds go on only while a fixed share of what was left is dealt with.
    """
    start, arcs = adjacency
    n = len(start) - 1
    lots = np.empty(n, [("dual", arcs.dtype["weight"]), ("mate", np.int32)])
    market, duals = Market(start, arcs, lots, floor, tolerance.premium), lots["dual"]
    bidders, work, before = np.arange(n, dtype=np.int32), len(arcs) + 2 * n, np.inf
    with Team.for_work(len(arcs)) as team:
        if opening is None:
            team.share(partial(open_lots, market), n, n)
        else:
            lots["dual"], lots["mate"] = opening, WAITING[0]
        rounds, paying = Rounds(market, team), 0
        while True:
            for turn in WAITING * (tuning.AUCTION_ROUNDS // 2):
                work += len(bidders)
                bidders = rounds.run(bidders, turn)
            left, allowed = len(bidders), 0.0
            if tolerance.free_share:
                left = duals[bidders].sum(dtype=float)
                allowed = tolerance.allowed_free_duals(duals.sum(dtype=float) - left)
                work += n
            is_spent = work + rounds.scans > tolerance.work_limit(n, len(arcs))
            is_stalled = left > tuning.STALLED_SHARE * before
            paying += 0 if is_stalled else tuning.AUCTION_ROUNDS
            if is_stalled or is_spent or left <= allowed or paying >= most_rounds:
                break
            before = left
        y, mate = np.empty(n, np.int64), np.empty(n, np.int32)
        team.share(lambda a, b: _close_lots(lots[a:b], y[a:b], mate[a:b]), n, n)
    scans = len(arcs) + rounds.scans
    return Auction(y, mate, scans, work + rounds.scans, left <= allowed, paying)


@kernel
def _close_lots(lots: NDArray, duals: NDArray, mate: NDArray) -> None:
    for vertex in range(len(lots)):
        duals[vertex], mate[vertex] = lots[vertex].dual, max(lots[vertex].mate, NONE)
