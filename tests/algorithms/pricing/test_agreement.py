import pytest

from tests.algorithms.pricing.cases import check_cases


@pytest.mark.parametrize(("kind", "count"), [("matrix", 250), ("points", 150)])
def test_small_cases_agree_with_solvers_that_see_every_edge(kind, count):
    counts = check_cases(kind, range(count))
    assert counts["exact"] == count
    assert min(counts.values()) > count // 20
