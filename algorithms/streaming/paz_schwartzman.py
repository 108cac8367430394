"""Paz and Schwartzman's one pass, by local ratio.

Each vertex has a potential φ, from 0. An edge with w > (1 + η)(φ(u) + φ(v)) goes on a stack, and
its excess w − φ(u) − φ(v) is added to both potentials. At the end the stack is matched greedily,
from its top. That matching weighs at least the sum of the excesses, which is Σφ/2, and (1 + η)φ
covers every edge. So it is a certificate of the ratio 1/(2 + 2η), and we take η = 2ε.

Each edge on the stack raises φ at its ends by the factor 1 + η, so the stack has O(n log(W)/ε)
edges, where W is the heaviest weight over the lightest. The paper also drops a vertex's oldest
edges, which removes the dependence on W. We keep them.
"""

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import kernel
from ..blossom.bounds import proven_solution
from ..blossom.readout import ProvenMatching
from ..interface import Algorithm, Solution
from ..primitives.vertex_duals import without_sets
from .stream import Stream, is_partitioned

# Each dual is raised by this many units of the stream, which covers the rounding of floats.
_SPARE_UNITS = 2


def solve(graph: Graph, epsilon: float, edge_order: str, seed: int) -> Solution:
    stream, factor = Stream(graph, edge_order, seed), 1 + 2 * epsilon
    potential, stack = np.zeros(graph.n), []
    for u, v, weight in stream:
        pushed = np.empty((len(u), 2), np.int32)
        stack.append(pushed[: _push(u, v, weight, factor, potential, pushed)].copy())
    mate = np.full(graph.n, -1, np.int32)
    for pushed in reversed(stack):
        _match_from_the_top(pushed, mate)
    held = sum(map(len, stack))
    work = 3 * graph.m + 2 * held + 4 * graph.n
    counters = {"edge_scans": graph.m, "edges_held": held, "work": work}
    duals = np.ceil(factor * potential).astype(np.int64) + _SPARE_UNITS * (stream.heaviest > 0)
    proof = without_sets(duals, stream.exponent)
    found = ProvenMatching(mate, proof, np.empty(0, np.int32), counters)
    return proven_solution(graph, found, stream.guarantee(0.5 - epsilon))


@kernel
def _push(
    u: NDArray, v: NDArray, weight: NDArray, factor: float, potential: NDArray, pushed: NDArray
) -> int:
    """Read a block, and return how many of its edges go on the stack."""
    count = 0
    for edge in range(len(u)):
        covered = potential[u[edge]] + potential[v[edge]]
        if weight[edge] > factor * covered:
            potential[u[edge]] += weight[edge] - covered
            potential[v[edge]] += weight[edge] - covered
            pushed[count, 0], pushed[count, 1] = u[edge], v[edge]
            count += 1
    return count


@kernel
def _match_from_the_top(pushed: NDArray, mate: NDArray) -> None:
    for place in range(len(pushed) - 1, -1, -1):
        first, second = pushed[place, 0], pushed[place, 1]
        if max(mate[first], mate[second]) < 0:
            mate[first], mate[second] = second, first


ALGORITHM = Algorithm(
    name="paz-schwartzman",
    description="One pass that stacks the edges with an excess, and then matches the stack",
    guarantee="1/2 − ε",
    time_bound="O(m)",
    source="Paz and Schwartzman 2017",
    solve=solve,
    parameters={"epsilon": 0.01, "edge_order": "sorted", "seed": 0},
    takes_wide_integers=True,
    needs_no_list=is_partitioned,
)
