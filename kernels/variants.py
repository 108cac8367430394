"""Finds what runs a kernel on given arguments: stored code, new code, or a slower stand-in.

Making an object file needs some of Numba's private names. If one is gone, if the platform is
unknown, or if a kernel takes values that no entry point reads, Numba's public dispatcher runs it.
It is then compiled in every process, and one warning gives the cause.
"""

import contextlib
import functools
import inspect
import logging
import os
import threading
from collections.abc import Callable
from typing import Any, cast

from . import platforms, settings
from .arguments import Group, UnsupportedError, kind_of, normalised
from .marked import Marked
from .watching import announce_compilation, preparing

_lock = threading.RLock()
if hasattr(os, "register_at_fork"):
    # A child must not inherit the lock from a thread that it does not inherit.
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )


class Kernel(Marked):
    """Calls go down a chain of variants, one for each signature, and end at `specialise`."""

    variants: dict[Any, Callable]

    def specialise(self, *arguments: Any, **named: Any) -> Any:
        if named or len(arguments) != self.__wrapped__.__code__.co_argcount:
            bound = inspect.signature(self.__wrapped__).bind(*arguments, **named)
            bound.apply_defaults()
            arguments = bound.args
        arguments = normalised(arguments)
        return _variant_for(self, arguments)(*arguments)

    def send_calls_to(self, target: Callable) -> None:
        self.__setstate__((target, (), None, vars(self)))  # type: ignore[attr-defined]


def _variant_for(kernel: Kernel, arguments: tuple) -> Callable:
    if settings.is_on("DISABLE_JIT") or _must_interpret():
        from .interpreter import interpreted

        return interpreted(kernel.__wrapped__)
    try:
        signature: Any = kind_of(arguments)
    except UnsupportedError as error:
        signature = str(error)
    if signature not in kernel.variants:
        with _lock, preparing():
            if signature not in kernel.variants:
                kernel.variants[signature] = _new_variant(kernel, signature, arguments)
    return kernel.variants[signature]


@functools.cache
def _must_interpret() -> bool:
    if platforms.may_run_new_code():
        return False
    logging.getLogger("mwmlab").warning(
        "mwmlab: this process may not make memory executable (PR_SET_MDWE, or systemd's"
        " MemoryDenyWriteExecute), so the solvers run as plain Python, hundreds of times slower"
    )
    return True


def _new_variant(kernel: Kernel, signature: Group | str, arguments: tuple) -> Callable:
    try:
        if isinstance(signature, str):
            raise UnsupportedError(signature)
        if reason := platforms.why_unknown():
            raise UnsupportedError(reason)
        variant = _machine_code(kernel, signature)
    except Exception as error:
        return _through_numba(kernel, arguments, error)
    kernel.send_calls_to(variant)
    return variant


def _machine_code(kernel: Kernel, signature: Group) -> Callable:
    from .machine_code import linking, store

    place = store.Place(kernel, signature)
    for code in place.stored():
        with contextlib.suppress(linking.LinkError):
            return linking.link(code, signature, kernel.func, _start_numba)

    announce_compilation()
    from .compiler.objects import compile_for

    code = place.keep(compile_for(kernel, signature))
    return linking.link(code, signature, kernel.func, _start_numba)


def _start_numba() -> str:
    from .compiler.dispatchers import start_numba

    return start_numba()


def _through_numba(kernel: Kernel, arguments: tuple, cause: Exception) -> Callable:
    """The way that needs only Numba's public names. A fault in the kernel itself is raised here."""
    announce_compilation()
    from .compiler.dispatchers import callable_from_python

    dispatcher = callable_from_python(kernel, arguments)
    reason = f"{kernel.__qualname__}: {type(cause).__name__}: {cause}".splitlines()[0]
    if not stand_ins:
        logging.getLogger("mwmlab").warning("mwmlab: cannot keep compiled code (%s)", reason)
    stand_ins.append(reason)
    return cast(Callable, dispatcher)


# Why each of the kernels that Numba's dispatcher runs could not have plain machine code.
stand_ins: list[str] = []
