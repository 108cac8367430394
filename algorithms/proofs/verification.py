"""`verify`: check a result against its graph, with no code of the solvers."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ...graphs import Graph
from ...inputs import as_graph
from ..certificate import Certificate
from ..counted_edges import edges_that_count
from ..errors import VerificationError
from ..objective import Objective
from ..primitives.sums import exact_sum, spelled
from ..reading import read_without
from ..result import REAL_TOLERANCE, Result
from .every_edge import check_maximal, heaviest_edge, proven_bound
from .pair_check import checked_pair_weights


def verify(graph: Any, result: Result, **options: Any) -> None:
    """Raise `VerificationError` unless the matching, its size, its weight and its bound all hold.

    A guarantee, or that no matching is larger, can be confirmed only by a certificate:
    `result.unchecked` names such claims where that is lacking. The record of the run (algorithm,
    parameters, counters and seconds) is never checked.

    Parameters
    ----------
    graph
        Anything that `match` takes.
    result
        What `match` returned for it. Its objective, size, capacities and cutoff are the problem.
    **options
        Those of `as_graph`, as they were given to `match`.

    Raises
    ------
    VerificationError
        It names the first claim that does not hold.
    InputError
        The graph cannot be read.

    Examples
    --------
    >>> from mwmlab import match
    >>> scores = np.array([[9, 1], [1, 8]])
    >>> verify(scores, match(scores, bipartite=True), bipartite=True)
    """
    if result.size_columns and not isinstance(graph, Graph):
        graph, options = read_without(graph, result.size_columns, options)[0], {}
    graph = edges_that_count(as_graph(graph, **options), result.objective, result.cutoff)
    if not _same_labels(graph, result):
        raise VerificationError("the graph has other labels, or another order, than the result")
    _check_matching(graph, result)
    _check_size(graph, result)
    if result.certificate is not None:
        _check_bound(graph, result, result.certificate)
    elif result.upper_bound is not None:
        raise VerificationError("the bound comes without a certificate")
    _check_guarantee(graph, result)


def _same_labels(graph: Graph, result: Result) -> bool:
    """A result without labels speaks in vertex numbers, which every graph has."""
    if result.labels is None or result.labels is graph.labels:
        return True
    return list(result.labels) == list(graph.labels or range(graph.n))


def _check_matching(graph: Graph, result: Result) -> None:
    pair_weights = checked_pair_weights(graph, result)
    weight = exact_sum(pair_weights)
    if weight != result.weight:
        raise VerificationError(f"the pairs weigh {spelled(weight)}, not {spelled(result.weight)}")
    # As lists, since NumPy would round an integer to compare it with a float.
    if pair_weights.tolist() != np.asarray(result.pair_weights).tolist():
        raise VerificationError("the weights given for the pairs are not those of the graph")


def _check_size(graph: Graph, result: Result) -> None:
    size, capacities = result.size, result.capacities
    if result.objective == Objective.MIN_WEIGHT_PERFECT and result.open_places:
        raise VerificationError("the matching is not perfect")
    if result.required_size not in (None, size):
        raise VerificationError(f"there are {size} pairs, not the {result.required_size} asked for")
    is_largest = result.objective.puts_size_first and result.required_size is None
    if not is_largest or result.open_places < 2:
        return
    if result.certificate is None:
        has_room = result.degrees < (1 if capacities is None else capacities.most)
        check_maximal(graph, has_room, *result.ends)
        return
    proof = result.certificate.size_proof
    if proof is None or proof.floor or proven_bound(graph, proof, 0, capacities, size) >= size + 1:
        raise VerificationError(f"nothing proves that no matching has more than {size} pairs")


def _check_bound(graph: Graph, result: Result, proof: Certificate) -> None:
    if not result.objective.puts_size_first and result.required_size is None and proof.floor:
        raise VerificationError("the certificate bounds only matchings of one size")
    sign = result.objective.sign
    # Every sum of weights is a whole number of grains.
    grain = Fraction(1 if graph.has_integer_weights else math.ulp(0))
    bound = proven_bound(graph, proof, sign, result.capacities, result.size) // grain * grain
    if result.upper_bound is not None and not sign * result.upper_bound >= bound:
        stated = spelled(result.upper_bound)
        raise VerificationError(f"the certificate does not prove the bound {stated}")


def _check_guarantee(graph: Graph, result: Result) -> None:
    """Refute what is plainly false of a guarantee that the bound does not prove."""
    if result.guarantee and not result.guarantee <= 1:
        raise VerificationError(f"the guarantee {result.guarantee} is no ratio of at most 1")
    # Without a certificate, the guarantee may be one for the mean over seeds.
    is_any_size = not result.objective.puts_size_first and result.required_size is None
    is_plain = is_any_size and result.capacities is None  # Then one edge is a matching too.
    if result.certificate is not None and is_plain and result.unchecked:
        rival = heaviest_edge(graph)
        if result.weight < Fraction(result.guarantee * (1 - REAL_TOLERANCE)) * Fraction(rival):
            raise VerificationError(
                f"the guarantee {result.guarantee} is false: the pairs weigh"
                f" {spelled(result.weight)}, and another matching {spelled(rival)}"
            )
