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


@_stands_for("PyErr_Clear", "void")
def clear_error() -> None:
    pass


@_stands_for("memcpy")
def copy_bytes(target: int, source: int, length: int) -> int:
    return ctypes.memmove(int(target), int(source), int(length))


def _call(function: Callable, on_error: int, *words: int) -> Any:
    symbol, result = PROTOTYPES[function]
    returned = ctypes.c_int if result == "intc" else ctypes.c_ssize_t
    prototype = ctypes.PYFUNCTYPE(returned, *[ctypes.c_ssize_t] * len(words))
    try:
        return int64(prototype((symbol, ctypes.pythonapi))(*words))
    except Exception:  # ctypes raises the error that compiled code would find set
        return int64(on_error)
