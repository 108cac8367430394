"""Reads the matching and its duals out of a finished search."""

import struct
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.records import without_init
from ...kernels import inlined, kernel, prefetch_many
from ..certificate import Certificate
from ..primitives.sums import integer_dot, integer_sum
from .auction import Auction
from .state import COUNTERS, NONE, STATUS, Search

# A blossom is read at its first member, so the parts of the others are loaded this far ahead.
_LEAD = 1000
_INDEX, _DUAL = np.dtype(np.int32), np.dtype(np.int64)
# The fields of the status that are read out.
_OUTCOME = struct.Struct(
    "".join("q" if name in ("overflowed", *COUNTERS) else "8x" for name in STATUS.names or ())
)


@dataclass(eq=False, slots=True)
class ProvenMatching:
    """A matching with its duals. `set_pairs` is ⌊|B|/2⌋ for each of the certificate's sets."""

    mate: NDArray[np.int32]
    certificate: Certificate
    set_pairs: NDArray[np.int32]
    counters: dict[str, int]

    @property
    def size(self) -> int:
        return int(np.count_nonzero(self.mate != NONE)) // 2

    def dual_objective(self) -> int:
        """The bound that the duals give, in their own units."""
        proof = self.certificate
        total = integer_sum(proof.vertex_duals)
        if len(self.set_pairs):
            total += integer_dot(proof.set_duals, self.set_pairs)
        return total - proof.floor * (len(self.mate) - 2 * self.size) if proof.floor else total

    def counting(self, more: dict[str, int]) -> "ProvenMatching":
        """The same, with more work added to the counters."""
        counters = Counter(self.counters)
        counters.update(more)
        return replace(self, counters=dict(counters))

    def renumbered(self, order: NDArray, number: NDArray) -> "ProvenMatching":
        """The same, with vertex i called `order[i]`. `number` is the inverse of `order`."""
        number, proof = number.astype(np.intp), self.certificate
        mate = self.mate.take(number)
        duals, parents = proof.vertex_duals.take(number), proof.vertex_parents.take(number)
        mate = np.where(mate == NONE, mate, order.take(mate))
        return replace(self, mate=mate).amended(vertex_duals=duals, vertex_parents=parents)

    def amended(self, **fields: Any) -> "ProvenMatching":
        """The same, with these fields of the certificate replaced."""
        proof = without_init(Certificate, vars(self.certificate) | fields)
        return ProvenMatching(self.mate, proof, self.set_pairs, self.counters)


