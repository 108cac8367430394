"""What every algorithm owes its caller on one graph."""

import math
import statistics
from fractions import Fraction

import pytest

import mwmlab
from mwmlab.algorithms import NotApplicableError
from tests.algorithms.contract.theorems import IN_EXPECTATION, theorem


def solve_or_skip(graph, algorithm, **options):
    """The one excuse is real weights, for an algorithm that says it needs integers."""
    try:
        return mwmlab.match(graph, algorithm, **options)
    except NotApplicableError as refusal:
        if graph.has_integer_weights or "integer weights" not in str(refusal):
            raise
        pytest.skip(str(refusal))


def check_guarantee(graph, algorithm, optimum, seeds=20, **options):
    """Valid matchings of positive edges, as heavy as the theorem says. Returns one result."""
    seeds = range(seeds if algorithm.name in IN_EXPECTATION else 1)
    results = [solve_or_skip(graph, algorithm, seed=seed, **options) for seed in seeds]
    for result in results:
        mwmlab.verify(graph, result)
        assert (result.pair_weights > 0).all()
        assert type(result.weight) is (int if graph.has_integer_weights else float)
    weight = statistics.mean(Fraction(result.weight) for result in results)
    # An algorithm that adds large integers in floats says that it may lose a hair.
    assert result.guarantee == pytest.approx(float(theorem(result)), abs=1e-12)
    guarantee = min(theorem(result), Fraction(result.guarantee))
    rounding = 0 if graph.has_integer_weights else Fraction(1, 10**9)
    optimum = Fraction(optimum)
    assert guarantee * optimum * (1 - rounding) <= weight <= optimum * (1 + rounding)
    if result.upper_bound is not None:
        assert optimum * (1 - rounding) <= result.upper_bound < math.inf
    if algorithm.name in ("exact", "certified"):
        assert weight >= guarantee * Fraction(result.upper_bound) * (1 - rounding)
        assert result.unchecked == []
    return result
