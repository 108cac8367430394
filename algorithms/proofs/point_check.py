"""Checks duals against all pairs of points, without going through most of them.

A tree of boxes is searched from every point. A box is passed over when even its most demanding
distance, its least y and the z that all of it shares with the point leave the pair covered. None
of this is the solver's code: only the definition of a distance is common to both.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.metrics import distance_of, term
from ...graphs.implicit.points import Points
from ...kernels import SLICE, inlined, kernel, unsigned
from ..certificate import Certificate
from .long_numbers import LongNumbers, long_numbers, reaches

_MOST_IN_LEAF = 12


class _Boxes(NamedTuple):
    """Box 1 holds all points, and box b the boxes 2b and 2b + 1. The last half are leaves."""

    members: NDArray[np.int64]  # of each leaf; some points are repeated to fill them
    positions: NDArray[np.float64]  # of those members
    low: NDArray[np.float64]
    high: NDArray[np.float64]
    least_y: NDArray[np.int64]
    first_set: NDArray[np.int64]  # by box and family
    last_set: NDArray[np.int64]


class _Claim(NamedTuple):
    """A y or a sum of z is given by its row in `numbers`, which compares as it does.

    The sets are in the order of a walk from the outside in, and `sets` has each point's in each
    nested family. `around[k, s]` is the sum of z over the sets that hold all of the 2**k + 1 sets
    from s on.
    """

    numbers: LongNumbers
    y: NDArray[np.int64]
    sets: NDArray[np.int64]
    within: NDArray[np.int64]  # the sum of z over a set and those around it
    around: NDArray[np.int64]
    terms: NDArray[np.int64]  # room for those of one yz
    logs: NDArray[np.int64]
    listed: NDArray[np.int64]  # the pairs that need no cover, each as u·n + v, in rising order
    metric: int
    sign: int  # of the distance in the weight; with 0, every pair weighs 1
    is_one_set: bool
    shortest: float  # A pair outside these distances is no edge.
    longest: float


def uncovered_pair(
    points: Points, proof: Certificate, sign: int, listed: NDArray
) -> tuple[int, int] | None:
    """The certificate must be well formed, and its unit a power of two."""
    if not points.m:
        return None
    claim = _claim(points, proof, sign, listed)
    boxes = _boxes(points.positions, np.arange(points.column_offset, points.n), claim)
    askers = np.arange(points.shape[0]) if points.has_two_sides else boxes.members.ravel()
    done = 0
    while done < len(askers):
        done, other = _search(points.positions, askers, done, boxes, claim)
        if other >= 0:
            return int(askers[done]), other
    return None


def _claim(points: Points, proof: Certificate, sign: int, listed: NDArray) -> _Claim:
    z, count = proof.set_duals.tolist(), len(proof.set_duals)
    children: list[list[int]] = [[] for _ in range(count + 1)]
    for child, parent in enumerate(proof.set_parents.tolist()):
        children[parent].append(child)
    walk, within, outside = [-1], [0], []
    pending = [(child, 0) for child in children[-1]]
    while pending:
        current, above = pending.pop()
        walk.append(current)
        within.append(above + z[current])
        outside.append(above)
        pending += [(child, within[-1]) for child in children[current]]
    places = np.empty(count + 1, np.int64)
    places[walk] = np.arange(count + 1)
    y = proof.vertex_duals
    is_short = max(*within, int(y.max()), -int(y.min())) < 2**62
    values = np.concatenate([y, np.array(within + outside, np.int64 if is_short else object)])
    numbers, rows = long_numbers(values, proof.exponent)
    around = np.zeros((max(count.bit_length(), 1), count), np.int64)
    around[0] = rows[len(y) + len(within) :]
    for level in range(1, len(around)):
        step = 1 << (level - 1)
        around[level, :-step] = np.minimum(around[level - 1, :-step], around[level - 1, step:])
    sets = np.ascontiguousarray(places[np.atleast_2d(proof.vertex_parents).T])
    return _Claim(
        numbers=numbers,
        y=rows[: len(y)],
        sets=sets,
        within=rows[len(y) : len(y) + len(within)],
        around=around,
        terms=np.empty(2 + sets.shape[1], np.int64),
        logs=np.frexp(np.arange(count + 1))[1].astype(np.int64) - 1,
        listed=listed,
        metric=points.metric_code,
        sign=sign,
        is_one_set=not points.has_two_sides,
        shortest=points.allowed[0],
        longest=points.allowed[1],
    )


def _boxes(positions: NDArray, vertices: NDArray, claim: _Claim) -> _Boxes:
    """Halve the points again and again, at the median of the longest axis."""
    depth = ((len(vertices) - 1) // _MOST_IN_LEAF).bit_length()
    members = np.resize(vertices, -(-len(vertices) >> depth) << depth)
    for level in range(depth):
        members = members.reshape(1 << level, -1)
        sample = positions[members[:, :: members.shape[1] // 16 + 1].T]
        longest = (sample.max(axis=0) - sample.min(axis=0)).argmax(axis=1)
        keys = positions.take(members * positions.shape[1] + longest[:, None])
        members = np.take_along_axis(members, keys.argpartition(keys.shape[1] // 2), axis=1)
    members = members.reshape(1 << depth, -1)

    def over_boxes(values: NDArray, extreme: np.ufunc) -> NDArray:
        levels = [extreme.reduce(values[members.T])]
        while len(levels[0]) > 1:
            levels.insert(0, extreme(levels[0][::2], levels[0][1::2]))
        return np.ascontiguousarray(np.concatenate([levels[0], *levels]))

    return _Boxes(
        members=members,
        positions=positions.take(members, axis=0),
        low=over_boxes(positions, np.minimum),
        high=over_boxes(positions, np.maximum),
        least_y=over_boxes(claim.y, np.minimum),
        first_set=over_boxes(claim.sets, np.minimum),
        last_set=over_boxes(claim.sets, np.maximum),
    )


@kernel
def _search(
    positions: NDArray, askers: NDArray, first: int, boxes: _Boxes, claim: _Claim
) -> tuple[int, int]:
    """Returns the place of the next asker, and its uncovered partner or -1."""
    work, first_leaf = 0, len(boxes.members)
    for place in range(first, len(askers)):
        if work > 8 * SLICE:
            return place, -1
        point, box = askers[place], 1
        # Within one set, the end with the lesser y answers for a pair.
        floor = claim.y[point] if claim.is_one_set else boxes.least_y[1]
        while box:
            work += positions.shape[1]
            if not _covers_box(positions[point], point, floor, box, boxes, claim):
                if box < first_leaf:
                    box *= 2
                    continue
                work += _MOST_IN_LEAF * positions.shape[1]
                other = _search_leaf(positions[point], point, floor, box - first_leaf, boxes, claim)
                if other >= 0:
                    return place, other
            while box & 1:
                box >>= 1
            box += box > 0
    return len(askers), -1


@inlined
def _covers_box(
    own: NDArray, point: int, floor: int, box: int, boxes: _Boxes, claim: _Claim
) -> bool:
    at, total = unsigned(box), 0.0
    for axis in range(len(own)):
        below, above = boxes.low[at, axis] - own[axis], own[axis] - boxes.high[at, axis]
        gap = max(-below, -above) if claim.sign > 0 else max(below, above, 0.0)
        total += term(claim.metric, gap)
    # That is the farthest point of the box under a positive sign, and otherwise the nearest.
    length = distance_of(claim.metric, total)
    if length < claim.shortest if claim.sign > 0 else length > claim.longest:
        return True
    for family in range(claim.sets.shape[1]):
        home = claim.sets[point, family]
        first, last = min(home, boxes.first_set[at, family]), max(home, boxes.last_set[at, family])
        claim.terms[2 + family] = _common_z(claim, first, last)
    return _is_enough(claim, length, claim.y[point], max(boxes.least_y[at], floor))


@inlined
def _search_leaf(
    own: NDArray, point: int, floor: int, leaf: int, boxes: _Boxes, claim: _Claim
) -> int:
    for member in range(boxes.members.shape[1]):
        other, total = boxes.members[leaf, member], 0.0
        if other == point or claim.y[unsigned(other)] < floor:
            continue
        for axis in range(len(own)):
            total += term(claim.metric, own[axis] - boxes.positions[leaf, member, axis])
        length = distance_of(claim.metric, total)
        if length < claim.shortest or length > claim.longest:
            continue
        for family in range(claim.sets.shape[1]):
            first, second = claim.sets[point, family], claim.sets[unsigned(other), family]
            claim.terms[2 + family] = _common_z(claim, min(first, second), max(first, second))
        is_covered = _is_enough(claim, length, claim.y[point], claim.y[unsigned(other)])
        if not is_covered and not _is_listed(claim, min(point, other), max(point, other)):
            return other
    return -1


@inlined
def _is_listed(claim: _Claim, u: int, v: int) -> bool:
    key, first, end = u * len(claim.y) + v, 0, len(claim.listed)
    while first < end:
        middle = (first + end) // 2
        first, end = (middle + 1, end) if claim.listed[middle] < key else (first, middle)
    return first < len(claim.listed) and claim.listed[first] == key


@inlined
def _common_z(claim: _Claim, first: int, last: int) -> int:
    if first == last:
        return claim.within[unsigned(first)]
    level = claim.logs[unsigned(last - first)]
    return min(claim.around[level, first], claim.around[level, last - (1 << level)])


@inlined
def _is_enough(claim: _Claim, length: float, own_y: int, other_y: int) -> bool:
    """Whether these y and the z in `claim.terms` cover the weight of a pair of that length."""
    claim.terms[0], claim.terms[1] = own_y, other_y
    weight = claim.sign * length if claim.sign else 1.0
    return reaches(claim.numbers, claim.terms, weight)
