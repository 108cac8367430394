"""Graphs that make a careless solver slow: long chains of decisions, and many or deep blossoms."""

import math

import numpy as np
from numpy.random import Generator

from .family import trap
from .gadgets import Gadget, replicate
from .skeleton import Skeleton
from .structures import all_pairs, count_parts, require_one_size


@trap("time", "A path with the weights 1, 2, 3, …")
def rising_path(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """Only the last edge is locally heaviest, so each choice waits for the one before."""
    edges = count_parts(n and n - 1, m, vertices=1, edges=1)
    tails = np.arange(edges)
    return Skeleton.solved((tails, tails + 1, tails + 1), optimum=(edges + 1) ** 2 // 4)


@trap("time", "A path whose weights alternate n and n + 1")
def alternating_path(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """The heavier edges are matched first, and then one augmenting path undoes them all."""
    pairs = count_parts(n, m, vertices=2, edges=2)
    tails = np.arange(2 * pairs - 1)
    return Skeleton.solved((tails, tails + 1, 2 * pairs + tails % 2), optimum=2 * pairs * pairs)


@trap("time", "Blossoms nested n/2 deep")
def nested_blossoms(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """A ladder whose rails meet in vertex 0, with a pendant edge at its far end.

    The rungs are matched first. The search from vertex 0 then wraps one rung after another around
    its blossom. Last, the pendant edge gives an augmenting path of gain 1 through all of them.
    """
    depth = count_parts(n, m, vertices=2, edges=3)
    rung = 2 * depth + 2
    sides = np.arange(1, 2 * depth + 1)
    return Skeleton.solved(
        (sides[::2], sides[1::2], rung),
        (np.maximum(sides - 2, 0), sides, rung - 1),
        (sides[-1], sides[-1] + 1, depth + 1),
        optimum=depth * rung + 1,
    )


@trap("time", "Triangles, each joined to the next by one edge")
def triangle_chain(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """The corner at which a triangle meets the next one turns from each to the next."""
    count = count_parts(n, m, vertices=3, edges=4)
    joined = np.arange(count - 1)
    return _triangles(count, linked=3 * joined + joined % 3)


@trap("time", "Triangles, each joined to the next by three edges")
def triangle_tube(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    count = count_parts(n, m, vertices=3, edges=6)
    return _triangles(count, linked=np.arange(3 * count - 3))


@trap("time", "Gabow's clique with pendant edges")
def hardcard(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """A clique on 4K vertices, every second one with a pendant edge: n = 6K and m = 8K²."""
    require_one_size(n, m)
    size = max(round(math.sqrt((m or 0) / 8) if n is None else n / 6), 1)
    tails, heads = all_pairs(4 * size)
    pendants = np.arange(2 * size)
    return Skeleton.solved(
        (tails, heads, 1), (2 * pendants, 4 * size + pendants, 1), optimum=3 * size
    )


@trap("time", "Triangles and paths of 2 edges around one hub")
def windmill(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """The blades become one giant blossom, which the tree of every tail then reaches."""
    return _windmill(n, m, axle=90, blade=128, spoke=110, stalk=80, tail=70)


@trap("time", "The windmill with weights up to 6")
def light_windmill(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """With weights this small, all of that falls into a few dual steps."""
    return _windmill(n, m, axle=3, blade=6, spoke=5, stalk=2, tail=1)


@trap("time", "Triangles, each joined to the same two hubs")
def two_hubs(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """All triangles but two keep a free vertex, and a search from any of them reaches both hubs."""
    return _two_hubs(n, m, axle=8, side=4, spoke=5)


@trap("time", "The same with unit weights")
def unit_two_hubs(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    return _two_hubs(n, m, axle=1, side=1, spoke=1)


@trap("time", "Edges with both ends joined to two hubs")
def hub_diamonds(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """Disjoint edges, each of which forms a triangle with either hub."""
    edges = [(2, 3, 1), (0, 2, 1), (0, 3, 1), (1, 2, 2), (1, 3, 2)]
    return _around_hubs(n, m, Gadget(2, 2, edges), per_copy=1, offset=2)


@trap("time", "Cycles of 3 and 4 edges through one hub")
def hub_rings(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """A triangle and two cycles of 4 edges that all pass through the hub."""
    spokes = [(0, 1, 32), (0, 3, 27), (0, 4, 27), (0, 6, 19)]
    rims = [(1, 2, 25), (1, 5, 26), (2, 4, 13), (3, 4, 22), (5, 6, 16)]
    return _around_hubs(n, m, Gadget(1, 6, spokes + rims), per_copy=63, offset=7)


@trap("time", "Linked gadgets on two hubs")
def creeping_chain(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """Local search goes on finding gains along it, so `three-quarters` takes all its rounds."""
    spokes = [(0, 2, 4), (0, 3, 4), (0, 5, 44), (1, 3, 9), (1, 5, 103)]
    inside = [(2, 4, 66), (2, 5, 124), (3, 7, 93), (4, 5, 105), (4, 6, 56)]
    links = [(3, 9, 64), (3, 12, 127), (4, 8, 58), (4, 10, 6), (4, 12, 85)]
    links += [(5, 8, 97), (5, 11, 2), (6, 9, 48), (6, 12, 69), (7, 11, 6)]
    return _around_hubs(n, m, Gadget(2, 6, spokes + inside + links), per_copy=302, offset=-35)


def _windmill(
    n: int | None, m: int | None, *, axle: int, blade: int, spoke: int, stalk: int, tail: int
) -> Skeleton:
    edges = [(0, 1, axle), (2, 3, blade), (0, 2, spoke), (0, 3, spoke), (0, 4, stalk), (4, 5, tail)]
    return _around_hubs(n, m, Gadget(2, 4, edges), per_copy=blade + tail, offset=axle)


def _two_hubs(n: int | None, m: int | None, *, axle: int, side: int, spoke: int) -> Skeleton:
    edges = [(0, 1, axle), (2, 3, side), (3, 4, side), (2, 4, side), (0, 2, spoke), (1, 2, spoke)]
    return _around_hubs(n, m, Gadget(2, 3, edges), per_copy=side, offset=2 * spoke)


def _around_hubs(
    n: int | None, m: int | None, gadget: Gadget, *, per_copy: int, offset: int
) -> Skeleton:
    """Once every hub can have a copy to itself, each further copy adds the same to the optimum."""
    copies = max(count_parts(n, m, gadget.size, gadget.edges_per_copy), gadget.hubs)
    graph = replicate(gadget, copies)
    optimum = copies * per_copy + offset
    return Skeleton(graph.n, graph.u, graph.v, weight=graph.weight, optimum=optimum)


def _triangles(count: int, linked: np.ndarray) -> Skeleton:
    """Unit triangles, with each `linked` corner joined to the same corner of the next triangle."""
    corners = np.arange(3 * count).reshape(count, 3)
    return Skeleton.solved(
        (corners, np.roll(corners, 1, axis=1), 1), (linked, linked + 3, 1), optimum=3 * count // 2
    )
