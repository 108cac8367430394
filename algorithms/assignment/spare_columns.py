"""Shortest augmenting paths where many columns stay free, without reading most of them again.

A free column has no price, so only a row's best free column can end a path through it. The search
therefore runs on the taken columns alone, whose gains are copied side by side when first needed.
A row finds its best free column by a bound on each stretch of columns.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, kernel, unsigned
from ..tuning import assignment as tuning
from .rounding import Rounding, rounded
from .shortest_paths import FAR, FREE, Assignment, Paths, augment, new_paths, relax, settle


class Spares(NamedTuple):
    """Taken columns are numbered in the order of their taking, and `taken` lists them so."""

    weights: NDArray[np.float64]  # flat
    row_step: int
    column_step: int
    rounding: Rounding
    stretch: int
    bounds: NDArray[np.float64]  # by row and stretch: no free column there has a greater gain
    is_taken: NDArray[np.bool_]
    taken: NDArray[np.int64]
    copied: NDArray[np.int64]  # by row: how many taken columns' gains are at hand
    favourites: NDArray[np.int64]  # by row: its best free column, when it was last looked for


def assign_with_spares(weights: NDArray, rounding: Rounding) -> tuple[Assignment | None, int]:
    """The shorter side stands for the rows. None once it is on course for too much work."""
    rows, columns = sorted(weights.shape)
    is_turned, stretch = len(weights) > rows, math.isqrt(columns)
    spares = Spares(
        weights.reshape(-1),
        1 if is_turned else columns,
        rows if is_turned else 1,
        rounding,
        stretch,
        _best_in_stretches(weights, rounding.sign, stretch),
        np.zeros(columns, np.bool_),
        np.empty(rows, np.int64),
        np.zeros(rows, np.int64),
        np.full(rows, FREE),
    )
    paths = new_paths(np.empty((rows, rows), np.int64), np.zeros(rows, np.int64))
    order = np.random.default_rng(0).permutation(rows)
    budget = tuning.PASSES_ON_TAKEN_COLUMNS * weights.size
    done = work = 0
    while done < rows:
        # Paths and their rows both lengthen as the columns are taken.
        if work > budget * (done / rows) ** 3 + weights.size:
            return None, work + weights.size
        done, more = _assign(paths, spares, order, done, min(8 * SLICE, weights.size))
        work += more
    owners, prices = np.full(columns, FREE), np.zeros(columns, np.int64)
    owners[spares.taken], prices[spares.taken] = paths.owners, paths.offers & -2
    return Assignment(owners, prices), work + weights.size


def _best_in_stretches(weights: NDArray, sign: float, stretch: int) -> NDArray[np.float64]:
    best, firsts = np.fmax if sign > 0 else np.fmin, np.arange(0, max(weights.shape), stretch)
    if len(weights) > weights.shape[1]:
        found = np.stack([best.reduce(weights[at : at + stretch]) for at in firsts], axis=1)
    else:
        step = 8 * SLICE // weights.shape[1] + 1
        blocks = (weights[at : at + step] for at in range(0, len(weights), step))
        found = np.concatenate([best.reduceat(block, firsts, axis=1) for block in blocks])
    return np.fmax(sign * found, -np.inf)


@kernel
def _assign(
    paths: Paths, spares: Spares, order: NDArray, done: int, allowed: int
) -> tuple[int, int]:
    """Go on from the first `done` rows. Returns how many are done then, and the entries read."""
    work = 0
    while done < len(order) and work < allowed:
        work += _search(paths, spares, order[done], done)
        done += 1
    return done, work


@inlined
def _weight(spares: Spares, row: int, column: int) -> float:
    return spares.weights[unsigned(row * spares.row_step + column * spares.column_step)]


@inlined
def _favourite(spares: Spares, row: int) -> tuple[int, int]:
    """The row's best free column, and the entries read."""
    column, bounds, work = spares.favourites[row], spares.bounds[row], 0
    while column == FREE or spares.is_taken[column]:
        # NaN marks a stretch without a free column, and -inf one with only forbidden entries.
        place, bound = 0, -np.inf
        for other in range(len(bounds)):
            if bounds[other] >= bound:
                place, bound = other, bounds[other]
        first, column, best = place * spares.stretch, FREE, -np.inf
        for other in range(first, min(first + spares.stretch, len(spares.is_taken))):
            if not spares.is_taken[unsigned(other)]:
                gain = spares.rounding.sign * _weight(spares, row, other)
                if gain > best or column == FREE:
                    column, best = other, gain if gain == gain else -np.inf
        bounds[place] = np.nan if column == FREE else best
        column = column if best == bound else FREE
        work += len(bounds) + spares.stretch
    spares.favourites[row] = column
    return column, work


@inlined
def _copy_gains(paths: Paths, spares: Spares, row: int, count: int) -> None:
    """Have the row's gains at the first `count` taken columns at hand."""
    gains = paths.gains[row]
    for place in range(spares.copied[row], count):
        weight = _weight(spares, row, spares.taken[unsigned(place)])
        gains[unsigned(place)] = rounded(spares.rounding, weight)
    spares.copied[row] = count


@inlined
def _search(paths: Paths, spares: Spares, root: int, taken: int) -> int:
    """Assign one row more, when that many columns are taken. Returns the entries read."""
    row, start, count, work = root, 0, 0, 0
    end, length = FREE, FAR
    while True:
        column, read = _favourite(spares, row)
        distance = start - rounded(spares.rounding, _weight(spares, row, column))
        if distance < length:
            end, length = column, distance
        work += read
        if row == root:
            if read == len(spares.bounds[row]) + spares.stretch:  # No bound was out of date.
                break
            paths.distances[:taken] = FAR
            _copy_gains(paths, spares, root, taken)
        nearest = relax(paths, paths.gains[row, :taken], start)
        work += taken
        if length < paths.distances[nearest]:
            break
        row, distance = paths.owners[nearest], paths.distances[nearest] & -2
        _copy_gains(paths, spares, row, taken)
        start = distance + paths.gains[row, nearest] - (paths.offers[nearest] & -2)
        count = settle(paths, nearest, distance, count)
    spares.taken[taken], spares.is_taken[end] = end, True
    for place in range(count):
        _copy_gains(paths, spares, paths.owners[paths.settled[place].column], taken + 1)
    augment(paths, root, taken, length, count)
    return work
