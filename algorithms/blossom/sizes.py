"""Matchings of a given size.

A search whose free vertices all rest at one floor has the heaviest matching of its size: lowering
the floor is the same as adding a bonus to every edge. So a size is reached by lowering the floor
within the search, pair by pair. Where each pair tears down a large tree, that takes too long, and
the floor is found by solving afresh at guesses that close in on it.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, cast

from ..primitives.adjacency import Adjacency
from ..tuning import blossom as tuning
from .completion import carry_counters, granted_work
from .driver import free_vertices, plant_trees, release_trees, run_steps
from .optimisation import Settled, optimise
from .state import DUAL_LIMIT, NO_FLOOR, Search
from .tolerance import Tolerance

_LOWEST_FLOOR = -DUAL_LIMIT // 2
_LAST_BUDGET = 10**6


class Size(NamedTuple):
    """The number of pairs that a matching must have, and whether no matching has more.

    `pairs` may be dear to find. So it is called only once two or more vertices are left free.
    """

    pairs: Callable[[], int]
    is_largest: bool


class _Guess(NamedTuple):
    floor: int
    pairs: int


def first_floor(least: int, most: int, size: Size) -> int:
    """Where the free vertices first come to rest, if the arcs' weights lie in this range."""
    if size.is_largest:
        return max(tuning.FLOOR_DEPTH * (least - most), _LOWEST_FLOOR)
    # A lower floor could match more pairs than asked, and there is no way back from that.
    return most // 2


def pairs_in(search: Search) -> int:
    return (len(search.nodes) - len(free_vertices(search))) // 2


def add_pairs(search: Search, size: Size, budget: float = math.inf) -> bool:
    """Lower all free duals together, past the floor, until the matching has the size.

    Each matching on the way is the heaviest of its size. Returns False if the budget of work for
    each vertex and edge is spent first. If no matching has the size, the duals overflow.
    """
    status = search.status[0]
    if status["overflowed"]:
        return True
    roots = free_vertices(search)
    if len(roots) < 2 or len(roots) <= (left_free := len(search.nodes) - 2 * size.pairs()):
        return True
    spent_at = status["work"] + granted_work(search, budget)
    status["floor"] = NO_FLOOR
    plant_trees(search, roots)
    run_steps(search, trees_left=left_free, enough=lambda: status["work"] > spent_at)
    has_size = status["trees"] <= left_free
    release_trees(search, roots)
    status["floor"] = search.vertices["dual"].min()
    return bool(has_size or status["overflowed"])


def optimise_to_size(lists: Callable[[], Adjacency], least: int, most: int, size: Size) -> Settled:
    """The heaviest matching of the size, for lists whose weights lie from `least` to `most`.

    The number of guesses is bounded. Each narrows a range of 64 bits by a fixed share, or raises
    the budget for adding pairs, which is lifted in the end.
    """
    floor = first_floor(least, most, size)
    # The first floor of a largest matching leaves few pairs to add.
    budget = math.inf if size.is_largest else tuning.SIZE_BUDGET
    earlier: Search | None = None
    too_high, too_low = _Guess(floor, 0), None
    while True:
        settled = cast(Settled, optimise(lists(), floor, Tolerance()))
        search = settled.search
        carry_counters(earlier, search)
        if earlier is not None and (pairs := pairs_in(search)) > size.pairs():
            too_low = _Guess(floor, pairs)
        elif add_pairs(search, size, budget):
            return settled
        else:
            # At the floor that was reached, a tie could give a fresh solve too many pairs.
            above = max(int(search.status["floor"][0]) + 2 & -2, _LOWEST_FLOOR)
            too_high = _Guess(min(above, too_high.floor), pairs_in(search))
        earlier = search
        budget = budget * tuning.GUESS_BUDGET_GROWTH if budget < _LAST_BUDGET else math.inf
        if too_low is None:
            floor = max(min(least // 2, 2 * too_high.floor - most) & -2, _LOWEST_FLOOR)
        else:
            floor = _between(too_low, too_high, size.pairs())


def _between(too_low: _Guess, too_high: _Guess, pairs: int) -> int:
    """An even floor above `too_low`, by interpolation that keeps clear of both ends."""
    share = (pairs - too_high.pairs) / (too_low.pairs - too_high.pairs)
    share = min(max(share, tuning.GUESS_MARGIN), 1 - tuning.GUESS_MARGIN)
    return too_high.floor - 2 * int(share * ((too_high.floor - too_low.floor) // 2))
