"""The graph file that a user's program reads, and the pairs and numbers that it prints."""

import contextlib
import dataclasses
import functools
import itertools
import math
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...algorithms import VerificationError
from ...algorithms.streaming.stream import EDGE_ORDERS
from ...graphs import Graph
from ...graphs.text import quoted
from ...inputs import write_graph
from ..fingerprints import stamp


class Format(NamedTuple):
    suffix: str
    first_vertex: int


FORMATS = {
    "dimacs": Format(".dimacs", 1),
    "mtx": Format(".mtx", 1),
    "metis": Format(".graph", 1),
    "csv": Format(".csv", 0),
    "counts": Format(".txt", 0),
}

_PAIR = re.compile(r"^[ \t]*(\d{1,18})(?:[ \t]+|[ \t]*,[ \t]*)(\d{1,18})[ \t\r]*$", re.M | re.ASCII)
_BATCH = 1 << 16

# For each format, the graph that its file holds, in which order, and how the file was left.
_written: dict[str, tuple[Graph, object, object]] = {}


def scratch_file(name: str) -> Path:
    return Path(_scratch_folder().name, name)


def graph_file(graph: Graph, format: str, edge_order: str = "sorted", seed: int = 0) -> Path:
    """It is written once for all programs and repeats, and again if one of them touches it."""
    path = scratch_file(f"graph{FORMATS[format].suffix}")
    order = edge_order, seed if edge_order == "random" else None
    for other in [other for other, (held, *_) in _written.items() if held is not graph]:
        del _written[other]
    if _written.get(format) != (graph, order, stamp(path)):
        # Some file systems flush a file that is overwritten.
        path.unlink(missing_ok=True)
        _write(graph, path, format, EDGE_ORDERS[edge_order](graph.weight, seed))
        _written[format] = graph, order, stamp(path)
    return path


def read_pairs(text: str, graph: Graph, format: str) -> NDArray | None:
    """Each vertex's mate, or None if no line is a pair. Complaints use the file's numbering."""
    first = FORMATS[format].first_vertex
    pairs = np.array(_PAIR.findall(text), np.int64).reshape(-1, 2)
    if not len(pairs):
        return None

    def refuse(faulty: NDArray, fault: str) -> None:
        if faulty.any():
            u, v = pairs[faulty.argmax()]
            raise VerificationError(f"it printed the pair {u} {v}, {fault}")

    ends = pairs - first
    numbering = f"the {format} file numbers its vertices from {first} to {graph.n - 1 + first}"
    refuse((ends.min(axis=1) < 0) | (ends.max(axis=1) >= graph.n), f"but {numbering}")
    mate = np.full(graph.n, -1, np.int32)
    mate[ends] = ends[:, ::-1]
    # A pair may come once in each direction, as from a loop over all mates.
    repeated = np.bincount(ends[:, 0], minlength=graph.n)[ends[:, 0]] > 1
    refuse(repeated | (mate[ends] != ends[:, ::-1]).any(axis=1), "and one of those in another pair")
    joined = np.zeros(graph.n, bool)
    joined[graph.u[mate[graph.u] == graph.v]] = True
    refuse(~joined[ends.min(axis=1)], f"which is no edge; {numbering}")
    return mate


def read_number(key: str, pattern: str, texts: Sequence[str]) -> int | float:
    """The last number that the pattern's group finds, in the first of the texts that has one."""
    found = next(filter(None, (re.findall(pattern, text, re.M) for text in texts)), None)
    if found is None:
        raise VerificationError(f"nothing in its output matches the {key} {quoted(pattern)}")
    if (number := _number(found[-1])) is None:
        raise VerificationError(f"the {key} found {quoted(found[-1])}, which is no number")
    return number


def read_progress(pattern: str, texts: Sequence[str]) -> list[tuple[float, int | float]]:
    """The seconds and the weight of each match, in order of time. Others than numbers are left."""
    groups = ("seconds", "weight") if "weight" in re.compile(pattern).groupindex else (1, 2)
    found = (match.group(*groups) for text in texts for match in re.finditer(pattern, text, re.M))
    numbers = ((_number(seconds), _number(weight)) for seconds, weight in found)
    points = [(float(s), w) for s, w in numbers if s is not None and s >= 0 and w is not None]
    return sorted(points, key=lambda point: point[0])


def _number(text: str | None) -> int | float | None:
    for kind in (int, float):
        with contextlib.suppress(ValueError, OverflowError):
            if math.isfinite(number := kind(text or "")):
                return number
    return None


@functools.cache
def _scratch_folder() -> tempfile.TemporaryDirectory:
    return tempfile.TemporaryDirectory(prefix="mwmlab-", ignore_cleanup_errors=True)


def _write(graph: Graph, path: Path, format: str, order: NDArray | None) -> None:
    if order is not None:
        # Only a writer may see this graph: all else counts on sorted edges.
        u, v, weight = graph.u[order], graph.v[order], graph.weight[order]
        graph = dataclasses.replace(graph.listed, u=u, v=v, weight=weight, lightest=weight)
    if format == "counts":
        _write_counts(graph, path)
    elif format == "metis" and order is not None:
        _write_lists_in_order(graph, path)
    else:
        write_graph(graph, path, format=format)


def _write_lists_in_order(graph: Graph, path: Path) -> None:
    """METIS's format, with each vertex's neighbours in the order of the edges."""
    tails = np.column_stack([graph.u, graph.v]).ravel()
    arcs = np.argsort(tails, kind="stable")
    heads = np.column_stack([graph.v, graph.u]).ravel()[arcs] + 1
    weights, is_whole = graph.weight[arcs // 2], not (graph.weight % 1).any()
    with path.open("w") as file:
        file.write(f"{graph.n} {graph.m} 001\n")
        for first, end in itertools.pairwise(np.searchsorted(tails[arcs], range(graph.n + 1))):
            row = zip(heads[first:end].tolist(), weights[first:end].tolist(), strict=True)
            print(*(f"{head} {int(w) if is_whole else w}" for head, w in row), file=file)


def _write_counts(graph: Graph, path: Path) -> None:
    with path.open("w") as file:
        file.write(f"{graph.n} {graph.m}\n")
        for start in range(0, graph.m, _BATCH):
            part = slice(start, start + _BATCH)
            columns = (column[part].tolist() for column in (graph.u, graph.v, graph.weight))
            file.writelines(f"{u} {v} {weight!r}\n" for u, v, weight in zip(*columns, strict=True))
