"""Arrays as compiled code sees them: fields are attributes, and a store cuts off high bits."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .numbers import Real, Signed, Unsigned, as_number


class Array:
    __slots__ = ("_array",)

    def __init__(self, array: np.ndarray) -> None:
        self._array = array

    def __len__(self) -> int:
        return len(self._array)

    def __iter__(self) -> Iterator[Any]:
        return map(for_kernel, self._array)

    def __getitem__(self, index: Any) -> Any:
        return for_kernel(self._array[index])

    def __setitem__(self, index: Any, value: Any) -> None:
        self._array[index] = _fitted(value, self._array.dtype)

    def __getattr__(self, name: str) -> Any:
        array = self._array
        if name in (array.dtype.names or ()):
            return Array(array[name])
        found = getattr(array, name)
        if callable(found):
            return lambda *arguments: for_kernel(found(*for_python(arguments)))
        return for_kernel(found)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.array(self._array, dtype, copy=copy)

    def __repr__(self) -> str:
        return repr(self._array)


class Record:
    """A view of one element, so that setting a field changes the array."""

    __slots__ = ("_record",)

    def __init__(self, record: np.void) -> None:
        object.__setattr__(self, "_record", record)

    def __getitem__(self, field: str) -> Any:
        return for_kernel(self._record[field])

    def __setitem__(self, field: str, value: Any) -> None:
        self._record[field] = _fitted(value, self._record.dtype[field])

    def __getattr__(self, field: str) -> Any:
        if field not in self._record.dtype.fields:
            raise AttributeError(field)
        return self[field]

    __setattr__ = __setitem__

    def __repr__(self) -> str:
        return repr(dict(zip(self._record.dtype.names, self._record.item(), strict=True)))


_WRAPPERS: dict[type, Any] = {
    np.ndarray: Array,
    np.void: Record,
    np.int32: Signed,
    np.int64: Signed,
    np.float64: Real,
}


def for_kernel(value: Any) -> Any:
    if wrapper := _WRAPPERS.get(type(value)):
        return wrapper(value)
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(for_kernel, value))
    return as_number(value)


def for_python(value: Any) -> Any:
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(for_python, value))
    if isinstance(value, Signed | Unsigned | Real):
        return value.real
    if isinstance(value, Array | Record):
        return value._array if isinstance(value, Array) else value._record
    return value.item() if isinstance(value, np.number | np.bool_) else value


def _fitted(value: Any, dtype: np.dtype) -> Any:
    if dtype.kind not in "iu" or isinstance(value, Array | tuple):
        return for_python(value)
    bits = 8 * dtype.itemsize
    least = -(1 << bits - 1) if dtype.kind == "i" else 0
    return (int(value) - least) % (1 << bits) + least
