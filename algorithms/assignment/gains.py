"""A matrix rounded to whole gains, padded so that every objective is to assign all of its rows."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import MatrixGraph
from ...graphs.implicit.metrics import EUCLIDEAN, MANHATTAN, SQEUCLIDEAN
from ...graphs.implicit.points import Points
from ..blossom.readout import ProvenMatching
from ..objective import Objective
from ..primitives.units import bit_length
from ..primitives.vertex_duals import without_sets
from ..tuning import assignment as tuning
from .greedy_paths import assign_directly
from .market import Geometry, Table, block_length, gains_at, geometry_of, least_costs, new_market
from .reduced_matrix import fits_in_memory
from .rounding import FREE, GAIN_BITS, Rounding, round_block
from .schedule import assign

# Every entry gains one unit, and a missing one nothing.
_COUNTING = Rounding(sign=1.0, bottom=1.0, scale=0.0, rescale=0.0, blank=0)


class Assignment(NamedTuple):
    """The entries that real rows hold, their gains, those rows' duals, and each column's price."""

    rows: NDArray[np.int64]
    columns: NDArray[np.int64]
    gains: NDArray[np.int64]
    profits: NDArray[np.int64]
    prices: NDArray[np.int64]


def is_roomy(graph: MatrixGraph) -> bool:
    return max(graph.shape) >= tuning.ROOMY_RATIO * min(graph.shape)


def has_cheap_distances(graph: Graph) -> bool:
    if not isinstance(graph, Points) or graph.dimensions > tuning.UNSTORED_DIMENSIONS:
        return False
    return graph.metric_code in (EUCLIDEAN, SQEUCLIDEAN, MANHATTAN)


class Gains:
    """In even units, turned to have no more rows than columns, above a filler row of blanks.

    A blank entry stands for leaving its row and its column free. For exactly `size` pairs, the
    other rows get extra columns that are better than any entry.
    """

    def __init__(self, graph: MatrixGraph, objective: Objective, size: int | None) -> None:
        self._graph, self._lightest = graph, objective.minimises
        self.is_any_size = objective == Objective.MAX_WEIGHT and size is None
        self._sign, self.work = objective.sign, 0
        self._rows, self._columns = sorted(graph.shape)
        self._extra_columns = 0 if size is None else max(self._rows - size, 0)
        self._is_turned = graph.shape[0] > graph.shape[1]
        ends = graph.weight_range(self._lightest)
        self._bottom, self._top = sorted(float(self._sign * end) for end in ends)
        if self.is_any_size:
            self._top, self._bottom = max(self._top, 0.0), 0.0

    def best(self, penalty: int) -> ProvenMatching:
        """The optimum if blanks lie `penalty` times the range of the gains below the least."""
        magnitude = max(abs(self._top), abs(self._bottom))
        exponent = bit_length(magnitude) + (2 * penalty + 1).bit_length() - GAIN_BITS
        if self._graph.has_integer_weights:
            exponent = max(exponent, 0)
        half = -exponent // 2
        rounding = Rounding(
            float(self._sign), self._bottom, 2.0**half, 2.0 ** (-exponent - half), 0
        )
        top, bottom = _in_units(self._sign * np.array([self._top, self._bottom]), rounding).tolist()
        blank = bottom - penalty * (top + 2 - bottom)
        found = self._assign(rounding._replace(blank=blank), top + 2)
        # Without a penalty, a full matrix has real entries as low as a blank.
        least_pair = blank + (self.is_any_size or penalty > 0)
        return self._proven(found, exponent, least_pair, self.is_any_size)

    def largest(self) -> ProvenMatching:
        """A largest matching with its proof."""
        return self._proven(self._assign(_COUNTING, 4), 0, least_pair=1, is_any_size=True)

    def _assign(self, rounding: Rounding, extra_gain: int) -> Assignment:
        graph, width = self._graph, self._columns + self._extra_columns
        block = block_length(width)
        if isinstance(graph, Points) and (has_cheap_distances(graph) or not fits_in_memory(graph)):
            units, geometry = np.empty(block, np.int64), geometry_of(graph, block)
        elif found := self._assign_directly(rounding):
            return found
        else:
            units, geometry = self._all_units(rounding, extra_gain).reshape(-1), Geometry()
        table = Table(
            self._rows, self._columns, width, block, rounding, extra_gain, units, geometry
        )
        market = new_market(table)
        owners, work = assign(market, graph.has_integer_weights or rounding is _COUNTING)
        self.work += work
        rows, columns = self._held(owners)
        gains, profits = gains_at(table, rows, columns), -least_costs(market)[rows]
        return Assignment(rows, columns, gains, profits, market.prices)

    def _assign_directly(self, rounding: Rounding) -> Assignment | None:
        """Without an auction or a rounded copy, unless the paths get long."""
        if self._extra_columns or not self._graph.has_two_sides:
            return None
        weights = self._graph.whole(self._lightest)
        passes = tuning.PASSES_WITH_ROOM if is_roomy(self._graph) else tuning.PASSES_WITHOUT_ROOM
        found, work = assign_directly(weights, rounding, passes)
        self.work += work
        if found is None:
            return None
        (rows, columns), prices = self._held(found[0]), found[1]
        gains = _in_units((weights.T if self._is_turned else weights)[rows, columns], rounding)
        return Assignment(rows, columns, gains, gains - prices[columns], prices)

    def _all_units(self, rounding: Rounding, extra_gain: int) -> NDArray[np.int64]:
        units = np.empty((self._rows + 1, self._columns + self._extra_columns), np.int64)
        units[:, self._columns :], units[-1] = extra_gain, rounding.blank

        def round_rows(rows: slice) -> None:
            block = self._graph.block(rows, 0, self._lightest)
            if self._is_turned:
                units[:-1, rows] = _in_units(block, rounding).T
            else:
                round_block(block, rounding, units[rows])

        self._graph.on_all_rows(round_rows)
        if not self._graph.has_two_sides:
            np.fill_diagonal(units[:-1], rounding.blank)
        self.work += 2 * units.size
        return units

    def _held(self, owners: NDArray) -> tuple[NDArray, NDArray]:
        columns = np.flatnonzero((owners != FREE) & (owners < self._rows))
        return owners[columns], columns

    def _proven(
        self, found: Assignment, exponent: int, least_pair: int, is_any_size: bool
    ) -> ProvenMatching:
        rows, columns, gains, profits, prices = found
        prices, profits = prices - prices.min(), profits + prices.min()
        # The free rows have the least profit and the free columns no price: they meet halfway.
        floor = 0 if is_any_size else int(profits.min()) // 2
        # Where the rows and the columns stand among the vertices.
        first_row, first_column = (self._columns, 0) if self._is_turned else (0, self._rows)
        y = np.empty(self._rows + self._columns, np.int64)
        y[first_row + rows] = profits - floor
        y[first_column : first_column + self._columns] = prices[: self._columns] + floor
        is_pair = (columns < self._columns) & (gains >= least_pair)
        u, v = first_row + rows[is_pair], first_column + columns[is_pair]
        mate = np.full(len(y), FREE, np.int32)
        mate[u], mate[v] = v, u
        return ProvenMatching(mate, without_sets(y, exponent - 1, floor), np.empty(0, np.int32), {})


def _in_units(weights: NDArray, rounding: Rounding) -> NDArray[np.int64]:
    units = np.empty(weights.shape, np.int64)
    round_block(np.atleast_2d(weights), rounding, np.atleast_2d(units))
    return units
