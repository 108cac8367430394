"""What the numbers in a table's first rows say about its shape. NaN stands for no number."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_NEARLY = 0.15


class Pattern(NamedTuple):
    """The marks of a matrix within one set, in the square at the top left of some numbers."""

    idle_diagonal: bool
    symmetric: bool
    nearly_symmetric: bool
    triangular: bool

    @property
    def is_certain(self) -> bool:
        return self.idle_diagonal and (self.nearly_symmetric or self.triangular)

    @property
    def is_likely(self) -> bool:
        return self.idle_diagonal or self.symmetric or self.triangular


NO_PATTERN = Pattern(False, False, False, False)


def pattern_of(numbers: NDArray) -> Pattern:
    size = min(numbers.shape)
    if size < 2:
        return NO_PATTERN
    square = numbers[:size, :size]
    above = np.triu_indices(size, 1)
    upper, lower, diagonal = square[above], square.T[above], square.diagonal()
    both = np.concatenate((upper, lower))
    given = both[~np.isnan(both)]
    if not len(given):
        return NO_PATTERN
    # A constant such as 1 or 9999 keeps a diagonal idle, if it lies beyond the other entries.
    extreme = not given.min() < diagonal[0] < given.max() and (given != diagonal[0]).any()
    idle = is_void(diagonal) or (size > 2 and (diagonal == diagonal[0]).all() and extreme)
    with np.errstate(over="ignore"):
        close = abs(upper - lower) <= _NEARLY * np.maximum(abs(upper), abs(lower))
    close |= np.isnan(upper) & np.isnan(lower)
    symmetric = np.array_equal(upper, lower, equal_nan=True)
    triangular = size > 2 and is_void(upper) != is_void(lower)
    return Pattern(bool(idle), symmetric, bool(close.mean() > 0.6), triangular)


def is_void(numbers: NDArray) -> bool:
    return not np.nan_to_num(numbers).any()


def are_whole(numbers: NDArray) -> bool:
    return bool((numbers == np.round(numbers)).all())


def are_distinct_and_whole(numbers: NDArray) -> bool:
    return are_whole(numbers) and len(np.unique(numbers)) == len(numbers)


def are_consecutive(numbers: NDArray) -> bool:
    return len(numbers) > 0 and are_whole(numbers) and bool((np.diff(numbers) == 1).all())


def is_counter(numbers: NDArray) -> bool:
    """Whether the numbers run 0, 1, 2… or 1, 2, 3…"""
    return are_consecutive(numbers) and numbers[0] in (0, 1)


def stand_apart(numbers: NDArray, others: NDArray) -> bool:
    """Whether all of the numbers are much larger than all of the others."""
    others = others[~np.isnan(others)]
    return len(others) > 0 and bool(abs(numbers).min() / 3 > abs(others).max())


def are_vertex_numbers(ends: NDArray) -> bool:
    """Whether two columns use up the numbers from 0 or 1 on, as the ends of edges tend to."""
    if not are_whole(ends):
        return False
    used, loops = np.unique(ends), np.count_nonzero(ends[:, 0] == ends[:, 1])
    share = 1 if len(ends) < 8 else 0.7
    filled = used[0] >= 0 and len(used) >= share * (used[-1] + (used[0] == 0))
    pairs = len(np.unique(ends, axis=0))
    return bool(filled and 10 * loops <= len(ends) and 4 * pairs >= 3 * len(ends))


def are_places(numbers: NDArray) -> bool:
    """Whether three columns list a matrix row by row or column by column: row, column, entry."""
    ends = numbers[:, :2]
    if numbers.shape[1] != 3 or len(np.unique(ends, axis=0)) != len(ends) or len(ends) < 6:
        return False
    return are_whole(ends) and any(
        column[0] in (0, 1) and set(np.diff(column)) == {0, 1} for column in ends.T
    )


def are_alike(numbers: NDArray) -> bool:
    """Whether all columns could hold one quantity, and not two ends and what is said of them."""
    ends, rest = (part[~np.isnan(part)] for part in (numbers[:, :2], numbers[:, 2:]))
    if len(rest) and len(ends) > 2:
        if are_whole(ends) and (rest % 1 != 0).mean() > 0.4:
            return False
        usual = 2 * float(np.median(abs(rest) / 2))  # The mean of two huge costs would overflow.
        if abs(ends).max() < usual / 2 or usual < abs(ends).min() / 5:
            return False
    if numbers.shape[1] > 8:  # Among many columns, chance makes a few look different.
        return True
    lowest, highest = (extreme.reduce(abs(numbers)) for extreme in (np.fmin, np.fmax))
    if len(numbers) > 1 and are_whole(numbers[:, :2]):
        are_reals = (np.nan_to_num(numbers % 1) != 0).all(axis=0)
        are_flags = (highest <= 1) & (np.fmin.reduce(highest[:2]) > 2)
        # Years and times lie close together, and above all else.
        are_dates = (
            (lowest > 0.97 * highest)
            & (lowest > 1.3 * np.fmax.reduce(highest[:2]))
            & (lowest > 1900)
        )
        if (are_reals | are_flags | are_dates)[2:].any():
            return False
    return not np.fmax.reduce(lowest) / 8 > max(np.fmin.reduce(highest), 1)


def are_in_order(ends: NDArray) -> bool:
    """Whether two columns are sorted as ends often are: down the first, or within each row."""
    steps = np.diff(ends[:, 0])
    is_sorted = bool((steps >= 0).all())
    if len(ends) > 6 and is_sorted and steps.any() and not steps.all():
        return True
    rise = (ends[:, 0] < ends[:, 1]).all() and len(np.unique(ends)) < ends.size
    return bool(rise and are_whole(ends) and (is_sorted or len(ends) > 3))


def are_dates(numbers: NDArray) -> bool:
    """Whether all could be years, days such as 20240131, or Unix times in seconds or less."""
    low, high = np.fmin.reduce(numbers), np.fmax.reduce(numbers)
    spans = [(1900, 2100), (19e6, 21e6), *((6e8 * unit, 4e9 * unit) for unit in (1, 1e3, 1e6, 1e9))]
    return any(first <= low and high <= last for first, last in spans)


def is_round(value: float) -> bool:
    """Whether a number is like those that people write for "no edge": 0, −1, 9999 or 1e6."""
    digits = f"{abs(value):.9g}".partition("e")[0].rstrip("0")
    return abs(value) >= 1e9 or (value % 1 == 0 and (len(digits) < 2 or not digits.strip("9")))


def markers(numbers: NDArray) -> list[float]:
    """The least and the greatest of the numbers, if they are round and stand apart from the rest.

    Zero stands apart only by being much the most frequent.
    """
    values, counts = np.unique(numbers[np.isfinite(numbers)], return_counts=True)
    if len(values) < 3:
        return []
    low, high = float(values[0]), float(values[-1])
    rest = max(abs(values[1]), abs(values[-2]))
    is_frequent = len(values) > 3 and counts[0] >= 2 * counts[1:].max()
    if low == 0:
        is_apart = is_frequent and 4 * counts[0] >= counts.sum()
    else:
        is_apart = low < 0 < values[1] or (values[1] == 0 and is_frequent)
    found = [low] if is_apart or _is_huge(-low, rest) else []
    return [*filter(is_round, found + [high] * _is_huge(high, rest))]


def _is_huge(value: float, rest: float) -> bool:
    return bool(value >= 99 and value / (2 if value % 100 == 99 else 10) >= rest)
