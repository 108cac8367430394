"""`certified`: the search of `exact` with a premium on bids, stopped as soon as 1 − ε is proven.

Most of ε is that premium: an edge needs only yz ≥ w, while a bid makes it yz = (1 + ε′)w. So each
bid moves a price by at least ε′w, and close calls are not fought out. The rest of ε lets free
vertices keep some dual.

That search is fast on most graphs, but has no good bound. So it gets a budget of work, and when
that is spent, `linear-scaling` starts afresh.
"""

import math
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE, int64, kernel
from ...kernels.threads import Team
from ..blossom.bounds import proven_solution
from ..blossom.optimisation import final_result, optimise
from ..blossom.readout import ProvenMatching
from ..blossom.state import NONE
from ..blossom.tolerance import PREMIUM_BITS, Tolerance
from ..duan_pettie import linear_scaling
from ..errors import NotApplicableError
from ..interface import Solution
from ..primitives.adjacency import build_adjacency
from ..primitives.matched_edges import matched_edges
from ..primitives.sums import exact_sum
from ..primitives.units import bit_length, heaviest, in_units
from ..problem import Problem
from ..tuning import blossom as tuning
from .optimum import optimum_of_list

# The narrow weights halve the memory traffic, and will do unless a few dwarf all the others.
# The wide ones leave room to multiply a dual by the premium.
_WIDTHS = ((30, np.int32), (59 - PREMIUM_BITS, np.int64))


def within_epsilon(graph: Graph, epsilon: float) -> Solution:
    if epsilon >= tuning.LEAST_EPSILON and (found := _solve_within_bound(graph, epsilon)):
        return proven_solution(graph, found.counting({"work": 2 * graph.m}), 1 - epsilon)
    solution = optimum_of_list(Problem(graph))
    weight = exact_sum(graph.weight[matched_edges(graph, solution.mate)])
    if weight < Fraction(1 - epsilon) * Fraction(solution.upper_bound or 0):
        raise NotApplicableError(f"epsilon = {epsilon} is finer than these weights can be proven")
    return replace(solution, guarantee=1 - epsilon)


def _solve_within_bound(graph: Graph, epsilon: float) -> ProvenMatching | None:
    """None when 64 bits are too few for this many vertices at this ε."""
    spent: dict[str, int] = {}
    for bits, dtype in _WIDTHS:
        found, is_proven = _solve_at_width(graph, epsilon, bits, dtype)
        found = found.counting(spent)
        if is_proven:
            return found
        spent = found.counters
        if spent["work"] > _tolerance(epsilon).work_limit(graph.n, 2 * graph.m):
            break
    scaled = _solve_by_scaling(graph, epsilon)
    return scaled and scaled.counting(spent)


def _solve_by_scaling(graph: Graph, epsilon: float) -> ProvenMatching | None:
    """The duals of `linear-scaling`, over 1 − 2ε′, prove 1 − 8ε′. Rounding up costs ε/16."""
    g = math.ceil(math.log2(8 / (epsilon * 15 / 16)))
    kept_bits = math.ceil(math.log2(16 * (graph.n + 1) / epsilon))
    if kept_bits + g > linear_scaling.MOST_BITS:
        return None
    exponent = bit_length(heaviest(graph.weight)) - kept_bits
    exponent = max(exponent, 0) if graph.has_integer_weights else exponent
    found = linear_scaling.approximate(graph, in_units(np.maximum(graph.weight, 0), exponent), g)
    return found.amended(exponent=exponent, denominator=2 ** (g + 1) - 4)


def _tolerance(epsilon: float) -> Tolerance:
    premium = int(tuning.PREMIUM_SHARE * epsilon * 2**PREMIUM_BITS)
    return Tolerance(
        premium, (1 - tuning.ROUNDING_SHARE) * epsilon, tuning.CERTIFIED_BUDGET + 1 / epsilon
    )


def _solve_at_width(
    graph: Graph, epsilon: float, bits: int, dtype: type
) -> tuple[ProvenMatching, bool]:
    """Search with weights of that many bits, and tell whether that has proven 1 − ε."""
    tolerance = _tolerance(epsilon)
    exponent = bit_length(heaviest(graph.weight)) - bits
    units = _whole_units(graph, exponent, dtype)
    lists = partial(build_adjacency, graph.n, graph.u, graph.v, units, threads=None)
    # No name holds the lists, so that they are freed as soon as the search has its own.
    found = final_result(optimise(lists(), 0, tolerance, needs_search=False))

    bound = found.dual_objective()
    free_duals = found.certificate.vertex_duals.compress(found.mate == NONE).sum(dtype=float)
    # A pair's yz is at most its weight with the premium, and the rounding adds under 5 units.
    least_weight = (bound - free_duals) / tolerance.stretch - 5 * found.size
    return found.amended(exponent=exponent), least_weight >= (1 - epsilon) * bound


def _whole_units(graph: Graph, exponent: int, dtype: type) -> NDArray:
    """Each positive weight in units, rounded up to a multiple of 4.

    Half of it is then even, so that among equal weights the opening duals are tight.
    """
    units: NDArray = np.empty(graph.m, dtype)
    # The power of two may be too large for one float. The margin covers the floats' rounding.
    half, margin = -exponent // 2, 1 + 2**-48
    factors = 2.0**half, 2.0 ** (-exponent - half) * margin
    with Team.for_work(graph.m) as team:
        team.share(lambda a, b: _scale(graph.weight[a:b], *factors, units[a:b]), graph.m, SLICE)
    return units


@kernel
def _scale(weights: NDArray, first: float, second: float, scaled: NDArray) -> None:
    for edge in range(len(weights)):
        units = int64(max(weights[edge], 0) * first * second)
        scaled[edge] = (units + 4) & -4 if weights[edge] > 0 else 0
