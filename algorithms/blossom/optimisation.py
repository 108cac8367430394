"""From adjacency lists to the heaviest matching and its duals: the phases, in their order."""

from typing import NamedTuple

import numpy as np

from ..primitives.adjacency import Adjacency
from .auction import Auction, run_auction
from .completion import resume, settle
from .fusion import fuse_regions, regions_worth_fusing
from .readout import ProvenMatching, read_out, read_out_auction
from .regions import Regions
from .state import ARC, Search
from .tolerance import Tolerance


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
    if regions := regions_worth_fusing(adjacency, floor, tolerance):
        # No premium makes bids settle on odd cycles, so the search may as well stop sooner.
        tolerance.premium = 0
        return Settled(fuse_regions(adjacency, regions, floor, tolerance), regions)
    auction = run_auction(adjacency, floor, tolerance)
    if auction.is_enough and not needs_search:
        return auction
    search = resume(adjacency, auction)
    del auction, adjacency  # The search has what it needs of both.
    settle(search, floor, tolerance, is_local=False)
    return Settled(search, None)


def final_result(outcome: Settled | Auction) -> ProvenMatching:
    """Read out what `optimise` returned. The caller should keep no name for that."""
    if isinstance(outcome, Auction):
        return read_out_auction(outcome)
    # The memory of the arcs makes room for the result.
    outcome = outcome._replace(search=outcome.search._replace(arcs=np.empty(0, ARC)))
    return outcome.read_out()
