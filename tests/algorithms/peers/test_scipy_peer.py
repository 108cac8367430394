import numpy as np
import pytest

from mwmlab import Graph, InfeasibleError, NotApplicableError, Points, generate, match, verify
from mwmlab.algorithms import Objective


@pytest.mark.parametrize("objective", list(Objective))
@pytest.mark.parametrize("family", ["product-matrix", "distance-matrix", "grid"])
def test_it_agrees_with_exact(family, objective):
    graph = generate(family, n=36)
    result = match(graph, "scipy", objective=objective)
    verify(graph, result)
    assert result.weight == pytest.approx(match(graph, objective=objective).weight, rel=1e-12)


def test_it_reads_points_without_listing_them():
    points = Points(*np.random.default_rng(0).random((2, 30, 2)))
    assert match(points, "scipy", objective="min-weight-perfect").size == 30
    assert "listed" not in vars(points)


@pytest.mark.parametrize(
    ("graph", "objective", "error", "message"),
    [
        (Graph.from_edges([0, 1, 2], [1, 2, 0]), "max-weight", NotApplicableError, "odd cycle"),
        (Points(range(10**5)), "max-weight", NotApplicableError, "odd cycle"),
        (Graph.from_edges([0], [1], [2**60]), "max-weight", NotApplicableError, "too large"),
        (Points([1, 2], [3]), "min-weight-perfect", InfeasibleError, "no perfect"),
        (
            Graph.from_edges([0, 0, 0, 1, 2], [3, 4, 5, 3, 3]),
            "min-weight-max-size",
            NotApplicableError,
            "smaller side",
        ),
    ],
)
def test_it_says_what_it_cannot_do(graph, objective, error, message):
    with pytest.raises(error, match=message):
        match(graph, "scipy", objective=objective)
