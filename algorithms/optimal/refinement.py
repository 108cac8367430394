"""Small weights with the same optimum as integer weights that had to be rounded.

By the duals of the rounded problem, a matching weighs their bound less a loss: the slack of its
edges, the z of each odd set for each pair that it lacks, and the y of the vertices left free.
The matching already found loses less than one rounding unit for each pair. So capping every term
just above that total changes nothing for any matching that could be better.
"""

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import kernel
from ..blossom.readout import ProvenMatching
from ..primitives.units import in_units


def residual_weights(
    graph: Graph, weights: NDArray, found: ProvenMatching, exponent: int
) -> NDArray:
    """`found` is an optimum for the weights rounded up to multiples of 2**exponent."""
    proof = found.certificate
    finer = exponent - proof.exponent
    cap = (found.size + 1) << finer
    y = proof.vertex_duals

    def cover(vertex_duals: NDArray, set_duals: NDArray) -> NDArray:
        sums = vertex_duals[graph.u] + vertex_duals[graph.v]
        homes = proof.vertex_parents
        _add_shared(homes[graph.u], homes[graph.v], proof.set_parents, set_duals, sums)
        return sums

    slack = cover(y, proof.set_duals) - (in_units(weights, exponent) << finer)
    capped = cover(np.minimum(y - proof.floor, cap), np.minimum(proof.set_duals, cap))
    capped -= np.minimum(slack, cap)
    if int(np.abs(capped).max(initial=0)).bit_length() + exponent > 55:
        raise OverflowError
    rounded_away = -weights & ((1 << exponent) - 1)
    return (capped << exponent) - (rounded_away << finer)


@kernel
def _add_shared(
    firsts: NDArray, seconds: NDArray, parents: NDArray, duals: NDArray, sums: NDArray
) -> None:
    """Add to each edge the duals of the sets that hold both of its ends' smallest sets."""
    for edge in range(len(sums)):
        low, high = min(firsts[edge], seconds[edge]), max(firsts[edge], seconds[edge])
        while 0 <= low < high:
            low, high = min(parents[low], high), max(parents[low], high)
        while low >= 0:
            sums[edge] += duals[low]
            low = parents[low]
