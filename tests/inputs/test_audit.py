"""An odd reading gets a warning whose hint gives the right answer. Ordinary input stays quiet."""

import json
import random
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse
from scipy.optimize import linear_sum_assignment

import mwmlab
from mwmlab import InputError

OVERLAPS = [[0.9, 0.1, 0], [0.1, 0.8, 0], [0, 0, 0.7]]
NOT_ALLOWED = ",Paint,Roof,Wall / Ada,16,-1,14 / Ben,-1,17,20 / Cleo,6,19,-1"
EDGES = pd.DataFrame([[0, 1, 8], [1, 2, 3], [2, 3, 9]], columns=["u", "v", "weight"])


def text(rows, separator=","):
    return " / ".join(separator.join(map(str, row)) for row in rows)


def least_cost(costs):
    costs = np.array(costs)
    return costs[linear_sum_assignment(costs)].sum()


@pytest.mark.parametrize(
    "source",
    [
        np.array(OVERLAPS),
        sparse.csr_array(OVERLAPS),
        pd.DataFrame(OVERLAPS),
        pd.DataFrame(OVERLAPS, [*"abc"], [*"abc"]),
        pd.DataFrame(OVERLAPS, [*"abc"], [*"abc"]).to_dict(),
        ",a,b,c / a,.9,.1,0 / b,.1,.8,0 / c,0,0,.7",
        [(row, column, OVERLAPS[row][column]) for row in range(3) for column in range(3)],
        "source,target,weight / 1,1,.9 / 1,2,.1 / 2,1,.1 / 2,2,.8 / 3,3,.7",
    ],
    ids=lambda source: type(source).__name__,
)
def test_a_dropped_diagonal_of_ordinary_values(solved, source):
    assert "bipartite=True" in solved(source, "max-weight").warning
    assert solved(source, "max-weight", bipartite=True)[:2] == (pytest.approx(2.4), "")


@pytest.mark.parametrize("diagonal", [0, 1, 1e-9, 9999, np.nan, np.inf, -1])
def test_an_idle_diagonal_is_dropped_quietly(solved, diagonal):
    matrix = np.array([[0, 0.2, 0.5], [0.2, 0, 0.7], [0.5, 0.7, 0]])
    np.fill_diagonal(matrix, diagonal)
    assert solved(matrix)[:2] == (0.2, "")


@pytest.mark.parametrize(
    ("marker", "objective"), [(-1, "min"), (-999, "min"), (9999, "max"), (10**6, "max")]
)
def test_a_value_that_stands_apart_and_fills_the_answer(solved, marker, objective):
    table = NOT_ALLOWED.replace("-1", str(marker))
    frame = pd.DataFrame([[16, marker, 14], [marker, 17, 20], [6, 19, marker]], [*"ABC"], [*"xyz"])
    long = frame.stack().reset_index().set_axis(["worker", "task", "value"], axis=1)
    for source in (table, frame, long):
        assert f"no_edge={marker}" in solved(source, f"{objective}-weight-max-size").warning
        assert solved(source, no_edge=marker)[:2] == (37, "")
        other = "max" if objective == "min" else "min"
        assert solved(source, f"{other}-weight-max-size").warning == ""


def test_zeros_that_fill_a_cheapest_answer(solved):
    table = ",w,x,y,z / A,0,5,0,7 / B,4,0,0,3 / C,0,0,9,0"
    assert "no_edge=0" in solved(table).warning
    assert solved(table, no_edge=0)[:2] == (17, "")


@pytest.mark.parametrize(
    "name", ["Max students", "Slots", "capacity", "Min size", "Number of students"]
)
def test_a_column_of_sizes_in_a_matrix(solved, name):
    table = f"Project,Ada,Ben,Cleo,{name} / Chess,4,7,6,2 / Drama,5,9,8,1 / Judo,8,8,9,1"
    keyword = "minimum" if name.startswith("Min") else "capacity"
    assert f'{keyword}="{name}"' in solved(table).warning
    assert solved(table.replace(name, "Max Weber")).warning == ""


@pytest.mark.parametrize("seed", range(4))
def test_the_sparse_form_of_the_or_library(solved, seed):
    draw, n = random.Random(seed), 12
    cells = {(row, row % n + 1) for row in range(1, n + 1)}
    cells |= {(draw.randint(1, n), draw.randint(1, n)) for _ in range(10 * seed)}
    rows = [(*cell, draw.randint(1, 100)) for cell in sorted(cells)]
    costs = np.full((n, n), 10**6)
    for row, column, cost in rows:
        costs[row - 1, column - 1] = cost
    assert "bipartite=True" in solved(text([[n], *rows], " ")).warning
    assert solved(text([[n], *rows], " "), bipartite=True)[:2] == (least_cost(costs), "")
    counted = text([[n, len(rows)], *rows], " ")
    assert solved(counted, bipartite=True)[:2] == (least_cost(costs), "")


