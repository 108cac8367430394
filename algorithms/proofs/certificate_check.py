"""Checks a certificate in exact arithmetic and O(m log n) time, with no code of the solvers."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..certificate import Certificate
from ..errors import VerificationError
from .set_forest import SetForest

# With y and the summed z within these, no sum below overflows 64 bits. Others go in Python ints.
_MOST_Y = 2**60
_MOST_Z = 2**62
# Floats need no more. A limit keeps a forged unit from taking all memory.
_MOST_EXPONENT = 1200


class CheckedDuals:
    """A well-formed certificate on n vertices. Its bound holds once every edge has been checked.

    `weight_bits` is the length of the largest weight, if that may be beyond a float's range.
    """

    def __init__(self, proof: Certificate, n: int, weight_bits: int = 0) -> None:
        _check_form(proof, n)
        in_range = -_MOST_EXPONENT <= proof.exponent <= _MOST_EXPONENT + weight_bits
        if not in_range or not 1 <= proof.denominator <= _MOST_Y:
            raise VerificationError("the certificate's unit is out of range")
        self._proof, self._sets = proof, SetForest(proof)
        if (proof.set_duals < 0).any():
            raise VerificationError("a dual of the certificate is out of range")
        y, z = proof.vertex_duals, self._sets.summed_upwards(proof.set_duals)
        fits = ((y >= -_MOST_Y) & (y <= _MOST_Y)).all()
        fits &= z.max() * max(len(self._sets.homes), 1) < _MOST_Z
        self._y, self._z = (duals.astype(np.int64 if fits else object) for duals in (y, z))
        # The edges that need no cover, each as u·n + v, in rising order.
        self.listed = np.empty(0, np.int64)
        self._check_terms()

    def _check_terms(self) -> None:
        """What the bound asks of the duals, beside covering the edges."""
        if (self._proof.vertex_duals < self._proof.floor).any():
            raise VerificationError("a dual of the certificate is out of range")
        self._sizes = self._sets.counted((self._sets.homes, 1))
        if (self._sizes % 2 == 0).any():
            raise VerificationError("a set of the certificate is not odd")

    def _units(self, weights: NDArray) -> NDArray:
        is_wide = self._y.dtype.hasobject or weights.dtype.hasobject
        return (exact_units if is_wide else _clipped_units)(weights, self._proof)

    def check_edges(self, u: NDArray, v: NDArray, weights: NDArray) -> None:
        """Raise `VerificationError` unless yz ≥ w on each of these edges that is not listed."""
        needed, cover = self._units(weights), self._y[u] + self._y[v]
        for homes in self._sets.homes:
            short = np.flatnonzero(cover < needed)
            u, v, needed = u[short], v[short], needed[short]
            cover = cover[short] + self._z[self._sets.smallest_around(homes[u], homes[v])]
        short = np.flatnonzero(cover < needed)
        keys = u[short].astype(np.int64) * len(self._y) + v[short]
        if len(short := short[~find_keys(self.listed, keys)[1]]):
            raise uncovered_edge(u[short[0]], v[short[0]])

    def bound(self, size: int) -> Fraction:
        """The most that `size` pairs of covered edges weigh; with a floor of 0, any number."""
        proof = self._proof
        sets = zip(proof.set_duals.tolist(), self._sizes.tolist(), strict=True)
        total = sum(self._y.tolist()) + sum(z * (members // 2) for z, members in sets)
        total -= proof.floor * (len(self._y) - 2 * size)
        return total * Fraction(2) ** proof.exponent / proof.denominator


def find_keys(rising: NDArray, keys: NDArray) -> tuple[NDArray, NDArray[np.bool_]]:
    """The place of each key among the rising ones, and whether it is there."""
    places = np.searchsorted(rising, keys)
    is_found = places < len(rising)
    is_found[is_found] = rising[places[is_found]] == keys[is_found]
    return places, is_found


def uncovered_edge(u: int, v: int) -> VerificationError:
    return VerificationError(
        f"the duals do not cover the edge between vertices {u} and {v}, so they prove nothing"
    )


def _check_form(proof: Certificate, n: int) -> None:
    sets, parents = proof.set_duals.size, proof.set_parents
    for name, array, length in [
        ("vertex_duals", proof.vertex_duals, n),
        ("set_duals", proof.set_duals, sets),
        ("set_parents", parents, sets),
        *(("vertex_parents", row, n) for row in np.atleast_2d(proof.vertex_parents)),
    ]:
        are_ints = name.endswith("duals") and array.dtype.hasobject and {*map(type, array)} <= {int}
        if array.shape != (length,) or not (are_ints or array.dtype.kind == "i"):
            raise VerificationError(f"the certificate's {name} are not {length} whole numbers")
    every_parent = np.append(proof.vertex_parents, parents)
    in_order = (parents == -1) | (parents > np.arange(sets))
    if not in_order.all() or (every_parent < -1).any() or (every_parent >= sets).any():
        raise VerificationError("the odd sets of the certificate do not nest")


def exact_units(weights: NDArray, proof: Certificate) -> NDArray:
    """The weights in units, rounded up, as Python ints."""
    tops, bottoms = weights.astype(object), 1
    if weights.dtype.kind == "f":
        tops, bottoms = np.frompyfunc(float.as_integer_ratio, 1, 2)(tops)
    tops = tops * (-proof.denominator << max(-proof.exponent, 0))
    return -(tops // (bottoms << max(proof.exponent, 0)))


def _clipped_units(weights: NDArray, proof: Certificate) -> NDArray[np.int64]:
    """The same in 64 bits: never too little, and clipped where no duals could tell."""
    limit = (_MOST_Z + 2 * _MOST_Y) // proof.denominator + 1
    if weights.dtype.kind == "f":
        with np.errstate(over="ignore", under="ignore"):
            scaled = np.ceil(np.ldexp(weights, -proof.exponent))
        units = np.clip(scaled, -7 * 2.0**60, 7 * 2.0**60).astype(np.int64)
        units[(units == 0) & (weights > 0)] = 1
    elif proof.exponent > 63:
        units = (weights > 0).astype(np.int64)
    elif proof.exponent >= 0:
        units = (weights >> proof.exponent) + (weights & ((1 << proof.exponent) - 1) != 0)
    else:
        fits = limit >> -proof.exponent
        units = np.clip(weights, -fits, fits) << min(-proof.exponent, 62)
        units[weights > fits], units[weights < -fits] = limit, -limit
    return np.clip(units, -limit, limit) * proof.denominator
