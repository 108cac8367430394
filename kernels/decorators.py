"""The decorators that mark functions for compiling."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from .marked import Marked
from .variants import Kernel

Function = TypeVar("Function", bound=Callable)


def kernel(function: Function, nogil: bool = True) -> Function:
    """Compile a function that Python calls. It releases the GIL and is kept on disk."""
    marked = _mark(Kernel, function, nogil=nogil)
    marked.variants = {}
    marked.send_calls_to(marked.specialise)
    return cast(Function, marked)


def inlined(function: Function) -> Function:
    """Compile a function that only compiled code calls, into each of its callers."""
    return cast(Function, _mark(Marked, function, forceinline=True))


def subroutine(function: Function) -> Function:
    """Compile a function that only compiled code calls, and that is too large or rare to inline."""
    return cast(Function, _mark(Marked, function))


def _mark(kind: type[Marked], function: Callable, **options: bool) -> Any:
    marked = kind(function)
    functools.update_wrapper(marked, function)
    marked.options = options
    return marked
