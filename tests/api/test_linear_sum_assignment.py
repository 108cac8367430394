"""Against scipy's function and its own tests, and against exact sums where scipy rounds."""

import itertools
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import optimize
from scipy.optimize.tests import test_linear_assignment as scipys_tests
from scipy.spatial.distance import cdist

from mwmlab import assignment, linear_sum_assignment
from mwmlab.algorithms.tuning import assignment as tuning

TestScipysOwn = type(
    "TestScipysOwn",
    (),
    {name: staticmethod(test) for name, test in vars(scipys_tests).items() if name[:5] == "test_"},
)


@pytest.fixture(autouse=True)
def _ours_in_place_of_scipys(monkeypatch):
    assert scipys_tests.linear_sum_assignment is optimize.linear_sum_assignment
    monkeypatch.setattr(scipys_tests, "linear_sum_assignment", linear_sum_assignment)


@pytest.fixture
def handed_back(monkeypatch):
    """The problems that went to `exact`."""
    problems, solve = [], assignment.routes.solve

    def watched(problem, *arguments):
        problems.append(problem)
        return solve(problem, *arguments)

    monkeypatch.setattr(assignment.routes, "solve", watched)
    return problems


ORDINARY = {
    "uniform": lambda rng, shape: rng.random(shape),
    "normal": lambda rng, shape: rng.normal(size=shape) * 10.0 ** rng.integers(-200, 200),
    "ties": lambda rng, shape: rng.integers(-2, 3, shape),
    "tracking": lambda rng, shape: 1 - rng.random(shape) * (rng.random(shape) < 2 / max(shape)),
    "distances": lambda rng, shape: cdist(rng.random((shape[0], 2)), rng.random((shape[1], 2))),
    "forbidden": lambda rng, shape: np.where(rng.random(shape) < 0.8, np.inf, rng.random(shape)),
    "gated": lambda rng, shape: np.where(rng.random(shape) < 0.95, 1e5, rng.normal(size=shape)),
    "single": lambda rng, shape: np.asfortranarray(rng.random(shape, np.float32)),
}


def outcome(function, *arguments):
    try:
        return function(*arguments)
    except (TypeError, ValueError) as error:
        return error


@pytest.mark.parametrize("kind", ORDINARY)
def test_the_total_is_scipys_and_seldom_needs_a_second_solver(kind, handed_back):
    for seed in range(150):
        rng, maximize = np.random.default_rng(seed), bool(seed % 2)
        shape = rng.integers(1, rng.choice([8, 40, 200]), 2)
        costs = ORDINARY[kind](rng, shape if seed % 3 else shape[[0, 0]]) * (-1 if maximize else 1)
        expected = outcome(optimize.linear_sum_assignment, costs, maximize)
        found = outcome(linear_sum_assignment, costs, maximize)
        if isinstance(expected, Exception):
            assert repr(found) == repr(expected)
            continue
        rows, columns = found
        assert rows.dtype == columns.dtype == expected[0].dtype
        assert (np.diff(rows) > 0).all()
        assert len(set(columns)) == len(rows) == min(costs.shape)
        assert costs[found].sum(dtype=float) == pytest.approx(
            costs[expected].sum(dtype=float), rel=1e-12, abs=0
        )
    assert len(handed_back) <= 3  # By chance, a pair may be far lighter than all others.


def exact_total(costs, rows, columns):
    chosen = costs[rows, columns].tolist()
    return np.inf if np.inf in chosen else sum(map(Fraction, chosen))


@pytest.mark.parametrize(
    ("huge", "dtype"),
    [
        ([1e9], float),
        ([1e17], float),
        ([sys.float_info.max], float),
        ([1e18, np.inf], float),
        ([1e20, 1e100, 1e300], float),
        ([-1e30, 1e30], float),
        ([5e-324, 1e-310], float),
        ([sys.maxsize, sys.maxsize - 1, -sys.maxsize - 1], np.int64),
        ([2**64 - 1, 2**64 - 2], np.uint64),
    ],
)
def test_huge_costs_do_not_blur_the_ordinary_ones(huge, dtype):
    for seed in range(40):
        rng = np.random.default_rng(seed)
        shape = int(rng.integers(2, 6)), 5
        costs = (100 * rng.random(shape)).astype(dtype)
        is_huge = rng.random(shape) < 0.6
        costs[is_huge] = rng.choice(np.array(huge, dtype), is_huge.sum())
        rows = np.arange(shape[0])
        orders = itertools.permutations(range(5), shape[0])
        best = min(exact_total(costs, rows, list(columns)) for columns in orders)
        for given in (costs, costs.T):
            if best == np.inf:
                with pytest.raises(ValueError, match="infeasible"):
                    linear_sum_assignment(given)
            else:
                assert exact_total(given, *linear_sum_assignment(given)) - best < 1e-7


