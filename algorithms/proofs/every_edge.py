"""What `verify` asks about all edges of a graph, whether it lists them or yields them in blocks."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import Edges, ImplicitGraph, MatrixGraph
from ...graphs.implicit.points import Points
from ..certificate import CapacityCertificate, Certificate
from ..errors import VerificationError
from ..problem import Capacities
from .capacity_check import CheckedCapacityDuals
from .certificate_check import CheckedDuals, find_keys, uncovered_edge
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


def weights_of_edges(graph: Graph, u: NDArray, v: NDArray, lightest: bool) -> NDArray:
    """Of these pairs with u < v. Raises `VerificationError` if one is no edge."""
    if isinstance(graph, MatrixGraph):
        weights, present = graph.pair_weights(u, v, lightest)
    else:
        keys = graph.u.astype(np.int64) * graph.n + graph.v
        places, present = find_keys(keys, u.astype(np.int64) * graph.n + v)
        weights = (graph.lightest if lightest else graph.weight)[places[present]]
    if not present.all():
        raise VerificationError(f"vertices {u[~present][0]} and {v[~present][0]} are no edge")
    return weights


def proven_bound(
    graph: Graph, proof: Certificate, sign: int, capacities: Capacities | None, size: int
) -> Fraction:
    """The most that `size` pairs gain, once every edge is checked against the duals.

    A gain is a weight times `sign`. With 0, each edge gains 1.
    """
    if isinstance(proof, CapacityCertificate) != (capacities is not None):
        raise VerificationError("the certificate is for another kind of problem")
    bits = 0
    if sign and not isinstance(graph, ImplicitGraph) and graph.weight.dtype.hasobject:
        bits = np.abs(graph.lightest if sign < 0 else graph.weight).max(initial=0).bit_length()
    duals = (CheckedDuals if capacities is None else CheckedCapacityDuals)(proof, graph.n, bits)
    if not (isinstance(graph, Points) and proof.denominator == 1):
        _on_all_edges(graph, partial(_check_cover, duals, sign), lightest=sign < 0)
    elif (pair := uncovered_pair(graph, proof, sign, duals.listed)) is not None:
        raise uncovered_edge(*sorted(pair))
    if not isinstance(duals, CheckedCapacityDuals):
        return duals.bound(size)
    assert capacities is not None
    u, v = np.divmod(duals.listed, max(graph.n, 1))
    gains = _gains(weights_of_edges(graph, u, v, sign < 0), sign)
    return duals.bound_within(capacities, gains, size)


def check_maximal(graph: Graph, has_room: NDArray[np.bool_], u: NDArray, v: NDArray) -> None:
    """No edge may have room at both ends, unless it is among the sorted pairs."""
    _on_all_edges(graph, partial(_check_taken, has_room, u.astype(np.int64) * graph.n + v))


def heaviest_edge(graph: Graph) -> int | float:
    return max(_on_all_edges(graph, _heaviest), default=0)


def _on_all_edges(
    graph: Graph, function: Callable[..., Outcome], lightest: bool = False
) -> list[Outcome]:
    if isinstance(graph, ImplicitGraph):
        return list(graph.map_edges(function, lightest))
    return [function(graph.u, graph.v, graph.lightest if lightest else graph.weight)]


def _gains(weights: NDArray, sign: int) -> NDArray:
    if sign >= 0:
        return weights if sign else np.ones(len(weights), np.int64)
    # The least 64-bit integer has no negative in 64 bits.
    overflows = weights.dtype.kind == "i" and (weights == np.iinfo(np.int64).min).any()
    return -(weights.astype(object) if overflows else weights)


def _check_cover(duals: CheckedDuals, sign: int, u: NDArray, v: NDArray, weights: NDArray) -> None:
    duals.check_edges(u, v, _gains(weights, sign))


def _check_taken(has_room: NDArray, taken: NDArray, u: NDArray, v: NDArray, _: NDArray) -> None:
    spare = np.flatnonzero(has_room[u] & has_room[v])
    keys = u[spare].astype(np.int64) * len(has_room) + v[spare]
    if len(spare := spare[~find_keys(taken, keys)[1]]):
        raise VerificationError(
            f"the matching is not a largest one: vertices {u[spare[0]]} and {v[spare[0]]} could be"
            " paired too"
        )


def _heaviest(u: NDArray, v: NDArray, weights: NDArray) -> int | float:
    return np.max(weights, initial=0, keepdims=True).tolist()[0]
