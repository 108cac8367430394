"""Sums that neither overflow nor depend on the order of their terms."""

import math

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError


def integer_sum(values: NDArray[np.int64]) -> int:
    return (int((values >> 32).sum()) << 32) + int((values & 0xFFFFFFFF).sum())


def exact_sum(values: NDArray) -> int | float:
    """A Python int for integers; for reals, the float nearest to the true sum."""
    if values.dtype.kind == "i":
        return integer_sum(values)
    try:
        return math.fsum(values.tolist())
    except OverflowError:
        raise InputError("the total weight is too large for a float; scale it down") from None
