"""The edges in a Dask DataFrame as a graph, of which only the vertices are held in one place."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..errors import InputError
from ..graph import Graph, ListedGraph
from ..labels import Numbers, PlainLabels, Sides
from ..text import counted
from ..weights import UNWEIGHTED, NoEdge, checked_weights, is_marked
from .checksums import checksum
from .implicit_graph import EXACT_IN_FLOATS, Edges, ImplicitGraph
from .passes import in_waves

Outcome = TypeVar("Outcome")

_CHANGED = (
    "partition {} is not what it was in the first pass; the frame must give the same rows every"
    " time, so seed what is random in it, or write it to Parquet first"
)


class _Survey(NamedTuple):
    """What the first pass finds in a partition."""

    labels: tuple[NDArray, NDArray]
    edges: int
    loops: int
    is_integer: bool
    weight_range: tuple[float, float]
    checksum: int


class _Reader(NamedTuple):
    """Numbers the rows of a partition, on a worker. `labels` are those of the tails and heads."""

    labels: tuple[range | NDArray, range | NDArray]
    head_offset: int
    weight_type: type
    no_edge: NoEdge
    checksums: list[int]

    def apply(self, function: Callable[..., Outcome], part: Any, number: int) -> Outcome:
        weights, kept = _weights(part, number, self.no_edge)
        ends = [_end_values(part.iloc[:, end], number) for end in (0, 1)]
        if checksum(ends[0], ends[1], weights) != self.checksums[number]:
            raise InputError(_CHANGED.format(number))
        u, v = map(_numbered, ends, self.labels)
        v += self.head_offset
        if not (kept := kept & (u != v)).all():
            u, v, weights = u[kept], v[kept], weights[kept]
        return function(u, v, weights.astype(self.weight_type, copy=False))


class PartitionedGraph(ImplicitGraph):
    """A frame of two ends and perhaps a weight. Making one takes a pass, to find the vertices.

    `m` counts the rows, and so each of several parallel edges.
    """

    def __init__(self, frame: Any, bipartite: bool = False, no_edge: NoEdge = None) -> None:
        self._parts = frame.to_delayed()
        sides: list[NDArray] = [np.empty(0, np.int64)] * 2
        surveys = []
        for survey in in_waves(partial(_survey, bipartite, no_edge), self._parts):
            sides = [_union(*pair) for pair in zip(sides, survey.labels, strict=True)]
            surveys.append(survey._replace(labels=(sides[0][:0].copy(),) * 2))
        tails = _in_order(sides[0])
        heads = _in_order(sides[1]) if bipartite else tails
        labels = Sides(_as_labels(tails), _as_labels(heads)) if bipartite else _as_labels(tails)
        is_integer = all(survey.is_integer for survey in surveys)
        edges = sum(survey.edges for survey in surveys)
        self._describe(labels, edges, is_integer or not edges)  # as an empty list's weights are
        ends = [end for survey in surveys for end in survey.weight_range]
        self._range = min(ends, default=0.0), max(ends, default=0.0)
        self.floats_round_weights = is_integer and max(map(abs, self._range)) >= EXACT_IN_FLOATS
        self.first_side = len(tails) if bipartite else 0
        checksums = [survey.checksum for survey in surveys]
        self._reader = _Reader(
            (tails, heads), self.first_side, self.weight_type, no_edge, checksums
        )
        self.loops = loops = sum(survey.loops for survey in surveys)
        notes = [f"dropped {counted(loops, 'self loop')}"] if loops else []
        vars(self)["notes"] = (*notes, *[UNWEIGHTED] * (frame.shape[1] < 3))

    def map_edges(self, function: Callable[..., Outcome], lightest: bool) -> Iterator[Outcome]:
        """The function is pickled anew for every few partitions, with what it then refers to."""
        return in_waves(partial(self._reader.apply, function), self._parts)

    def weight_range(self, lightest: bool) -> tuple[float, float]:
        return self._range

    def pair_weights(self, u: NDArray, v: NDArray, lightest: bool) -> tuple[NDArray, NDArray]:
        mate, places = np.full(self.n, -1, np.int32), np.empty(self.n, np.int64)
        mate[u], mate[v], places[u], places[v] = v, u, np.arange(len(u)), np.arange(len(u))
        weights: NDArray = np.zeros(len(u), self.weight_type)
        present = np.zeros(len(u), np.bool_)
        for ends, found in self.map_edges(partial(_matched_rows, mate), lightest):
            pairs = places[ends]
            weights[pairs] = np.where(present[pairs], weights[pairs], found)
            (np.minimum if lightest else np.maximum).at(weights, pairs, found)
            present[pairs] = True
        return weights, present

    def _list_edges(self) -> ListedGraph:
        parts = zip(*self.map_edges(_all_rows, lightest=False), strict=True)
        u, v, weights = (np.concatenate(arrays) for arrays in parts)
        return Graph.from_edges(u, v, weights, self.n).listed


def _all_rows(u: NDArray, v: NDArray, weights: NDArray) -> Edges:
    return u, v, weights


def _matched_rows(mate: NDArray, u: NDArray, v: NDArray, weights: NDArray) -> tuple:
    rows = np.flatnonzero(mate.take(u) == v)
    return u[rows], weights[rows]


def _place(number: int, row: int) -> str:
    return f"partition {number}, row {row}"


def _survey(bipartite: bool, no_edge: NoEdge, part: Any, number: int) -> _Survey:
    ends = [_end_values(part.iloc[:, end], number) for end in (0, 1)]
    weights, kept = _weights(part, number, no_edge)
    rows = int(np.count_nonzero(np.broadcast_to(kept, len(part))))
    loops = 0 if bipartite else int(np.count_nonzero(kept & (ends[0] == ends[1])))
    tails, heads = map(_distinct, ends)
    labels = (tails, heads) if bipartite else (_union(tails, heads), heads[:0])
    extremes = float(weights.min(initial=0, where=kept)), float(weights.max(initial=0, where=kept))
    is_integer = weights.dtype.kind == "i"
    return _Survey(
        labels, rows - loops, loops, is_integer, extremes, checksum(ends[0], ends[1], weights)
    )


def _weights(part: Any, number: int, no_edge: NoEdge) -> tuple[NDArray, Any]:
    """The checked weights, and which of them stand for an edge."""
    if part.shape[1] < 3:
        return np.ones(len(part), np.int64), True
    weights = checked_weights(part.iloc[:, 2], partial(_place, number), no_edge)
    if weights.dtype.hasobject:
        raise InputError(f"partition {number}: a weight in partitions must fit in 64 bits")
    return weights, no_edge is None or ~is_marked(weights, no_edge)


def _end_values(column: Any, number: int) -> NDArray:
    """Integers as they are, and other labels as objects."""
    if column.hasnans:
        row = int(column.isna().to_numpy().argmax())
        raise InputError(f"{_place(number, row)}: an end of the edge is missing")
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.astype(column.dtype.categories.dtype)
    is_integer = column.dtype.kind == "i" or (column.dtype.kind == "u" and column.max() < 2**63)
    return column.to_numpy() if len(column) and is_integer else np.asarray(column.array, object)


def _distinct(values: NDArray) -> NDArray:
    """Integers come sorted, as int64."""
    if not len(values):
        return np.empty(0, np.int64)
    if values.dtype.hasobject:
        return pd.unique(values)
    if values.min() < 0 or (most := int(values.max())) > 8 * len(values):
        return np.sort(pd.unique(values)).astype(np.int64)
    is_used = np.zeros(most + 1, np.bool_)
    is_used[values] = True
    return np.flatnonzero(is_used)


def _union(first: NDArray, second: NDArray) -> NDArray:
    return _distinct(np.concatenate([first, second])) if len(second) else first


def _in_order(labels: NDArray) -> range | NDArray:
    """Sorted where they can be, so that the numbering does not depend on the partitions."""
    if labels.dtype.hasobject:
        return np.sort(labels) if set(map(type, labels)) in ({str}, {int}, {float}) else labels
    if len(labels) and int(labels[-1]) - int(labels[0]) >= len(labels):
        return labels
    return range(int(labels[0]), int(labels[-1]) + 1) if len(labels) else range(0)


def _as_labels(labels: range | NDArray) -> Sequence[Hashable]:
    if isinstance(labels, range):
        return labels
    if not labels.dtype.hasobject:
        return Numbers(labels)
    names = labels.tolist()
    return PlainLabels(names) if set(map(type, names)) == {str} else tuple(names)


def _numbered(values: NDArray, labels: range | NDArray) -> NDArray[np.int32]:
    if not len(values):
        return np.empty(0, np.int32)
    if isinstance(labels, range):
        numbers = values.astype(np.int64) - labels.start if labels.start else values
    else:
        numbers = pd.Index(labels, labels.dtype, tupleize_cols=False).get_indexer(values)
    return numbers.astype(np.int32)
