"""A graph's edges as a stream of blocks, in the order that the caller chose."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph, InputError
from ...graphs.arguments import look_up
from ...graphs.implicit.implicit_graph import Edges, ImplicitGraph, MatrixGraph
from ..primitives.adjacency import read_only
from ..primitives.units import bit_length, heaviest, in_units, negated
from ..primitives.weight_types import ROUNDING_ERROR

# Each gives the places of the edges, from the weights and a seed. Ties stay sorted by their ends.
EDGE_ORDERS: dict[str, Callable[[NDArray, int], NDArray | None]] = {
    "sorted": lambda weights, seed: None,
    "random": lambda weights, seed: np.random.default_rng(seed).permutation(len(weights)),
    "rising": lambda weights, seed: np.argsort(weights, kind="stable"),
    "falling": lambda weights, seed: np.argsort(negated(weights), kind="stable"),
}

_BLOCK_EDGES = 2**16
# Floats add a few whole numbers of this many bits exactly.
_BITS = 50


def is_partitioned(graph: Graph) -> bool:
    return isinstance(graph, ImplicitGraph) and not isinstance(graph, MatrixGraph)


class Stream:
    """Iterating gives blocks of ends and weights, once over all edges.

    The weights are floats in units of 2**`exponent`, in which the heaviest has 50 bits. So no sum
    of a few overflows, and what underflows is negligible. Partitions come as their rows stand, a
    few at a time, and are never held together.
    """

    def __init__(self, graph: Graph, edge_order: str, seed: int) -> None:
        self._graph, self._places = graph, None
        order = look_up("edge order", edge_order, EDGE_ORDERS)
        if isinstance(graph, ImplicitGraph) and is_partitioned(graph):
            if edge_order != "sorted":
                raise InputError(
                    f"partitions are streamed as their rows stand; for the edge order"
                    f" {edge_order!r}, reorder the frame, or give its `compute()`"
                )
            self.heaviest = max(graph.weight_range(lightest=False)[1], 0)
        else:
            self.heaviest, self._places = heaviest(graph.weight), order(graph.weight, seed)
        self.exponent = bit_length(self.heaviest) - _BITS

    def __iter__(self) -> Iterator[Edges]:
        graph = self._graph
        if isinstance(graph, ImplicitGraph) and is_partitioned(graph):
            parts = graph.map_edges(_as_they_are, lightest=False)
        else:
            parts = iter([(graph.u, graph.v, graph.weight)])
        for u, v, weight in parts:
            for first in range(0, len(u), _BLOCK_EDGES):
                block = slice(first, first + _BLOCK_EDGES)
                edges = block if self._places is None else self._places[block]
                yield read_only(u[edges]), read_only(v[edges]), self._in_units(weight[edges])

    def guarantee(self, ratio: float) -> float:
        """What is left of a ratio on integers that floats cannot keep exact."""
        is_rounded = self._graph.has_integer_weights and self.exponent > 0
        return max(ratio - ROUNDING_ERROR * is_rounded, 0.0)

    def _in_units(self, weight: NDArray) -> NDArray[np.float64]:
        positive = np.maximum(weight, 0)
        if weight.dtype.hasobject:
            return in_units(positive, self.exponent).astype(np.float64)
        with np.errstate(under="ignore"):
            return np.ldexp(positive, -self.exponent, dtype=np.float64)


def _as_they_are(u: NDArray, v: NDArray, weight: NDArray) -> Edges:
    return u, v, weight
