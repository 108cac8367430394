"""Says which vertices cannot all have their minimum, and why."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import MatrixGraph
from ...graphs.text import counted
from ..errors import InfeasibleError
from ..objective import Objective
from ..problem import Problem
from ..sparse.obstacles import names
from .core import Core
from .network import COLUMN, ROW
from .optimum import Optimum, degrees_of

_UNFILLED = "the capacities cannot all be filled"
_ADVICE = "; the objective min-weight-max-size fills as many as it can"


def check_parity(problem: Problem) -> None:
    """Spare the solver an objective that fills an odd number of places."""
    assert problem.capacities is not None
    places = int(problem.capacities.most.sum())
    if problem.objective == Objective.MIN_WEIGHT_PERFECT and places % 2:
        raise InfeasibleError(
            f"{_UNFILLED}: they add up to {places:,}, which is odd, and a pair takes two{_ADVICE}"
        )


def unmet_minimums(problem: Problem, core: Core, closest: Optimum) -> InfeasibleError:
    """`closest` misses the minimums by as little as any choice does, and its duals prove that."""
    assert problem.capacities is not None
    graph, least, most = problem.graph, problem.capacities.least, problem.capacities.most
    named = partial(names, graph.labels or range(graph.n))
    is_perfect = problem.objective == Objective.MIN_WEIGHT_PERFECT
    opening, advice = (_UNFILLED, _ADVICE) if is_perfect else ("the minimums cannot be met", "")
    # The proof rests on the minimums of these vertices alone.
    is_needy = (closest.proof.vertex_duals < closest.proof.floor) & (least > 0)
    for is_member in _suspects(core, closest, least, most, is_needy):
        supply = np.minimum(most, _edges_to(graph, is_member))
        if least[is_member].sum() > supply.sum():
            members, others = np.flatnonzero(is_member & (least > 0)), np.flatnonzero(supply)
            need = counted(int(least[members].sum()), "partner")
            need = f"needs {need}" if len(members) == 1 else f"need {need} in all"
            have = f"only {supply.sum():,}, from {named(others)}" if len(others) else "none"
            reason = f"{named(members)} {need}, but can have {have}"
            break
    else:
        members, others = np.flatnonzero(is_needy), np.empty(0, np.int64)
        lacking = counted(int(np.maximum(least - degrees_of(closest), 0).sum()), "partner")
        reason = (
            f"a pair takes two places, and those of {named(members)} fall into groups of odd size,"
            f" which leaves them {lacking} short"
        )
    error = InfeasibleError(f"{opening}: {reason}{advice}")
    labels = graph.labels or range(graph.n)
    error.odd_groups = [[labels[vertex]] for vertex in members.tolist()]
    error.barrier = [labels[vertex] for vertex in others.tolist()]
    return error


def _suspects(
    core: Core, closest: Optimum, least: NDArray, most: NDArray, is_needy: NDArray
) -> Iterator[NDArray[np.bool_]]:
    """Sets that may need more than their neighbours can give, the smallest first."""
    is_short = degrees_of(closest) < least
    for vertex in np.flatnonzero(is_short & (least > _edges_to(core.graph, most > 0)))[:1]:
        yield np.arange(core.n) == vertex
    sides = np.full(core.n, ROW) if core.sides is None else core.sides
    for side in (sides == ROW, sides == COLUMN):
        if (is_short & side).any():
            yield _rivals(core, closest, is_short & side)
            yield is_needy & side


def _rivals(core: Core, closest: Optimum, is_short: NDArray) -> NDArray[np.bool_]:
    """The short vertices, those who hold places that they could take, and so on."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import breadth_first_order

    n, (u, v, _) = core.n, closest.pairs
    keys = core.u.astype(np.int64) * n + core.v
    is_spare = ~np.isin(keys, u.astype(np.int64) * n + v)
    first, second, short = core.u[is_spare], core.v[is_spare], np.flatnonzero(is_short)
    # Vertex v seeks a place as node v, and is asked for one as node n + v.
    tails = np.concatenate([first, second, u + n, v + n, np.full(len(short), 2 * n)])
    heads = np.concatenate([second + n, first + n, v, u, short])
    arcs = coo_array((np.ones(len(tails)), (tails, heads)), shape=(2 * n + 1, 2 * n + 1))
    reached = breadth_first_order(arcs.tocsr(), 2 * n, return_predecessors=False)
    return np.isin(np.arange(n), reached)


def _edges_to(graph: Graph, is_member: NDArray) -> NDArray[np.int64]:
    """For each vertex, how many of its neighbours are members."""

    def count(u: NDArray, v: NDArray, _: object = None) -> NDArray:
        return np.bincount(np.append(u[is_member[v]], v[is_member[u]]), minlength=graph.n)

    if not isinstance(graph, MatrixGraph):
        return count(graph.u, graph.v)
    if not graph.is_complete:
        return sum(graph.map_edges(count, False), np.zeros(graph.n, np.int64))
    if not graph.has_two_sides:
        return is_member.sum() - is_member
    rows = graph.shape[0]
    return np.repeat([is_member[rows:].sum(), is_member[:rows].sum()], graph.shape)
