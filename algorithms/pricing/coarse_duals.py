"""Rough duals for many points, from the optimum of every fourth one."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.points import Points
from ..certificate import Certificate
from ..interface import Solution
from ..objective import Objective
from ..primitives.vertex_duals import without_sets
from ..problem import Problem
from ..tuning import pricing as tuning
from .duals import MOST_Y, duals_of
from .kd_tree import build_tree


def coarse_duals(
    problem: Problem, solve: Callable[[Problem], Solution]
) -> tuple[Certificate | None, int]:
    """The duals, and the work done."""
    graph: Any = problem.graph
    points = graph.without_cutoff()  # Under one, a sample may lack the pairs that all points have.
    objective, size, stride = problem.objective, problem.size, tuning.SAMPLE_STRIDE
    # Taken in the order of a tree, the sample is dense where the points are, with little noise.
    sample = np.concatenate([side[::stride] for side in points.sides(build_tree(points)[1])])
    fewer = points.subset(*points.sides(sample))
    if fewer.m < stride:
        return None, 0
    if objective == Objective.MIN_WEIGHT_PERFECT:
        objective = Objective.MIN_WEIGHT_MAX_SIZE
    solution = solve(Problem(fewer, objective, size and size // stride))
    proof, work = solution.certificate, int(solution.counters["work"]) + points.n * fewer.n
    if proof is None or proof.vertex_duals.dtype.hasobject:
        return None, work
    return _extended(points, sample, proof, objective.sign), work


def _extended(points: Points, sample: NDArray, proof: Certificate, sign: int) -> Certificate:
    """Each point gets the least y that covers its edges to the sample, whose duals are given."""
    coarse = duals_of(proof, sign)
    known = coarse.y + coarse.shared[0, coarse.homes] / 2
    y, everyone = np.empty(points.n), np.arange(points.n)
    is_row = everyone < points.shape[0]
    for side in (is_row, ~is_row) if points.has_two_sides else (is_row,):
        partners = ~side[sample] if points.has_two_sides else side[sample]
        across = points.subset(everyone[side], sample[partners])
        for rows in across.row_slices():
            with np.errstate(over="ignore"):
                units = across.block(rows, 0, False) * (sign * coarse.scale) * coarse.rescale
            y[everyone[side][0] :][rows] = (units - known[partners]).max(axis=1)
    whole = np.clip(y, proof.floor, MOST_Y).astype(np.int64)
    return without_sets(whole, proof.exponent)
