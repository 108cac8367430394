"""`small-weight`: Section II of Duan and Pettie 2010, for integer weights.

The engine keeps Property 1 in units of 1/(2k), so that a step moves each dual by one unit.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ..blossom.bounds import proven_solution
from ..blossom.driver import plant_trees, release_trees, run_steps
from ..blossom.readout import ProvenMatching, read_out, repaired
from ..blossom.state import DUAL_LIMIT, NONE, RELAXED_SLACK, Search, new_search
from ..errors import NotApplicableError
from ..interface import Algorithm, Solution
from ..primitives.adjacency import build_adjacency
from ..primitives.units import heaviest


def solve(graph: Graph, epsilon: float) -> Solution:
    k = math.ceil(round(1 / epsilon, 9)) if epsilon > 1 / DUAL_LIMIT else DUAL_LIMIT
    k = max(k, 2)
    weights = _whole_weights(graph)
    if 4 * k * max(heaviest(weights), 1) > DUAL_LIMIT:
        raise NotApplicableError(
            "small-weight needs the largest weight over epsilon to stay under 2**58;"
            " 'scaling' takes larger weights"
        )
    found = approximate(graph.n, graph.u, graph.v, weights, k)
    found = repaired(found, graph, needed=2 * k * weights, worst=RELAXED_SLACK)
    return proven_solution(graph, found.amended(denominator=2 * k), guarantee=1 - 1 / k)


def _whole_weights(graph: Graph) -> NDArray[np.int64]:
    weights = np.maximum(graph.weight, 0)
    if not graph.has_integer_weights and (heaviest(weights) > 2**53 or (weights % 1).any()):
        raise NotApplicableError("small-weight needs integer weights; 'scaling' takes real ones")
    return weights.astype(np.int64, copy=False)


def initialise(n: int, u: NDArray, v: NDArray, weights: NDArray, k: int) -> tuple[Search, int]:
    """The empty matching with y = N/2 and a tree at each vertex, and the steps until y = 0."""
    steps = k * int(heaviest(weights))
    adjacency = build_adjacency(n, u, v, 2 * k * weights - RELAXED_SLACK, above=-1)
    search = new_search(adjacency, np.full(n, steps), np.full(n, NONE, np.int32), relaxed=True)
    plant_trees(search, np.arange(n))
    return search, steps


def approximate(n: int, u: NDArray, v: NDArray, weights: NDArray, k: int) -> ProvenMatching:
    """A matching that is short of the optimum M* by at most |M*|/k. The edges must be sorted."""
    search, steps = initialise(n, u, v, weights, k)
    run_steps(search, until=steps)
    release_trees(search, np.arange(n))
    return read_out(search).counting({"work": 2 * len(u)})


ALGORITHM = Algorithm(
    name="small-weight",
    description="Primal-dual steps under a relaxed slack of 1/k, for integer weights",
    guarantee="1 − 1/k, with k = ⌈1/ε⌉",
    time_bound="O(kNm), up to the union-find",
    source="Duan and Pettie 2010, Section II",
    solve=solve,
    parameters={"epsilon": 0.1},
)
