"""Numbers millions of text labels as a dict would, but several times faster.

A dict waits for memory three times at each label: for the string, its slot, and the key there.
This table asks for the first two ahead of time, and keeps short keys in the slot itself. Strings
are read through Python's stable C interface, so the loops hold the GIL.
"""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, int64, kernel, prefetch_many
from ...kernels.c_functions import clear_error, compare_texts, copy_bytes, hash_object, utf8_address

_with_gil = functools.partial(kernel, nogil=False)

# The strings of one batch stay in the cache until they have been numbered.
_BATCH = 2048
_FIRST_SLOTS = 2**15
_LOOKAHEAD = 24
_MIXER = 0x2545F4914F6CDD1D

# A key is two words, and `back` is 0 only in an empty slot. A short string fills them, with its
# length + 1 in the last byte. A long one has its address in `front` and its hash, made negative,
# in `back`. In a key that is not in the table yet, `number` holds the place to try first.
_SHORT = 15
_SIGN_BIT = -(2**63)
_SLOT = np.dtype([("front", "<i8"), ("back", "<i8"), ("number", np.int32)])


def number_texts(columns: list) -> tuple[list[NDArray[np.int32]], list[str]] | None:
    """Number the labels as they first appear, or return None if one is no plain text."""
    columns = [c if isinstance(c, np.ndarray) else np.fromiter(c, object, len(c)) for c in columns]
    columns = [column.astype(object, copy=False) for column in columns]
    slots, keys = np.zeros(_FIRST_SLOTS, _SLOT), np.empty(_BATCH, _SLOT)
    key_bytes, firsts = keys.view(np.uint8), np.empty(_BATCH, np.intp)
    labels: list[str] = []
    numbered = [np.empty(len(column), np.int32) for column in columns]
    for column, numbers in zip(columns, numbered, strict=True):
        for start in range(0, len(column), _BATCH):
            batch = column[start : start + _BATCH]
            if len(slots) < 2 * (len(labels) + _BATCH):
                slots, smaller = np.zeros(4 * len(slots), _SLOT), slots
                _move_slots(smaller, slots)
            # The bytes of an array of objects are their addresses.
            if not _make_keys(np.frombuffer(batch.tobytes(), np.intp), keys, key_bytes):
                return None
            new = _number(keys[: len(batch)], slots, len(labels), numbers[start:], firsts)
            labels += batch.take(firsts[:new]).tolist()
    return numbered, labels


@_with_gil
def _make_keys(addresses: NDArray, keys: NDArray, key_bytes: NDArray) -> bool:
    origin = int64(key_bytes.ctypes.data)
    for index in range(len(addresses)):
        coming = addresses[min(index + _LOOKAHEAD, len(addresses) - 1)] - origin
        prefetch_many(key_bytes, coming)
        prefetch_many(key_bytes, coming + 64)
        key, at = keys[index], index * keys.itemsize
        text = utf8_address(addresses[index], origin + at)  # leaves the length in `front`
        length, key.front, key.back = key.front, 0, 0
        code = hash_object(addresses[index]) if text != 0 and length > _SHORT else 0
        if text == 0 or code == -1:
            clear_error()
            return False
        if length > _SHORT:
            key.front, key.back = addresses[index], code | _SIGN_BIT
        else:
            copy_bytes(origin + at, text, length)
            key_bytes[at + _SHORT] = length + 1
    for key in keys[: len(addresses)]:
        key.number = _mixed(key)
    return True


@inlined
def _mixed(key: Any) -> int:
    code = (key.front if key.back > 0 else 0) * _MIXER
    code = (code ^ code >> 32 ^ key.back) * _MIXER
    return (code ^ code >> 32) * _MIXER >> 32


@inlined
def _find(slots: NDArray, key: Any, code: int) -> int:
    """The place of the key's slot, or of the empty one that it should take."""
    place = code & (len(slots) - 1)
    while slots[place].back != 0:
        slot = slots[place]
        if slot.back == key.back and (
            slot.front == key.front or (key.back < 0 and compare_texts(slot.front, key.front) == 0)
        ):
            break
        place = (place + 1) & (len(slots) - 1)
    return place


@_with_gil
def _move_slots(smaller: NDArray, larger: NDArray) -> None:
    for slot in smaller:
        if slot.back != 0:
            larger[_find(larger, slot, _mixed(slot))] = slot


@_with_gil
def _number(keys: NDArray, slots: NDArray, known: int, numbers: NDArray, firsts: NDArray) -> int:
    """Fill in the numbers. Lists in `firsts` where new labels appear, and returns their count."""
    new = 0
    for index in range(len(keys)):
        coming = keys[min(index + _LOOKAHEAD, len(keys) - 1)].number & (len(slots) - 1)
        prefetch_many(slots, coming)
        prefetch_many(slots, coming + 1)
        key = keys[index]
        place = _find(slots, key, key.number)
        if slots[place].back == 0:
            key.number, firsts[new] = known + new, index
            slots[place] = key
            new += 1
        numbers[index] = slots[place].number
    return new
