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


@dataclass(frozen=True, eq=False, kw_only=True)
class CapacityCertificate(Certificate):
    """The same for vertices with a capacity b and a minimum l. docs/proofs.md says why it holds.

    An edge that is not covered must be listed, and adds its shortfall to the bound. A vertex adds
    (y − floor)·b, or (y − floor)·l if its y is below the floor. Each pair adds 2·floor.

    A set holds the edges inside it, and perhaps listed edges that leave it. It counts each of those
    as one place, and each member as b places or as l. It adds z times half its places, rounded
    down, and its z to the y of a member that it counts as l, for the b − l places beyond.

    `vertex_parents` always has a row for each family of sets, and none if there is no set.

    Attributes
    ----------
    edges
        The listed edges, as a row of first ends and a row of second ends, sorted like pairs.
    edge_parents
        By family, end and listed edge: the smallest set around that end to hold the edge, or -1.
    full_parents
        By family and vertex: the smallest set around it to count its capacity, or -1.
    """

    edges: NDArray[np.int32]
    edge_parents: NDArray[np.int32]
    full_parents: NDArray[np.int32]
