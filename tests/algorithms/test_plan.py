"""The route that each kind of input takes."""

import numpy as np
import pytest

from mwmlab import Points, as_graph, generate
from mwmlab.algorithms.exact.plan import Route, plan
from mwmlab.algorithms.objective import Objective
from mwmlab.algorithms.problem import Problem

RNG = np.random.default_rng(0)
FRACTIONAL = Route.PRICING_FROM_FRACTIONAL


@pytest.mark.parametrize(
    ("graph", "first", "takeover"),
    [
        (generate("random", m=5000), Route.LIST, None),
        (as_graph(RNG.random((20, 30))), Route.LIST, None),
        (as_graph(RNG.random((200, 300))), Route.ASSIGNMENT, None),
        (generate("uniform-matrix", n=1400), Route.PRICING, Route.ASSIGNMENT),
        (generate("distance-matrix", n=1400), Route.ASSIGNMENT, None),
        (Points(RNG.random((3000, 2))), Route.PRICING_BY_TREE, None),
        (Points(*RNG.random((2, 3000, 2))), Route.PRICING_BY_TREE, Route.ASSIGNMENT),
        (Points(RNG.random((3000, 20))), Route.PRICING, FRACTIONAL),
        (Points(RNG.integers(0, 2, (10_000, 10))), Route.PRICING_BY_TREE, None),
    ],
    ids=repr,
)
def test_the_first_route_and_the_one_that_takes_over(graph, first, takeover):
    chosen = plan(Problem(graph, Objective.MIN_WEIGHT_MAX_SIZE))
    assert (chosen.first, chosen.takeover) == (first, takeover)
