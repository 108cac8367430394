"""Runs any algorithm so that its guarantee and its bound survive integers beyond 64 bits."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...graphs import Graph
from ..errors import NotApplicableError
from ..interface import Algorithm, Solution
from ..objective import Objective
from ..primitives.units import bit_length, heaviest, in_units

_KEPT_BITS = 61
# Rounding takes at most this much of ε.
_MOST_SPARED = 2**-28
_GUARANTEE_DIGITS = 15


def solve_on_leading_bits(
    algorithm: Algorithm, graph: Graph, arguments: dict[str, Any]
) -> Solution:
    """Spend a sliver of ε on rounding integers beyond 64 bits up to their leading bits.

    The optimum is at least the heaviest edge, and each pair gains less than a unit. So the ratio
    falls by less than n / 2**_KEPT_BITS.
    """
    positive = np.maximum(graph.weight, 0)
    exponent = max(bit_length(heaviest(positive)) - _KEPT_BITS, 0)
    epsilon = arguments.get("epsilon") or 0
    spared = min(epsilon / 2, _MOST_SPARED)
    lost = graph.n / 2**_KEPT_BITS + 10**-_GUARANTEE_DIGITS if exponent else 0
    if spared < lost or arguments.get("objective", Objective.MAX_WEIGHT) != Objective.MAX_WEIGHT:
        raise NotApplicableError(
            f"{algorithm.name} cannot keep its guarantee on integers beyond 64 bits;"
            " 'exact' solves them, and 'certified' comes within an epsilon"
        )
    weights = in_units(positive, exponent)
    rounded = replace(graph.listed, weight=weights, lightest=weights)
    if not exponent:  # Only negative weights were long.
        return algorithm.solve(rounded, **arguments)
    solution = algorithm.solve(rounded, **arguments | {"epsilon": epsilon - spared})
    guarantee = max(round(solution.guarantee - spared, _GUARANTEE_DIGITS), 0.0)
    proof, bound = solution.certificate, solution.upper_bound
    return replace(
        solution,
        guarantee=guarantee,
        certificate=proof and replace(proof, exponent=proof.exponent + exponent),
        # The bound was rounded down to a whole number of the larger units.
        upper_bound=None if bound is None else ((int(bound) + 1) << exponent) - 1,
    )
