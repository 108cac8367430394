"""The check of points and matrices accepts exactly what the check of their listed edges does."""

from dataclasses import replace

import numpy as np
import pytest

from mwmlab import Points, VerificationError, match, verify
from mwmlab.algorithms.proofs.every_edge import proven_bound
from tests.algorithms.pricing.cases import matrix_case, points_case

LIGHTEST = "min-weight-max-size"


def is_accepted(graph, proof, sign):
    try:
        proven_bound(graph, proof, sign, None, 0)
    except VerificationError:
        return False
    return True


@pytest.mark.parametrize("case", [points_case, matrix_case])
def test_a_dual_that_is_one_unit_short_is_noticed_as_on_the_list(case):
    rng, verdicts = np.random.default_rng(1), []
    for _ in range(60):
        graph, listed = case(rng)
        sign = int(rng.choice([-1, -1, 1]))
        proof = match(listed, objective=LIGHTEST if sign < 0 else "max-weight").certificate
        claims = [(proof, sign)] + [(proof.size_proof, 0)] * (proof.size_proof is not None)
        for proof, sign in claims:
            assert is_accepted(graph, proof, sign)
            for name in ("vertex_duals", "vertex_duals", "set_duals"):
                if len(duals := getattr(proof, name).copy()):
                    duals[rng.integers(len(duals))] -= 1
                    forged = replace(proof, floor=proof.floor - 1, **{name: duals})
                    verdicts.append(is_accepted(graph, forged, sign))
                    assert verdicts[-1] == is_accepted(listed, forged, sign)
    assert 0 < sum(verdicts) < len(verdicts)


@pytest.mark.parametrize("two_sets", [False, True])
def test_a_proof_for_near_pairs_alone_is_refused(two_sets):
    """Its duals are tight everywhere, and fail only on a few pairs that it has not seen."""
    rng = np.random.default_rng(2)
    positions = rng.choice(rng.random((9, 2)), 600) + rng.normal(size=(600, 2)) / 100
    points = Points(*np.split(positions, 1 + two_sets))
    listed, best = points.listed, match(points, objective=LIGHTEST)
    longest = best.mate[listed.u] == listed.v
    longest &= listed.weight == best.pair_weights.max()
    rest = type(listed).from_edges(*(a[~longest] for a in (listed.u, listed.v, listed.weight)))
    worse = match(rest, objective=LIGHTEST)
    verify(points, best)
    with pytest.raises(VerificationError, match="do not cover"):
        verify(points, worse)


def test_pairs_within_one_of_two_sets_are_refused():
    points = Points([0, 1], [5, 6])
    result = match(points, objective=LIGHTEST)
    with pytest.raises(VerificationError, match="no matched edge"):
        verify(points, replace(result, mate=np.array([1, 0, 3, 2], np.int32)))
    with pytest.raises(VerificationError, match="weigh"):
        verify(Points([0, 1], [5, 7]), result)
