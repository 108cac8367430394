"""Between the caller's weights and the whole units that the primal-dual solvers count in."""

import math

import numpy as np
from numpy.typing import NDArray


def bit_length(value: float) -> int:
    """The least b with |value| < 2**b."""
    return abs(value).bit_length() if isinstance(value, int) else math.frexp(value)[1]


def heaviest(weights: NDArray) -> int | float:
    """The largest weight, or 0 when none is positive."""
    return weights.max(initial=0).item()


def in_units(weights: NDArray, exponent: int) -> NDArray[np.int64]:
    """⌈weight / 2**exponent⌉. Rounding up keeps duals that fit these valid for the weights."""
    if weights.dtype.kind == "i":
        return weights << -exponent if exponent <= 0 else -(-weights >> exponent)
    with np.errstate(under="ignore"):
        units = np.ldexp(weights, -exponent)
    whole = np.ceil(units, out=units).astype(np.int64)
    return np.maximum(whole, 1, where=weights > 0, out=whole)  # what underflowed to 0
