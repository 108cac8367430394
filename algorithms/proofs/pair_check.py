"""Checks that a result's pairs are edges of the graph, and that each vertex may be in so many."""

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ..errors import VerificationError, label_phrase
from ..problem import Capacities
from ..result import Result
from .every_edge import matched_edges, weights_of_edges


def checked_pair_weights(graph: Graph, result: Result) -> NDArray:
    """The graph's weights for the pairs, in the order of their ends."""
    if result.capacities is None:
        return _weights_of_mates(graph, result)
    _check_capacities(result.capacities, graph.n)
    u, v = map(np.asarray, result.ends)
    if u.shape != v.shape or u.ndim != 1 or {u.dtype.kind, v.dtype.kind} != {"i"}:
        raise VerificationError("the ends of the pairs are not two lists of whole numbers")
    if ((u < 0) | (u >= v) | (v >= graph.n)).any():
        raise VerificationError("a pair is not two vertices of the graph, the lower first")
    if (np.diff(u.astype(np.int64) * graph.n + v) <= 0).any():
        raise VerificationError("the pairs are not distinct and sorted")
    degrees, labels = np.bincount(np.append(u, v), minlength=graph.n), graph.labels
    for limits, is_unfit, fault in [
        (result.capacities.most, np.greater, "above its capacity"),
        (result.capacities.least, np.less, "below its minimum"),
    ]:
        for vertex in np.flatnonzero(is_unfit(degrees, limits))[:1].tolist():
            raise VerificationError(
                f"{label_phrase(labels[vertex] if labels else vertex)} is in"
                f" {degrees[vertex]:,} of the pairs, {fault} of {limits[vertex]:,}"
            )
    return weights_of_edges(graph, u, v, result.objective.minimises)


def _check_capacities(capacities: Capacities, n: int) -> None:
    most, least = capacities.most, capacities.least
    if any(counts.shape != (n,) or counts.dtype != np.int64 for counts in (most, least)):
        raise VerificationError(f"the capacities and minimums are not {n} whole numbers each")
    if ((least < 0) | (least > most) | (most > Capacities.UNLIMITED)).any():
        raise VerificationError("a capacity or a minimum is out of range")


def _weights_of_mates(graph: Graph, result: Result) -> NDArray:
    mate = np.asarray(result.mate)
    if mate.shape != (graph.n,) or mate.dtype.kind != "i":
        raise VerificationError(f"there are {mate.size} mates for {graph.n} vertices")
    if ((mate < -1) | (mate >= graph.n)).any():
        raise VerificationError("a mate is no vertex of the graph")
    u, v, pair_weights = matched_edges(graph, mate, result.objective.minimises)
    unexplained = mate >= 0
    unexplained[u] = unexplained[v] = False
    if unexplained.any():
        vertex = int(unexplained.argmax())
        raise VerificationError(f"vertices {vertex} and {mate[vertex]} are no matched edge")
    return pair_weights
