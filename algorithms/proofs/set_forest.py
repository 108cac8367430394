"""The nested sets of a certificate, for questions about many vertices or edges at once."""

import numpy as np
from numpy.typing import NDArray

from ..certificate import Certificate


class SetForest:
    """The sets under one extra root, with jumps of 1, 2, 4, ... levels upwards.

    `homes` has, for each family, the smallest set around each vertex.
    """

    def __init__(self, proof: Certificate) -> None:
        self.root = len(proof.set_duals)
        self.homes = np.atleast_2d(self.rooted(proof.vertex_parents))
        jump = np.append(self.rooted(proof.set_parents), self.root)
        self.depths = np.append(np.ones(self.root, np.int64), 0)
        self._jumps = [jump]
        while (jump < self.root).any():
            self.depths, jump = self.depths + self.depths[jump], jump[jump]
            self._jumps.append(jump)

    def rooted(self, parents: NDArray) -> NDArray:
        """With the root in place of -1."""
        return np.where(parents < 0, self.root, parents)

    def counted(self, *entries: tuple[NDArray, NDArray | int]) -> NDArray[np.int64]:
        """For each set, the sum of the counts that are entered at it or at a set inside it."""
        totals = np.zeros(self.root + 1, np.int64)
        for sets, counts in entries:
            np.add.at(totals, sets.ravel(), np.broadcast_to(counts, sets.shape).ravel())
        for jump in self._jumps:
            np.add.at(totals, jump[:-1], totals[:-1].copy())
        return totals[:-1]

    def summed_upwards(self, values: NDArray) -> NDArray:
        """Each set's value plus those of the sets around it, in Python ints."""
        sums = np.append(values.astype(object), 0)
        for jump in self._jumps:
            sums = sums + sums[jump]
        return sums

    def smallest_around(self, first: NDArray, second: NDArray) -> NDArray:
        """For each pair of sets, the smallest that holds both, or the root."""
        found = np.maximum(first, second)
        differ = np.flatnonzero((first != second) & (found < self.root))
        first, second = first[differ], second[differ]
        excess = self.depths[first] - self.depths[second]
        deep, shallow = np.where(excess > 0, first, second), np.where(excess > 0, second, first)
        excess = np.abs(excess)
        for level, jump in enumerate(self._jumps):
            deep = np.where(excess >> level & 1, jump[deep], deep)
        for jump in reversed(self._jumps):
            apart = jump[deep] != jump[shallow]
            deep, shallow = (
                np.where(apart, jump[deep], deep),
                np.where(apart, jump[shallow], shallow),
            )
        found[differ] = np.where(deep == shallow, deep, self._jumps[0][deep])
        return found
