from dataclasses import replace

import numpy as np
import pytest

from mwmlab import Graph, VerificationError, generate, match, verify
from mwmlab.algorithms import Objective

GRAPH = generate("knn-closeness", n=301, seed=1)


@pytest.fixture(scope="module")
def result():
    found = match(GRAPH)
    verify(GRAPH, found)
    assert (found.certificate.set_parents >= 0).any()
    return found


def changed(array, place, value):
    copy = array.copy()
    copy[place] = value
    return copy


def forged(result, **fields):
    return replace(result, certificate=replace(result.certificate, **fields))


def assert_rejected(result, message=None, graph=GRAPH):
    with pytest.raises(VerificationError, match=message):
        verify(graph, result)


def test_tampered_matchings(result):
    first, second = result.pairs[0]
    for mate, message in [
        (result.mate[:-1], "mates for"),
        (changed(result.mate, first, GRAPH.n), "no vertex"),
        (changed(result.mate, first, -1), "no matched edge"),
        (changed(result.mate, first, first), "no matched edge"),
        (changed(result.mate, [first, second], -1), "the pairs weigh"),
    ]:
        assert_rejected(replace(result, mate=mate), message)


def test_tampered_weights_and_bounds(result):
    assert_rejected(replace(result, weight=result.weight + 1), "the pairs weigh")
    assert_rejected(replace(result, pair_weights=result.pair_weights[::-1]), "not those of")
    assert_rejected(replace(result, upper_bound=result.upper_bound - 1), "does not prove")
    assert_rejected(replace(result, upper_bound=float("nan")), "does not prove")
    assert_rejected(replace(result, certificate=None), "without a certificate")


def test_a_heavier_edge_in_the_graph(result):
    unmatched = np.flatnonzero(result.mate[GRAPH.u] != GRAPH.v)[0]
    for weight in (10**7, 2**63 - 1):
        heavier = Graph.from_edges(GRAPH.u, GRAPH.v, changed(GRAPH.weight, unmatched, weight))
        assert_rejected(result, "do not cover", heavier)


def test_each_single_dual_is_needed(result):
    for name in ("vertex_duals", "set_duals"):
        duals = getattr(result.certificate, name)
        for place in range(len(duals)):
            assert_rejected(forged(result, **{name: changed(duals, place, duals[place] - 1)}))
            raised = changed(duals, place, duals[place] + 4)
            assert_rejected(forged(result, **{name: raised}), "does not prove")


def test_malformed_certificates(result):
    proof = result.certificate
    sets = len(proof.set_duals)
    inside = int(proof.vertex_parents.argmax())
    for fields, message in [
        ({"set_parents": changed(proof.set_parents, sets - 1, 0)}, "do not nest"),
        ({"set_parents": changed(proof.set_parents, 0, sets)}, "do not nest"),
        ({"vertex_parents": changed(proof.vertex_parents, inside, -1)}, "not odd"),
        ({"vertex_duals": proof.vertex_duals.astype(float)}, "whole numbers"),
        ({"vertex_duals": changed(proof.vertex_duals, 0, 2**63 - 1)}, "does not prove"),
        ({"set_duals": np.full(sets, 2**61)}, "does not prove"),
        ({"set_duals": changed(proof.set_duals, 0, -1)}, "out of range"),
        ({"exponent": proof.exponent - 1}, "do not cover"),
        ({"exponent": -900}, "do not cover"),
        ({"exponent": 10**9}, "unit"),
        ({"denominator": 0}, "unit"),
        ({"floor": 1}, "one size"),
    ]:
        assert_rejected(forged(result, **fields), message)


def test_a_largest_matching_needs_proof_of_its_size():
    star = Graph.from_edges([0, 0, 0], [1, 2, 3], [3, 1, 2])
    largest = match(star, objective="min-weight-max-size")
    verify(star, largest)
    assert_rejected(forged(largest, size_proof=None), "more than 1 pairs", star)
    assert_rejected(replace(largest, upper_bound=2), "does not prove", star)
    assert_rejected(replace(largest, objective=Objective.MIN_WEIGHT_PERFECT), "not perfect", star)
    longer = Graph.from_edges([0, 0, 0, 1], [1, 2, 3, 3], [3, 1, 2, 9])
    assert_rejected(largest, "do not cover", longer)


def test_the_last_bit_of_a_real_weight_counts():
    def path(middle):
        return Graph.from_edges([0, 1, 2], [1, 2, 3], [0.5, middle, 0.25])

    result = match(path(0.7))
    assert_rejected(result, "do not cover", path(np.nextafter(0.75, 1)))
