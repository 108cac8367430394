"""Checks a certificate in exact arithmetic and O(m log n) time, with no code of the solvers."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ..errors import VerificationError
from .certificate import Certificate

# With y and the summed z within these, no sum below overflows 64 bits.
_MOST_Y = 2**60
_MOST_Z = 2**62
_MOST_EXPONENT = 1200


def checked_bound(graph: Graph, weights: NDArray, proof: Certificate, size: int) -> Fraction:
    """The bound that the certificate proves on matchings of `size` pairs, if it holds.

    With a floor of 0 the bound is for matchings of any size.
    """
    _check_form(graph, proof)
    sets = _SetTree(proof)
    y = proof.vertex_duals
    cover = y[graph.u] + y[graph.v]
    needed = _weights_in_units(weights, proof)
    short = np.flatnonzero(cover < needed)
    short = short[cover[short] + sets.shared_duals(graph.u[short], graph.v[short]) < needed[short]]
    if len(short):
        raise VerificationError(
            f"the duals do not cover the edge between vertices {graph.u[short[0]]} and"
            f" {graph.v[short[0]]}, so they prove nothing"
        )
    pairs = zip(proof.set_duals.tolist(), sets.sizes.tolist(), strict=True)
    total = sum(y.tolist()) + sum(z * (members // 2) for z, members in pairs)
    total -= proof.floor * (graph.n - 2 * size)
    return total * Fraction(2) ** proof.exponent / proof.denominator


def _check_form(graph: Graph, proof: Certificate) -> None:
    sets = np.size(proof.set_duals)
    lengths = {"vertex_duals": graph.n, "vertex_parents": graph.n}
    for name, length in (lengths | {"set_duals": sets, "set_parents": sets}).items():
        array = getattr(proof, name)
        whole = np.int64 if name.endswith("duals") else np.signedinteger
        if np.shape(array) != (length,) or not np.issubdtype(array.dtype, whole):
            raise VerificationError(f"the certificate's {name} are not {length} whole numbers")
    if abs(proof.exponent) > _MOST_EXPONENT or not 1 <= proof.denominator <= _MOST_Y:
        raise VerificationError("the certificate's unit is out of range")
    y, z = proof.vertex_duals, proof.set_duals
    if (y < max(proof.floor, -_MOST_Y)).any() or (y > _MOST_Y).any() or (z < 0).any():
        raise VerificationError("a dual of the certificate is out of range")
    parents = proof.set_parents
    every_parent = np.concatenate([proof.vertex_parents, parents])
    in_order = (parents == -1) | (parents > np.arange(sets))
    if not in_order.all() or (every_parent < -1).any() or (every_parent >= sets).any():
        raise VerificationError("the odd sets of the certificate do not nest")


def _weights_in_units(weights: NDArray, proof: Certificate) -> NDArray[np.int64]:
    """Never less than the true value, and clipped where no duals could tell the difference."""
    limit = (_MOST_Z + 2 * _MOST_Y) // proof.denominator + 1
    if weights.dtype.kind == "f":
        with np.errstate(over="ignore", under="ignore"):
            scaled = np.ceil(np.ldexp(weights, -proof.exponent))
        units = np.clip(scaled, -7 * 2.0**60, 7 * 2.0**60).astype(np.int64)
        units[(units == 0) & (weights > 0)] = 1
    elif proof.exponent >= 0:
        shift = min(proof.exponent, 63)
        units = (weights >> shift) + (weights & ((1 << shift) - 1) != 0)
    else:
        shift = min(-proof.exponent, 62)
        fits = limit >> shift
        units = np.clip(weights, -fits, fits) << shift
        units[(weights > fits) | ((weights > 0) & (proof.exponent < -62))] = limit
    return np.clip(units, -limit, limit) * proof.denominator


class _SetTree:
    """The nested sets under one extra root, with jumps of 1, 2, 4, ... levels upwards."""

    def __init__(self, proof: Certificate) -> None:
        root = len(proof.set_duals)
        self._homes = np.where(proof.vertex_parents < 0, root, proof.vertex_parents)
        jump = np.append(np.where(proof.set_parents < 0, root, proof.set_parents), root)
        depths = np.append(np.ones(root, np.int64), 0)
        duals = np.append(proof.set_duals, 0)
        sizes = np.bincount(self._homes, minlength=root + 1)
        self._jumps = [jump]
        while (jump < root).any() and duals.max() < _MOST_Z:
            sizes = sizes + np.bincount(jump[:root], sizes[:root], root + 1).astype(np.int64)
            depths, duals, jump = depths + depths[jump], duals + duals[jump], jump[jump]
            self._jumps.append(jump)
        if duals.max() >= _MOST_Z:
            raise VerificationError("a dual of the certificate is out of range")
        self._depths, self._duals_from_root, self.sizes = depths, duals, sizes[:root]
        if (self.sizes % 2 == 0).any():
            raise VerificationError("a set of the certificate is not odd")

    def shared_duals(self, u: NDArray, v: NDArray) -> NDArray[np.int64]:
        """Σ z(B) over the sets that hold both u and v, for each pair."""
        first, second = self._homes[u], self._homes[v]
        excess = self._depths[first] - self._depths[second]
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
        return self._duals_from_root[np.where(deep == shallow, deep, self._jumps[0][deep])]
