"""The graphs on which lightest perfect matchings are timed. Their weights may be 0.

Each has a perfect matching if its number of vertices is even, which it is unless `n` is odd.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from . import structures
from .skeleton import Skeleton
from .weights import edge_lengths

_SIDE = 10**6
_MEAN_DEGREE = 10


def delaunay_fine(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    # By Dillencourt's theorem, a Delaunay triangulation of an even size has a perfect matching.
    return _with_lengths(rng, structures.delaunay(rng, _vertices(n, m, 3)), _SIDE)


def delaunay_coarse(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    n = _vertices(n, m, 3)
    return _with_lengths(rng, structures.delaunay(rng, n), math.sqrt(n))


def discs(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """Uniform points joined within a radius, and the edges of a random perfect matching."""
    from scipy.spatial import KDTree

    n = _vertices(n, m, (_MEAN_DEGREE + 1) / 2)
    points = rng.random((n, 2))
    radius = math.sqrt(_MEAN_DEGREE / (math.pi * max(n, 1)))
    near = KDTree(points).query_pairs(radius, output_type="ndarray")
    matched = rng.permutation(n)[: n - n % 2].reshape(-1, 2)
    tails, heads = np.concatenate([near, matched]).T
    return _with_lengths(rng, Skeleton.from_ends(n, tails, heads, points), _SIDE)


def max_cut(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """A vertex for each side of each face of a triangulated sphere, joined in faces and across."""
    from scipy.spatial import ConvexHull

    # A triangulation of p points has 2p − 4 faces, so each further point adds two.
    count = max(structures.count_parts(n, m, vertices=6, edges=9) + 2, 4)
    points = rng.normal(size=(count, 3))
    hull = ConvexHull(points / np.linalg.norm(points, axis=1, keepdims=True))
    faces = np.unique(np.sort(hull.simplices, axis=1), axis=0).astype(np.int64)
    sides = faces[:, [0, 0, 1]] * count + faces[:, [1, 2, 2]]
    across = np.argsort(sides, axis=None).reshape(-1, 2)
    vertices = np.arange(sides.size).reshape(-1, 3)
    tails = np.concatenate([vertices, across[:, 0]], axis=None)
    heads = np.concatenate([np.roll(vertices, 1, axis=1), across[:, 1]], axis=None)
    skeleton = Skeleton.from_ends(sides.size, tails, heads)
    is_across = skeleton.u // 3 != skeleton.v // 3
    return replace(skeleton, weight=is_across * rng.integers(0, _SIDE, skeleton.m, endpoint=True))


def lattice(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """A square grid with an even side."""
    side = 2 * round(math.sqrt(structures.vertices_for(n, m, 2)) / 2)
    return structures.grid(rng, side**2)


def _vertices(n: int | None, m: int | None, edges_per_vertex: float) -> int:
    count = structures.vertices_for(n, m, edges_per_vertex)
    return count + count % 2 if n is None else count


def _with_lengths(rng: Generator, skeleton: Skeleton, side: float) -> Skeleton:
    return replace(skeleton, weight=np.rint(side * edge_lengths(rng, skeleton)).astype(np.int64))
