"""The compiled loop that splits lines into fields and reads the numbers among them.

It is strict where the libraries' readers are not: scipy's takes `1,5` for 1, and crashes on a
last line that ends in a blank. Reals are correctly rounded, or left to Python as `TEXT`.
"""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, int64, kernel, trailing_zeros, unsigned

# What a byte is.
ORDINARY, COMMENT_MARK, BLANK, SEPARATOR, LINE_END = range(5)
# What a field is. A natural number has no sign and no leading zero, so it can be a name.
NATURAL, INTEGER, REAL, TEXT = range(4)
# Stands for the number of fields of a comment line.
COMMENT = -1

_ZERO, _NINE, _PLUS, _MINUS, _POINT, _LOWER_E, _UPPER_E = b"09+-.eE"
_FULL_MANTISSA = 9 * 10**17
_WHOLE_POWERS = 10 ** np.arange(9)
_ZERO_IN_EACH_BYTE, _118_IN_EACH_BYTE, _TOP_BITS = (
    np.uint64(0x0101010101010101 * byte) for byte in (_ZERO, 118, 128)
)
# Within this range of exponents, no step of `_scaled` overflows or underflows.
_WIDEST_EXPONENT = 270
_EXACT_POWERS = [Fraction(10) ** power for power in range(-_WIDEST_EXPONENT, _WIDEST_EXPONENT + 1)]
_POWERS = np.array([float(power) for power in _EXACT_POWERS])
_POWER_ERRORS = np.array([float(power - Fraction(float(power))) for power in _EXACT_POWERS])


@kernel
def scan(
    text: NDArray,
    classes: NDArray,
    separated: bool,
    counts: NDArray,
    starts: NDArray,
    kinds: NDArray,
    integers: NDArray,
    reals: NDArray,
) -> tuple[int, int]:
    """Fill in each line's count of fields, and each field's start, kind and value.

    The text ends with a line end. Fields end at a separator if `separated`, otherwise at a blank.
    `integers` and `reals` may share their memory. Returns the numbers of lines and of fields.
    """
    at = lines = fields = 0
    last_class = SEPARATOR if separated else BLANK
    while at < len(text):
        first_field = fields
        at = _skip_blanks(text, classes, at)
        more = classes[_byte(text, at)] != LINE_END
        comment = classes[_byte(text, at)] == COMMENT_MARK
        while more and not comment:
            starts[fields] = at
            end, kind, integer, real = _number(text, at)
            at = _skip_blanks(text, classes, end)
            if classes[_byte(text, at if separated else end)] < last_class:
                kind = TEXT
                at = _skip_blanks(text, classes, _skip_until(text, classes, at, last_class))
            kinds[fields] = kind
            if kind == REAL:
                reals[fields] = real
            else:
                integers[fields] = integer
            fields += 1
            more = classes[_byte(text, at)] != LINE_END
            if separated and more:
                at = _skip_blanks(text, classes, at + 1)
        counts[lines] = COMMENT if comment else fields - first_field
        lines += 1
        at = _skip_until(text, classes, at, LINE_END) + 1
    return lines, fields


@inlined
def _byte(text: NDArray, at: int) -> int:
    # An unsigned index spares the test for a negative one.
    return text[unsigned(at)]


@inlined
def _skip_blanks(text: NDArray, classes: NDArray, at: int) -> int:
    while classes[_byte(text, at)] == BLANK:
        at += 1
    return at


@inlined
def _skip_until(text: NDArray, classes: NDArray, at: int, least_class: int) -> int:
    while classes[_byte(text, at)] < least_class:
        at += 1
    return at


@inlined
def _sign(text: NDArray, at: int) -> tuple[int, int]:
    if _byte(text, at) == _MINUS:
        return at + 1, -1
    return at + (_byte(text, at) == _PLUS), 1


@inlined
def _digits(text: NDArray, at: int, value: int) -> tuple[int, int, int]:
    """Append digits to `value`. Returns their end, the value, and how many did not fit."""
    dropped, count = 0, 8
    while count == 8 and at + 8 <= len(text) and value < _FULL_MANTISSA // 10**8:
        count, number = _eight_digits(text, at)
        at, value = at + count, value * _WHOLE_POWERS[unsigned(count)] + number
    while _ZERO <= _byte(text, at) <= _NINE:
        if value < _FULL_MANTISSA:
            value = value * 10 + (_byte(text, at) - _ZERO)
        else:
            dropped += 1
        at += 1
    return at, value, dropped


