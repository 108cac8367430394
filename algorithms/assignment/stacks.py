"""Whole assignments in one call of compiled code, for matrices too small to repay any Python.

The costs are rounded to 64 bits and solved by `greedy_paths.py`. Where that is too coarse or too
slow, the matrix is handed back, for `exact` to solve.
"""

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, kernel
from ..precision.tiers import GAP_BITS
from ..result import REAL_TOLERANCE
from ..tuning import assignment as tuning
from .greedy_paths import Search, assign_by_paths, assign_greedily, search_in, weight_at
from .rounding import FAR, FREE, GAIN_BITS, Rounding, key_of, rounded, value_of

SOLVED, INVALID, INFEASIBLE, HANDED_BACK = range(4)

_SAME_TIER = 2.0 ** (GAP_BITS - 1)
_LAST_KEY = 2**63 - 1
_FRACTION_BITS, _BIAS = 52, 1022


@kernel
def assign_stack(
    costs: NDArray,
    height: int,
    width: int,
    sign: float,
    exact_below: float,
    state: NDArray,
    rows: NDArray,
    columns: NDArray,
) -> tuple[int, int]:
    """Solve matrices until one fails. Returns how many are solved, and the verdict on the next.

    All arrays are flat. The gain is `sign` times the cost, and costs of `exact_below` or more are
    only the nearest floats to the caller's. The pairs go to `rows` and `columns`, by rising row.
    """
    entries, pairs = height * width, min(height, width)
    for done in range(len(rows) // pairs):
        matrix = costs[done * entries : (done + 1) * entries]
        verdict, rounding = _rounding_for(matrix, pairs, sign, exact_below)
        if verdict != SOLVED:
            return done, verdict
        search = search_in(state, matrix, height, width, rounding)
        assign_greedily(search)
        is_done = assign_by_paths(search, tuning.PASSES_WITH_ROOM, FAR)
        verdict = _judge(search) if is_done else HANDED_BACK
        if verdict != SOLVED:
            return done, verdict
        _write_pairs(search, height > width, rows[done * pairs :], columns[done * pairs :])
    return len(rows) // pairs, SOLVED


@inlined
def _rounding_for(
    costs: NDArray, pairs: int, sign: float, exact_below: float
) -> tuple[int, Rounding]:
    """The finest units that fit, after a worst cost that is huge or infinite has been clipped.

    Beyond 2 × pairs times any other cost, its size no longer matters: an optimum has as few such
    pairs as it can, and the best of the others.
    """
    least, most = _LAST_KEY, -_LAST_KEY
    for at in range(len(costs)):
        key = key_of(costs[at])
        least, most = min(least, key), max(most, key)
    worst = value_of(least if sign > 0 else most)
    top, bottom = sign * value_of(most if sign > 0 else least), sign * worst
    rounding = Rounding(sign, bottom, 1.0, 1.0, 0)
    if not top < np.inf or bottom != bottom:  # The keys of NaN lie beyond those of infinity.
        return INVALID, rounding
    if top == -np.inf:
        return INFEASIBLE, rounding
    is_rounded = bottom > -np.inf and max(top, -bottom) >= exact_below
    if -bottom > tuning.CLIPPED_RATIO * abs(top):
        most = 0
        for at in range(len(costs)):
            most = max(most, key_of(abs(costs[at])) if costs[at] != worst else 0)
        bottom = max(bottom, -(2 * pairs + 1) * (value_of(most) if most else 1.0))
    if is_rounded or bottom == -np.inf or len(costs) > tuning.ENTRIES_IN_ONE_CALL:
        return HANDED_BACK, rounding
    shift = GAIN_BITS + _BIAS - (key_of(max(abs(top), abs(bottom))) >> _FRACTION_BITS)
    scale, rescale = _power_of_two(shift >> 1), _power_of_two(shift - (shift >> 1))
    return SOLVED, Rounding(sign, bottom, scale, rescale, 0)


@inlined
def _power_of_two(exponent: int) -> float:
    return value_of(exponent + _BIAS + 1 << _FRACTION_BITS)


@inlined
def _judge(search: Search) -> int:
    """Gains were rounded up, so no assignment is better by more than that added to these pairs.

    It must be within the tolerance of `precision/tiers.py`: a share of the lightest tier's sum.
    """
    rounding, sizes = search.rounding, search.distances.view(np.float64)
    half_unit, unit = 0.5 / rounding.scale, 1 / rounding.rescale
    added, largest = 0.0, np.inf
    for place in range(len(sizes)):
        row = search.owners[place]
        weight = 0.0 if row == FREE else weight_at(search, row, search.columns[place])
        gain = rounding.sign * weight
        if gain == -np.inf:
            return INFEASIBLE
        added += (
            rounded(rounding, weight) * half_unit * unit - gain if gain >= rounding.bottom else 0
        )
        sizes[place] = abs(gain)
        largest = min(largest, abs(gain) if gain else np.inf)
    total = ceiling = 0.0
    while added > REAL_TOLERANCE * total:  # Follow the tier upwards from the lightest pair.
        if ceiling == _SAME_TIER * largest:
            return HANDED_BACK
        total, ceiling = 0.0, _SAME_TIER * largest
        for size in sizes:
            if size <= ceiling:
                total, largest = total + size, max(largest, size)
    return SOLVED


@inlined
def _write_pairs(search: Search, is_turned: bool, rows: NDArray, columns: NDArray) -> None:
    own, others = (search.columns, search.owners) if is_turned else (search.owners, search.columns)
    partners, count = search.is_taken, 0
    partners[:] = FREE
    for place in range(len(own)):
        if search.owners[place] != FREE:
            partners[own[place]] = others[place]
    for row in range(len(partners)):
        if partners[row] != FREE:
            rows[count], columns[count], count = row, partners[row], count + 1
