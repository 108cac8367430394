"""A solution of the dual linear programme, which proves a bound on the optimum."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Certificate:
    """Duals y on vertices and z on nested odd sets, counted in whole units.

    One unit is 2**exponent / denominator. With the weights in units, negated under a minimising
    objective, every edge has y(u) + y(v) + Σ z(B) ≥ w(u, v), summed over the sets that hold both
    ends. No z is negative and no y is below `floor`. So a matching of s pairs weighs at most
    Σ y + Σ z(B)⌊|B|/2⌋ − floor·(n − 2s).

    Attributes
    ----------
    vertex_duals
        y, for each vertex: int64, or Python ints where those do not suffice.
    set_duals
        z, for each odd set, likewise.
    vertex_parents, set_parents
        The smallest set that holds each vertex and each set, or -1. A set's parent has a higher
        number than the set. Sets that cross are in different nested families, and
        `vertex_parents` then has a row for each family.
    floor
        0 for a bound on all matchings. For a bound on those of one size, any will do.
    size_proof
        For a largest matching that is not perfect: a certificate for unit weights, which shows
        that no matching has more pairs.
    """

    vertex_duals: NDArray
    set_duals: NDArray
    vertex_parents: NDArray[np.int32]
    set_parents: NDArray[np.int32]
    exponent: int = 0
    denominator: int = 1
    floor: int = 0
    size_proof: Certificate | None = None
