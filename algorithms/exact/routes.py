"""Carries out the plan: runs its first route, hands over, and repeats for more precision."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputWarning
from ...graphs.implicit.implicit_graph import MatrixGraph
from ..assignment.gains import has_cheap_distances
from ..assignment.last_resort import solve_around_last_resort
from ..assignment.solve import best_assignment, fractional_duals
from ..blossom.bounds import proven_solution
from ..capacities.solve import solve as solve_with_capacities
from ..cardinality.phases import run_phases
from ..certificate import Certificate
from ..counted_edges import edges_that_count
from ..interface import Solution
from ..objective import Objective
from ..precision.refinement import Refinement
from ..pricing.kd_tree import in_tree_order
from ..pricing.loop import Loop, Weighed
from ..pricing.near_points import NearPoints
from ..pricing.partition_passes import PartitionPasses
from ..pricing.row_blocks import RowBlocks
from ..pricing.source import Source
from ..primitives.sums import exact_sum
from ..primitives.vertex_duals import side_proof
from ..problem import Problem
from ..result import proven_ratio
from ..sparse.optimum import optimum_of_list
from ..sparse.within_epsilon import within_epsilon
from ..tuning.approximations import PHASES_BEFORE_THE_ENGINE
from .feasibility import check_counts, check_size
from .plan import Plan, Route, plan


def solve(problem: Problem, epsilon: float = 0) -> Solution:
    """The optimum, or under a positive `epsilon` a matching proven to be that close to it."""
    chosen = plan(problem)
    if chosen.first is Route.PHASES and (
        found := run_phases(problem.graph, most=PHASES_BEFORE_THE_ENGINE)
    ):
        return found
    if problem.objective == Objective.MAX_SIZE:  # The other routes take it as weights of 1.
        unit_weights = edges_that_count(problem.graph, problem.objective, None)
        return solve(problem._replace(graph=unit_weights, objective=Objective.MAX_WEIGHT))
    if chosen.first is Route.CAPACITIES:
        return solve_with_capacities(problem)
    if chosen.first is Route.LIST:
        return within_epsilon(problem.graph, epsilon) if epsilon else optimum_of_list(problem)
    check_counts(problem)
    if solution := solve_around_last_resort(problem, solve):
        return solution
    graph: Any = problem.graph
    by_tree, objective = chosen.first is Route.PRICING_BY_TREE, problem.objective
    if not (by_tree or has_cheap_distances(graph)):
        kind = RowBlocks if isinstance(graph, MatrixGraph) else PartitionPasses
        return _solve_from(kind(graph, objective), problem, chosen, epsilon)
    # With neighbours side by side, a row's best columns lie in few blocks.
    points, tree, order = in_tree_order(graph)
    source = NearPoints(points, objective, tree) if by_tree else RowBlocks(points, objective)
    return _renumbered(_solve_from(source, problem._replace(graph=points), chosen, epsilon), order)


def _solve_from(source: Source, problem: Problem, chosen: Plan, epsilon: float) -> Solution:
    """Each round solves the source's present gains in 64 bits, until the true ones are proven."""
    graph = source.graph
    pairs, size_proof = problem.size, None
    if problem.wants_most_pairs:
        pairs, side = graph.n // 2, source.smaller_side()
        if side and side.stop - side.start < pairs:
            pairs, size_proof = side.stop - side.start, side_proof(graph.n, side)
    refinement = Refinement(graph, source.sign, pairs is None, source.heaviest_gain, epsilon)
    loop = Loop(problem, source, refinement)
    if graph.floats_round_weights:
        source.reduce(refinement.first_round_of_long_integers())
    while True:
        loop.restart(pairs)
        found, weights = _solve_round(problem, chosen, source, loop)
        check_size(problem, found.mate)
        pairs, size_proof = pairs and found.size, found.certificate.size_proof or size_proof
        if loop.is_out_of_room or not (reduction := refinement.next_round(found, weights)):
            break
        source.reduce(reduction)
        chosen = plan(problem, reduction)
    found = refinement.proven(found).amended(size_proof=size_proof)
    found = replace(found, counters=loop.counters())
    solution = proven_solution(graph, found, 1.0 - epsilon, source.sign)
    if loop.is_out_of_room:
        ratio = proven_ratio(exact_sum(weights), solution.upper_bound) or 0.0
        message = loop.outgrown(f"with a proven ratio of {np.floor(ratio * 1e6) / 1e6:g}")
        warnings.warn(message, InputWarning, stacklevel=2)
        solution = replace(solution, guarantee=min(ratio, solution.guarantee))
    return solution


def _solve_round(problem: Problem, chosen: Plan, source: Any, loop: Loop) -> Weighed:
    route, _, takeover = chosen
    if route is not Route.ASSIGNMENT and (answer := loop.run(has_budget=takeover is not None)):
        return answer
    if Route.ASSIGNMENT in (route, takeover):
        found, work = best_assignment(problem._replace(graph=source.matrix))
        source.work += work
        u = np.flatnonzero(found.mate > np.arange(len(found.mate)))
        return found, source.graph.pair_weights(u, found.mate[u], source.sign < 0)[0]
    estimate, work = fractional_duals(problem._replace(graph=source.matrix))
    source.work += work
    answer = loop.run(has_budget=False, estimate=estimate)
    assert answer
    return answer


def _renumbered(solution: Solution, order: NDArray[np.int32]) -> Solution:
    """The solution with each vertex v called `order[v]`."""
    places = np.empty_like(order)
    places[order] = np.arange(len(order))

    def moved(proof: Certificate | None) -> Certificate | None:
        return proof and replace(
            proof,
            vertex_duals=proof.vertex_duals[places],
            vertex_parents=proof.vertex_parents[..., places],
            size_proof=moved(proof.size_proof),
        )

    mate = np.append(order, np.int32(-1))[solution.mate[places]]
    return replace(solution, mate=mate, certificate=moved(solution.certificate))
