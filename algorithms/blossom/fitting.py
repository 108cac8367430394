"""Opening duals that are fitted to the weights, so that y(u) + y(v) is close to each w(u, v).

Half of a vertex's heaviest edge is a poor first dual where the weights are close to such sums, as
they are if they vary smoothly along a mesh. Its error then dwarfs the differences that decide the
matching. Bids undo it only in tiny steps, and trees flood the graph and are torn down again and
again. A least-squares fit takes the sums out, and leaves the search only those differences.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, int64, kernel, unsigned
from ..primitives.adjacency import Adjacency
from ..tuning import blossom as tuning
from .state import DUAL_LIMIT, FAR, NONE

# A fitted value stays within this, so that no sum of two and a weight overflows.
_LIMIT = DUAL_LIMIT // 2


class _Walk(NamedTuple):
    """A breadth-first walk. A vertex's side is twice its component's seed, plus its depth mod 2."""

    order: NDArray[np.int32]
    place: NDArray[np.int32]
    sides: NDArray[np.int64]


def fitted_duals(lists: Adjacency, floor: int) -> tuple[NDArray[np.int64] | None, int]:
    """Feasible even duals, or None if they are little tighter than the usual ones; and the work.

    Each sweep costs O(m). Their number is bounded, since each must move the values less than the
    last by a fixed share.
    """
    n = len(lists.start) - 1
    values, sweeps, moved_before = _propagated(lists), 0, np.inf
    while True:
        sweeps += 1
        moved, misfit = np.sum([_sweep(lists, values, *span) for span in _slices(lists)], axis=0)
        if not tuning.LEAST_MOVED_SHARE * misfit < moved < tuning.SLOW_SWEEP_SHARE * moved_before:
            break
        moved_before = moved
    duals, slack = _covering(lists, values, floor)
    usual, usual_slack = _covering(lists, np.zeros(n, np.int64), floor)
    # Any weights on a tree can be fitted, but the floor may then spoil the bound.
    is_better = slack < tuning.FITTED_SLACK_SHARE * usual_slack and (duals - usual).mean() < 0
    work = (sweeps + 3) * (n + len(lists.arcs))
    return duals if is_better and duals.max() <= DUAL_LIMIT else None, work


def _slices(lists: Adjacency) -> Iterator[tuple[int, int]]:
    """Ranges of vertices that have a slice of arcs on average."""
    n = len(lists.start) - 1
    step = SLICE * n // (n + len(lists.arcs)) + 1
    return ((first, min(first + step, n)) for first in range(0, n, step))


def _propagated(lists: Adjacency) -> NDArray[np.int64]:
    """A first fit, which is exact if the graph is bipartite and its weights are sums.

    Sweeps would take far too long there, since an error that is added on one side and taken off
    the other can only diffuse. One such error fits equally well throughout a component. It is
    chosen so that both sides have the same least value, and so lie as far as can be from the floor.
    """
    n = len(lists.start) - 1
    walk = _Walk(np.empty(n, np.int32), np.full(n, NONE, np.int32), np.empty(n, np.int64))
    values, reached, seed = np.zeros(n, np.int64), 0, 0
    for first, end in _slices(lists):
        reached, seed = _propagate(lists, walk, values, first, end, reached, seed)
    least = np.full(2 * n, _LIMIT)
    np.minimum.at(least, walk.sides, values)
    halves = least >> 2 << 1
    return np.clip(values + halves[walk.sides ^ 1] - halves[walk.sides], -_LIMIT, _LIMIT)


@inlined
def _moved(value: int, step: float) -> int:
    """To the nearest whole number. Half a unit is no move, or a value could swing for ever."""
    whole = int64(step + (0.499 if step > 0 else -0.499))
    return max(min(value + whole, _LIMIT), -_LIMIT)


@kernel
def _propagate(
    lists: Adjacency, walk: _Walk, values: NDArray, first: int, end: int, reached: int, seed: int
) -> tuple[int, int]:
    """Fit the vertices at these places of the walk, each to its neighbours at earlier places.

    Returns how many have been reached, and a number below which all have been.
    """
    order, place, sides = walk
    for turn in range(first, end):
        if turn == reached:
            while place[seed] != NONE:
                seed += 1
            order[turn], place[seed], sides[seed] = seed, turn, 2 * seed
            reached += 1
        vertex, value, offsets, count = order[turn], 0, 0.0, 0
        for index in range(lists.start[vertex], lists.start[vertex + 1]):
            arc = lists.arcs[unsigned(index)]
            head = unsigned(arc.head)
            if place[head] == NONE:
                order[reached], place[head], sides[head] = arc.head, reached, sides[vertex] ^ 1
                reached += 1
            elif place[head] < turn:
                # Only the small offsets from the first wish pass through floats.
                wish = arc.weight - values[head]
                value = value if count else wish
                offsets, count = offsets + (wish - value), count + 1
        values[vertex] = _moved(value, offsets / max(count, 1))
    return reached, seed


@kernel
def _sweep(lists: Adjacency, values: NDArray, first: int, end: int) -> tuple[float, float]:
    """Give each vertex in turn the value that fits its edges best (Gauss–Seidel).

    Returns the sum of the moves, and that of the vertices' mean misfits before them.
    """
    moved = misfit = 0.0
    for vertex in range(first, end):
        value, signed, absolute = values[vertex], 0.0, 0.0
        for index in range(lists.start[vertex], lists.start[vertex + 1]):
            arc = lists.arcs[unsigned(index)]
            error = float(arc.weight - value - values[unsigned(arc.head)])
            signed, absolute = signed + error, absolute + abs(error)
        share = 1 / max(lists.start[vertex + 1] - lists.start[vertex], 1)
        values[vertex] = _moved(value, signed * share)
        moved, misfit = moved + abs(values[vertex] - value), misfit + absolute * share
    return moved, misfit


def _covering(lists: Adjacency, values: NDArray, floor: int) -> tuple[NDArray[np.int64], float]:
    """Feasible duals near the values, and the sum of the arcs' slacks but for the floor."""
    duals = np.empty_like(values)
    return duals, sum(_cover(lists, values, floor, duals, *span) for span in _slices(lists))


@kernel
def _cover(
    lists: Adjacency, values: NDArray, floor: int, duals: NDArray, first: int, end: int
) -> float:
    """Each vertex makes up half of what its worst edge lacks. The other end does no less."""
    slack = 0.0
    for vertex in range(first, end):
        value, worst, errors = values[vertex], -FAR, 0.0
        for index in range(lists.start[vertex], lists.start[vertex + 1]):
            arc = lists.arcs[unsigned(index)]
            error = arc.weight - value - values[unsigned(arc.head)]
            worst, errors = max(worst, error), errors + error
        lift = worst + 1 >> 1
        duals[vertex] = max((value + lift + 1) & -2, floor)
        degree = lists.start[vertex + 1] - lists.start[vertex]
        slack += 2.0 * degree * lift - errors
    return slack
