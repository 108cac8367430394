"""Which route `exact` and `certified` take for a problem, and why."""

from collections.abc import Callable
from typing import NamedTuple

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import ImplicitGraph, MatrixGraph
from ..interface import Solution
from ..pricing.solve import solve_by_pricing
from ..problem import Problem
from ..sparse.optimum import optimum_of_list
from ..sparse.within_epsilon import within_epsilon
from ..tuning import pricing as tuning


class Route(NamedTuple):
    """A way to solve. `solve` takes the problem and an epsilon, which is 0 for the optimum."""

    name: str
    reason: str
    solve: Callable[[Problem, float], Solution]


def _solve_list(problem: Problem, epsilon: float) -> Solution:
    return within_epsilon(problem.graph, epsilon) if epsilon else optimum_of_list(problem)


LIST = Route("list", "the edges are listed, or are few enough to list", _solve_list)
PRICING = Route("pricing", "few of the many edges can matter to the optimum", solve_by_pricing)


def plan(problem: Problem) -> Route:
    return PRICING if needs_no_list(problem.graph) else LIST


def needs_no_list(graph: Graph) -> bool:
    """Whether the graph holds no list of its edges, and is better solved without one."""
    if not isinstance(graph, ImplicitGraph) or not graph.m:
        return False
    if not isinstance(graph, MatrixGraph) or graph.too_large_to_list():
        return True
    entries = graph.shape[0] * graph.shape[1]
    sparse = min(tuning.LISTED_EDGES_PER_VERTEX * graph.n, tuning.LISTED_SHARE * entries)
    return graph.m > max(tuning.ALWAYS_LISTED_EDGES, sparse)
