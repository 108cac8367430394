"""What kernels can ask of the processor beyond plain Python.

The bodies here say what each one means, and run when nothing is compiled.
`compiler/lowering.py` has their instructions.
"""

import threading
from typing import Any

from .interpreter.numbers import Signed, Unsigned, signed_word, unsigned_word

_atomically = threading.Lock()


def int64(value: Any) -> Any:
    return signed_word(int(value))


def unsigned(value: Any) -> Any:
    """As a uint64. Numba tests a signed index for counting from the end, but not this one."""
    return unsigned_word(int(value))


def prefetch(array: Any, index: Any) -> None:
    """Start loading `array[index]` into the cache. An index out of range is harmless."""


def prefetch_many(array: Any, index: Any) -> None:
    """The same into the second-level cache, which can wait for more lines at once."""


def choose(condition: Any, if_true: Any, if_false: Any) -> Any:
    """A conditional expression, for a condition that no processor can predict."""
    return if_true if condition else if_false


def leading_zeros(word: Any) -> Any:
    """Of the 64 bits of an integer."""
    return _as_signed_as(word, 64 - unsigned(word).bit_length())


def trailing_zeros(word: Any) -> Any:
    """Of the 64 bits of an integer."""
    bits = int(word) | 1 << 64
    return _as_signed_as(word, (bits & -bits).bit_length() - 1)


def raise_to(array: Any, index: Any, value: Any) -> None:
    """Raise an int64 of a contiguous array to the value, in one step that no thread can split."""
    with _atomically:
        array[index] = max(array[index], value)


def _as_signed_as(word: Any, count: int) -> int:
    return Unsigned(count) if isinstance(word, Unsigned) else Signed(count)
