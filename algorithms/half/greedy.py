"""Greedy: take the heaviest edge whose ends are both free, until there is none."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE, kernel, prefetch
from ..interface import Algorithm, Solution
from .edge_order import heaviest_first

_LOOKAHEAD = 32


def solve(graph: Graph) -> Solution:
    counters = Counter[str]()
    order = heaviest_first(graph.weight, counters)
    counters.update(edge_scans=len(order), work=len(order) + graph.n)
    mate = np.full(graph.n, -1, np.int32)
    for first in range(0, len(order), SLICE):
        _take_free_edges(order[first : first + SLICE], graph.u, graph.v, mate)
    return Solution(mate, guarantee=0.5, counters=counters)


@kernel
def _take_free_edges(order: NDArray, u: NDArray, v: NDArray, mate: NDArray) -> None:
    for turn, edge in enumerate(order):
        soon = order[min(turn + _LOOKAHEAD, len(order) - 1)]
        prefetch(u, soon)
        prefetch(v, soon)
        first, second = u[edge], v[edge]
        if max(mate[first], mate[second]) < 0:
            mate[first], mate[second] = second, first


ALGORITHM = Algorithm(
    name="greedy",
    description="Heaviest edge first",
    guarantee="1/2",
    time_bound="O(m log n)",
    source="Avis 1983",
    solve=solve,
    takes_wide_integers=True,
)