@pytest.mark.parametrize("huge", [1e18, np.inf])
def test_one_huge_cost_needs_no_second_solver(huge, handed_back):
    rng = np.random.default_rng(0)
    costs, is_huge = rng.random((200, 200)), rng.random((200, 200)) < 0.7
    is_huge[:10] |= huge < np.inf
    found = linear_sum_assignment(np.where(is_huge, huge, costs))
    moderate = np.where(is_huge, 1000, costs)
    best = moderate[optimize.linear_sum_assignment(moderate)].sum()
    assert moderate[found].sum() == pytest.approx(best, abs=1e-9)
    assert not handed_back


def test_long_paths_are_handed_to_the_auction(handed_back):
    rows, columns = linear_sum_assignment(np.outer(np.arange(600), np.arange(600)))
    assert len(handed_back) == 1
    assert np.array_equal(columns, rows[::-1])


@pytest.mark.parametrize(
    "given",
    [
        5,
        [],
        [[]],
        np.zeros((1, 1, 1, 1)),
        [["1", "2"], ["2", "4"]],
        [["a"]],
        [[1, None]],
        [[1, 2], [3]],
        [[Fraction(1, 3), 2**70], [1, 1]],
        [[-np.nan, 1.0]],
        [[np.inf, -np.inf]],
        [[np.inf]],
        [[1j]],
        np.eye(2, dtype=complex),
        np.eye(2, dtype=object),
        np.eye(2, dtype=">f8"),
        np.eye(2, dtype=np.float16),
        np.eye(4)[::2, ::-2],
        np.broadcast_to(np.arange(3.0), (1, 3)),
        np.ma.masked_equal(np.eye(2), 0),
        pd.DataFrame([[1, 2.5], [0, 4]], dtype=object),
    ],
    ids=lambda given: type(given).__name__,
)
@pytest.mark.parametrize("maximize", [False, True])
def test_odd_inputs_get_scipys_answer_or_error(given, maximize):
    expected = outcome(optimize.linear_sum_assignment, given, maximize)
    found = outcome(linear_sum_assignment, given, maximize)
    assert type(found) is type(expected)
    if isinstance(expected, Exception):
        assert str(found).startswith(str(expected))
    else:
        assert np.array_equal(found, expected)


@pytest.mark.parametrize("shape", [(300, 7, 7), (300, 4, 9), (300, 9, 4), (0, 3, 3), (2, 0, 3)])
def test_a_stack_gives_what_each_matrix_gives(shape, monkeypatch):
    monkeypatch.setattr(tuning, "ENTRIES_FOR_THREADS", 0)
    stack = np.random.default_rng(0).random(shape[::-1]).T
    stack[::50, :1], stack[::50, 1:2] = 1e300, -1e100  # These are handed back.
    rows, columns = linear_sum_assignment(stack, maximize=True)
    assert rows.shape == columns.shape == (shape[0], min(shape[1:]))
    for costs, *pairs in zip(stack, rows, columns, strict=True):
        assert np.array_equal(pairs, linear_sum_assignment(costs, maximize=True))


@pytest.mark.parametrize(("entry", "fault"), [(np.nan, "entries"), (np.inf, "infeasible")])
def test_an_error_names_the_first_bad_matrix_of_a_stack(entry, fault):
    stack = np.ones((5000, 6, 6))
    stack[[1234, 4000], 0] = entry
    with pytest.raises(ValueError, match=rf"{fault} \(matrix 1234 of the stack\)"):
        linear_sum_assignment(stack)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("ordinary", [[0.25, 0.5], [0.5, 0.25]])
def test_the_worst_entry_is_not_taken_for_one_that_rounds_alike(ordinary, sign):
    for costs in (sign * np.array([[1e18, 1e18], ordinary])[::step] for step in (1, -1)):
        assert sign * 0.5 in costs[linear_sum_assignment(costs, maximize=sign > 0)]
