import re

import numpy as np
import pytest

import mwmlab

WISHES = [("Ann", "Art"), ("Bo", "Art"), ("Bo", "Chess"), ("Cy", "Drama"), ("Di", "Drama")]
TRIANGLES = ["ab", "bc", "ac", "de", "ef", "df", "gh"]
PERFECT = {"objective": "min-weight-perfect"}


@pytest.mark.filterwarnings("ignore::mwmlab.InputWarning")
@pytest.mark.parametrize(
    ("edges", "options", "words"),
    [
        (
            WISHES,
            {"capacity": {"Chess": 3}, "minimum": {"Chess": 2}},
            "the minimums cannot be met: Chess needs 2 partners, but can have only 1, from Bo",
        ),
        (
            WISHES,
            {"capacity": {"Art": 2, "Drama": 2}, "minimum": {"Art": 2, "Chess": 1, "Drama": 2}},
            "Art and Chess need 3 partners in all, but can have only 2, from Ann and Bo",
        ),
        (WISHES, {"capacity": {"Art": 0}, "minimum": {"Ann": 1}}, "Ann needs 1 partner, but can"),
        (TRIANGLES, {"minimum": dict.fromkeys("abcgh", 1)}, "those of a, b and c fall into groups"),
        (TRIANGLES[:3], {"capacity": {"a": 3}, **PERFECT}, "they add up to 5, which is odd"),
        (WISHES, {"capacity": 2, "size": 6}, "6 pairs within the capacities: the largest has 5"),
        (WISHES, {"capacity": 2, "minimum": 1, "size": 3}, "minimums: the smallest has 4"),
    ],
)
def test_the_error_names_the_cause(edges, options, words):
    with pytest.raises(mwmlab.InfeasibleError, match=re.escape(words)):
        mwmlab.match([(*ends, 1) for ends in edges], **options)


def test_sides_that_differ_are_counted_without_a_list():
    rng = np.random.default_rng(0)
    points = mwmlab.Points(rng.random((300, 2)), rng.random((100, 2)))
    with pytest.raises(mwmlab.InfeasibleError, match=r"need 300 .* can have only 200") as caught:
        mwmlab.match(points, capacity=(1, 2), **PERFECT)
    assert (len(caught.value.odd_groups), len(caught.value.barrier)) == (300, 100)
    assert "listed" not in vars(points)
