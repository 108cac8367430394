"""Lotker, Patt-Shamir and Pettie's reduction, simulated on one thread in synchronous rounds.

The gain of an edge is its weight less the matched edges at its ends. A repetition finds a matching
with a share δ of the most that the positive gains allow, and puts all its edges in. After i
repetitions the ratio is at least (1 − e^(−2δi/3))/2.

The paper takes that inner algorithm as a black box. Ours rounds gains to powers of two, breaks ties
by a seeded hash, and matches the locally heaviest edges until none is left, so δ = 1/4 on every
run. Its steps are O(log n) for each power of two, in expectation, where the paper's box needs
O(log n) in all.

`rounds` and `messages` count what a network would send:

- A repetition begins with a round in which each vertex tells its neighbours the weight of its pair,
  and ends with one in which the newly matched tell their former mates.
- A step has a round in which each vertex proposes along its best edge, and one in which the matched
  withdraw from their other edges.

The simulation sees for free that no edge is left, and that no gain is positive.
"""

import math
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE, kernel
from ..interface import Algorithm, Solution
from ..primitives.hashes import shuffled
from ..primitives.partners import no_partners, pair
from ..primitives.weight_types import summable, summed_guarantee
from ..progress import announce

_INNER_RATIO = 1 / 4
# Makes the exponent of every positive float positive.
_EXPONENT_SHIFT = 1075
# In place of a vertex's best priority, once it is matched in this repetition.
_MATCHED = -1
_CANDIDATE = np.dtype(
    [("priority", np.int64), ("weight", np.float64), ("u", np.int32), ("v", np.int32)]
)


def solve(graph: Graph, epsilon: float, seed: int) -> Solution:
    repetitions = max(math.ceil(3 / (2 * _INNER_RATIO) * -math.log(2 * epsilon)), 1)
    weight, partners = summable(graph.weight), no_partners(graph.n)
    random, candidates = np.random.default_rng(seed), np.empty(graph.m, _CANDIDATE)
    counters = Counter(edge_scans=0, rounds=0, messages=0, work=graph.m + graph.n)
    for _ in range(repetitions):
        salt, count = int(random.integers(2**31)), 0
        for first in range(0, graph.m, SLICE):
            part = slice(first, first + SLICE)
            edges = graph.u[part], graph.v[part], weight[part]
            count += _list_gaining(*edges, first, salt, partners, candidates[count:])
        counters.update(edge_scans=graph.m, rounds=1, messages=2 * graph.m, work=graph.m + graph.n)
        if not count:
            break
        counters.update(_match_locally_heaviest(candidates[:count], partners), rounds=1)
        announce(partners["mate"])
    return Solution(partners["mate"], summed_guarantee(0.5 - epsilon, graph.weight), counters)


def _match_locally_heaviest(candidates: NDArray, partners: NDArray) -> Counter[str]:
    """Put in a matching of the candidates, such that each of the others meets a higher one."""
    best, counters = np.zeros(len(partners), np.int64), Counter[str]()
    while len(candidates):
        parts = [candidates[first : first + SLICE] for first in range(0, len(candidates), SLICE)]
        messages = sum(_propose(part, best) for part in parts)
        messages += sum(_match_mutual(part, best, partners) for part in parts)
        count = 0
        for part in parts:
            kept, withdrawals = _keep_free(part, best, candidates[count:])
            count, messages = count + kept, messages + withdrawals
        scans = 3 * len(candidates)
        counters.update(edge_scans=scans, rounds=2, messages=messages, work=scans)
        candidates = candidates[:count]
    return counters


@kernel
def _list_gaining(
    u: NDArray,
    v: NDArray,
    weight: NDArray,
    first: int,
    salt: int,
    partners: NDArray,
    candidates: NDArray,
) -> int:
    """The priority is the gain's power of two, and then a hash that no two edges share."""
    count = 0
    for edge in range(len(u)):
        gain = weight[edge] - partners[u[edge]].weight - partners[v[edge]].weight
        if gain > 0:
            candidate = candidates[count]
            power = np.int64(math.frexp(gain)[1]) + _EXPONENT_SHIFT
            candidate.priority = power << 31 | shuffled(first + edge, salt)
            candidate.u, candidate.v, candidate.weight = u[edge], v[edge], weight[edge]
            count += 1
    return count


@kernel
def _propose(candidates: NDArray, best: NDArray) -> int:
    """Raise `best`, from 0, to each vertex's top priority. Return how many vertices propose."""
    proposers = 0
    for place in range(len(candidates)):
        edge = candidates[place]
        for end in (edge.u, edge.v):
            proposers += best[end] == 0
            best[end] = max(best[end], edge.priority)
    return proposers


@kernel
def _match_mutual(candidates: NDArray, best: NDArray, partners: NDArray) -> int:
    """Match the edges that are the best at both ends. Return how many former mates are told."""
    told = 0
    for place in range(len(candidates)):
        edge = candidates[place]
        if best[edge.u] == best[edge.v] == edge.priority:
            for end in (edge.u, edge.v):
                told += partners[end].mate >= 0
                best[end] = _MATCHED
            pair(partners, edge.u, edge.v, edge.weight)
            edge.priority = _MATCHED
    return told


@kernel
def _keep_free(candidates: NDArray, best: NDArray, kept: NDArray) -> tuple[int, int]:
    """Keep the edges with both ends free, and clear `best` there. Count them and withdrawals."""
    count = withdrawals = 0
    for place in range(len(candidates)):
        edge = candidates[place]
        matched_ends = int(best[edge.u] == _MATCHED) + int(best[edge.v] == _MATCHED)
        withdrawals += matched_ends * (edge.priority != _MATCHED)
        if matched_ends == 0:
            best[edge.u] = best[edge.v] = 0
            kept[count] = edge
            count += 1
    return count, withdrawals


ALGORITHM = Algorithm(
    name="distributed-half",
    description="Synchronous rounds that put in matchings of the edges with a gain",
    guarantee="1/2 − ε",
    time_bound="O(m) a round",
    source="Lotker, Patt-Shamir and Pettie 2008",
    solve=solve,
    parameters={"epsilon": 0.01, "seed": 0},
    takes_wide_integers=True,
)
