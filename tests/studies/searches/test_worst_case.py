import time
from dataclasses import replace

import numpy as np
import pytest

from mwmlab import ALGORITHMS, InputError, Solution, match
from mwmlab.studies.searches.worst_case import find_worst_case

GREEDY = ALGORITHMS["greedy"]


def greedy_claiming(guarantee):
    return replace(GREEDY, solve=lambda graph: replace(GREEDY.solve(graph), guarantee=guarantee))


def coin_tosser(guarantee):
    """Optimal for every second seed and empty for the others: its mean ratio is 1/2."""

    def solve(graph, seed):
        mate = match(graph, "exact").mate if seed % 2 else np.full(graph.n, -1)
        return Solution(mate, guarantee)

    return replace(GREEDY, solve=solve, parameters={"seed": 0}, in_expectation=True)


@pytest.mark.parametrize("seed", range(3))
def test_greedy_is_brought_to_one_half(seed):
    worst = find_worst_case(GREEDY, tries=2000, seed=seed)
    assert 0.5 <= worst.ratio < 0.51
    assert worst.fault is None
    assert worst.tries == 2000
    assert worst.weight == match(worst.graph, "greedy").weight
    assert worst.optimum == match(worst.graph, "networkx").weight


@pytest.mark.parametrize("vertices", [2, 3, 5, 8, 9])
def test_enumeration_agrees_with_networkx(vertices):
    worst = find_worst_case(ALGORITHMS["networkx"], vertices=vertices, tries=100)
    assert (worst.ratio, worst.fault) == (1, None)
    assert worst.graph.m > 0


def test_a_false_guarantee_is_exposed():
    worst = find_worst_case(greedy_claiming(0.55), tries=2000)
    assert worst.fault == "the ratio is below its guarantee"
    assert match(worst.graph, "greedy").weight < 0.55 * match(worst.graph, "networkx").weight


def test_an_invalid_matching_is_exposed():
    pairs_blindly = replace(GREEDY, solve=lambda graph: Solution(np.arange(graph.n) ^ 1, 0))
    assert "invalid" in find_worst_case(pairs_blindly, tries=50).fault


def test_a_guarantee_in_expectation_is_judged_by_the_mean():
    assert find_worst_case(coin_tosser(0.5), tries=10).fault is None
    assert find_worst_case(coin_tosser(0.6), tries=10).fault is not None


def test_the_clock_ends_the_search():
    find_worst_case(GREEDY, tries=1)
    started = time.monotonic()
    assert find_worst_case(GREEDY, tries=10**9, seconds=0.1).tries < 10**9
    assert time.monotonic() - started < 10


@pytest.mark.parametrize(
    "budget", [{"vertices": 1}, {"vertices": 13}, {"tries": 0}, {"seconds": 0}, {"seed": -1}]
)
def test_a_bad_budget_is_named(budget):
    with pytest.raises(InputError, match=next(iter(budget))):
        find_worst_case(GREEDY, **budget)
