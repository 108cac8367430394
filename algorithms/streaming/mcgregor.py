"""McGregor's one pass: an edge replaces the pairs that it touches if it outweighs them enough.

With g for `gamma`, it must weigh more than 1 + g times their sum. So the edges that one pair has
displaced, directly or not, weigh at most 1/g of it. Each edge of an optimum is charged to those
that stood in its way, which gives the ratio 1/(3 + 1/g + 2g). That is 1/5.83 at g = 1/√2, and
Feigenbaum et al.'s 1/6 at g = 1. Only the matching is held.
"""

import math
import numbers

from numpy.typing import NDArray

from ...graphs import Graph, InputError
from ...kernels import kernel
from ..interface import Algorithm, Solution
from ..primitives.partners import no_partners, pair
from .stream import Stream, is_partitioned


def solve(graph: Graph, gamma: float | None, edge_order: str, seed: int) -> Solution:
    gamma = 1 / math.sqrt(2) if gamma is None else gamma
    if isinstance(gamma, bool) or not isinstance(gamma, numbers.Real) or not 0 < gamma < math.inf:
        raise InputError(f"gamma must be a positive number, not {gamma!r}")
    gamma = float(gamma)
    stream, partners = Stream(graph, edge_order, seed), no_partners(graph.n)
    held = most_held = 0
    for block in stream:
        held, most_held = _replace(*block, 1 + gamma, partners, held, most_held)
    counters = {"edge_scans": graph.m, "edges_held": most_held, "work": 3 * graph.m + 2 * graph.n}
    return Solution(partners["mate"], stream.guarantee(1 / (3 + 1 / gamma + 2 * gamma)), counters)


@kernel
def _replace(
    u: NDArray,
    v: NDArray,
    weight: NDArray,
    factor: float,
    partners: NDArray,
    held: int,
    most_held: int,
) -> tuple[int, int]:
    """Read a block, and return the pairs now and the most so far."""
    for edge in range(len(u)):
        at_u, at_v = partners[u[edge]], partners[v[edge]]
        # Partitions may repeat an edge, which then touches one pair and not two.
        is_parallel = at_u.mate == v[edge]
        if weight[edge] > factor * (at_u.weight + (0.0 if is_parallel else at_v.weight)):
            held += 1 - int(at_u.mate >= 0) - int(at_v.mate >= 0) + int(is_parallel)
            most_held = max(most_held, held)
            pair(partners, u[edge], v[edge], weight[edge])
    return held, most_held


ALGORITHM = Algorithm(
    name="mcgregor",
    description="One pass, in which an edge replaces the pairs that it far outweighs",
    guarantee="1/5.83",
    time_bound="O(m)",
    source="McGregor 2005",
    solve=solve,
    parameters={"gamma": None, "edge_order": "sorted", "seed": 0},
    takes_wide_integers=True,
    needs_no_list=is_partitioned,
)
