"""Shortest paths finish an assignment. Each time that they run long, the auction goes on first."""

import numpy as np
from numpy.typing import NDArray

from ..tuning import assignment as tuning
from .auction import lowest_prices, new_market, run_phase
from .shortest_paths import Assignment, assign_rows


def assign(gains: NDArray) -> tuple[Assignment, int]:
    """The optimum, and the entries read. The last row of `gains` is the filler.

    An auction needs as many rows as columns, so copies of the filler take the columns left over.
    """
    rows, columns = len(gains) - 1, gains.shape[1]
    bidding = gains[: rows + (rows < columns)]
    order, prices = np.random.default_rng(0).permutation(columns), np.zeros(columns, np.int64)
    if rows == columns:
        prices = lowest_prices(bidding, prices)
    budget = 2 * columns + tuning.SCANS_PER_COLUMN * (columns - rows)
    budget += tuning.ENTRIES_BEFORE_AUCTION / columns
    owners, scans = assign_rows(gains, prices, order[order < rows], budget)
    work = (scans + 2 * rows) * columns
    if owners is not None:
        return Assignment(owners, prices), work

    market, increment = new_market(gains, prices), _spread(gains[:-1], prices)
    budget, shrink = tuning.SCANS_PER_COLUMN * columns, 4 * columns
    while owners is None:
        last = increment // shrink
        while increment > last:
            increment = increment // tuning.INCREMENT_FACTOR & -2
            work += run_phase(market, order, increment) if increment else 0
        prices = lowest_prices(bidding, market.prices)
        owners, scans = assign_rows(gains, prices, order, budget if increment else np.inf)
        work += (scans + 2 * rows) * columns
        budget, shrink = 2 * budget, tuning.INCREMENT_FACTOR**4
    return Assignment(owners, prices), work


def _spread(gains: NDArray, prices: NDArray) -> int:
    """How much worse than its best a row's ordinary column is, by a sample.

    Columns beyond a wide gap are forbidden ones. Starting from those would cost a phase for each
    factor of `INCREMENT_FACTOR` by which they are worse.
    """
    sample = prices - gains[:: len(gains) // 16 + 1]
    losses = sample - sample.min(axis=1, keepdims=True)
    losses = np.sort(losses[losses > 0])[len(sample) :]
    gaps = np.flatnonzero(losses[1:] // tuning.WIDE_GAP > losses[:-1])
    ordinary = losses[: gaps[0] + 1] if len(gaps) else losses
    return int(ordinary[len(ordinary) // 2]) if len(ordinary) else 0
