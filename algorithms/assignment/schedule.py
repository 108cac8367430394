"""Shortest paths finish an assignment. Each time that they run long, the auction goes on first.

Among many near ties, as between points on a line, paths stay long at every increment. The auction
then ends by itself, once its own assignment is proven to the tolerance for real weights.
"""

import numpy as np
from numpy.typing import NDArray

from ..precision.tiers import tiers_of
from ..tuning import assignment as tuning
from .auction import run_phase
from .market import Market, gains_at, least_costs, lower_prices
from .rounding import FAR
from .shortest_paths import assign_rows


def assign(market: Market, is_integer: bool) -> tuple[NDArray, int]:
    """Each column's row in the optimum, and the entries read. The prices then prove it."""
    rows, columns = market.table.rows, market.table.columns
    order = np.random.default_rng(0).permutation(columns)
    # Without the fillers, the columns that stay free must keep their price of 0.
    work = lower_prices(market, FAR // 2) if rows == columns else 0
    budget: float = tuning.FIRST_PASSES_OF_PATHS * columns**2
    owners, read = assign_rows(market, order[order < rows], budget)
    if owners is not None:
        return owners, work + read
    increment, more = _first_phase(market, order)
    work += read + more
    try_paths_at = increment // columns
    while True:
        if increment <= try_paths_at:
            work += lower_prices(market, tuning.LOWERED_INCREMENTS * (increment + 2))
            budget = tuning.LATER_PASSES_OF_PATHS * columns**2 if increment else np.inf
            owners, read = assign_rows(market, order, budget)
            work += read
            if owners is not None:
                return owners, work
            try_paths_at = increment // tuning.INCREMENT_FACTOR**tuning.PHASES_BETWEEN_PATHS
        if increment := _next(increment):
            owners, read = run_phase(market, order, increment, np.inf)
            work += read
            assert owners is not None
            if not is_integer and _is_within_tolerance(market, owners, increment):
                return owners, work


def _next(increment: int) -> int:
    """Increments are even, as the gains are."""
    return increment // tuning.INCREMENT_FACTOR & -2


def _first_phase(market: Market, order: NDArray) -> tuple[int, int]:
    """Returns its increment, which a long price war may have enlarged, and the entries read."""
    increment, work = _next(_spread(market)), 0
    budget: float = tuning.PRICE_WAR_PASSES * len(order) ** 2
    while increment:
        owners, read = run_phase(market, order, increment, budget)
        work += read
        if owners is not None:
            break
        # The prices that the war has reached show its scale.
        larger = _next(int(np.ptp(market.prices)))
        budget = budget if _next(larger) > increment else np.inf
        increment = max(increment, larger)
    return increment, work


def _is_within_tolerance(market: Market, owners: NDArray, increment: int) -> bool:
    """Whether the rows' columns cost so little more than their best that the duals prove it."""
    table = market.table
    gains = gains_at(table, owners, np.arange(table.columns))
    is_pair, real = owners < table.rows, slice(table.real_columns)
    # The tolerance is for the weight alone, not for the number of pairs.
    if not is_pair[real.stop :].all() or (gains[is_pair] == table.rounding.blank).any():
        return False
    tolerance = (tiers_of(gains[real][is_pair[real]].astype(float), 1).tolerance or 0) / 2
    if increment * table.columns > tolerance:
        return False
    excess = market.prices - gains - least_costs(market)[np.minimum(owners, table.rows)]
    return float(excess.sum(dtype=float)) <= tolerance


def _spread(market: Market) -> int:
    """How much worse than its best a row's ordinary column is, by a sample.

    Columns beyond a wide gap are forbidden ones. Starting from those would cost a phase for each
    factor of `INCREMENT_FACTOR` by which they are worse.
    """
    table = market.table
    rows = np.arange(0, table.rows, table.rows // 16 + 1)
    columns = np.arange(0, table.columns, table.columns // 1000 + 1)
    gains = gains_at(table, np.repeat(rows, len(columns)), np.tile(columns, len(rows)))
    sample = market.prices[columns] - gains.reshape(len(rows), -1)
    losses = sample - sample.min(axis=1, keepdims=True)
    losses = np.sort(losses[losses > 0])[len(sample) :]
    gaps = np.flatnonzero(losses[1:] // tuning.WIDE_GAP > losses[:-1])
    ordinary = losses[: gaps[0] + 1] if len(gaps) else losses
    return int(ordinary[len(ordinary) // 2]) if len(ordinary) else 0
