"""The optimum of a list of edges: an auction, then Edmonds' primal-dual search."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.text import counted
from ..blossom.bounds import proven_solution
from ..blossom.readout import ProvenMatching
from ..errors import InfeasibleError
from ..interface import Solution
from ..objective import Objective
from ..precision.reduction import LongGains
from ..precision.refinement import Refinement
from ..precision.tiers import is_plainly_fine
from ..primitives.matched_edges import matched_edges
from ..primitives.units import extremes, heaviest, in_units, lightest, negated
from ..problem import Problem
from .machine_optimum import RETREAT, WEIGHT_BITS, Size, finest_exponent, largest_matching, optimum
from .obstacles import no_perfect_matching


def optimum_of_list(problem: Problem) -> Solution:
    graph, objective, size = problem.graph, problem.objective, problem.size
    if objective == Objective.MAX_WEIGHT and size is None:
        least, most = extremes(graph.weight)
        if not least and most < 1 << WEIGHT_BITS and graph.weight.dtype.kind == "i":
            # No rounding is needed, and no dual passes the heaviest weight.
            return proven_solution(graph, optimum(graph, graph.weight, 0, None), 1.0)
        return proven_solution(graph, _best(graph, objective, None), 1.0)
    found = _largest(graph, objective) if size is None else _of_size(graph, objective, size)
    return proven_solution(graph, found, 1.0, objective.sign)


def _of_size(graph: Graph, objective: Objective, pairs: int) -> ProvenMatching:
    largest = largest_matching(graph, enough=pairs)
    if pairs > largest.size:
        raise InfeasibleError(
            f"there is no matching of {counted(pairs, 'pair')}: the largest has {largest.size:,}"
        )
    size = Size(lambda: graph.n - 2 * pairs, is_largest=pairs == largest.size)
    return _best(graph, objective, size).counting(largest.counters)


def _largest(graph: Graph, objective: Objective) -> ProvenMatching:
    """A matching that leaves one vertex at most needs no search for the largest size."""
    largest: ProvenMatching | None = None

    def free_vertices() -> int:
        nonlocal largest
        largest = largest or largest_matching(graph)
        if objective == Objective.MIN_WEIGHT_PERFECT and 2 * largest.size < graph.n:
            raise no_perfect_matching(graph, largest.mate)
        return graph.n - 2 * largest.size

    if objective == Objective.MIN_WEIGHT_PERFECT and graph.n % 2:
        free_vertices()  # raises, and names the cause
    found = _best(graph, objective, Size(free_vertices, is_largest=True))
    if largest is None:
        return found
    size_proof = largest.certificate if 2 * largest.size < graph.n else None
    return found.counting(largest.counters).amended(size_proof=size_proof)


def _best(graph: Graph, objective: Objective, size: Size | None) -> ProvenMatching:
    """Solve at the finest scale that fits, and go on while rounding may have spoilt the result."""
    weights, sign = objective.weights(graph), objective.sign
    gains = negated(weights) if objective.minimises else weights
    if size is None and lightest(gains):
        gains = np.maximum(gains, 0)
    found, exponent = _rounded_optimum(graph, gains, size)
    if graph.has_integer_weights and not exponent:
        return found
    chosen = weights[matched_edges(graph, found.mate)]
    if not graph.has_integer_weights and is_plainly_fine(chosen, exponent):
        return found
    refinement = Refinement(graph, sign, size is None, partial(heaviest, gains))
    long_gains = LongGains(graph, gains) if gains.dtype.hasobject else None
    while reduction := refinement.next_round(found, chosen):
        if long_gains:
            reduced = long_gains.under(reduction)
        else:
            reduced = reduction.gains(graph.u, graph.v, weights)
        spent = found.counters
        found = _rounded_optimum(graph, reduced, size)[0].counting(spent)
        found = found.counting({"work": graph.m * (1 + len(reduction.settled))})
        chosen = weights[matched_edges(graph, found.mate)]
    return refinement.proven(found)


def _rounded_optimum(graph: Graph, gains: NDArray, size: Size | None) -> tuple[ProvenMatching, int]:
    """The optimum of the gains rounded up to multiples of 2**exponent, and that exponent."""
    exponent = finest_exponent(gains)
    while True:
        is_plain = exponent == 0 and gains.dtype == np.int64
        units = gains if is_plain else in_units(gains, exponent)
        try:
            return optimum(graph, units, exponent, size), exponent
        except OverflowError:
            exponent += RETREAT
