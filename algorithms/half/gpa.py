"""Global paths: collect paths and even cycles, heaviest edge first, and match them optimally."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE, inlined, kernel
from ..interface import Algorithm, Solution
from ..primitives.arc_heap import put_arc
from ..primitives.weight_types import summable, summed_guarantee
from .edge_order import heaviest_first
from .path_matching import empty_route, match_route, open_cycle


class Paths(NamedTuple):
    """Disjoint paths and even cycles. A lone vertex is a path of no edges.

    `links[2 * v]` and `links[2 * v + 1]` are the arcs out of v, as far as its degree goes.
    `far_end` and `odd_length` describe the path, and are kept up only at its two ends.
    """

    degree: NDArray[np.int8]
    links: NDArray
    far_end: NDArray[np.int32]
    odd_length: NDArray[np.bool_]


def solve(graph: Graph) -> Solution:
    weight = summable(graph.weight)
    counters = Counter[str]()
    order = heaviest_first(graph.weight, counters)
    paths = _lone_vertices(graph.n)
    for first in range(0, len(order), SLICE):
        edges = order[first : first + SLICE]
        _add_applicable(paths, graph.u[edges], graph.v[edges], weight[edges])
    mate = np.full(graph.n, -1, np.int32)
    route = _lay_out(paths)
    match_route(route, mate)
    # Each edge is gathered from three arrays and tried. Each stop is walked, weighed and matched.
    work = graph.m + 4 * len(order) + 6 * graph.n + 4 * len(route)
    counters.update(edge_scans=len(order), work=work)
    return Solution(mate, summed_guarantee(0.5, graph.weight), counters)


def _lone_vertices(n: int) -> Paths:
    degree, odd_length = np.zeros(n, np.int8), np.zeros(n, np.bool_)
    return Paths(degree, empty_route(2 * n), np.arange(n, dtype=np.int32), odd_length)


@kernel
def _add_applicable(paths: Paths, u: NDArray, v: NDArray, weight: NDArray) -> None:
    """Add each edge that joins the ends of two paths, or closes one into an even cycle."""
    degree, links, far_end, odd_length = paths
    for edge in range(len(u)):
        a, b = u[edge], v[edge]
        if (degree[a] == 2) | (degree[b] == 2) or (far_end[a] == b and not odd_length[a]):
            continue
        for tail, head in ((a, b), (b, a)):
            put_arc(links, 2 * tail + degree[tail], head, weight[edge])
            degree[tail] += 1
        beyond_a, beyond_b = far_end[a], far_end[b]
        far_end[beyond_a], far_end[beyond_b] = beyond_b, beyond_a
        odd_length[beyond_a] = odd_length[beyond_b] = odd_length[a] == odd_length[b]


def _lay_out(paths: Paths) -> NDArray:
    """The route through all paths, then all cycles. It uses up `paths.degree`."""
    n = len(paths.degree)
    route = empty_route(n + n // 4)  # A cycle, of four vertices or more, lists its first twice.
    stops = 0
    for origin_degree in (1, 2):
        origin, first = 0, stops
        while origin < n:
            origin, first, stops = _walk(paths, origin_degree, route, origin, first, stops)
    return route[:stops]


@kernel
def _walk(
    paths: Paths, origin_degree: int, route: NDArray, origin: int, first: int, stops: int
) -> tuple[int, int, int]:
    """Walk for one slice. The walk under way left `origin`, and fills `route[first:stops]`."""
    for _ in range(SLICE):
        if stops > first:
            if _step(paths, route, first, stops):
                stops += 1
                continue
            if origin_degree == 2:
                open_cycle(route, first, stops - 1)
            first = stops
        elif origin == len(paths.degree):
            break
        elif paths.degree[origin] == origin_degree:
            put_arc(route, stops, origin, 0.0)
            stops += 1
        else:
            origin += 1
    return origin, first, stops


@inlined
def _step(paths: Paths, route: NDArray, first: int, stops: int) -> bool:
    """Add the next stop, if the last one has an edge left. Degrees count the edges not walked."""
    tip = route[stops - 1].head
    if paths.degree[tip] == 0:
        return False
    leads_back = stops - first > 1 and paths.links[2 * tip].head == route[stops - 2].head
    link = paths.links[2 * tip + leads_back]
    put_arc(route, stops, link.head, link.weight)
    paths.degree[tip] -= 1
    paths.degree[link.head] -= 1
    return True


ALGORITHM = Algorithm(
    name="gpa",
    description="Global paths: heaviest edges form paths and even cycles, matched optimally",
    guarantee="1/2",
    time_bound="O(m log n)",
    source="Maue and Sanders 2007",
    solve=solve,
    takes_wide_integers=True,
)
