"""How Python becomes machine code: the decorators and intrinsics that kernels are written with.

Kernels allocate nothing: Python hands them their arrays. That lets us switch off Numba's
reference counting, which costs 2 to 4 times when a tuple of arrays is passed around, and it
gets the arrays NumPy's huge pages. A kernel that can run long takes a work budget and returns
when it is spent, so that Python sees Ctrl-C between slices.

Numba is imported only when there is something to compile.
"""

from .decorators import inlined, kernel, subroutine
from .intrinsics import (
    choose,
    int64,
    leading_zeros,
    prefetch,
    prefetch_many,
    raise_to,
    trailing_zeros,
    unsigned,
)

__all__ = [
    "SLICE",
    "choose",
    "inlined",
    "int64",
    "kernel",
    "leading_zeros",
    "prefetch",
    "prefetch_many",
    "raise_to",
    "subroutine",
    "trailing_zeros",
    "unsigned",
]

# Edge scans in one slice: a small part of a second, even when each misses the cache.
SLICE = 2_000_000
