"""Settles a search scale by scale, from the leading bits of its slacks to all of them.

A search is slow when large trees are released at many different times. Rounding the slacks down to
a coarse unit leaves few different times, and a step costs little more than O(m) however many trees
meet in it. The optimal duals of one scale are feasible for the next, and within a few of its units
of optimal. Only the duals are carried over, as in the scaling algorithms of Gabow and Tarjan.
"""

import numpy as np
from numpy.typing import NDArray

from ..primitives.adjacency import Adjacency
from ..primitives.odd_sets import index_sets
from ..tuning import blossom as tuning
from .completion import restart, settle
from .readout import read_out
from .state import DUAL_LIMIT, Search
from .tolerance import Tolerance


def settle_by_scales(search: Search, floor: int, tolerance: Tolerance) -> Search:
    """A settled search of the same edges. The one given must have no trees.

    There are at most 64 / `SCALE_BITS` scales, and each is one exact solve. Raises `OverflowError`
    if the duals outgrow their room.
    """
    lists = Adjacency(search.start, search.arcs)
    exactly = Tolerance(work_per_item=tolerance.work_per_item)
    coarse, duals = Adjacency(lists.start, lists.arcs.copy()), _without_blossoms(search)
    bits = int(_edge_sums(lists, duals).mean() - lists.arcs["weight"].mean()).bit_length()
    step = tuning.SCALE_BITS
    while (bits := bits - step) > 1:
        # The unit is half of 2**bits, since duals and weights must be even.
        heights = (duals - floor) >> bits << 1
        slacks = (_edge_sums(lists, duals) - lists.arcs["weight"]) >> bits << 1
        coarse.arcs["weight"] = _edge_sums(lists, heights) - slacks
        search = restart(search, coarse, heights, 0, exactly)
        is_easy = settle(search, 0, exactly, is_local=False, budget=tuning.SEARCH_BUDGET)
        if not is_easy:
            settle(search, 0, exactly, is_local=False)
        step = 2 * step if is_easy else tuning.SCALE_BITS
        moves = _without_blossoms(search) - heights
        if moves.max() > DUAL_LIMIT >> (bits - 1):
            raise OverflowError
        duals += moves << (bits - 1)
        if duals.max() > DUAL_LIMIT:
            raise OverflowError
        search.status["work"] += 4 * len(lists.arcs)
    search = restart(search, lists, duals, floor, tolerance)
    settle(search, floor, tolerance, is_local=False)
    return search


def _edge_sums(lists: Adjacency, values: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.repeat(values, np.diff(lists.start)) + values.take(lists.arcs["head"])


def _without_blossoms(search: Search) -> NDArray[np.int64]:
    """Even duals that are feasible alone: half of each z goes to the y of every member."""
    proof = read_out(search).certificate
    sets = index_sets(proof)
    return (proof.vertex_duals + (sets.z[sets.homes] >> 1) + 1) & -2
