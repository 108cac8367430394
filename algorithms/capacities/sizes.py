"""The optimum of any size, of the largest or of a given one, by a bonus for each pair.

The best gain is concave in the number of pairs. So a great bonus gives the best of the largest
choices, and each size is that of an optimum under some bonus.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.implicit_graph import Edges
from ...graphs.text import counted
from ..certificate import CapacityCertificate
from ..errors import InfeasibleError
from ..objective import Objective
from ..primitives.sums import integer_sum
from ..problem import Capacities, Problem
from .core import GRAIN_BITS, Core, Scale
from .network import PENALTY, ROW
from .obstacles import check_parity, unmet_minimums
from .optimum import Optimum, degrees_of, optimum

# The bonus that stands for "the most pairs first".
GREAT_BONUS = PENALTY // 4
# For counting pairs: every edge gains 1, in units that leave the auction room below that.
_COUNTING = Scale(0, -12)
_ONE = 1 << -_COUNTING.exponent


class GainsTooLargeError(Exception):
    """A long chain of changes outweighs the bonus or the penalty. Smaller gains will do."""


def sized_optimum(problem: Problem, core: Core, scale: Scale) -> Optimum:
    """With the proof of the largest size, where that is wanted.

    Raises `InfeasibleError` if the minimums or the size cannot be had.
    """
    capacities, size = problem.capacities, problem.size
    assert capacities is not None

    if core.sides is None:  # Two sides that differ are the plainer cause.
        check_parity(problem)

    def under(bonus: int) -> Optimum:
        found = optimum(core, capacities, scale, bonus)
        if not found.is_short:
            return found
        closest = optimum(core, capacities, _COUNTING, -_ONE, found.pairs)
        raise unmet_minimums(problem, core, closest) if closest.is_short else GainsTooLargeError

    is_any_size = problem.objective == Objective.MAX_WEIGHT and size is None
    if is_any_size or problem.objective == Objective.MIN_WEIGHT_PERFECT:
        return under(0)
    most = under(GREAT_BONUS)
    if size is None:
        size_proof = _size_proof(core, capacities, most)
        return most._replace(proof=replace(most.proof, size_proof=size_proof))
    if size > most.size:
        _size_proof(core, capacities, most)
        raise InfeasibleError(
            f"there is no matching of {counted(size, 'pair')} within the capacities: the largest"
            f" has {most.size:,}"
        )
    fewest = most if size == most.size else under(-GREAT_BONUS)
    if size < fewest.size:
        if optimum(core, capacities, _COUNTING, -2 * _ONE, fewest.pairs).size < fewest.size:
            raise GainsTooLargeError
        raise InfeasibleError(
            f"there is no matching of {counted(size, 'pair')} that meets the minimums: the smallest"
            f" has {fewest.size:,}"
        )
    return _between(fewest, most, size, scale, under)


def _size_proof(core: Core, capacities: Capacities, found: Optimum) -> CapacityCertificate | None:
    """None if fewer than two places are left. Minimums never lower the largest size."""
    if capacities.most.sum() < 2 * found.size + 2:
        return None
    if core.sides is not None and (degrees_of(found) == capacities.most)[core.sides == ROW].all():
        no_sets, no_edges = np.empty((0, core.n), np.int32), np.empty((2, 0), np.int32)
        return CapacityCertificate(
            (core.sides == ROW).astype(np.int64),
            np.empty(0, np.int64),
            no_sets,
            np.empty(0, np.int32),
            edges=no_edges,
            edge_parents=np.empty((0, 2, 0), np.int32),
            full_parents=no_sets,
        )
    without_minimums = Capacities(capacities.most, np.zeros_like(capacities.least))
    largest = optimum(core, without_minimums, _COUNTING, 0, found.pairs)
    if largest.size > found.size:
        raise GainsTooLargeError
    return largest.proof


def _between(
    fewer: Optimum, more: Optimum, size: int, scale: Scale, under: Callable[[int], Optimum]
) -> Optimum:
    """Narrow two optima around the size, by the bonus at which they are equally good.

    The bonus at which the best size changes is a multiple of the grain. So a bonus halfway between
    two multiples finds a better optimum than both, and a whole one may show that there is none.
    """
    grain = 1 << GRAIN_BITS

    def gain(found: Optimum, bonus: int = 0) -> int:
        return integer_sum(scale.gains(found.pairs[2])) + bonus * found.size

    while fewer.size < size < more.size:
        grains, rest = divmod(gain(fewer) - gain(more), grain * (more.size - fewer.size))
        bonus = grain * grains + (grain // 2 if rest else 0)
        found = under(bonus)
        if not rest and gain(found, bonus) == gain(fewer, bonus):
            return found._replace(pairs=_mixed(fewer.pairs, more.pairs, size))
        fewer, more = (found, more) if found.size < size else (fewer, found)
    return fewer if fewer.size == size else more


def _mixed(fewer: Edges, more: Edges, size: int) -> Edges:
    """A choice of that size between two that are optimal under one bonus.

    Their difference falls into alternating trails that end only where their degrees differ. So any
    of the trails can be flipped, and none changes the gain.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    u, v, weights = (np.append(*columns) for columns in zip(fewer, more, strict=True))
    _, firsts, counts = np.unique(u.astype(np.int64) << 32 | v, True, return_counts=True)
    u, v, weights, is_old = u[firsts], v[firsts], weights[firsts], firsts < len(fewer[0])
    # At each vertex, the i-th edge that goes is followed by the i-th that comes.
    (going, old_slots), (coming, new_slots) = (
        _slots(u, v, np.flatnonzero((counts == 1) & kind)) for kind in (is_old, ~is_old)
    )
    _, old, new = np.intersect1d(old_slots, new_slots, assume_unique=True, return_indices=True)
    links = coo_array((np.ones(len(old)), (going[old], coming[new])), shape=(len(u), len(u)))
    trails = connected_components(links, directed=False)[1]
    growth = np.bincount(trails, np.where(counts == 1, np.where(is_old, -1, 1), 0))
    kept = is_old ^ np.isin(trails, np.flatnonzero(growth > 0)[: size - len(fewer[0])])
    return u[kept], v[kept], weights[kept]


def _slots(u: NDArray, v: NDArray, edges: NDArray) -> tuple[NDArray, NDArray]:
    """Each end of these edges: its edge, and a key for its vertex and its turn there."""
    ends = np.append(u[edges], v[edges]).astype(np.int64)
    order = np.argsort(ends, kind="stable")
    ends = ends[order]
    return np.tile(edges, 2)[order], ends << 32 | np.arange(len(ends)) - np.searchsorted(ends, ends)
