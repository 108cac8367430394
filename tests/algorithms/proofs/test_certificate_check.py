"""Hand-made certificates, against the definition spelled out in sets and fractions."""

import itertools
import math
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from mwmlab import VerificationError
from mwmlab.algorithms.certificate import Certificate
from mwmlab.algorithms.proofs.certificate_check import CheckedDuals


def certificate(y, z=(), homes=None, parents=None, **unit):
    def numbers(values):
        fits = all(-(2**63) <= value < 2**63 for value in values)
        return np.array(values, np.int64 if fits else object)

    homes = np.array([-1] * len(y) if homes is None else homes, np.int32)
    parents = np.array([-1] * len(z) if parents is None else parents, np.int32)
    return Certificate(numbers(y), numbers(z), homes, parents, **unit)


def covers(duals, u, v, weight, dtype):
    try:
        with np.errstate(invalid="raise"):
            duals.check_edges(np.array([u]), np.array([v]), np.array([weight], dtype))
    except VerificationError:
        return False
    return True


def random_sets(draw, n, families):
    """The members of each set, the rows of homes, and the parents."""
    members, homes, parents = [], [], []
    for _ in range(families):
        homes.append([-1] * n)
        lone, tops = draw.sample(range(n), n), []
        while len(lone) + len(tops) >= 3 and draw.random() < 0.9:
            number, inside = len(members), set()
            for _ in range(3):
                if tops and (not lone or draw.random() < 0.5):
                    parents[child := tops.pop()] = number
                    inside |= members[child]
                else:
                    homes[-1][vertex := lone.pop()] = number
                    inside.add(vertex)
            members.append(inside)
            parents.append(-1)
            tops.append(number)
    return members, homes, parents


