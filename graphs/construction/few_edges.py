"""Sorts a few edges in one call, where setting up the radix sort would take most of the time."""

import numpy as np
from numpy.typing import NDArray

from ...kernels import kernel
from .. import limits
from .arcs import Edges

FEW = 10_000
END = np.dtype(np.int32)


def sort_few_edges(n: int, tails: NDArray, heads: NDArray, weights: NDArray) -> Edges | None:
    """None unless they are few, and without a self loop or a repeat.

    The arrays must be contiguous and writable and the ends int32, or the kernel is compiled again.
    """
    m = len(tails)
    if n + m > FEW:
        return None
    limits.VERTICES.check(n)
    limits.EDGES.check(m)
    u, v, weight = np.empty(m, END), np.empty(m, END), np.empty(m, weights.dtype)
    if _sort(tails, heads, weights, np.zeros(2 * n + 2 + m, END), u, v, weight):
        return Edges(u, v, weight, weight)
    return None


@kernel
def _sort(
    tails: NDArray,
    heads: NDArray,
    weights: NDArray,
    room: NDArray,
    u: NDArray,
    v: NDArray,
    weight: NDArray,
) -> bool:
    """Two counting sorts: by the higher end, and then by the lower."""
    m = len(tails)
    n = (len(room) - m) // 2 - 1
    by_higher, lower_places, higher_places = room[:m], room[m : m + n + 1], room[m + n + 1 :]
    for edge in range(m):
        lower_places[min(tails[edge], heads[edge]) + 1] += 1
        higher_places[max(tails[edge], heads[edge]) + 1] += 1
    for vertex in range(n):
        lower_places[vertex + 1] += lower_places[vertex]
        higher_places[vertex + 1] += higher_places[vertex]
    for edge in range(m):
        higher = max(tails[edge], heads[edge])
        by_higher[higher_places[higher]] = edge
        higher_places[higher] += 1
    for edge in by_higher:
        lower, higher = min(tails[edge], heads[edge]), max(tails[edge], heads[edge])
        place = lower_places[lower]
        lower_places[lower] += 1
        u[place], v[place], weight[place] = lower, higher, weights[edge]
    for edge in range(m):
        if u[edge] == v[edge] or (edge > 0 and u[edge] == u[edge - 1] and v[edge] == v[edge - 1]):
            return False
    return True
