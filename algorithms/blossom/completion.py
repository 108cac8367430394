"""From an auction's result to an optimum: drives the duals of free vertices down to the floor.

Most free vertices need only a small tree, and one tree at a time stays in the cache. Those whose
trees grow large search together, so that the trees meet halfway.
"""

import numpy as np
from numpy.typing import NDArray

from ..primitives.adjacency import Adjacency
from .auction import Auction
from .driver import free_vertices, plant_trees, release_trees, run_alone, run_steps
from .state import NONE, OUTER, Search, new_search

# The work that a lone tree may take, in scans of a vertex of average degree.
_PATIENCE = 100


def complete(adjacency: Adjacency, auction: Auction, floor: int, spare: float = 0) -> Search:
    """Search until the free vertices' duals exceed the floor by at most `spare` in all."""
    search = new_search(adjacency, auction.duals, auction.mate)
    search.status["floor"], search.status["edge_scans"] = floor, auction.edge_scans
    duals = search.vertices["dual"]

    def still_free(roots: NDArray) -> NDArray:
        groups = search.vertices["group"][roots]
        is_base = search.nodes["base"][groups] == roots
        return roots[is_base & (search.nodes["mate"][roots] == NONE) & (duals[roots] > floor)]

    def enough(roots: NDArray) -> bool:
        if not spare:
            return bool(search.status["overflowed"][0])
        roots = still_free(roots)
        fallen = (search.vertices["label"][roots] == OUTER) * search.status["now"]
        return (duals[roots] - fallen).sum(dtype=float) <= spare

    roots = still_free(free_vertices(search))
    roots = roots[np.argsort(-duals[roots], kind="stable")]
    patience = _PATIENCE * (len(adjacency.arcs) // max(len(duals), 1) + 4)
    done = 0
    while done < len(roots) and not enough(roots):
        done += run_alone(search, roots[done:], patience)

    roots = still_free(roots)
    if len(roots) and not enough(roots):
        # Trees need duals of one parity, so the odd roots wait for one step.
        is_odd = (duals[roots] & 1).astype(np.bool_)
        plant_trees(search, roots[~is_odd])
        run_steps(search, until=1)
        plant_trees(search, roots[is_odd])
        run_steps(search, enough=lambda: enough(roots))
        release_trees(search, roots)
    return search