def read_out(search: Search, exponent: int = 0) -> ProvenMatching:
    """The search must have no trees, and can go on afterwards. Its unit is 2**exponent.

    Raises `OverflowError` if the duals have outgrown their room.

    It lists the blossoms with z > 0 and settles the pairs inside them, in O(n).
    """
    n, (overflowed, *counts) = len(search.nodes), _OUTCOME.unpack(search.status.tobytes())
    if overflowed:
        raise OverflowError
    counters = dict(zip(COUNTERS, counts))  # noqa: B905  A keyword would take a microsecond.
    most = min(counters["blossoms"], n // 2)
    mate, y, owners = np.empty(n, _INDEX), np.empty(n, _DUAL), np.empty(2 * n, _INDEX)
    z, parents, pairs = np.empty(most, _DUAL), np.empty(most, _INDEX), np.empty(most, _INDEX)
    first = _read(search, mate, y, owners, z, parents, pairs)
    fields = {
        "vertex_duals": y,
        "set_duals": z[first:],
        "vertex_parents": owners[:n],
        "set_parents": parents[first:],
        "exponent": exponent,
    }
    return ProvenMatching(mate, without_init(Certificate, fields), pairs[first:], counters)


def read_out_auction(auction: Auction) -> ProvenMatching:
    """The same for an auction that left nothing for a search to do."""
    no_sets = np.empty(0, np.int32)
    parents = np.full(len(auction.mate), NONE, np.int32)
    certificate = Certificate(auction.duals, np.empty(0, np.int64), parents, no_sets)
    counters = dict.fromkeys(COUNTERS, 0) | {"work": auction.work, "edge_scans": auction.edge_scans}
    return ProvenMatching(auction.mate, certificate, no_sets, counters)


def repaired(
    found: ProvenMatching, graph: Graph, needed: NDArray, worst: NDArray | int
) -> ProvenMatching:
    """Raise relaxed duals until each edge has the yz that it `needed`.

    No edge may be short by more than `worst`. Its ends share the cost in proportion to their
    duals, so the many leaves of a star stay at 0.
    """
    duals = found.certificate.vertex_duals
    missing = np.minimum(needed - duals[graph.u] - duals[graph.v], worst)
    short = np.flatnonzero(missing > 0)
    u, v, missing = graph.u[short], graph.v[short], missing[short]
    share = (duals[u] + 1e-9) / (duals[u] + duals[v] + 2e-9)
    at_u = np.minimum(np.rint(missing * share).astype(np.int64), missing)
    raises = np.zeros_like(duals)
    np.maximum.at(raises, u, at_u)
    np.maximum.at(raises, v, missing - at_u)
    return found.amended(vertex_duals=duals + raises)


@kernel
def _read(
    search: Search,
    mate: NDArray,
    y: NDArray,
    owners: NDArray,
    z: NDArray,
    parents: NDArray,
    pairs: NDArray,
) -> int:
    """Returns the place of the last set listed, from which the sets are numbered."""
    n, first = len(mate), len(z)
    for vertex in range(n):
        _prefetch_parts(search, min(vertex + _LEAD, n - 1))
        y[vertex] = search.vertices[vertex].dual
        if search.vertices[vertex].group == vertex:
            root, base = search.nodes[vertex].part, search.nodes[vertex].base
            owners[root], mate[base] = NONE, search.nodes[base].mate
            if root >= n:
                first = _list_sets(search, root, first, owners, z, parents, pairs)
                _pair_inside(search, root, base, mate)
    for vertex in range(n):
        owners[vertex] = max(owners[vertex] - first, NONE)
    for place in range(first, len(z)):
        parents[place] = max(parents[place] - first, NONE)
    return first


@inlined
def _prefetch_parts(search: Search, vertex: int) -> None:
    if search.vertices[vertex].group != vertex:
        prefetch_many(search.parts, vertex)
        prefetch_many(search.parts, vertex + len(search.nodes))


@inlined
def _list_sets(
    search: Search,
    root: int,
    first: int,
    owners: NDArray,
    z: NDArray,
    parents: NDArray,
    pairs: NDArray,
) -> int:
    """List the blossoms with z > 0 top down, before the place `first`, and return the new one.

    Each part gets the smallest listed set around it as its owner, and its parent as its `link`.
    """
    parts, stack, height = search.parts, search.stack, 1
    stack[0] = root
    while height:
        height -= 1
        number = stack[height]
        blossom, owner = parts[number], owners[number]
        if blossom.dual > 0:
            first -= 1
            z[first], parents[first], pairs[first] = blossom.dual, owner, blossom.size // 2
            owner = first
        child = blossom.any_child
        while True:
            owners[child], parts[child].link, stack[height] = owner, number, child
            height += child >= len(search.nodes)
            child = parts[child].next
            if child == blossom.any_child:
                break
    return first


@inlined
def _pair_inside(search: Search, root: int, base: int, mate: NDArray) -> None:
    """Climb from a blossom's base, and pair the other children of each cycle on the way.

    That gives those children their bases, from which to climb in turn.
    """
    parts, stack, height, n = search.parts, search.stack, 2, len(search.nodes)
    stack[0], stack[1] = root, base
    while height:
        height -= 2
        top, holder = stack[height], stack[height + 1]
        while holder != top:
            child = parts[holder].next
            while child != holder:
                part = parts[child]
                mate[part.exit], mate[part.arrival] = part.arrival, part.exit
                for paired, end in ((child, part.exit), (part.next, part.arrival)):
                    stack[height], stack[height + 1] = paired, end
                    height += 2 * (paired >= n)
                child = parts[part.next].next
            holder = parts[holder].link
