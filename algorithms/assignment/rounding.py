"""From a matrix's weights to the even whole gains that the dense solvers count in."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, int64, kernel

# No gain has more bits than this, which leaves room for the prices and distances.
GAIN_BITS = 55
# Beyond every distance, and small enough that a distance can be added to it.
FAR = 2**62
# The row of a column that has none.
FREE = -1

_MAGNITUDE = 2**63 - 1


class Rounding(NamedTuple):
    """The power of two comes in two factors, because it may be too large for one float."""

    sign: float
    bottom: float
    scale: float
    rescale: float
    blank: int


@inlined
def rounded(rounding: Rounding, weight: float) -> int:
    """Twice the gain in units, clipped at the bottom and rounded up. NaN becomes `blank`."""
    gain = rounding.sign * weight
    gain = gain if gain > rounding.bottom else rounding.bottom
    whole = int64(np.ceil(gain * rounding.scale * rounding.rescale))
    whole += (whole == 0) & (gain > 0)  # what underflowed
    return 2 * whole if weight == weight else rounding.blank


@kernel
def round_block(block: NDArray, rounding: Rounding, out: NDArray) -> None:
    for row in range(len(block)):
        weights, units = block[row], out[row]
        for column in range(len(weights)):
            units[column] = rounded(rounding, weights[column])


@inlined
def key_of(value: float) -> int:
    """An integer in the order of the floats, since only a minimum of integers vectorises."""
    bits = int64(np.float64(value).view(np.int64))
    return bits ^ (bits >> 63 & _MAGNITUDE)


@inlined
def value_of(key: int) -> float:
    return np.int64(key ^ (key >> 63 & _MAGNITUDE)).view(np.float64)
