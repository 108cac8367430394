"""Random gadgets, and small changes to them."""

import itertools
from collections.abc import Iterator

from numpy.random import Generator

from ...generators import Gadget

_MOST_HUBS = 3
_MOST_VERTICES = 6
# Solvers are slowed by ties and near ties, so a gadget draws its weights from one narrow range.
_WEIGHT_RANGES = ((1, 1), (1, 2), (1, 4), (3, 6), (1, 8), (4, 8), (64, 128), (1, 128))

Edge = tuple[int, int, float]


def random_gadget(rng: Generator) -> Gadget:
    return _petals(rng) if rng.random() < 0.5 else _tangle(rng)


def _petals(rng: Generator) -> Gadget:
    """Loops and tails on the hubs. Lighter ones come into play when the first has done its part."""
    hubs, top = int(rng.choice([1, 2, 3], p=(0.5, 0.35, 0.15))), int(rng.choice([8, 32, 128]))
    low = 1 + int(rng.choice([0, top // 2]))
    paths = [[*pair] for pair in itertools.combinations(range(hubs), 2) if rng.random() < 0.7]
    scales, end = [1.0] * (len(paths) + 1), hubs
    for _ in range(rng.integers(2, 4)):
        first, last = (int(rng.integers(hubs)) * (rng.random() < 0.4) for _ in range(2))
        inner = range(end, end + rng.choice([1, 2, 3, 4], p=(0.15, 0.55, 0.15, 0.15)))
        paths.append([first, *inner, last] if rng.random() < 0.6 else [first, *inner])
        scales.append(rng.uniform(0.3, 1))
        end = inner.stop
    edges: list[Edge] = [
        (min(pair), max(pair), max(1, round(scale * rng.integers(low, top + 1))))
        for path, scale in zip(paths, scales, strict=False)
        for pair in itertools.pairwise(path)
    ]
    return _tidied(hubs, end - hubs, edges) or _tangle(rng)


def _tangle(rng: Generator) -> Gadget:
    """Edges anywhere. Most hang on hubs, some form a chain, and some do both."""
    while True:
        hubs = int(rng.choice(_MOST_HUBS + 1, p=(0.15, 0.3, 0.4, 0.15)))
        size = int(rng.integers(1, _MOST_VERTICES))
        low, high = _WEIGHT_RANGES[rng.integers(len(_WEIGHT_RANGES))]
        places = list(_places(hubs, size, chained=not hubs or rng.random() < 0.2))
        count = min(len(places), size + int(rng.integers(size + hubs + 1)))
        chosen = rng.choice(len(places), count, replace=False)
        ends = [places[place] for place in chosen]
        edges: list[Edge] = [(u, v, int(rng.integers(low, high + 1))) for u, v in ends]
        if gadget := _tidied(hubs, size, edges):
            return gadget


def changed(rng: Generator, gadget: Gadget) -> Gadget:
    """Reweigh, drop or add an edge or a few, or hang a new vertex on."""
    while True:
        hubs, size, edges = gadget.hubs, gadget.size, list(gadget.edges)
        for _ in range(rng.geometric(0.5)):
            index, move = rng.integers(len(edges)), rng.random()
            u, v, weight = edges[index]
            near = max(1, weight + round(rng.normal() * max(1, weight / 4)))
            if move < 0.4:
                edges[index] = u, v, near
            elif move < 0.55 and len(edges) > 1:
                del edges[index]
            elif move < 0.7 and size < _MOST_VERTICES:
                end = hubs + size
                edges = [(a, b + (b >= end), w) for a, b, w in edges]
                edges.append((int(rng.integers(end)), end, near))
                size += 1
            else:
                places = list(_places(hubs, size, chained=not hubs or rng.random() < 0.2))
                edges.append((*places[rng.integers(len(places))], near))
        if (result := _tidied(hubs, size, edges)) and result != gadget:
            return result


def simpler(gadget: Gadget) -> Iterator[Gadget]:
    """The gadget without each of its edges."""
    for edge in gadget.edges:
        others = [other for other in gadget.edges if other != edge]
        if result := _tidied(gadget.hubs, gadget.size, others):
            yield result


def _places(hubs: int, size: int, chained: bool) -> Iterator[tuple[int, int]]:
    own = range(hubs, hubs + size)
    yield from itertools.combinations(range(hubs + size), 2)
    yield from itertools.product(own, range(own.stop, own.stop + size) if chained else [])


def _tidied(hubs: int, size: int, edges: list[Edge]) -> Gadget | None:
    """Without unused vertices and repeated edges, or None if the copies would lie apart."""
    if not any(u < hubs <= v or v >= hubs + size for u, v, _ in edges):
        return None
    ends = {end for edge in edges for end in edge[:2]}
    shared = [hub for hub in range(hubs) if hub in ends]
    own = [vertex for vertex in range(hubs, hubs + size) if {vertex, vertex + size} & ends]
    order = [*shared, *own, *(vertex + size for vertex in own)]
    weights = {(order.index(u), order.index(v)): weight for u, v, weight in edges}
    return Gadget(len(shared), len(own), tuple((u, v, w) for (u, v), w in sorted(weights.items())))
