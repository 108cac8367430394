"""Compares a graph with what its input held, and doubts a reading that is odd."""

from ..graphs import Graph
from ..graphs.labels import Numbers
from ..graphs.notes import Doubt
from .drafts import Draft, EdgeRows
from .spelling import option
from .tables.columns import name_two_kinds


def audit(draft: Draft, graph: Graph) -> list[str]:
    """Worker 1 is not task 1. It shows when such numbers make loops or opposite edges."""
    if not isinstance(draft, EdgeRows) or draft.columns is None or graph.m == len(draft.ends.tails):
        return []
    if not (isinstance(draft.ends.labels, range | Numbers) and name_two_kinds(*draft.columns)):
        return []
    same = "took {} 1 and {} 1 as one vertex".format(*draft.columns)
    return [Doubt(f"{same} ({option('bipartite', True)} keeps them apart)")]
