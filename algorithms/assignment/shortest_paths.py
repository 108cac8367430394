"""Shortest augmenting paths from prices that are nearly right (Tomizawa 1971).

Invariant: every assigned row holds a column of the least cost. A free row finds the nearest free
column by Dijkstra's method, and the columns passed on the way get dearer. A search reads only the
blocks that may hold a column within its *radius*, and widens that when it runs out of such columns.
It costs O(n²) for each widening at worst, and a widening at least doubles the radius.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, kernel
from .market import Market, best_two, fetch, gain_at, set_prices
from .rounding import FAR, FREE

_VISIT = np.dtype(
    [
        ("row", np.int64),
        ("column", np.int64),  # the row's own, by which the search came
        ("parent", np.int64),  # the visit that led to that column
        ("distance", np.int64),  # of that column
        ("start", np.int64),  # what the row's costs are added to
        ("unread", np.int64),  # the least distance that a block still unread may give
    ]
)


class Paths(NamedTuple):
    """Costs are even, so that an added 1 only lets a free column win a tie."""

    owners: NDArray[np.int64]
    handicaps: NDArray[np.int64]  # 0 for a free column, 1 for a taken one, FAR once it is settled
    distances: NDArray[np.int64]
    reached_from: NDArray[np.int64]  # the visit that gave the distance
    nearest: NDArray[np.int64]  # by block: the least distance
    visits: NDArray


def new_paths(market: Market) -> Paths:
    columns, nearest = len(market.prices), np.empty(market.floors.shape[1], np.int64)
    handicaps, distances, reached_from = np.zeros((3, columns), np.int64)
    visits = np.empty(columns + 1, _VISIT)
    return Paths(np.full(columns, FREE), handicaps, distances, reached_from, nearest, visits)


def assign_rows(market: Market, rows: NDArray, budget: float) -> tuple[NDArray | None, int]:
    """Each column's row, and the entries read.

    Once it is on course for more than `budget`, it gives None and leaves the prices as they were.
    """
    paths, before, done, work = new_paths(market), market.prices.copy(), 0, 0
    while done < len(rows):
        count, more = assign_some(market, paths, rows[done:], int(min(8 * SLICE, budget / 16)) + 1)
        done, work = done + count, work + more
        if work > budget * (done / len(rows) + 1 / 16) and done < len(rows):
            set_prices(market, before)
            return None, work
    return paths.owners, work


@kernel
def assign_some(market: Market, paths: Paths, rows: NDArray, allowed: int) -> tuple[int, int]:
    """Returns how many of the rows it has assigned, and the entries read."""
    work = 0
    for done in range(len(rows)):
        if work >= allowed:
            return done, work
        work += _assign_row(market, paths, rows[done])
    return len(rows), work


@inlined
def _assign_row(market: Market, paths: Paths, root: int) -> int:
    column, best, radius, work = best_two(market, root, 0)
    if paths.owners[column] == FREE:
        paths.owners[column], paths.handicaps[column] = root, 1
        return work
    paths.distances[:] = FAR
    paths.nearest[:] = FAR
    visit = paths.visits[0]
    visit.row, visit.column, visit.start, visit.unread = root, FREE, 0, -FAR
    count, due, unread = 1, 0, FAR
    while True:
        for number in range(due, count):
            if paths.visits[number].unread <= radius:
                work += _relax(market, paths, number, radius)
            unread = min(unread, paths.visits[number].unread)
        column = _nearest_column(market, paths)
        distance, due, work = paths.distances[column] & -2, count, work + len(paths.nearest)
        if distance > unread:
            radius, due, unread = 2 * unread - best, 0, FAR
        elif paths.owners[column] == FREE:
            _augment(market, paths, column, count)
            return work
        else:
            count = _settle(market, paths, column, count)


@inlined
def _relax(market: Market, paths: Paths, number: int, radius: int) -> int:
    """Shorten the distances by way of a visited row, in its unread blocks within the radius."""
    table, visit = market.table, paths.visits[number]
    floors, start = market.floors[min(visit.row, table.rows)], visit.start
    lowest, highest, unread, work = visit.unread - start, radius - start, FAR, len(floors)
    for block in range(len(floors)):
        if lowest <= floors[block] <= highest:
            part = slice(block * table.block, (block + 1) * table.block)
            prices, gains = market.prices[part], table.units[fetch(table, visit.row, block) :]
            handicaps, distances = paths.handicaps[part], paths.distances[part]
            reached_from, floor, nearest = paths.reached_from[part], FAR, FAR
            for place in range(len(prices)):
                cost, known = prices[place] - gains[place], distances[place]
                distance = min(known, start + cost + handicaps[place])
                reached_from[place] = number if distance < known else reached_from[place]
                distances[place] = distance
                floor, nearest = min(floor, cost), min(nearest, distance)
            floors[block], paths.nearest[block], work = floor, nearest, work + len(prices)
    for block in range(len(floors)):
        unread = min(unread, floors[block] if floors[block] > highest else FAR)
    visit.unread = start + unread
    return work


@inlined
def _nearest_column(market: Market, paths: Paths) -> int:
    first = _first_least(paths.nearest) * market.table.block
    return first + _first_least(paths.distances[first : first + market.table.block])


@inlined
def _least(values: NDArray) -> int:
    least = FAR
    for place in range(len(values)):
        least = min(least, values[place])
    return least


@inlined
def _first_least(values: NDArray) -> int:
    """Two loops that vectorise."""
    least, found = _least(values), len(values)
    for place in range(len(values)):
        found = min(found, place if values[place] == least else len(values))
    return found


@inlined
def _settle(market: Market, paths: Paths, column: int, count: int) -> int:
    """Visit the column's row. The fillers are alike, so one of them is read for all."""
    table, distance = market.table, paths.distances[column] & -2
    row, block = paths.owners[column], column // table.block
    gain = gain_at(table, row, column)
    first, end = (block, block + 1) if row < table.rows else (0, len(paths.nearest))
    low, high = (column, column + 1) if row < table.rows else (0, table.columns)
    for other in range(low, high):
        if other == column or (paths.owners[other] >= table.rows and paths.handicaps[other] < FAR):
            visit, count = paths.visits[count], count + 1
            visit.row, visit.column, visit.distance = paths.owners[other], other, distance
            visit.start = distance + gain - market.prices[column]
            visit.unread = -FAR if other == column else FAR
            visit.parent = paths.reached_from[other]
            paths.distances[other] = paths.handicaps[other] = FAR
    for block in range(first, end):
        part = paths.distances[block * table.block : (block + 1) * table.block]
        paths.nearest[block] = _least(part)
    return count


@inlined
def _augment(market: Market, paths: Paths, end: int, count: int) -> None:
    """Raise the prices of the settled columns, and flip the path to the free column `end`."""
    for visit in paths.visits[1:count]:
        # No price falls, even where an auction has left rows on columns that are only nearly best.
        market.prices[visit.column] += max(paths.distances[end] - visit.distance, 0)
        paths.handicaps[visit.column] = 1
    column, number, paths.handicaps[end] = end, paths.reached_from[end], 1
    while column != FREE:
        visit = paths.visits[number]
        paths.owners[column] = visit.row
        column, number = visit.column, visit.parent
