"""Arcs on their way to becoming a graph's edges: sorted, added up, merged."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import limits
from ..errors import InputError
from ..weights import narrowed

# Contiguous, aligned, writable and of no subclass: anything else is another signature to Numba.
_KERNEL_LAYOUT: Any = "CAWE"
_SLICE = 1 << 20


class Edges(NamedTuple):
    """The arrays of a `Graph`. `lightest is weight` unless parallel arcs differed."""

    u: NDArray[np.int32]
    v: NDArray[np.int32]
    weight: NDArray
    lightest: NDArray


class Arcs:
    """Sorted copies of arcs between vertices below n, with checked weights.

    `loops` counts the self loops, which are left out.
    """

    def __init__(self, n: int, tails: NDArray, heads: NDArray, weights: NDArray) -> None:
        from .radix_sort import sort_arcs

        limits.check_size(n, len(tails))
        self._bits = max(n - 1, 1).bit_length()
        self._keys, carried = sort_arcs(
            np.require(tails, np.int32, _KERNEL_LAYOUT),
            np.require(heads, np.int32, _KERNEL_LAYOUT),
            _as_words(weights),
            self._bits,
        )
        self.weights = _from_words(carried, weights)
        self.loops = len(tails) - len(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def add_repeats(self) -> int:
        """Add up arcs with the same tail and head, and return how many fewer there are."""
        owners, repeats = self._set_repeats_aside(either_direction=False)
        if len(owners) and self.weights.dtype.kind == "i":
            reach = np.abs(self.weights.astype(np.float64))
            np.add.at(reach, owners, np.abs(repeats.astype(np.float64)))
            if reach.max() >= 2.0**62:
                self.weights, repeats = self.weights.astype(object), repeats.astype(object)
        with np.errstate(over="ignore", invalid="ignore"):
            np.add.at(self.weights, owners, repeats)
        if self.weights.dtype.kind == "f" and not np.isfinite(self.weights[owners]).all():
            raise InputError("repeated entries add up to more than a 64-bit float can hold")
        return len(owners)

    def merge(self) -> Edges:
        """Make one edge of all arcs between two vertices. This uses the arcs up."""
        from ...kernels.threads import for_each_slice
        from .radix_sort import unpack_ends

        owners, repeats = self._set_repeats_aside(either_direction=True)
        u, v = np.empty(len(self), np.int32), np.empty(len(self), np.int32)
        for_each_slice(
            lambda part: unpack_ends(self._keys[part], self._bits, u[part], v[part]), len(u), _SLICE
        )
        # A copy lets go of the room that the repeats took.
        weight = lightest = self.weights.copy() if len(owners) > len(u) // 8 else self.weights
        if (weight[owners] != repeats).any():
            lightest = weight.copy()
            np.maximum.at(weight, owners, repeats)
            np.minimum.at(lightest, owners, repeats)
        if weight.dtype == object:  # The large ones may have been self loops, or have lost.
            fitted = narrowed(weight) if lightest is weight else narrowed(weight, lightest)
            weight, lightest = fitted[0], fitted[-1]
        return Edges(u, v, weight, lightest)

    def _set_repeats_aside(self, either_direction: bool) -> tuple[NDArray, NDArray]:
        from .radix_sort import set_repeats_aside

        count = len(self)
        owners, repeats = np.empty(count, np.int64), np.empty(count, np.int64)
        weights, carried = self.weights, _as_words(self.weights)
        kept = set_repeats_aside(self._keys, carried, int(either_direction), owners, repeats)
        self._keys, self.weights = self._keys[:kept], _from_words(carried[:kept], weights)
        return owners[: count - kept], _from_words(repeats[: count - kept], weights)


def _as_words(weights: NDArray) -> NDArray[np.int64]:
    """What a kernel carries for each weight: its bits, or the place of a Python int."""
    if weights.dtype == object:
        return np.arange(len(weights), dtype=np.int64)
    return np.require(weights, requirements=_KERNEL_LAYOUT).view(np.int64)


def _from_words(words: NDArray[np.int64], weights: NDArray) -> NDArray:
    return weights[words] if weights.dtype == object else words.view(weights.dtype)
