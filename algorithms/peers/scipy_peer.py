"""scipy's assignment solver: the usual choice for a cost matrix."""

import time

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import MatrixGraph
from ...kernels.resources import memory_bytes
from ..errors import InfeasibleError, NotApplicableError
from ..interface import Algorithm, Solution
from ..objective import Objective
from .exact_objectives import NO_PERFECT_MATCHING, solution_of

# Its matrix, our copies of it, and its own.
_BYTES_PER_ENTRY = 32


def solve(graph: Graph, objective: Objective = Objective.MAX_WEIGHT) -> Solution:
    from scipy.optimize import linear_sum_assignment

    rows, columns, weights = _matrix(graph, objective.minimises)
    costs = weights if objective.minimises else -weights
    largest = np.fmax.reduce(np.abs(costs), axis=None, initial=0)
    if largest >= (2**52 if graph.has_integer_weights else 2.0**1022) / max(graph.n, 1):
        raise NotApplicableError("scipy adds in floats, and these weights are too large for that")
    is_any_size = not objective.puts_size_first
    costs = np.fmin(costs, 0 if is_any_size else np.inf)
    try:
        started = time.perf_counter()
        u, v = linear_sum_assignment(costs)
        seconds = time.perf_counter() - started
    except ValueError:
        if objective != Objective.MIN_WEIGHT_PERFECT:
            raise NotApplicableError("scipy needs a partner for all of the smaller side") from None
        raise InfeasibleError(NO_PERFECT_MATCHING) from None
    is_pair = (costs[u, v] < 0) | (not is_any_size)
    pairs = zip(rows[u[is_pair]], columns[v[is_pair]], strict=True)
    return solution_of(graph, objective, pairs, seconds)


def _matrix(graph: Graph, lightest: bool) -> tuple[NDArray, NDArray, NDArray[np.float64]]:
    """The vertices of the rows and of the columns, and the weights, with NaN for no edge."""
    if isinstance(graph, MatrixGraph) and graph.has_two_sides:
        _check_room(*graph.shape)
        rows, columns = np.split(np.arange(graph.n), graph.shape[:1])
        return rows, columns, graph.block(slice(None), 0, lightest)
    rows, columns = _sides(graph)
    _check_room(len(rows), len(columns))
    places, weights = np.zeros(graph.n, np.int64), np.full((len(rows), len(columns)), np.nan)
    places[rows], places[columns] = np.arange(len(rows)), np.arange(len(columns))
    u, v = np.where(np.isin(graph.u, rows), [graph.u, graph.v], [graph.v, graph.u])
    weights[places[u], places[v]] = graph.lightest if lightest else graph.weight
    return rows, columns, weights


def _check_room(rows: int, columns: int) -> None:
    if _BYTES_PER_ENTRY * rows * columns > memory_bytes():
        raise NotApplicableError(
            f"scipy needs a whole matrix, and {rows:,} × {columns:,} is too large"
        )


def _sides(graph: Graph) -> list[NDArray]:
    """Of the vertices with edges. In a double cover, the two sides of a component fall apart."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    n, odd_cycle = graph.n, "scipy needs two sides, and this graph has an odd cycle"
    if isinstance(graph, MatrixGraph) and graph.m > n * n // 4:  # That saves listing them.
        raise NotApplicableError(odd_cycle)
    ends = np.append(graph.u, graph.v), np.append(graph.v, graph.u) + n
    cover = coo_array((np.ones(len(ends[0])), ends), shape=(2 * n, 2 * n))
    own, twin = connected_components(cover, directed=False)[1].reshape(2, n)
    if (own == twin).any():
        raise NotApplicableError(odd_cycle)
    used = np.unique(ends[0])
    return [used[own[used] < twin[used]], used[own[used] > twin[used]]]


ALGORITHM = Algorithm(
    name="scipy",
    description="scipy's linear_sum_assignment, for graphs with two sides, as a dense matrix",
    guarantee="1",
    time_bound="O(n³)",
    source="Jonker and Volgenant 1987; Crouse 2016",
    solve=solve,
    objectives=tuple(Objective),
    peer=True,
    takes_matrices=True,
    needs_no_list=lambda graph: isinstance(graph, MatrixGraph),
)
