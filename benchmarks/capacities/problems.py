"""Rows against columns with capacities. The costs are integers, which the flow solvers need.

Each function takes a factor by which to shrink the problem, and returns the input and the options
of `match`. The rows are the first vertices.
"""

from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

import mwmlab

Posed = tuple[Any, dict[str, Any]]

_MOST_PAIRS = {"objective": "min-weight-max-size"}
_MATRIX = _MOST_PAIRS | {"bipartite": True}


def reviewers(shrink: int) -> Posed:
    """2,000 papers and 1,000 reviewers, each a mixture of 30 topics."""
    rng = np.random.default_rng(0)
    papers, people = (rng.dirichlet(np.full(30, 0.1), count // shrink) for count in (2000, 1000))
    costs = np.rint(1e6 * (1 - papers @ people.T)).astype(np.int64)
    return costs, _MATRIX | {"capacity": (3, 8), "minimum": (3, 2)}


def choices(shrink: int) -> Posed:
    """100,000 people rank 5 of 1,000 options with 105 seats, whose appeal falls as rank^−0.8."""
    rng, people, options = np.random.default_rng(0), 100_000 // shrink, max(1000 // shrink, 5)
    appeal = np.arange(1, options + 1) ** -0.8
    wishes = rng.choice(options, (people, 5), p=appeal / appeal.sum())
    while (repeats := (np.diff(np.sort(wishes)) == 0).any(axis=1)).any():
        wishes[repeats] = rng.choice(options, (repeats.sum(), 5), p=appeal / appeal.sum())
    u, ranks = np.divmod(np.arange(5 * people), 5)
    graph = mwmlab.Graph.from_edges(u, people + wishes.ravel(), ranks + 1, people + options)
    return graph, _MOST_PAIRS | {"capacity": np.repeat([1, 105], [people, options])}


def depots(shrink: int) -> Posed:
    """Distances from 20,000 uniform points to 100, which take 200 each."""
    rng, count = np.random.default_rng(0), max(100 // shrink, 1)
    distances = cdist(rng.random((200 * count, 2)), rng.random((count, 2)))
    return np.rint(1e6 * distances).astype(np.int64), _MATRIX | {"capacity": (1, 200)}


def sparse(shrink: int, degree: int = 10, times: int = 1) -> Posed:
    """The heaviest choice among 10⁶ random edges, with capacities from 1 to 5, so many times."""
    rng, edges = np.random.default_rng(0), 10**6 // shrink
    side = max(edges // degree, 1)
    u, v = rng.integers(side, size=(2, edges))
    graph = mwmlab.Graph.from_edges(u, side + v, rng.integers(1, 10**6, edges), 2 * side)
    return graph, {"capacity": times * rng.integers(1, 6, 2 * side)}
