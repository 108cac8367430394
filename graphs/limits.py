"""How large an input may be. Each limit is adjusted by the environment variable of its name."""

import os
from typing import NamedTuple

from .errors import InputError


def _is_unset(variable: str) -> bool:
    """`os.environ` finds that out by two exceptions, which is slow beside a small solve."""
    stored = getattr(os.environ, "_data", None)
    return os.supports_bytes_environ and stored is not None and variable.encode() not in stored


class Limit(NamedTuple):
    variable: str
    unit: str
    default: int
    ceiling: int = 2**62

    @property
    def value(self) -> int:
        if _is_unset(self.variable) or not (text := os.environ.get(self.variable)):
            return self.default
        try:
            return min(int(float(text)), self.ceiling)
        except (ValueError, OverflowError):
            raise InputError(f"{self.variable} must be a number, not {text!r}") from None

    def check(self, count: int, place: str = "") -> None:
        limit = self.value
        if count > limit:
            way_out = f"; {self.variable} raises it" if count <= self.ceiling else ""
            raise InputError(f"{place}{count:,} {self.unit} exceed the limit of {limit:,}{way_out}")


VERTICES = Limit("MWMLAB_MAX_VERTICES", "vertices", 10**8, ceiling=2**30)
EDGES = Limit("MWMLAB_MAX_EDGES", "edges", 10**9, ceiling=2**30 - 1)
BYTES = Limit("MWMLAB_MAX_BYTES", "bytes", 16 * 10**9)
EXPANSION = Limit("MWMLAB_MAX_EXPANSION", "bytes for each compressed byte", 200)

# Small files of repeated text compress without bound, and do no harm.
_ALWAYS_UNPACKED = 2**22


def check_size(n: int, m: int, place: str = "") -> None:
    VERTICES.check(n, place)
    EDGES.check(m, place)


def check_unpacking(packed: int, unpacked: int) -> None:
    """Refuse data that unpack to too many bytes, outright or for their packed size."""
    BYTES.check(unpacked)
    if unpacked > _ALWAYS_UNPACKED:
        EXPANSION.check(unpacked // max(packed, 1), "this may be a decompression bomb: ")
