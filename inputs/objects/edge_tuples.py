"""Reads the commonest input, a list of plain `(u, v, weight)` tuples, in one compiled loop.

Only labels that are exactly int or str are taken, so no Python code runs while the loop holds
borrowed objects. Anything else is left to the general reader, which also words the errors.
"""

import functools

import numpy as np
from numpy.typing import NDArray

from ...graphs.construction.few_edges import END
from ...graphs.labels import MANY_TEXTS
from ...kernels import inlined, kernel
from ...kernels.c_functions import (
    clear_error,
    dict_value,
    float_value,
    int_value,
    let_go,
    list_item,
    new_int,
    set_dict_value,
    tuple_item,
    tuple_length,
    type_of,
)

_with_gil = functools.partial(kernel, nogil=False)

_TYPES = np.array([id(tuple), id(int), id(str), id(float)])
_TUPLE, _INT, _STR, _FLOAT = range(4)
# Beyond this, reals get a note on rounding.
_LARGEST_PLAIN_REAL = 2.0**53


def read_plain_tuples(edges: list) -> tuple[NDArray, NDArray, NDArray, tuple] | None:
    """The ends, numbered as `number_ends` would, the weights (int64 or float) and the labels."""
    first = edges[0]
    if type(first) is not tuple or len(first) != 3:
        return None
    if len(edges) >= MANY_TEXTS and type(first[0]) is str:
        return None
    is_real = type(first[2]) is float
    numbers: dict = {}
    tails, heads = np.empty(len(edges), END), np.empty(len(edges), END)
    weights = np.empty(len(edges), np.float64 if is_real else np.int64)
    if not _read(id(edges), id(numbers), _TYPES, is_real, tails, heads, weights):
        return None
    return tails, heads, weights, tuple(numbers)


@inlined
def _type(address: int) -> int:
    found = type_of(address)
    let_go(found)
    return found


@_with_gil
def _read(
    edges: int,
    numbers: int,
    types: NDArray,
    is_real: bool,
    tails: NDArray,
    heads: NDArray,
    weights: NDArray,
) -> bool:
    is_plain = _read_weights(edges, types, is_real, weights) and _number_ends(
        edges, numbers, types, tails, heads
    )
    clear_error()
    return is_plain


@inlined
def _read_weights(edges: int, types: NDArray, is_real: bool, weights: NDArray) -> bool:
    for index in range(len(weights)):
        edge = list_item(edges, index)
        if edge == 0 or _type(edge) != types[_TUPLE] or tuple_length(edge) != 3:
            return False
        weight = tuple_item(edge, 2)
        if _type(weight) != types[_FLOAT if is_real else _INT]:
            return False
        if is_real:
            weights[index] = float_value(weight)
            if not abs(weights[index]) < _LARGEST_PLAIN_REAL:
                return False
        else:
            weights[index] = int_value(weight)
            if weights[index] == -1:  # or too long for a word
                return False
    return True


@inlined
def _number_ends(edges: int, numbers: int, types: NDArray, tails: NDArray, heads: NDArray) -> bool:
    count = 0
    for side in range(2):
        ends, before = heads if side else tails, 0
        for index in range(len(ends)):
            label = tuple_item(list_item(edges, index), side)
            if label == before:  # as in a sorted list
                ends[index] = ends[index - 1]
                continue
            before, kind = label, _type(label)
            if kind != types[_INT] and kind != types[_STR]:
                return False
            known = dict_value(numbers, label)
            if known != 0:
                ends[index] = int_value(known)
                continue
            number = new_int(count)
            if number == 0:
                return False
            failed = set_dict_value(numbers, label, number)
            let_go(number)
            if failed:
                return False
            ends[index] = count
            count += 1
    return True
