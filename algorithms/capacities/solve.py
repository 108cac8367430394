"""The optimum under capacities for the true weights: solve in 64 bits until the proof is tight.

A solve keeps 45 bits. If that proves too little, hopeless edges are clipped, and then what the
duals leave is solved again (`refinement.py`). A missing partner of a minimum costs a penalty. If
one is still missing, a solve without weights decides whether it must be.
"""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

from ...graphs import Graph
from ..blossom.bounds import stated_bound
from ..errors import NotApplicableError
from ..interface import Solution
from ..objective import Objective
from ..precision.tiers import tiers_of
from ..primitives.units import bit_length, extremes, negated
from ..problem import Problem
from ..proofs.capacity_check import CheckedCapacityDuals
from .core import Core, Scale
from .optimum import Optimum
from .refinement import cover_lost, places_in, split_duals, summed
from .sizes import GREAT_BONUS, GainsTooLargeError, sized_optimum

# Gains have this many bits, so a chain of changes may lose 32 of the greatest before it outweighs
# a pair. If one does, they lose `_RETREAT` bits.
_GAIN_BITS = GREAT_BONUS.bit_length() - 6
_RETREAT = 8
# Integers need no finer unit, and this one leaves the auction room below their differences.
_FINEST_FOR_INTEGERS = -12
# An edge that loses this many times as much as any pair of a rough optimum is taken to be hopeless.
_HOPELESS = 16


def solve(problem: Problem) -> Solution:
    """The optimum of a problem with capacities, and its proof.

    Raises
    ------
    InfeasibleError
        The minimums or the size cannot be had.
    NotApplicableError
        The edges that it needs do not fit in memory.
    """
    counters = Counter(work=0, edge_scans=0)
    core = Core(problem, counters)
    found = _rounded_optimum(problem, core)
    bound, loss = _bound_and_loss(problem, found)
    if loss and (bottom := _bottom_worth_trying(problem, core, found)) is not None:
        clipped = _rounded_optimum(problem, core, bottom)
        clipped_bound, clipped_loss = _bound_and_loss(problem, clipped)
        if clipped_loss < loss:
            found, bound, loss = clipped, clipped_bound, clipped_loss
    if loss:
        found, bound = _refined(problem, core, found, loss)
    counters["core_edges"] = len(core.u)
    upper_bound = problem.objective.sign * stated_bound(problem.graph, bound) + 0
    return Solution(None, 1.0, counters, found.proof, upper_bound, pairs=found.pairs[:2])


def _rounded_optimum(problem: Problem, core: Core, bottom: int | float | None = None) -> Optimum:
    """At the finest scale that fits, with every gain raised to `bottom`."""
    assert problem.capacities is not None
    sign = problem.objective.sign
    low, high = sorted(sign * end for end in core.extremes)
    is_free = problem.objective == Objective.MAX_WEIGHT and problem.size is None
    if is_free and not problem.capacities.least.any() and low < -high:
        bottom = -high or max(low, -1)  # No optimum has an edge that loses.
    bits = bit_length(max(high, -(low if bottom is None else bottom)))
    for kept in range(_GAIN_BITS, 0, -_RETREAT):
        exponent = bits - kept
        if problem.graph.has_integer_weights:
            exponent = max(exponent, _FINEST_FOR_INTEGERS)
        try:
            return sized_optimum(problem, core, Scale(sign, exponent, bottom))
        except GainsTooLargeError:
            continue
    raise _too_many_digits()


def _bound_and_loss(problem: Problem, found: Optimum) -> tuple[Fraction, Fraction]:
    """What the duals prove, and by how much the pairs miss that. The loss is 0 if it is allowed."""
    assert problem.capacities is not None
    sign, proof = problem.objective.sign, found.proof
    gains = found.listed_weights if sign > 0 else negated(found.listed_weights)
    duals = CheckedCapacityDuals(proof, problem.graph.n, max(proof.exponent, 0))
    bound = duals.bound_within(problem.capacities, gains, found.size)
    tiers = tiers_of(found.pairs[2], sign)
    return bound, Fraction(0) if tiers.is_proven_by(bound, 0) else bound - tiers.total


def _bottom_worth_trying(problem: Problem, core: Core, found: Optimum) -> int | float | None:
    """Raising the hopeless gains leaves more bits for the rest, and needs no list of the edges."""
    low, high = sorted(problem.objective.sign * end for end in core.extremes)
    reach = _HOPELESS * max(high, *map(abs, extremes(found.pairs[2])))
    return -reach if 0 < _HOPELESS * reach < -low else None


def _refined(
    problem: Problem, core: Core, rough: Optimum, rough_loss: Fraction
) -> tuple[Optimum, Fraction]:
    """Refine on the core's edges, until that moves the duals too little to uncover any other."""
    while True:
        edges = Graph(core.n, core.u, core.v, core.weights, core.weights)
        found, loss = rough, rough_loss
        while loss:
            found, before = _next_round(problem._replace(graph=edges), found, loss, core), loss
            bound, loss = _bound_and_loss(problem, found)
            if 2 * loss > before:
                raise _too_many_digits()
        if not core.widen(
            rough.proof, problem.objective.sign, cover_lost(rough.proof, found.proof)
        ):
            proof = replace(found.proof, size_proof=rough.proof.size_proof)
            return found._replace(proof=proof), bound


def _next_round(problem: Problem, found: Optimum, loss: Fraction, core: Core) -> Optimum:
    """It gains as many bits as the number of pairs leaves."""
    graph, sign, weights = problem.graph, problem.objective.sign, core.weights
    gains = weights if sign > 0 else negated(weights)
    settled, small = split_duals(graph, gains, found.proof, loss)
    small = small * sign
    rest = problem._replace(graph=Graph(graph.n, graph.u, graph.v, small, small))
    last = _rounded_optimum(rest, Core(rest, core.counters))
    proof, (u, v, _) = summed(settled, last.proof), last.pairs
    pair_weights, listed_weights = (weights[places_in(graph, e)] for e in ((u, v), proof.edges))
    return Optimum((u, v, pair_weights), proof, listed_weights)


def _too_many_digits() -> NotApplicableError:
    return NotApplicableError(
        "this graph is too large for weights of so many digits; round them to fewer"
    )
