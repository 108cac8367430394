"""Numba's dispatchers for our marked functions. Nothing here depends on a private name."""

import functools
from typing import Any

import numba
from numba.extending import typeof_impl

from ..marked import Marked
from . import lowering  # noqa: F401 - it registers the intrinsics

# Kernels allocate nothing, so they need no reference counts, and we write their wrappers.
_PRIVATE_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True, "no_cpython_wrapper": True}


@functools.cache
def _private_options() -> dict[str, bool]:
    """Those that this release of Numba has."""
    if _is_accepted(_PRIVATE_OPTIONS):
        return _PRIVATE_OPTIONS
    return {name: value for name, value in _PRIVATE_OPTIONS.items() if _is_accepted({name: value})}


def _is_accepted(options: dict[str, bool]) -> bool:
    try:
        numba.njit((), **options)(lambda: None)
    except Exception:
        return False
    return True


def start_numba() -> str:
    """Have Numba tell LLVM where its helpers are, and return its release."""
    _private_options()
    return numba.__version__


@functools.cache
def callable_from_kernels(marked: Marked) -> Any:
    return _dispatcher(marked, _private_options())


def callable_from_python(marked: Marked, arguments: tuple) -> Any:
    """Compiled for these arguments already. It is not cached: Numba's cache would go stale."""
    dispatcher = _with_wrapper(marked)
    dispatcher.compile(tuple(map(numba.typeof, arguments)))
    return dispatcher


@functools.cache
def _with_wrapper(marked: Marked) -> Any:
    wanted = _private_options().items()
    return _dispatcher(marked, {name: value for name, value in wanted if "cpython" not in name})


def _dispatcher(marked: Marked, options: dict[str, bool]) -> Any:
    return numba.njit(marked.__wrapped__, error_model="numpy", **marked.options, **options)


@typeof_impl.register(Marked)
def _type_of_marked(marked: Marked, context: Any) -> Any:
    return typeof_impl(callable_from_kernels(marked), context)
