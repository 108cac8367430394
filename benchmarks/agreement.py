"""Compares `exact` with LEMON on seeded graphs of every family and weight model.

Run as `python -m benchmarks.agreement [COUNT]`. Each certificate is verified too.
"""

import math
import sys
import time

import cyclopts
import numpy as np

from mwmlab import ALGORITHMS, Graph, InfeasibleError, generate, match, verify
from mwmlab.algorithms import Objective
from mwmlab.algorithms.counted_edges import edges_that_count
from mwmlab.algorithms.peers.lemon_peer import solve_batch
from mwmlab.algorithms.primitives.sums import exact_sum
from mwmlab.generators import FAMILIES, WEIGHT_MODELS

_KINDS = [
    (family, weights)
    for family in FAMILIES.values()
    if family.kind not in ("reference", "dense")
    for weights in ([] if family.weights else [None]) + list(WEIGHT_MODELS)
]
_FEWEST_EDGES, _MOST_EDGES = 20, 3000
_BATCH = 1000


def seeded_graph(seed: int) -> Graph:
    family, weights = _KINDS[seed % len(_KINDS)]
    share = np.random.default_rng(seed).random()
    m = int(_FEWEST_EDGES * (_MOST_EDGES / _FEWEST_EDGES) ** share)
    return generate(family.name, m=m, weights=weights, seed=seed)


def disagreements(seeds: range) -> list[str]:
    """One line for each seed and objective on which the two solvers differ."""
    graphs = [seeded_graph(seed) for seed in seeds]
    lines = []
    for objective in ALGORITHMS["lemon"].objectives:
        for seed, graph, peer in zip(seeds, graphs, solve_batch(graphs, objective), strict=True):
            weight = edges_that_count(graph, objective, None).weight
            theirs = exact_sum(weight[peer.mate[graph.u] == graph.v]) if peer else None
            ours = _our_weight(graph, objective)
            if ours != theirs and not _are_close(ours, theirs):
                lines.append(f"seed {seed}, {objective}: exact gives {ours}, LEMON {theirs}")
    return lines


def _our_weight(graph: Graph, objective: Objective) -> float | None:
    try:
        result = match(graph, objective=objective)
    except InfeasibleError:
        return None
    verify(graph, result)
    return result.weight


def _are_close(ours: float | None, theirs: float | None) -> bool:
    return isinstance(ours, float) and isinstance(theirs, float) and math.isclose(ours, theirs)


def main(count: int = 100_000) -> None:
    """Compare on the seeds 0 to COUNT − 1, under max-weight and min-weight-perfect."""
    if advice := ALGORITHMS["lemon"].missing():
        sys.exit(f"LEMON is not installed: {advice}")
    started, failures = time.perf_counter(), 0
    for first in range(0, count, _BATCH):
        for line in disagreements(range(first, min(first + _BATCH, count))):
            failures += 1
            print(line, flush=True)
        if sys.stderr.isatty():
            print(f"{min(first + _BATCH, count):,} of {count:,}", end="\r", file=sys.stderr)
    print(
        f"{count:,} graphs of {len(_KINDS)} kinds, {failures} disagreements,"
        f" {time.perf_counter() - started:.0f} s"
    )
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    cyclopts.run(main)
