"""Takes duals of any length off a gain without rounding, in kernels.

The duals are cut into *digits*: whole numbers at a power of two, short enough for floats to add
them exactly. The gain is cut at the same places, and the difference is carried from the highest
place down. Once it is too long to be exact, no lower digit can bring it back into range.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, kernel, unsigned
from ..certificate import Certificate
from ..primitives.odd_sets import SetIndex, index_sets, least_around

# Reduced gains are whole floats of at most this many bits.
GAIN_BITS = 52
NO_SETS = -1

_DIGIT_BITS = 32
# A float holds a 64-bit integer but for these bits.
_REMAINDER_MASK = 2**11 - 1
# Beyond this a number counts only by its sign. Clipping there keeps all products finite.
_HUGE_BITS = 200
_HUGE = 2.0**_HUGE_BITS


class Digits(NamedTuple):
    """A row of `y`, `z` and `families` for each place but the last, which is the gains' unit.

    `homes`, `around` and `levels` are those of a `SetIndex`, with a row for each nested family.
    """

    places: NDArray
    y: NDArray[np.float64]
    z: NDArray[np.float64]
    families: NDArray[np.int64]
    homes: NDArray[np.int32]
    around: NDArray[np.int32]
    levels: NDArray[np.int8]
    sign: float
    deferred: float  # Positive gains below this count as 0.
    bottom: float  # Lower reduced gains are raised to this.


class _Digit(NamedTuple):
    exponent: int
    y: NDArray
    z: NDArray
    family: int


# A power of two comes in two factors, because it may be too large for one float.
_PLACE = np.dtype([(name, np.float64) for name in ("carry", "scale", "rescale", "unit", "reunit")])


def digits_of(
    duals: Sequence[Certificate], exponent: int, sign: int, deferred: float, bottom: float
) -> Digits:
    """For gains less the sum of these duals, in units of 2**exponent."""
    indexes: list[SetIndex] = []
    digits: list[_Digit] = []
    for proof in duals:
        family, z = NO_SETS, np.zeros(1, np.int64)
        if proof.set_duals.any():
            indexes.append(index_sets(proof))
            family, z = len(indexes) - 1, indexes[-1].z
        halves = zip((_DIGIT_BITS, 0), _halves(proof.vertex_duals), _halves(z), strict=True)
        digits += [_Digit(proof.exponent + shift, y, z, family) for shift, y, z in halves]
    digits = [digit for digit in digits if digit.y.any() or digit.z.any()]
    digits.sort(key=lambda digit: -digit.exponent)
    return Digits(
        _places([digit.exponent for digit in digits] + [exponent]),
        _stacked([digit.y for digit in digits], np.float64, 1),
        _stacked([digit.z for digit in digits], np.float64, 1),
        np.array([digit.family for digit in digits], np.int64),
        _stacked([index.homes for index in indexes], np.int32, 1),
        _stacked([index.around for index in indexes], np.int32, 2),
        max((index.levels for index in indexes), key=len, default=np.zeros(1, np.int8)),
        float(sign),
        deferred,
        bottom,
    )


def _halves(numbers: NDArray[np.int64]) -> tuple[NDArray, NDArray]:
    high = (numbers + (1 << _DIGIT_BITS - 1)) >> _DIGIT_BITS
    return high, numbers - (high << _DIGIT_BITS)


def _places(exponents: list[int]) -> NDArray:
    def factors(exponent: int) -> tuple[float, float]:
        return 2.0 ** (exponent // 2), 2.0 ** (exponent - exponent // 2)

    steps = zip([exponents[0], *exponents], exponents, strict=False)
    rows = [
        (2.0 ** min(above - own, _HUGE_BITS + 1), *factors(-own), *factors(own))
        for above, own in steps
    ]
    return np.array(rows, _PLACE)


def _stacked(arrays: Sequence[NDArray], dtype: type, dimensions: int) -> NDArray:
    """In one array, padded with zeros."""
    shape = [max((one.shape[axis] for one in arrays), default=0) for axis in range(dimensions)]
    stack: NDArray = np.zeros((len(arrays), *shape), dtype)
    for layer, one in zip(stack, arrays, strict=True):
        layer[tuple(map(slice, one.shape))] = one
    return stack


@inlined
def undeferred(digits: Digits, weight: float) -> float:
    gain = digits.sign * weight
    return 0.0 if 0 < gain < digits.deferred else gain


@inlined
def carried(place: np.void, total: float, rest: float, cover: float) -> tuple[float, float]:
    """One place down: the difference so far in this place's unit, and what is left of the gain."""
    scaled = rest * place["scale"] * place["rescale"]
    scaled = _HUGE if scaled > _HUGE else -_HUGE if scaled < -_HUGE else scaled
    digit = np.rint(scaled)
    left = (scaled - digit) * place["unit"] * place["reunit"]
    return total * place["carry"] + digit - cover, left if digit else rest


