"""Keeps compiled kernels on disk, keyed on every kernel source.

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


@functools.cache
def _sources_digest(module: str) -> str:
    """Covers this folder and the top-level folder that holds the module."""
    package = sys.modules[".".join(module.split(".")[:2])]
    folders = [Path(__file__).parent, *map(Path, getattr(package, "__path__", []))]
    digest = hashlib.sha256()
    for path in sorted(path for folder in folders for path in folder.rglob("*.py")):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()[:16]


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
        return cache_root() / "kernels" / _sources_digest(self._function.__module__)

    def _file(self, signature: Any, codegen: Any) -> Any:
        # One index to a signature: processes that compile at once never overwrite each other's.
        function = self._function
        target = (signature, codegen.magic_tuple(), numba.config.BOUNDSCHECK, sys.version)
        # A user's kernel lies outside the sources that name the folder.
        source = Path(function.__code__.co_filename).read_bytes()
        key = hashlib.sha256(repr((target, numba.__version__)).encode() + source).hexdigest()
        name = f"{function.__module__}.{function.__name__}-{key[:16]}"
        return caching.IndexDataCacheFile(str(self._folder()), name, key)