@pytest.mark.parametrize("bits", [8, 56, 100])
@pytest.mark.parametrize("families", [1, 3])
def test_each_edge_is_covered_up_to_the_last_unit(bits, families):
    draw, n = random.Random(bits), 21
    for _ in range(6):
        members, homes, parents = random_sets(draw, n, families)
        y = [draw.getrandbits(bits) - 100 for _ in range(n)]
        z = [draw.getrandbits(bits) for _ in members]
        duals = CheckedDuals(certificate(y, z, homes, parents, floor=-100), n)
        sets = list(zip(members, z, strict=True))
        assert duals.bound(4) == sum(y) + sum(len(s) // 2 * dual for s, dual in sets) + 100 * 13
        for u, v in draw.sample(list(itertools.combinations(range(n), 2)), 25):
            cover = y[u] + y[v] + sum(dual for inside, dual in sets if {u, v} <= inside)
            dtype = object if bits > 64 else np.int64
            assert covers(duals, u, v, cover, dtype)
            assert not covers(duals, u, v, cover + 1, dtype)


@pytest.mark.parametrize("exponent", [-1100, -70, -63, -62, -5, -1, 0, 1, 5, 62, 63, 64, 1100])
@pytest.mark.parametrize("denominator", [1, 6])
@pytest.mark.parametrize("half", [0, 3, -3, 2**60, -(2**60), 2**62, -(2**62) - 9, 2**70 + 1])
def test_no_unit_or_magnitude_lets_a_heavier_edge_pass(exponent, denominator, half):
    proof = certificate([half, half], exponent=exponent, denominator=denominator, floor=half)
    duals, unit = CheckedDuals(proof, 2), Fraction(2) ** exponent / denominator
    cover = 2 * half * unit
    assert duals.bound(1) == cover
    near = float(min(max(cover, -1e308), 1e308))
    whole = [math.floor(cover), math.floor(cover) + 1, 0, 1, -1, 2**63 - 1, -(2**63)]
    reals = [near, math.nextafter(near, math.inf), 0.0, 5e-324, -5e-324, 0.5, 1.7e308, -1.7e308]
    cases = [(weight, object) for weight in whole] + [(weight, float) for weight in reals]
    cases += [(weight, np.int64) for weight in whole if -(2**63) <= weight < 2**63]
    for weight, dtype in cases:
        # In 64 bits a weight is rounded up to whole units before the denominator counts.
        if denominator == 1 or weight > cover or dtype is object:
            assert covers(duals, 0, 1, weight, dtype) == (weight <= cover), (weight, dtype)


@pytest.mark.parametrize("families", [1, 2, 4])
@pytest.mark.parametrize("y", [0, 2**60, 2**61])
@pytest.mark.parametrize("z", [2**60 - 1, 2**61 - 1, 2**62 - 1, 2**62, 2**63 - 1])
def test_sums_near_the_end_of_64_bits(families, y, z):
    homes = [[family] * 3 for family in range(families)]
    duals, cover = (
        CheckedDuals(certificate([y] * 3, [z] * families, homes), 3),
        2 * y + families * z,
    )
    for weight in (cover, cover + 1, 2**63 - 1):
        if weight < 2**63:
            assert covers(duals, 0, 1, weight, np.int64) == (weight <= cover)
        assert covers(duals, 0, 1, weight, object) == (weight <= cover)
    assert not covers(duals, 0, 1, 1e300, float)


@pytest.mark.parametrize(
    ("cover", "unit", "weight", "dtype"),
    [
        (1, {"exponent": 1200}, 5e-324, float),
        (-1, {"exponent": 63}, -(2**63), np.int64),
        (0, {"exponent": -1200}, 0, np.int64),
        (2**60, {"denominator": 2**60}, 1, np.int64),
    ],
)
def test_the_least_cover_is_enough_at_the_ends_of_the_units(cover, unit, weight, dtype):
    for dual in (cover, cover - 1):
        duals = CheckedDuals(certificate([dual, 0], floor=-2, **unit), 2)
        assert covers(duals, 0, 1, weight, dtype) == (dual == cover)


NESTED = certificate([1] * 5, [1, 1], [0, 0, 0, 1, 1], [1, -1])


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"floor": 2}, "out of range"),
        ({"vertex_duals": np.array([1, 1, 1, 1, -1])}, "out of range"),
        ({"set_duals": np.array([1, -1])}, "out of range"),
        ({"vertex_duals": np.ones(4, int)}, "vertex_duals are not 5 whole"),
        ({"vertex_duals": np.ones(5)}, "vertex_duals are not 5 whole"),
        ({"vertex_duals": np.array([1, 1, 1, 1, 0.5], object)}, "vertex_duals are not 5 whole"),
        ({"set_duals": np.ones(2)}, "set_duals are not 2 whole"),
        ({"set_parents": np.array([-1])}, "set_parents are not 2 whole"),
        ({"set_parents": np.array([1, -1], object)}, "set_parents are not 2 whole"),
        ({"vertex_parents": np.zeros((2, 3), int)}, "vertex_parents are not 5 whole"),
        ({"set_parents": np.array([0, -1])}, "do not nest"),
        ({"set_parents": np.array([-1, 0])}, "do not nest"),
        ({"set_parents": np.array([2, -1])}, "do not nest"),
        ({"vertex_parents": np.array([0, 0, 0, 1, 2])}, "do not nest"),
        ({"vertex_parents": np.array([0, 0, 0, -2, -2])}, "do not nest"),
        ({"vertex_parents": np.array([0, 0, 0, 1, -1])}, "not odd"),
        ({"exponent": 1201}, "unit"),
        ({"exponent": -1201}, "unit"),
        ({"denominator": 0}, "unit"),
        ({"denominator": 2**60 + 1}, "unit"),
    ],
)
def test_a_malformed_certificate(fields, message):
    assert CheckedDuals(NESTED, 5).bound(2) == 8
    with pytest.raises(VerificationError, match=message):
        CheckedDuals(replace(NESTED, **fields), 5)


def test_the_uncovered_edge_is_named():
    with pytest.raises(VerificationError, match="between vertices 2 and 4,"):
        CheckedDuals(NESTED, 5).check_edges(*np.array([[0, 0, 2], [3, 1, 4], [2, 4, 4]]))
