"""A core's duals, in the form in which kernels hold any edge against them.

An edge's *gain* is what is maximised: its weight, the negative of that, or 1 when only the number
of pairs counts. Its *shortfall* is its gain, rounded up to the duals' units, less yz. The duals
cover the edges whose shortfall is not positive.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import inlined, int64, kernel, unsigned
from ..proofs.certificate import Certificate

# No y is beyond this, and no sum of z beyond four times as much.
MOST_Y = 2**60
# An edge is a near miss if it has less slack than this share of the core's loose edges.
_SLACK_SHARE = 0.6


class Duals(NamedTuple):
    """The odd sets are numbered in preorder, from a root 0 that holds everything.

    So the z that two vertices share is a range minimum. `shared[0, s]` sums z down to the set s,
    and `shared[1 + level, s]` is the least such sum of a parent of the 2**level sets after s.
    """

    y: NDArray[np.int64]
    y_below: NDArray[np.float64]  # a little less than y, to rule edges out in floats
    homes: NDArray[np.int32]  # the smallest set that holds each vertex
    shared: NDArray[np.int64]
    levels: NDArray[np.int8]  # the bit length of each number
    sign: float  # gain = sign · weight + bonus
    bonus: float
    scale: float  # One unit is 1 / (scale · rescale), which may be too much for one float.
    rescale: float
    are_blank: bool  # There are no duals yet, and edges are ranked by their gain.


def blank_duals(n: int, sign: int) -> Duals:
    nothing = np.empty(0, np.int32)
    proof = Certificate(np.zeros(n, np.int64), nothing, np.full(n, -1, np.int32), nothing)
    return duals_of(proof, sign)._replace(y_below=np.zeros(n), are_blank=True)


def duals_of(proof: Certificate, sign: int) -> Duals:
    """A sign of 0 stands for unit weights."""
    y = np.array(proof.vertex_duals, np.int64)
    numbers, shared = _range_minima(proof)
    half = -proof.exponent // 2
    return Duals(
        y=y,
        y_below=y - np.abs(y) * 2.0**-48 - 1,
        homes=numbers[proof.vertex_parents],
        shared=shared,
        levels=np.frexp(np.arange(len(numbers)))[1].astype(np.int8),
        sign=float(sign),
        bonus=float(sign == 0),
        scale=2.0**half,
        rescale=2.0 ** (-proof.exponent - half),
        are_blank=False,
    )


def _range_minima(proof: Certificate) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
    """Each set's number in preorder, with the root's last, and the table of `Duals.shared`."""
    count = len(proof.set_duals) + 1
    order, table = np.zeros(count, np.int32), np.zeros((1 + count.bit_length(), count), np.int64)
    parents, z = proof.set_parents.astype(np.int32), proof.set_duals.astype(np.int64)
    _number_sets(parents, z, np.ones(count, np.int32), order, table)
    for level in range(2, len(table)):
        half = 1 << (level - 2)
        np.minimum(table[level - 1, :-half], table[level - 1, half:], out=table[level, :-half])
    return order, table


@kernel
def _number_sets(
    parents: NDArray, z: NDArray, room: NDArray, order: NDArray, table: NDArray
) -> None:
    """`room` first counts the sets within each, and then holds the next number free inside it."""
    for child in range(len(parents)):
        room[parents[child]] += room[child]
    room[-1] = 1
    for child in range(len(parents) - 1, -1, -1):
        parent = parents[child]
        number = order[child] = room[parent]
        room[parent] += room[child]
        room[child] = number + 1
        table[1, number - 1] = table[0, order[parent]]
        table[0, number] = table[1, number - 1] + z[child]


def fits_kernels(proof: Certificate) -> bool:
    """Not the duals of weights that need more than 64 bits."""
    y = proof.vertex_duals
    if y.dtype.hasobject or proof.set_duals.dtype.hasobject or proof.vertex_parents.ndim > 1:
        return False
    return bool(np.abs(y).max(initial=0) <= MOST_Y) and proof.denominator == 1


def typical_slack(duals: Duals, core: Graph) -> float:
    """What a fair share of the core's edges that are not tight stay within, by a sample."""
    sample = slice(None, None, core.m // 1000 + 1)
    u, v, weights = core.u[sample], core.v[sample], core.weight[sample]
    first, last = np.sort([duals.homes[u], duals.homes[v]], axis=0)
    level = duals.levels[last - first].astype(np.int64)
    z = np.minimum(duals.shared[level, first], duals.shared[level, last - (1 << level >> 1)])
    with np.errstate(over="ignore", under="ignore"):
        units = duals.sign * weights * duals.scale * duals.rescale
    slack = duals.y[u] + duals.y[v] + z - units
    slack = np.sort(slack[slack > np.abs(units) * 2.0**-40 + 4])
    return float(min(slack[int(len(slack) * _SLACK_SHARE)], MOST_Y)) if len(slack) else 0.0


def floats_no_worse(weights: NDArray, sign: float) -> NDArray[np.float64]:
    """Integers, or their nearest floats, as floats of at least the same gain."""
    floats = weights.astype(np.float64)
    return np.nextafter(floats, np.copysign(np.inf, sign), out=floats, where=abs(floats) >= 2**53)


@inlined
def shared_by(duals: Duals, first: int, last: int) -> int:
    """Σ z over the sets that hold all of the sets from `first` to `last`."""
    level = int64(duals.levels[unsigned(last - first)])
    row = duals.shared[unsigned(level)]
    return min(row[unsigned(first)], row[unsigned(last - ((1 << level) >> 1))])


@inlined
def gain_of(duals: Duals, weight: float) -> float:
    return duals.sign * weight + duals.bonus


@inlined
def shortfall_under(duals: Duals, gain: float, y_sum: int, z_sum: int) -> float:
    """Exact in its sign. It is clipped only where no duals could make up the difference."""
    if duals.are_blank:
        return gain
    scaled = min(max(gain * duals.scale * duals.rescale, -2.0 * MOST_Y), 7.0 * MOST_Y)
    units = int64(np.ceil(scaled))
    units += (units == 0) & (gain > 0)  # what underflowed
    return float(min(units - z_sum, 4 * MOST_Y) - y_sum)


@inlined
def shortfall(duals: Duals, gain: float, u: int, v: int) -> float:
    first, second = duals.homes[unsigned(u)], duals.homes[unsigned(v)]
    z_sum = shared_by(duals, min(first, second), max(first, second))
    return shortfall_under(duals, gain, duals.y[unsigned(u)] + duals.y[unsigned(v)], z_sum)
