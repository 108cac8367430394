"""Which weights a cutoff allows."""

import math
import sys
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import Edges


class Cutoff(NamedTuple):
    bound: int | float
    minimises: bool

    @classmethod
    def exactly(cls, bound: int | float, minimises: bool, is_integer: bool) -> Self:
        """The same rule in the weights' own type, since NumPy rounds to compare int with float."""
        if abs(bound) == math.inf:
            return cls(bound, minimises)
        if is_integer:
            return cls(math.floor(bound) if minimises else math.ceil(bound), minimises)
        nearest = float(max(min(bound, sys.float_info.max), -sys.float_info.max))
        if nearest > bound if minimises else nearest < bound:
            nearest = math.nextafter(nearest, -math.inf if minimises else math.inf)
        return cls(nearest, minimises)

    def allows(self, weights: NDArray) -> NDArray[np.bool_]:
        return weights <= self.bound if self.minimises else weights >= self.bound

    def kept(self, u: NDArray, v: NDArray, weights: NDArray) -> Edges:
        is_allowed = self.allows(weights)
        return u[is_allowed], v[is_allowed], weights[is_allowed]


def listed_within(graph: Graph, rule: Cutoff, u: NDArray, v: NDArray, weights: NDArray) -> Graph:
    """The vertices of the graph, with those of these sorted edges that the rule allows."""
    u, v, weights = rule.kept(u, v, weights)
    if weights.dtype.hasobject and max(map(abs, weights), default=0) < 2**63:
        weights = weights.astype(np.int64)
    return Graph(graph.n, u, v, weights, weights, graph.labels)
