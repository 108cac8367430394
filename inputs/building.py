"""Makes a `Graph` of what a reader found. Every reading passes through `build`."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..graphs import limits
from ..graphs.construction.arcs import Arcs
from ..graphs.graph import Graph, graph_of_arcs, graph_of_numbers
from ..graphs.implicit.dense import DenseGraph
from ..graphs.labels import Numbering, Sides
from ..graphs.notes import Doubt, OneWay, holds_choices, with_notes
from ..graphs.text import counted
from ..graphs.weights import (
    LARGEST_INTEGER,
    UNWEIGHTED,
    NoEdge,
    checked_weights,
    is_marked,
    rounding_notes,
)
from .audit import audit
from .directions import ADDING_RULES, graph_of_sums
from .drafts import DenseEntries, Draft, EdgeRows, SparseEntries
from .options import ReadOptions
from .spelling import arcs_hint, option, two_sets_hint
from .tables.patterns import are_whole

_ASYMMETRIC = "the matrix is not symmetric, so the better of the two entries of a pair counts"
_CORNER = 64


def build(draft: Draft, options: ReadOptions) -> Graph:
    """Drop what stands for no edge, merge what is repeated, note both, and audit the outcome."""
    if isinstance(draft, Graph):
        options.refuse("an input without directions", "arcs")
        return draft
    if holds_choices(draft):  # There it named a cell without a choice, and no rank.
        options = replace(options, no_edge=None)
    if isinstance(draft, EdgeRows):
        graph = _of_edges(draft, options)
    elif isinstance(draft, SparseEntries):
        graph = _of_sparse(draft, options, OneWay)
    else:
        graph = _of_dense(draft, options)
    if options.arcs == "mutual" and not graph.m:
        graph = with_notes(
            graph, [Doubt("no pair has arcs both ways; the input may be undirected")]
        )
    return with_notes(graph, [*draft.notes, *audit(draft, graph, options)], draft.weight_name)


def without_marked(
    tails: NDArray, heads: NDArray, weights: NDArray, no_edge: NoEdge
) -> tuple[NDArray, NDArray, NDArray, list[str]]:
    """The arcs whose weight does not stand for no edge, and a note."""
    if no_edge is None:
        return tails, heads, weights, []
    kept = ~is_marked(weights, no_edge)
    note = f"took {counted(len(kept) - int(kept.sum()), 'weight')} of {no_edge} as no edge"
    return tails[kept], heads[kept], weights[kept], [note] if not kept.all() else []


def _of_edges(draft: EdgeRows, options: ReadOptions) -> Graph:
    tails, heads, labels = draft.ends
    if draft.weights is None:
        weights, notes = np.ones(len(tails), np.int64), [UNWEIGHTED] * bool(len(tails))
    else:
        tails, heads, weights, notes = without_marked(tails, heads, draft.weights, options.no_edge)
    if options.arcs in ADDING_RULES:
        graph = graph_of_sums(Numbering(tails, heads, labels), weights, options.arcs)
    else:
        graph = graph_of_numbers(Numbering(tails, heads, labels), weights)
    if draft.is_directed and options.arcs is None:
        better = "the graph is directed, so the better of the two directions of an edge counts"
        notes.insert(0, OneWay(f"{better} ({arcs_hint()})"))
    return with_notes(graph, notes + rounding_notes(graph.weight))


def _of_sparse(draft: SparseEntries, options: ReadOptions, asymmetry: type[str]) -> Graph:
    """`asymmetry` is the kind of note for a matrix of one set that is not symmetric."""
    rows, columns, values, labels = draft.rows, draft.columns, draft.values, draft.labels
    rows, columns, values, notes = without_marked(rows, columns, values, options.no_edge)
    if isinstance(labels, Sides):
        columns = columns + len(labels.rows)
    if options.arcs in ADDING_RULES:
        values = abs(values) if draft.takes_magnitudes else values
        graph = graph_of_sums(Numbering(rows, columns, labels), values, options.arcs)
        return with_notes(graph, notes)
    arcs = Arcs(len(labels), rows, columns, values)
    if repeats := arcs.add_repeats():
        notes.append(f"added up {counted(repeats, 'repeated entry', 'repeated entries')}")
    if draft.takes_magnitudes and (negative := np.count_nonzero(arcs.weights < 0)):
        np.abs(arcs.weights, out=arcs.weights)
        entries = counted(int(negative), "negative entry", "negative entries")
        notes.append(f"took the magnitudes of {entries} ({option('signed', True)} keeps signs)")
    count = len(arcs)
    graph = graph_of_arcs(arcs, labels, mirrored=True)
    symmetric = count == 2 * graph.m and graph.lightest is graph.weight
    if not (symmetric or draft.is_one_triangle or isinstance(labels, Sides) or options.arcs):
        notes.append(asymmetry(_asymmetry_note()))
    return with_notes(graph, notes)


def _asymmetry_note() -> str:
    return f"{_ASYMMETRIC} ({two_sets_hint()}; {arcs_hint()})"


def _of_dense(draft: DenseEntries, options: ReadOptions) -> Graph:
    """Every finite entry is an edge, unless it is masked, False, `no_edge` or mere filling.

    A plain array of numbers is neither copied nor searched.
    """
    missing: Any = np.ma.getmask(draft.matrix)
    values, labels, notes = np.asarray(draft.matrix), draft.labels, []
    no_edge, adds = options.no_edge, options.arcs in ADDING_RULES
    if values.dtype == np.bool_:
        missing = missing | ~values
    elif no_edge is not None:
        missing = missing | is_marked(values, no_edge)
    filling = None if isinstance(labels, Sides) or adds else _triangle_of_zeros(values, missing)
    if filling is not None:
        missing = missing | filling
        notes.append("took the zeros that fill one triangle as no entries")
    elif values.dtype != np.bool_ and no_edge is None and _has_many_zeros(values, missing):
        kind = Doubt if options.arcs == "mutual" else str
        notes.append(
            kind(f"took the zeros as edges of weight 0 ({option('no_edge', 0)} drops them)")
        )
    graph = _of_values(values, None if missing is np.ma.nomask else missing, labels, options)
    return with_notes(graph, notes)


def _of_values(
    values: NDArray, missing: NDArray | None, labels: Sequence[Hashable], options: ReadOptions
) -> Graph:
    """An edge for each finite entry that is not `missing`, but for the diagonal of one set."""
    kind = values.dtype.kind
    fits = kind in "bi" or (kind == "u" and values.max(initial=0) <= LARGEST_INTEGER)
    if (fits or (kind == "f" and values.dtype.itemsize <= 8)) and options.arcs not in ADDING_RULES:
        masked = values if missing is None else np.ma.masked_array(values, missing)
        graph = DenseGraph(masked, labels)
        is_settled = graph.is_symmetric or graph.is_triangle or options.arcs
        if is_settled:
            return graph
        note = _asymmetry_note()
        if values.shape == (3, 3) and options.format is None and are_whole(values[:, :2]):
            note += f"; if its rows are edges, say {option('format', 'edges')}"
        return with_notes(graph, [Doubt(note)])
    present = np.ones(values.shape, np.bool_) if missing is None else ~missing
    if values.dtype.kind == "f":
        present &= np.isfinite(values)
    if not isinstance(labels, Sides):
        np.fill_diagonal(present, False)
    limits.EDGES.check(int(np.count_nonzero(present)))
    places, width = np.flatnonzero(present), max(values.shape[1], 1)
    rows = places // width
    columns = places - rows * width
    weights = checked_weights(values[present], lambda at: f"entry ({rows[at]}, {columns[at]})")
    one_triangle = 2 * len(rows) <= values.size and (rows < columns).sum() in (0, len(rows))
    return _of_sparse(SparseEntries(rows, columns, weights, labels, one_triangle), options, Doubt)


def _triangle_of_zeros(values: NDArray, missing: NDArray) -> NDArray | None:
    """The triangle that holds zeros and nothing else, if the other one holds more."""
    size, absent = len(values), np.broadcast_to(missing, values.shape)

    def is_void(flipped: bool) -> bool:
        # Row by row, so that nearly every matrix is done with after a few entries.
        rows = zip(*((values.T, absent.T) if flipped else (values, absent)), strict=True)
        return not any(_is_entry(row[:at][~gaps[:at]]).any() for at, (row, gaps) in enumerate(rows))

    lower, upper = is_void(False), is_void(True)
    if lower == upper:
        return None
    triangle = np.tri(size, k=-1, dtype=np.bool_)
    triangle = triangle if lower else triangle.T
    return triangle if (values[triangle & ~absent] == 0).any() else None


def _is_entry(values: NDArray) -> NDArray:
    return (values != 0) & np.isfinite(values) if values.dtype.kind == "f" else values != 0


def _has_many_zeros(values: NDArray, missing: NDArray) -> bool:
    """Judged by a corner: in a matrix of adjacency, zeros stand for no edge."""
    corner = (slice(_CORNER),) * 2
    zeros = values[corner] == 0
    if np.ndim(missing):
        zeros &= ~missing[corner]
    np.fill_diagonal(zeros, False)
    return 0 < zeros.size <= 4 * int(np.count_nonzero(zeros))
