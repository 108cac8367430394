"""An endless supply of small graphs: many structures, each under many kinds of weights."""

import itertools
from collections.abc import Callable, Sequence

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ...generators import replicate
from ...graphs import Graph
from .gadget_moves import random_gadget

Pairs = list[tuple[int, int]]

# Sums of these fit 32 bits, and sums of the large ones are exact in a double.
_PLAIN_BITS, _LARGE_BITS = 20, 40


def small_graph(rng: Generator, vertices: int, weights: Sequence[str], perfect: bool) -> Graph:
    """At most `vertices`, under one of these `WEIGHTS`, and if asked with a perfect matching."""
    n = int(rng.integers(1, vertices + 1))
    n = max(2, n - n % 2) if perfect else n
    pairs = _STRUCTURES[rng.integers(len(_STRUCTURES))](rng, n)
    if perfect:
        pairs += [(u, v) for u, v in rng.permutation(n).reshape(-1, 2).tolist()]
    ends = np.array(sorted({(min(p), max(p)) for p in pairs if p[0] != p[1]}), int).reshape(-1, 2)
    # The first kind gets half of the graphs, since most faults need nothing rarer.
    kind = weights[0] if rng.random() < 0.5 else weights[int(rng.integers(len(weights)))]
    weight = WEIGHTS[kind](rng, ends, n)
    if rng.random() < 0.8:
        ends = rng.permutation(n)[ends]
    return Graph.from_edges(ends[:, 0], ends[:, 1], weight, n)


def _sparse(rng: Generator, n: int) -> Pairs:
    return [(u, v) for u, v in rng.integers(n, size=(rng.integers(4 * n), 2)).tolist()]


def _dense(rng: Generator, n: int) -> Pairs:
    density = rng.uniform(0.1, 1.2)
    return [pair for pair in itertools.combinations(range(n), 2) if rng.random() < density]


def _bipartite(rng: Generator, n: int) -> Pairs:
    left = rng.integers(n + 1)
    return [(u, v) for u, v in _dense(rng, n) if u < left <= v]


def _path_or_ring(rng: Generator, n: int) -> Pairs:
    return [(u, (u + 1) % n) for u in range(n - rng.integers(2))]


def _tree(rng: Generator, n: int) -> Pairs:
    """From a star to a thin tree."""
    power = rng.choice([0.3, 1, 5])
    return [(int(v * rng.random() ** power), v) for v in range(1, n)]


def _grid(rng: Generator, n: int) -> Pairs:
    width = int(rng.integers(2, 7))
    steps = [1, width, width + 1][: rng.integers(2, 4)]
    return [(u, u + s) for u in range(n) for s in steps if u + s < n and (s == width or ~u % width)]


def _ears(rng: Generator, n: int) -> Pairs:
    """Odd paths between vertices that are there already: blossoms within blossoms, and stems."""
    pairs: Pairs = []
    size = 1
    while size < n:
        inner = min(n - size, int(rng.choice([1, 2, 2, 2, 4])))
        path = [int(rng.integers(size)), *range(size, size + inner)]
        pairs += itertools.pairwise(path + ([] if inner % 2 else [int(rng.integers(size))]))
        size += inner
    return pairs


def _neighbours(rng: Generator, n: int) -> Pairs:
    points = rng.random(n) + 1j * rng.random(n)
    nearest = np.argsort(abs(points[:, None] - points))[:, 1 : rng.integers(3, 7)]
    return [(u, v) for u in range(n) for v in nearest[u].tolist()]


def _clusters(rng: Generator, n: int) -> Pairs:
    size = rng.integers(3, 8)
    within = [(u, v) for u, v in _dense(rng, n) if u // size == v // size]
    return within + _sparse(rng, n)[: rng.integers(n)]


def _gadgets(rng: Generator, n: int) -> Pairs:
    graph = replicate(random_gadget(rng), n)
    return [(u, v) for u, v in zip(graph.u.tolist(), graph.v.tolist(), strict=True) if v < n]


_STRUCTURES: list[Callable[[Generator, int], Pairs]] = [
    *(_sparse, _sparse, _sparse, _dense, _dense, _bipartite, _path_or_ring, _tree, _grid),
    *(_ears, _ears, _neighbours, _clusters, _gadgets),
]


def _positive(rng: Generator, ends: NDArray, n: int) -> NDArray:
    """Few values make ties. The rest are near ties, wide ranges, and sums over the ends."""
    m, style = len(ends), rng.random()
    top = int(2 ** rng.uniform(0, 4 if rng.random() < 0.6 else _PLAIN_BITS))
    draws = rng.integers(1, top + 1, m)
    if style < 0.65:
        return draws
    if style < 0.8:
        return draws + int(2 ** rng.uniform(0, _PLAIN_BITS))
    if style < 0.9:
        return 2 ** rng.integers(0, top.bit_length() + 1, m)
    return rng.integers(1, top + 1, n)[ends].sum(axis=1) + rng.integers(0, rng.integers(1, 4), m)


def _signed(rng: Generator, ends: NDArray, n: int) -> NDArray:
    weight = _positive(rng, ends, n)
    return weight - (rng.choice(weight) if len(weight) else 0)


def _real(rng: Generator, ends: NDArray, n: int) -> NDArray:
    """Tenths tie on paper and not in binary."""
    if rng.random() < 0.5:
        return _positive(rng, ends, n) / 10
    return (1 - rng.random(len(ends))) * 10.0 ** rng.integers(-3, 4)


def _large(rng: Generator, ends: NDArray, n: int) -> NDArray:
    if rng.random() < 0.5:
        return _positive(rng, ends, n) + 2**_LARGE_BITS
    return rng.integers(1, 2**_LARGE_BITS, len(ends))


WEIGHTS = {"positive": _positive, "signed": _signed, "real": _real, "large": _large}
