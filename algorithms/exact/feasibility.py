"""Says why a matrix, points or partitions have no matching of the size that is demanded."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import MatrixGraph
from ...graphs.text import counted
from ..errors import InfeasibleError
from ..objective import Objective
from ..problem import Problem
from ..sparse.obstacles import no_perfect_matching
from ..sparse.optimum import optimum_of_list
from ..tuning import pricing as tuning


def check_size(problem: Problem, mate: NDArray) -> None:
    """Raise `InfeasibleError` if this matching, which cannot grow, has too few pairs."""
    graph: Any = problem.graph
    most = int(np.count_nonzero(mate >= 0)) // 2
    if problem.objective == Objective.MIN_WEIGHT_PERFECT and 2 * most < graph.n:
        if graph.m <= tuning.MOST_EDGES_TO_EXPLAIN and not graph.too_large_to_list():
            raise no_perfect_matching(graph, mate)
        raise InfeasibleError(
            f"there is no perfect matching: at most {2 * most:,} of the {graph.n:,} vertices can"
            " be matched; the objective min-weight-max-size matches that many"
        )
    _check_enough(most, problem.size)


def check_counts(problem: Problem) -> None:
    """The same before any solve, where every pair is an edge, so that the counts decide."""
    graph = problem.graph
    if not isinstance(graph, MatrixGraph) or not graph.is_complete:
        return
    most = min(graph.shape) if graph.has_two_sides else graph.n // 2
    if problem.objective == Objective.MIN_WEIGHT_PERFECT and 2 * most < graph.n:
        # The obstacle is that of an odd cycle, or of a path that any spare vertex can join.
        u, v = np.arange(graph.n), np.roll(np.arange(graph.n), 1)
        if graph.has_two_sides:
            few, many = sorted(np.split(u, graph.shape[:1]), key=len)
            u = np.concatenate([few, few[np.clip(np.arange(len(many)) - 1, 0, most - 1)]])
            v = np.concatenate([many[:most], many])
        sparse = Graph.from_edges(u, v, labels=graph.labels)
        raise no_perfect_matching(sparse, optimum_of_list(Problem(sparse)).mate)
    _check_enough(most, problem.size)


def _check_enough(most: int, size: int | None) -> None:
    if size is not None and size > most:
        raise InfeasibleError(
            f"there is no matching of {counted(size, 'pair')}: the largest has {most:,}"
        )