@inlined
def _eight_digits(text: NDArray, at: int) -> tuple[int, int]:
    """How many of the next 8 bytes are digits in a row, and their value.

    All 8 are taken as one word, because a loop over them mispredicts where the number ends.
    """
    word = unsigned(0)
    for place in range(8):
        word |= unsigned(_byte(text, at + place)) << unsigned(8 * place)
    word ^= _ZERO_IN_EACH_BYTE
    # The sum sets the top bit of a byte over 9, and any carry reaches only later bytes.
    count = int64(trailing_zeros((word + _118_IN_EACH_BYTE | word) & _TOP_BITS)) >> 3
    if count == 0:
        return 0, 0
    word <<= unsigned(64 - 8 * count)
    # Neighbours join into numbers of 2, 4 and 8 digits.
    word = (word * unsigned(10) + (word >> unsigned(8))) & unsigned(0x00FF00FF00FF00FF)
    word = (word * unsigned(100) + (word >> unsigned(16))) & unsigned(0x0000FFFF0000FFFF)
    word = (word * unsigned(10_000) + (word >> unsigned(32))) & unsigned(0xFFFFFFFF)
    return count, int64(word)


@inlined
def _number(text: NDArray, start: int) -> tuple[int, int, int, float]:
    """Read as much as is a number. Returns its end, its kind, and its value in two types."""
    first_digit, sign = _sign(text, start)
    at, mantissa, exponent = _digits(text, first_digit, 0)
    digits, inexact = at - first_digit, exponent > 0
    if _byte(text, at) != _POINT and _byte(text, at) != _LOWER_E and _byte(text, at) != _UPPER_E:
        if digits == 0 or inexact:
            return at, TEXT, 0, 0.0
        plain = first_digit == start and (digits == 1 or _byte(text, start) != _ZERO)
        return at, NATURAL if plain else INTEGER, sign * mantissa, 0.0
    if _byte(text, at) == _POINT:
        end, mantissa, dropped = _digits(text, at + 1, mantissa)
        decimals = end - at - 1
        at, digits, exponent = end, digits + decimals, exponent - decimals + dropped
        inexact |= dropped > 0
    if _byte(text, at) == _LOWER_E or _byte(text, at) == _UPPER_E:
        first_digit, exponent_sign = _sign(text, at + 1)
        at, power, _ = _digits(text, first_digit, 0)
        if not 0 < at - first_digit < 9:
            return at, TEXT, 0, 0.0
        exponent += exponent_sign * power
    if digits == 0 or abs(exponent) > _WIDEST_EXPONENT:
        return at, TEXT, 0, 0.0
    value, certain = _scaled(mantissa, exponent, inexact)
    return at, REAL if certain else TEXT, 0, sign * value


@inlined
def _scaled(mantissa: int, exponent: int, inexact: bool) -> tuple[float, bool]:
    """mantissa · 10^exponent in twice the precision, and whether its rounding is beyond doubt."""
    power, power_error = (
        _POWERS[exponent + _WIDEST_EXPONENT],
        _POWER_ERRORS[exponent + _WIDEST_EXPONENT],
    )
    high = float(mantissa)
    product = high * power
    rest = _product_error(high, power) + (high * power_error + (mantissa - int(high)) * power)
    value = product + rest
    residue = rest - (value - product)
    doubt = value * (2.0**-59 if inexact else 2.0**-95)
    return value, value + (residue + doubt) == value and value + (residue - doubt) == value


@inlined
def _product_error(left: float, right: float) -> float:
    """What rounding takes from left · right, exactly (Dekker 1971)."""
    left_high, right_high = _upper_half(left), _upper_half(right)
    left_low, right_low = left - left_high, right - right_high
    error = left_high * right_high - left * right
    return ((error + left_high * right_low) + left_low * right_high) + left_low * right_low


@inlined
def _upper_half(value: float) -> float:
    spread = value * (2.0**27 + 1)
    return spread - (spread - value)
