"""The decorators that compile loops with Numba."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

from .cache import KernelCache

Function = TypeVar("Function", bound=Callable)

# The loops allocate nothing, so reference counting is off. `_nrt` is private to Numba, so it
# stands here only.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function, nogil: bool = True) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    dispatcher = numba.njit(function, nogil=nogil, **_OPTIONS)
    dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """Compile a function that only compiled code calls, into each of its callers."""
    dispatcher = numba.njit(function, forceinline=True, no_cpython_wrapper=True, **_OPTIONS)
    return cast(Function, dispatcher)


def subroutine(function: Function) -> Function:
    """Compile a function that only compiled code calls, and that is too large or rare to inline."""
    return cast(Function, numba.njit(function, no_cpython_wrapper=True, **_OPTIONS))
