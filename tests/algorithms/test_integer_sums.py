import numpy as np
import pytest

from mwmlab.algorithms.primitives.sums import integer_dot, integer_sum


@pytest.mark.parametrize("length", [0, 5, 1000])
def test_it_is_exact_at_the_ends_of_both_ranges(length):
    rng = np.random.default_rng(length)
    values = rng.choice([-(2**63), -1, 0, 2**32 - 1, 12345 << 40, 2**63 - 1], length)
    counts = rng.choice([0, 1, 77, 2**31 - 1], length).astype(np.int32)
    assert integer_dot(values, counts) == values.astype(object) @ counts.astype(object)


@pytest.mark.parametrize("choices", [[2**63 - 1], [-(2**63)], [-(2**63), -1, 1, 2**63 - 1]])
def test_a_sum_is_exact_however_often_it_wraps(choices):
    values = np.random.default_rng(0).choice(choices, 100_001)
    assert integer_sum(values) == sum(values.tolist())
