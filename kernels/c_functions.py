"""The functions of Python's stable C interface that kernels can call while they hold the GIL.

Objects are passed by address. As with the intrinsics, the bodies run when nothing is compiled.
"""

import ctypes
from collections.abc import Callable
from typing import Any, NamedTuple

from .intrinsics import int64


class Prototype(NamedTuple):
    """Every argument is a word."""

    symbol: str
    result: str


PROTOTYPES: dict[Callable, Prototype] = {}


def _stands_for(symbol: str, result: str = "intp") -> Callable[[Callable], Callable]:
    def register(function: Callable) -> Callable:
        PROTOTYPES[function] = Prototype(symbol, result)
        return function

    return register


@_stands_for("PyUnicode_AsUTF8AndSize")
def utf8_address(text: int, length: int) -> int:
    """Where the string's UTF-8 is, or 0 with an error set. Writes its length to that address."""
    return _call(utf8_address, 0, text, length)


@_stands_for("PyUnicode_Compare", "intc")
def compare_texts(first: int, second: int) -> int:
    return _call(compare_texts, -1, first, second)


@_stands_for("PyObject_Hash")
def hash_object(address: int) -> int:
    """The hash, or −1 with an error set."""
    return _call(hash_object, -1, address)


@_stands_for("PyList_GetItem")
def list_item(items: int, index: int) -> int:
    return _call(list_item, 0, items, index)


@_stands_for("PyTuple_Size")
def tuple_length(items: int) -> int:
    return _call(tuple_length, -1, items)


@_stands_for("PyTuple_GetItem")
def tuple_item(items: int, index: int) -> int:
    return _call(tuple_item, 0, items, index)


@_stands_for("PyDict_GetItem")
def dict_value(mapping: int, key: int) -> int:
    """The value, or 0."""
    return _call(dict_value, 0, mapping, key)


@_stands_for("PyDict_SetItem", "intc")
def set_dict_value(mapping: int, key: int, value: int) -> int:
    return _call(set_dict_value, -1, mapping, key, value)


@_stands_for("PyLong_AsSsize_t")
def int_value(address: int) -> int:
    """The value, or −1 with an error set."""
    return _call(int_value, -1, address)


@_stands_for("PyFloat_AsDouble", "float64")
def float_value(address: int) -> float:
    return _call(float_value, -1, address)


@_stands_for("PyLong_FromSsize_t")
def new_int(value: int) -> int:
    """A reference that the caller must let go, or 0 with an error set."""
    return _call(new_int, 0, value)


@_stands_for("PyObject_Type")
def type_of(address: int) -> int:
    """A reference that the caller must let go."""
    return _call(type_of, 0, address)


@_stands_for("Py_DecRef", "void")
def let_go(address: int) -> None:
    _call(let_go, 0, address)


@_stands_for("PyErr_Clear", "void")
def clear_error() -> None:
    pass


@_stands_for("memcpy")
def copy_bytes(target: int, source: int, length: int) -> int:
    return ctypes.memmove(int(target), int(source), int(length))


def _call(function: Callable, on_error: int, *words: int) -> Any:
    symbol, result = PROTOTYPES[function]
    c_types: dict[str, Any] = {"intc": ctypes.c_int, "float64": ctypes.c_double}
    returned = c_types.get(result, ctypes.c_ssize_t)
    prototype = ctypes.PYFUNCTYPE(returned, *[ctypes.c_ssize_t] * len(words))
    try:
        value = prototype((symbol, ctypes.pythonapi))(*words)
        return value if result == "float64" else int64(value)
    except Exception:  # ctypes raises the error that compiled code would find set
        return int64(on_error)
