"""What `verify` asks about all edges of a graph, whether it lists them or yields them in blocks."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import Edges, ImplicitGraph
from ...graphs.implicit.points import Points
from ..certificate import Certificate
from ..errors import VerificationError
from .certificate_check import CheckedDuals, uncovered_edge
from .point_check import uncovered_pair

Outcome = TypeVar("Outcome")


def matched_edges(graph: Graph, mate: NDArray, lightest: bool) -> Edges:
    """The edges whose ends name each other, in the order of their first ends."""
    if not isinstance(graph, ImplicitGraph):
        chosen = (mate[graph.u] == graph.v) & (mate[graph.v] == graph.u)
        return (
            graph.u[chosen],
            graph.v[chosen],
            (graph.lightest if lightest else graph.weight)[chosen],
        )
    u = np.flatnonzero((mate > np.arange(graph.n)) & (mate[mate] == np.arange(graph.n)))
    weights, present = graph.pair_weights(u, mate[u], lightest)
    return u[present], mate[u[present]], weights[present]


def covering(graph: Graph, proof: Certificate, sign: int) -> CheckedDuals:
    """The duals, once they cover each weight times `sign`. With 0, each edge weighs 1."""
    bits = 0
    if sign and not isinstance(graph, ImplicitGraph) and graph.weight.dtype.hasobject:
        bits = np.abs(graph.lightest if sign < 0 else graph.weight).max(initial=0).bit_length()
    duals = CheckedDuals(proof, graph.n, bits)
    if not (isinstance(graph, Points) and proof.denominator == 1):
        _on_all_edges(graph, partial(_check_cover, duals, sign), lightest=sign < 0)
    elif (pair := uncovered_pair(graph, proof, sign)) is not None:
        raise uncovered_edge(*sorted(pair))
    return duals


def check_maximal(graph: Graph, is_free: NDArray[np.bool_]) -> None:
    _on_all_edges(graph, partial(_check_taken, is_free))


def heaviest_edge(graph: Graph) -> int | float:
    return max(_on_all_edges(graph, _heaviest), default=0)


def _on_all_edges(
    graph: Graph, function: Callable[..., Outcome], lightest: bool = False
) -> list[Outcome]:
    if isinstance(graph, ImplicitGraph):
        return list(graph.map_edges(function, lightest))
    return [function(graph.u, graph.v, graph.lightest if lightest else graph.weight)]


def _check_cover(duals: CheckedDuals, sign: int, u: NDArray, v: NDArray, weights: NDArray) -> None:
    if sign == 0:
        weights = np.ones(len(u), np.int64)
    elif sign < 0:
        # The least 64-bit integer has no negative in 64 bits.
        overflows = weights.dtype.kind == "i" and (weights == np.iinfo(np.int64).min).any()
        weights = -(weights.astype(object) if overflows else weights)
    duals.check_edges(u, v, weights)


def _check_taken(is_free: NDArray, u: NDArray, v: NDArray, weights: NDArray) -> None:
    if len(spare := np.flatnonzero(is_free[u] & is_free[v])):
        raise VerificationError(
            f"the matching is not a largest one: vertices {u[spare[0]]} and {v[spare[0]]} could be"
            " paired too"
        )


def _heaviest(u: NDArray, v: NDArray, weights: NDArray) -> int | float:
    return np.max(weights, initial=0, keepdims=True).tolist()[0]
