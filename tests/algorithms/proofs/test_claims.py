"""Hand-made results: each claim is confirmed, refuted or named as unchecked."""

import math
from dataclasses import replace

import numpy as np
import pytest

from mwmlab import Graph, Result, VerificationError, verify
from mwmlab.algorithms import Objective
from tests.algorithms.proofs.test_certificate_check import certificate
from tests.sample_graphs import from_triples, path

LARGEST, LIGHTEST = Objective.MAX_WEIGHT_MAX_SIZE, Objective.MIN_WEIGHT_MAX_SIZE
PATH = path([2, 5, 2])
STAR = from_triples([(0, 1, 3), (0, 2, 1), (0, 3, 2)])


def claim(graph, edges, bound=None, proof=None, objective=Objective.MAX_WEIGHT, **fields):
    """A result that matches the edges with these numbers, and says that it is optimal."""
    mate = np.full(graph.n, -1, np.int32)
    mate[graph.u[edges]], mate[graph.v[edges]] = graph.v[edges], graph.u[edges]
    weights = graph.weight[edges]
    result = Result("", objective, {}, mate, weights, sum(weights.tolist()), 1, bound, proof, {}, 0)
    return replace(result, **fields)


def assert_proven(graph, result):
    verify(graph, result)
    assert result.unchecked == []


def assert_rejected(graph, result, message):
    with pytest.raises(VerificationError, match=message):
        verify(graph, result)


def test_the_pairs():
    result = claim(PATH, [1])
    verify(PATH, result)
    for mate, message in [
        ([-1, 2, 1], "3 mates for 4"),
        ([-1.0, 2.0, 1.0, -1.0], "mates for"),
        ([-2, 2, 1, -1], "no vertex"),
        ([4, 2, 1, -1], "no vertex"),
        ([0, 2, 1, -1], "0 and 0 are no matched edge"),
        ([1, 2, 1, -1], "0 and 1 are no matched edge"),
        ([-1, 2, 1, 2], "3 and 2 are no matched edge"),
        ([3, 2, 1, 0], "0 and 3 are no matched edge"),
    ]:
        assert_rejected(PATH, replace(result, mate=np.array(mate)), message)


def test_the_labels():
    named = Graph.from_edges(PATH.u, PATH.v, PATH.weight, labels="abcd")
    verify(named, claim(PATH, [1]))
    verify(named, claim(PATH, [1], labels=list("abcd")))
    verify(PATH, claim(PATH, [1], labels=(0, 1, 2, 3)))
    assert_rejected(named, claim(PATH, [1], labels=list("bacd")), "other labels")
    assert_rejected(PATH, claim(PATH, [1], labels=list("abcd")), "other labels")


def test_the_weights():
    assert_rejected(PATH, claim(PATH, [1], weight=6), "weigh 5, not 6")
    heavy = path([2**60 + 1])
    assert_rejected(heavy, claim(heavy, [0], pair_weights=np.array([2.0**60])), "not those of")
    assert_rejected(PATH, claim(PATH, [1], weight=10**5000), "weigh 5, not 1000")


def test_the_bound():
    proof = certificate([0, 2, 3, 0])
    assert_proven(PATH, claim(PATH, [1], 5, proof))
    verify(PATH, claim(PATH, [1], None, proof))
    assert_rejected(PATH, claim(PATH, [1], 5), "without a certificate")
    for bound in (4, math.nan):
        assert_rejected(PATH, claim(PATH, [1], bound, proof), "does not prove")
    assert_rejected(PATH, claim(PATH, [0, 2], 4, certificate([0, 2, 2, 0])), "do not cover")
    # A negative dual at a free vertex takes from the bound and from no edge that is tight.
    assert_rejected(PATH, claim(PATH, [0, 2], 4, certificate([-1, 3, 2, 0])), "out of range")


def test_a_bound_is_rounded_down_to_what_the_weights_can_add_up_to():
    halves = certificate([0, 5, 6, 0], exponent=-1)
    assert_proven(PATH, claim(PATH, [1], 5, halves))
    reals = path([2.0, 5.0, 2.0])
    assert_rejected(reals, claim(reals, [1], 5.0, halves), "does not prove")
    tiny = path([5e-324])
    assert_proven(tiny, claim(tiny, [0], 5e-324, certificate([0, 3], exponent=-1075)))
    assert_rejected(
        tiny, claim(tiny, [0], 5e-324, certificate([0, 4], exponent=-1075)), "not prove"
    )


@pytest.mark.parametrize("weight", [7, -(2**63), 2**63 - 1, -(2**2000)], ids=int.bit_length)
def test_a_bound_from_below(weight):
    graph, proof = path([weight]), certificate([0, -weight], floor=min(-weight, 0))
    assert_proven(graph, claim(graph, [0], weight, proof, LIGHTEST))
    assert_rejected(graph, claim(graph, [0], weight + 1, proof, LIGHTEST), "does not prove")
    short = certificate([0, -weight - 1], floor=min(-weight - 1, 0))
    assert_rejected(graph, claim(graph, [0], weight, short, LIGHTEST), "do not cover")


def test_the_least_64_bit_integer_is_negated_beside_others():
    graph = path([-(2**63), 0])
    assert_rejected(graph, claim(graph, [1], 0, certificate([0] * 3), LIGHTEST), "do not cover")


def test_a_unit_may_be_as_large_as_the_weights():
    graph = path([2**2000])
    assert_proven(graph, claim(graph, [0], 2**2000, certificate([0, 1], exponent=2000)))
    assert_rejected(PATH, claim(PATH, [1], None, certificate([1] * 4, exponent=1201)), "unit")


