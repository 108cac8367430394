"""NetworkX's blossom algorithm: the exact reference for small graphs."""

import time

from ...graphs import Graph
from ..interface import Algorithm, Solution
from ..objective import Objective
from .exact_objectives import edges_to_maximise, solution_of


def solve(graph: Graph, objective: Objective = Objective.MAX_WEIGHT) -> Solution:
    import networkx as nx

    peer_graph = nx.Graph()
    peer_graph.add_weighted_edges_from(edges_to_maximise(graph, objective))
    largest = objective != Objective.MAX_WEIGHT
    started = time.perf_counter()
    pairs = nx.max_weight_matching(peer_graph, maxcardinality=largest, backend="networkx")
    return solution_of(graph, objective, pairs, time.perf_counter() - started)


ALGORITHM = Algorithm(
    name="networkx",
    description="NetworkX's max_weight_matching, the reference",
    guarantee="1",
    time_bound="O(n³)",
    source="Edmonds 1965; Galil 1986",
    solve=solve,
    objectives=tuple(Objective),
    peer=True,
    practical_edges=3_000,
    takes_wide_integers=True,
)
