"""The optimum of a whole matrix with its proof, at the finest scale that 64 bits allow."""

from typing import Any

from ..blossom.readout import ProvenMatching
from ..certificate import Certificate
from ..primitives.vertex_duals import without_sets
from ..problem import Problem
from .gains import Gains


def best_assignment(problem: Problem) -> tuple[ProvenMatching, int]:
    """The optimum of two sides, and the work done. It has fewer than `size` pairs if it must."""
    graph: Any = problem.graph
    size, size_proof = problem.size, None
    matrix = Gains(graph, problem.objective, size)
    pairs = 0 if matrix.is_any_size else min(graph.shape) if size is None else size
    # A missing entry is first tried as merely bad, which leaves more bits for the others.
    penalty = 0 if graph.is_complete or matrix.is_any_size else 4
    while True:
        found = matrix.best(penalty)
        if found.size < pairs and size is None and size_proof is None:
            largest = matrix.largest()
            pairs, size_proof = largest.size, largest.certificate
        if found.size >= pairs or penalty > pairs:
            return found.amended(size_proof=size_proof), matrix.work
        penalty = 2 * pairs


def fractional_duals(problem: Problem) -> tuple[Certificate, int]:
    """For one set, where each vertex is both a row and a column: the mean of its two duals."""
    graph: Any = problem.graph
    matrix = Gains(graph, problem.objective, problem.size and 2 * problem.size)
    proof = matrix.best(penalty=0 if matrix.is_any_size else 1).certificate
    y = proof.vertex_duals
    return without_sets((y[: graph.n] + y[graph.n :]) // 2, proof.exponent), matrix.work
