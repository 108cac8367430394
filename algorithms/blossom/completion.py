"""From an auction's result to an optimum: drives the duals of free vertices down to the floor.

Most free vertices need only a small tree, and one tree at a time stays in the cache. Those whose
trees grow large search together, so that the trees meet halfway.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE
from ..primitives.adjacency import Adjacency
from ..tuning import blossom as tuning
from .auction import Auction, run_auction
from .driver import (
    free_duals,
    free_vertices,
    plant_trees,
    release_trees,
    run_alone,
    run_steps,
    still_free,
)
from .state import COUNTERS, Search, new_search
from .tolerance import Tolerance


def resume(adjacency: Adjacency, auction: Auction) -> Search:
    search = new_search(adjacency, auction.duals, auction.mate)
    search.status["edge_scans"] = auction.edge_scans
    search.status["work"] += auction.work
    return search


def restart(
    old: Search | None, lists: Adjacency, opening: NDArray | None, floor: int, tolerance: Tolerance
) -> Search:
    """A new search after an auction from these feasible duals. Only the old counters are kept."""
    search = resume(lists, run_auction(lists, floor, tolerance, opening=opening))
    carry_counters(old, search)
    return search


def carry_counters(old: Search | None, search: Search) -> None:
    if old is not None:
        for name in COUNTERS:
            search.status[name] += old.status[name]


def granted_work(search: Search, budget: float) -> float:
    """The work that a budget for each vertex and edge allows. Slices become a small part of it."""
    granted = budget * max(len(search.nodes) + len(search.arcs) // 2, tuning.LEAST_BUDGETED_ITEMS)
    search.status["slice"] = min(SLICE, granted / 8 + 1)
    return granted


def settle(
    search: Search,
    floor: int,
    tolerance: Tolerance,
    is_local: bool,
    budget: float = math.inf,
    untried: NDArray | None = None,
) -> bool:
    """Search until the free vertices' duals are within the tolerance, or its work limit is passed.

    Returns False if it stopped sooner, after the `budget` of work for each vertex and edge. Either
    way it leaves feasible duals, tight pairs and no trees, so it can be called again. Where the
    vertices have been searched from before, `untried` marks those that get the first try.
    """
    status, duals = search.status, search.vertices["dual"]
    status["floor"] = floor
    roots = still_free(search, free_vertices(search))
    allowed = tolerance.free_share and tolerance.allowed_free_duals(
        duals.sum(dtype=float) - duals[roots].sum(dtype=float)
    )

    spent_at = status["work"][0] + granted_work(search, budget)

    def is_done(roots: NDArray) -> bool:
        if status["work"][0] > tolerance.work_limit(len(duals), len(search.arcs)):
            return True
        return bool(status["overflowed"][0] or (allowed and free_duals(search, roots) <= allowed))

    def enough(roots: NDArray) -> bool:
        return status["work"][0] >= spent_at or is_done(roots)

    if allowed:
        # Short slices, so as to stop soon after there is no need to go on.
        status["slice"] = min(status["slice"][0], 8 * len(roots) + 10_000)
    scan_work = len(search.arcs) // max(len(duals), 1) + 4
    for scans in tuning.LOCAL_TREE_BUDGETS if is_local else tuning.TREE_BUDGETS:
        if enough(roots):
            break
        if scans >= tuning.LEAST_SORTED_BUDGET:
            roots = roots[np.argsort(-duals[roots], kind="stable")]
            status["work"] += len(roots) * len(roots).bit_length()
        tried = roots if untried is None else roots[untried[roots]]
        done = status["lone_cost"] = 0
        while done < len(tried) and not enough(roots):
            done += run_alone(search, tried[done:], scans * scan_work)
        roots, untried = still_free(search, roots), None
        if not len(roots):
            return True

    if not enough(roots):
        # Trees need duals of one parity, so the odd roots wait for one step.
        is_odd = (duals[roots] & 1).astype(np.bool_)
        plant_trees(search, roots[~is_odd])
        run_steps(search, until=1, enough=lambda: enough(roots))
        if not enough(roots):
            plant_trees(search, still_free(search, roots[is_odd]))
            run_steps(search, enough=lambda: enough(roots))
        release_trees(search, roots)
    roots = still_free(search, roots)
    return not len(roots) or is_done(roots)
