"""From adjacency lists to the heaviest matching and its duals: the routes, in their order.

1. *Auction*, then a search. Or, on a mesh, *regions*: the same in each, on threads, and then fused.
2. *Fit*: the same, from duals that are fitted to the weights.
3. *Scales*: an auction and a search for more and more bits of the slacks.

A trial on a small region picks where to start. Each route but the last has a budget of work that
is linear in the graph, and hands over to the next when that is spent. The second route's is
renewed while each budget matches a fixed share of the free vertices, so O(log n) times at most.
"""

import math
from typing import NamedTuple

import numpy as np

from ..primitives.adjacency import Adjacency
from ..tuning import blossom as tuning
from .auction import Auction, run_auction
from .completion import carry_counters, restart, resume, settle
from .driver import free_vertices, still_free
from .fitting import fitted_duals
from .fusion import fuse_regions
from .readout import ProvenMatching, read_out, read_out_auction
from .regions import Regions, renumbered
from .slack_scaling import settle_by_scales
from .state import ARC, Search
from .tolerance import Tolerance
from .trial import Route, first_route


class Settled(NamedTuple):
    """A search without trees, and the regions in whose numbering it runs, if there are any."""

    search: Search
    regions: Regions | None

    def read_out(self) -> ProvenMatching:
        """In the graph's own numbering. Raises `OverflowError` if the duals outgrew their room."""
        found, regions = read_out(self.search), self.regions
        return found.renumbered(regions.order, regions.number) if regions else found


def optimise(
    adjacency: Adjacency, floor: int, tolerance: Tolerance, needs_search: bool = True
) -> Settled | Auction:
    """Lower the duals of the free vertices to the floor, or as far as the tolerance demands.

    The duals are feasible and the matched edges tight throughout. An auction that leaves nothing to
    do is returned as it is, unless the caller needs a search to go on with. A premium that is of no
    use is taken out of the tolerance.
    """
    route, regions = first_route(adjacency, floor, tolerance)
    if regions is None:
        auction = run_auction(adjacency, floor, tolerance)
        if auction.is_enough and not needs_search:
            return auction
        search = resume(adjacency, auction)
        del auction, adjacency  # The search has what it needs of both.
        return Settled(completed(search, floor, tolerance, is_local=False), None)
    if route == Route.FIT:
        adjacency, first = renumbered(adjacency, regions), None
    else:
        first, is_settled = fuse_regions(adjacency, regions, floor, tolerance)
        if is_settled:
            return Settled(first, regions)
        adjacency = Adjacency(first.start, first.arcs)
    return Settled(_from_fit(adjacency, regions, first, floor, tolerance), regions)


def completed(search: Search, floor: int, tolerance: Tolerance, is_local: bool) -> Search:
    """Settle a search that has feasible duals and no trees. A later route may return a new one."""
    if settle(search, floor, tolerance, is_local, tuning.SEARCH_BUDGET):
        return search
    return _from_fit(Adjacency(search.start, search.arcs), None, search, floor, tolerance)


def _from_fit(
    lists: Adjacency,
    regions: Regions | None,
    first: Search | None,
    floor: int,
    tolerance: Tolerance,
) -> Search:
    """Start again from fitted duals, or go on with the first search if they would not help."""
    opening, work = fitted_duals(lists, floor)
    if opening is None:
        search = first or restart(None, lists, None, floor, tolerance)
    elif regions is None:
        search = restart(first, lists, opening, floor, tolerance)
    else:
        search, _ = fuse_regions(lists, regions, floor, tolerance, opening)
        carry_counters(first, search)
    search.status["work"] += work
    left_before = math.inf
    while not settle(search, floor, tolerance, is_local=False, budget=tuning.SEARCH_BUDGET):
        left = len(still_free(search, free_vertices(search)))
        if left > tuning.RENEWAL_SHARE * left_before:
            return settle_by_scales(search, floor, tolerance)
        left_before = left
    return search


def final_result(outcome: Settled | Auction) -> ProvenMatching:
    """Read out what `optimise` returned. The caller should keep no name for that."""
    if isinstance(outcome, Auction):
        return read_out_auction(outcome)
    # The memory of the arcs makes room for the result.
    outcome = outcome._replace(search=outcome.search._replace(arcs=np.empty(0, ARC)))
    return outcome.read_out()
