"""Adds the duals that the rounds of a refinement settled into one certificate, in Python ints.

The odd sets of one round nest, but may cross those of another. A bound needs no more than z ≥ 0
on each set, so a round that brings new sets adds a nested family of its own.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..blossom.readout import ProvenMatching
from ..certificate import Certificate

# A mark is this many random words of 32 bits, each with room for sums in 64.
_MARK_WORDS = 4


def summed(rounds: Sequence[ProvenMatching]) -> ProvenMatching:
    """The last round's matching and counters, with all the duals in the finest unit."""
    last = rounds[-1]
    n, exponent = len(last.mate), min(found.certificate.exponent for found in rounds)
    vertex_duals, floor, sets = np.zeros(n, object), 0, _OddSets(n)
    for found in rounds:
        shift = found.certificate.exponent - exponent
        used = np.flatnonzero(y := found.certificate.vertex_duals)
        vertex_duals[used] += y[used].astype(object) << shift
        floor += found.certificate.floor << shift
        sets.add(found, shift)
    families = sets.families or [np.full(n, -1, np.int32)]
    certificate = Certificate(
        vertex_duals,
        set_duals=np.array(sets.duals, object),
        vertex_parents=np.stack(families) if len(families) > 1 else families[0],
        set_parents=np.array(sets.parents, np.int32),
        exponent=exponent,
        floor=floor,
    )
    return ProvenMatching(last.mate, certificate, np.array(sets.pairs, np.int32), last.counters)


class _OddSets:
    """Distinct odd sets, each known by the sum of random marks on its members."""

    def __init__(self, n: int) -> None:
        self._marks = np.random.default_rng(0).integers(2**32, size=(_MARK_WORDS, n))
        self._numbers: dict[int, int] = {}
        self.duals: list[int] = []
        self.pairs: list[int] = []
        self.parents: list[int] = []
        self.families: list[NDArray[np.int32]] = []

    def add(self, found: ProvenMatching, shift: int) -> None:
        """Raise the z of the sets that are known, and make a family of the others."""
        proof = found.certificate
        parents, new = proof.set_parents.tolist(), {}
        for own, (key, dual) in enumerate(
            zip(self._keys(proof), proof.set_duals.tolist(), strict=True)
        ):
            if key in self._numbers:
                self.duals[self._numbers[key]] += dual << shift
            elif dual:
                new[own] = self._numbers[key] = len(self.duals)
                self.duals.append(dual << shift)
                self.pairs.append(int(found.set_pairs[own]))
        if new:
            # For each of the round's sets, and last for none, the smallest new set around it.
            around = [-1] * (len(parents) + 1)
            for own in reversed(range(len(parents))):
                around[own] = new.get(own, around[parents[own]])
            self.parents += [around[parents[own]] for own in new]
            self.families.append(np.array(around, np.int32)[proof.vertex_parents])

    def _keys(self, proof: Certificate) -> list[int]:
        sums = np.zeros((len(proof.set_parents) + 1, _MARK_WORDS), np.int64)
        for word, marks in zip(sums.T, self._marks, strict=True):
            np.add.at(word, proof.vertex_parents, marks)
        keys = [
            int.from_bytes(row, "little")
            for row in sums.view(f"V{8 * _MARK_WORDS}").ravel().tolist()
        ]
        for own, parent in enumerate(proof.set_parents.tolist()):
            keys[parent] += keys[own]
        return keys[:-1]
