"""All four objectives, for a peer that finds the heaviest matching or the heaviest largest one."""

from collections.abc import Iterable

import numpy as np

from ...graphs import Graph
from ..errors import InfeasibleError
from ..interface import Solution
from ..objective import Objective
from ..primitives.units import as_integers

NO_PERFECT_MATCHING = "the graph has no perfect matching; the algorithm 'exact' names the cause"


def edges_to_maximise(graph: Graph, objective: Objective) -> list[tuple[int, int, int]]:
    """The edges that can matter, with Python ints as weights, negated when minimising.

    Reals are scaled to integers without loss. In floats, a peer's duals would overflow, or round
    the light edges away beside the heavy ones.
    """
    kept = graph.weight > 0 if objective == Objective.MAX_WEIGHT else slice(None)
    weights, _ = as_integers(objective.weights(graph)[kept])
    gains = (-weights if objective.minimises else weights).tolist()
    return list(zip(graph.u[kept].tolist(), graph.v[kept].tolist(), gains, strict=True))


def solution_of(
    graph: Graph, objective: Objective, pairs: Iterable[tuple[int, int]], seconds: float
) -> Solution:
    mate = np.full(graph.n, -1, np.int32)
    for first, second in pairs:
        mate[first], mate[second] = second, first
    if objective == Objective.MIN_WEIGHT_PERFECT and (mate < 0).any():
        raise InfeasibleError(NO_PERFECT_MATCHING)
    return Solution(mate, guarantee=1.0, seconds=seconds)
