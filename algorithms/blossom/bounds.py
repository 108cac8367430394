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


def stated_bound(graph: Graph, bound: Fraction) -> int | float:
    """In the type of the weights, or an int if no float holds it."""
    if graph.has_integer_weights:
        return math.floor(bound)
    if abs(bound) > _LARGEST_FLOAT:
        return math.ceil(bound)
    stated = float(bound)
    # Every sum of floats is a multiple of the least one, which matters among subnormals.
    if abs(stated) < sys.float_info.min:
        return math.floor(bound / _LEAST_FLOAT) * math.ulp(0)
    return math.nextafter(stated, math.inf) if stated < bound else stated


def proven_solution(
    graph: Graph, found: ProvenMatching, guarantee: float, sign: int = 1
) -> Solution:
    stated: int | float
    if graph.has_integer_weights:  # A small call would notice the time that a `Fraction` takes.
        stated = floordiv(*_bound_as_ratio(found))
    else:
        stated = stated_bound(graph, proven_bound(found))
    fields = {
        "mate": found.mate,
        "guarantee": guarantee,
        "counters": found.counters,
        "certificate": found.certificate,
        "upper_bound": sign * stated + 0,
    }
    return without_init(Solution, fields)
