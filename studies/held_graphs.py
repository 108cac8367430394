"""A study's graph in the worker. A matrix or points have a list of edges only while it is used."""

import copy
import dataclasses
import zlib
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..algorithms import Algorithm, NotApplicableError, Objective
from ..graphs import Graph
from ..graphs.implicit.dense import DenseGraph
from ..graphs.implicit.implicit_graph import BYTES_PER_LISTED_EDGE, MatrixGraph
from ..graphs.implicit.points import Points
from ..graphs.labels import Sides
from .fingerprints import digest

_SAMPLE_EDGES = 200
# Enough for `exact` to treat the sample as it does the whole, without a list.
_SAMPLE_ROWS = 80


def without_labels(graph: Graph) -> Graph:
    if not isinstance(graph, MatrixGraph):
        return dataclasses.replace(graph.listed, labels=None)
    bare = copy.copy(graph)
    vars(bare)["labels"] = None
    return bare


def prepare_edges(graph: Graph, algorithm: Algorithm, memory_gb: float) -> None:
    """List the edges if the algorithm reads them, and otherwise free an earlier list."""
    if not isinstance(graph, MatrixGraph):
        return
    if algorithm.needs_no_list(graph):
        vars(graph).pop("listed", None)
    elif graph.m * BYTES_PER_LISTED_EDGE > memory_gb * 1e9:
        raise NotApplicableError(
            f"it needs every edge, and the list is too large for {memory_gb:g} GB"
        )
    else:
        algorithm.prepare(graph)


def sample(graph: Graph, objective: Objective) -> Graph:
    """A small part, of the same type."""
    if isinstance(graph, MatrixGraph):
        return without_labels(_corner(graph, objective))
    part = slice(_SAMPLE_EDGES)
    u, v = np.unique([graph.u[part], graph.v[part]], return_inverse=True)[1].reshape(2, -1)
    weight = graph.weight[part]
    if objective == Objective.MIN_WEIGHT_PERFECT and graph.m:
        # A solver may count on there being a perfect matching.
        evens = np.arange(0, v.max() + 1, 2)
        u, v = np.append(u, evens), np.append(v, evens + 1)
        weight = np.append(weight, np.resize(weight, len(evens)))
    return Graph.from_edges(u, v, weight)


def checksum(graph: Graph, objective: Objective) -> str:
    if isinstance(graph, Points):
        return digest(graph.shape, graph.metric, _crc([graph.positions]))
    if isinstance(graph, MatrixGraph):
        blocks = (graph.block(rows, 0, objective.minimises) for rows in graph.row_slices())
        return digest(graph.n, graph.shape, _crc(blocks))
    weight = objective.weights(graph)
    if weight.dtype == object:
        weight = np.frombuffer(" ".join(map(hex, weight)).encode(), np.uint8)
    return digest(graph.n, _crc([graph.u, graph.v, weight]))


def graph_bytes(graph: Graph) -> int:
    """The size of the arrays that an algorithm is given: the list of edges, if there is one."""
    parts = vars(vars(graph).get("listed", graph)).values()
    flat = [item for part in parts for item in (part if isinstance(part, tuple) else [part])]
    return sum({id(item): item.nbytes for item in flat if isinstance(item, np.ndarray)}.values())


def listed(graph: Graph) -> Graph:
    return graph.listed if isinstance(graph, MatrixGraph) else graph


def _corner(graph: MatrixGraph, objective: Objective) -> Graph:
    rows = np.arange(min(*graph.shape, _SAMPLE_ROWS))
    if isinstance(graph, Points):
        return graph.subset(rows, rows + graph.column_offset if graph.has_two_sides else None)
    block = graph.block(slice(len(rows)), 0, objective.minimises)[:, rows]
    matrix = np.ma.masked_invalid(block)
    matrix = np.ma.array(matrix.filled(0).astype(graph.weight_type), mask=matrix.mask)
    names = range(len(rows))
    return DenseGraph(matrix, Sides(names, names) if graph.has_two_sides else names)


def _crc(arrays: Iterable[NDArray]) -> list[int]:
    return [zlib.crc32(array.tobytes()) for array in arrays]
