"""Finds the smallest odd set of a certificate that holds given vertices, in constant time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, int64, kernel, unsigned
from ..certificate import Certificate


class SetIndex(NamedTuple):
    """The sets are numbered in preorder, from a root 0 that holds everything.

    So the smallest set around a range of sets is a range minimum. `around[0, s]` is s, and
    `around[1 + level, s]` is the least parent of the 2**level sets after s.
    """

    homes: NDArray[np.int32]  # the smallest set that holds each vertex
    around: NDArray[np.int32]
    levels: NDArray[np.int8]  # the bit length of each number
    z: NDArray[np.int64]  # for each set, summed with that of the sets around it

    def shared(self, u: NDArray, v: NDArray) -> NDArray[np.int64]:
        """For each pair, Σ z over the sets that hold both vertices."""
        return self.z[least_around_pairs(self.around, self.levels, self.homes[u], self.homes[v])]


def index_sets(proof: Certificate) -> SetIndex:
    count = len(proof.set_duals) + 1
    numbers, sums = np.zeros(count, np.int32), np.zeros(count, np.int64)
    around = np.zeros((1 + count.bit_length(), count), np.int32)
    around[0] = np.arange(count)
    parents, z = proof.set_parents.astype(np.int32), proof.set_duals.astype(np.int64)
    _number_sets(parents, z, np.ones(count, np.int32), numbers, around[1], sums)
    for level in range(2, len(around)):
        half = 1 << (level - 2)
        np.minimum(around[level - 1, :-half], around[level - 1, half:], out=around[level, :-half])
    levels = np.frexp(around[0])[1].astype(np.int8)
    return SetIndex(numbers[proof.vertex_parents], around, levels, sums)


@kernel
def _number_sets(
    parents: NDArray,
    z: NDArray,
    room: NDArray,
    numbers: NDArray,
    parent_of_next: NDArray,
    sums: NDArray,
) -> None:
    """`room` first counts the sets within each, and then holds the next number free inside it."""
    for child in range(len(parents)):
        room[parents[child]] += room[child]
    room[-1] = 1
    for child in range(len(parents) - 1, -1, -1):
        parent = parents[child]
        number = numbers[child] = room[parent]
        room[parent] += room[child]
        room[child] = number + 1
        parent_of_next[number - 1] = numbers[parent]
        sums[number] = sums[numbers[parent]] + z[child]


@inlined
def least_around(table: NDArray, levels: NDArray, first: int, last: int) -> int:
    """The smallest set around those from `first` to `last`, if the table is a `SetIndex.around`.

    In `z[around]`, it is the z that they share.
    """
    level = int64(levels[unsigned(last - first)])
    row = table[unsigned(level)]
    return min(row[unsigned(first)], row[unsigned(last - ((1 << level) >> 1))])


def least_around_pairs(table: NDArray, levels: NDArray, ones: NDArray, others: NDArray) -> NDArray:
    """The same for many pairs of sets, in either order."""
    first, last = np.minimum(ones, others), np.maximum(ones, others)
    level = levels[last - first].astype(np.int64)
    return np.minimum(table[level, first], table[level, last - (1 << level >> 1)])
