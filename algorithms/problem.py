"""What a caller asks for: a graph, and which of its matchings is wanted."""

from typing import Any, NamedTuple

from ..graphs import Graph, InputError
from ..graphs.arguments import whole_number
from .objective import Objective


class Problem(NamedTuple):
    """The solvers take it as valid. `checked_problem` makes one from a caller's arguments.

    Attributes
    ----------
    graph
        A list of edges, a matrix, points or partitions.
    objective
        Whether weights are gains or costs, and whether the number of pairs comes first.
    size
        The exact number of pairs, or None if the objective decides it.
    """

    graph: Graph
    objective: Objective = Objective.MAX_WEIGHT
    size: int | None = None

    @property
    def wants_most_pairs(self) -> bool:
        return self.size is None and self.objective != Objective.MAX_WEIGHT


def checked_problem(graph: Graph, objective: Objective, size: Any) -> Problem:
    """Raises `InputError` if the arguments contradict one another or the graph."""
    if size is not None:
        size = whole_number("size", size, least=0)
        if objective == Objective.MIN_WEIGHT_PERFECT and 2 * size != graph.n:
            raise InputError(
                f"size={size} is no perfect matching of {graph.n:,} vertices;"
                " the objective min-weight-max-size takes any size"
            )
    return Problem(graph, objective, size)
