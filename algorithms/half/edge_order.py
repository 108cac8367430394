"""The order in which greedy methods take edges.

A radix sort of keys that are packed with their positions: faster than NumPy's sorts, and Ctrl-C
is heard between passes. Wider keys are sorted by their high bits, and those that tie there again.
"""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from ...kernels import kernel
from ..primitives.weight_types import comparable

_DIGIT_BITS = 10
_DIGITS = 1 << _DIGIT_BITS


def heaviest_first(weight: NDArray, counters: Counter[str]) -> NDArray[np.int64]:
    """The numbers of the positive edges by falling weight, ties by rising number."""
    bits = comparable(weight)
    counters.update(work=4 * len(bits))
    if bits.min(initial=1) <= 0:
        positive = np.flatnonzero(bits > 0)
        return positive[heaviest_first(bits[positive], counters)]
    lightness = bits.max(initial=0) - bits
    low_bits = int(lightness.max(initial=0)).bit_length() + len(weight).bit_length() - 63
    if low_bits <= 0:
        return _sort(lightness, counters)[0]
    order, high = _sort(lightness >> low_bits, counters)
    same_as_next = high[1:] == high[:-1]
    tied = np.append(same_as_next, False) | np.append(False, same_as_next)
    edges = order[tied]
    counters.update(work=4 * len(bits) + 6 * len(edges))
    edges = edges[_sort(lightness[edges] & ((1 << low_bits) - 1), counters)[0]]
    order[tied] = edges[_sort(lightness[edges] >> low_bits, counters)[0]]
    return order


def _sort(
    keys: NDArray[np.int64], counters: Counter[str]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Where each key of the stably sorted array came from, and that array. `keys` is used up."""
    position_bits, key_bits = len(keys).bit_length(), int(keys.max(initial=0)).bit_length()
    spare = np.arange(len(keys))
    keys <<= position_bits
    keys |= spare
    counters.update(work=6 * len(keys))
    for shift in range(position_bits, position_bits + key_bits, _DIGIT_BITS):
        _sort_by_digit(keys, shift, np.zeros(_DIGITS + 1, np.int64), spare)
        keys, spare = spare, keys
        counters.update(work=2 * len(keys))
    np.bitwise_and(keys, (1 << position_bits) - 1, out=spare)
    keys >>= position_bits
    return spare, keys


@kernel
def _sort_by_digit(keys: NDArray, shift: int, cursor: NDArray, dealt: NDArray) -> None:
    for key in keys:
        cursor[((key >> shift) & (_DIGITS - 1)) + 1] += 1
    for digit in range(_DIGITS):
        cursor[digit + 1] += cursor[digit]
    for key in keys:
        digit = (key >> shift) & (_DIGITS - 1)
        dealt[cursor[digit]] = key
        cursor[digit] += 1
