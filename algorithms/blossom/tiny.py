"""Solves a graph so small that setting up would take longer than the search.

There is no auction, every tree grows alone, and the arrays are kept for the next graph of as many
vertices.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import int64, kernel
from ..primitives.adjacency import Adjacency, count_arcs, fill_arcs
from .bids import opening_dual
from .driver import run_alone
from .state import ARC, NONE, QUARTERS, Search, new_search, start_afresh

_ENDLESS = 2**60


class _Room(NamedTuple):
    search: Search
    cursors: NDArray[np.int32]
    duals: NDArray[np.int64]
    nobody: NDArray[np.int32]
    everybody: NDArray[np.int64]


# A call takes its room out, so no other thread can be in it.
_idle: dict[int, _Room] = {}


def tiny_search(graph: Graph, units: NDArray[np.int64], above: int, floor: int) -> _Room:
    """Settle the edges heavier than `above`, in a room to `put_back` once it is read."""
    room = _idle.pop(graph.n, None) or _new_room(graph.n)
    _set_out(room, graph.u, graph.v, units, above, floor)
    run_alone(room.search, room.everybody, _ENDLESS)
    return room


def put_back(room: _Room) -> None:
    _idle[len(room.duals)] = room


def _new_room(n: int) -> _Room:
    lists = Adjacency(np.zeros(n + 1, np.int32), np.empty(n * (n - 1), ARC))
    duals, nobody = np.zeros(n, np.int64), np.full(n, NONE, np.int32)
    search = new_search(lists, duals, nobody)
    return _Room(search, np.empty(n, np.int32), duals, nobody, np.arange(n))


@kernel
def _set_out(room: _Room, u: NDArray, v: NDArray, weights: NDArray, above: int, floor: int) -> None:
    search, cursors = room.search, room.cursors
    for vertex in range(len(cursors)):
        cursors[vertex] = 0
    count_arcs(u, v, weights, above, cursors)
    for vertex in range(len(cursors)):
        search.start[vertex + 1] = search.start[vertex] + cursors[vertex]
        cursors[vertex] = search.start[vertex]
    fill_arcs(u, v, weights, above, cursors, int64(1 << QUARTERS), search.arcs)
    for vertex in range(len(cursors)):
        room.duals[vertex] = opening_dual(search.start, search.arcs, floor, vertex)
    start_afresh(search, room.duals, room.nobody, 0, _ENDLESS)
    search.status[0].floor, search.status[0].slice = floor, _ENDLESS
