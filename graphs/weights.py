"""Turns the numbers that a caller holds into weights: int64, Python ints or finite float64."""

import numbers
import sys
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .text import quoted

LARGEST_INTEGER = 2**63 - 1
UNWEIGHTED = "no weights, so every edge weighs 1"

Place = Callable[[int], str]
# A finite number, or a word such as "inf" or "x".
NoEdge = int | float | str | None

_WHOLE = (numbers.Integral, np.bool_)
_REAL = (numbers.Real, Decimal, np.bool_)


def checked_weights(
    values: Any, place: Place = "edge {}".format, no_edge: NoEdge = None
) -> NDArray:
    """Widen the weights. For a bad one, `place(index)` says where it stands."""
    weights = widened(values, place)
    if weights.dtype.kind == "f" and not (valid := np.isfinite(weights)).all():
        valid |= is_marked(weights, no_edge)
        if not valid.all():
            index = int(valid.argmin())
            raise InputError(f"{place(index)}: the weight is {weights[index]}, not a finite number")
    return weights


def is_marked(values: NDArray, no_edge: NoEdge) -> NDArray[np.bool_]:
    """Where the numbers are the one that stands for no edge."""
    try:
        marker = float(no_edge) if isinstance(no_edge, str) else no_edge
        if marker is not None:
            with np.errstate(over="ignore"):
                return values != values if marker != marker else values == marker
    except (ValueError, OverflowError):  # A word, or a number beyond these values' type.
        pass
    return np.zeros(values.shape, np.bool_)


def rounding_notes(weights: NDArray) -> list[str]:
    """One real weight makes floats of all, and those hold integers only up to 2**53."""
    if weights.dtype.kind != "f" or max(weights.max(initial=0), -weights.min(initial=0)) < 2**53:
        return []
    return ["the weights are read as real numbers, so any integer beyond 2**53 is rounded"]


def widened(values: Any, place: Place) -> NDArray:
    """Integers as int64, or as Python ints if one needs more bits. Otherwise all as float64."""
    if isinstance(values, list | tuple):
        return _from_objects(values, place)
    array = np.asarray(values)
    if array.ndim != 1:
        raise InputError("weight must be a flat array of numbers")
    kind = array.dtype.kind
    if not array.size or kind in "bi" or (kind == "u" and array.max() <= LARGEST_INTEGER):
        return array.astype(np.int64, copy=False)
    if kind == "f":
        with np.errstate(over="ignore"):
            return array.astype(np.float64, copy=False)
    if kind in "mM":
        raise InputError(f"{place(0)}: the weight {array[0]} is a time, not a number")
    return _from_objects(array.tolist(), place)


def _from_objects(values: list | tuple, place: Place) -> NDArray:
    types = set(map(type, values))
    if not all(issubclass(kind, _REAL) for kind in types):
        index = next(index for index, value in enumerate(values) if not isinstance(value, _REAL))
        raise InputError(f"{place(index)}: the weight {quoted(values[index])} is not a number")
    if all(issubclass(kind, _WHOLE) for kind in types):
        try:
            return np.fromiter(map(int, values), np.int64, len(values))
        except OverflowError:
            return np.fromiter(map(int, values), object, len(values))
    try:
        return np.fromiter(map(float, values), np.float64, len(values))
    except OverflowError:
        index = next(at for at, value in enumerate(values) if abs(value) > sys.float_info.max)
        raise InputError(
            f"{place(index)}: the weight is too large to stand among real weights; "
            "make them all integers, or scale them down"
        ) from None


def narrowed(*weights: NDArray) -> tuple[NDArray, ...]:
    """The arrays of Python ints as int64, if all of them fit."""
    try:
        return tuple(array.astype(np.int64) for array in weights)
    except OverflowError:
        return weights
