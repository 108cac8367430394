"""Keeps the engine's search between rounds, so that new edges cost only the repairs they need.

A solve from scratch would also choose new duals everywhere, and among a million points some of
those always fail.
"""

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE, inlined, kernel, unsigned
from ..blossom.auction import run_auction
from ..blossom.completion import add_pairs, resume, settle
from ..blossom.driver import free_vertices
from ..blossom.forest import dissolve, group_of, root_part, split
from ..blossom.fusion import fuse_regions, regions_worth_fusing
from ..blossom.leeway import Leeway
from ..blossom.readout import ProvenMatching, read_out
from ..blossom.state import COUNTERS, DUAL_LIMIT, FAR, NO_FLOOR, NONE, Search, step_share
from ..primitives.adjacency import Adjacency, build_adjacency
from ..primitives.units import bit_length, heaviest, in_units, lightest
from ..sparse.machine_optimum import QUARTERS, WEIGHT_BITS, first_floor


class KeptSearch:
    """The heaviest matching of `pairs` pairs, or of any number, in units of 2**exponent."""

    def __init__(
        self, graph: Graph, gains: NDArray, exponent: int, pairs: int | None, is_largest: bool
    ) -> None:
        self._exponent, self._pairs, self._reported = exponent, pairs, dict.fromkeys(COUNTERS, 0)
        units = in_units(gains, self._exponent)
        self._floor = 0 if pairs is None else first_floor(units, is_largest)
        units <<= QUARTERS
        adjacency = self._adjacency(graph.n, graph.u, graph.v, units)
        del units
        self._room = adjacency.arcs[:0].copy()
        self._regions = regions_worth_fusing(adjacency, self._floor, Leeway())
        if self._regions:
            self._search = fuse_regions(adjacency, self._regions, self._floor, Leeway())
        else:
            self._search = resume(adjacency, run_auction(adjacency, self._floor, Leeway()))

    def _adjacency(self, n: int, u: NDArray, v: NDArray, units: NDArray) -> Adjacency:
        return build_adjacency(n, u, v, units, 0 if self._pairs is None else NO_FLOOR)

    def add(self, u: NDArray, v: NDArray, gains: NDArray, failing: NDArray) -> bool:
        """Each edge that is not covered has a `failing` end. False if a gain is too large."""
        gains = np.maximum(gains, 0) if self._pairs is None else gains
        magnitude = max(heaviest(gains), -lightest(gains))
        if magnitude and bit_length(magnitude) - self._exponent > WEIGHT_BITS + 1:
            return False
        if self._regions:
            u, v, failing = (self._regions.number[vertices] for vertices in (u, v, failing))
        old, failing = self._search, np.sort(failing).astype(np.int64)
        more = self._adjacency(len(old.nodes), u, v, in_units(gains, self._exponent) << QUARTERS)
        count = len(old.arcs) + len(more.arcs)
        if count > len(self._room):  # Fresh pages cost more than moving the arcs.
            self._room = np.empty(count + count // 8, old.arcs.dtype)
        both = Adjacency(old.start + more.start, self._room[:count])
        _join_lists(old.start, old.arcs, *more, both.arcs)
        search = self._search = old._replace(start=both.start, arcs=both.arcs)
        search.reach[:] = -FAR
        search.status["step_share"] = step_share(both)
        search.status["work"] += len(both.arcs)
        while len(failing):
            failing = failing[_cover_edges(search, failing) :]
        return True

    def optimum(self) -> ProvenMatching | None:
        """None if the duals outgrow their room, or the number of pairs is missed."""
        search, n = self._search, len(self._search.nodes)
        if search.status["overflowed"][0]:
            return None
        settle(search, self._floor, Leeway(), is_local=self._regions is not None)
        roots = free_vertices(search)
        if self._pairs is not None and not search.status["overflowed"][0]:
            if len(roots) < n - 2 * self._pairs:
                return None
            if len(roots) > n - 2 * self._pairs:
                add_pairs(search, roots, n - 2 * self._pairs)
                self._floor = int(search.vertices["dual"].min())
        if search.status["overflowed"][0]:
            return None
        found = read_out(search)
        if self._regions:
            found = found.renumbered(self._regions.order, self._regions.number)
        totals = dict(found.counters)
        found.counters.update({name: totals[name] - self._reported[name] for name in COUNTERS})
        self._reported = totals
        floor = 0 if self._pairs is None else int(found.certificate.vertex_duals.min())
        return found.amended(exponent=self._exponent - QUARTERS, floor=floor)


@kernel
def _join_lists(
    start: NDArray, arcs: NDArray, more_start: NDArray, more: NDArray, both: NDArray
) -> None:
    """From the back, since `arcs` may be the front of `both`."""
    for vertex in range(len(start) - 2, -1, -1):
        end, shift = start[vertex + 1], more_start[vertex]
        for index in range(shift, more_start[vertex + 1]):
            both[unsigned(index + end)] = more[unsigned(index)]
        for index in range(end - 1, start[vertex] - 1, -1):
            arc, moved = arcs[unsigned(index)], both[unsigned(index + shift)]
            moved.head, moved.weight = arc.head, arc.weight


@kernel
def _cover_edges(search: Search, vertices: NDArray) -> int:
    """Raise each vertex until its edges are covered, for one slice. Returns how many are done."""
    status = search.status[0]
    work_limit = status.work + SLICE
    for done in range(len(vertices)):
        if status.work > work_limit:
            return done
        number = vertices[done]
        _leave_blossoms(search, number)
        vertex = search.vertices[number]
        for index in range(search.start[number], search.start[number + 1]):
            needed = search.arcs[index].weight - search.vertices[search.arcs[index].head].dual
            if needed > vertex.dual:
                vertex.dual = needed
                _unmatch(search, number)
        status.work += search.start[number + 1] - search.start[number] + 1
        status.overflowed |= vertex.dual > DUAL_LIMIT
    return len(vertices)


@inlined
def _leave_blossoms(search: Search, vertex: int) -> None:
    """Split the blossoms around the vertex. Half of each z goes to the y of every member.

    That changes no yz inside, and only makes the edges that leave slack, the matched one too.
    """
    owed = 0
    while root_part(search, vertex) != vertex:
        number = root_part(search, vertex)
        blossom = search.parts[number]
        if blossom.dual:
            _unmatch(search, search.nodes[group_of(search, vertex)].base)
        owed += blossom.dual >> 1
        split(search, number)
        own = root_part(search, vertex)
        child = search.parts[own].next
        while child != own:
            member = search.parts[child].first_member
            while member != NONE:
                search.vertices[member].dual += owed
                search.status[0].overflowed |= search.vertices[member].dual > DUAL_LIMIT
                member = search.nodes[member].next_member
            search.status[0].work += search.parts[child].size
            if child >= len(search.nodes) and search.parts[child].dual == 0:
                dissolve(search, child)
            child = search.parts[child].next
    search.vertices[vertex].dual += owed


@inlined
def _unmatch(search: Search, base: int) -> None:
    mate = search.nodes[base].mate
    if mate != NONE:
        search.nodes[base].mate = search.nodes[mate].mate = NONE
