"""A graph without the pairs that are worse than a cutoff: a caliper, or a tracker's gate."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..graphs import Graph
from .objective import Objective


def within_cutoff(graph: Graph, objective: Objective, cutoff: Any) -> Graph:
    """The edges that cost at most the cutoff or, if the objective maximises, weigh at least it."""
    listed = graph.listed
    weights = objective.weights(listed)
    kept = np.asarray(weights <= cutoff if objective.minimises else weights >= cutoff)
    weights = weights[kept]
    return replace(
        listed,
        labels=graph.labels,
        u=listed.u[kept],
        v=listed.v[kept],
        weight=weights,
        lightest=weights,
    )
