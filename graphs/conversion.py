"""`as_graph`: whatever holds a graph in Python, as a `Graph`."""

import os
import sys
import warnings
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from .errors import InputError, InputWarning
from .formats.reading import read_graph
from .graph import Graph, graph_of_ends
from .labels import number_ends
from .objects.frames import from_frame
from .objects.matrices import ASYMMETRIC, from_dense, from_sparse, matrix_labels
from .objects.networkx_graphs import DIRECTED, from_networkx
from .text import quoted
from .weights import checked_weights


def as_graph(source: Any, *, weight: Hashable | None = None, bipartite: bool = False) -> Graph:
    """Convert to a `Graph`, keeping the caller's labels. The source is never changed.

    Parameters
    ----------
    source
        A `Graph`, a NetworkX graph, a scipy sparse or numpy matrix, a DataFrame of edges or a
        labelled square one, an iterable of `(u, v, weight)` or `(u, v)`, a `{(u, v): weight}`
        mapping, or a path.
    weight
        The edge attribute or column that holds the weights.
    bipartite
        Match the rows of a matrix against its columns, even if it is square. The labels are then
        `("row", r)` and `("column", c)`.

    Warns
    -----
    InputWarning
        For a directed graph, an asymmetric matrix, and a file that needed any note.

    Examples
    --------
    >>> as_graph({("Ann", "Bo"): 3, ("Bo", "Cy"): 5})
    <Graph: 3 vertices, 2 edges, integer weights>
    """
    if isinstance(source, Graph):
        _refuse_options("a Graph", weight=weight, bipartite=bipartite or None)
        return source
    if isinstance(source, str | os.PathLike):
        graph = read_graph(source, weight=weight, bipartite=bipartite)
        serious = list(graph.notes)
    else:
        graph = _converted(source, weight, bipartite)
        serious = [note for note in graph.notes if note in (ASYMMETRIC, DIRECTED)]
    if serious:
        _warn("; ".join(graph.notes))
    return graph


def _converted(source: Any, weight: Hashable | None, bipartite: bool) -> Graph:
    if _is_instance(source, "networkx", "Graph"):
        _refuse_options("a NetworkX graph", bipartite=bipartite or None)
        if weight is None:
            return from_networkx(source)
        if source.edges and not any(weight in data for *_, data in source.edges(data=True)):
            raise InputError(f"no edge has the attribute {quoted(weight)}")
        return from_networkx(source, weight)
    if _is_instance(source, "pandas", "DataFrame"):
        return from_frame(source, weight, bipartite)
    _refuse_options(f"the type {type(source).__name__}", weight=weight)
    if _is_instance(source, "scipy.sparse", "sparray", "spmatrix"):
        return from_sparse(source, bipartite)
    if isinstance(source, np.ndarray) and not source.dtype.names:
        return _from_array(source, bipartite)
    if isinstance(source, Mapping) or _is_instance(source, "pandas", "Series"):
        return _from_tuples(map(_edge_of_item, source.items()), bipartite)
    if isinstance(source, Iterable) and not isinstance(source, bytes):
        return _from_tuples(
            source.tolist() if isinstance(source, np.ndarray) else source, bipartite
        )
    raise InputError(
        f"the type {type(source).__name__} is no graph; pass a NetworkX graph, a matrix, "
        "a DataFrame, (u, v, weight) tuples, a {(u, v): weight} mapping or a path"
    )


def _from_array(matrix: np.ndarray, bipartite: bool) -> Graph:
    graph = from_dense(matrix, matrix_labels(matrix.shape, bipartite))
    rows, columns = matrix.shape
    if not bipartite and rows != columns and columns in (2, 3):
        _warn(
            f"matching the {rows:,} rows of this array against its {columns} columns; if each row "
            "is an edge, pass array.tolist() or use Graph.from_edges"
        )
    return graph


def _edge_of_item(item: tuple[Any, Any]) -> tuple:
    ends, weight = item
    if not isinstance(ends, tuple | frozenset) or len(ends) != 2:
        raise InputError(f"the key {quoted(ends)} is no pair (u, v)")
    return (*ends, weight)


def _from_tuples(source: Iterable, bipartite: bool) -> Graph:
    edges = list(source)
    width = _common_width(edges)
    if not all(issubclass(kind, tuple | list) for kind in set(map(type, edges))):
        edges = [tuple(edge) for edge in edges]
    tails, heads = [edge[0] for edge in edges], [edge[1] for edge in edges]
    ends = number_ends(tails, heads, bipartite=bipartite)
    if width == 2:
        return graph_of_ends(ends, None)
    values = [edge[2] for edge in edges]
    if dict in set(map(type, values)):  # As NetworkX lists its edges.
        values = [value.get("weight", 1) if type(value) is dict else value for value in values]
    weights = checked_weights(values, lambda at: f"edge ({quoted(tails[at])}, {quoted(heads[at])})")
    return graph_of_ends(ends, weights)


def _common_width(edges: list) -> int:
    def is_sequence(kind: type) -> bool:
        return hasattr(kind, "__len__") and not issubclass(kind, str | bytes | Mapping)

    if all(map(is_sequence, set(map(type, edges)))) and (widths := set(map(len, edges))) <= {2, 3}:
        if len(widths) < 2:
            return max(widths, default=3)
        index = next(index for index, edge in enumerate(edges) if len(edge) == 2)
        raise InputError(f"edge {index}: {quoted(edges[index])} has no weight, though others do")
    index = next(
        index
        for index, edge in enumerate(edges)
        if not is_sequence(type(edge)) or len(edge) not in (2, 3)
    )
    raise InputError(
        f"edge {index}: {quoted(edges[index])} is neither (u, v, weight) nor (u, v); "
        "a matrix must be a numpy array"
    )


def _is_instance(source: object, module: str, *classes: str) -> bool:
    """A library that is not yet imported cannot have made the source, so none is imported."""
    library = sys.modules.get(module)
    return any(isinstance(source, getattr(library, name, ())) for name in classes)


def _refuse_options(kind: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"the option {name} does not apply to {kind}")


def _warn(message: str) -> None:
    """Warn at the line of the first caller outside this package."""
    frame: Any = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("mwmlab."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
