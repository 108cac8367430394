"""The gains and prices that the auction and the shortest paths work on, read a block at a time.

A row's *cost* of a column is the price less the gain. Prices only rise, so a row's least cost in
a block of columns, once known, stays a lower bound: its *floor* there. A bid or a path reads only
the blocks whose floor is low enough to matter. Points need no stored matrix, since the distances
of a block are worked out in about the time that it takes to fetch one.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.metrics import measure_block
from ...graphs.implicit.points import Points
from ...kernels import SLICE, inlined, kernel
from ..tuning import assignment as tuning
from .rounding import FAR, Rounding, rounded


class Geometry(NamedTuple):
    """The rows' points, and the columns' by block and axis. A stored table has none."""

    points: NDArray[np.float64] = np.empty((0, 0))
    axes: NDArray[np.float64] = np.empty((0, 0, 0))
    distances: NDArray[np.float64] = np.empty((0, 0))  # room for a block
    metric: int = 0
    allowed: tuple[float, float] = 0.0, 0.0  # the least and the greatest distance of an edge
    is_one_set: bool = False


class Table(NamedTuple):
    """Even gains, of as many rows as columns. The rows from `rows` on are *fillers*, all blank.

    The columns from `real_columns` on have the `extra_gain` in each real row. Either `units` holds
    the real rows and one filler, or it is room for a block that is worked out from the `geometry`.
    """

    rows: int
    real_columns: int
    columns: int
    block: int
    rounding: Rounding
    extra_gain: int
    units: NDArray[np.int64]
    geometry: Geometry


class Market(NamedTuple):
    table: Table
    prices: NDArray[np.int64]
    floors: NDArray[np.int64]  # by row and block


def geometry_of(points: Points, block: int) -> Geometry:
    """The smaller set stands for the rows."""
    sets = points.positions[: points.shape[0]], points.positions[points.column_offset :]
    rows, columns = sorted(sets, key=len)
    padded = np.pad(columns, ((0, -len(columns) % block), (0, 0)), "edge")
    axes = padded.reshape(-1, block, padded.shape[1]).transpose(0, 2, 1).copy()
    allowed = float(points.allowed[0]), float(points.allowed[1])
    return Geometry(
        rows.copy(),
        axes,
        np.empty((1, block)),
        points.metric_code,
        allowed,
        not points.has_two_sides,
    )


def block_length(columns: int) -> int:
    return tuning.BLOCK_COLUMNS * -(-columns // (tuning.BLOCK_COLUMNS * tuning.MOST_BLOCKS))


def new_market(table: Table) -> Market:
    floors = np.full((table.rows + 1, -(-table.columns // table.block)), -FAR // 2)
    return Market(table, np.zeros(table.columns, np.int64), floors)


def set_prices(market: Market, prices: NDArray) -> None:
    """Prices may fall too. The least becomes 0, which changes no row's choice."""
    prices = prices - prices.min()
    firsts = np.arange(0, len(prices), market.table.block)
    market.floors[:] += np.minimum.reduceat(prices - market.prices, firsts)
    market.prices[:] = prices


@inlined
def fetch(table: Table, row: int, block: int) -> int:
    """Where in `units` the row's gains in that block begin, until the next fetch."""
    if not len(table.geometry.points):
        return min(row, table.rows) * table.columns + block * table.block
    _work_out(table, row, block)
    return 0


@inlined
def _work_out(table: Table, row: int, block: int) -> None:
    units, geometry, first = table.units, table.geometry, block * table.block
    if row >= table.rows:
        units[:] = table.rounding.blank
        return
    real = max(min(table.real_columns - first, table.block), 0)
    if real:
        point = geometry.points[row : row + 1]
        measure_block(geometry.metric, point, geometry.axes[block], 0, geometry.distances)
    for place in range(real):
        distance = geometry.distances[0, place]
        is_edge = (geometry.allowed[0] <= distance) & (distance <= geometry.allowed[1])
        units[place] = rounded(table.rounding, distance if is_edge else np.nan)
    units[real:] = table.extra_gain
    if geometry.is_one_set and first <= row < first + real:
        units[row - first] = table.rounding.blank


