"""Reads METIS files: a header, then one line of neighbours for each vertex."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError, limits
from ...graphs.construction.arcs import Arcs
from ...graphs.graph import Graph, graph_of_arcs
from ...graphs.notes import with_notes
from ...graphs.weights import UNWEIGHTED
from ..building import without_marked
from ..options import ReadOptions
from ..spelling import option
from .content import Content
from .fields import Body, Fields, header_counts


class Header(NamedTuple):
    n: int
    m: int
    vertex_fields: int
    weighted: bool


def read(data: Content, options: ReadOptions) -> Graph:
    body = Body(data, 0, b"%")
    first_line = next(body.lines(), None)
    if first_line is None:
        raise InputError(f"{body.place(len(data) - 1)}: the file ends before its METIS header")
    place = body.place(first_line.start())
    header = _read_header(first_line[0].split(), place)
    body = body.after(first_line)
    counts, degrees, heads, weights = body.read(lambda fields: _neighbours(fields, header))
    _check_lines(body, counts, header)
    tails = np.repeat(np.arange(len(degrees), dtype=np.int32), degrees)

    arcs = Arcs(header.n, tails, heads, weights)
    # Writers disagree on whether a self loop counts as one entry or as two.
    if 2 * header.m not in (len(tails), len(tails) + arcs.loops):
        raise InputError(
            f"{place}: the header states {header.m:,} edges, each listed at both ends, "
            f"but the file lists {len(tails):,} neighbours"
        )
    graph = graph_of_arcs(arcs, range(1, header.n + 1), mirrored=True)
    if not np.count_nonzero(tails < heads) == np.count_nonzero(tails > heads) == graph.m:
        _check_mirrored(body, tails, heads, header.n)
    if header.weighted and options.no_edge is not None:
        *kept, notes = without_marked(tails, heads, weights, options.no_edge)
        arcs = Arcs(header.n, *kept)
        graph = with_notes(graph_of_arcs(arcs, range(1, header.n + 1), mirrored=True), notes)
    return with_notes(graph, [] if header.weighted else [UNWEIGHTED])


def _read_header(words: list[bytes], place: str) -> Header:
    form = "the METIS header 'vertices edges [format [weights per vertex]]'"
    n, m, *rest = header_counts(words, place, range(2, 5), form)
    limits.check_size(n, m, f"{place}: ")
    code = f"{rest[0] if rest else 0:03}"
    weights_per_vertex = max(rest[1], 1) if len(rest) == 2 else 1
    if len(code) > 3 or code.strip("01") or weights_per_vertex > 2**20:
        raise InputError(
            f"{place}: expected {form} with a format such as 001; "
            f"if this is a list of edges, use {option('format', 'edges')}"
        )
    has_size, has_vertex_weights, weighted = (digit == "1" for digit in code)
    return Header(n, m, has_size + has_vertex_weights * weights_per_vertex, weighted)


def _neighbours(fields: Fields, header: Header) -> tuple[NDArray, ...]:
    """For each line its counts of fields and of neighbours; then the neighbours and weights."""
    step = 2 if header.weighted else 1
    listed = fields.counts - header.vertex_fields
    valid = (fields.counts <= 0) | ((listed >= 0) & (listed % step == 0))
    form = "each neighbour with its weight" if header.weighted else "the neighbours"
    fields.require_lines(valid, f"expected {header.vertex_fields} for the vertex, then {form}")
    counts = fields.counts[fields.counts >= 0]
    degrees = np.maximum(counts - header.vertex_fields, 0) // step
    skipped = np.cumsum(counts - degrees * step)
    places = np.repeat(skipped, degrees) + step * np.arange(degrees.sum())
    weights = fields.numbers(places + 1) if header.weighted else np.ones(len(places), np.int64)
    return counts, degrees, fields.vertices(places, header.n), weights


def _check_lines(body: Body, counts: NDArray, header: Header) -> None:
    """A blank line is a vertex without neighbours, but those after the last vertex are nothing."""
    lines = len(counts) if counts[header.n :].any() else min(len(counts), header.n)
    body.check_count(lines, header.n, "vertices", blank_too=True)
    if header.vertex_fields and not counts[: header.n].all():
        place = body.place_of_line(int(counts[: header.n].argmin()), blank_too=True)
        raise InputError(f"{place}: the line is blank, but the header gives each vertex a weight")


def _check_mirrored(body: Body, tails: NDArray, heads: NDArray, n: int) -> None:
    mirrored = np.isin(heads.astype(np.int64) * n + tails, tails.astype(np.int64) * n + heads)
    if not mirrored.all():
        tail, head = (int(ends[mirrored.argmin()]) + 1 for ends in (tails, heads))
        place = body.place_of_line(tail - 1, blank_too=True)
        raise InputError(f"{place}: vertex {tail} lists {head}, but {head} does not list {tail}")
