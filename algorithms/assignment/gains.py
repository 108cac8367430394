"""A matrix rounded to whole gains, padded so that every objective is to assign all of its rows."""

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.implicit_graph import MatrixGraph
from ..blossom.readout import ProvenMatching
from ..objective import Objective
from ..primitives.units import bit_length
from ..primitives.vertex_duals import without_sets
from ..tuning import assignment as tuning
from .rounding import Rounding, round_block
from .schedule import assign
from .shortest_paths import FREE, Assignment
from .spare_columns import assign_with_spares

# No gain has more bits than this, which leaves room for the prices and distances.
_BITS = 55


def is_roomy(graph: MatrixGraph) -> bool:
    return max(graph.shape) >= tuning.ROOMY_RATIO * min(graph.shape)


class Gains:
    """In even units, turned to have no more rows than columns, above a filler row of `no_pair`.

    An entry of `no_pair` stands for leaving its row and its column free. For exactly `size` pairs,
    the other rows get extra columns that are better than any entry. Gains are clipped at `bottom`.
    """

    def __init__(self, graph: MatrixGraph, objective: Objective, size: int | None) -> None:
        self._graph, self._lightest = graph, objective.minimises
        self.is_any_size = objective == Objective.MAX_WEIGHT and size is None
        self.sign, self.work = objective.sign, 0
        self._rows, self._columns = sorted(graph.shape)
        self._extra_columns = 0 if size is None else max(self._rows - size, 0)
        self._is_turned = graph.shape[0] > graph.shape[1]
        ends = np.array(graph.weight_range(self._lightest))
        self.bottom, self.top = sorted((self.sign * ends).tolist())
        if self.is_any_size:
            self.top, self.bottom = max(self.top, 0.0), 0.0

    def choose_units(self, penalty: int) -> None:
        """Forbidden entries lie `penalty` times the range of the gains below the `bottom`."""
        magnitude = max(abs(self.top), abs(self.bottom))
        self.exponent = bit_length(magnitude) + (2 * penalty + 1).bit_length() - _BITS
        if self._graph.has_integer_weights:
            self.exponent = max(self.exponent, 0)
        half = -self.exponent // 2
        scales = 2.0**half, 2.0 ** (-self.exponent - half)
        rounding = Rounding(float(self.sign), float(self.bottom), *scales, 0)
        self._top_units, bottom = _in_units(self.sign * np.array([self.top, self.bottom]), rounding)
        no_pair = int(bottom - penalty * (self._top_units - bottom + 2))
        self._rounding = rounding._replace(blank=no_pair)
        self._has_blanks = self.is_any_size or penalty > 0

    def _all_units(self) -> NDArray[np.int64]:
        units = np.empty((self._rows + 1, self._columns + self._extra_columns), np.int64)
        units[:, self._columns :], units[-1] = self._top_units + 2, self._rounding.blank

        def round_rows(rows: slice) -> None:
            block = self._graph.block(rows, 0, self._lightest)
            if self._is_turned:
                units[:-1, rows] = _in_units(block, self._rounding).T
            else:
                round_block(block, self._rounding, units[rows])

        self._graph.on_all_rows(round_rows)
        if not self._graph.has_two_sides:
            np.fill_diagonal(units[:-1], self._rounding.blank)
        self.work += 2 * units.size
        return units

    def largest(self) -> ProvenMatching:
        """A largest matching with its proof."""
        units = self._all_units()
        np.greater(units, self._rounding.blank, out=units)
        units <<= 1
        return self._proven(*self._assign(units), exponent=0, no_pair=0, is_any_size=True)

    def assigned(self) -> ProvenMatching:
        found = self._assign_roomy() or self._assign(self._all_units())
        return self._proven(*found, self.exponent, self._rounding.blank, self.is_any_size)

    def _assign(self, units: NDArray) -> tuple[Assignment, NDArray]:
        """The optimum, and the gains of the columns that real rows hold."""
        found, work = assign(units)
        self.work += work
        return found, units[self._held(found)]

    def _assign_roomy(self) -> tuple[Assignment, NDArray] | None:
        if self._extra_columns or not is_roomy(self._graph):
            return None
        weights = self._graph.whole(self._lightest)
        found, work = assign_with_spares(weights, self._rounding)
        self.work += work
        turned = weights.T if self._is_turned else weights
        return found and (found, _in_units(turned[self._held(found)], self._rounding))

    def _held(self, found: Assignment) -> tuple[NDArray, NDArray]:
        columns = np.flatnonzero((found.owners != FREE) & (found.owners < self._rows))
        return found.owners[columns], columns

    def _proven(
        self, found: Assignment, gains: NDArray, exponent: int, no_pair: int, is_any_size: bool
    ) -> ProvenMatching:
        (rows, columns), prices = self._held(found), found.prices - found.prices.min()
        profits = gains - prices[columns]
        # The free rows have the least profit and the free columns no price: they meet halfway.
        floor = 0 if is_any_size else int(profits.min()) // 2
        # Where the rows and the columns stand among the vertices.
        first_row, first_column = (self._columns, 0) if self._is_turned else (0, self._rows)
        y = np.empty(self._rows + self._columns, np.int64)
        y[first_row + rows] = profits - floor
        y[first_column : first_column + self._columns] = prices[: self._columns] + floor
        is_pair = (columns < self._columns) & ((gains > no_pair) | (not self._has_blanks))
        u, v = first_row + rows[is_pair], first_column + columns[is_pair]
        mate = np.full(len(y), FREE, np.int32)
        mate[u], mate[v] = v, u
        proof = without_sets(y, exponent - 1, floor)
        return ProvenMatching(mate, proof, np.empty(0, np.int32), {})


def _in_units(weights: NDArray, rounding: Rounding) -> NDArray[np.int64]:
    units = np.empty(weights.shape, np.int64)
    round_block(np.atleast_2d(weights), rounding, np.atleast_2d(units))
    return units
