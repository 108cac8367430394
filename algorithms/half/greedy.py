"""Greedy: take the heaviest edge whose ends are both free, until there is none.

With capacities, an end is free while it has room for another pair.
"""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE, inlined, kernel, prefetch
from ..interface import Algorithm, Solution
from ..problem import Capacities
from .edge_order import heaviest_first

_LOOKAHEAD = 32


def solve(graph: Graph, capacities: Capacities | None = None) -> Solution:
    counters = Counter[str]()
    order = heaviest_first(graph.weight, counters)
    counters.update(edge_scans=len(order), work=len(order) + graph.n)
    parts = [order[first : first + SLICE] for first in range(0, len(order), SLICE)]
    if capacities is not None:
        room, is_taken = capacities.most.astype(np.int32), np.zeros(graph.m, np.bool_)
        for part in parts:
            _take_edges_with_room(part, graph.u, graph.v, room, is_taken)
        return Solution(None, 0.5, counters, pairs=(graph.u[is_taken], graph.v[is_taken]))
    mate = np.full(graph.n, -1, np.int32)
    for part in parts:
        _take_free_edges(part, graph.u, graph.v, mate)
    return Solution(mate, guarantee=0.5, counters=counters)


@kernel
def _take_free_edges(order: NDArray, u: NDArray, v: NDArray, mate: NDArray) -> None:
    for turn, edge in enumerate(order):
        _prefetch_ends(order, turn, u, v)
        first, second = u[edge], v[edge]
        if max(mate[first], mate[second]) < 0:
            mate[first], mate[second] = second, first


@kernel
def _take_edges_with_room(
    order: NDArray, u: NDArray, v: NDArray, room: NDArray, is_taken: NDArray
) -> None:
    for turn, edge in enumerate(order):
        _prefetch_ends(order, turn, u, v)
        if min(room[u[edge]], room[v[edge]]) > 0:
            room[u[edge]] -= 1
            room[v[edge]] -= 1
            is_taken[edge] = True


@inlined
def _prefetch_ends(order: NDArray, turn: int, u: NDArray, v: NDArray) -> None:
    soon = order[min(turn + _LOOKAHEAD, len(order) - 1)]
    prefetch(u, soon)
    prefetch(v, soon)


ALGORITHM = Algorithm(
    name="greedy",
    description="Heaviest edge first",
    guarantee="1/2",
    time_bound="O(m log n)",
    source="Avis 1983",
    solve=solve,
    takes_wide_integers=True,
    takes_capacities=True,
)
