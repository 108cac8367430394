"""Which vertices are joined. Each function takes at least one of n and m.

`gnm`, `bipartite` and `rmat` have exactly m edges. The others come as near as their shape allows.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ..graphs import InputError
from ..graphs.limits import EDGES
from .skeleton import Skeleton

_POWER_LAW_EXPONENT = 0.7
# Graph500's chances 0.57, 0.19, 0.19 and 0.05 as running sums.
_RMAT_QUADRANTS = (0.57, 0.76, 0.95)
# Some of a point's nearest neighbours choose it in turn, and the two arcs are one edge.
_EDGES_PER_NEIGHBOUR = 0.6


def gnm(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """m distinct edges, every choice as likely as any other."""
    if n is None:
        n = max((m or 0) // 5, _clique_size(m or 0))
    # Pairs are numbered row by row, and the row of u starts at first_pair[u].
    first_pair = np.concatenate([[0], np.cumsum(np.arange(n - 1, 0, -1))])
    chosen = _choose_pairs(rng, n, m, pairs=int(first_pair[-1]))
    u = np.searchsorted(first_pair, chosen, side="right") - 1
    return Skeleton(n, u.astype(np.int32), (chosen - first_pair[u] + u + 1).astype(np.int32))


def bipartite(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """m distinct edges between the first n // 2 vertices and the rest."""
    if n is None:
        n = max((m or 0) // 5, math.ceil(2 * math.sqrt(m or 0)))
    left = n // 2
    u, v = np.divmod(_choose_pairs(rng, n, m, pairs=left * (n - left)), max(n - left, 1))
    return Skeleton(n, u.astype(np.int32), (left + v).astype(np.int32))


def power_law(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """m draws of two ends, each with a probability that falls as a power of its number."""
    if n is None:
        n = max((m or 0) // 8, 2 * _clique_size(m or 0))
    if n == 0:
        return complete(rng, n=0)
    shares = np.arange(1, n + 1) ** -_POWER_LAW_EXPONENT
    # Counts for each vertex, paired by one shuffle: the same law as single draws, and quicker.
    counts = rng.multinomial(8 * n if m is None else m, shares / shares.sum(), size=2)
    tails, heads = (np.repeat(np.arange(n, dtype=np.int32), row) for row in counts)
    rng.shuffle(heads)
    return Skeleton.from_ends(n, tails, heads)


def rmat(rng: Generator, n: int | None = None, m: int | None = None, k: int = 16) -> Skeleton:
    """Graph500's Kronecker graph: k draws for each vertex, each of a quadrant for each bit.

    Ends beyond n are drawn again, so n need not be a power of two. Loops and repeats are dropped,
    and the vertices are numbered at random. From m, the draws go on until there are m edges.
    """
    require_one_size(n, m)
    if n is None:
        n = max((m or 0) // k, 4 * _clique_size(m or 0))
    EDGES.check(k * n)
    tails = heads = np.empty(0, np.int32)
    # Repeats count against the draws, but not against m.
    while (lacking := (k * n if m is None else m) - len(tails)) > 0:
        ends = np.zeros((2, lacking), np.int32)
        for _ in range((n - 1).bit_length()):
            quadrant = np.searchsorted(_RMAT_QUADRANTS, rng.random(lacking)).astype(np.int32)
            ends = 2 * ends + np.stack([quadrant >> 1, quadrant & 1])
        ends = ends[:, ends.max(axis=0) < n]
        tails, heads = np.append(tails, ends[0]), np.append(heads, ends[1])
        if m is not None:
            distinct = Skeleton.from_ends(n, tails, heads)
            tails, heads = distinct.u, distinct.v
    numbers = rng.permutation(n).astype(np.int32)
    return Skeleton.from_ends(n, numbers[tails], numbers[heads])


def mycielski(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """The Mycielski graph nearest in size: one edge, then 5, 11, 23, … vertices, and no triangle.

    A step gives each vertex a twin with the same neighbours, and joins a new vertex to all twins.
    """
    require_one_size(n, m)
    size, tails, heads = 2, np.array([0], np.int32), np.array([1], np.int32)
    while True:
        edges = 3 * len(tails) + size
        now, then, wanted = (len(tails), edges, m or 0) if n is None else (size, 2 * size + 1, n)
        if wanted**2 <= now * then:
            return Skeleton.from_ends(size, tails, heads)
        EDGES.check(edges)
        twins = np.arange(size, 2 * size, dtype=np.int32)
        tails, heads = (
            np.concatenate([tails, tails, heads, twins]),
            np.concatenate([heads, heads + size, tails + size, np.full_like(twins, 2 * size)]),
        )
        size = 2 * size + 1


def grid(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    return _lattice(vertices_for(n, m, edges_per_vertex=2), dimensions=2)


def grid_3d(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    return _lattice(vertices_for(n, m, edges_per_vertex=3), dimensions=3)


def delaunay(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """The Delaunay triangulation of uniform points in the unit square."""
    from .triangulation import triangulate

    n = vertices_for(n, m, edges_per_vertex=3)
    if n < 4:
        return complete(rng, n=n)
    return triangulate(rng.random((n, 2)))


def knn(rng: Generator, n: int | None = None, m: int | None = None, k: int = 10) -> Skeleton:
    """Uniform points in the unit square, each joined to its k nearest."""
    from scipy.spatial import KDTree

    n = vertices_for(n, m, edges_per_vertex=_EDGES_PER_NEIGHBOUR * k)
    if n <= k:
        return complete(rng, n=n)
    EDGES.check(round(n * k * _EDGES_PER_NEIGHBOUR))
    points = rng.random((n, 2))
    tree = KDTree(points, balanced_tree=False)
    # Asking in the tree's own order keeps it in the cache.
    askers = tree.indices.astype(np.int32)
    nearest = tree.query(points[askers], k + 1, workers=-1)[1][:, 1:].astype(np.int32)
    return Skeleton.from_ends(n, np.repeat(askers, k), nearest.ravel(), points)


def complete(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """All pairs of uniform points in the unit square."""
    require_one_size(n, m)
    if n is None:
        n = round(math.sqrt(2 * (m or 0)))
    return Skeleton(n, *all_pairs(n), rng.random((n, 2)))


def all_pairs(n: int) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    EDGES.check(math.comb(n, 2))
    u, v = np.triu_indices(n, 1)
    return u.astype(np.int32), v.astype(np.int32)


def vertices_for(n: int | None, m: int | None, edges_per_vertex: float) -> int:
    """The number of vertices of a shape in which it fixes the number of edges."""
    require_one_size(n, m)
    return round((m or 0) / edges_per_vertex) if n is None else n


def count_parts(n: int | None, m: int | None, vertices: int, edges: int) -> int:
    """How many parts of that many vertices and edges come nearest to the size; at least one."""
    return max(round(vertices_for(n, m, edges / vertices) / vertices), 1)


def require_one_size(n: int | None, m: int | None) -> None:
    if n is not None and m is not None:
        raise InputError("give n or m, not both: in this family one fixes the other")


def _clique_size(m: int) -> int:
    """The fewest vertices that have room for m edges."""
    return math.ceil((1 + math.sqrt(1 + 8 * m)) / 2)


def _choose_pairs(rng: Generator, n: int, m: int | None, pairs: int) -> NDArray[np.int64]:
    if m is None:
        m = min(5 * n, pairs)
    if m > pairs:
        raise InputError(f"{n:,} vertices have room for {pairs:,} edges, not {m:,}")
    return np.sort(rng.choice(pairs, m, replace=False, shuffle=False))


def _lattice(vertices: int, dimensions: int) -> Skeleton:
    side = round(vertices ** (1 / dimensions))
    numbers = np.arange(side**dimensions, dtype=np.int32).reshape((side,) * dimensions)
    layers = [np.moveaxis(numbers, axis, 0) for axis in range(dimensions)]
    tails = np.concatenate([layer[:-1].ravel() for layer in layers])
    heads = np.concatenate([layer[1:].ravel() for layer in layers])
    return replace(Skeleton.from_ends(numbers.size, tails, heads), shape=numbers.shape)
