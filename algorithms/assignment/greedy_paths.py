"""A greedy pass, then shortest augmenting paths (Tomizawa 1971; Jonker and Volgenant 1987).

Invariant: every assigned row holds a column of the least price less gain, and a free column has no
price. A row that finds its best column taken searches for the nearest free one by Dijkstra's
method, and the columns passed on the way get dearer. That is O(rows² × columns) in all.

A row is rounded only when a search first meets it. So where most rows get their best column, as in
tracking, one pass is nearly all the work. Where most columns stay free, a search reads only the
taken ones and each row's best free one, since no other can end a path through that row.

The shorter side stands for the rows. All state lies in one array, so that a small matrix costs one
allocation.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, choose, inlined, kernel, unsigned
from ..tuning import assignment as tuning
from .rounding import FAR, FREE, Rounding, key_of, rounded

# A row keeps a bound on each stretch of this many columns, to find its best free one.
_STRETCH = 64
# Minima are taken by blocks, so that the loops vectorise and only one block is searched again.
_BLOCK = 256
_LAST_KEY = 2**63 - 1
_TALLY = np.dtype([(name, np.int64) for name in ("assigned", "greedy", "placed", "copies", "work")])
_TALLY_WORDS, _VECTORS = _TALLY.itemsize // 8, 12


class Search(NamedTuple):
    """The columns that searches read have *places*: all, or else the taken ones in their order.

    A *key* orders the costs. Gains and prices are even, so that an added 1 only lets a free column
    win a tie.
    """

    weights: NDArray[np.float64]  # flat
    row_step: int
    column_step: int
    rounding: Rounding
    tally: NDArray
    # By row
    favourites: NDArray[np.int64]  # its best free column, when that was last looked for
    best_keys: NDArray[np.int64]  # of its best column of all
    copy_starts: NDArray[np.int64]  # where its gains begin in `copies`
    copied: NDArray[np.int64]  # how many of them are there
    waiting: NDArray[np.int64]  # the rows that need a search, in the order of their turns
    # By place
    columns: NDArray[np.int64]
    owners: NDArray[np.int64]
    offers: NDArray[np.int64]  # the price, 1 more if the column is taken, or FAR once settled
    distances: NDArray[np.int64]
    # In the order in which the present search has settled them
    settled: NDArray[np.int64]
    settled_distances: NDArray[np.int64]
    settled_prices: NDArray[np.int64]
    is_taken: NDArray[np.int64]  # by column
    bounds: NDArray[np.int64]  # by row and stretch: no free column there has a lower key
    copies: NDArray[np.int64]


def new_state(rows: int, columns: int) -> NDArray[np.int64]:
    """Room for a search. The pages of the copies cost nothing until they are used."""
    places = columns if columns <= tuning.ALL_COLUMNS_RATIO * rows else rows
    by_row = columns // _STRETCH + 1 + places
    return np.empty(_TALLY_WORDS + _VECTORS * places + columns + rows * by_row, np.int64)


def assign_directly(
    weights: NDArray, rounding: Rounding, passes: int
) -> tuple[tuple[NDArray, NDArray] | None, int]:
    """Each column's row and price, or None if that would take too many passes. And the work."""
    rows, columns = sorted(weights.shape)
    state = new_state(rows, columns)
    state[:_TALLY_WORDS] = 0
    owners, prices = np.full(columns, FREE), np.zeros(columns, np.int64)
    (height, width), flat, done = weights.shape, weights.reshape(-1), 0
    while 0 <= done < rows:
        done, work = _assign_some(flat, height, width, rounding, state, passes, owners, prices)
    return (owners, prices) if done == rows else None, weights.size + work


@kernel
def _assign_some(
    weights: NDArray,
    height: int,
    width: int,
    rounding: Rounding,
    state: NDArray,
    passes: int,
    owners: NDArray,
    prices: NDArray,
) -> tuple[int, int]:
    """One slice. Returns how many rows are assigned, or −1 to give up, and the work so far."""
    search = search_in(state, weights, height, width, rounding)
    tally = search.tally[0]
    if not tally.assigned:
        assign_greedily(search)
    if not assign_by_paths(search, passes, tally.work + 8 * SLICE):
        return -1, tally.work
    for place in range(tally.placed):
        owners[search.columns[place]] = search.owners[place]
        prices[search.columns[place]] = search.offers[place] & -2
    return tally.assigned, tally.work