def test_a_required_size():
    of_two = certificate([-1, 3, 3, -1], floor=-1)
    assert_proven(PATH, claim(PATH, [0, 2], 4, of_two, required_size=2))
    assert_rejected(PATH, claim(PATH, [0, 2], 4, of_two), "one size")
    assert_rejected(PATH, claim(PATH, [0, 2], 4, of_two, required_size=1), "2 pairs, not the 1")
    # It needs no proof that no matching is larger.
    assert_proven(PATH, claim(PATH, [1], 5, certificate([0, 2, 3, 0]), LARGEST, required_size=1))
    assert_proven(PATH, claim(PATH, [], 0, certificate([3] * 4, floor=3), required_size=0))
    assert claim(PATH, [1], None, None, LARGEST, required_size=1, guarantee=0).unchecked == []


def test_a_perfect_matching():
    perfect = Objective.MIN_WEIGHT_PERFECT
    verify(PATH, claim(PATH, [0, 2], objective=perfect))
    assert_rejected(path([1, 1]), claim(path([1, 1]), [0], objective=perfect), "not perfect")


def test_a_largest_size_with_a_certificate():
    def largest(size_proof):
        return claim(STAR, [0], 3, certificate([3, 0, 0, 0], size_proof=size_proof), LARGEST)

    assert_proven(STAR, largest(certificate([1, 0, 0, 0])))
    assert_proven(STAR, largest(certificate([3, 0, 0, 0], exponent=-1)))
    assert_rejected(STAR, largest(certificate([0, 0, 0, 0])), "do not cover")
    # With a floor, duals bound only the matchings of the size that is in question.
    for weak in (None, certificate([2, 0, 0, 0]), certificate([1] * 4, exponent=-1, floor=1)):
        assert_rejected(STAR, largest(weak), "more than 1 pairs")
    odd = path([1, 1])
    assert_proven(odd, claim(odd, [0], 1, certificate([0, 1, 0]), LARGEST))


def test_a_largest_size_without_a_certificate():
    assert_rejected(PATH, claim(PATH, [], objective=LARGEST), "0 and 1 could be paired too")
    assert_rejected(PATH, claim(PATH, [0], objective=LARGEST), "2 and 3 could be paired too")
    for edges, unchecked in [([1], ["that no matching has more than 1 pair"]), ([0, 2], [])]:
        result = claim(PATH, edges, objective=LARGEST)
        verify(PATH, result)
        assert result.unchecked == [*unchecked, "the guarantee of 1"]
    assert claim(PATH, [0], guarantee=0).unchecked == []
    assert claim(path([1, 1]), [0], objective=LARGEST, guarantee=0).unchecked == []


def test_the_guarantee():
    proof = certificate([0, 2, 3, 0])
    for impossible in (7, 1.0001, math.nan):
        assert_rejected(PATH, claim(PATH, [1], 5, proof, guarantee=impossible), "no ratio")
    assert_proven(PATH, claim(PATH, [0, 2], 5, proof, guarantee=0.8))
    assert_rejected(PATH, claim(PATH, [0, 2], 5, proof, guarantee=0.81), "0.81 is false")
    for unproven in (
        claim(PATH, [0, 2], 6, proof, guarantee=0.8),
        claim(PATH, [0, 2], guarantee=0.9),
        claim(PATH, [0, 2], 5, proof, guarantee=0.9, required_size=2),
        claim(PATH, [0, 2], 5, proof, LARGEST, guarantee=0.9),
    ):
        verify(PATH, unproven)
        assert unproven.unchecked == [f"the guarantee of {unproven.guarantee}"]


def test_what_cannot_be_held_against_a_guarantee():
    assert_proven(PATH, claim(PATH, [0], 5, certificate([0, 2, 3, 0]), guarantee=None))
    assert claim(path([3]), [0], 10, guarantee=1 - 0.7).unchecked == []
    nothing_to_gain = path([-5])
    verify(nothing_to_gain, claim(nothing_to_gain, [], 1, certificate([0, 1])))


def test_only_real_weights_are_optimal_within_a_tolerance():
    assert claim(path([10**20]), [0], 10**20 + 1).unchecked == ["the guarantee of 1"]
    assert claim(path([1.0]), [0], 1 + 1e-10).unchecked == []
    assert claim(path([1.0]), [0], 1 + 1e-8).unchecked == ["the guarantee of 1"]


def test_a_negative_weight_under_a_positive_bound():
    graph = path([-5, 5])
    result = claim(graph, [0], 5, certificate([0, 0, 5]))
    assert result.certified_ratio == 0
    assert_rejected(graph, result, "guarantee 1 is false")
    assert_rejected(path([-5]), claim(path([-5]), [0], 0, certificate([0, 0])), "is false")


@pytest.mark.parametrize(
    ("weight", "bound", "ratio"),
    [
        (4, 5, 0.8),
        (5, 4, 0.8),
        (-5, -4, 0.8),
        (0.5, 2.0, 0.25),
        (2.0, 0.5, 0.25),
        (0, 0, 1),
        (0, 5, 0),
        (-5, 0, 0),
        (-5, 5, 0),
        (5, -5, 0),
        (5.0, math.inf, 0),
        (2**2000, 2**2001, 0.5),
        (2**70, 2**70 + 1, math.nextafter(1, 0)),
    ],
    ids=lambda value: str(value)[:9],
)
def test_the_certified_ratio(weight, bound, ratio):
    assert claim(PATH, [], bound, weight=weight).certified_ratio == ratio
