"""The graph that an objective and a cutoff make of the caller's, for solvers and verifier alike."""

import numpy as np

from ..graphs import Graph, InputError
from ..graphs.implicit.implicit_graph import ImplicitGraph
from .cutoff import within_cutoff
from .errors import NotApplicableError
from .objective import Objective


def edges_that_count(graph: Graph, objective: Objective, cutoff: int | float | None) -> Graph:
    """Those within the cutoff. Under `max-size`, all edges, each with a weight of 1."""
    if objective != Objective.MAX_SIZE:
        return graph if cutoff is None else within_cutoff(graph, objective, cutoff)
    if cutoff is not None:
        raise InputError(
            "max-size ignores the weights, so it cannot tell which side of a cutoff is worse;"
            " min-weight-max-size and max-weight-max-size find as many pairs, and can"
        )
    if isinstance(graph, ImplicitGraph) and (reason := graph.too_large_to_list()):
        raise NotApplicableError(
            f"max-size needs every edge, and {reason}; min-weight-max-size needs none"
        )
    ones = np.ones(len(graph.u), np.int64)
    return Graph(graph.n, graph.u, graph.v, ones, ones, graph.labels)
