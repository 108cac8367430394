"""Keeps compiled kernels on disk, keyed on all that they reach.

Numba's own cache watches only the file of the cached function, so it would serve stale code
after an edit to a function that the kernel calls.
"""

import contextlib
import functools
import hashlib
import pickle
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import caching

from .cache_folder import cache_root
from .fingerprint import fingerprint


def _layout(numba_type: Any) -> Any:
    """The name of a tuple's type leaves out its fields."""
    members = getattr(numba_type, "types", None)
    if members is None:
        return repr(numba_type)
    return getattr(numba_type, "fields", None), [_layout(member) for member in members]


@functools.cache
def _announce_compilation() -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        print("mwmlab: compiling, once; later runs reuse the result", file=sys.stderr)


class KernelCache(caching.NullCache):
    """The cache of one kernel. If it is unusable or damaged, that only costs a compilation."""

    def __init__(self, function: Callable) -> None:
        self._function = function

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        with contextlib.suppress(OSError):
            file = self._file(signature, context.codegen())
            try:
                if (stored := file.load("kernel")) is not None:
                    return numba.core.compiler.CompileResult._rebuild(context, *stored)
            except (EOFError, pickle.UnpicklingError):
                file.flush()
        _announce_compilation()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(OSError):
            self._folder().mkdir(parents=True, exist_ok=True)
            self._file(signature, compiled.codegen).save("kernel", compiled._reduce())

    def _folder(self) -> Path:
        return cache_root() / "kernels"

    def _file(self, signature: Any, codegen: Any) -> Any:
        # One index to a signature: processes that compile at once never overwrite each other's.
        function = self._function
        if (reached := fingerprint(function)) is None:
            raise OSError("a kernel that reads unknown values is not cached")
        layouts = [_layout(argument) for argument in signature]
        target = (layouts, codegen.magic_tuple(), numba.config.BOUNDSCHECK, sys.version)
        key = hashlib.sha256(repr((target, numba.__version__, reached)).encode()).hexdigest()
        name = f"{function.__module__}.{function.__name__}-{key[:16]}"
        return caching.IndexDataCacheFile(str(self._folder()), name, key)
