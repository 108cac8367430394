"""120-bit weights on a complete graph of 200 vertices, against NetworkX in the same run.

Run `python -m benchmarks.wide_integers`. Both sides start from the same NetworkX graph.
"""

import itertools
import random
import sys
from collections.abc import Callable, Iterator
from functools import partial

import networkx as nx

import mwmlab

from .runner import Bench, Row, require_same, run, speed_up

_PLAYERS = 200

Weight = Callable[[int, int], int]


def uniform(draw: random.Random) -> Weight:
    return lambda first, second: draw.getrandbits(120)


def swiss(draw: random.Random) -> Weight:
    """The sixth round of a tournament: six criteria in 20 bits each, the weightiest first."""
    scores = sorted(sum(draw.choice((0, 1, 2)) for _ in range(5)) for _ in range(_PLAYERS))
    colours = [draw.choice((-2, -1, -1, 1, 1, 2)) for _ in scores]
    floated = [draw.random() < 0.1 for _ in scores]

    def weight(first: int, second: int) -> int:
        gap, colour = abs(scores[first] - scores[second]), abs(colours[first] + colours[second])
        criteria = [
            (draw.random() > 5 / _PLAYERS) << 19,  # they have not met
            100 - gap**2,
            colour < 4,
            4 - colour,
            not (gap and (floated[first] or floated[second])),
            _PLAYERS - abs(second - first - scores.count(scores[first]) // 2),
        ]
        return sum(value << 20 * place for place, value in enumerate(reversed(criteria)))

    return weight


def few_levels(draw: random.Random) -> Weight:
    """Ties in every field, so that each round of the refinement has much left to decide."""
    return lambda first, second: sum(draw.randrange(2) << shift for shift in range(0, 120, 17))


def against_networkx(model: Callable[[random.Random], Weight], bench: Bench) -> Iterator[Row]:
    weight, graph = model(random.Random(0)), nx.Graph()
    ends = itertools.combinations(range(_PLAYERS), 2)
    graph.add_weighted_edges_from((u, v, weight(u, v)) for u, v in ends)
    for objective, is_largest in (("max-weight", False), ("max-weight-max-size", True)):
        result = mwmlab.match(graph, objective=objective)
        mwmlab.verify(graph, result)
        solve = partial(nx.max_weight_matching, graph, is_largest)
        ours, theirs = bench.in_turns(
            partial(solve, backend="mwmlab"), partial(solve, backend="networkx"), warm_up=False
        )
        for pairs in (ours.outcome, theirs.outcome):
            total = sum(graph.edges[pair]["weight"] for pair in pairs)
            require_same(total, result.upper_bound or 0, objective)
        yield speed_up(objective, ours.seconds, "NetworkX", theirs.seconds, at_least=30)


if __name__ == "__main__":
    models = uniform, swiss, few_levels
    sys.exit(run({model.__name__: partial(against_networkx, model) for model in models}))
