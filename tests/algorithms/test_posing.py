"""Each form of `capacity` and `minimum`, and what is said when one cannot be right."""

import math

import numpy as np
import pandas as pd
import pytest

import mwmlab
from mwmlab import InfeasibleError, InputError, InputWarning, as_graph, match
from mwmlab.algorithms import Objective
from mwmlab.algorithms.posing import posed_problem
from mwmlab.algorithms.problem import Capacities

pytestmark = pytest.mark.filterwarnings("error")

SHEET = as_graph(pd.DataFrame(1, ["Ada", "Ben", "Cleo"], ["Chess", "Drama"]), format="matrix")
NUMBERED = as_graph(np.ones((4, 2)), format="matrix")
PATH = as_graph(dict.fromkeys(zip("abcde", "bcdef", strict=True), 1))
NO_LIMIT = Capacities.UNLIMITED


def capacities(graph, capacity=None, minimum=None, objective=Objective.MAX_WEIGHT, size=None):
    return posed_problem(graph, objective, size, capacity, minimum, None).capacities


@pytest.mark.parametrize(
    ("graph", "capacity", "expected"),
    [
        (SHEET, 2, [2] * 5),
        (SHEET, np.float64(0), [0] * 5),
        (SHEET, (2, math.inf), [2, 2, 2, NO_LIMIT, NO_LIMIT]),
        (SHEET, [None, [3, 10**30]], [1, 1, 1, 3, NO_LIMIT]),
        (SHEET, np.array([0, 1, 2, 3, np.inf]), [0, 1, 2, 3, NO_LIMIT]),
        (SHEET, {"Drama": 3, "Chess": 2.0, "Judo": 9}, [1, 1, 1, 2, 3]),
        (SHEET, {("column", "Drama"): 3, "Chess": 2}, [1, 1, 1, 2, 3]),
        (SHEET, (2, pd.Series({"Drama": 3, "Chess": 0})), [2, 2, 2, 0, 3]),
        (NUMBERED, {0: 2, 1: 3}, [1, 1, 1, 1, 2, 3]),
        (NUMBERED, (1, {"0": 2, "1": 3}), [1, 1, 1, 1, 2, 3]),
        (PATH, {"b": 2}, [1, 2, 1, 1, 1, 1]),
        (as_graph({(0, 1): 1}), [2, 3], [2, 3]),
    ],
)
def test_every_form(graph, capacity, expected):
    assert capacities(graph, capacity).most.tolist() == expected


def test_a_capacity_of_one_is_a_matching_that_any_algorithm_finds():
    assert match(PATH, "preis", capacity=1, minimum=0).mate.shape == (6,)
    with pytest.raises(mwmlab.NotApplicableError, match="preis takes no capacities"):
        match(PATH, "preis", capacity=2)


def test_perfect_fills_every_capacity():
    perfect = Objective.MIN_WEIGHT_PERFECT
    assert capacities(SHEET, (2, 3), objective=perfect, size=6).least.tolist() == [2, 2, 2, 3, 3]
    with pytest.raises(InputError, match="no perfect matching of 12 places"):
        capacities(SHEET, (2, 3), objective=perfect, size=5)
    with pytest.raises(InputError, match="that of column Chess is unlimited"):
        capacities(SHEET, (1, math.inf), objective=perfect)


@pytest.mark.parametrize(
    ("graph", "capacity", "message"),
    [
        (SHEET, {"Chess": 2, "Dramma": 2}, r"leaves out column Drama \(but names 'Dramma'\)"),
        (SHEET, pd.Series({"Chess": 2, "Drama": None}), "leaves out column Drama, and so gives 1"),
        (SHEET, {"Ada": 2}, "leaves out row Ben, row Cleo,"),
        (SHEET, {"Judo": 2}, "names no vertex: it has Judo"),
        (PATH, {"a": 2, "c": 2}, "leaves out e,"),
        (PATH, {"a": 2, "b": 2, "c": 2, "d": 2, "e": 2}, "leaves out f,"),
        (PATH, {"a": 2, "F": 2}, r"leaves out f \(but names 'F'\)"),
    ],
)
def test_what_is_left_out_is_named_once(graph, capacity, message):
    with pytest.warns(InputWarning, match=message) as caught:
        capacities(graph, capacity, dict.fromkeys(capacity.keys(), 0))
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (SHEET, {"capacity": 1.5}, "capacity must be a whole number from 0.*not 1.5"),
        (SHEET, {"capacity": True}, "not True"),
        (SHEET, {"capacity": "2"}, "not '2'"),
        (SHEET, {"capacity": {"Chess": -1}}, "the capacity of Chess must"),
        (SHEET, {"capacity": (1, [2, math.nan])}, "the capacity of column Drama must"),
        (SHEET, {"capacity": (1, [2, 2, 2])}, "each of the 2 columns, and has 3"),
        (SHEET, {"capacity": np.ones((3, 2))}, r"has the shape \(3, 2\)"),
        (SHEET, {"capacity": [1, [2], 3]}, "each of the 5 vertices"),
        (SHEET, {"capacity": pd.DataFrame({"a": [1]})}, "one column of a frame"),
        (SHEET, {"capacity": pd.Series([1, 2], ["Chess"] * 2)}, "given as 1 and as 2"),
        (SHEET, {"minimum": (0, 2)}, "minimum of column Chess, 2, is above its capacity of 1"),
        (SHEET, {"capacity": math.inf, "minimum": math.inf}, "cannot be unlimited"),
        (NUMBERED, {"capacity": {1: 2}}, "names 1, which is both a row and a column"),
        (PATH, {"capacity": (1, 2)}, "not read as two sides"),
    ],
)
def test_what_cannot_be_right_is_refused(graph, options, message):
    with pytest.raises(InputError, match=message):
        capacities(graph, **options)


def test_an_option_that_nobody_chose_cannot_meet_a_minimum():
    sizes = {"Chess": 1, "Drama": 1, "Judo": 1}
    with pytest.raises(InfeasibleError, match="Judo has a minimum of 1"):
        capacities(SHEET, 2, sizes)
    assert capacities(SHEET, 2, sizes | {"Judo": 0}).least.sum() == 2


@pytest.mark.parametrize("name", ["capacity", "minimum", "cutoff", "weight", "format"])
def test_a_users_algorithm_keeps_an_option_of_the_same_name(name):
    told = {}

    def solve(graph, **options):
        told.update(options)
        return mwmlab.Solution(np.full(graph.n, -1), 0)

    match(PATH, mwmlab.Algorithm("mine", "", "", "", "", solve, {name: 0}), **{name: 0.5})
    assert told == {name: 0.5}


def test_a_users_function_keeps_such_an_option_and_leaves_the_others_to_match():
    told = []

    def mine(graph, cutoff=0):
        told.append((graph.m, cutoff))
        return []

    match(np.array([[9, 1], [1, 8]]), mine, cutoff=5, bipartite=True)
    match(np.array([[9, 1], [1, 8]]), lambda graph: mine(graph), cutoff=5, bipartite=True)
    assert told == [(4, 5), (2, 0)]


def test_partners_without_capacities():
    assert match({("a", "b"): 2, ("b", "c"): 1}).partners == {"a": ["b"], "b": ["a"], "c": []}


def test_an_algorithm_that_ignores_weights_needs_no_objective():
    assert match(PATH, "cardinality").objective == "max-size"
    assert match(PATH, objective="max-size", epsilon=0.1).algorithm == "cardinality"
