"""NetworKit's Suitor, in the version that needs no sorted adjacency lists."""

from functools import partial

import numpy as np

from ...graphs import Graph
from ...kernels.threads import Team
from ..interface import Algorithm, Solution
from .child import call_in_child, pip_advice

_LARGEST_EXACT_FLOAT = 2**53


def solve(graph: Graph, threads: int | None = None) -> Solution:
    kept = graph.weight > 0
    weights = graph.weight[kept]
    if graph.has_integer_weights and weights.max(initial=0) > _LARGEST_EXACT_FLOAT:
        # NetworKit's floats would make ties of these. Suitor needs only their order.
        weights = np.unique(weights, return_inverse=True)[1] + 1
    edges = graph.u[kept], graph.v[kept], weights
    mate, seconds = call_in_child("networkit", graph.n, *edges, Team(threads).size)
    return Solution(mate, guarantee=0.5, seconds=seconds)


ALGORITHM = Algorithm(
    name="networkit-suitor",
    description="NetworKit's SuitorMatcher, in C++",
    guarantee="1/2",
    time_bound="O(mΔ)",
    source="Manne and Halappanavar 2014",
    solve=solve,
    parameters={"threads": None},
    peer=True,
    missing=partial(pip_advice, "networkit"),
)
