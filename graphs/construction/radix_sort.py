"""Sorts arcs by their ends in linear time.

An arc's key holds its lower end, its higher end, and a last bit that is set if it points down.
Its weight travels along as 64 opaque bits. One pass deals the arcs into buckets that fit the
processor's cache, and each bucket is then sorted digit by digit.
"""

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, kernel
from ...kernels.threads import in_parallel

_DIGIT_BITS = 11
_DIGITS = 1 << _DIGIT_BITS
_BUCKET_SIZE = 1 << 13
_SLICE = 1 << 19


def sort_arcs(
    tails: NDArray[np.int32], heads: NDArray[np.int32], weights: NDArray[np.int64], bits: int
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The sorted keys and their weights, without self loops. A vertex number has `bits` bits."""
    bucket_bits = min((len(tails) // _BUCKET_SIZE).bit_length(), _DIGIT_BITS, 2 * bits)
    shift = 2 * bits + 1 - bucket_bits
    slices = [slice(start, start + _SLICE) for start in range(0, max(len(tails), 1), _SLICE)]
    counts = np.zeros((len(slices), 1 << bucket_bits), np.int64)

    def count(index: int) -> None:
        _count(tails[slices[index]], heads[slices[index]], bits, shift, counts[index])

    list(in_parallel(count, range(len(slices))))
    bounds = np.concatenate(([0], counts.sum(axis=0).cumsum()))
    cursors = bounds[:-1] + counts.cumsum(axis=0) - counts
    keys, carried = np.empty(bounds[-1], np.int64), np.empty(bounds[-1], np.int64)

    def deal(index: int) -> None:
        part = slices[index]
        _deal(tails[part], heads[part], weights[part], bits, shift, cursors[index], keys, carried)

    def finish(index: int) -> None:
        first, last = (counts.shape[1] * end // len(slices) for end in (index, index + 1))
        own = bounds[first : last + 1]
        spare = np.empty((2, np.diff(own).max(initial=0)), np.int64)
        _sort_buckets(keys, carried, own, shift, np.empty(_DIGITS, np.uint32), *spare)

    list(in_parallel(deal, range(len(slices))))
    list(in_parallel(finish, range(len(slices))))
    return keys, carried


@kernel
def set_repeats_aside(
    keys: NDArray, weights: NDArray, ignored_bits: int, owners: NDArray, repeats: NDArray
) -> int:
    """Keep the first of each run of equal keys, in place, and return how many were kept.

    The weights of the others go to `repeats`, and the new place of their run to `owners`.
    """
    kept, previous = 0, -1
    for arc in range(len(keys)):
        if keys[arc] >> ignored_bits == previous:
            owners[arc - kept], repeats[arc - kept] = kept - 1, weights[arc]
        else:
            previous = keys[arc] >> ignored_bits
            keys[kept], weights[kept] = keys[arc], weights[arc]
            kept += 1
    return kept


@kernel
def unpack_ends(keys: NDArray, bits: int, lower: NDArray, higher: NDArray) -> None:
    for arc in range(len(keys)):
        lower[arc] = keys[arc] >> (bits + 1)
        higher[arc] = (keys[arc] >> 1) & ((1 << bits) - 1)


@inlined
def _key(tail: int, head: int, bits: int) -> int:
    return (min(tail, head) << bits | max(tail, head)) << 1 | (tail > head)


@kernel
def _count(tails: NDArray, heads: NDArray, bits: int, shift: int, counts: NDArray) -> None:
    for arc in range(len(tails)):
        counts[_key(tails[arc], heads[arc], bits) >> shift] += tails[arc] != heads[arc]


@kernel
def _deal(
    tails: NDArray,
    heads: NDArray,
    weights: NDArray,
    bits: int,
    shift: int,
    cursors: NDArray,
    keys: NDArray,
    carried: NDArray,
) -> None:
    for arc in range(len(tails)):
        if tails[arc] != heads[arc]:
            key = _key(tails[arc], heads[arc], bits)
            place = cursors[key >> shift]
            cursors[key >> shift] = place + 1
            keys[place], carried[place] = key, weights[arc]


@kernel
def _sort_buckets(
    keys: NDArray,
    weights: NDArray,
    bounds: NDArray,
    bits: int,
    cursors: NDArray,
    spare_keys: NDArray,
    spare_weights: NDArray,
) -> None:
    """Sort each bucket by the lowest `bits` bits of its keys, lowest digit first."""
    for bucket in range(len(bounds) - 1):
        home_keys = keys[bounds[bucket] : bounds[bucket + 1]]
        home_weights = weights[bounds[bucket] : bounds[bucket + 1]]
        if _is_sorted(home_keys):
            continue
        source = home_keys, home_weights
        target = spare_keys[: len(home_keys)], spare_weights[: len(home_keys)]
        for shift in range(0, bits, _DIGIT_BITS):
            _sort_by_digit(source[0], source[1], shift, cursors, target[0], target[1])
            source, target = target, source
        for arc in range(len(home_keys)):
            home_keys[arc], home_weights[arc] = source[0][arc], source[1][arc]


@inlined
def _is_sorted(keys: NDArray) -> bool:
    arc = 1
    while arc < len(keys) and keys[arc - 1] <= keys[arc]:
        arc += 1
    return arc >= len(keys)


@inlined
def _sort_by_digit(
    keys: NDArray,
    weights: NDArray,
    shift: int,
    cursors: NDArray,
    new_keys: NDArray,
    new_weights: NDArray,
) -> None:
    for digit in range(_DIGITS):
        cursors[digit] = 0
    for key in keys:
        cursors[(key >> shift) & (_DIGITS - 1)] += 1
    total = 0
    for digit in range(_DIGITS):
        cursors[digit], total = total, total + cursors[digit]
    for arc in range(len(keys)):
        digit = (keys[arc] >> shift) & (_DIGITS - 1)
        place = cursors[digit]
        cursors[digit] = place + 1
        new_keys[place], new_weights[place] = keys[arc], weights[arc]
