"""Weighs an algorithm's answer, which is refused unless it is a matching of the graph."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..graphs import Graph
from ..graphs.implicit.implicit_graph import ImplicitGraph, MatrixGraph
from ..kernels import kernel
from .errors import VerificationError
from .interface import Solution
from .objective import Objective
from .primitives.matched_edges import matched_edges
from .problem import Problem


def weighed_pairs(problem: Problem, solution: Solution) -> dict[str, Any]:
    """The fields of a result that hold its pairs and their weights."""
    if problem.capacities is None:
        mate = np.ascontiguousarray(solution.mate, np.int32)
        weights = weights_of_pairs(problem.graph, problem.objective, mate)
        return {"mate": mate, "pair_weights": weights}
    assert solution.pairs is not None
    u, v = (np.ascontiguousarray(ends, np.int32) for ends in solution.pairs)
    weights = _weights_within_capacities(problem, u, v)
    return {"chosen": (u, v), "capacities": problem.capacities, "pair_weights": weights}


def weights_of_pairs(graph: Graph, objective: Objective, mate: NDArray[np.int32]) -> NDArray:
    """In the order of each pair's first vertex. Raises `VerificationError`, naming a pair."""
    stray, matched = _survey(mate)
    if stray >= 0:
        raise VerificationError(_why_stray(mate, stray))
    if isinstance(graph, ImplicitGraph):
        firsts = np.flatnonzero(mate > np.arange(graph.n))
        weights, present = graph.pair_weights(firsts, mate[firsts], objective.minimises)
        if present.all():
            return weights
        joined = firsts[present]
    else:
        edges = matched_edges(graph, mate)
        if 2 * len(edges) == matched:
            return objective.weights(graph)[edges]
        joined = graph.u[edges]
    first = np.setdiff1d(np.flatnonzero(mate > np.arange(graph.n)), joined)[0]
    raise VerificationError(f"vertices {first} and {mate[first]} are no matched edge")


def _weights_within_capacities(problem: Problem, u: NDArray, v: NDArray) -> NDArray:
    graph, capacities = problem.graph, problem.capacities
    assert capacities is not None
    keys = u.astype(np.int64) * graph.n + v
    if not ((u >= 0) & (u < v) & (v < graph.n)).all() or (np.diff(keys) <= 0).any():
        raise VerificationError("its pairs are not distinct, sorted pairs of vertices")
    degrees = np.bincount(np.append(u, v), minlength=graph.n)
    if len(unfit := np.flatnonzero((degrees < capacities.least) | (degrees > capacities.most))):
        raise VerificationError(f"vertex {unfit[0]} is in {degrees[unfit[0]]} pairs")
    if isinstance(graph, MatrixGraph):
        weights, present = graph.pair_weights(u, v, problem.objective.minimises)
    else:
        edges = np.empty(len(u), np.int64)
        _find_edges(graph.u, graph.v, u, v, edges)
        present = edges >= 0
        weights = problem.objective.weights(graph)[edges[present]]
    if not present.all():
        raise VerificationError(f"vertices {u[~present][0]} and {v[~present][0]} are no edge")
    return weights


@kernel
def _find_edges(tails: NDArray, heads: NDArray, u: NDArray, v: NDArray, edges: NDArray) -> None:
    """The place of each pair among the edges, or -1. Both are sorted, so one pass finds all."""
    edge = 0
    for pair in range(len(u)):
        while edge < len(tails) and (tails[edge], heads[edge]) < (u[pair], v[pair]):
            edge += 1
        is_found = edge < len(tails) and tails[edge] == u[pair] and heads[edge] == v[pair]
        edges[pair] = edge if is_found else -1


def _why_stray(mate: NDArray[np.int32], vertex: int) -> str:
    other = mate[vertex]
    if not 0 <= other < len(mate):
        return f"the mate {other} of vertex {vertex} is no vertex of the graph"
    if other == vertex:
        return f"vertex {vertex} is its own mate"
    return f"the mate of vertex {vertex} is {other}, but that of {other} is {mate[other]}"


@kernel
def _survey(mate: NDArray) -> tuple[int, int]:
    """The first vertex whose mate does not name it in turn, or -1; and how many have a mate."""
    matched = 0
    for vertex in range(len(mate)):
        other = mate[vertex]
        if other != -1:
            if other < 0 or other >= len(mate) or other == vertex or mate[other] != vertex:
                return vertex, matched
            matched += 1
    return -1, matched
