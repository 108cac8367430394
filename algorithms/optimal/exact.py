"""`exact`: an auction, then Edmonds' primal-dual search, for all four objectives."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ..blossom.auction import run_auction
from ..blossom.bounds import proven_bound, proven_solution
from ..blossom.completion import complete
from ..blossom.driver import free_vertices, plant_trees, release_trees, run_steps
from ..blossom.readout import ProvenMatching, read_out
from ..blossom.state import DUAL_LIMIT, NO_FLOOR
from ..errors import InfeasibleError, NotApplicableError
from ..interface import Algorithm, Solution
from ..objective import Objective
from ..primitives.adjacency import build_adjacency
from ..primitives.sums import exact_sum
from ..primitives.units import bit_length, heaviest, in_units
from .refinement import residual_weights

# Weights are scaled to this many bits at most. The rest of the 64 are room for the duals.
_WEIGHT_BITS = 56
# Duals count in quarters, so that half of any weight is even, as the auction needs.
_QUARTERS = 2
_TOLERANCE = Fraction(1, 10**9)


def solve(graph: Graph, objective: Objective = Objective.MAX_WEIGHT) -> Solution:
    if objective == Objective.MAX_WEIGHT:
        return proven_solution(graph, _solve_in_64_bits(graph, np.maximum(graph.weight, 0)), 1.0)

    largest = _optimum(graph, np.ones(graph.m, np.int64), exponent=0)
    if objective == Objective.MIN_WEIGHT_PERFECT and 2 * largest.size < graph.n:
        raise InfeasibleError(
            f"there is no perfect matching: at most {2 * largest.size:,} of the {graph.n:,}"
            " vertices can be matched; the objective min-weight-max-size matches that many"
        )
    sign, weights = -1 if objective.minimises else 1, objective.weights(graph)
    if graph.has_integer_weights and weights.min(initial=0) == -(2**63):
        raise NotApplicableError("the weight -2**63 has no negative in 64 bits")
    found = _solve_in_64_bits(graph, sign * weights, largest.size).counting(largest.counters)
    if 2 * largest.size < graph.n:
        found = found.amended(size_proof=largest.certificate)
    return proven_solution(graph, found, 1.0, sign)


def _solve_in_64_bits(graph: Graph, weights: NDArray, size: int | None = None) -> ProvenMatching:
    """Solve at the finest scale that fits, and mend the result if rounding may have spoilt it."""
    clipped, exponent = weights, _finest_exponent(weights)
    while True:
        try:
            found = _optimum(graph, clipped, exponent, size)
        except OverflowError:
            exponent += 4
            continue
        if graph.has_integer_weights and exponent == 0 and clipped is weights:
            return found
        weight = exact_sum(weights[found.mate[graph.u] == graph.v])
        if _is_close(graph, found, weight):
            return found
        # No optimum has an edge below this: raising those edges to it leaves the bound valid.
        hopeless = -2 * (abs(weight) + found.size * heaviest(weights))
        if hopeless <= clipped.min().item() / 2:
            return _refined(graph, clipped, found, exponent, size)
        clipped = np.maximum(weights, hopeless)
        exponent = _finest_exponent(clipped)


def _refined(
    graph: Graph, weights: NDArray, found: ProvenMatching, exponent: int, size: int | None
) -> ProvenMatching:
    """The exact optimum, though with the certificate of the rounded weights."""
    if not graph.has_integer_weights:
        raise NotApplicableError(
            "these weights span too wide a range to prove a result to 1e-9 of its own weight;"
            " leave out the extreme edges, or round the weights to integers"
        )
    try:
        residual = residual_weights(graph, weights, found, exponent)
        if size is None:
            residual[weights == 0] = 0
        better = _optimum(graph, residual, 0, size)
    except OverflowError:
        raise NotApplicableError(
            "these integer weights are too large to be solved exactly in 64 bits;"
            " as floats they are solved to a relative 1e-9"
        ) from None
    return replace(found, mate=better.mate).counting(better.counters)


def _optimum(
    graph: Graph, weights: NDArray, exponent: int, size: int | None = None
) -> ProvenMatching:
    """The heaviest matching, or the heaviest of the largest size, on rounded weights."""
    units = in_units(weights, exponent)
    units <<= _QUARTERS
    floor = above = 0
    if size is not None:
        # Any floor is right. This one is low enough to leave little for the last phase.
        floor, above = int(units.min(initial=0) - heaviest(units)), NO_FLOOR
    adjacency = build_adjacency(graph.n, graph.u, graph.v, units, above)
    search = complete(adjacency, run_auction(adjacency, floor), floor)
    if size is not None and not search.status["overflowed"][0]:
        # Lowering all free duals together is the same as adding a bonus to every edge.
        roots = free_vertices(search)
        search.status["floor"] = NO_FLOOR
        plant_trees(search, roots)
        run_steps(search, trees_left=graph.n - 2 * size)
        release_trees(search, roots)
    if search.status["overflowed"][0]:
        raise OverflowError
    found = read_out(search)
    floor = 0 if size is None else int(found.certificate.vertex_duals.min(initial=DUAL_LIMIT))
    return found.amended(exponent=exponent - _QUARTERS, floor=floor)


def _finest_exponent(weights: NDArray) -> int:
    exponent = bit_length(max(heaviest(weights), -weights.min(initial=0).item())) - _WEIGHT_BITS
    return max(exponent, 0) if weights.dtype.kind == "i" else exponent


def _is_close(graph: Graph, found: ProvenMatching, weight: int | float) -> bool:
    gap = proven_bound(found) - Fraction(weight)
    return gap < 1 if graph.has_integer_weights else gap <= _TOLERANCE * abs(Fraction(weight))


ALGORITHM = Algorithm(
    name="exact",
    description="The optimum, with a proof: an auction, then a primal-dual search",
    guarantee="1",
    time_bound="O(n²m log n) at worst",
    source="mwmlab, after Edmonds 1965 and Bertsekas 1979",
    solve=solve,
    objectives=tuple(Objective),
)
