"""The adjacency lists of the positive edges, built on threads."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE
from ...kernels.threads import Team
from .adjacency import Adjacency, count_arcs, fill_arcs, read_only


def build_adjacency_together(
    team: Team, n: int, u: NDArray, v: NDArray, weight: NDArray
) -> Adjacency:
    """What `build_adjacency` gives. Each thread lists a run of edges, with its own cursors."""
    u, v, weight = map(read_only, (u, v, weight))
    zero = weight.dtype.type(0)
    # With more runs than this, their cursors would cost more than the edges.
    runs = min(team.size, 2 + 2 * len(u) // (n + 1))
    length = -(-len(u) // runs)
    cursors = np.zeros((runs, n), np.int32)

    def over_edges(step: Callable[..., None], *outputs: NDArray) -> None:
        def one_slice(done: int, run: int, _: int) -> None:
            part = slice(run * length + done, run * length + min(done + SLICE, length))
            step(u[part], v[part], weight[part], zero, cursors[run], *outputs)

        for done in range(0, length, SLICE):
            team.share(partial(one_slice, done), runs, 1)

    over_edges(count_arcs)
    start = np.zeros(n + 1, np.int32)
    np.cumsum(cursors.sum(axis=0, dtype=np.int32), out=start[1:])
    first = start[1:]
    for counts in cursors[::-1]:
        first = np.subtract(first, counts, out=counts)
    arcs = np.empty(start[-1], [("head", np.int32), ("weight", weight.dtype)])
    over_edges(fill_arcs, arcs)
    return Adjacency(start, arcs)
