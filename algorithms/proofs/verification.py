"""`verify`: check a result against its graph, with no code of the solvers."""

from fractions import Fraction
from typing import Any

import numpy as np

from ...graphs import Graph, as_graph
from ..errors import VerificationError
from ..objective import Objective
from ..primitives.sums import exact_sum
from ..result import Result
from .certificate import Certificate
from .certificate_check import checked_bound


def verify(graph: Any, result: Result) -> None:
    """Raise `VerificationError` unless the matching, its weight and its bound all hold.

    `graph` is anything that `match` takes.
    """
    graph = as_graph(graph)
    if not _same_labels(graph, result):
        raise VerificationError("the graph has other labels, or another order, than the result")
    _check_matching(graph, result)
    if result.objective == Objective.MIN_WEIGHT_PERFECT and 2 * result.size < graph.n:
        raise VerificationError("the matching is not perfect")
    if result.certificate is not None:
        _check_bound(graph, result, result.certificate)
    elif result.upper_bound is not None:
        raise VerificationError("the bound comes without a certificate")


def _same_labels(graph: Graph, result: Result) -> bool:
    """A result without labels speaks in vertex numbers, which every graph has."""
    if result.labels is None or result.labels is graph.labels:
        return True
    return list(result.labels) == list(graph.labels or range(graph.n))


def _check_matching(graph: Graph, result: Result) -> None:
    mate = np.asarray(result.mate)
    if mate.shape != (graph.n,) or mate.dtype.kind != "i":
        raise VerificationError(f"there are {mate.size} mates for {graph.n} vertices")
    if ((mate < -1) | (mate >= graph.n)).any():
        raise VerificationError("a mate is no vertex of the graph")
    chosen = (mate[graph.u] == graph.v) & (mate[graph.v] == graph.u)
    unexplained = mate >= 0
    unexplained[graph.u[chosen]] = unexplained[graph.v[chosen]] = False
    if unexplained.any():
        vertex = int(unexplained.argmax())
        raise VerificationError(f"vertices {vertex} and {mate[vertex]} are no matched edge")
    pair_weights = result.objective.weights(graph)[chosen]
    weight = exact_sum(pair_weights)
    if weight != result.weight:
        raise VerificationError(f"the pairs weigh {weight}, not {result.weight}")
    if not np.array_equal(pair_weights, result.pair_weights):
        raise VerificationError("the weights given for the pairs are not those of the graph")


def _check_bound(graph: Graph, result: Result, proof: Certificate) -> None:
    weights, sign = result.objective.weights(graph), 1
    if result.objective.minimises:
        # The least 64-bit integer has no negative.
        if graph.has_integer_weights and (weights == np.iinfo(np.int64).min).any():
            raise VerificationError("a weight is too far below zero to be checked")
        weights, sign = -weights, -1
    if result.objective != Objective.MAX_WEIGHT:
        _check_size(graph, result.size, proof.size_proof)
    elif proof.floor != 0:
        raise VerificationError("the certificate bounds only matchings of one size")
    bound = checked_bound(graph, weights, proof, result.size)
    if graph.has_integer_weights:
        bound = Fraction(bound // 1)
    if result.upper_bound is not None and not sign * result.upper_bound >= bound:
        raise VerificationError(f"the certificate does not prove the bound {result.upper_bound}")


def _check_size(graph: Graph, size: int, proof: Certificate | None) -> None:
    if size == graph.n // 2:
        return
    units = np.ones(graph.m, np.int64)
    if proof is None or proof.floor != 0 or checked_bound(graph, units, proof, size) >= size + 1:
        raise VerificationError(f"nothing proves that no matching has more than {size} pairs")
