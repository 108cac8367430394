"""Numbers that behave as in compiled code, which neither Python's nor NumPy's do.

Integers of any width are computed in 64 bits and wrap around. A result is unsigned only if both
operands are, or for a shift the left one. Dividing by zero raises nothing.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

_SIGN = 1 << 63
_ALL_BITS = (1 << 64) - 1


class _Number:
    __slots__ = ()
    # NumPy's scalars leave an operation to the operand with the higher priority.
    __array_priority__ = 100


class Signed(_Number, int):
    __slots__ = ()


class Unsigned(_Number, int):
    __slots__ = ()


class Real(_Number, float):
    __slots__ = ()


def signed_word(value: int) -> Signed:
    return Signed(((value + _SIGN) & _ALL_BITS) - _SIGN)


def unsigned_word(value: int) -> Unsigned:
    return Unsigned(value & _ALL_BITS)


def as_number(value: Any) -> Any:
    """A number of Python's or NumPy's as one of ours. Anything else stays as it is."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, int | np.integer):
        return Unsigned(value) if _is_unsigned(value) else Signed(value)
    return Real(value) if isinstance(value, float | np.floating) else value


def _is_unsigned(value: Any) -> bool:
    """Numba takes a constant beyond int64 for unsigned."""
    return isinstance(value, Unsigned | np.unsignedinteger) or value >= _SIGN


def _compute(operation: Callable, left: Any, right: Any) -> Any:
    whole = (int, np.integer, np.bool_)
    if isinstance(left, whole) and isinstance(right, whole) and operation is not operator.truediv:
        return _compute_whole(operation, left, right)
    if not all(isinstance(operand, (*whole, float, np.floating)) for operand in (left, right)):
        return NotImplemented
    return Real(operation(np.float64(left), np.float64(right)))


def _compute_whole(operation: Callable, left: Any, right: Any) -> Any:
    is_shift = operation is operator.lshift or operation is operator.rshift
    stays_unsigned = _is_unsigned(left) and (is_shift or _is_unsigned(right))
    word = unsigned_word if stays_unsigned else signed_word
    left, right = int(left), int(right)
    if operation is operator.floordiv or operation is operator.mod:
        left, right = int(word(left)), int(word(right))
        if right == 0:
            return word(0)
    return word(int(operation(left, right)))


def _define(name: str, *kinds: type) -> None:
    operation = getattr(operator, f"__{name}__")
    for kind in kinds:
        setattr(kind, f"__{name}__", lambda self, other: _compute(operation, self, other))
        setattr(kind, f"__r{name}__", lambda self, other: _compute(operation, other, self))


def _define_unary(name: str, kind: type, plain: type, convert: Callable) -> None:
    operation = getattr(operator, f"__{name}__")
    setattr(kind, f"__{name}__", lambda self: convert(operation(plain(self))))


for _name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow"):
    _define(_name, Signed, Unsigned, Real)
for _name in ("and", "or", "xor", "lshift", "rshift"):
    _define(_name, Signed, Unsigned)
for _name in ("neg", "abs", "invert"):
    _define_unary(_name, Signed, int, signed_word)
    _define_unary(_name, Unsigned, int, unsigned_word)
for _name in ("neg", "abs"):
    _define_unary(_name, Real, float, Real)
