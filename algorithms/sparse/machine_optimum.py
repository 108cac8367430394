"""Optima for weights that fit a machine word: all that `exact` asks of the engine."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ..blossom import tiny
from ..blossom.auction import run_auction
from ..blossom.completion import add_pairs
from ..blossom.driver import free_vertices, plant_trees, release_trees, run_steps
from ..blossom.leeway import Leeway
from ..blossom.optimisation import optimise
from ..blossom.readout import ProvenMatching, read_out, read_out_auction
from ..blossom.state import DUAL_LIMIT, NO_FLOOR, Search, new_search
from ..primitives.adjacency import Adjacency, build_adjacency
from ..primitives.units import bit_length, heaviest, lightest

# Weights have this many bits at most. The rest of the 64 are room for the duals.
WEIGHT_BITS = 56
# Duals count in quarters, so that half of any weight is even, as the auction needs.
QUARTERS = 2
# After an overflow, the weights lose this many bits.
RETREAT = 4
# For a largest matching, the floor lies this many ranges of the weights below 0.
_FLOOR_DEPTH = 16


class Size(NamedTuple):
    """The size that a matching must have. `free_vertices` is asked only if two or more are left."""

    free_vertices: Callable[[], int]
    is_largest: bool


def optimum(
    graph: Graph, units: NDArray[np.int64], exponent: int, size: Size | None
) -> ProvenMatching:
    """The heaviest matching of that size, or of any, for the weights `units` × 2**exponent.

    Raises `OverflowError` when the duals outgrow their room.
    """
    above, floor, go_on = 0, 0, None
    if size is not None:
        above, floor, go_on = NO_FLOOR, first_floor(units, size.is_largest), partial(_grow_to, size)
    exponent -= QUARTERS
    if graph.n <= tiny.MOST_VERTICES:
        found = tiny.optimise_tiny(graph, units, above, 1 << QUARTERS, floor, exponent, go_on)
    else:
        found = optimise(_adjacency(graph, units, above), floor, go_on=go_on)
        found = found.amended(exponent=exponent)
    if size is None:
        return found
    return found.amended(floor=int(found.certificate.vertex_duals.min(initial=DUAL_LIMIT)))


def finest_exponent(gains: NDArray) -> int:
    """That of the smallest unit in which the gains fit. Integers need none below 1."""
    exponent = bit_length(max(heaviest(gains), -lightest(gains))) - WEIGHT_BITS
    return exponent if gains.dtype.kind == "f" else max(exponent, 0)


def first_floor(units: NDArray[np.int64], is_largest: bool) -> int:
    """Where the free vertices' duals first come to rest, when the size is fixed."""
    least, most = int(lightest(units)) << QUARTERS, int(heaviest(units)) << QUARTERS
    if is_largest:
        # Any floor is right. One this low seldom leaves anything for the last phase.
        return max(_FLOOR_DEPTH * (least - most), -DUAL_LIMIT // 2)
    # A lower floor could match more pairs than asked, and there is no way back from that.
    return most // 2


def _grow_to(size: Size, search: Search) -> None:
    if search.status[0]["overflowed"]:
        return
    roots = free_vertices(search)
    if len(roots) > 1 and len(roots) > (left_free := size.free_vertices()):
        add_pairs(search, roots, left_free)


def largest_matching(graph: Graph, enough: int | None = None) -> ProvenMatching:
    """A largest matching with the proof of that, or any with more than `enough` pairs."""
    adjacency = _unweighted(graph)
    if enough is not None:
        found = read_out_auction(run_auction(adjacency, 0, Leeway()))
        if found.size > enough:
            return found
    return optimise(adjacency, 0).amended(exponent=-QUARTERS)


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
    return _adjacency(graph, np.ones(graph.m, np.int64))


def _adjacency(graph: Graph, units: NDArray[np.int64], above: int = 0) -> Adjacency:
    return build_adjacency(graph.n, graph.u, graph.v, units, above, None, 1 << QUARTERS)
