"""What the pricing loop asks of the place where the edges come from."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.implicit_graph import Edges, ImplicitGraph
from ..objective import Objective
from ..precision.reduction import Reduction
from ..primitives.units import negated
from ..tuning import pricing as tuning
from .duals import Duals, blank_duals


class Priced(NamedTuple):
    """The edges that the vertices named, and the worst shortfall at each vertex, or 0."""

    edges: Edges
    shortfalls: NDArray[np.float64]


class Source:
    """A graph's edges, which can be gone through again and again. `work` counts those visited.

    The edges that it yields have their true weights. It prices them by their `gains`.
    """

    later_length = tuning.LATER_EDGES
    near_miss_share = 1.0

    def __init__(self, graph: ImplicitGraph, objective: Objective) -> None:
        self.graph, self.objective, self.work = graph, objective, 0
        self.sign = objective.sign
        self.reduction: Reduction | None = None

    def reduce(self, reduction: Reduction) -> None:
        """From now on, the gains are those of this round of a refinement."""
        self.reduction = reduction

    def gains(self, u: NDArray, v: NDArray, weights: NDArray) -> NDArray:
        if self.reduction:
            return self.reduction.gains(u, v, weights)
        return weights if self.sign > 0 else negated(weights)

    def heaviest_gain(self) -> float:
        """No true gain is greater."""
        return max(self.sign * end for end in self.graph.weight_range(self.sign < 0))

    def price(self, duals: Duals, length: int, least: float) -> Priced:
        """Have each vertex name its `length` edges of the greatest shortfall above `least`."""
        raise NotImplementedError

    def first_edges(self, length: int) -> list[Edges]:
        return [self.price(blank_duals(self.graph.n, self.sign), length, -np.inf).edges]

    def smaller_side(self) -> slice | None:
        """Vertices of which every edge has one, if the graph has two sides."""
        return None


def joined(parts: list[Edges]) -> Edges:
    u, v, weights = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    return u, v, weights
