"""Solves a network: rounds of an auction, until exact searches can finish at little cost."""

from collections import Counter

import numpy as np

from ..tuning import capacities as tuning
from .auction import Auction, new_auction, run_bids
from .network import COLUMN, ROW, Network
from .phases import find_roots, point_to_ends, run_phase
from .responses import respond
from .shortest_paths import Search, balance_alone, new_search


def optimise(network: Network, spread: int, epsilon: int, grain: int, counters: Counter) -> None:
    """Balance every vertex, starting from the columns' present duals.

    Parameters
    ----------
    spread
        The range of the gains.
    epsilon
        About how far the present duals are off.
    grain
        A power of two that divides every gain, and in the end every dual.
    """
    search, auction = new_search(network), new_auction(network)
    y, one_pass = network.y, len(network.vertices) + len(network.arcs) // 2
    largest = max(spread, grain) >> tuning.FIRST_EPSILON_BITS
    least = max(grain >> tuning.BITS_BELOW_GRAIN, 1)
    epsilon = max(min(epsilon, largest), least)
    while True:
        unrounded = y.copy()
        y[:] = (unrounded + grain // 2) & -grain
        respond(network, auction.room)
        if _balance_alone(search, tuning.EXACT_PASSES * one_pass) or epsilon < least:
            break
        if epsilon < grain:  # Rounding has lost what the last round found.
            y[:] = unrounded
            respond(network, auction.room)
        epsilon = _run_auction(auction, search, epsilon, largest) >> tuning.EPSILON_STEP_BITS
        largest = 0
        counters["auction_rounds"] += 1
    while not _balance_alone(search, one_pass):
        run_phase(search, ROW)
        run_phase(search, COLUMN)
        counters["phases"] += 1
    _count(counters, search, auction)


def approach(network: Network, spread: int, epsilon: int, counters: Counter) -> None:
    """Balance the rows, and the columns roughly. That is enough to see which edges are missing."""
    search, auction = new_search(network), new_auction(network)
    epsilon = min(epsilon, spread >> tuning.FIRST_EPSILON_BITS)
    respond(network, auction.room)
    for _ in range(tuning.ROUGH_ROUNDS):
        _run_auction(auction, search, max(epsilon, 1), spread >> tuning.FIRST_EPSILON_BITS)
        epsilon >>= tuning.EPSILON_STEP_BITS
        respond(network, auction.room)
    _count(counters, search, auction)


def _count(counters: Counter, search: Search, auction: Auction) -> None:
    work = int(search.status["work"][0] + auction.status["work"][0]) + len(search.network.arcs)
    counters.update(work=work, edge_scans=work, augmentations=int(search.status["paths"][0]))


def estimate(network: Network, spread: int, grain: int, counters: Counter) -> int:
    """Run the auction on a graph with odd cycles, in which every vertex is a row.

    Its bids need not settle, so each round has a budget. Returns about how far the duals are off.
    """
    auction, n = new_auction(network), len(network.vertices)
    epsilon = 0
    for bits in tuning.ESTIMATE_EPSILON_BITS:
        epsilon = max(max(spread, grain) >> bits, 1)
        respond(network, auction.room)
        for _ in range(tuning.ESTIMATE_PASSES):
            if run_bids(auction, 0, epsilon, len(network.arcs) // 2) <= tuning.SETTLED_SHARE * n:
                break
    work = int(auction.status["work"][0])
    counters.update(work=work, edge_scans=work)
    return epsilon


def _run_auction(auction: Auction, search: Search, epsilon: int, largest: int) -> int:
    """Balance every vertex to within ε, which may grow up to `largest`. Returns that ε."""
    one_pass = len(auction.network.vertices) + len(auction.network.arcs) // 2
    updates = 0
    for direction in (ROW, COLUMN):
        while run_bids(auction, direction, epsilon, tuning.PASSES_BEFORE_UPDATE * one_pass):
            point_to_ends(search, direction, epsilon)
            updates += 1
            if updates % tuning.UPDATES_BEFORE_GROWTH == 0:
                epsilon = max(min(epsilon << tuning.EPSILON_STEP_BITS, largest), epsilon)
    return epsilon


def _balance_alone(search: Search, budget: int) -> bool:
    """Search from one root at a time while that may finish within the budget. True if it did."""
    vertices, status = search.network.vertices, search.status[0]
    roots, part = np.empty(len(vertices) + 1, np.int32), budget // tuning.PROBE_PARTS + 1
    while True:
        count, needed = find_roots(search.network, roots)
        if not count or budget <= 0:
            return not count
        work, paths, done = int(status["work"]), int(status["paths"]), 0
        share = budget // needed + 1
        while done < count:
            until = int(status["work"]) + part
            done += balance_alone(search, roots[done:count], tuning.SEARCH_SHARES * share, until)
            if done < count and status["work"] - work > share * (status["paths"] - paths):
                return False
        budget -= int(status["work"]) - work + len(vertices) // 8 + 1
