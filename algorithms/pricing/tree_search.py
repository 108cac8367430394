"""Finds each point's worst covered edges in a k-d tree, which rules out whole cells at once.

A cell is bounded by its box, by the least y in it, and by the z that all of it shares with the
point that searches. Without the z, a cluster inside one odd set would be searched pair by pair.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.metrics import distance, distance_of, term
from ...graphs.implicit.points import Points
from ...kernels import SLICE, inlined, int64, kernel, subroutine, unsigned
from ...kernels.threads import Team
from ..precision.digits import (
    NO_SETS,
    Digits,
    carried,
    is_lower,
    reduced_gain,
    rounded_up,
    shared_digit,
    undeferred,
)
from ..precision.reduction import Reduction
from ..tuning import pricing as tuning
from .duals import MOST_Y, Duals, gain_of, shared_by, shortfall, shortfall_under
from .kd_tree import NONE, Tree
from .shortlist import Shortlist, new_shortlist, offer, scramble

# A thread takes this part of the points at once. Some of them cost far more than others.
_PARTS = 48

# What a search needs to know of the duals in a cell.
_SUMMARY = np.dtype([("y", np.int64), ("first_home", np.int32), ("last_home", np.int32)])
_PENDING = np.dtype([("cell", np.int64), ("bound", np.float64)])


class _Settled(NamedTuple):
    """The duals that a refinement has settled, if `is_used`, and what a cell has of them."""

    is_used: bool
    digits: Digits
    lowest: NDArray[np.int32]  # by cell: the point of the least y
    homes: NDArray[np.int32]  # by family and cell: the first and the last


class _Search(NamedTuple):
    tree: Tree
    duals: Duals
    known: NDArray[np.float64]
    summaries: NDArray
    settled: _Settled
    stack: NDArray
    metric: int
    column_offset: int
    longest: float  # No longer pair is an edge.
    # Unless these are 0, only the points count that lie this way along the first and last axes.
    across: float
    along: float


class TreeSearch:
    """Searches under one set of duals. `work` counts the cells and pairs looked at.

    It passes over the edges that are shorter than what is `known` at either end.
    """

    def __init__(
        self,
        points: Points,
        tree: Tree,
        duals: Duals,
        known: NDArray,
        reduction: Reduction | None = None,
    ) -> None:
        summaries = np.empty(len(tree.cells), _SUMMARY)
        _summarise(tree.cells, duals, summaries)
        digits = (reduction or Reduction(-1, 0, 0)).digits
        cells = len(tree.cells) if reduction else 0
        homes = np.empty((len(digits.homes), cells, 2), np.int32)
        settled = _Settled(reduction is not None, digits, np.empty(cells, np.int32), homes)
        _summarise_settled(tree.cells, settled)
        sides = points.metric_code, points.column_offset, points.allowed[1]
        self._search = _Search(
            tree, duals, known, summaries, settled, np.empty(0, _PENDING), *sides, 0.0, 0.0
        )
        self.work = 0

    def shortlist(
        self, points: NDArray, length: int, least: float, quadrant: tuple[int, int] = (0, 0)
    ) -> Shortlist:
        """A row for each of these points."""
        found = new_shortlist(len(points), length, least)
        search = self._search._replace(across=float(quadrant[0]), along=float(quadrant[1]))

        def fill(first: int, end: int) -> int:
            own, work = search._replace(stack=np.empty(len(search.tree.cells), _PENDING)), 0
            while first < end:
                first, more = _search_from(own, found, points, first, end)
                work += more
            return work

        with Team(None if len(points) * length > tuning.NAMED_EDGES_FOR_THREADS else 1) as team:
            most = len(points) // (_PARTS if team.size > 1 else 1) + 1
            self.work += sum(team.share(fill, len(points), most))
        return found


@kernel
def _summarise(cells: NDArray, duals: Duals, summaries: NDArray) -> None:
    for number in range(len(cells) - 1, -1, -1):
        cell, summary = cells[number], summaries[number]
        if cell.child == NONE:
            summary.y = duals.y[cell.first]
            summary.first_home = summary.last_home = duals.homes[cell.first]
            for point in range(cell.first + 1, cell.end):
                summary.y = min(summary.y, duals.y[point])
                summary.first_home = min(summary.first_home, duals.homes[point])
                summary.last_home = max(summary.last_home, duals.homes[point])
        else:
            left, right = summaries[cell.child], summaries[cell.child + 1]
            summary.y = min(left.y, right.y)
            summary.first_home = min(left.first_home, right.first_home)
            summary.last_home = max(left.last_home, right.last_home)


@kernel
def _summarise_settled(cells: NDArray, settled: _Settled) -> None:
    digits, lowest = settled.digits, settled.lowest
    for number in range(len(lowest) - 1, -1, -1):
        cell = cells[number]
        lowest[number] = cell.first
        if cell.child == NONE:
            for point in range(cell.first + 1, cell.end):
                lowest[number] = (
                    point if is_lower(digits, point, lowest[number]) else lowest[number]
                )
        else:
            left, right = lowest[cell.child], lowest[cell.child + 1]
            lowest[number] = left if is_lower(digits, left, right) else right
        for family in range(len(digits.homes)):
            ranges, homes = settled.homes[family], digits.homes[family]
            if cell.child == NONE:
                first = last = homes[cell.first]
                for point in range(cell.first + 1, cell.end):
                    first, last = min(first, homes[point]), max(last, homes[point])
            else:
                first = min(ranges[cell.child, 0], ranges[cell.child + 1, 0])
                last = max(ranges[cell.child, 1], ranges[cell.child + 1, 1])
            ranges[number, 0], ranges[number, 1] = first, last


@kernel
def _search_from(
    search: _Search, shortlist: Shortlist, points: NDArray, first: int, end: int
) -> tuple[int, int]:
    """Fill rows of the shortlist for one slice. Returns the next row, and the work."""
    tree, work = search.tree, 0
    for row in range(first, end):
        if work > SLICE:
            return row, work
        work += 1
        point = int64(points[row])
        if search.column_offset:
            least_y, inside = -MOST_Y, int64(point < search.column_offset)
        else:  # A pair is left to its end of the lower y, which works outwards from its own leaf.
            least_y, inside = search.duals.y[point], int64(tree.leaves[point])
            if _farther_than(search, point, 0.0) <= shortlist.entries[row, 0].rank:
                continue
        cell = inside
        while True:
            work += _descend(search, shortlist, row, point, cell, least_y)
            parent = int64(tree.cells[unsigned(inside)].parent)
            if parent == NONE or _beyond(search, point, inside) <= shortlist.entries[row, 0].rank:
                break
            cell, inside = 2 * tree.cells[unsigned(parent)].child + 1 - inside, parent
    return end, work


@inlined
def _descend(
    search: _Search, shortlist: Shortlist, row: int, point: int, top: int, least_y: int
) -> int:
    """Search all of a cell, the more promising half first."""
    stack, lowest = search.stack, shortlist.entries[row, 0]
    stack[0].cell = top
    stack[0].bound = _bound(search, point, top, least_y)
    height = work = 1
    while height:
        height -= 1
        pending = stack[unsigned(height)]
        if pending.bound <= lowest.rank:
            continue
        cell = search.tree.cells[unsigned(pending.cell)]
        if cell.child == NONE:
            for other in range(cell.first, cell.end):
                if search.duals.y[unsigned(other)] >= least_y and other != point:
                    _try_pair(search, shortlist, row, point, other)
            work += cell.end - cell.first
            continue
        left = _bound(search, point, int64(cell.child), least_y)
        right = _bound(search, point, cell.child + 1, least_y)
        # Equal points must not all go the same way.
        turn = scramble(point, cell.child) >> 29 if right == left else int64(right > left)
        sooner = stack[unsigned(height + 1)]
        pending.cell, pending.bound = cell.child + 1 - turn, min(left, right)
        sooner.cell, sooner.bound = cell.child + turn, max(left, right)
        height, work = height + 2, work + 2
    return work


@inlined
def _try_pair(search: _Search, shortlist: Shortlist, row: int, point: int, other: int) -> None:
    duals, positions = search.duals, search.tree.positions
    if search.across and (
        search.across * (positions[other, 0] - positions[point, 0]) <= 0
        or search.along * (positions[other, -1] - positions[point, -1]) < 0
    ):
        return
    length = distance(search.metric, positions, point, other)
    if length < max(search.known[unsigned(point)], search.known[unsigned(other)]):
        return
    if length > search.longest:
        return
    gain = gain_of(duals, length)
    if search.settled.is_used:
        gain = reduced_gain(search.settled.digits, length, 0.0, point, other)
    roughly = gain * duals.scale * duals.rescale - duals.y_below[unsigned(other)]
    if roughly - duals.y_below[unsigned(point)] >= shortlist.bars[unsigned(row)]:
        offer(shortlist, row, other, shortfall(duals, gain, point, other), 0)


@inlined
def _bound(search: _Search, point: int, cell: int, least_y: int) -> float:
    """No edge from the point into the cell has a greater shortfall."""
    duals, summary = search.duals, search.summaries[unsigned(cell)]
    own, box = search.tree.positions[unsigned(point)], search.tree.boxes[unsigned(cell)]
    if search.across and (
        search.across * (box[0, int64(search.across > 0)] - own[0]) <= 0
        or search.along * (box[-1, int64(search.along > 0)] - own[-1]) < 0
    ):
        return -np.inf
    total = 0.0
    for axis in range(len(own)):
        total += term(search.metric, own[axis] - min(max(own[axis], box[axis, 0]), box[axis, 1]))
    home = duals.homes[unsigned(point)]
    z_sum = shared_by(duals, min(home, summary.first_home), max(home, summary.last_home))
    y_sum = duals.y[unsigned(point)] + max(summary.y, least_y)
    length = max(distance_of(search.metric, total), search.known[unsigned(point)])
    if length > search.longest:
        return -np.inf
    gain = gain_of(duals, length)
    if search.settled.is_used:
        gain = _reduced_bound(search.settled, length, point, cell)
    return shortfall_under(duals, gain, y_sum, z_sum)


@subroutine
def _reduced_bound(settled: _Settled, length: float, point: int, cell: int) -> float:
    """No edge of at least that length from the point into the cell has a greater reduced gain."""
    digits, lowest = settled.digits, settled.lowest[unsigned(cell)]
    total, rest = 0.0, undeferred(digits, length)
    for row in range(len(digits.y)):
        cover, family = digits.y[row, point] + digits.y[row, lowest], digits.families[row]
        if family != NO_SETS:
            home, homes = digits.homes[family, point], settled.homes[family, cell]
            cover += shared_digit(digits, row, min(home, homes[0]), max(home, homes[1]))
        total, rest = carried(digits.places[row], total, rest, cover)
    return rounded_up(digits.places[len(digits.y)], total, rest, 0.0)


@inlined
def _beyond(search: _Search, point: int, cell: int) -> float:
    """The same for the edges that leave the point's own cell: no other lies inside its box."""
    own, box = search.tree.positions[unsigned(point)], search.tree.boxes[unsigned(cell)]
    margin = np.inf
    for axis in range(len(own)):
        margin = min(margin, own[axis] - box[axis, 0], box[axis, 1] - own[axis])
    return _farther_than(search, point, distance_of(search.metric, term(search.metric, margin)))


@inlined
def _farther_than(search: _Search, point: int, length: float) -> float:
    """The same for the edges of at least that length, to points of no lower y."""
    length = max(length, search.known[unsigned(point)])
    if length > search.longest:
        return -np.inf
    if search.settled.is_used:  # A far point may have a far lower settled y.
        return np.inf
    duals = search.duals
    return shortfall_under(duals, gain_of(duals, length), 2 * duals.y[unsigned(point)], 0)
