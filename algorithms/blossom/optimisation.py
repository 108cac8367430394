"""From adjacency lists to the heaviest matching and its duals: the phases, in their order."""

from collections.abc import Callable

from ..primitives.adjacency import Adjacency
from .auction import run_auction
from .completion import resume, search_from_scratch, settle
from .fusion import fuse_regions, regions_worth_fusing
from .leeway import Leeway
from .readout import ProvenMatching, read_out, read_out_auction
from .state import Search

# In vertices and arcs.
_TINY = 1000


def optimise(
    adjacency: Adjacency,
    floor: int,
    leeway: Leeway | None = None,
    go_on: Callable[[Search], None] | None = None,
) -> ProvenMatching:
    """Lower the duals of the free vertices to the floor, or as far as the leeway demands.

    `go_on` may then do more with the search. Raises `OverflowError` when the duals outgrow their
    room.
    """
    regions = None
    if len(adjacency.start) + len(adjacency.arcs) <= _TINY:
        search = search_from_scratch(adjacency, floor)
    else:
        leeway = leeway or Leeway()
        if regions := regions_worth_fusing(adjacency, floor, leeway):
            search = fuse_regions(adjacency, regions, floor, leeway)
        else:
            auction = run_auction(adjacency, floor, leeway)
            if auction.is_enough and not go_on:
                return read_out_auction(auction)
            search = resume(adjacency, auction)
        settle(search, floor, leeway, is_local=regions is not None)
    if go_on and not search.status[0]["overflowed"]:
        go_on(search)
    if search.status[0]["overflowed"]:
        raise OverflowError
    found = read_out(search)
    return found.renumbered(regions.order, regions.number) if regions else found
