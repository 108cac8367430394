import numpy as np
import pytest

import mwmlab
from mwmlab import InputError

# A star. With b places at the hub, the optimum takes its b heaviest edges.
STAR = "hub,a,5\nhub,b,4\nhub,c,3\nhub,d,-1\n"
MINE = """
def path(m, capacity): return [(i, i + 1, capacity) for i in range(m)]
def plain(m): return [(i, i + 1, 1) for i in range(m)]
def first(graph, capacity=1): return [(graph.u[0], graph.v[0])]
"""


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "star.csv").write_text("u,v,weight\n" + STAR)
    (tmp_path / "mine.py").write_text(MINE)


def outcomes(rows):
    return {(row["instance"], row["algorithm"]): row.get("weight") or row["status"] for row in rows}


def test_capacities_are_swept_and_what_takes_none_is_not_applicable(study):
    rows = study("""
        algorithms = ["b-suitor", "suitor", "mine:first"]
        [[instances]]
        file = "star.csv"
        capacity = [1, 2, inf]
    """)
    assert outcomes(rows) == {
        ("star.csv capacity=1", "b-suitor"): 5,
        ("star.csv capacity=1", "suitor"): 5,
        ("star.csv capacity=1", "mine:first"): 5,
        ("star.csv capacity=2", "b-suitor"): 9,
        ("star.csv capacity=inf", "b-suitor"): 12,
        **{
            (f"star.csv capacity={capacity}", name): "not-applicable"
            for capacity in (2, "inf")
            for name in ("suitor", "mine:first")
        },
    }
    assert [row["optimum"] for row in rows if row["algorithm"] == "b-suitor"] == [5, 9, 12]


def test_minimums_by_label_and_those_that_cannot_be_met(study):
    rows = study("""
        algorithms = ["exact", "greedy"]
        [[instances]]
        file = "star.csv"
        capacity = { hub = 2, a = 1, b = 1, c = 1, d = 1 }
        minimum = [{ d = 1 }, 1]
    """)
    assert list(outcomes(rows).values()) == [4, *["not-applicable"] * 3]
    assert "meets the minimums" in rows[-1]["detail"]


def test_a_users_generator_keeps_its_own_option_of_that_name(study):
    rows = study("""
        algorithms = ["greedy"]
        [[instances]]
        generator = ["mine:path", "mine:plain"]
        m = 3
        capacity = 7
    """)
    assert [row["weight"] for row in rows] == [14, 3]


def test_from_python_they_take_the_forms_of_match_and_are_reported_apart(tmp_path):
    scores = mwmlab.as_graph(np.array([[5, 4, 3], [1, 1, 9]]), bipartite=True)
    instances = [
        {"generator": "greedy-trap", "m": 30},
        {"generator": "greedy-trap", "m": 30, "capacity": 2},
        {"graph": scores, "capacity": (2, 1)},
        {"graph": scores, "capacity": np.array([3, 0, 1, 1, 1])},
        {"graph": scores, "capacity": (2, 1), "objective": "min-weight-max-size"},
    ]
    study = mwmlab.run_study({"algorithms": ["exact", "greedy", "gpa"], "instances": instances})
    exact = study.results.query("algorithm == 'exact'")
    assert exact["weight"].tolist() == [10 * 2046, 10 * 3070, 18, 12, 5]
    assert (exact["ratio"] == 1).all()
    study.report(tmp_path)
    assert "For max-weight with capacities" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("value", ["1.5", "-1", '"many"', "{ rows = 0.5 }", "{}"])
def test_a_bad_capacity_is_named_before_anything_runs(study, value):
    with pytest.raises(InputError, match=r"instances\[0\]\.capacity: "):
        study(f'[[instances]]\nfile = "star.csv"\ncapacity = {value}')
