"""Runs the pricing loop on the source of edges that suits the graph."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.dense import DenseGraph
from ...graphs.implicit.implicit_graph import MatrixGraph
from ...graphs.implicit.points import Points
from ..certificate import Certificate
from ..interface import Solution
from ..objective import Objective
from ..problem import Problem
from .last_resort import solve_around_last_resort
from .loop import Loop
from .near_points import NearPoints, can_prune
from .outcome import check_complete
from .partition_passes import PartitionPasses
from .row_blocks import RowBlocks
from .source import Source


def solve_by_pricing(problem: Problem, epsilon: float) -> Solution:
    graph, objective, size = problem.graph, problem.objective, problem.size
    if isinstance(graph, MatrixGraph) and graph.is_complete:
        check_complete(graph, objective, size)
    is_full = isinstance(graph, DenseGraph) and graph.has_two_sides and graph.is_complete
    if problem.wants_most_pairs and is_full:
        assert isinstance(graph, DenseGraph)
        solution = solve_around_last_resort(graph, objective, _solve_matrix)
        if solution:
            return solution
    source = _source_of(graph, objective)
    solution = Loop(source, size, epsilon).run()
    return _renumbered(solution, source.order) if isinstance(source, NearPoints) else solution


def _solve_matrix(graph: DenseGraph, objective: Objective) -> Solution:
    return Loop(RowBlocks(graph, objective), None, 0).run()


def _source_of(graph: Any, objective: Objective) -> Source:
    if isinstance(graph, Points) and can_prune(graph, objective):
        return NearPoints(graph, objective)
    if isinstance(graph, MatrixGraph):
        return RowBlocks(graph, objective)
    return PartitionPasses(graph, objective)


def _renumbered(solution: Solution, order: NDArray[np.int32]) -> Solution:
    """The solution with each vertex v called `order[v]`."""
    places = np.empty_like(order)
    places[order] = np.arange(len(order))

    def moved(proof: Certificate | None) -> Certificate | None:
        return proof and replace(
            proof,
            vertex_duals=proof.vertex_duals[places],
            vertex_parents=proof.vertex_parents[..., places],
            size_proof=moved(proof.size_proof),
        )

    mate = np.append(order, np.int32(-1))[solution.mate[places]]
    return replace(solution, mate=mate, certificate=moved(solution.certificate))