@pytest.mark.parametrize("height", [9, 20, 21, 59, 61, 500])
@pytest.mark.parametrize("container", [list, pd.DataFrame, text])
def test_three_columns_of_costs_at_every_height(solved, height, container):
    costs = np.random.default_rng(height).integers(10, 100, (height, 3)).tolist()
    assert 'format="matrix"' in solved(container(costs)).warning
    assert solved(container(costs), format="matrix")[:2] == (least_cost(costs), "")


@pytest.mark.parametrize("shape", [(4, 5), (5, 4), (6, 8), (30, 6), (30, 3), (12, 40)])
@pytest.mark.parametrize("container", [list, pd.DataFrame, text])
def test_costs_of_which_many_are_huge(solved, shape, container):
    rng = np.random.default_rng(1)
    costs = np.where(rng.random(shape) < 0.6, 99999, rng.integers(1, 50, shape))
    assert solved(container(costs.tolist())).weight == least_cost(costs)


@pytest.mark.parametrize(
    ("table", "doubt", "options", "optimum"),
    [
        ("a,b,5 / b,a,1 / c,d,4 / d,c,4", 'arcs="sum"', {"arcs": "sum"}, 14),
        ("a,b,5 / b,a,1 / c,d,4 / d,c,4", 'arcs="best"', {"arcs": "best"}, 5),
        (
            "a,b / a,b / a,b / a,b / c,d / c,d / b,c / b,c / a,b",
            "9 rows make only 3",
            {"arcs": "sum"},
            7,
        ),
        ("who,whom,age,hours / a,b,30,5 / c,d,41,7", 'weight="hours"', {"weight": "hours"}, 12),
        ("a,b,30,5 / c,d,41,7", "weight=4", {"weight": 4}, 12),
        ("a,b,2001,5 / c,d,1999,7 / e,f,2020,1", "years", {"columns": "1,2,4"}, 13),
        (
            text((f"a{at}", f"b{at}", at, 9 - at % 2) for at in range(6)),
            "count the rows",
            {"weight": 4},
            51,
        ),
        (
            text((f"a{at}", "MF"[at % 2], 7, f"b{at}") for at in range(6)),
            "only 'M' and 'F'",
            {"columns": "1,4,3"},
            42,
        ),
        (
            "student,project,rank / 1,2,1 / 2,3,1 / 3,1,2",
            "student 1 and project 1",
            {"bipartite": True},
            4,
        ),
        ("from,to,cost / a,#N/A,1 / b,c,2", "#N/A", {"columns": "1,2,3"}, 3),
    ],
    ids=lambda value: str(value)[:30],
)
def test_odd_lists_of_edges(solved, table, doubt, options, optimum):
    assert doubt in solved(table).warning
    assert solved(table, **options)[:2] == (optimum, "")


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("container", [list, pd.DataFrame, text])
def test_ordinary_lists_of_edges_stay_quiet(solved, seed, container):
    draw = random.Random(seed)
    n = draw.choice([30, 100, 300])
    edges = list(nx.gnm_random_graph(n, n * draw.choice([1, 3]), seed).edges)
    if seed % 2:
        edges = [draw.sample(edge, 2) for edge in draw.sample(edges, len(edges))]
    rows = [[*edge, draw.randint(1, [10, n, 1000][seed % 3])] for edge in edges]
    rows += [[v, u, weight] for u, v, weight in rows] * (seed % 4 == 3)
    _, warning, graph = solved(container(rows), "max-weight")
    assert (graph.m, warning) == (len(edges), "")


def test_no_shared_file_is_doubted(corpus):
    paths = [
        path for path in corpus.rglob("*/*") if path.is_file() and "ambiguous" not in path.parts
    ]
    assert len(paths) > 50
    with warnings.catch_warnings():
        warnings.simplefilter("error", mwmlab.InputWarning)
        for path in paths:
            mwmlab.read_graph(path)


