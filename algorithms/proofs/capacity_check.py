"""Checks a certificate for capacities, in exact arithmetic and O(m log n) time."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..certificate import CapacityCertificate
from ..errors import VerificationError
from ..primitives.sums import integer_dot, integer_sum
from ..problem import Capacities
from .certificate_check import CheckedDuals, exact_units
from .set_forest import SetForest

# With its terms within this, no sum below overflows 64 bits. Others go in Python ints.
_MOST_TERM = 2**60


class HeldEdges:
    """Which sets hold each listed edge, and which count each vertex by its minimum alone.

    The methods take `sums`: for each set and the root, a z summed with those of the sets around.
    """

    def __init__(self, proof: CapacityCertificate, sets: SetForest) -> None:
        self._sets, (u, v) = sets, proof.edges
        self._full = sets.rooted(proof.full_parents)
        self._ends = sets.rooted(proof.edge_parents)
        self._inner = np.empty_like(self._ends[:, 0])
        for homes, full, ends, inner in zip(
            sets.homes, self._full, self._ends, self._inner, strict=True
        ):
            for holders, members in ((full, homes), (ends[0], homes[u]), (ends[1], homes[v])):
                if (sets.smallest_around(holders, members) != holders).any():
                    raise VerificationError("a set of the certificate counts what is not in it")
            inner[:] = sets.smallest_around(homes[u], homes[v])
            np.minimum(ends, inner, out=ends)  # Of two sets in a chain, the smaller comes first.

    def z_of_listed(self, sums: NDArray) -> NDArray:
        """For each listed edge, Σ z over the sets that hold it."""
        return (sums[self._ends].sum(axis=1) - sums[self._inner]).sum(axis=0)

    def z_at_minimum(self, sums: NDArray) -> NDArray:
        """For each vertex, Σ z over the sets that count it by its minimum."""
        return (sums[self._sets.homes] - sums[self._full]).sum(axis=0)

    def places(self, capacities: Capacities) -> NDArray[np.int64]:
        """For each set, those of its members and of the edges that it holds though they leave."""
        return self._sets.counted(
            (self._sets.homes, capacities.least),
            (self._full, capacities.most - capacities.least),
            (self._ends, 1),
            (self._inner, -2),
        )


class CheckedCapacityDuals(CheckedDuals):
    """A well-formed certificate. Its bound holds once every edge has been checked."""

    _proof: CapacityCertificate

    def _check_terms(self) -> None:
        proof, n = self._proof, len(self._y)
        families, count = len(proof.vertex_parents), proof.edges.size // 2
        for name, shape, least, end in [
            ("edges", (2, count), 0, n),
            ("edge_parents", (families, 2, count), -1, self._sets.root),
            ("full_parents", (families, n), -1, self._sets.root),
            ("vertex_parents", (families, n), -1, self._sets.root),
        ]:
            array = getattr(proof, name)
            is_formed = array.shape == shape and array.dtype.kind == "i"
            if not is_formed or ((array < least) | (array >= end)).any():
                raise VerificationError(f"the certificate's {name} are malformed")
        self.listed = proof.edges[0].astype(np.int64) * n + proof.edges[1]
        if (proof.edges[0] >= proof.edges[1]).any() or (np.diff(self.listed) <= 0).any():
            raise VerificationError("the certificate's edges are not distinct and sorted")
        if proof.denominator != 1:
            raise VerificationError("the certificate's unit is out of range")
        self._held = HeldEdges(proof, self._sets)

    def bound_within(self, capacities: Capacities, gains: NDArray, size: int) -> Fraction:
        """The most that `size` pairs weigh, given the gains of the listed edges."""
        proof, y, z = self._proof, self._y, self._z
        needed = self._units(gains)
        largest = max(
            abs(proof.floor), int(z.max()) * len(self._sets.homes), np.abs(needed).max(initial=0)
        )
        if largest >= _MOST_TERM:
            y, z, needed = y.astype(object), z.astype(object), exact_units(gains, proof)
        shortfalls = needed - y[proof.edges].sum(axis=0) - self._held.z_of_listed(z)
        prices = y - proof.floor
        beyond_minimum = np.maximum(prices + self._held.z_at_minimum(z), 0)
        halves = self._held.places(capacities) // 2
        total = (
            integer_sum(np.maximum(shortfalls, 0))
            + integer_dot(prices, capacities.least)
            + integer_dot(beyond_minimum, capacities.most - capacities.least)
            + sum(map(int.__mul__, proof.set_duals.tolist(), halves.tolist()))
            + 2 * proof.floor * size
        )
        return total * Fraction(2) ** proof.exponent
