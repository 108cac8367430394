"""The optimum of a list of edges: an auction, then Edmonds' primal-dual search."""

from functools import partial

from ...graphs import Graph
from ...graphs.text import counted
from ..blossom.bounds import proven_solution
from ..blossom.readout import ProvenMatching
from ..blossom.sizes import Size
from ..blossom.solver import BlossomSolver
from ..blossom.unweighted import largest_matching
from ..errors import InfeasibleError
from ..interface import Solution
from ..objective import Objective
from ..precision.reduction import LongGains
from ..precision.refinement import Refinement
from ..precision.tiers import is_plainly_fine
from ..primitives.matched_edges import matched_edges
from ..primitives.units import heaviest, negated
from ..problem import Problem
from .obstacles import no_perfect_matching


def optimum_of_list(problem: Problem) -> Solution:
    graph, objective, size = problem.graph, problem.objective, problem.size
    if objective == Objective.MAX_WEIGHT and size is None:
        return proven_solution(graph, _best(graph, objective, None), 1.0)
    found = _largest(graph, objective) if size is None else _of_size(graph, objective, size)
    return proven_solution(graph, found, 1.0, objective.sign)


def _of_size(graph: Graph, objective: Objective, pairs: int) -> ProvenMatching:
    largest = largest_matching(graph, enough=pairs)
    if pairs > largest.size:
        raise InfeasibleError(
            f"there is no matching of {counted(pairs, 'pair')}: the largest has {largest.size:,}"
        )
    size = Size(lambda: pairs, is_largest=pairs == largest.size)
    return _best(graph, objective, size).counting(largest.counters)


def _largest(graph: Graph, objective: Objective) -> ProvenMatching:
    """A matching that leaves one vertex at most needs no search for the largest size."""
    largest: ProvenMatching | None = None

    def most_pairs() -> int:
        nonlocal largest
        largest = largest or largest_matching(graph)
        if objective == Objective.MIN_WEIGHT_PERFECT and 2 * largest.size < graph.n:
            raise no_perfect_matching(graph, largest.mate)
        return largest.size

    if objective == Objective.MIN_WEIGHT_PERFECT and graph.n % 2:
        most_pairs()  # raises, and names the cause
    found = _best(graph, objective, Size(most_pairs, is_largest=True))
    if largest is None:
        return found
    size_proof = largest.certificate if 2 * largest.size < graph.n else None
    return found.counting(largest.counters).amended(size_proof=size_proof)


def _best(graph: Graph, objective: Objective, size: Size | None) -> ProvenMatching:
    """Solve at the finest scale that fits, and go on while rounding may have spoilt the result."""
    weights = objective.weights(graph)
    gains = negated(weights) if objective.minimises else weights
    solver = BlossomSolver(size)
    found = solver.solve(graph, gains)
    if graph.has_integer_weights and not solver.exponent:
        return found
    chosen = weights[matched_edges(graph, found.mate)]
    if not graph.has_integer_weights and is_plainly_fine(chosen, solver.exponent):
        return found
    refinement = Refinement(graph, objective.sign, size is None, partial(heaviest, gains))
    long_gains = LongGains(graph, gains) if gains.dtype.hasobject else None
    while reduction := refinement.next_round(found, chosen):
        if long_gains:
            reduced = long_gains.under(reduction)
        else:
            reduced = reduction.gains(graph.u, graph.v, weights)
        spent = found.counters
        found = BlossomSolver(size).solve(graph, reduced).counting(spent)
        found = found.counting({"work": graph.m * (1 + len(reduction.settled))})
        chosen = weights[matched_edges(graph, found.mate)]
    return refinement.proven(found)
