"""The bound on the optimum that a search's duals prove, in the caller's weights."""

import math
import sys
from fractions import Fraction
from operator import floordiv

from ...graphs import Graph
from ...graphs.records import without_init
from ..interface import Solution
from .readout import ProvenMatching

_LARGEST_FLOAT = Fraction(sys.float_info.max)
_LEAST_FLOAT = Fraction(math.ulp(0))


def proven_bound(found: ProvenMatching) -> Fraction:
    """The most that a matching can weigh, by the certificate. Minimising negates the weights."""
    return Fraction(*_bound_as_ratio(found))


def _bound_as_ratio(found: ProvenMatching) -> tuple[int, int]:
    proof, total = found.certificate, found.dual_objective()
    if proof.exponent < 0:
        return total, proof.denominator << -proof.exponent
    return total << proof.exponent, proof.denominator


def proven_solution(
    graph: Graph, found: ProvenMatching, guarantee: float, sign: int = 1
) -> Solution:
    """The solution with its bound in the type of the weights, or an int if no float holds it."""
    stated: int | float
    if graph.has_integer_weights:
        stated = floordiv(*_bound_as_ratio(found))
    elif abs(bound := proven_bound(found)) > _LARGEST_FLOAT:
        stated = math.ceil(bound)
    else:
        stated = float(bound)
        # Every sum of floats is a multiple of the least one, which matters among subnormals.
        if abs(stated) < sys.float_info.min:
            stated = math.floor(bound / _LEAST_FLOAT) * math.ulp(0)
        elif stated < bound:
            stated = math.nextafter(stated, math.inf)
    fields = {
        "mate": found.mate,
        "guarantee": guarantee,
        "counters": found.counters,
        "certificate": found.certificate,
        "upper_bound": sign * stated + 0,
    }
    return without_init(Solution, fields)
