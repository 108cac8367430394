"""The kinds of value that Python can hand to machine code. A variant is compiled for such kinds."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

_NUMPY_TYPES: dict[type, type] = {bool: np.bool_, int: np.int64, float: np.float64}


class UnsupportedError(Exception):
    """Only Numba's own dispatcher can make this call."""


@dataclass(frozen=True)
class Scalar:
    """A NumPy scalar, the Python number that stands for it, or None."""

    form: type

    def __str__(self) -> str:
        return "None" if self.form is type(None) else np.dtype(self.form).name


@dataclass(frozen=True)
class Array:
    form: np.dtype
    dimensions: int
    layout: str  # C, F or A (any strides), as Numba names them
    writable: bool

    def __str__(self) -> str:
        """Without `writable`, which seldom matters to the code."""
        return f"{self.form} {self.dimensions}{self.layout}"


@dataclass(frozen=True)
class Group:
    """A tuple or a named tuple."""

    form: type
    members: tuple["Kind", ...]

    def __str__(self) -> str:
        return f"{getattr(self.form, '_fields', '')}({', '.join(map(str, self.members))})"


Kind = Scalar | Array | Group


def kind_of(value: Any) -> Kind:
    if type(value) is np.ndarray:
        flags = value.flags
        layout = "C" if flags.c_contiguous else "F" if flags.f_contiguous else "A"
        return Array(value.dtype, value.ndim, layout, flags.writeable)
    if type(value) is tuple or (isinstance(value, tuple) and hasattr(value, "_fields")):
        return Group(type(value), tuple(map(kind_of, value)))
    if value is None or type(value) in _NUMPY_TYPES or _is_numpy_number(value):
        return Scalar(_NUMPY_TYPES.get(type(value), type(value)))
    raise UnsupportedError(f"it takes a {type(value).__name__}")


def _is_numpy_number(value: Any) -> bool:
    return isinstance(value, np.generic) and value.dtype.kind in "biuf"


def normalised(value: Any) -> Any:
    """The same value without subclasses, and with an integer beyond int64 as an unsigned one."""
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(normalised, value))
    if isinstance(value, np.ndarray) and not hasattr(value, "mask"):
        return np.asarray(value)
    if isinstance(value, int) and not isinstance(value, bool):
        return int(value) if -(2**63) <= value < 2**63 else np.uint64(value)
    return value


def walk(kind: Kind) -> Iterator[Kind]:
    """The kind, and then all that it holds. Machine code refers to them by this order."""
    yield kind
    for member in kind.members if isinstance(kind, Group) else ():
        yield from walk(member)


def read_only_places(kind: Kind) -> set[int]:
    places = enumerate(walk(kind))
    return {place for place, part in places if isinstance(part, Array) and not part.writable}
