"""One step of a run: what happened, and how things stand after it."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..duals import Exact

# A vertex is its number while a run is recorded, and its label once a step is `named`.
Vertex = Any
Edge = tuple[Vertex, Vertex]


class Blossom(NamedTuple):
    """`cycle` has the edges that join its parts, each of which is a vertex or a smaller blossom."""

    vertices: tuple[Vertex, ...]
    z: Exact
    cycle: tuple[Edge, ...]


@dataclass(frozen=True, repr=False)
class Step:
    """What an algorithm did, and its state afterwards. What it does not have is empty.

    Attributes
    ----------
    kind
        One of `start`, `plant`, `grow`, `shrink`, `path`, `augment`, `rest`, `adjust`, `dissolve`,
        `release`, `pass`, `bid`, `finish`, `keep`, `skip` and `end`.
    text
        One sentence on what happened and why.
    stage
        The scale, round or phase that it belongs to.
    weights
        The edges in play, with the weights that the algorithm works with. Those may be rounded,
        scaled or negated, as the stage's first step says. The duals are in their unit.
    matching, eligible
        The matched edges, and those that the algorithm may use now.
    trees
        The edges of the alternating trees, outside blossoms.
    outer, inner
        The vertices of those trees at an even and at an odd distance from a root.
    blossoms
        Each comes before those that it holds.
    y
        The dual of each vertex.
    focus
        The vertices and edges that the sentence is about. A vertex v stands here as (v, v).
    """

    kind: str = ""
    text: str = ""
    stage: str = ""
    weights: Mapping[Edge, Exact] = field(default_factory=dict)
    matching: Sequence[Edge] = ()
    eligible: Sequence[Edge] = ()
    trees: Sequence[Edge] = ()
    outer: Sequence[Vertex] = ()
    inner: Sequence[Vertex] = ()
    blossoms: Sequence[Blossom] = ()
    y: Mapping[Vertex, Exact] = field(default_factory=dict)
    focus: Sequence[Edge] = ()

    def __repr__(self) -> str:
        return f"<{self.kind}: {self.text}>"


def edge(u: int, v: int) -> Edge:
    return (u, v) if u < v else (v, u)


def pairs_of(mate: Iterable[int]) -> list[Edge]:
    return [(u, int(v)) for u, v in enumerate(mate) if u < v]


def named(steps: Sequence[Step], labels: Sequence[Hashable]) -> list[Step]:
    """The same steps with labels for numbers. They still share their edges and their weights."""
    names = list(labels)
    named_edges = {(u, v): (a, b) for u, a in enumerate(names) for v, b in enumerate(names)}

    def edges(numbered: Iterable[Edge]) -> list[Edge]:
        return [named_edges[one] for one in numbered]

    def vertices(numbered: Iterable[int]) -> list[Vertex]:
        return [names[one] for one in numbered]

    distinct = {id(step.weights): step.weights for step in steps}
    weights = {
        key: dict(zip(edges(one), one.values(), strict=True)) for key, one in distinct.items()
    }
    return [
        replace(
            step,
            weights=weights[id(step.weights)],
            matching=edges(step.matching),
            eligible=edges(step.eligible),
            trees=edges(step.trees),
            outer=vertices(step.outer),
            inner=vertices(step.inner),
            blossoms=[
                Blossom(tuple(vertices(members)), z, tuple(edges(cycle)))
                for members, z, cycle in step.blossoms
            ],
            y=dict(zip(vertices(step.y), step.y.values(), strict=True)),
            focus=edges(step.focus),
        )
        for step in steps
    ]
