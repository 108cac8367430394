"""From an auction's result to an optimum: drives the duals of free vertices down to the floor.

Most free vertices need only a small tree, and one tree at a time stays in the cache. Those whose
trees grow large search together, so that the trees meet halfway.
"""

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE
from ..primitives.adjacency import Adjacency
from ..tuning import blossom as tuning
from .auction import Auction
from .driver import (
    free_duals,
    free_vertices,
    plant_trees,
    release_trees,
    run_alone,
    run_steps,
    still_free,
)
from .state import NO_FLOOR, Search, new_search
from .tolerance import Tolerance


def resume(adjacency: Adjacency, auction: Auction) -> Search:
    search = new_search(adjacency, auction.duals, auction.mate)
    search.status["edge_scans"] = auction.edge_scans
    search.status["work"] += auction.work
    return search


def settle(
    search: Search, floor: int, tolerance: Tolerance, is_local: bool, untried: NDArray | None = None
) -> None:
    """Search until the free vertices' duals are within the tolerance, or its work limit is passed.

    Where the vertices have been searched from before, `untried` marks those that get the first try.
    """
    status, duals = search.status, search.vertices["dual"]
    status["floor"] = floor
    roots = still_free(search, free_vertices(search))
    allowed = tolerance.free_share and tolerance.allowed_free_duals(
        duals.sum(dtype=float) - duals[roots].sum(dtype=float)
    )

    def enough(roots: NDArray) -> bool:
        if status["work"][0] > tolerance.work_limit(len(duals), len(search.arcs)):
            return True
        return bool(status["overflowed"][0] or (allowed and free_duals(search, roots) <= allowed))

    if allowed:
        # Short slices, so as to stop soon after there is no need to go on.
        status["slice"] = min(SLICE, 8 * len(roots) + 10_000)
    scan_work = len(search.arcs) // max(len(duals), 1) + 4
    for budget in tuning.LOCAL_TREE_BUDGETS if is_local else tuning.TREE_BUDGETS:
        if budget >= tuning.LEAST_SORTED_BUDGET:
            roots = roots[np.argsort(-duals[roots], kind="stable")]
            status["work"] += len(roots) * len(roots).bit_length()
        tried = roots if untried is None else roots[untried[roots]]
        done = status["lone_cost"] = 0
        while done < len(tried) and not enough(roots):
            done += run_alone(search, tried[done:], budget * scan_work)
        roots, untried = still_free(search, roots), None
        if not len(roots):
            return

    if not enough(roots):
        # Trees need duals of one parity, so the odd roots wait for one step.
        is_odd = (duals[roots] & 1).astype(np.bool_)
        plant_trees(search, roots[~is_odd])
        run_steps(search, until=1, enough=lambda: enough(roots))
        if not enough(roots):
            plant_trees(search, still_free(search, roots[is_odd]))
            run_steps(search, enough=lambda: enough(roots))
        release_trees(search, roots)


def add_pairs(search: Search, roots: NDArray[np.int64], left_free: int) -> None:
    """Lower all free duals together, past the floor, until only that many vertices are free.

    That is the same as adding a bonus to every edge, so each matching on the way is the heaviest
    of its size.
    """
    search.status["floor"] = NO_FLOOR
    plant_trees(search, roots)
    run_steps(search, trees_left=left_free)
    release_trees(search, roots)
