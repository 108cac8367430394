"""Pairs that count by the sum of their arcs, or only if they have an arc in each direction."""

import numpy as np
from numpy.typing import NDArray

from ..graphs import Graph
from ..graphs.construction.arcs import Arcs
from ..graphs.graph import graph_of_arcs
from ..graphs.labels import Numbering
from ..graphs.notes import with_notes
from ..graphs.text import counted

ADDING_RULES = ("sum", "mutual")


def graph_of_sums(ends: Numbering, weights: NDArray, rule: str | None) -> Graph:
    """An edge weighs the sum of all arcs between its ends. Integers stay exact."""
    tails, heads, n = ends.tails.astype(np.int64), ends.heads.astype(np.int64), len(ends.labels)
    notes = []
    if rule == "mutual":
        is_kept = np.isin(tails * n + heads, heads * n + tails)
        if dropped := len(tails) - np.count_nonzero(is_kept):
            notes.append(f"dropped {counted(int(dropped), 'arc')} without an arc back")
        tails, heads, weights = tails[is_kept], heads[is_kept], weights[is_kept]
    arcs = Arcs(n, np.minimum(tails, heads), np.maximum(tails, heads), weights)
    count = len(arcs)
    if arcs.add_repeats():
        notes.append(f"added up {count:,} arcs to {counted(len(arcs), 'edge')}")
    return with_notes(graph_of_arcs(arcs, ends.labels), notes)
