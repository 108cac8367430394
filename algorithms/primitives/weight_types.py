"""One type of weight for each kind of kernel, so that each compiles once."""

import math

import numpy as np
from numpy.typing import NDArray

# Floats add a few whole numbers of this many bits exactly.
_EXACT_BITS = 50
# A sum over all the vertices of a few floats of this many bits stays finite.
_FINITE_BITS = 980
# More than any guarantee here can lose to the rounding of floats.
ROUNDING_ERROR = 2.0**-44


def comparable(weight: NDArray) -> NDArray[np.int64]:
    """Integers that are positive where the weights are, and there in the same order."""
    if weight.dtype == object:
        values, ranks = np.unique(weight, return_inverse=True)
        return ranks.astype(np.int64) + 1 - np.count_nonzero(values <= 0)
    return weight.view(np.int64)


def summable(weight: NDArray) -> NDArray[np.float64]:
    """The weights as floats, scaled down if a sum of them could overflow."""
    excess = 0 if weight.dtype.kind == "i" else _bit_length(weight) - _FINITE_BITS
    if weight.dtype == object:
        return _rounded_up(weight, max(excess, 0))
    with np.errstate(under="ignore"):
        return np.ldexp(weight, -excess) if excess > 0 else weight.astype(np.float64, copy=False)


def summed_guarantee(guarantee: float, weight: NDArray) -> float:
    """What is left of a guarantee on integers that `summable` cannot keep exact."""
    rounded = weight.dtype.kind != "f" and _bit_length(weight) > _EXACT_BITS
    return max(guarantee - ROUNDING_ERROR * rounded, 0.0)


def coarsened(weight: NDArray, pairs: int, loss: float) -> tuple[NDArray[np.float64], float]:
    """Whole weights up to 4·pairs/loss, and the share of the optimum that rounding can cost.

    That share exceeds `loss` only where floats have too few bits. Rounding up keeps light edges.
    """
    bits = math.ceil(math.log2(max(pairs, 1) / max(loss, ROUNDING_ERROR))) + 1
    bits = min(bits, _EXACT_BITS)
    excess = _bit_length(weight) - bits
    if weight.dtype.kind != "f" and excess <= 0:
        return summable(weight), 0.0
    # Each pair is overrated by less than a unit, and the optimum has 2^(bits − 1) units or more.
    return _rounded_up(weight, excess), math.ldexp(pairs, 1 - bits)


def _bit_length(weight: NDArray) -> int:
    """The least b with every weight below 2^b."""
    heaviest = weight.max(initial=0)
    return math.frexp(heaviest)[1] if weight.dtype.kind == "f" else int(heaviest).bit_length()


def _rounded_up(weight: NDArray, shift: int) -> NDArray[np.float64]:
    """⌈weight / 2^shift⌉, or 0 for a weight that is not positive."""
    positive = np.maximum(weight, 0)
    if weight.dtype.kind != "f":
        return (-(-positive >> shift)).astype(np.float64)
    with np.errstate(under="ignore"):
        return np.maximum(np.ceil(np.ldexp(positive, -shift)), positive > 0)
