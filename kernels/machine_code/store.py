"""Where machine code is kept: in the package, as it was shipped, and in the user's cache.

A file holds a SHA-256 checksum, a line of JSON and an object file. The checksum also covers the
kernel's key and the processor, so a file that is damaged or out of place is never loaded.
"""

import contextlib
import hashlib
import json
import os
import platform
from collections.abc import Callable, Iterator
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import settings
from ..arguments import Group, read_only_places
from ..cache_folder import cache_root
from ..marked import Marked
from ..platforms import SHIPPED
from . import processors
from .fingerprint import fingerprint
from .linking import MachineCode
from .processors import Processor

_CHECKSUM_BYTES = 32
_is_shipping = False


class _Shelf(NamedTuple):
    root: Path
    processor: Processor


def start_shipping() -> None:
    """From now on keep new code in the package, for every level of processor. Call it first."""
    global _is_shipping
    _is_shipping = True
    # What Numba optimises for must not be more than the levels have, whatever this machine is.
    os.environ.update(NUMBA_CPU_NAME=processors.runnable_levels()[0].name, NUMBA_CPU_FEATURES="")


class Place:
    """The files that may hold one kernel's code for one signature."""

    def __init__(self, kernel: Marked, signature: Group) -> None:
        self._kernel, self._signature = kernel, signature
        self._read_only = read_only_places(signature)
        self._fingerprint = fingerprint(kernel)

    def stored(self) -> Iterator[MachineCode]:
        """Code that was built for this machine and writes to no read-only argument."""
        for shelf in _shelves_to_read():
            for key in self._keys():
                code = self._read(shelf, key)
                if code is not None and self._read_only.isdisjoint(code.written):
                    yield code

    def keep(self, emit: Callable[[Processor], MachineCode]) -> MachineCode:
        """Store new code, if that is possible, and return what runs here."""
        if _is_shipping:
            for level in processors.shipped_levels():
                self._write(_Shelf(SHIPPED, level), emit(level))
            return next(self.stored())
        code = emit(processors.host())
        with contextlib.suppress(OSError):
            self._write(_cache(), code)
        return code

    def _keys(self) -> list[str]:
        """The second is for read-only arguments that the code under the first might write to."""
        if self._fingerprint is None:
            return []
        interface = EXTENSION_SUFFIXES[0], platform.machine(), np.__version__.partition(".")[0]
        key = f"{self._fingerprint} {self._signature} {interface}"
        key += str(settings.those_that_change_code())
        return [key, f"{key} {sorted(self._read_only)}"] if self._read_only else [key]

    def _path(self, shelf: _Shelf, key: str) -> Path:
        name = self._kernel.__wrapped__.__name__.strip("_<>")
        return shelf.root / shelf.processor.label / f"{name}-{_checksum(key).hex()[:16]}.code"

    def _read(self, shelf: _Shelf, key: str) -> MachineCode | None:
        try:
            content = self._path(shelf, key).read_bytes()
        except OSError:
            return None
        checksum, body = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        if checksum != _checksum(f"{key} {shelf.processor}", body):
            return None
        header, _, image = body.partition(b"\n")
        return MachineCode(image, *json.loads(header))

    def _write(self, shelf: _Shelf, code: MachineCode) -> None:
        if not (keys := self._keys()):
            return
        first = self._read(shelf, keys[0])
        key = keys[0] if first is None or self._read_only.isdisjoint(first.written) else keys[1]
        body = json.dumps(code[1:]).encode() + b"\n" + code.image
        path = self._path(shelf, key)
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.urandom(8).hex()}")
        try:
            draft.write_bytes(_checksum(f"{key} {shelf.processor}", body) + body)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def _shelves_to_read() -> list[_Shelf]:
    levels = processors.runnable_levels() if _is_shipping or not processors.is_overridden() else []
    shelves = [_Shelf(SHIPPED, level) for level in levels]
    with contextlib.suppress(OSError):
        shelves += [] if _is_shipping else [_cache()]
    return shelves


def _cache() -> _Shelf:
    return _Shelf(cache_root() / "kernels", processors.host())


def _checksum(key: str, body: bytes = b"") -> bytes:
    return hashlib.sha256(key.encode(errors="backslashreplace") + b"\0" + body).digest()
