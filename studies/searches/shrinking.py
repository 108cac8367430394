"""Makes a graph smaller and plainer for as long as it keeps some property, such as a failure."""

import itertools
import time
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ...graphs import Graph

# Tries without progress, for each pair of edges, before a local minimum is accepted.
_PATIENCE = 2


class _Sketch(NamedTuple):
    n: int
    edges: tuple[tuple[int, int, float], ...]

    def graph(self) -> Graph:
        u, v, weight = ([edge[place] for edge in self.edges] for place in range(3))
        return Graph.from_edges(np.array(u, int), np.array(v, int), weight or None, self.n)

    @property
    def bulk(self) -> tuple[int, int]:
        return len(self.edges), self.n

    @property
    def intricacy(self) -> tuple:
        weights = [weight for *_, weight in self.edges]
        is_real = any(isinstance(weight, float) for weight in weights)
        unusual = sum(weight <= 0 for weight in weights)
        return *self.bulk, is_real, unusual, sum(map(abs, weights))


def shrink(graph: Graph, holds: Callable[[Graph], bool], seconds: float) -> list[Graph]:
    """Ever simpler graphs for which `holds` is true, from this one to the simplest."""
    deadline, rng = time.monotonic() + seconds, np.random.default_rng(0)
    ends = graph.u.tolist(), graph.v.tolist()
    current = _Sketch(graph.n, tuple(zip(*ends, graph.weight.tolist(), strict=True)))
    found, tried = [current], {current}

    def accepts(sketch: _Sketch) -> bool:
        if sketch in tried or time.monotonic() > deadline:
            return False
        tried.add(sketch)
        return holds(sketch.graph())

    def descend(
        sketch: _Sketch, moves: Sequence[Callable[[_Sketch], Iterator[_Sketch]]]
    ) -> _Sketch:
        """After a success a move goes on from the same place, not from its start."""
        start = None
        while start != sketch:
            start = sketch
            for move in moves:
                place = 0
                while step := _first(move(sketch), place, sketch, accepts):
                    place, sketch = step
                    if sketch.intricacy < found[-1].intricacy:
                        found.append(sketch)
        return sketch

    smaller = [_without_vertices, _without_edges, _contracted]
    current = descend(current, [_without_vertices, _rescaled, *smaller[1:], _lighter])
    # No single step helps now, but one may after a step sideways.
    last_progress = len(tried)
    for _ in range(10 * _PATIENCE * len(current.edges) ** 2):
        is_spent = len(tried) - last_progress > _PATIENCE * len(current.edges) ** 2
        if is_spent or not current.edges or time.monotonic() > deadline:
            break
        if accepts(sideways := _varied(rng, current)):
            before, current = current, descend(sideways, smaller)
            last_progress = len(tried) if current.bulk < before.bulk else last_progress
    descend(found[-1], [_rescaled, _lighter])
    return [sketch.graph() for sketch in found]


def _first(
    candidates: Iterator[_Sketch], start: int, than: _Sketch, accepts: Callable[[_Sketch], bool]
) -> tuple[int, _Sketch] | None:
    for place, sketch in itertools.islice(enumerate(candidates), start, None):
        if sketch.n and sketch.intricacy < than.intricacy and accepts(sketch):
            return place, sketch
    return None


def _runs(count: int) -> Iterator[range]:
    """Halves, then quarters, and so on down to single items."""
    for length in (count >> halvings for halvings in range(1, count.bit_length())):
        yield from (range(start, start + length) for start in range(0, count, length))


def _without_vertices(sketch: _Sketch) -> Iterator[_Sketch]:
    used = {end for edge in sketch.edges for end in edge[:2]}
    yield _induced(sketch, sorted(used))
    # The two ends of an edge together, so that a perfect matching can remain.
    for gone in itertools.chain(_runs(sketch.n), (edge[:2] for edge in sketch.edges)):
        yield _induced(sketch, [vertex for vertex in range(sketch.n) if vertex not in gone])


def _without_edges(sketch: _Sketch) -> Iterator[_Sketch]:
    for gone in _runs(len(sketch.edges)):
        yield _Sketch(sketch.n, sketch.edges[: gone.start] + sketch.edges[gone.stop :])


def _contracted(sketch: _Sketch) -> Iterator[_Sketch]:
    """Two edges in a row made one vertex, which shortens a path or cycle and keeps its parity."""
    for first, second in itertools.combinations(sketch.edges, 2):
        if len(merged := {*first[:2], *second[:2]}) == 3:
            into = dict.fromkeys(merged, min(merged))
            edges = tuple((into.get(u, u), into.get(v, v), w) for u, v, w in sketch.edges)
            kept = [vertex for vertex in range(sketch.n) if into.get(vertex, vertex) == vertex]
            yield _induced(_Sketch(sketch.n, edges), kept)


def _rescaled(sketch: _Sketch) -> Iterator[_Sketch]:
    values = sorted({weight for *_, weight in sketch.edges})
    top = max(map(abs, values), default=0) or 1
    changes: list[Callable[[float], float]] = [
        lambda weight: 1,
        lambda weight: values.index(weight) + 1,
        lambda weight: round(weight - values[0]) + 1,
        *(lambda weight, to=to: round(weight / top * to) for to in (4, 10, 30, 100, 10**3, 10**6)),
    ]
    for change in changes:
        yield _Sketch(sketch.n, tuple((u, v, change(weight)) for u, v, weight in sketch.edges))


def _lighter(sketch: _Sketch) -> Iterator[_Sketch]:
    for place, (u, v, weight) in enumerate(sketch.edges):
        # Steps of one would take too long from a large weight.
        for less in (1, int(weight / 2), int(weight) - max(1, int(weight) // 8)):
            edge = u, v, type(weight)(less)
            yield _Sketch(sketch.n, (*sketch.edges[:place], edge, *sketch.edges[place + 1 :]))


def _varied(rng: Generator, sketch: _Sketch) -> _Sketch:
    """As large as before: two vertices swapped, an end moved, or another edge's weight taken."""
    edges, order, move = list(sketch.edges), list(range(sketch.n)), rng.random()
    place, other = rng.integers(len(edges), size=2)
    u, v, weight = edges[place]
    vertex = int(rng.integers(sketch.n))
    if move < 0.4:
        order[u], order[vertex] = order[vertex], order[u]
    elif move < 0.8:
        edges[place] = (u if rng.random() < 0.5 else v), vertex, weight
    else:
        edges[place] = u, v, edges[other][2]
    return _induced(_Sketch(sketch.n, tuple(edges)), order)


def _induced(sketch: _Sketch, vertices: list[int]) -> _Sketch:
    """On these vertices, numbered in this order, without loops and parallel edges."""
    number = {vertex: place for place, vertex in enumerate(vertices)}
    weights = {
        (min(number[u], number[v]), max(number[u], number[v])): weight
        for u, v, weight in sketch.edges
        if u != v and u in number and v in number
    }
    return _Sketch(
        len(vertices), tuple((*ends, weight) for ends, weight in sorted(weights.items()))
    )
