"""Says which vertices keep a graph from having a perfect matching (Tutte 1947).

Without a set of vertices, the barrier, the graph falls into more groups of odd size than the
barrier has members. Each such group needs a partner from outside, and only the barrier offers one.
"""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.labels import Sides
from ...graphs.text import counted
from ..blossom.unweighted import gallai_edmonds
from ..errors import InfeasibleError, label_phrase

_MOST_NAMES = 6
_MOST_GROUPS = 4
_MOST_CAUSES = 3


def no_perfect_matching(graph: Graph, largest: NDArray[np.int32]) -> InfeasibleError:
    """The error for a graph whose largest matching, given by its mates, is not perfect."""
    is_exposed, is_barrier = gallai_edmonds(graph, largest)
    exposed, barrier = np.flatnonzero(is_exposed), np.flatnonzero(is_barrier)
    groups = _components(graph, is_exposed[graph.u] & is_exposed[graph.v])
    # Groups that compete for the same part of the barrier are one cause.
    touches = is_exposed[graph.u] | is_exposed[graph.v]
    causes = _components(graph, touches)
    sizes = np.bincount(causes[is_exposed | is_barrier], minlength=graph.n)
    labels = graph.labels or range(graph.n)

    reasons = _counts_that_differ(graph)
    if len(isolated := exposed[sizes[causes[exposed]] == 1]):
        reasons.append(
            f"{names(labels, isolated)} {'has' if len(isolated) == 1 else 'have'} no edge"
        )
    # An odd graph with no other flaw needs no more words.
    others = np.flatnonzero((sizes > 1) & ((sizes < graph.n) | (len(barrier) > 0)))
    for cause in others[np.argsort(sizes[others], kind="stable")[:_MOST_CAUSES]]:
        members = exposed[causes[exposed] == cause]
        reasons.append(_reason(labels, members, groups[members], barrier[causes[barrier] == cause]))
    if len(others) > _MOST_CAUSES:
        reasons.append(f"and {counted(len(others) - _MOST_CAUSES, 'more such case')}")

    error = InfeasibleError(
        f"there is no perfect matching: {'; '.join(reasons)}. So at most"
        f" {np.count_nonzero(largest >= 0):,} of the {graph.n:,} vertices can be matched;"
        " the objective min-weight-max-size matches that many"
    )
    members_of: dict[int, list[Hashable]] = {}
    for vertex, group in zip(exposed.tolist(), groups[exposed].tolist(), strict=True):
        members_of.setdefault(group, []).append(labels[vertex])
    error.odd_groups = list(members_of.values())
    error.barrier = [labels[vertex] for vertex in barrier.tolist()]
    return error


def _components(graph: Graph, is_kept: NDArray) -> NDArray:
    """For each vertex, the number of its component in the graph of the edges kept."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    ends = graph.u[is_kept], graph.v[is_kept]
    edges = coo_array((np.ones(len(ends[0])), ends), shape=(graph.n, graph.n))
    return connected_components(edges, directed=False)[1]


def _counts_that_differ(graph: Graph) -> list[str]:
    sides = graph.labels
    if isinstance(sides, Sides) and len(sides.rows) != len(sides.columns):
        rows, columns = counted(len(sides.rows), "row"), counted(len(sides.columns), "column")
        return [f"the sides differ, with {rows} and {columns}"]
    return [f"the number of vertices, {graph.n:,}, is odd"] if graph.n % 2 else []


def _reason(labels: Sequence[Hashable], members: NDArray, groups: NDArray, barrier: NDArray) -> str:
    if not len(barrier):
        return f"{names(labels, members)} are an odd number, and can be paired only with each other"
    numbers = np.unique(groups)
    if len(numbers) == len(members):
        return f"{names(labels, members)} can be paired only with {names(labels, barrier)}"
    shown = [f"[{names(labels, members[groups == number])}]" for number in numbers[:_MOST_GROUPS]]
    return (
        f"the odd groups {_listed(shown, len(numbers))} each need a partner from outside,"
        f" and have only {names(labels, barrier)}"
    )


def names(labels: Sequence[Hashable], vertices: NDArray) -> str:
    shown = [label_phrase(labels[vertex]) for vertex in vertices[:_MOST_NAMES].tolist()]
    return _listed(shown, len(vertices))


def _listed(shown: list[str], count: int) -> str:
    """The first few of `count` things, as in "a, b and 7 more"."""
    *firsts, last = shown if count == len(shown) else [*shown, f"{count - len(shown):,} more"]
    return f"{', '.join(firsts)} and {last}" if firsts else last
