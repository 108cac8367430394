"""The first phase, whose paths are single edges. Any maximal matching will do for that.

Karp and Sipser's leaves few vertices to the later phases: a vertex with one free neighbour is
matched to it at once, which is never a mistake. Otherwise the next free vertex takes the neighbour
that has the fewest other choices. Each list is read at most twice.
"""

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, choose, int64, kernel, unsigned
from .forest import NONE


def maximal_matching(start: NDArray, heads: NDArray) -> NDArray[np.int32]:
    n, choices = len(start) - 1, np.diff(start)
    mate, forced = np.full(n, NONE, np.int32), np.empty(n + 1, np.int32)
    leaves = np.flatnonzero(choices == 1)
    forced[: len(leaves)] = leaves
    cursor, waiting = 0, len(leaves)
    while cursor < n:
        cursor, waiting = _match_slice(start, heads, choices, mate, forced, cursor, waiting)
    return mate


@kernel
def _match_slice(
    start: NDArray,
    heads: NDArray,
    choices: NDArray,
    mate: NDArray,
    forced: NDArray,
    cursor: int,
    waiting: int,
) -> tuple[int, int]:
    """`choices` counts the free neighbours of a free vertex, and is at most 0 for a matched one."""
    scans = 0
    while cursor < len(mate) and scans < SLICE:
        if waiting:
            waiting -= 1
            vertex = int64(forced[waiting])
        else:
            vertex, cursor = cursor, cursor + 1
        if choices[vertex] <= 0:
            continue
        best, least = vertex, len(mate)
        for arc in range(unsigned(start[vertex]), unsigned(start[vertex + 1])):
            left = int64(choices[unsigned(heads[arc])])
            is_better = (left > 0) & (left < least)
            best, least = (
                choose(is_better, int64(heads[arc]), best),
                choose(is_better, left, least),
            )
        mate[vertex], mate[best], choices[vertex], choices[best] = best, vertex, 0, 0
        for end in (vertex, best):
            scans += start[end + 1] - start[end]
            for arc in range(unsigned(start[end]), unsigned(start[end + 1])):
                head = unsigned(heads[arc])
                choices[head] -= 1
                forced[waiting] = head
                waiting += choices[head] == 1
    return cursor, waiting
