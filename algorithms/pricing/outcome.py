"""From a matching and duals that cover every edge to what the caller is told."""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import ImplicitGraph, MatrixGraph
from ...graphs.text import counted
from ..blossom.readout import ProvenMatching
from ..certificate import Certificate
from ..errors import InfeasibleError
from ..objective import Objective
from ..problem import Problem
from ..sparse.obstacles import no_perfect_matching
from ..sparse.optimum import optimum_of_list
from .duals import MOST_Y

# Up to this many edges are listed to find the vertices that prevent a perfect matching.
_MOST_TO_EXPLAIN = 20_000_000


def raised(found: ProvenMatching, raises: NDArray) -> ProvenMatching | None:
    """The matching with its y raised, unless they would outgrow their room."""
    y = found.certificate.vertex_duals
    if (y + raises).max() >= 0.99 * MOST_Y or raises.max() > MOST_Y:
        return None
    return found.amended(vertex_duals=y + raises.astype(np.int64))


def proven_ratio(weight: int | float, bound: int | float | None) -> float:
    if bound is None or Fraction(weight) * Fraction(bound) <= 0:
        return float(weight == bound)
    smaller, larger = sorted((abs(weight), abs(bound)))
    return math.nextafter(Fraction(smaller) / Fraction(larger), 0)


def without_sets(y: NDArray[np.int64], exponent: int = 0, floor: int = 0) -> Certificate:
    parents = np.full(len(y), -1, np.int32)
    return Certificate(y, np.empty(0, np.int64), parents, parents[:0], exponent, floor=floor)


def side_proof(n: int, side: slice) -> Certificate:
    """No matching has more pairs than one side has vertices."""
    y = np.zeros(n, np.int64)
    y[side] = 1
    return without_sets(y)


def check_size(graph: ImplicitGraph, objective: Objective, size: int | None, mate: NDArray) -> None:
    """Raise `InfeasibleError` if this matching, which cannot grow, has too few pairs."""
    most = int(np.count_nonzero(mate >= 0)) // 2
    if objective == Objective.MIN_WEIGHT_PERFECT and 2 * most < graph.n:
        if graph.m <= _MOST_TO_EXPLAIN and not graph.too_large_to_list():
            raise no_perfect_matching(graph, mate)
        raise InfeasibleError(
            f"there is no perfect matching: at most {2 * most:,} of the {graph.n:,} vertices can"
            " be matched; the objective min-weight-max-size matches that many"
        )
    _check_enough(most, size)


def check_complete(graph: MatrixGraph, objective: Objective, size: int | None) -> None:
    """The same where every pair is an edge, so that the counts decide."""
    most = min(graph.shape) if graph.has_two_sides else graph.n // 2
    if objective == Objective.MIN_WEIGHT_PERFECT and 2 * most < graph.n:
        # The obstacle is that of an odd cycle, or of a path that any spare vertex can join.
        u, v = np.arange(graph.n), np.roll(np.arange(graph.n), 1)
        if graph.has_two_sides:
            few, many = sorted(np.split(u, graph.shape[:1]), key=len)
            u = np.concatenate([few, few[np.clip(np.arange(len(many)) - 1, 0, most - 1)]])
            v = np.concatenate([many[:most], many])
        sparse = Graph.from_edges(u, v, labels=graph.labels)
        raise no_perfect_matching(sparse, optimum_of_list(Problem(sparse)).mate)
    _check_enough(most, size)


def _check_enough(most: int, size: int | None) -> None:
    if size is not None and size > most:
        raise InfeasibleError(
            f"there is no matching of {counted(size, 'pair')}: the largest has {most:,}"
        )
