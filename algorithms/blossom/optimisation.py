"""From adjacency lists to the heaviest matching and its duals: the phases, in their order."""

from collections.abc import Callable

from ..primitives.adjacency import Adjacency
from .auction import run_auction
from .completion import resume, settle
from .fusion import fuse_regions, regions_worth_fusing
from .leeway import Leeway
from .readout import ProvenMatching, read_out, read_out_auction
from .state import Search


def optimise(
    adjacency: Adjacency,
    floor: int,
    leeway: Leeway | None = None,
    go_on: Callable[[Search], None] | None = None,
) -> ProvenMatching:
    """Lower the duals of the free vertices to the floor, or as far as the leeway demands.

    A premium that is of no use is taken out of the leeway. `go_on` may then do more with the
    search. Raises `OverflowError` when the duals outgrow their room.
    """
    leeway = leeway or Leeway()
    if regions := regions_worth_fusing(adjacency, floor, leeway):
        # No premium makes bids settle on odd cycles, so the search may as well stop sooner.
        leeway.premium = 0
        search = fuse_regions(adjacency, regions, floor, leeway)
        del adjacency  # The search has lists of its own.
    else:
        auction = run_auction(adjacency, floor, leeway)
        if auction.is_enough and not go_on:
            return read_out_auction(auction)
        search = resume(adjacency, auction)
        del auction, adjacency  # The search has what it needs of both.
        settle(search, floor, leeway, is_local=False)
    if go_on:
        go_on(search)
    search = search._replace(arcs=search.arcs[:0].copy())  # Their memory makes room for the result.
    found = read_out(search)
    return found.renumbered(regions.order, regions.number) if regions else found
