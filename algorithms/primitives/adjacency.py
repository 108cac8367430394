"""Adjacency lists of a graph's edges, in one array."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, int64, kernel, prefetch, prefetch_many, unsigned
from ...kernels.threads import Team

_LOOKAHEAD = 32
_EDGES_FOR_THREADS = 200_000


class Adjacency(NamedTuple):
    """The arcs out of v are `arcs[start[v]:start[v + 1]]`, records of `head` and `weight`."""

    start: NDArray[np.int32]
    arcs: NDArray


@inlined
def prefetch_list(start: NDArray, arcs: NDArray, vertex: int) -> None:
    """Load the vertex's arcs: all of them, if they lie in three cache lines."""
    first, end = start[unsigned(vertex)], start[unsigned(vertex + 1)]
    prefetch(arcs, first)
    prefetch(arcs, (int64(first) + end) >> 1)
    prefetch(arcs, end - 1)


def build_adjacency(
    n: int,
    u: NDArray,
    v: NDArray,
    weight: NDArray,
    above: float = 0,
    threads: int | None = 1,
    times: int = 1,
) -> Adjacency:
    """List each edge heavier than `above` at both ends, with so many times its weight.

    Sorted edges give rising heads.
    """
    threshold, factor = weight.dtype.type(above), weight.dtype.type(times)
    u, v, weight = map(read_only, (u, v, weight))
    arc_type = _arc_type(weight.dtype)
    if len(u) < _EDGES_FOR_THREADS:
        # Counting two places ahead lets the same array serve as the cursors while filling.
        start = np.zeros(n + 2, np.int32)
        count_arcs(u, v, weight, threshold, start[2:])
        arcs = np.empty(np.add.accumulate(start, out=start)[-1], arc_type)
        fill_arcs(u, v, weight, threshold, start[1:], factor, arcs)
        return Adjacency(start[:-1], arcs)
    with Team(threads) as team:
        # Each thread lists a run of edges, with cursors of its own. More runs would cost more in
        # cursors than in edges.
        runs = min(team.size, 2 + 2 * len(u) // (n + 1))
        length = -(-len(u) // runs)
        # The ceiling on edges keeps them within 32 bits, which leaves more of them in the cache.
        cursors = np.zeros((runs, n), np.int32)

        def over_edges(step: Callable[..., None], *more: object) -> None:
            def one_slice(done: int, run: int, _: int) -> None:
                part = slice(run * length + done, run * length + min(done + SLICE, length))
                step(u[part], v[part], weight[part], threshold, cursors[run], *more)

            for done in range(0, length, SLICE):
                team.share(partial(one_slice, done), runs, 1)

        over_edges(count_arcs)
        start = np.empty(n + 1, np.int32)
        _place_runs(cursors, start)
        arcs = np.empty(start[-1], arc_type)
        over_edges(fill_arcs, factor, arcs)
    return Adjacency(start, arcs)


@cache
def _arc_type(weight_type: np.dtype) -> np.dtype:
    return np.dtype([("head", np.int32), ("weight", weight_type)])


@kernel
def _place_runs(cursors: NDArray, start: NDArray) -> None:
    """Turn each run's count of arcs at each vertex into the place of the first."""
    place = 0
    for vertex in range(len(start) - 1):
        start[vertex] = place
        for run in range(len(cursors)):
            cursors[run, vertex], place = place, place + cursors[run, vertex]
    start[len(start) - 1] = place


def read_only(array: NDArray) -> NDArray:
    """A read-only view: Numba would compile a kernel a second time for a writable array."""
    view = array.view()
    view.flags.writeable = False
    return view


@kernel
def count_arcs(u: NDArray, v: NDArray, weight: NDArray, above: float, degree: NDArray) -> None:
    last = len(u) - 1
    for edge in range(len(u)):
        prefetch_many(degree, v[unsigned(min(edge + _LOOKAHEAD, last))])
        kept = weight[edge] > above
        degree[unsigned(u[edge])] += kept
        degree[unsigned(v[edge])] += kept


@kernel
def fill_arcs(
    u: NDArray,
    v: NDArray,
    weight: NDArray,
    above: float,
    cursor: NDArray,
    times: int,
    arcs: NDArray,
) -> None:
    last = len(u) - 1
    for edge in range(len(u)):
        prefetch_many(cursor, v[unsigned(min(edge + 2 * _LOOKAHEAD, last))])
        prefetch_many(arcs, cursor[unsigned(v[unsigned(min(edge + _LOOKAHEAD, last))])])
        first, second, edge_weight = u[edge], v[edge], weight[edge]
        if edge_weight > above:
            for tail, head in ((first, second), (second, first)):
                place = cursor[unsigned(tail)]
                cursor[unsigned(tail)] = place + 1
                arc = arcs[unsigned(place)]
                arc.head, arc.weight = head, edge_weight * times
