"""`Graph`, which every algorithm reads, and its plainest kind: sorted arrays of edges."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .construction.arcs import Arcs, Edges
from .construction.few_edges import FEW, sort_few_edges
from .errors import InputError
from .labels import Numbering, PlainLabels, Sides
from .notes import with_notes
from .records import without_init
from .text import counted
from .weights import checked_weights, rounding_notes


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Graph:
    """An immutable, simple, undirected graph on the vertices 0..n-1. Build one with `from_edges`.

    A `ListedGraph` holds its edges in arrays, and calling `Graph` makes one. An `ImplicitGraph`,
    such as `Points`, makes these arrays when they are first read, if they fit in memory.

    Attributes
    ----------
    n
        The number of vertices.
    u, v
        Read-only int32 ends of the edges, with u < v, sorted by (u, v).
    weight
        Read-only int64 or float64 weights, or Python ints in an object array if one does not fit
        in 64 bits. Of parallel edges, the heaviest.
    lightest
        The same, with the lightest of parallel edges: what a minimising objective reads.
    labels
        The caller's name for each vertex, or None when the numbers are the names.
    notes
        One line for each thing that was read, left unused, changed or assumed on the way in.
    weight_name
        What the input calls its weights, if anything.
    m
        The number of edges.
    """

    n: int
    u: NDArray[np.int32]
    v: NDArray[np.int32]
    weight: NDArray
    lightest: NDArray
    labels: Sequence[Hashable] | None = None
    notes: tuple[str, ...] = ()
    weight_name: str | None = None

    def __new__(cls, *_: Any, **fields: Any) -> Any:
        if "lightest" in fields and not issubclass(ListedGraph, cls):
            return ListedGraph(**fields)  # `dataclasses.replace` on an implicit graph
        return super().__new__(ListedGraph if cls is Graph else cls)

    def __repr__(self) -> str:
        kind = "integer" if self.has_integer_weights else "real"
        return f"<Graph: {self.n:,} vertices, {self.m:,} edges, {kind} weights>"

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self.u)

    @property
    def has_integer_weights(self) -> bool:
        return self.weight.dtype.kind in "iO"

    @property
    def listed(self) -> ListedGraph:
        """The same edges, held in arrays."""
        raise NotImplementedError

    @classmethod
    def from_edges(
        cls,
        u: ArrayLike,
        v: ArrayLike,
        weight: ArrayLike | None = None,
        n: int | None = None,
        *,
        labels: Sequence[Hashable] | None = None,
    ) -> Graph:
        """Build a graph from arrays of ends and weights, which are copied.

        Self loops are dropped, and parallel edges are merged.

        Parameters
        ----------
        u, v
            The ends of each edge, as vertex numbers from 0.
        weight
            A finite number for each edge. By default every edge weighs 1.
        n
            The number of vertices. By default, as many as the labels or the edges need.
        labels
            A name for each vertex.

        Returns
        -------
        Graph
            Its `notes` say what was dropped or merged.

        Raises
        ------
        InputError
            If the lengths differ, an end is no vertex, or a weight is no finite number.

        Examples
        --------
        >>> Graph.from_edges([0, 1], [1, 2], [5, 7])
        <Graph: 3 vertices, 2 edges, integer weights>
        """
        tails, heads = _vertex_numbers(u, "u"), _vertex_numbers(v, "v")
        weights = np.ones(len(tails), np.int64) if weight is None else checked_weights(weight)
        if not len(tails) == len(heads) == len(weights):
            raise InputError(
                f"u, v and weight differ in length: {len(tails)}, {len(heads)} and {len(weights)}"
            )
        needed = max(int(tails.max()), int(heads.max())) + 1 if len(tails) else 0
        if n is None:
            n = needed if labels is None else len(labels)
        if not isinstance(n, int | np.integer):
            raise InputError(f"n must be a whole number, not {n!r}")
        if n < needed:
            raise InputError(f"n is {n}, but the edges need {needed} vertices")
        if labels is not None and len(labels) != n:
            raise InputError(f"there are {len(labels)} labels for {n} vertices")
        graph = graph_of_numbers(
            Numbering(tails, heads, range(n) if labels is None else labels), weights
        )
        may_be_mixed = not isinstance(weight, np.ndarray) or weight.dtype == object
        return with_notes(graph, rounding_notes(weights)) if may_be_mixed else graph


@dataclass(frozen=True, eq=False, repr=False)
class ListedGraph(Graph):
    """A graph that holds its edges. The arrays must be as `Graph` says; they are not checked."""

    def __post_init__(self) -> None:
        for array in (self.u, self.v, self.weight, self.lightest):
            array.setflags(False)  # type: ignore[call-arg]  # `write=` takes twice as long

    def __reduce__(self) -> tuple:
        # Through the constructor, so that an unpickled graph is read-only too.
        return ListedGraph, tuple(getattr(self, field.name) for field in fields(self))

    @property
    def listed(self) -> ListedGraph:
        return self


def graph_of_arcs(arcs: Arcs, labels: Sequence[Hashable], *, mirrored: bool = False) -> Graph:
    """Merge arcs into a graph. If `mirrored`, it is no news that each edge came twice."""
    count = len(arcs)
    edges = arcs.merge()
    notes = [f"dropped {counted(arcs.loops, 'self loop')}"] if arcs.loops else []
    merged = count - len(edges.u)
    if merged and not (mirrored and merged == len(edges.u) and edges.lightest is edges.weight):
        notes.append(f"merged {counted(merged, 'parallel or opposite edge')}, keeping the best")
    return _labelled(edges, labels, tuple(notes))


def graph_of_numbers(ends: Numbering, weights: NDArray) -> Graph:
    tails, heads, labels = ends
    if len(labels) + len(tails) <= FEW and not weights.dtype.hasobject:
        return graph_of_plain(
            tails.astype(np.int32), heads.astype(np.int32), weights.copy(), labels
        )
    return graph_of_arcs(Arcs(len(labels), tails, heads, weights), labels)


def graph_of_plain(
    tails: NDArray[np.int32], heads: NDArray[np.int32], weights: NDArray, labels: Sequence[Hashable]
) -> Graph:
    """The same from fresh arrays of machine types."""
    if edges := sort_few_edges(len(labels), tails, heads, weights):
        return _labelled(edges, labels)
    return graph_of_arcs(Arcs(len(labels), tails, heads, weights), labels)


def _labelled(edges: Edges, labels: Sequence[Hashable], notes: tuple[str, ...] = ()) -> Graph:
    kept = labels if isinstance(labels, (tuple, range, PlainLabels, Sides)) else tuple(labels)
    n, (u, v, weight, lightest) = len(kept), edges
    named = kept if type(kept) is tuple or kept != range(n) else None
    arrays = {"n": n, "u": u, "v": v, "weight": weight, "lightest": lightest}
    graph = without_init(ListedGraph, arrays | {"labels": named, "notes": notes})
    graph.__post_init__()
    return graph


def _vertex_numbers(values: ArrayLike, name: str) -> NDArray:
    array = np.asarray(values)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputError(f"{name} must be a flat array of whole vertex numbers")
    if array.size and array.min() < 0:
        edge = int(array.argmin())
        raise InputError(f"edge {edge}: the vertex number {array[edge]} is negative")
    return array
