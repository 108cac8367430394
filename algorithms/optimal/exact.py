"""`exact`: an auction, then Edmonds' primal-dual search, for every objective, size and weight."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.text import counted
from ..blossom.bounds import proven_bound, proven_solution
from ..blossom.readout import ProvenMatching
from ..errors import InfeasibleError
from ..interface import Algorithm, Solution
from ..objective import Objective
from ..primitives.matched_edges import matched_edges
from ..primitives.sums import exact_sum
from ..primitives.units import bit_length, extremes, heaviest, in_units, lightest, negated
from .machine_optimum import RETREAT, WEIGHT_BITS, Size, largest_matching, optimum
from .obstacles import no_perfect_matching
from .refinement import TOLERANCE, refined


def solve(
    graph: Graph, objective: Objective = Objective.MAX_WEIGHT, size: int | None = None
) -> Solution:
    if objective == Objective.MAX_WEIGHT and size is None:
        least, most = extremes(graph.weight)
        if not least and most < 1 << WEIGHT_BITS and graph.weight.dtype.kind == "i":
            # No rounding is needed, and no dual passes the heaviest weight.
            return proven_solution(graph, optimum(graph, graph.weight, 0, None), 1.0)
        weights = np.maximum(graph.weight, 0) if least else graph.weight
        return proven_solution(graph, _heaviest(graph, weights), 1.0)

    weights = negated(graph.lightest) if objective.minimises else graph.weight
    found = _largest(graph, weights, objective) if size is None else _of_size(graph, weights, size)
    return proven_solution(graph, found, 1.0, -1 if objective.minimises else 1)


def _of_size(graph: Graph, weights: NDArray, pairs: int) -> ProvenMatching:
    largest = largest_matching(graph, enough=pairs)
    if pairs > largest.size:
        raise InfeasibleError(
            f"there is no matching of {counted(pairs, 'pair')}: the largest has {largest.size:,}"
        )
    size = Size(lambda: graph.n - 2 * pairs, is_largest=pairs == largest.size)
    return _heaviest(graph, weights, size).counting(largest.counters)


def _largest(graph: Graph, weights: NDArray, objective: Objective) -> ProvenMatching:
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
    found = _heaviest(graph, weights, Size(free_vertices, is_largest=True))
    if largest is None:
        return found
    size_proof = largest.certificate if 2 * largest.size < graph.n else None
    return found.counting(largest.counters).amended(size_proof=size_proof)


def _heaviest(graph: Graph, weights: NDArray, size: Size | None = None) -> ProvenMatching:
    """Solve at the finest scale that fits, and go on if rounding may have spoilt the result."""
    clipped, exponent = weights, _finest_exponent(weights)
    while True:
        try:
            is_plain = exponent == 0 and clipped.dtype == np.int64
            units = clipped if is_plain else in_units(clipped, exponent)
            found = optimum(graph, units, exponent, size)
        except OverflowError:
            exponent += RETREAT
            continue
        if graph.has_integer_weights and exponent == 0 and clipped is weights:
            return found
        weight = exact_sum(weights[matched_edges(graph, found.mate)])
        if _is_close(graph, found, weight):
            return found
        # No optimum has an edge below this, and raising those edges to it leaves the bound valid.
        # A forbidden pair at 1e300 so costs one more solve, where refining would take 25.
        hopeless = -2 * (abs(weight) + found.size * heaviest(weights))
        if 2 * hopeless <= lightest(clipped):
            return refined(graph, clipped, found, size)
        clipped = np.maximum(weights, hopeless)
        exponent = _finest_exponent(clipped)


def _finest_exponent(weights: NDArray) -> int:
    exponent = bit_length(max(heaviest(weights), -lightest(weights))) - WEIGHT_BITS
    return exponent if weights.dtype.kind == "f" else max(exponent, 0)


def _is_close(graph: Graph, found: ProvenMatching, weight: int | float) -> bool:
    gap = proven_bound(found) - Fraction(weight)
    return gap < 1 if graph.has_integer_weights else gap <= TOLERANCE * abs(Fraction(weight))


ALGORITHM = Algorithm(
    name="exact",
    description="The optimum, with a proof: an auction, then a primal-dual search",
    guarantee="1",
    time_bound="O(n²m log n) at worst",
    source="mwmlab, after Edmonds 1965 and Bertsekas 1979",
    solve=solve,
    objectives=tuple(Objective),
    takes_threads=True,
    takes_size=True,
    takes_wide_integers=True,
)
