"""Preis's LAM: climb to a locally heaviest edge, match it, and back up. Nothing is sorted.

The paper's recursive `try match` runs here on a stack of attempts. A vertex's list holds its
checked arcs (the paper's C) and then its unchecked ones (U); removed ones (R) are dropped.

Both depart from the paper. A rising path would nest a million calls. And each end keeps its own
record of whether an edge is checked, which needs no links between lists and keeps the time linear.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE, inlined, kernel
from ..interface import Algorithm, Solution
from ..primitives.adjacency import build_adjacency
from ..primitives.arc_heap import put_arc
from ..primitives.weight_types import comparable
from ..primitives.work import adjacency_work

# The unchecked arcs of a vertex are `arcs[first:end]`.
_SPAN = np.dtype([("first", np.int64), ("end", np.int64)])

# A call of `try match` on {a, b}, with where the unchecked arcs of a and b began at the time.
_ATTEMPT = np.dtype(
    [
        ("a", np.int32),
        ("b", np.int32),
        ("weight", np.int64),
        ("first_of_a", np.int64),
        ("first_of_b", np.int64),
    ]
)


class Search(NamedTuple):
    arcs: NDArray
    unchecked: NDArray
    attempts: NDArray
    mate: NDArray[np.int32]


def solve(graph: Graph) -> Solution:
    start, arcs = build_adjacency(graph.n, graph.u, graph.v, comparable(graph.weight))
    unchecked = np.empty(graph.n, _SPAN)
    unchecked["first"], unchecked["end"] = start[:-1], start[1:]
    # Weights rise strictly along the stack, so it holds no edge twice.
    attempts = np.empty(graph.m, _ATTEMPT)
    search = Search(arcs, unchecked, attempts, np.full(graph.n, -1, np.int32))
    vertex = depth = edge_scans = 0
    work = adjacency_work(graph.n, graph.m) + 3 * graph.n
    while vertex < graph.n:
        vertex, depth, scans, turns = _match_slice(search, vertex, depth)
        edge_scans += scans
        work += scans + turns
    return Solution(search.mate, guarantee=0.5, counters={"edge_scans": edge_scans, "work": work})


@kernel
def _match_slice(search: Search, vertex: int, depth: int) -> tuple[int, int, int, int]:
    """The main loop: try the unchecked edges at `vertex` and beyond."""
    scans = turns = 0
    while vertex < len(search.mate) and scans + turns < SLICE:
        turns += 1
        if depth > 0:
            depth, checked = _try_match(search, depth)
            scans += checked
        elif search.mate[vertex] < 0 and _has_unchecked(search, vertex):
            depth = _check_next(search, vertex, 0, depth)
            scans += 1
        else:
            vertex += 1
    return vertex, depth, scans, turns


@inlined
def _try_match(search: Search, depth: int) -> tuple[int, int]:
    """Go on with the top attempt until it calls another or ends; return the depth and the scans.

    The ends take turns. So when one is matched elsewhere, the arcs that it loses for good pay
    for those that the other must check again, and the time is linear.
    """
    attempt, mate = search.attempts[depth - 1], search.mate
    a, b = attempt.a, attempt.b
    if mate[a] >= 0 or mate[b] >= 0:
        scans = _uncheck(search, a, attempt.first_of_a) + _uncheck(search, b, attempt.first_of_b)
        return depth - 1, scans
    scans = 0
    while _has_unchecked(search, a) or _has_unchecked(search, b):
        end = a if _is_turn_of_a(search, attempt) else b
        scans += 1
        if _check_next(search, end, attempt.weight, depth) > depth:
            return depth + 1, scans
    mate[a], mate[b] = b, a
    return depth - 1, scans


@inlined
def _is_turn_of_a(search: Search, attempt: Any) -> bool:
    of_a, of_b = search.unchecked[attempt.a], search.unchecked[attempt.b]
    behind = of_a.first - attempt.first_of_a <= of_b.first - attempt.first_of_b
    return (of_a.first < of_a.end) & (behind | (of_b.first == of_b.end))


@inlined
def _has_unchecked(search: Search, vertex: int) -> bool:
    return search.unchecked[vertex].first < search.unchecked[vertex].end


@inlined
def _check_next(search: Search, vertex: int, to_beat: int, depth: int) -> int:
    """Check one arc, and begin an attempt on it if it is heavier and free. Return the depth."""
    arc = search.arcs[search.unchecked[vertex].first]
    search.unchecked[vertex].first += 1
    if (arc.weight <= to_beat) | (search.mate[arc.head] >= 0):
        return depth
    attempt = search.attempts[depth]
    attempt.a, attempt.b, attempt.weight = vertex, arc.head, arc.weight
    attempt.first_of_a = search.unchecked[vertex].first
    attempt.first_of_b = search.unchecked[arc.head].first
    return depth + 1


@inlined
def _uncheck(search: Search, vertex: int, first: int) -> int:
    """Give a free vertex back the arcs checked since `first`, less those to matched vertices."""
    if search.mate[vertex] >= 0:
        return 0
    arcs, span = search.arcs, search.unchecked[vertex]
    scans = span.first - first
    for arc in range(span.first - 1, first - 1, -1):
        if search.mate[arcs[arc].head] >= 0:
            span.end -= 1
            put_arc(arcs, arc, arcs[span.end].head, arcs[span.end].weight)
    span.first = first
    return scans


ALGORITHM = Algorithm(
    name="preis",
    description="Locally heaviest edges, without sorting",
    guarantee="1/2",
    time_bound="O(m)",
    source="Preis 1999",
    solve=solve,
    takes_wide_integers=True,
)
