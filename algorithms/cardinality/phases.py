"""`cardinality`: Hopcroft and Karp's phases in a general graph, by Gabow's method.

A phase augments along a maximal set of disjoint shortest augmenting paths, and the shortest length
then rises. With no augmenting path of 2k − 3 edges or fewer, the matching has 1 − 1/k of the
largest size. That takes k − 1 phases at most, and O(√n) phases reach the largest.
"""

import math
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ..certificate import Certificate
from ..interface import Algorithm, Solution
from ..objective import Objective
from ..primitives.adjacency import build_adjacency
from ..primitives.work import adjacency_work
from ..progress import announce
from . import levels, paths
from .forest import INNER, NONE, OUTER, empty_forest
from .karp_sipser import maximal_matching


def solve(graph: Graph, epsilon: float | None = None) -> Solution:
    """Without `epsilon` the answer is a largest, with a proof."""
    k = None if epsilon is None or epsilon * graph.n < 1 else math.ceil(1 / epsilon)
    solution = run_phases(graph, k)
    assert solution is not None
    return solution


def run_phases(graph: Graph, k: int | None = None, most: float = math.inf) -> Solution | None:
    """Go on to 1 − 1/k, or to the largest. None if that takes more than `most` phases."""
    # No augmenting path has more than n − 1 edges, so no event comes as late as n + 3.
    give_up_at = k or graph.n + 3
    start, arcs = build_adjacency(graph.n, graph.u, graph.v, np.ones(graph.m, np.int32))
    heads, degree = np.ascontiguousarray(arcs["head"]), np.diff(start)
    mate = maximal_matching(start, heads)
    first, second = empty_forest(mate), empty_forest(mate)
    level_search = levels.new_search(start, heads, first)
    path_search = paths.new_search(start, heads, first, second)
    work = adjacency_work(graph.n, graph.m) + 2 * len(heads) + 4 * graph.n
    counters = Counter(edge_scans=2 * len(heads), augmentations=0, phases=1, work=work)
    free = np.flatnonzero(degree)
    while True:
        announce(mate)
        free = free[mate[free] == NONE]
        is_found = levels.find_levels(level_search, free, give_up_at)
        levels.contract(level_search, second.node_of, path_search.duals)
        scans = int(level_search.status["scans"][0])
        counters.update(edge_scans=scans, work=scans + 5 * graph.n)
        if not is_found:
            break
        if counters["phases"] >= most:
            return None
        found, scans = paths.augment(path_search, free)
        counters.update(edge_scans=scans, augmentations=found, phases=1, work=scans)
        first.nodes["label"] = second.nodes["label"] = 0
    if k:
        return Solution(mate, 1 - 1 / k, counters)
    proof = _tutte_berge(first.nodes["label"], second.node_of, degree)
    return Solution(mate, 1.0, counters, proof, int(np.count_nonzero(mate != NONE)) // 2)


def _tutte_berge(label: NDArray, base: NDArray, degree: NDArray) -> Certificate:
    """After a search in vain: 1 on each inner vertex and blossom, and 1/2 on the unreached."""
    vertex_duals = np.select([label == INNER, (label == OUTER) | (degree == 0)], [2, 0], 1)
    is_blossom = np.bincount(base, minlength=len(base)) > 1
    numbers = np.where(is_blossom, np.cumsum(is_blossom) - 1, NONE).astype(np.int32)
    sets = int(is_blossom.sum())
    no_parents = np.full(sets, NONE, np.int32)
    return Certificate(vertex_duals, np.full(sets, 2), numbers[base], no_parents, denominator=2)


ALGORITHM = Algorithm(
    name="cardinality",
    description="Phases of shortest augmenting paths, for the largest size",
    guarantee="1 − ε, or 1 with no ε",
    time_bound="O(m min(1/ε, √n))",
    source="Hopcroft and Karp 1973; Gabow 2017",
    solve=solve,
    parameters={"epsilon": None},
    objectives=(Objective.MAX_SIZE,),
)
