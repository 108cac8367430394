"""Path growing: leave each vertex by its heaviest edge, delete it, and match the paths optimally.

Every edge is charged to a path edge that is no lighter, at the end that was deleted first, and
the best matching of a path has half its weight.
"""

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE, choose, inlined, kernel
from ..interface import Algorithm, Solution
from ..primitives.adjacency import Adjacency, build_adjacency
from ..primitives.arc_heap import put_arc
from ..primitives.weight_types import summable, summed_guarantee
from ..primitives.work import adjacency_work
from .path_matching import empty_route, match_route


def solve(graph: Graph) -> Solution:
    adjacency = build_adjacency(graph.n, graph.u, graph.v, summable(graph.weight))
    route = empty_route(graph.n)
    deleted = np.zeros(graph.n, np.bool_)
    origin = stops = 0
    while stops < graph.n:
        origin, stops = _grow_paths(adjacency, deleted, route, origin, stops)
    mate = np.full(graph.n, -1, np.int32)
    match_route(route, mate)
    scans = len(adjacency.arcs)
    work = adjacency_work(graph.n, graph.m) + graph.m + scans + 6 * graph.n
    counters = {"edge_scans": scans, "work": work}
    return Solution(mate, summed_guarantee(0.5, graph.weight), counters)


@kernel
def _grow_paths(
    adjacency: Adjacency, deleted: NDArray, route: NDArray, origin: int, stops: int
) -> tuple[int, int]:
    """Extend the route for one slice. All vertices before `origin` are on it."""
    work = 0
    while stops < len(route) and work < SLICE:
        vertex, weight = -1, 0.0
        if stops > 0:
            tip = route[stops - 1].head
            vertex, weight = _heaviest_edge(adjacency, deleted, tip)
            work += 1 + adjacency.start[tip + 1] - adjacency.start[tip]
        if vertex < 0:
            while deleted[origin]:
                origin += 1
            vertex = origin
        deleted[vertex] = True
        put_arc(route, stops, vertex, weight)
        stops += 1
    return origin, stops


@inlined
def _heaviest_edge(adjacency: Adjacency, deleted: NDArray, vertex: int) -> tuple[int, float]:
    head, heaviest = -1, 0.0
    for place in range(adjacency.start[vertex], adjacency.start[vertex + 1]):
        arc = adjacency.arcs[place]
        weight = choose(deleted[arc.head], 0.0, arc.weight)
        head = choose(weight > heaviest, arc.head, head)
        heaviest = max(heaviest, weight)
    return head, heaviest


ALGORITHM = Algorithm(
    name="path-growing",
    description="Paths along heaviest edges, each matched by dynamic programming",
    guarantee="1/2",
    time_bound="O(m)",
    source="Drake and Hougardy 2003",
    solve=solve,
    takes_wide_integers=True,
)
