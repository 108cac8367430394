"""Largest matchings, by the same engine with every weight set to 1."""

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ..primitives.adjacency import Adjacency, build_adjacency
from .auction import run_auction
from .driver import free_vertices, plant_trees, release_trees, run_steps
from .optimisation import final_result, optimise
from .readout import ProvenMatching, read_out, read_out_auction
from .state import QUARTERS, new_search
from .tolerance import Tolerance


def largest_matching(graph: Graph, enough: int | None = None) -> ProvenMatching:
    """A largest matching with the proof of that, or any with more than `enough` pairs."""
    adjacency = _unweighted(graph)
    if enough is not None:
        found = read_out_auction(run_auction(adjacency, 0, Tolerance()))
        if found.size > enough:
            return found
    found = final_result(optimise(adjacency, 0, Tolerance(), needs_search=False))
    return found.amended(exponent=-QUARTERS)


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
    ones = np.ones(graph.m, np.int64)
    return build_adjacency(graph.n, graph.u, graph.v, ones, 0, None, 1 << QUARTERS)
