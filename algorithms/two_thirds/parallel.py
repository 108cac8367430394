"""Rounds of disjoint 2-augmentations, found on threads, until their gains prove 2/3 − ε.

Let G sum, over the pairs and the free vertices, the best gain that one arm at each vertex brings.
The arms along an optimum M* would bring 2·w(M*) − 3·w(M), so 2·w(M*) ≤ 3·w(M) + G. Once such a
bound is at most (3 + 4ε)·w(M), the ratio is above 2/3 − 8ε/9. The last ninth covers rounding.

The proof needs no 4-cycles, and none are sought. A round has three steps, each on threads:

- Every vertex finds its two best arms.
- Every pair and free vertex with a gain g > 0 proposes arms that gain nearly g. It claims itself
  and the pairs that they reach, by an atomic maximum. Its priority is g rounded to a class, and
  then a seeded hash.
- The proposals that hold all their claims are applied.

The classes and "nearly" begin at 8 bits and lose one in each round, down to a factor of 2. The hash
picks among the arms that are near enough, so vertices that all want the same partner spread out.
The proposal of top priority always wins, and gains at least G/(4n): hence O(n log(n/ε)) rounds.

After many rounds, the least bound of any round will do. An ε below 10⁻¹⁰ counts as 10⁻¹⁰. Sums go
over fixed blocks, so the threads change nothing.
"""

import math
from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np

from ...graphs import Graph
from ...kernels.threads import Team
from ..interface import Algorithm, Solution
from ..primitives.adjacency import build_adjacency
from ..primitives.weight_types import summable
from ..primitives.work import adjacency_work
from ..progress import announce
from ..tuning import approximations as tuning
from .claims import RoundState, apply_winners, no_proposals
from .proposals import TieRules, find_arms, propose

# The sums are right to 1 part in 2³⁸, so a ninth of this covers their errors.
LEAST_EPSILON = 1e-10


def solve(graph: Graph, epsilon: float, seed: int, threads: int | None) -> Solution:
    epsilon = max(epsilon, LEAST_EPSILON)
    random = np.random.default_rng(seed)
    setup = adjacency_work(graph.n, graph.m) + graph.m + 4 * graph.n
    counters = Counter(edge_scans=0, augmentations=0, rounds=0, work=setup)
    with Team(threads if graph.m >= tuning.EDGES_FOR_THREADS else 1) as team:
        edges = graph.u, graph.v, summable(graph.weight)
        state = no_proposals(build_adjacency(graph.n, *edges, threads=team.size))
        proven, least_bound = False, math.inf
        while not proven:
            precision = max(tuning.FIRST_PRECISION - counters["rounds"], 0)
            rules = TieRules(int(random.integers(2**31)), precision)
            counters.update(run_round(team, state, rules), rounds=1)
            announce(state.partners["mate"])
            # The sums are those from before the round, whose augmentations only add weight.
            held, gains = (float(state.blocks[name].sum()) for name in ("held", "gains"))
            is_late = counters["rounds"] >= tuning.ROUNDS_BEFORE_ANY_BOUND
            least_bound = min(least_bound, 3 * held + gains)
            bound = least_bound if is_late else 3 * held + gains
            proven = bound / held <= 3 + 4 * epsilon if held else gains == 0
    return Solution(state.partners["mate"], max(2 / 3 - epsilon, 0.0), counters)


def run_round(team: Team, state: RoundState, rules: TieRules) -> Counter[str]:
    """Apply each proposal that outranks all those that it meets, and count the work."""
    scans = propose_everywhere(team, state, rules)
    augmentations = _on_all(team, apply_winners, state)
    # A proposal is drawn up, claims its vertices, and is judged.
    work = scans + 2 * len(state.partners) + 3 * int(np.sum(state.blocks["proposals"]))
    return Counter(edge_scans=scans, augmentations=augmentations, work=work)


def propose_everywhere(team: Team, state: RoundState, rules: TieRules) -> int:
    """Fill the blocks with their proposals and with the sums of the bound. Return the arcs read."""
    return _on_all(team, find_arms, state) + _on_all(team, propose, state, rules)


def _on_all(team: Team, step: Callable[..., int], state: RoundState, *rules: TieRules) -> int:
    return sum(team.share(partial(step, state, *rules), len(state.blocks), tuning.BLOCKS_AT_A_TIME))


ALGORITHM = Algorithm(
    name="parallel-two-thirds",
    description="Rounds of disjoint 2-augmentations, on threads, until 2/3 − ε is proven",
    guarantee="2/3 − ε",
    time_bound="O(m) a round",
    source="This project, on a lemma of Pettie and Sanders 2004",
    solve=solve,
    parameters={"epsilon": 0.01, "seed": 0, "threads": None},
    takes_wide_integers=True,
)
