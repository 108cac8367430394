"""A full matrix of two sides in which one huge cost marks the forbidden pairs.

Such entries are all alike, which defeats a core and slows an auction. But any free row can take any
free column, so they need no search: solve the matrix without them, for the most pairs, and then
pair whoever is left. The proof is that of the ordinary pairs, plus a multiple of the proof that
there can be no more of those.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...graphs.implicit.dense import DenseGraph
from ..blossom.bounds import proven_solution
from ..blossom.readout import ProvenMatching
from ..certificate import Certificate
from ..interface import Solution
from ..objective import Objective
from ..primitives.vertex_duals import side_proof, without_sets
from ..problem import Problem
from ..tuning import assignment as tuning


def solve_around_last_resort(
    problem: Problem, solve: Callable[[Problem], Solution]
) -> Solution | None:
    """The optimum of the largest size, or None if the problem has no last resort."""
    graph, objective = problem.graph, problem.objective
    if not isinstance(graph, DenseGraph) or not (graph.has_two_sides and graph.is_complete):
        return None
    worst = _huge_cost(graph, objective) if problem.wants_most_pairs else None
    if worst is None or (ordinary := graph.without(worst)) is None:
        return None
    most_pairs = Objective.MIN_WEIGHT_MAX_SIZE if objective.minimises else objective
    solution = solve(Problem(ordinary, most_pairs))
    proof, mate, (rows, columns) = solution.certificate, solution.mate.copy(), graph.shape
    assert proof is not None
    # What two free vertices have of y beyond the gain of a forbidden pair.
    surplus = 2 * proof.floor * Fraction(2) ** proof.exponent - objective.sign * Fraction(worst)
    if surplus < 0 or solution.guarantee < 1:
        return None
    free = np.flatnonzero(mate < 0)
    if count := min(graph.shape) - (graph.n - len(free)) // 2:
        u, v = free[:count], free[-count:]
        mate[u], mate[v] = v, u
        proof = _lowered(proof, surplus)
    side = slice(0, rows) if rows < columns else slice(rows, graph.n)
    proof = replace(proof, size_proof=None if rows == columns else side_proof(graph.n, side))
    found = ProvenMatching(mate, proof, np.empty(0, np.int32), {})
    return replace(proven_solution(graph, found, 1.0, objective.sign), counters=solution.counters)


def _huge_cost(graph: DenseGraph, objective: Objective) -> int | float | None:
    least, most = graph.weight_range(objective.minimises)
    worst = most if objective.minimises else least
    sample = graph.whole(objective.minimises)[:: graph.shape[0] // tuning.LAST_RESORT_ROWS + 1]
    others = np.abs(sample[sample != worst])
    if not len(others) or -objective.sign * worst / tuning.LAST_RESORT_RATIO <= others.max():
        return None
    integers = graph.unrounded_block(slice(None), objective.minimises)
    return (
        worst
        if integers is None
        else int(integers.max() if objective.minimises else integers.min())
    )


def _lowered(proof: Certificate, surplus: Fraction) -> Certificate:
    """Adds surplus × (s − 1/2) to each y, where the s prove the number of ordinary pairs.

    The s of an ordinary edge add up to 1 or more, and to exactly 1 if it is matched. Free vertices
    have none. So ordinary edges stay covered, and forbidden ones between free vertices get tight.
    """
    sizes = proof.size_proof
    assert sizes is not None
    step = sizes.exponent - surplus.denominator.bit_length()  # half a unit of surplus × s
    exponent = min(proof.exponent, step)
    factor, shift = surplus.numerator << step - exponent, proof.exponent - exponent
    half = factor << -sizes.exponent
    y = proof.vertex_duals.astype(object) << shift
    y += sizes.vertex_duals.astype(object) * (2 * factor) - half
    return without_sets(y, exponent, (proof.floor << shift) - half)
