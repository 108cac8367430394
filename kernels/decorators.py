"""The decorators that mark functions for compiling, and what happens when Python calls one."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable)


class Marked(functools.partial):
    """A function that compiled code can call. A `partial` passes calls on without a frame."""

    __wrapped__: Callable
    __qualname__: str
    options: dict[str, bool]

    def __reduce__(self) -> Any:
        return self.__qualname__


class Kernel(Marked):
    """Calls go down a chain of variants, one for each signature, and end at `specialise`."""

    variants: dict[Any, Callable]

    def specialise(self, *arguments: Any, **named: Any) -> Any:
        from .arguments import normalised
        from .variants import variant_for

        if named or len(arguments) != self.__wrapped__.__code__.co_argcount:
            bound = inspect.signature(self.__wrapped__).bind(*arguments, **named)
            bound.apply_defaults()
            arguments = bound.args
        arguments = normalised(arguments)
        return variant_for(self, arguments)(*arguments)

    def send_calls_to(self, target: Callable) -> None:
        self.__setstate__((target, (), None, vars(self)))  # type: ignore[attr-defined]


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
