"""A matching that knows the weight of each pair, for algorithms that augment it."""

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, kernel

# One record, since a scan that reads one field of a neighbour reads the others. A free vertex
# has mate -1 and weight 0. `mark` is the algorithm's own.
_PARTNER = np.dtype([("weight", np.float64), ("mate", np.int32), ("mark", np.int32)])


def no_partners(n: int) -> NDArray:
    partners = np.zeros(n, _PARTNER)
    partners["mate"] = -1
    return partners


@kernel
def pair_all(partners: NDArray, u: NDArray, v: NDArray, weight: NDArray) -> None:
    for edge in range(len(u)):
        pair(partners, u[edge], v[edge], weight[edge])


@inlined
def pair(partners: NDArray, first: int, second: int, weight: float) -> None:
    """Match two vertices, and set their former mates free."""
    for vertex, mate in ((np.int32(first), np.int32(second)), (np.int32(second), np.int32(first))):
        former = partners[vertex].mate
        if former >= 0:
            partners[former].mate = -1
            partners[former].weight = 0
        partners[vertex].mate = mate
        partners[vertex].weight = weight
