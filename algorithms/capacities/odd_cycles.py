"""From the rounded relaxation to the optimum, on a graph with odd cycles.

Edges that are far from tight stay as the relaxation has them. The others are *open*, and go to the
blossom solver. If its duals contradict an edge that stayed, more are opened around it. Duals that
contradict no edge prove the optimum.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, kernel, unsigned
from ..certificate import Certificate
from ..pricing.shortlist import rank_of
from ..primitives.adjacency import read_only
from ..primitives.odd_sets import index_sets
from ..problem import Capacities
from ..tuning import capacities as tuning
from .gadgets import solve_open_edges
from .shortlists import Shortlists, new_shortlists, offer


class Settled(NamedTuple):
    """`listed` are the places of the edges that a `CapacityCertificate` lists."""

    chosen: NDArray[np.bool_]
    duals: Certificate
    listed: NDArray[np.int64]
    edge_parents: NDArray[np.int32]
    full_parents: NDArray[np.int32]


def settle_odd_cycles(
    edges: tuple[NDArray, NDArray, NDArray],
    chosen: NDArray,
    y: NDArray,
    capacities: Capacities,
    counters: Counter,
) -> Settled:
    """`chosen` and y are the rounded relaxation of the edges, which are ends and gains."""
    (u, v, gains), n = edges, len(y)
    slack = np.abs(gains - y[u] - y[v])
    quotas, is_open = np.full(n, tuning.FIRST_OPEN_EDGES), np.zeros(len(u), np.bool_)
    namers = np.ones(n, np.bool_)
    while True:
        is_open[_tightest(u, v, slack, chosen, quotas * namers)] = True
        opened, stays = np.flatnonzero(is_open), np.flatnonzero(chosen & ~is_open)
        taken = np.bincount(u[stays], minlength=n) + np.bincount(v[stays], minlength=n)
        left = Capacities(capacities.most - taken, np.maximum(capacities.least - taken, 0))
        ends = np.stack([u[opened], v[opened]])
        found = solve_open_edges(ends, gains[opened], chosen[opened], y, left, counters)
        counters["blossom_rounds"] += 1
        wrong = _contradicted(edges, chosen, is_open, y, found.duals)

        if not len(wrong):
            break
        is_open[wrong] = True
        namers[:] = False
        namers[u[wrong]] = namers[v[wrong]] = True
        quotas[namers] *= 2
    chosen, is_listed = chosen.copy(), chosen.copy()
    chosen[opened] = found.chosen
    # A set can hold an edge that is not chosen: the one by which it is matched outwards.
    is_listed[opened] = found.chosen | (found.edge_parents[0] != found.edge_parents[1])
    listed = np.flatnonzero(is_listed)
    parents = found.duals.vertex_parents[np.stack([u[listed], v[listed]])]
    parents[:, is_open[listed]] = found.edge_parents[:, is_listed[opened]]
    return Settled(chosen, found.duals, listed, parents, found.full_parents)


def _tightest(u: NDArray, v: NDArray, slack: NDArray, chosen: NDArray, quotas: NDArray) -> NDArray:
    """For each vertex, its quota of the chosen edges of least slack, and of the others."""
    lists = new_shortlists(np.repeat(quotas, 2), -np.inf)
    for first in range(0, len(u), SLICE):
        _offer_edges(read_only(u), read_only(v), slack, chosen, first, lists)
    return lists.items()[1]


@kernel
def _offer_edges(
    u: NDArray, v: NDArray, slack: NDArray, chosen: NDArray, first: int, lists: Shortlists
) -> None:
    for edge in range(first, min(first + SLICE, len(u))):
        at = unsigned(edge)
        rank = rank_of(-float(slack[at]), u[at], v[at])
        offer(lists, 2 * u[at] + chosen[at], edge, rank)
        offer(lists, 2 * v[at] + chosen[at], edge, rank)


def _contradicted(
    edges: tuple[NDArray, NDArray, NDArray],
    chosen: NDArray,
    is_open: NDArray,
    before: NDArray,
    duals: Certificate,
) -> NDArray:
    """The edges that stayed, though the duals say otherwise. A set holds the chosen that leave."""
    (u, v, gains), y, sets = edges, duals.vertex_duals, index_sets(duals)
    has_moved = (y != before) | (duals.vertex_parents >= 0)
    near = np.flatnonzero((has_moved[u] | has_moved[v]) & ~is_open)
    u, v, z = u[near], v[near], sets.z[sets.homes]
    surplus, shared = gains[near] - y[u] - y[v], sets.shared(u, v)
    return near[np.where(chosen[near], surplus < z[u] + z[v] - shared, surplus > shared)]
