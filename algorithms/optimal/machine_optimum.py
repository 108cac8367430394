"""Optima for weights that fit a machine word: all that `exact` asks of the engine."""

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ..blossom.auction import run_auction
from ..blossom.completion import complete
from ..blossom.driver import free_vertices, plant_trees, release_trees, run_steps
from ..blossom.readout import ProvenMatching, read_out, read_out_auction
from ..blossom.state import DUAL_LIMIT, NO_FLOOR, new_search
from ..primitives.adjacency import Adjacency, build_adjacency
from ..primitives.units import heaviest

# Weights have this many bits at most. The rest of the 64 are room for the duals.
WEIGHT_BITS = 56
# Duals count in quarters, so that half of any weight is even, as the auction needs.
QUARTERS = 2
# After an overflow, the weights lose this many bits.
RETREAT = 4


def optimum(
    graph: Graph, units: NDArray[np.int64], exponent: int, size: int | None, is_largest: bool
) -> ProvenMatching:
    """The heaviest matching of that size, or of any, for the weights `units` × 2**exponent.

    A matching of that size must exist. `units` is overwritten. Raises `OverflowError` when the
    duals outgrow their room.
    """
    units <<= QUARTERS
    if size is None:
        floor = 0
    elif is_largest:
        # Any floor is right. This one is low enough to leave little for the last phase.
        floor = int(units.min(initial=0) - heaviest(units))
    else:
        # A lower floor could match more than `size` pairs, and there is no way back from that.
        floor = int(heaviest(units)) // 2
    adjacency = build_adjacency(graph.n, graph.u, graph.v, units, 0 if size is None else NO_FLOOR)
    search = complete(adjacency, run_auction(adjacency, floor), floor)
    if size is not None and not search.status["overflowed"][0]:
        # Lowering all free duals together is the same as adding a bonus to every edge.
        # So each matching on the way is the heaviest of its size.
        roots = free_vertices(search)
        search.status["floor"] = NO_FLOOR
        plant_trees(search, roots)
        run_steps(search, trees_left=graph.n - 2 * size)
        release_trees(search, roots)
    if search.status["overflowed"][0]:
        raise OverflowError
    found = read_out(search)
    floor = 0 if size is None else int(found.certificate.vertex_duals.min(initial=DUAL_LIMIT))
    return found.amended(exponent=exponent - QUARTERS, floor=floor)


def largest_matching(graph: Graph, enough: int | None = None) -> ProvenMatching:
    """A largest matching with the proof of that, or any with more than `enough` pairs."""
    adjacency = _unweighted(graph)
    auction = run_auction(adjacency, 0)
    if enough is not None and (found := read_out_auction(auction)).size > enough:
        return found
    return read_out(complete(adjacency, auction, 0)).amended(exponent=-QUARTERS)


def gallai_edmonds(graph: Graph, largest: NDArray[np.int32]) -> tuple[NDArray, NDArray]:
    """Masks of the vertices that some largest matching leaves free, and of their other neighbours.

    With every edge tight, these are the outer and the inner vertices of the trees that grow from
    the free vertices of `largest`. One step lowers the duals of the first and raises the others.
    """
    half = (1 << QUARTERS) // 2
    search = new_search(_unweighted(graph), np.full(graph.n, half), largest)
    roots = free_vertices(search)
    plant_trees(search, roots)
    run_steps(search, until=1)
    release_trees(search, roots)
    duals = read_out(search).certificate.vertex_duals
    return duals < half, duals > half


def _unweighted(graph: Graph) -> Adjacency:
    return build_adjacency(graph.n, graph.u, graph.v, np.full(graph.m, 1 << QUARTERS, np.int64))
