"""From the optimum of rounded weights to the true one, some 40 bits of the weights at a time.

By the duals of the rounded problem, a matching weighs their bound less a loss: the slack of its
edges, the z of each odd set for each pair that it lacks, and the y of the vertices left free.
The matching already found loses less than one rounding unit for each pair. So capping every term
just above that total changes nothing for any matching that could be better, and leaves small
weights with room for more bits. What the caps cut off the duals is settled: added to the duals
of the small problem, it gives those of the whole.

The room in a round shrinks with the number of pairs, the depth of the odd sets and the length of
forced chains. The rounds' odd sets may cross, so `verify` makes one pass for each nested family.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import kernel
from ..blossom.readout import ProvenMatching
from ..errors import NotApplicableError
from ..primitives.matched_edges import matched_edges
from ..primitives.units import as_integers, bit_length, in_units
from ..proofs.certificate import Certificate
from ..result import REAL_TOLERANCE
from .dual_sum import summed
from .machine_optimum import QUARTERS, RETREAT, WEIGHT_BITS, Size, optimum

TOLERANCE = Fraction(REAL_TOLERANCE)


def refined(
    graph: Graph, weights: NDArray, found: ProvenMatching, size: Size | None
) -> ProvenMatching:
    """The optimum with its proof, from `found`, the optimum of the weights rounded up."""
    whole, lowest = as_integers(weights)
    # The bits of -w below a place are what rounding w up to that place has added.
    added = -whole
    place = found.certificate.exponent + QUARTERS - lowest
    units = in_units(weights, place + lowest)
    is_useless = (units <= 0) & (size is None)
    tolerance = 0 if graph.has_integer_weights else TOLERANCE
    settled = []
    while place > 0:
        pairs = added[matched_edges(graph, found.mate)]
        if (pairs & ((1 << place) - 1)).sum() <= tolerance * abs(pairs.sum()):
            break
        residual, cut_off = _capped(graph, units, found)
        residual[is_useless] = 0
        settled.append(cut_off)
        room = WEIGHT_BITS - bit_length(int(np.abs(residual).max()) + (1 << QUARTERS))
        for shift in range(min(room, max(place - QUARTERS, 0)), -1, -RETREAT):
            finer = place - QUARTERS - shift
            units = (residual << shift) - _bits(added, finer, place)
            try:
                better = optimum(graph, units, finer + lowest, size)
                break
            except OverflowError:
                continue
        else:
            raise NotApplicableError(
                "this graph is too large for weights of so many digits; round them to fewer"
            )
        words = graph.m * (1 + (place + 63) // 64)
        found, place = better.counting(found.counters).counting({"work": words}), finer
    return summed([*settled, found])


def _bits(numbers: NDArray, low: int, high: int) -> NDArray[np.int64]:
    """The bits from 2**low up to but without 2**high, as numbers of their own."""
    shifted = numbers >> low if low >= 0 else numbers << -low
    return (shifted & ((1 << (high - low)) - 1)).astype(np.int64)


def _capped(
    graph: Graph, units: NDArray[np.int64], found: ProvenMatching
) -> tuple[NDArray[np.int64], ProvenMatching]:
    """The weights that the capped terms give, in the duals' unit, and the rest of the duals."""
    proof, cap = found.certificate, (found.size + 1) << QUARTERS
    y, z = proof.vertex_duals, proof.set_duals
    small_y, small_z = np.minimum(y - proof.floor, cap), np.minimum(z, cap)
    shared = _smallest_shared_sets(graph, proof)

    def cover(vertex_duals: NDArray, set_duals: NDArray) -> NDArray:
        return (
            vertex_duals[graph.u]
            + vertex_duals[graph.v]
            + _summed_upwards(set_duals, proof.set_parents)[shared]
        )

    slack = cover(y, z) - (units << QUARTERS)
    rest = replace(proof, vertex_duals=y - small_y, set_duals=z - small_z)
    return cover(small_y, small_z) - np.minimum(slack, cap), replace(found, certificate=rest)


def _summed_upwards(values: NDArray, parents: NDArray) -> NDArray[np.int64]:
    """Each set's value plus those of the sets around it. A last 0 stands for no set, or -1."""
    sums = [*values.tolist(), 0]
    for number, parent in reversed(list(enumerate(parents.tolist()))):
        sums[number] += sums[parent]
    return np.array(sums, np.int64)


def _smallest_shared_sets(graph: Graph, proof: Certificate) -> NDArray[np.int32]:
    """For each edge, the smallest set that holds both ends, or -1."""
    parents = np.append(proof.set_parents, -1).astype(np.int32)
    depths = _summed_upwards(np.ones(len(proof.set_parents), np.int64), proof.set_parents)
    firsts, seconds = proof.vertex_parents[graph.u], proof.vertex_parents[graph.v]
    _climb_to_meet(parents, depths, parents.copy(), firsts, seconds)
    return firsts


@kernel
def _climb_to_meet(
    parents: NDArray, depths: NDArray, jumps: NDArray, firsts: NDArray, seconds: NDArray
) -> None:
    """Replace each first set by its lowest common ancestor with the second, in O(log n) steps.

    The lengths of the jumps follow the skew binary numbers. The last place, -1, is the root.
    """
    for number in range(len(parents) - 2, -1, -1):
        parent = parents[number]
        far = jumps[parent]
        if depths[parent] - depths[far] == depths[far] - depths[jumps[far]]:
            jumps[number] = jumps[far]
    for edge in range(len(firsts)):
        deep, high = firsts[edge], seconds[edge]
        if depths[deep] < depths[high]:
            deep, high = high, deep
        while depths[deep] > depths[high]:
            deep = jumps[deep] if depths[jumps[deep]] >= depths[high] else parents[deep]
        while deep != high:
            steps = jumps if jumps[deep] != jumps[high] else parents
            deep, high = steps[deep], steps[high]
        firsts[edge] = deep
