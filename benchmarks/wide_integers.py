"""120-bit weights on a complete graph of 200 vertices, against NetworkX in the same run.

Run `python -m benchmarks.wide_integers`. Both sides start from the same NetworkX graph.
"""

import itertools
import random
import statistics
import time
from collections.abc import Callable

import networkx as nx

import mwmlab

_PLAYERS = 200
_TARGET = 30
_OUR_REPEATS = 5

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


def _timed(graph: nx.Graph, largest: bool, backend: str) -> tuple[float, int]:
    started = time.perf_counter()
    pairs = nx.max_weight_matching(graph, largest, backend=backend)
    return time.perf_counter() - started, sum(graph.edges[pair]["weight"] for pair in pairs)


def main() -> None:
    print(f"| Weights | maxcardinality | mwmlab, s | NetworkX, s | Speed-up | ≥ {_TARGET}× |")
    print("|---|---|---|---|---|---|")
    for model, largest in itertools.product((uniform, swiss, few_levels), (False, True)):
        weight, graph = model(random.Random(0)), nx.Graph()
        ends = itertools.combinations(range(_PLAYERS), 2)
        graph.add_weighted_edges_from((u, v, weight(u, v)) for u, v in ends)
        result = mwmlab.match(graph, objective="max-weight-max-size" if largest else "max-weight")
        mwmlab.verify(graph, result)
        runs = [_timed(graph, largest, "mwmlab") for _ in range(_OUR_REPEATS)]
        theirs, optimum = _timed(graph, largest, "networkx")
        if {result.upper_bound, *(total for _, total in runs)} != {optimum}:
            raise SystemExit(f"{model.__name__}: the optimum is not NetworkX's")
        ours = statistics.median(seconds for seconds, _ in runs)
        verdict = "met" if theirs / ours >= _TARGET else "**missed**"
        cells = f"{ours:.4f} | {theirs:.2f} | {theirs / ours:.0f}× | {verdict}"
        print(f"| {model.__name__} | {largest} | {cells} |")


if __name__ == "__main__":
    main()
