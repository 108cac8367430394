"""The blossom solver: the heaviest matching of a list of edges, kept up as edges are added.

It counts in 64 bits. So it rounds the gains up to the finest unit that leaves room for the duals,
and its optimum is that of the rounded gains. `precision/` goes on from there to the true one.
"""

from functools import partial
from typing import cast

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ..errors import InfeasibleError
from ..primitives.adjacency import Adjacency, build_adjacency
from ..primitives.units import bit_length, extremes, in_units
from ..tuning import blossom as tuning
from .auction import Auction
from .new_edges import with_new_edges
from .optimisation import Settled, completed, final_result, optimise
from .readout import ProvenMatching, read_out
from .sizes import Size, add_pairs, first_floor, optimise_to_size, pairs_in
from .state import ARC, DUAL_LIMIT, NO_FLOOR, QUARTERS
from .tiny import put_back, tiny_search
from .tolerance import Tolerance
from .unweighted import largest_matching

# Weights have this many bits at most. The rest of the 64 are room for the duals.
WEIGHT_BITS = 56


class BlossomSolver:
    """Finds the heaviest matching of a size, or of any, with the duals that prove it.

    Call `solve` once. A solver that `is_kept` may then take turns of `add_edges` and `solve_again`.
    Those cost only the repairs that the new edges need, and leave most duals as they were.

    Attributes
    ----------
    exponent
        The gains are rounded up to multiples of 2**exponent. It is 0 for integers that fit.
    """

    # Only a kept solver has these: its search, room for more arcs, and the last counters.
    _settled: Settled
    _room: NDArray
    _reported: dict[str, int]

    def __init__(self, size: Size | None = None, is_kept: bool = False) -> None:
        self._size, self._is_kept = size, is_kept
        # Without a size, an edge that gains nothing is of no use.
        self._lightest_kept = 0 if size is None else NO_FLOOR
        self.exponent = 0

    def solve(self, graph: Graph, gains: NDArray) -> ProvenMatching:
        """The optimum for the graph's edges, with these gains in place of their weights.

        Raises `InfeasibleError` if no matching has the size.
        """
        gains, bits = self._useful(gains)
        if bits > WEIGHT_BITS or gains.dtype.kind == "f":
            self.exponent = bits - WEIGHT_BITS
        while True:
            try:
                return self._solve_in_units(graph, gains)
            except OverflowError:
                self.exponent += tuning.RETREAT_BITS
            # The duals also fall without end in the search for a pair that does not exist.
            pairs = self._size.pairs() if self._size else 0
            if pairs and largest_matching(graph, enough=pairs).size < pairs:
                raise InfeasibleError(f"there is no matching of {pairs:,} pairs")

    def add_edges(self, u: NDArray, v: NDArray, gains: NDArray, uncovered: NDArray) -> bool:
        """Each new edge that the last duals do not cover must have an end among `uncovered`.

        Returns False, and adds nothing, if a new solver is needed or would be faster.
        """
        (search, regions), (gains, bits) = self._settled, self._useful(gains)
        n = len(search.nodes)
        is_too_long = bits - self.exponent > WEIGHT_BITS + 1 and gains.any()
        if is_too_long or len(uncovered) > tuning.MOST_REPAIRED_SHARE * n:
            return False
        if regions:
            u, v, uncovered = (regions.number[vertices] for vertices in (u, v, uncovered))
        more = self._adjacency(n, u, v, in_units(gains, self.exponent))
        count = len(search.arcs) + len(more.arcs)
        if count > len(self._room):  # Fresh pages cost more than moving the arcs.
            self._room = np.empty(count + count // 8, ARC)
        self._settled = Settled(with_new_edges(search, more, uncovered, self._room), regions)
        return True

    def solve_again(self) -> ProvenMatching | None:
        """The optimum with the added edges, or None if only a new solver can find it.

        That is when the duals outgrow their room, or the repairs end with too many pairs. The
        counters hold the work since the last result.
        """
        search, regions = self._settled
        try:
            search = completed(search, int(search.status["floor"][0]), Tolerance(), bool(regions))
        except OverflowError:
            return None
        self._settled = Settled(search, regions)
        if self._size and pairs_in(search) > self._size.pairs():
            return None
        if self._size:
            add_pairs(search, self._size)
        return None if search.status["overflowed"][0] else self._kept_result()

    def _useful(self, gains: NDArray) -> tuple[NDArray, int]:
        """The gains, with those that no optimum takes clipped at 0, and the bits that they need."""
        least, most = extremes(gains)
        if least and self._size is None:
            gains, least = np.maximum(gains, 0), 0
        return gains, bit_length(max(most, -least))

    def _adjacency(self, n: int, u: NDArray, v: NDArray, units: NDArray) -> Adjacency:
        return build_adjacency(n, u, v, units, self._lightest_kept, None, 1 << QUARTERS)

    def _solve_in_units(self, graph: Graph, gains: NDArray) -> ProvenMatching:
        units = (
            in_units(gains, self.exponent) if self.exponent or gains.dtype.kind != "i" else gains
        )
        if graph.n <= tuning.TINY_VERTICES and not self._is_kept:
            return self._solve_tiny(graph, units)
        if not self._is_kept:
            return self._in_own_unit(final_result(self._optimised(graph, units)))
        self._settled = cast(Settled, self._optimised(graph, units))
        self._room, self._reported = np.empty(0, ARC), {}
        return self._kept_result()

    def _solve_tiny(self, graph: Graph, units: NDArray) -> ProvenMatching:
        floor = first_floor(*_range_of(units), self._size) if self._size else 0
        room = tiny_search(graph, units, self._lightest_kept, floor)
        if self._size:
            add_pairs(room.search, self._size)
        found = read_out(room.search, self.exponent - QUARTERS)
        put_back(room)
        return _with_floor(found) if self._size else found

    def _optimised(self, graph: Graph, units: NDArray) -> Settled | Auction:
        lists = partial(self._adjacency, graph.n, graph.u, graph.v, units)
        if self._size:
            return optimise_to_size(lists, *_range_of(units), self._size)
        return optimise(lists(), 0, Tolerance(), needs_search=self._is_kept)

    def _kept_result(self) -> ProvenMatching:
        found = self._in_own_unit(self._settled.read_out())
        before, self._reported = self._reported, found.counters
        return found.counting({name: -count for name, count in before.items()})

    def _in_own_unit(self, found: ProvenMatching) -> ProvenMatching:
        found = found.amended(exponent=self.exponent - QUARTERS)
        return _with_floor(found) if self._size else found


def _with_floor(found: ProvenMatching) -> ProvenMatching:
    return found.amended(floor=int(found.certificate.vertex_duals.min(initial=DUAL_LIMIT)))


def _range_of(units: NDArray) -> tuple[int, int]:
    """From the least weight of an arc to the greatest, widened to take in 0."""
    least, most = extremes(units)
    return int(least) << QUARTERS, int(most) << QUARTERS
