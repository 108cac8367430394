"""A core's duals, in the form in which kernels hold any edge against them.

An edge's *gain* is what is maximised: its weight, the negative of that, or 1 when only the number
of pairs counts. Its *shortfall* is its gain, rounded up to the duals' units, less yz. The duals
cover the edges whose shortfall is not positive.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import inlined, int64, unsigned
from ..blossom.readout import ProvenMatching
from ..certificate import Certificate
from ..primitives.odd_sets import index_sets, least_around, least_around_pairs
from ..primitives.vertex_duals import without_sets
from ..tuning import pricing as tuning

# No y is beyond this, and no sum of z beyond four times as much.
MOST_Y = 2**60


class Duals(NamedTuple):
    """The odd sets are numbered as in a `SetIndex`. `shared` is its `around`, as sums of z."""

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
    proof = without_sets(np.zeros(n, np.int64))
    return duals_of(proof, sign)._replace(y_below=np.zeros(n), are_blank=True)


def duals_of(proof: Certificate, sign: int) -> Duals:
    """A sign of 0 stands for unit weights."""
    y = np.array(proof.vertex_duals, np.int64)
    sets = index_sets(proof)
    half = -proof.exponent // 2
    return Duals(
        y=y,
        y_below=y - np.abs(y) * 2.0**-48 - 1,
        homes=sets.homes,
        shared=sets.z[sets.around],
        levels=sets.levels,
        sign=float(sign),
        bonus=float(sign == 0),
        scale=2.0**half,
        rescale=2.0 ** (-proof.exponent - half),
        are_blank=False,
    )


def covering_all_edges(found: ProvenMatching, shortfalls: NDArray) -> ProvenMatching | None:
    """The matching with each y raised by its worst shortfall, unless a y would grow too large."""
    y = found.certificate.vertex_duals
    if (y + shortfalls).max() >= 0.99 * MOST_Y or shortfalls.max() > MOST_Y:
        return None
    return found.amended(vertex_duals=y + shortfalls.astype(np.int64))


def typical_slack(duals: Duals, core: Graph, gains: Callable[..., NDArray]) -> float:
    """What a fair share of the core's edges that are not tight stay within, by a sample."""
    sample = slice(None, None, core.m // 1000 + 1)
    u, v = core.u[sample], core.v[sample]
    z = least_around_pairs(duals.shared, duals.levels, duals.homes[u], duals.homes[v])
    with np.errstate(over="ignore", under="ignore"):
        units = gains(u, v, core.weight[sample]) * duals.scale * duals.rescale
    slack = duals.y[u] + duals.y[v] + z - units
    slack = np.sort(slack[slack > np.abs(units) * 2.0**-40 + 4])
    return (
        float(min(slack[int(len(slack) * tuning.NEAR_MISS_QUANTILE)], MOST_Y))
        if len(slack)
        else 0.0
    )


@inlined
def shared_by(duals: Duals, first: int, last: int) -> int:
    """Σ z over the sets that hold all of the sets from `first` to `last`."""
    return least_around(duals.shared, duals.levels, first, last)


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
