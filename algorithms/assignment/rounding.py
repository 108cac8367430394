"""From a matrix's weights to the even whole gains that the dense solvers count in."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, int64, kernel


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
