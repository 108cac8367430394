"""Edges that are the heaviest at both ends, found straight from the edge list.

In Suitor their ends propose to each other at once and are never displaced. On most graphs that
settles half the vertices, and so three quarters of the edges need no place in adjacency lists.
"""

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, choose, kernel, prefetch, unsigned

_LOOKAHEAD = 24


def match_dominant_edges(n: int, u: NDArray, v: NDArray, weight: NDArray) -> NDArray[np.int32]:
    """The mates along positive edges that no edge beside them outranks. Earlier edges win ties."""
    heaviest = np.zeros(n, [("head", np.int32), ("weight", np.int64)])
    for first in range(0, len(u), SLICE):
        part = slice(first, first + SLICE)
        _find_heaviest(u[part], v[part], weight[part], heaviest)
    mate = np.empty(n, np.int32)
    _match_mutual(heaviest, mate)
    return mate


def free_edges(u: NDArray, v: NDArray, weight: NDArray, mate: NDArray) -> list[NDArray]:
    """The ends and weights of the edges whose ends are both free, in their order."""
    kept = np.empty_like(u), np.empty_like(v), np.empty_like(weight)
    count = _keep_free(u, v, weight, mate < 0, *kept)
    return [array[:count] for array in kept]


@kernel
def _find_heaviest(u: NDArray, v: NDArray, weight: NDArray, heaviest: NDArray) -> None:
    for edge in range(len(u)):
        prefetch(heaviest, v[unsigned(min(edge + _LOOKAHEAD, len(u) - 1))])
        for tail, head in ((u[edge], v[edge]), (v[edge], u[edge])):
            best = heaviest[unsigned(tail)]
            heavier = weight[edge] > best.weight
            best.head = choose(heavier, head, best.head)
            best.weight = choose(heavier, weight[edge], best.weight)


@kernel
def _match_mutual(heaviest: NDArray, mate: NDArray) -> None:
    for vertex in range(len(mate)):
        best = heaviest[vertex]
        mutual = (best.weight > 0) & (heaviest[unsigned(best.head)].head == vertex)
        mate[vertex] = choose(mutual, best.head, -1)


@kernel
def _keep_free(
    u: NDArray,
    v: NDArray,
    weight: NDArray,
    free: NDArray,
    kept_u: NDArray,
    kept_v: NDArray,
    kept_weight: NDArray,
) -> int:
    count = 0
    for edge in range(len(u)):
        place = unsigned(count)
        kept_u[place], kept_v[place], kept_weight[place] = u[edge], v[edge], weight[edge]
        count += free[unsigned(u[edge])] & free[unsigned(v[edge])]
    return count