@inlined
def _read_block(market: Market, row: int, block: int) -> tuple[int, int]:
    """The row's least cost in the block, which becomes its floor, and where the gains begin."""
    table, start = market.table, fetch(market.table, row, block)
    prices = market.prices[block * table.block : (block + 1) * table.block]
    gains, least = table.units[start : start + len(prices)], FAR
    for place in range(len(prices)):
        least = min(least, prices[place] - gains[place])
    market.floors[min(row, table.rows), block] = least
    return least, start


@inlined
def best_two(market: Market, row: int, tolerance: int) -> tuple[int, int, int, int]:
    """The row's best column, its cost, the second least cost, and the entries read.

    Each cost may be too high by `tolerance`, which spares the blocks that hold only near ties.
    """
    table, floors = market.table, market.floors[min(row, market.table.rows)]
    column, best, second, read = 0, FAR, FAR, len(floors)
    # The blocks that were best last time come first, since they are likely to rule out the rest.
    likely = runner_up = 0
    for block in range(1, len(floors)):
        if floors[block] < floors[likely]:
            likely, runner_up = block, likely
        elif floors[block] < floors[runner_up] or runner_up == likely:
            runner_up = block
    for turn in range(-2, len(floors)):
        block = turn if turn >= 0 else likely if turn == -2 else runner_up
        if floors[block] >= second - tolerance or (turn > -2 and block == likely):
            continue
        if turn >= 0 and block == runner_up:
            continue
        least, start = _read_block(market, row, block)
        second, read = min(second, max(best, least)), read + table.block
        if least < best:
            prices = market.prices[block * table.block : (block + 1) * table.block]
            gains, found = table.units[start : start + len(prices)], len(prices)
            for place in range(len(prices)):
                found = min(found, place if prices[place] - gains[place] == least else len(prices))
            for place in range(len(prices)):
                second = min(second, FAR if place == found else prices[place] - gains[place])
            column, best = block * table.block + found, least
    return column, best, second, read


def lower_prices(market: Market, most: int) -> int:
    """Lower each price, by up to `most`, until its column is some row's best. Returns the work.

    Equal columns get equal prices.
    """
    table, lowest, work = market.table, market.prices - most, 0
    rows, step = min(table.rows + 1, table.columns), 8 * SLICE // table.columns + 1
    for first in range(0, rows, step):
        work += _reach_best(market, first, min(first + step, rows), most, lowest)
    set_prices(market, lowest)
    return work


@kernel
def _reach_best(market: Market, first: int, end: int, most: int, lowest: NDArray) -> int:
    """Raise `lowest` to the prices at which a column is as good as these rows' best."""
    table, work = market.table, 0
    for row in range(first, end):
        _, best, _, read = best_two(market, row, 0)
        work += read
        for block in range(market.floors.shape[1]):
            if market.floors[row, block] - best < most:
                part = lowest[block * table.block : (block + 1) * table.block]
                gains = table.units[fetch(table, row, block) :]
                for place in range(len(part)):
                    part[place] = max(part[place], gains[place] + best)
                work += len(part)
    return work


def least_costs(market: Market) -> NDArray[np.int64]:
    """Of each real row, and of the fillers."""
    least = np.empty(market.table.rows + 1, np.int64)
    _find_least_costs(market, least)
    return least


@kernel
def _find_least_costs(market: Market, least: NDArray) -> None:
    for row in range(len(least)):
        least[row] = best_two(market, row, 0)[1]


def gains_at(table: Table, rows: NDArray, columns: NDArray) -> NDArray[np.int64]:
    gains = np.empty(len(rows), np.int64)
    _look_up(table, rows, columns, gains)
    return gains


@kernel
def _look_up(table: Table, rows: NDArray, columns: NDArray, gains: NDArray) -> None:
    for at in range(len(rows)):
        gains[at] = gain_at(table, rows[at], columns[at])


@inlined
def gain_at(table: Table, row: int, column: int) -> int:
    return table.units[fetch(table, row, column // table.block) + column % table.block]
