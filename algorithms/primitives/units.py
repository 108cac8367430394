"""Between the caller's weights and the whole units that the primal-dual solvers count in."""

import math

import numpy as np
from numpy.typing import NDArray

from ...kernels import kernel

_WORD = np.dtype(np.int64)
_MANTISSA_BITS = 53
# `argmax` starts five times sooner than `max`, but copies an array that is read-only.
_FEW = 2000


def bit_length(value: float) -> int:
    """The least b with |value| < 2**b."""
    return abs(value).bit_length() if isinstance(value, int) else math.frexp(value)[1]


def heaviest(weights: NDArray) -> int | float:
    """The largest weight, or 0 when none is positive."""
    is_few = 0 < weights.size < _FEW
    most = weights.item(weights.argmax()) if is_few else _plain(weights.max(initial=0))
    return most if most > 0 else _zero(weights)


def lightest(weights: NDArray) -> int | float:
    """The least weight, or 0 when none is negative."""
    is_few = 0 < weights.size < _FEW
    least = weights.item(weights.argmin()) if is_few else _plain(weights.min(initial=0))
    return least if least < 0 else _zero(weights)


def extremes(weights: NDArray) -> tuple[int | float, int | float]:
    """`lightest` and `heaviest`."""
    if weights.dtype is _WORD and len(weights) < _FEW and not weights.flags.writeable:
        return _extremes(weights)
    return lightest(weights), heaviest(weights)


@kernel
def _extremes(weights: NDArray) -> tuple[int, int]:
    least = most = 0
    for weight in weights:
        least, most = min(least, weight), max(most, weight)
    return least, most


def _plain(number: np.generic | int) -> int | float:
    return number.item() if isinstance(number, np.generic) else number


def _zero(weights: NDArray) -> int | float:
    return 0.0 if weights.dtype.kind == "f" else 0


def negated(weights: NDArray) -> NDArray:
    """The negatives, in Python ints if the least 64-bit integer is among the weights."""
    overflows = weights.dtype.kind == "i" and lightest(weights) == -(2**63)
    return -(weights.astype(object) if overflows else weights)


def in_units(weights: NDArray, exponent: int) -> NDArray[np.int64]:
    """⌈weight / 2**exponent⌉. Rounding up keeps duals that fit these valid for the weights."""
    if weights.dtype.kind != "f":
        if exponent <= 0:
            return weights.astype(np.int64, copy=False) << -exponent
        return -(negated(weights) >> exponent).astype(np.int64, copy=False)
    with np.errstate(under="ignore"):
        units = np.ldexp(weights, -exponent)
    whole = np.ceil(units, out=units).astype(np.int64)
    return np.maximum(whole, 1, where=weights > 0, out=whole)  # what underflowed to 0


def as_integers(weights: NDArray) -> tuple[NDArray, int]:
    """Python ints and an exponent, such that each weight is exactly its int × 2**exponent."""
    if weights.dtype.kind != "f":
        return weights.astype(object, copy=False), 0
    fractions, exponents = np.frexp(weights)
    mantissas = np.ldexp(fractions, _MANTISSA_BITS).astype(np.int64)
    lowest = int(exponents[mantissas != 0].min()) if mantissas.any() else 0
    shifts = np.maximum(exponents - lowest, 0)
    return mantissas.astype(object) << shifts.astype(object), lowest - _MANTISSA_BITS
