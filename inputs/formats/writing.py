"""`write_graph`: Matrix Market, METIS, DIMACS and CSV, atomically and perhaps compressed."""

import contextlib
import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph, InputError
from ...graphs.atomic import atomic_writer
from ...graphs.notes import warn
from ...graphs.text import csv_safe, integer_text
from .detection import format_of_suffix
from .source import COMPRESSORS, format_suffix

# With this comment, our reader keeps the signs that it would otherwise drop.
SIGNED_COMMENT = "mwmlab: the weights are signed"

_BATCH = 1 << 16
_NEEDS_QUOTES = re.compile(r'[,;|"\s]|^[#%]')


def write_graph(graph: Graph, path: str | os.PathLike[str], *, format: str | None = None) -> None:
    """Write a graph to a file, which is replaced only once the new one is whole.

    Parameters
    ----------
    graph
        Of parallel edges, the heaviest is written.
    path
        Its suffix chooses the format: `.mtx`, `.graph`, `.dimacs` or `.csv`. A further `.gz`,
        `.bz2` or `.xz` compresses the file.
    format
        `mtx`, `metis`, `dimacs` or `csv`, for a path with another suffix. Only CSV holds labels,
        and only the others, which number the vertices from 1, hold those without an edge.

    Raises
    ------
    InputError
        If the format is unknown, or if two labels would be the same text in a CSV file.
    OSError
        If the file cannot be written.

    Examples
    --------
    >>> write_graph(Graph.from_edges([0], [1], [5]), "one.dimacs")
    >>> Path("one.dimacs").read_text().splitlines()
    ['p edge 2 1', 'e 1 2 5']
    """
    suffix = format_suffix(path)
    name = format or format_of_suffix(suffix) or suffix[1:]
    if name not in _WRITERS:
        raise InputError(
            f"cannot write {format or os.fspath(path)!r}: the formats are mtx, metis, dimacs and "
            "csv, with the suffixes .mtx, .graph, .dimacs and .csv"
        )
    compressor = COMPRESSORS.get(Path(path).suffix.lower())
    with (
        atomic_writer(path) as file,
        compressor(file, "wb") if compressor else contextlib.nullcontext(file) as stream,
    ):
        _WRITERS[name](graph, stream)


def _write_matrix_market(graph: Graph, stream: BinaryIO) -> None:
    field = "integer" if graph.has_integer_weights else "real"
    comment = f"% {SIGNED_COMMENT}\n" if (graph.weight < 0).any() else ""
    banner = f"%%MatrixMarket matrix coordinate {field} symmetric\n{comment}"
    stream.write(f"{banner}{graph.n} {graph.n} {graph.m}\n".encode())
    stream.writelines(_lines("%d %d %s\n", graph.v + 1, graph.u + 1, graph.weight))


def _write_dimacs(graph: Graph, stream: BinaryIO) -> None:
    stream.write(f"p edge {graph.n} {graph.m}\n".encode())
    stream.writelines(_lines("e %d %d %s\n", graph.u + 1, graph.v + 1, graph.weight))


def _write_metis(graph: Graph, stream: BinaryIO) -> None:
    from scipy.sparse import csr_array

    stream.write(f"{graph.n} {graph.m} 001\n".encode())
    if not graph.m:
        stream.write(b"\n" * graph.n)
        return
    ends = np.concatenate((graph.v, graph.u)), np.concatenate((graph.u, graph.v))
    lists = csr_array((np.tile(np.arange(graph.m), 2), ends), shape=(graph.n, graph.n))
    weights = _metis_weights(graph.weight)[lists.data]
    listed = np.flatnonzero(np.diff(lists.indptr))
    # After a vertex's last neighbour comes a line end for it and for each vertex without any.
    endings = np.full(lists.nnz, " ", object)
    gaps = np.diff(listed, append=graph.n).tolist()
    endings[lists.indptr[listed + 1] - 1] = ["\n" * gap for gap in gaps]
    stream.write(b"\n" * listed[0])
    stream.writelines(_lines("%d %s%s", lists.indices + 1, weights, endings))


def _metis_weights(weights: NDArray) -> NDArray:
    """Whole numbers as integers. METIS itself takes nothing but positive ones."""
    is_real = weights.dtype.kind == "f" and bool((weights % 1).any())
    if weights.dtype.kind == "f" and not is_real:
        fits = abs(weights).max() < 2**63
        weights = weights.astype(np.int64) if fits else np.array([*map(int, weights)], object)
    faults = {
        "real": is_real,
        "zero": (weights == 0).any(),
        "negative": (weights < 0).any(),
        "64-bit": not is_real and weights.max() >= 2**31,
    }
    if found := [fault for fault, occurs in faults.items() if occurs]:
        warn(
            f"the graph has {' and '.join(found)} weights: mwmlab reads this file, but METIS takes "
            "only positive integers, of 32 bits unless it was built for more"
        )
    return weights


def _write_csv(graph: Graph, stream: BinaryIO) -> None:
    tails, heads = graph.u, graph.v
    if graph.labels is not None:
        texts = [str(label).strip() for label in graph.labels]
        if len({*texts, ""}) <= graph.n:
            raise InputError("as text, a label is empty or the same as another; CSV would lose it")
        cells = np.array([_csv_cell(text) for text in texts], object)
        tails, heads = cells[tails], cells[heads]
    stream.write(b"source,target,weight\n")
    stream.writelines(_lines("%s,%s,%s\n", tails, heads, graph.weight))


def _csv_cell(text: str) -> str:
    text = csv_safe(text)
    return '"{}"'.format(text.replace('"', '""')) if _NEEDS_QUOTES.search(text) else text


def _lines(template: str, *columns: NDArray) -> Iterator[bytes]:
    """Fill the template with each row. One long template for a batch is the quickest way."""
    for start in range(0, len(columns[0]), _BATCH):
        parts = [_plain(column[start : start + _BATCH]) for column in columns]
        values = [None] * (len(parts) * len(parts[0]))
        for place, part in enumerate(parts):
            values[place :: len(parts)] = part
        yield (template * len(parts[0]) % tuple(values)).encode(errors="backslashreplace")


def _plain(cells: NDArray) -> list:
    if cells.dtype == object and isinstance(cells[0], int):
        return [integer_text(cell) for cell in cells]
    return cells.tolist()


_WRITERS: dict[str, Callable[[Graph, BinaryIO], None]] = {
    "mtx": _write_matrix_market,
    "metis": _write_metis,
    "dimacs": _write_dimacs,
    "csv": _write_csv,
}
