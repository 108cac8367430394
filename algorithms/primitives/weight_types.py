"""One type of weight for each kind of kernel, so that each compiles once."""

import numpy as np
from numpy.typing import NDArray

_NEAR_OVERFLOW = 2.0**1020


def comparable(weight: NDArray) -> NDArray[np.int64]:
    """Integers that are positive where the weights are, and there in the same order."""
    return weight.view(np.int64)


def summable(weight: NDArray) -> NDArray[np.float64]:
    """The weights as floats, scaled down if a sum of a few could overflow."""
    floats = weight.astype(np.float64, copy=False)
    return floats / 16 if floats.max(initial=0) > _NEAR_OVERFLOW else floats
