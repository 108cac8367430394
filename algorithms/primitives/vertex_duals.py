"""Certificates with no odd sets, which is all that a graph of two sides needs."""

import numpy as np
from numpy.typing import NDArray

from ..certificate import Certificate


def without_sets(y: NDArray[np.int64], exponent: int = 0, floor: int = 0) -> Certificate:
    parents = np.full(len(y), -1, np.int32)
    return Certificate(y, np.empty(0, np.int64), parents, parents[:0], exponent, floor=floor)


def side_proof(n: int, side: slice) -> Certificate:
    """No matching has more pairs than one side has vertices."""
    y = np.zeros(n, np.int64)
    y[side] = 1
    return without_sets(y)
