"""Where the vertices stand in the drawing. They keep their places through all steps."""

from collections.abc import Collection
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mwmlab.algorithms.steps.step import Edge
from mwmlab.graphs import Graph
from mwmlab.graphs.implicit.points import Points
from mwmlab.graphs.labels import Sides

_WIDTH, _HEIGHT, _MARGIN = 960, 600, 58
_COLUMN_MARGIN, _LEAST_ROW, _HEADING = 150, 23, 24
# With more edges for each vertex, only those that the run uses decide the places.
_SPARSE_DEGREE = 3
_SPREADING_ROUNDS = 150
# A dense graph of so few vertices stands in a ring, where no edge runs through a vertex.
_MOST_IN_A_RING = 12
# A longer second column is put in the order of its partners, so that the pairs do not cross.
_MOST_IN_ORDER = 8


class Layout(NamedTuple):
    """`places` lie in a frame of this `size`. Each vertex has a side of 0 or 1, or none has."""

    places: NDArray[np.float64]
    size: tuple[int, int]
    sides: list[int]


def layout(
    graph: Graph, edges: Collection[Edge], used: Collection[Edge], pairs: Collection[Edge]
) -> Layout:
    """Points stay near their coordinates, two sides stand in columns, and the rest is unfolded."""
    whole = nx.empty_graph(graph.n)
    whole.add_edges_from(edges)
    skeleton = edges if len(edges) <= _SPARSE_DEGREE * graph.n else used
    if isinstance(graph, Points) and graph.n and graph.positions.shape[1] == 2:
        places = _framed(graph.positions * [1, -1], keeps_shape=True)
    elif sides := _sides(graph, whole):
        return _columns(sides, pairs)
    elif graph.n <= _MOST_IN_A_RING and len(edges) > 2 * graph.n - 3 > 0:
        places = _framed(_ring(_unfolded(graph.n, used)), keeps_shape=False)
    else:
        places = _framed(_unfolded(graph.n, skeleton), keeps_shape=False)
    return Layout(_spread(places, np.array(skeleton, int).reshape(-1, 2)), (_WIDTH, _HEIGHT), [])


def _sides(graph: Graph, whole: nx.Graph) -> list[int]:
    """A path or a grid has two sides too, but is easier to read when it lies flat."""
    if isinstance(graph.labels, Sides):
        return [0] * len(graph.labels.rows) + [1] * len(graph.labels.columns)
    if not nx.is_bipartite(whole) or nx.is_planar(whole):
        return []
    colours = nx.bipartite.color(whole)
    return [colours[vertex] ^ colours[0] for vertex in range(graph.n)]


def _columns(sides: list[int], pairs: Collection[Edge]) -> Layout:
    height = max(_HEIGHT, _LEAST_ROW * max(sides.count(0), sides.count(1)))
    places, mates = np.empty((len(sides), 2)), {**dict(pairs), **{v: u for u, v in pairs}}
    for side, x in enumerate((_COLUMN_MARGIN, _WIDTH - _COLUMN_MARGIN)):
        members = np.flatnonzero(np.equal(sides, side)).tolist()
        if side and len(members) > _MOST_IN_ORDER:
            members.sort(key=lambda vertex: mates.get(vertex, len(sides)))
        places[members, 0] = x
        places[members, 1] = _HEADING + (np.arange(len(members)) + 0.5) * height / max(
            len(members), 1
        )
    return Layout(places, (_WIDTH, _HEADING + height), sides)


def _unfolded(n: int, edges: Collection[Edge]) -> NDArray[np.float64]:
    """Distances in the plane follow those along the edges. The longer axis lies across."""
    if n < 3:
        return np.arange(n)[:, None] * [1.0, 0.0]
    skeleton = nx.empty_graph(n)
    skeleton.add_edges_from(edges)
    hops = nx.floyd_warshall_numpy(skeleton)
    is_apart = np.isinf(hops)
    hops[is_apart] = max(0.7 * hops[~is_apart].max(), np.sqrt(n) / 2) + 1
    # Classical scaling gives a start without folds, and the noise parts vertices that coincide.
    start = _principal(hops**2 - (hops**2).mean(axis=1, keepdims=True))
    start = start / np.abs(start).max() + np.random.default_rng(0).normal(0, 0.05, (n, 2))
    wanted = {vertex: dict(enumerate(row)) for vertex, row in enumerate(hops.tolist())}
    places = nx.kamada_kawai_layout(skeleton, wanted, dict(enumerate(start)))
    return _principal(np.array([places[vertex] for vertex in range(n)]))


def _ring(places: NDArray) -> NDArray[np.float64]:
    """Evenly round a circle, in the order in which these places lie round their centre."""
    turns = np.argsort(np.argsort(np.arctan2(*places.T))) * 2 * np.pi / len(places)
    return np.stack([np.sin(turns), np.cos(turns)], axis=1)


def _principal(rows: NDArray) -> NDArray[np.float64]:
    directions, lengths, _ = np.linalg.svd(rows - rows.mean(axis=0), full_matrices=False)
    return directions[:, :2] * lengths[:2]


def _framed(places: NDArray, keeps_shape: bool) -> NDArray[np.float64]:
    """Centred, and as large as fits. One axis is stretched to twice the other's scale at most."""
    if not len(places):
        return places
    places = places - (places.min(axis=0) / 2 + places.max(axis=0) / 2)
    places = places / (np.abs(places).max() or 1)
    frame = np.array([_WIDTH, _HEIGHT]) / 2
    scales = (frame - _MARGIN) / np.maximum(np.abs(places).max(axis=0), 1e-9)
    return frame + places * np.minimum(scales, scales.min() * (1 if keeps_shape else 2))


def _spread(places: NDArray, edges: NDArray) -> NDArray[np.float64]:
    """Push vertices away from one another, and off the edges that pass them, until labels fit."""
    n, corner = len(places), np.array([_WIDTH, _HEIGHT]) - _MARGIN
    gap = min(110, 0.9 * np.sqrt(np.prod(corner - _MARGIN) / max(n, 1)))
    places = places + np.random.default_rng(0).normal(0, 0.01, places.shape)
    is_own_end = (edges[None] == np.arange(n)[:, None, None]).any(axis=2)
    for _ in range(_SPREADING_ROUNDS):
        tails, spans = places[edges[:, 0]], places[edges[:, 1]] - places[edges[:, 0]]
        offsets = places[:, None] - tails
        along = (offsets * spans).sum(axis=2) / np.maximum((spans**2).sum(axis=1), 1e-9)
        from_edges = offsets - np.clip(along, 0, 1)[..., None] * spans
        from_edges[is_own_end] = 0
        moves = _pushes(places[:, None] - places, gap) + _pushes(from_edges, gap / 3) / 2
        places = np.clip(places + moves / 4, _MARGIN, corner)
    return places


def _pushes(offsets: NDArray, gap: float) -> NDArray[np.float64]:
    """For each vertex, the sum of the moves that would make each of its offsets `gap` long."""
    lengths = np.maximum(np.linalg.norm(offsets, axis=2, keepdims=True), 1e-9)
    return (offsets / lengths * np.maximum(gap - lengths, 0)).sum(axis=1)