@inlined
def rounded_up(place: np.void, total: float, rest: float, remainder: float) -> float:
    """The last place. `remainder` is what a float could not hold of an integer gain."""
    total, rest = carried(place, total, rest, 0.0)
    rest += remainder
    units = np.ceil(rest * place["scale"] * place["rescale"])
    total += 1.0 if (units == 0) & (rest > 0) else units  # what underflowed
    return total * (1 - 2.0**-48) if total < -(2.0**GAIN_BITS) else total


@inlined
def shared_digit(digits: Digits, row: int, first: int, last: int) -> float:
    """That digit of the z that the sets from `first` to `last` share."""
    around = digits.around[unsigned(digits.families[row])]
    return digits.z[row, unsigned(least_around(around, digits.levels, first, last))]


@inlined
def _shared_by_pair(digits: Digits, row: int, u: int, v: int) -> float:
    if digits.families[row] == NO_SETS:
        return 0.0
    homes = digits.homes[unsigned(digits.families[row])]
    first, second = homes[unsigned(u)], homes[unsigned(v)]
    return shared_digit(digits, row, min(first, second), max(first, second))


@inlined
def reduced_gain(digits: Digits, weight: float, remainder: float, u: int, v: int) -> float:
    """The gain less yz, in units and rounded up, but not clipped."""
    total, rest = 0.0, undeferred(digits, weight)
    for row in range(len(digits.y)):
        cover = digits.y[row, unsigned(u)] + digits.y[row, unsigned(v)]
        cover += _shared_by_pair(digits, row, u, v)
        total, rest = carried(digits.places[row], total, rest, cover)
    return rounded_up(digits.places[len(digits.y)], total, rest, digits.sign * remainder)


@inlined
def is_lower(digits: Digits, u: int, v: int) -> bool:
    """Whether the y of u is less than that of v."""
    total = 0.0
    for row in range(len(digits.y)):
        difference = digits.y[row, unsigned(u)] - digits.y[row, unsigned(v)]
        total = total * digits.places[row].carry + difference
    return total < 0


@inlined
def _parts(integer: int) -> tuple[float, float]:
    """Two floats that add up to it exactly."""
    return float(integer & ~_REMAINDER_MASK), float(integer & _REMAINDER_MASK)


@kernel
def reduce_edges(
    digits: Digits, u: NDArray, v: NDArray, reals: NDArray, integers: NDArray, out: NDArray
) -> None:
    """The clipped gains. The weights are the `reals` or the `integers`, and the other is empty."""
    for edge in range(len(u)):
        weight, remainder = _parts(integers[edge]) if len(integers) else (reals[edge], 0.0)
        gain = reduced_gain(digits, weight, remainder, u[edge], v[edge])
        out[edge] = max(gain, digits.bottom)


@kernel
def reduce_rows(
    digits: Digits,
    first_row: int,
    offset: int,
    block: NDArray,
    integers: NDArray,
    rests: NDArray,
    out: NDArray,
) -> None:
    """The same for rows of a matrix, times the sign, and a place at a time so that it vectorises.

    `offset` is the vertex of column 0. NaN stays NaN. The `integers`, unless that is empty, are
    the entries that the block has rounded.
    """
    for line in range(len(block)):
        u, weights, totals = first_row + line, block[line], out[line]
        for column in range(len(totals)):
            weight = weights[column]
            if len(integers):
                weight = _parts(integers[line, column])[0] if weight == weight else weight
            totals[column], rests[column] = 0.0, undeferred(digits, weight)
        for row in range(len(digits.y)):
            place, own, others = digits.places[row], digits.y[row, u], digits.y[row, offset:]
            for column in range(len(totals)):
                totals[column], rests[column] = carried(
                    place, totals[column], rests[column], own + others[column]
                )
            if digits.families[row] != NO_SETS:
                for column in range(len(totals)):
                    totals[column] -= _shared_by_pair(digits, row, u, offset + column)
        place = digits.places[len(digits.y)]
        for column in range(len(totals)):
            remainder = digits.sign * _parts(integers[line, column])[1] if len(integers) else 0.0
            gain = rounded_up(place, totals[column], rests[column], remainder)
            totals[column] = digits.sign * (digits.bottom if gain < digits.bottom else gain)
