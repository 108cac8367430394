"""A matrix rounded to whole gains, padded so that every objective is to assign all of its rows."""

import numpy as np
from numpy.typing import NDArray

from ....graphs.implicit.implicit_graph import MatrixGraph
from ....kernels import int64, kernel
from ...blossom.readout import ProvenMatching
from ...objective import Objective
from ...primitives.units import bit_length
from ..duals import floats_no_worse
from ..outcome import without_sets
from .schedule import assign
from .shortest_paths import FREE

# No gain has more bits than this, which leaves room for the prices and distances.
_BITS = 55


class Gains:
    """In even units, turned to have no more rows than columns, above a filler row of `no_pair`.

    An entry of `no_pair` stands for leaving its row and its column free. For exactly `size` pairs,
    the other rows get spare columns that are better than any entry. Gains are clipped at `bottom`.
    """

    def __init__(self, graph: MatrixGraph, objective: Objective, size: int | None) -> None:
        self._graph, self._lightest = graph, objective.minimises
        self.is_any_size = objective == Objective.MAX_WEIGHT and size is None
        self.sign, self.work = -1 if objective.minimises else 1, 0
        self._rows, self._columns = sorted(graph.shape)
        spare = 0 if size is None else max(self._rows - size, 0)
        self._units = np.empty((self._rows + 1, self._columns + spare), np.int64)
        self._is_turned = graph.shape[0] > graph.shape[1]
        ends = np.array(graph.weight_range(self._lightest))
        ends = floats_no_worse(ends, self.sign) if graph.blocks_are_rounded else ends
        self.bottom, self.top = sorted((self.sign * ends).tolist())
        if self.is_any_size:
            self.top, self.bottom = max(self.top, 0.0), 0.0

    def _block(self, rows: slice) -> NDArray[np.float64]:
        block = self._graph.block(rows, 0, self._lightest)
        return floats_no_worse(block, self.sign) if self._graph.blocks_are_rounded else block

    def round(self, penalty: int) -> None:
        """Forbidden entries lie `penalty` times the range of the gains below the `bottom`."""
        magnitude = max(abs(self.top), abs(self.bottom))
        self.exponent = bit_length(magnitude) + (2 * penalty + 1).bit_length() - _BITS
        if self._graph.has_integer_weights:
            self.exponent = max(self.exponent, 0)
        half = -self.exponent // 2
        scales = 2.0**half, 2.0 ** (-self.exponent - half)
        ends = np.empty((1, 2), np.int64)
        _round(np.array([[self.top, self.bottom]]), 1.0, self.bottom, *scales, 0, ends)
        [[top, bottom]] = ends.tolist()
        self._no_pair = bottom - penalty * (top - bottom + 2)
        self._has_blanks = self.is_any_size or penalty > 0
        self._units[:, self._columns :], self._units[-1] = top + 2, self._no_pair

        def round_rows(rows: slice) -> None:
            block = self._block(rows)
            units = np.empty(block.shape, np.int64) if self._is_turned else self._units[rows]
            _round(block, float(self.sign), self.bottom, *scales, self._no_pair, units)
            if self._is_turned:
                self._units[:-1, rows] = units.T

        self._graph.on_all_rows(round_rows)
        if not self._graph.has_two_sides:
            np.fill_diagonal(self._units[:-1], self._no_pair)
        self.work += 2 * self._units.size

    def largest(self) -> ProvenMatching:
        """A largest matching with its proof. This spoils the units."""
        np.greater(self._units, self._no_pair, out=self._units)
        self._units <<= 1
        self.exponent = self._no_pair = 0
        return self.assigned(is_any_size=True)

    def assigned(self, is_any_size: bool = False) -> ProvenMatching:
        owners, prices, work = assign(self._units)
        self.work += work
        prices -= prices.min()
        columns = np.flatnonzero((owners != FREE) & (owners < self._rows))
        rows = owners[columns]
        gains = self._units[rows, columns]
        profits = gains - prices[columns]
        # The free rows have the least profit and the free columns no price: they meet halfway.
        floor = 0 if is_any_size or self.is_any_size else int(profits.min()) // 2
        # Where the rows and the columns stand among the vertices.
        first_row, first_column = (self._columns, 0) if self._is_turned else (0, self._rows)
        y = np.empty(self._rows + self._columns, np.int64)
        y[first_row + rows] = profits - floor
        y[first_column : first_column + self._columns] = prices[: self._columns] + floor
        is_pair = (columns < self._columns) & ((gains > self._no_pair) | (not self._has_blanks))
        u, v = first_row + rows[is_pair], first_column + columns[is_pair]
        mate = np.full(len(y), FREE, np.int32)
        mate[u], mate[v] = v, u
        proof = without_sets(y, self.exponent - 1, floor)
        return ProvenMatching(mate, proof, np.empty(0, np.int32), {})


@kernel
def _round(
    block: NDArray,
    sign: float,
    bottom: float,
    scale: float,
    rescale: float,
    blank: int,
    out: NDArray,
) -> None:
    """Twice the gains in units, rounded up. NaN becomes `blank`."""
    for row in range(len(block)):
        weights, units = block[row], out[row]
        for column in range(len(weights)):
            gain = sign * weights[column]
            gain = gain if gain > bottom else bottom
            whole = int64(np.ceil(gain * scale * rescale))
            whole += (whole == 0) & (gain > 0)  # what underflowed
            units[column] = 2 * whole if weights[column] == weights[column] else blank
