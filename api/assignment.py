"""scipy's `linear_sum_assignment`, on our solvers."""

from math import inf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mwmlab.algorithms.assignment.greedy_paths import new_state
from mwmlab.algorithms.assignment.stacks import INFEASIBLE, INVALID, SOLVED, assign_stack
from mwmlab.algorithms.exact import routes
from mwmlab.algorithms.objective import Objective
from mwmlab.algorithms.problem import Problem
from mwmlab.algorithms.tuning import assignment as tuning
from mwmlab.graphs.implicit.dense import DenseGraph
from mwmlab.graphs.implicit.implicit_graph import EXACT_IN_FLOATS
from mwmlab.graphs.labels import Sides
from mwmlab.kernels import SLICE
from mwmlab.kernels.threads import Team

Pairs = tuple[NDArray[np.int64], NDArray[np.int64]]

_REAL, _INDEX = np.dtype(np.float64), np.dtype(np.int64)


def linear_sum_assignment(cost_matrix: ArrayLike, maximize: bool = False) -> Pairs:
    """Pair the rows of a matrix with its columns at the least total cost, as scipy's function does.

    Integers of 64 bits are solved exactly. Reals are solved to 10⁻⁹ of the sum of the ordinary
    costs, however huge the others are. Of several optima it may choose another than scipy.

    Parameters
    ----------
    cost_matrix
        A matrix, or a stack of k matrices shaped (k, r, c), which is solved on threads. A cost of
        infinity forbids a pair.
    maximize
        Find the greatest total. Minus infinity then forbids a pair.

    Returns
    -------
    rows, columns
        The min(r, c) pairs, by rising row. For a stack, each is shaped (k, min(r, c)).

    Raises
    ------
    ValueError
        If the input is no matrix or stack, holds NaN or the other infinity, or has no assignment
        without a forbidden pair.
    TypeError
        If it does not hold real numbers.

    Examples
    --------
    >>> linear_sum_assignment([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
    (array([0, 1, 2]), array([1, 0, 2]))
    >>> linear_sum_assignment([[[1, 2], [2, 1]], [[2, 1], [1, 2]]], maximize=True)[1].tolist()
    [[1, 0], [0, 1]]
    """
    # A small matrix takes two microseconds, so this path makes as few calls as it can.
    costs = floats = np.asarray(cost_matrix)
    sign, exact_below = 1.0 if maximize else -1.0, inf
    if costs.dtype is not _REAL:
        costs, floats, exact_below = _as_numbers(cost_matrix, costs)
    if costs.ndim != 2 or not costs.size:
        return _solve_stack(costs, floats, sign, exact_below)
    height, width = costs.shape
    pairs, longer = (height, width) if height <= width else (width, height)
    rows, columns = np.empty(pairs, _INDEX), np.empty(pairs, _INDEX)
    _, verdict = assign_stack(
        floats.ravel(), height, width, sign, exact_below, new_state(pairs, longer), rows, columns
    )
    return (rows, columns) if verdict == SOLVED else _solve_or_refuse(costs, sign, verdict)


def _as_numbers(given: Any, costs: NDArray) -> tuple[NDArray, NDArray, float]:
    """The costs for `exact`, their nearest floats, and the size below which the two are equal."""
    if costs.dtype.kind not in "biuf" and not isinstance(given, np.ndarray):
        costs = np.asarray(given, _REAL)
    floats = costs.astype(_REAL, order="C", casting="safe")
    if costs.dtype.kind not in "iu":
        return floats, floats, inf
    return costs, floats, float(EXACT_IN_FLOATS)


def _solve_stack(costs: NDArray, floats: NDArray, sign: float, exact_below: float) -> Pairs:
    if costs.ndim not in (2, 3):
        raise ValueError(
            f"expected a matrix (2-D array), got a {costs.ndim} array; a stack of matrices is 3-D"
        )
    height, width = costs.shape[-2:]
    shape = (*costs.shape[:-2], min(height, width))
    rows, columns = np.empty(shape, _INDEX), np.empty(shape, _INDEX)

    def solve_some(first: int, end: int) -> None:
        state = new_state(*sorted((height, width)))
        while first < end:
            flat, *out = (array[first:end].ravel() for array in (floats, rows, columns))
            done, verdict = assign_stack(flat, height, width, sign, exact_below, state, *out)
            if (first := first + done) < end:
                place = f" (matrix {first} of the stack)"
                rows[first], columns[first] = _solve_or_refuse(costs[first], sign, verdict, place)
            first += 1

    if costs.size:
        floats = np.ascontiguousarray(floats)
        with Team(None if costs.size >= tuning.ENTRIES_FOR_THREADS else 1) as team:
            team.share(solve_some, len(costs), SLICE // 8 // (height * width) + 1)
    return rows, columns


def _solve_or_refuse(costs: NDArray, sign: float, verdict: int, place: str = "") -> Pairs:
    """For a matrix that the quick kernel has refused, or handed back."""
    if verdict == INVALID:
        raise ValueError(f"matrix contains invalid numeric entries{place}")
    if verdict != INFEASIBLE:
        if costs.dtype.kind == "u":  # Taking the same from every cost changes no optimum.
            costs = (costs.astype(np.uint64) - np.uint64(2**63)).view(np.int64)
        height, width = costs.shape
        objective = Objective.MAX_WEIGHT_MAX_SIZE if sign > 0 else Objective.MIN_WEIGHT_MAX_SIZE
        graph = DenseGraph(costs, Sides(range(height), range(width)))
        mate = routes.solve(Problem(graph, objective)).mate[:height].astype(_INDEX)
        if len(rows := np.flatnonzero(mate >= 0)) == min(height, width):
            return rows, mate[rows] - height
    raise ValueError(f"cost matrix is infeasible{place}")
