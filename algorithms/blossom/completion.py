"""From an auction's result to an optimum: drives the duals of free vertices down to the floor.

Most free vertices need only a small tree, and one tree at a time stays in the cache. Those whose
trees grow large search together, so that the trees meet halfway.
"""

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE
from ..primitives.adjacency import Adjacency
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
from .leeway import Leeway
from .state import NO_FLOOR, Search, new_search

# The work that a lone tree may take at each try, in scans of a vertex of average degree. Where
# edges are local, a tree's size grows slowly with its depth, so meeting halfway saves little.
_PATIENCES = (100,)
_LOCAL_PATIENCES = (25, 300, 4000)


def resume(adjacency: Adjacency, auction: Auction) -> Search:
    search = new_search(adjacency, auction.duals, auction.mate)
    search.status["edge_scans"] = auction.edge_scans
    search.status["work"] += auction.work
    return search


def _scan_work(search: Search) -> int:
    return len(search.arcs) // max(len(search.vertices), 1) + 4


def settle(
    search: Search, floor: int, leeway: Leeway, is_local: bool, untried: NDArray | None = None
) -> None:
    """Search until the free vertices' duals are within the leeway, or its work limit is passed.

    Where the vertices have been searched from before, `untried` marks those that get the first try.
    """
    status, duals = search.status, search.vertices["dual"]
    status["floor"] = floor
    roots = still_free(search, free_vertices(search))
    spare = leeway.spare_share and leeway.spare(
        duals.sum(dtype=float) - duals[roots].sum(dtype=float)
    )

    def enough(roots: NDArray) -> bool:
        if status["work"][0] > leeway.work_limit(len(duals), len(search.arcs)):
            return True
        return bool(status["overflowed"][0] or (spare and free_duals(search, roots) <= spare))

    if spare:
        # Short slices, so as to stop soon after there is no need to go on.
        status["slice"] = min(SLICE, 8 * len(roots) + 10_000)
    for patience in _LOCAL_PATIENCES if is_local else _PATIENCES:
        # From the largest dual down, few trees undo the work of earlier ones. Trees that must
        # stay very small gain more from the cache, in the order of their numbers.
        if patience >= _PATIENCES[0]:
            roots = roots[np.argsort(-duals[roots], kind="stable")]
            status["work"] += len(roots) * len(roots).bit_length()
        tried = roots if untried is None else roots[untried[roots]]
        done = status["lone_cost"] = 0
        while done < len(tried) and not enough(roots):
            done += run_alone(search, tried[done:], patience * _scan_work(search))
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
