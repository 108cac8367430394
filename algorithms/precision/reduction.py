"""The weights that one round of a refinement solves: the true gains less the settled duals."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import SLICE
from ..certificate import Certificate
from ..primitives.adjacency import read_only
from ..primitives.odd_sets import index_sets
from .digits import Digits, digits_of, reduce_edges, reduce_rows

_NO_REALS, _NO_INTEGERS = read_only(np.empty(0)), read_only(np.empty(0, np.int64))


@dataclass(frozen=True, eq=False)
class Reduction:
    """Reduced gains are whole units of 2**exponent, rounded up, and raised to `bottom` units.

    So duals that cover them, added to the `settled` ones, cover the true gains. That holds once
    nothing is `deferred`: positive gains below that count as 0.
    """

    sign: int
    exponent: int
    bottom: int
    settled: tuple[Certificate, ...] = ()
    deferred: float = 0.0

    @cached_property
    def digits(self) -> Digits:
        return digits_of(self.settled, self.exponent, self.sign, self.deferred, float(self.bottom))

    def gains(self, u: NDArray, v: NDArray, weights: NDArray) -> NDArray[np.int64]:
        """Of edges whose weights fit 64 bits."""
        gains = np.empty(len(u), np.int64)
        for first in range(0, len(u), SLICE):
            part = slice(first, first + SLICE)
            tails, heads = (read_only(np.asarray(ends[part], np.int32)) for ends in (u, v))
            given = read_only(np.ascontiguousarray(weights[part]))
            both = (given, _NO_INTEGERS) if given.dtype.kind == "f" else (_NO_REALS, given)
            reduce_edges(self.digits, tails, heads, *both, gains[part])
        return gains

    def reduce_block(
        self, block: NDArray, integers: NDArray | None, first_row: int, offset: int, out: NDArray
    ) -> None:
        """Rows of a matrix, as weights again. `integers` are the entries, if floats round them."""
        integers = np.empty((0, 0), np.int64) if integers is None else integers
        rests = np.empty(block.shape[1])
        reduce_rows(self.digits, first_row, offset, block, integers, rests, out)


class LongGains:
    """The same for integers beyond 64 bits. Each round's duals are taken off them only once."""

    def __init__(self, graph: Graph, gains: NDArray) -> None:
        self._ends, self._left = (graph.u, graph.v), gains
        self._exponent = self._taken = 0

    def under(self, reduction: Reduction) -> NDArray[np.int64]:
        if reduction.exponent < self._exponent:
            self._left = self._left << (self._exponent - reduction.exponent)
            self._exponent = reduction.exponent
        u, v = self._ends
        for proof in reduction.settled[self._taken :]:
            cover = proof.vertex_duals[u] + proof.vertex_duals[v] + index_sets(proof).shared(u, v)
            self._left = self._left - (cover.astype(object) << (proof.exponent - self._exponent))
        self._taken = len(reduction.settled)
        shift = reduction.exponent - self._exponent
        gains = (self._left + ((1 << shift) - 1)) >> shift
        return np.maximum(gains, reduction.bottom).astype(np.int64)
