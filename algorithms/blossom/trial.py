"""Chooses the first route for a list of edges, by trying the routes on one small region of it."""

from enum import Enum, auto

import numpy as np

from ..primitives.adjacency import Adjacency
from ..tuning import blossom as tuning
from .auction import run_auction
from .completion import resume, settle
from .fitting import fitted_duals
from .fusion import cut_out_region
from .regions import Regions, all_regions, trial_region
from .state import FAR
from .tolerance import Tolerance


class Route(Enum):
    """Where a solve starts. `optimisation.py` says what each route does."""

    AUCTION = auto()
    REGIONS = auto()
    FIT = auto()


def first_route(
    adjacency: Adjacency, floor: int, tolerance: Tolerance
) -> tuple[Route, Regions | None]:
    """The route, and the regions in whose numbering it runs. The trial costs O(√n) beside them.

    The choice only spares time: every route ends at the optimum, and hands over if it is slow.
    """
    if (found := trial_region(adjacency)) is None:
        return Route.AUCTION, None
    trial, lists, on_border = found
    if on_border <= tuning.LEAST_ON_BORDER:
        # A chain, whose trial is easy since it is numbered in order. The graph itself may not be.
        if 2 * np.ptp(trial.order) > len(trial.number):
            return Route.FIT, all_regions(adjacency, is_chain=True)
        return Route.AUCTION, None
    # Above so high a floor no vertex keeps a reserve, which would distort the weights.
    plain, _ = cut_out_region(lists, trial.number, trial.spans[0], FAR)
    if fitted_duals(plain, floor)[0] is not None:
        return Route.FIT, all_regions(adjacency)
    inside, _ = cut_out_region(lists, trial.number, trial.spans[0], floor)
    auction = run_auction(inside, floor, tolerance)
    if auction.is_enough:
        return Route.AUCTION, None
    search = resume(inside, auction)
    before = search.status["work"][0] + len(search.nodes)
    if not settle(search, floor, tolerance, is_local=True, budget=tuning.SEARCH_BUDGET):
        return Route.FIT, all_regions(adjacency)
    if search.status["work"][0] - before <= tuning.LEAST_SEARCH_SHARE * auction.work:
        return Route.AUCTION, None
    return Route.REGIONS, all_regions(adjacency)._replace(rounds=auction.paying_rounds)