@pytest.mark.parametrize(
    "names", [["u", "v", "weight"], ["Person A", "Person B", "Score"], ["who", "whom", "hours"]]
)
def test_a_frame_of_edges_in_every_orient_of_pandas(solved, names):
    frame = EDGES.set_axis(names, axis=1)
    if names[0] == "who":
        frame[names[:2]] = frame[names[:2]].map("n{}".format)
    for orient in ("dict", "list", "series", "split", "tight", "records", "index"):
        if orient in ("list", "series") and names[0] == "who":
            with pytest.raises(InputError, match="mapping to lists"):
                solved(frame.to_dict(orient))
        else:
            assert solved(frame.to_dict(orient), "max-weight")[:2] == (17, ""), orient
    for orient in ("columns", "split", "records", "index", "values", "table"):
        document = frame.to_json(orient=orient)
        assert solved(document, "max-weight", "edges.json")[:2] == (17, ""), orient


def test_a_frame_of_numbers_without_telling_names_is_doubted_as_a_mapping(solved):
    mapping = json.loads(EDGES.set_axis(["who", "whom", "hours"], axis=1).to_json())
    assert 'format="edges"' in solved(mapping).warning
    assert solved(mapping, "max-weight", format="edges")[:2] == (17, "")


def test_edges_that_lie_across_are_doubted(solved):
    assert "transpose" in solved(EDGES.T).warning


@pytest.mark.parametrize("names", [None, ["Var1", "Var2", "Freq"], ["i", "j", "x"]])
def test_a_melted_matrix_is_a_list_of_two_sets(solved, names):
    costs = np.array([[16, 9, 14], [15, 17, 20], [6, 19, 8]])
    rows = [(row + 1, column + 1, cost) for (row, column), cost in np.ndenumerate(costs)]
    frame = pd.DataFrame(rows, columns=names)
    for source in (frame, frame.to_csv(index=False, header=bool(names))):
        assert "bipartite=True" in solved(source).warning
        assert solved(source, bipartite=True)[:2] == (32, "")


def test_a_table_in_markdown_or_in_polars_columns(solved):
    table = "| u | v | weight | / |:--|---|--:| / | 0 | 1 | 8 | / | 1 | 2 | 3 | / | 2 | 3 | 9 |"
    for source in (table, pl.from_pandas(EDGES).to_dict()):
        assert solved(source, "max-weight")[:2] == (17, "")


@pytest.mark.parametrize(
    ("table", "doubt"),
    [
        ("id,x,y / 1,0,0 / 2,3,4 / 3,10,0", "points=True"),
        ("name,lat,lon / a,50,8 / b,51,7", "points=True"),
        ("Name,Paint,Roof,Student ID / Ada,16,9,1 / Ben,15,17,3", "'Student ID'"),
        (",P,R,W / Ada,16,9,14 / Ben,15,17,20 / Cleo,6,19,8", 'format="matrix"'),
        (",Paint,Roof,Wall / Ada,1,-1,2 / Ben,-1,1,2 / Cleo,2,1,-1", "no_edge=-1"),
    ],
)
def test_columns_that_hold_something_else(solved, table, doubt):
    assert doubt in solved(table).warning


def test_a_task_called_like_a_weight_makes_no_frame_of_a_mapping(solved):
    costs = {"Ada": {"P": 16, "R": 9, "W": 14}, "Ben": {"P": 15, "R": 17, "W": 20}}
    assert solved(costs)[:2] == (24, "")


def test_three_edges_under_their_counts_look_like_a_square(solved):
    table = "3 3 / 1 1 3 / 2 2 4 / 3 3 9"
    assert 'format="counts"' in solved(table, bipartite=True).warning
    assert solved(table, bipartite=True, format="counts")[:2] == (16, "")


def test_the_default_header_of_pandas_above_whole_numbers(solved):
    sheet = "0,1,2 / 0,3,80 / 3,2,30 / 2,4,90 / 4,1,7 / 5,6,50"
    assert "header=True" in solved(sheet, "max-weight").warning
    assert solved(sheet, "max-weight", header=True)[:2] == (220, "")
    assert solved("0,1,2 / 0,2,3 / 2,3,9 / 3,4,1", "max-weight")[:2] == (11, "")


def test_three_edges_under_default_names_lead_to_their_reading(solved):
    sheet = ",0,1,2 / 0,0,1,8 / 1,1,2,3 / 2,2,3,9"
    assert 'format="edges"' in solved(sheet, "max-weight").warning
    assert solved(sheet, "max-weight", format="edges").weight == 17


def test_names_with_spaces_in_a_spaced_header_are_named_as_the_cause(solved):
    sheet = "Person A  Person B  fit / Ann Bo 2 / Bo Cy 3 / Cy Di 2 / Di Ed 1"
    with pytest.raises(InputError, match=r"5 words above 3 columns.*skip_lines=1"):
        solved(sheet, "max-weight")
    assert solved(sheet, "max-weight", skip_lines=1)[:2] == (4, "")
