"""A sample that tells the plan whether the best edges of each row would make a useful core."""

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.implicit_graph import MatrixGraph
from ..objective import Objective
from ..tuning import assignment, pricing


def rivals_share_favourites(graph: MatrixGraph, objective: Objective) -> bool:
    """Whether two vertices that like one partner best mostly like the same others. Costs O(n).

    So it is among distances and at low rank, until the prices are known. It counts too if the last
    favourite ties with the best entry or with the worst: shortest paths then end at once.
    """
    own, others = sorted(np.split(np.arange(graph.n), graph.shape[:1]), key=len)
    sampled, length = assignment.SAMPLED_RIVALS, pricing.FIRST_EDGES

    def favourites(vertex: int, among: NDArray, count: int) -> tuple[NDArray, bool]:
        ends = np.minimum(vertex, among), np.maximum(vertex, among)
        weights, present = graph.pair_weights(*ends, objective.minimises)
        losses = np.where(present, -objective.sign * weights.astype(np.float64), np.inf)
        best = np.argpartition(losses, count - 1)[:count]
        best = best[np.argsort(losses[best])]
        last = losses[best[-1]]
        return among[best[present[best]]], last < np.inf and last in (losses[best[0]], losses.max())

    shared = 0
    for vertex in own[np.linspace(0, len(own) - 1, 2 * sampled + 1, dtype=int)[1::2]]:
        liked, are_tied = favourites(vertex, others, length)
        if are_tied:
            return True
        rivals = favourites(liked[0], own, 2)[0] if len(liked) else liked
        for rival in rivals[rivals != vertex][:1]:
            shared += len({*liked[1:]} & {*favourites(rival, others, length)[0]})
        if shared > assignment.SHARED_FAVOURITES * sampled * length:
            return True
    return False
