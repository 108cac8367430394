"""Vinkemeier and Hougardy: from Preis's matching, passes of augmentations that gain a factor β.

A pass makes the matching maximal, and then applies a good β-augmentation at each of its edges. With
r = 1/2 at first, a pass has β = 4/(2 + 3r), and r then becomes (4 + 9r(4 + r))/48. So the shortfall
d = 2/3 − r becomes d − 3d²/16, and the paper needs O(1/ε) passes.

Our guarantee does not rest on that recurrence. We stop once one of two proofs gives 2/3 − ε:

- the bound from the gains of all arms, which `parallel.py` states;
- a pass that finds nothing. The augmentations along an optimum M* add 2·w(M*) and remove 3·w(M),
  and each adds less than β times what it removes. So the ratio is above 2/(3β) = 2/3 − d/2, and
  d is halved at once, where the paper would repeat such passes.
"""

from collections import Counter

import numpy as np

from ...graphs import Graph
from ...kernels import SLICE
from ...kernels.threads import Team
from ..half import preis
from ..interface import Algorithm, Solution
from ..primitives.adjacency import build_adjacency
from ..primitives.matched_edges import matched_edges
from ..primitives.partners import pair_all
from ..primitives.weight_types import summable
from ..primitives.work import adjacency_work
from ..progress import announce
from .beta_augmentations import augment_around, make_maximal
from .claims import no_proposals
from .parallel import LEAST_EPSILON, propose_everywhere
from .proposals import TieRules


def solve(graph: Graph, epsilon: float) -> Solution:
    epsilon = max(epsilon, LEAST_EPSILON)
    begun, weight = preis.solve(graph), summable(graph.weight)
    state = no_proposals(build_adjacency(graph.n, graph.u, graph.v, weight))
    partners, matched = state.partners, matched_edges(graph, begun.mate)
    pair_all(partners, graph.u[matched], graph.v[matched], weight[matched])
    counters = Counter(begun.counters)
    counters.update(augmentations=0, rounds=0, work=adjacency_work(graph.n, graph.m) + 2 * graph.m)
    shortfall, proven = 2 / 3 - 1 / 2, False
    while not proven:
        for first in range(0, graph.m, SLICE):
            edges = slice(first, first + SLICE)
            make_maximal(graph.u[edges], graph.v[edges], weight[edges], partners)
        firsts = np.flatnonzero(partners["mate"] > np.arange(graph.n))
        centres = np.column_stack([firsts, partners["mate"][firsts]])
        done = augment_around(centres, 4 / (4 - 3 * shortfall), state.adjacency, partners)
        announce(partners["mate"])
        scans = graph.m + propose_everywhere(Team(1), state, TieRules(0, 0))
        counters.update(done, rounds=1)
        counters.update(edge_scans=scans, work=scans + 5 * graph.n)
        held, gains = (float(state.blocks[name].sum()) for name in ("held", "gains"))
        is_idle = done["augmentations"] == 0
        proven = gains <= 4 * epsilon * held or (is_idle and shortfall <= epsilon)
        shortfall -= shortfall / 2 if is_idle else 3 * shortfall**2 / 16
    return Solution(partners["mate"], max(2 / 3 - epsilon, 0.0), counters)


ALGORITHM = Algorithm(
    name="vinkemeier-hougardy",
    description="Passes of short augmentations that gain a falling factor; deterministic",
    guarantee="2/3 − ε",
    time_bound="O(m) a pass",
    source="Vinkemeier and Hougardy 2005",
    solve=solve,
    parameters={"epsilon": 0.01},
    takes_wide_integers=True,
)