@inlined
def search_in(
    state: NDArray, weights: NDArray, height: int, width: int, rounding: Rounding
) -> Search:
    """Lay a search out in an array from `new_state`."""
    rows, columns = min(height, width), max(height, width)
    places = columns if columns <= tuning.ALL_COLUMNS_RATIO * rows else rows
    vectors, bounds = state[_TALLY_WORDS:], _TALLY_WORDS + _VECTORS * places + columns
    copies = bounds + rows * ((columns + _STRETCH - 1) // _STRETCH)
    return Search(
        weights,
        1 if height > width else width,
        width if height > width else 1,
        rounding,
        state[:_TALLY_WORDS].view(_TALLY),
        favourites=vectors[:places],
        best_keys=vectors[places : 2 * places],
        copy_starts=vectors[2 * places : 3 * places],
        copied=vectors[3 * places : 4 * places],
        waiting=vectors[4 * places : 5 * places][:rows],
        columns=vectors[5 * places : 6 * places],
        owners=vectors[6 * places : 7 * places],
        offers=vectors[7 * places : 8 * places],
        distances=vectors[8 * places : 9 * places],
        settled=vectors[9 * places : 10 * places],
        settled_distances=vectors[10 * places : 11 * places],
        settled_prices=vectors[11 * places : 12 * places],
        is_taken=state[bounds - columns : bounds],
        bounds=state[bounds:copies],
        copies=state[copies:],
    )


@inlined
def weight_at(search: Search, row: int, column: int) -> float:
    return search.weights[unsigned(row * search.row_step + column * search.column_step)]


@inlined
def _key(search: Search, weight: float) -> int:
    """NaN, which marks a forbidden entry, comes last."""
    cost = -search.rounding.sign * weight
    return key_of(cost if cost < np.inf else np.inf)


@inlined
def _reads_all_columns(search: Search) -> bool:
    return len(search.columns) == len(search.is_taken)


@inlined
def assign_greedily(search: Search) -> None:
    """Give each row a best column of its own if one is free, and list the others. One pass.

    A row with several best columns mostly waits for those that have only one.
    """
    rows, tally, waiting = len(search.waiting), search.tally[0], search.waiting
    tally.assigned = tally.placed = tally.copies = 0
    search.is_taken[:] = 0
    if _reads_all_columns(search):
        tally.placed = len(search.columns)
        for column in range(len(search.columns)):
            search.columns[column], search.owners[column], search.offers[column] = column, FREE, 0
    _bound_stretches(search)
    for row in range(rows):
        search.favourites[row], search.copied[row] = FREE, 0
        search.best_keys[row] = _key(search, weight_at(search, row, _favourite(search, row)))
    outbid = count = 0
    for row in range(rows):
        if search.is_taken[search.favourites[row]]:
            waiting[outbid], outbid = row, outbid + 1
        else:
            _take(search, row, search.favourites[row])
    for row in waiting[:outbid]:
        column = _favourite(search, row)
        if _key(search, weight_at(search, row, column)) == search.best_keys[row]:
            _take(search, row, column)
        else:  # In a shuffled order, the first searches tell what the others will cost.
            turn = (row * 0x9E3779B1 & 0xFFFFFFFF) * (count + 1) >> 32
            waiting[count] = waiting[turn]
            waiting[turn], count = row, count + 1
    tally.greedy, tally.work = tally.assigned, 0


@inlined
def _bound_stretches(search: Search) -> None:
    """Reads the matrix in the order in which it is stored."""
    rows, columns, least = len(search.waiting), len(search.is_taken), search.distances
    stretches = (columns + _STRETCH - 1) // _STRETCH
    if stretches == 1:
        return
    if search.column_step == 1:
        for row in range(rows):
            weights = search.weights[row * columns : (row + 1) * columns]
            for stretch in range(stretches):
                bound, part = _LAST_KEY, weights[stretch * _STRETCH : (stretch + 1) * _STRETCH]
                for at in range(len(part)):
                    bound = min(bound, _key(search, part[at]))
                search.bounds[row * stretches + stretch] = bound
        return
    for stretch in range(stretches):
        least[:] = _LAST_KEY
        for column in range(stretch * _STRETCH, min((stretch + 1) * _STRETCH, columns)):
            part = search.weights[column * rows : (column + 1) * rows]
            for row in range(rows):
                least[row] = min(least[row], _key(search, part[row]))
        for row in range(rows):
            search.bounds[row * stretches + stretch] = least[row]


@inlined
def _favourite(search: Search, row: int) -> int:
    """The row's best free column. Each stretch that it reads gets a bound that is up to date."""
    column, columns = search.favourites[unsigned(row)], len(search.is_taken)
    stretches = (columns + _STRETCH - 1) // _STRETCH
    while column == FREE or search.is_taken[unsigned(column)]:
        stretch, bound, best = 0, _LAST_KEY, _LAST_KEY
        for other in range(stretches if stretches > 1 else 0):
            key = search.bounds[unsigned(row * stretches + other)]
            stretch, bound = choose(key < bound, other, stretch), min(key, bound)
        for other in range(stretch * _STRETCH, min((stretch + 1) * _STRETCH, columns)):
            key = _key(search, weight_at(search, row, other))
            key = choose(search.is_taken[unsigned(other)], _LAST_KEY, key)
            column, best = choose(key < best, other, column), min(key, best)
        search.bounds[unsigned(row * stretches + stretch)] = best
        column = column if best <= bound else FREE
        search.tally[0].work += stretches + _STRETCH
    search.favourites[unsigned(row)] = column
    return column


@inlined
def _take(search: Search, row: int, column: int) -> int:
    """Returns the column's place."""
    tally = search.tally[0]
    place = column if _reads_all_columns(search) else tally.placed
    search.columns[place], search.owners[place], search.offers[place] = column, row, 1
    search.is_taken[column], tally.placed = 1, max(tally.placed, place + 1)
    tally.assigned += 1
    return place


@inlined
def assign_by_paths(search: Search, passes: int, pause_at: int) -> bool:
    """Assign the waiting rows, or some. False once it is on course for more than `passes`."""
    tally, rows, entries = search.tally[0], len(search.waiting), len(search.weights)
    budget = passes * entries + tuning.ENTRIES_BEFORE_AUCTION
    while tally.assigned < rows and tally.work < pause_at:
        done = tally.assigned - tally.greedy
        # Paths and their rows both lengthen as the columns are taken.
        if tally.work > budget * (done / (rows - tally.greedy)) ** 3 + budget / 64:
            return False
        _assign_row(search, search.waiting[done])
    return True


@inlined
def _assign_row(search: Search, root: int) -> None:
    """Dijkstra's search for the nearest free column. Each row on the way costs O(places)."""
    placed, row, start, count = search.tally[0].placed, root, 0, 0
    end, length = FREE, FAR // 2
    search.distances[:placed] = FAR
    while True:
        if not _reads_all_columns(search):
            column = _favourite(search, row)
            distance = start - rounded(search.rounding, weight_at(search, row, column))
            if distance < length:
                end, length = column, distance
        first = _copy_gains(search, row)
        nearest = _relax(search, search.copies[first : first + placed], start)
        search.tally[0].work += placed
        if length < search.distances[nearest]:
            break
        row, distance = search.owners[nearest], search.distances[nearest] & -2
        if row == FREE:
            end, length = nearest, distance
            break
        price = search.offers[nearest] - 1
        start = distance + search.copies[_copy_gains(search, row) + nearest] - price
        search.settled[count], search.settled_distances[count] = nearest, distance
        search.settled_prices[count], count = price, count + 1
        search.offers[nearest] = search.distances[nearest] = FAR
    _augment(search, root, _take(search, root, end), length, count)


@inlined
def _copy_gains(search: Search, row: int) -> int:
    """Returns where the row's gains begin in `copies`. Each is rounded and copied only once."""
    tally, copied = search.tally[0], search.copied[unsigned(row)]
    if not copied:
        search.copy_starts[unsigned(row)] = tally.copies * len(search.owners)
        tally.copies += 1
    first = search.copy_starts[unsigned(row)]
    gains = search.copies[first : first + tally.placed]
    for place in range(copied, len(gains)):
        weight = weight_at(search, row, search.columns[unsigned(place)])
        gains[unsigned(place)] = rounded(search.rounding, weight)
    search.copied[unsigned(row)] = len(gains)
    return first


@inlined
def _relax(search: Search, row: NDArray, start: int) -> int:
    """Shorten the distances by way of this row, and return the nearest place not yet settled."""
    best, best_first = FAR, 0
    for first in range(0, len(row), _BLOCK):
        gains, offers = row[first : first + _BLOCK], search.offers[first : first + _BLOCK]
        distances, least = search.distances[first : first + _BLOCK], FAR
        for place in range(len(gains)):
            distance = min(distances[place], start + offers[place] - gains[place])
            distances[place] = distance
            least = min(least, distance)
        if least < best:
            best, best_first = least, first
    distances, found = search.distances[best_first : min(best_first + _BLOCK, len(row))], _BLOCK
    for place in range(len(distances)):
        found = min(found, place if distances[place] == best else _BLOCK)
    return best_first + found


@inlined
def _augment(search: Search, root: int, end: int, length: int, count: int) -> None:
    """Flip the path to the place `end`, and raise the prices of the settled ones. O(count).

    No predecessors are stored: a column's is any earlier one whose row gives it its distance.
    """
    needed = length
    for turn in range(count - 1, -1, -1):
        place = search.settled[turn]
        reached = search.settled_distances[turn] - search.settled_prices[turn]
        search.offers[place] = length - reached + 1
        row = search.owners[place]
        first = _copy_gains(search, row)
        if reached + search.copies[first + place] - search.copies[first + end] == needed:
            search.owners[end] = row
            end, needed = place, reached
    search.owners[end] = root
