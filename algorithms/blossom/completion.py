"""From an auction's result to an optimum: drives the duals of free vertices down to the floor.

Most free vertices need only a small tree, and one tree at a time stays in the cache. Those whose
trees grow large search together, so that the trees meet halfway.
"""

import numpy as np
from numpy.typing import NDArray

from ..primitives.adjacency import Adjacency
from .auction import Auction
from .driver import free_vertices, plant_trees, release_trees, run_alone, run_steps, still_free
from .state import COUNTERS, NEVER, OUTER, Search, new_search

# The work that a lone tree may take, in scans of a vertex of average degree.
_PATIENCE = 100


class WorkLimitError(Exception):
    """The search was given up. Its counters say what it had done."""

    def __init__(self, counters: dict[str, int]) -> None:
        self.counters = counters


def complete(
    adjacency: Adjacency, auction: Auction, floor: int, spare: float = 0, work_limit: int = NEVER
) -> Search:
    """Search until the free vertices' duals exceed the floor by at most `spare` in all.

    Raises `WorkLimitError` within a slice of having done more work than the limit.
    """
    search = new_search(adjacency, auction.duals, auction.mate)
    status, duals = search.status, search.vertices["dual"]
    status["floor"], status["edge_scans"] = floor, auction.edge_scans
    status["work"] += auction.work

    def enough(roots: NDArray) -> bool:
        if status["work"][0] > work_limit:
            raise WorkLimitError({name: int(status[name][0]) for name in COUNTERS})
        if not spare:
            return bool(status["overflowed"][0])
        roots = still_free(search, roots)
        fallen = (search.vertices["label"][roots] == OUTER) * status["now"]
        return (duals[roots] - fallen).sum(dtype=float) <= spare

    roots = still_free(search, free_vertices(search))
    roots = roots[np.argsort(-duals[roots], kind="stable")]
    status["work"] += len(roots) * len(roots).bit_length()
    patience = _PATIENCE * (len(adjacency.arcs) // max(len(duals), 1) + 4)
    done = 0
    while done < len(roots) and not enough(roots):
        done += run_alone(search, roots[done:], patience)

    roots = still_free(search, roots)
    if len(roots) and not enough(roots):
        # Trees need duals of one parity, so the odd roots wait for one step.
        is_odd = (duals[roots] & 1).astype(np.bool_)
        plant_trees(search, roots[~is_odd])
        run_steps(search, until=1, enough=lambda: enough(roots))
        plant_trees(search, still_free(search, roots[is_odd]))
        run_steps(search, enough=lambda: enough(roots))
        release_trees(search, roots)
    return search
