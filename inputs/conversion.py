"""`as_graph`: whatever holds a graph in Python, as a `Graph`."""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from ..graphs import InputError
from ..graphs.graph import Graph, graph_of_plain
from ..graphs.labels import Numbering
from ..graphs.notes import Doubt, Marker, OneWay, Reading, Unused, warn, with_notes
from .audit import audit
from .building import build
from .drafts import Draft, EdgeRows
from .formats.reading import read_quietly
from .objects.attributes import AttributedEdges, edges_of_object
from .objects.edge_tuples import read_plain_tuples
from .objects.library_graphs import igraph_edges, networkx_edges, rustworkx_edges
from .objects.mappings import from_mapping
from .objects.sequences import from_array, from_rows
from .options import ReadOptions
from .tables.arrays import from_sparse

_NO_OPTIONS = ReadOptions()


def as_graph(
    source: Any,
    *,
    weight: Hashable | None = None,
    bipartite: bool = False,
    format: str | None = None,
    no_edge: float | str | None = None,
    arcs: str | None = None,
) -> Graph:
    """Convert to a `Graph`, keeping the caller's labels. The source is never changed.

    Parameters
    ----------
    source
        A `Graph`; a graph of NetworkX, igraph or rustworkx; a scipy sparse matrix, a numpy matrix
        or a condensed vector of distances; a frame of pandas, polars or Arrow, or nested lists,
        with edges or a matrix; an iterable of `(u, v, weight)` or `(u, v)`; a `{(u, v): weight}`
        or `{u: {v: weight}}` mapping; a Dask DataFrame of edges; or a path.
    weight
        The edge attribute or column that holds the weights.
    bipartite
        Match the rows of a matrix against its columns, even if it is square. The labels are then
        `("row", r)` and `("column", c)`.
    format
        `"matrix"` or `"edges"`, for a table that could be either. With `"choices"`, a row is a
        person and their choices in order, of which the first costs 1.
    no_edge
        The weight that stands for no edge, such as 0, -1 or 999999.
    arcs
        What a pair with several arcs weighs: that of the `"best"` one, which is the default, or
        their `"sum"`. `"mutual"` takes the sum, and drops a pair that lacks one of its directions.

    Returns
    -------
    Graph
        With the source's names as labels. Its `notes` say what was read, left unused, changed or
        assumed.

    Raises
    ------
    InputError
        If the source is malformed or ambiguous, or an option does not apply to it.

    Warns
    -----
    InputWarning
        If another reading is plausible; for a directed graph or an asymmetric matrix; and for a
        file in which anything was changed or assumed.

    Examples
    --------
    >>> as_graph({("Ann", "Bo"): 3, ("Bo", "Cy"): 5})
    <Graph: 3 vertices, 2 edges, integer weights>
    >>> as_graph([[5, 9, 1], [10, 3, 2]], format="matrix").notes
    ('read a 2 × 3 matrix, rows against columns',)
    """
    if weight is None and format is None and no_edge is None and arcs is None and not bipartite:
        if isinstance(source, Graph):
            return source
        # Up to three tuples may be the rows of a matrix.
        if type(source) is list and len(source) > 3 and (plain := read_plain_tuples(source)):
            graph = graph_of_plain(*plain)
            if not graph.notes:  # Nothing was dropped or merged, so there is nothing to audit.
                return graph
            rows = EdgeRows(Numbering(plain[0], plain[1], plain[3]), plain[2])
            return warned(with_notes(graph, audit(rows, graph, _NO_OPTIONS)), is_file=False)
    given: dict[str, Any] = {"weight": weight, "format": format, "no_edge": no_edge, "arcs": arcs}
    options = ReadOptions(**given, bipartite=bipartite)
    if isinstance(source, str | os.PathLike):
        return warned(read_quietly(source, options), is_file=True)
    if format not in (None, "matrix", "edges", "choices"):
        raise InputError(f"the format of an object is matrix, edges or choices, not {format!r}")
    return warned(build(_converted(source, options), options), is_file=False)


def warned(graph: Graph, is_file: bool) -> Graph:
    """Warn of every doubt and direction and, of a file, of whatever was changed or assumed."""
    if is_file:
        serious = [note for note in graph.notes if not isinstance(note, Reading | Unused | Marker)]
    else:
        serious = [note for note in graph.notes if isinstance(note, Doubt | OneWay)]
    if serious:
        warn("; ".join(serious))
    return graph


def _converted(source: Any, options: ReadOptions) -> Draft:
    if isinstance(source, Graph):
        options.allow_only("a Graph")
    if (edges := _library_edges(source)) is not None:
        kind = f"a graph of {type(source).__module__.partition('.')[0]}"
        options.refuse(kind, "bipartite", "format")
        return edges_of_object(edges, options.weight, options.no_edge)
    if _is_instance(source, "dask.dataframe", "DataFrame"):
        from .objects.dask_frames import from_dask

        return from_dask(source, options)
    if _is_instance(source, "xarray", "DataArray") and source.ndim == 2:
        source = source.to_pandas()
    if _is_instance(source, "pandas", "DataFrame") or _is_other_frame(source):
        from .objects.frames import from_frame, pandas_frame

        return from_frame(pandas_frame(source) if _is_other_frame(source) else source, options)
    if _is_instance(source, "scipy.sparse", "sparray", "spmatrix"):
        options.refuse("a sparse matrix", "weight")
        return from_sparse(source, options.bipartite, options.no_edge)
    if isinstance(source, Mapping) or _is_instance(source, "pandas", "Series"):
        return from_mapping(source, options)
    if hasattr(source, "__array__") and not isinstance(source, np.generic):
        return from_array(np.asanyarray(source), options)
    if isinstance(source, Iterable) and not isinstance(source, bytes):
        return from_rows(source, options)
    raise InputError(
        f"the type {type(source).__name__} is no graph; pass a NetworkX graph, a matrix, "
        "a DataFrame, (u, v, weight) tuples, a {(u, v): weight} mapping or a path"
    )


def _library_edges(source: Any) -> AttributedEdges | None:
    if _is_instance(source, "networkx", "Graph"):
        return networkx_edges(source)
    if _is_instance(source, "igraph", "Graph"):
        return igraph_edges(source)
    if _is_instance(source, "rustworkx", "PyGraph", "PyDiGraph"):
        return rustworkx_edges(source, _is_instance(source, "rustworkx", "PyDiGraph"))
    return None


def _is_other_frame(source: Any) -> bool:
    if _is_instance(source, "polars", "DataFrame", "LazyFrame"):
        return True
    has_columns = hasattr(source, "schema") or hasattr(source, "columns")
    streams = hasattr(source, "__arrow_c_stream__") and has_columns
    return streams and not _is_instance(source, "pandas", "DataFrame")


def _is_instance(source: object, module: str, *classes: str) -> bool:
    """A library that is not yet imported cannot have made the source, so none is imported."""
    library = sys.modules.get(module)
    return any(isinstance(source, getattr(library, name, ())) for name in classes)
