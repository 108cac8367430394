"""ApproxMWM, from Section IV of Duan and Pettie 2010: round the weights, and repeat Improve.

Weights are rounded up, since rounding down would drop light edges. An edge then falls through
O(log(n/ε)) ranks, whatever the range of the weights. Rounding keeps at most 50 bits, so it raises
an ε below n·2⁻⁴⁹ to that.
"""

import math
from collections import Counter

from ...graphs import Graph
from ..interface import Algorithm, Solution
from ..primitives.weight_types import coarsened
from ..primitives.work import adjacency_work
from ..progress import announce
from .improve import empty_matching, improve

# The part of ε that rounding may cost. The weights are then at most 32n/ε.
_ROUNDING_SHARE = 1 / 16


def approx_mwm(graph: Graph, epsilon: float) -> Solution:
    weight, loss = coarsened(graph.weight, graph.n // 2, epsilon * _ROUNDING_SHARE)
    # This raises only an ε that is too small for the bits of a float.
    epsilon = max(epsilon, 2 * loss)
    search = empty_matching(graph, weight)
    setup = adjacency_work(graph.n, graph.m) + 4 * graph.m + 5 * graph.n
    counters = Counter(edge_scans=0, augmentations=0, rounds=0, work=setup)
    rounds = math.ceil((math.log(3 / 4) - math.log(epsilon - loss)) / math.log(14 / 13))
    for _ in range(max(rounds, 1)):
        counts = improve(search)
        counters.update(counts, rounds=1)
        if counts["augmentations"] == 0:
            break
        announce(search.partners["mate"])
    return Solution(search.partners["mate"], max(3 / 4 - epsilon, 0.0), counters)


ALGORITHM = Algorithm(
    name="three-quarters",
    description="Rounds of disjoint 3-augmentations, the largest gains first",
    guarantee="3/4 − ε",
    time_bound="O(m log(n/ε) log 1/ε)",
    source="Duan and Pettie 2010, Section IV",
    solve=approx_mwm,
    parameters={"epsilon": 0.01},
    takes_wide_integers=True,
)
