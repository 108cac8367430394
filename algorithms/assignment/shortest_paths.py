"""Shortest augmenting paths on a dense matrix (Tomizawa 1971; Jonker and Volgenant 1987).

Every assigned row holds a column of the least price less gain. Each free row finds the nearest
free column by Dijkstra's method, and the columns passed on the way get dearer.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, kernel

FREE = -1
FAR = 2**62

# Minima are taken by blocks, so that the loops vectorise and only one block is searched again.
_BLOCK = 256


class Paths(NamedTuple):
    """Gains and prices are even, so that an added 1 only lets a free column win a tie.

    The last row of `gains` is a filler, and stands for all rows from there on.
    """

    gains: NDArray[np.int64]
    offers: NDArray[np.int64]  # the price, 1 more if the column is taken, or FAR once settled
    owners: NDArray[np.int64]
    distances: NDArray[np.int64]
    settled: NDArray  # the columns that the present search has passed, in order


class Assignment(NamedTuple):
    """Each column's row and price."""

    owners: NDArray[np.int64]
    prices: NDArray[np.int64]


_SETTLED = np.dtype([(name, np.int64) for name in ("column", "distance", "price")])


def new_paths(gains: NDArray, prices: NDArray) -> Paths:
    columns = len(prices)
    scratch = np.full(columns, FAR), np.empty(columns, _SETTLED)
    return Paths(gains, prices.copy(), np.full(columns, FREE), *scratch)


def assign_rows(
    gains: NDArray, prices: NDArray, rows: NDArray, budget: float
) -> tuple[NDArray[np.int64] | None, int]:
    """Each column's row, and the scans of a row that it took. The prices are raised in place.

    Gives up, and leaves the prices, once it is on course for more scans than `budget`.
    """
    columns, paths = len(prices), new_paths(gains, prices)
    done = scans = 0
    while done < len(rows):
        allowed = min(8 * SLICE // columns, budget / 16) + 1
        count, more = _assign(paths, rows[done:], int(allowed))
        done, scans = done + count, scans + more
        # The last rows cost the most.
        if scans - done > budget * (done / len(rows)) ** 2 and done < len(rows):
            return None, scans
    prices[:] = paths.offers & -2
    return paths.owners, scans


def assign_one_more(gains: NDArray, prices: NDArray, owners: NDArray, row: int) -> int:
    """From rows that hold nearly their best columns. No price falls. Returns the entries read."""
    paths = new_paths(gains, prices + (owners != FREE))._replace(owners=owners)
    scans = _assign(paths, np.array([row]), 1)[1]
    np.maximum(prices, paths.offers & -2, out=prices)
    return scans * len(prices)


@kernel
def _assign(paths: Paths, rows: NDArray, allowed: int) -> tuple[int, int]:
    """Returns how many of the rows it has assigned, and the scans."""
    scans = 0
    for done in range(len(rows)):
        if scans >= allowed:
            return done, scans
        scans += _search(paths, rows[done])
    return len(rows), scans


@inlined
def _search(paths: Paths, root: int) -> int:
    paths.distances[:] = FAR
    row, start, count, scans = root, 0, 0, 0
    filler = len(paths.gains) - 1
    while True:
        nearest = relax(paths, paths.gains[min(row, filler)], start)
        scans += 1
        row, distance = paths.owners[nearest], paths.distances[nearest] & -2
        if row == FREE:
            break
        start = distance + paths.gains[min(row, filler), nearest] - (paths.offers[nearest] & -2)
        count = settle(paths, nearest, distance, count)
        if row >= filler:  # The fillers are alike, so one scan serves all.
            for column in range(len(paths.owners)):
                if paths.owners[column] >= filler and paths.offers[column] != FAR:
                    count = settle(paths, column, distance, count)
    augment(paths, root, nearest, distance, count)
    return scans


@inlined
def settle(paths: Paths, column: int, distance: int, count: int) -> int:
    entry = paths.settled[count]
    entry.column, entry.distance, entry.price = column, distance, paths.offers[column] & -2
    paths.offers[column] = paths.distances[column] = FAR
    return count + 1


@inlined
def relax(paths: Paths, row: NDArray, start: int) -> int:
    """Shorten the distances by way of this row, and return the nearest column not yet settled."""
    best, best_first = FAR, 0
    for first in range(0, len(row), _BLOCK):
        gains, offers = row[first : first + _BLOCK], paths.offers[first : first + _BLOCK]
        distances, least = paths.distances[first : first + _BLOCK], FAR
        for place in range(len(gains)):
            distance = min(distances[place], start + offers[place] - gains[place])
            distances[place] = distance
            least = min(least, distance)
        if least < best:
            best, best_first = least, first
    distances, found = paths.distances[best_first : best_first + _BLOCK], _BLOCK
    for place in range(len(distances)):
        found = min(found, place if distances[place] == best else _BLOCK)
    return best_first + found


@inlined
def augment(paths: Paths, root: int, end: int, length: int, count: int) -> None:
    """Flip the path to the free column `end`, and raise the prices of the settled columns.

    No predecessors are stored: a column's is any earlier one whose row gives it its distance.
    """
    column, needed = end, length - paths.offers[end]
    paths.offers[end] += 1
    for place in range(count - 1, -1, -1):
        entry = paths.settled[place]
        paths.offers[entry.column] = entry.price + length - entry.distance + 1
        row = paths.owners[entry.column]
        gains, own = paths.gains[min(row, len(paths.gains) - 1)], entry.distance - entry.price
        if own + gains[entry.column] - gains[column] == needed:
            paths.owners[column] = row
            column, needed = entry.column, own
    paths.owners[column] = root
