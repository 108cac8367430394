"""Tables whose shape is easily mistaken, each with its right optimum or the right message."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest

import mwmlab
from mwmlab import InputError, InputWarning

D = [[0, 1, 2, 9], [1, 0, 9, 2], [2, 9, 0, 8], [9, 2, 8, 0]]
COSTS = [[16, 9, 14, 15], [13, 12, 20, 7], [18, 19, 11, 10]]
WORKERS, TASKS = ["Ada", "Ben", "Cleo"], ["T1", "T2", "T3", "T4"]
ASSIGNMENT = "7,3,9,4 / 2,8,6,5 / 6,1,7,9 / 5,8,2,3"
NAMED_D = "a,0,1,2,9 / b,1,0,9,2 / c,2,9,0,8 / d,9,2,8,0"


@pytest.fixture
def solve(tmp_path):
    """The lightest weight, the notes and the warnings. In a text, ` / ` parts the rows."""

    def solve_source(source, **options):
        convert = mwmlab.as_graph
        if isinstance(source, str):
            (tmp_path / "table.csv").write_text(source.replace(" / ", "\n") + "\n")
            source, convert = tmp_path / "table.csv", mwmlab.read_graph
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            graph = convert(source, **options)
        weight = mwmlab.match(graph, objective="min-weight-max-size").weight
        return weight, "; ".join(graph.notes), "; ".join(str(one.message) for one in caught)

    return solve_source


def through_csv(frame, **options):
    return pd.read_csv(io.StringIO(frame.to_csv(**options)))


@pytest.mark.parametrize(
    ("source", "options", "optimum"),
    [
        (pd.DataFrame(COSTS, WORKERS, TASKS), {}, 27),
        (pd.DataFrame(COSTS, WORKERS, list("WXYZ")), {}, 27),
        (pd.DataFrame(COSTS, [101, 205, 307], TASKS), {}, 27),
        (pd.DataFrame(COSTS, WORKERS, TASKS).T, {}, 27),
        (pd.DataFrame(COSTS), {}, 27),
        (COSTS, {}, 27),
        ([["", *TASKS], *([name, *row] for name, row in zip(WORKERS, COSTS, strict=True))], {}, 27),
        ([[5, 9, 1], [10, 3, 2], [8, 7, 4]], {"bipartite": True, "format": "matrix"}, 12),
        (D, {}, 4),
        (np.triu(D), {}, 4),
        (pd.DataFrame(D, columns=list("abcd")), {}, 4),
        (pd.DataFrame(D, columns=list("uvwx")), {}, 4),
        (through_csv(pd.DataFrame(D)), {}, 4),
        (through_csv(pd.DataFrame(D), index=False), {}, 4),
        (through_csv(pd.DataFrame(D, list("abcd"), list("abcd"))), {}, 4),
        (
            pd.read_csv(io.StringIO(pd.DataFrame(COSTS, WORKERS, TASKS).to_csv()), header=None),
            {},
            27,
        ),
        (pd.DataFrame({"u": [0, 0], "v": [0, 1], "weight": [5, 4]}), {"bipartite": True}, 4),
        (pd.DataFrame({"a": [*"xy"], "b": [*"yz"], "c": [5, 4]}).set_index(["a", "b"]), {}, 4),
        (np.array([[0, 1, 2.5], [2, 3, 1]]), {"format": "edges"}, 3.5),
        (ASSIGNMENT, {"bipartite": True}, 9),
        ("Worker,Task1,Task2,Task3 / Ada,16,9,14 / Ben,15,17,20 / Cleo,6,19,8", {}, 32),
        ("Cost,Paint,Roof,Wall / Ada,16,9,14 / Ben,15,17,20 / Cleo,6,19,8", {}, 32),
        ("Worker,Task1,Task2,Task3 / 7,16,9,14 / 3,15,17,20 / 12,6,19,8", {}, 32),
        ("Id,Name,T1,T2,T3 / 1,Ada,16,9,14 / 2,Ben,15,17,20 / 3,Cleo,6,19,8", {}, 32),
        (",T1,T2,T3 / Ada,$16,$9,$14 / Ben,$15,$17,$20 / Cleo,$6,$19,$8", {}, 32),
        (",T1,T2,T3 / Ada,16,M,14 / Ben,M,17,20 / Cleo,M,M,8", {"no_edge": "M"}, 41),
        (",T1,T2,T3 / Ada,yes,no,no / Ben,yes,no,no / Cleo,no,yes,no", {}, 2),
        (",1,2,3,4 / 1,16,9,14,15 / 2,13,12,20,7 / 3,18,19,11,10", {}, 27),
        ("3 4 / 16 9 14 15 / 13 12 20 7 / 18 19 11 10", {}, 27),
        ("Team,Name,a,b,c,d / r,a,0,1,2,9 / r,b,1,0,9,2 / s,c,2,9,0,8 / s,d,9,2,8,0", {}, 4),
        ("a,1 Elm St,0,1,2,9 / b,2 Oak St,1,0,9,2 / c,3 Ash St,2,9,0,8 / d,Mill,9,2,8,0", {}, 4),
        ('"","V1","V2","V3","V4" / "1",0,1,2,9 / "2",1,0,9,2 / "3",2,9,0,8 / "4",9,2,8,0', {}, 4),
        (",a,b,c,d / a,0,1,2,9 / b,0,0,9,2 / c,0,0,0,8 / d,0,0,0,0", {}, 4),
        (",a,b,c,d / a,,1,2,9 / b,,,9,2 / c,,,,8", {}, 4),
        (",b,c,d / a,1,2,9 / b,,9,2 / c,,,8", {}, 4),
        ("a b c / b 1 / c 2 9 / d 9 2 8", {}, 4),
        ("0 / 1 0 / 2 9 0 / 9 2 8 0", {}, 4),
        ("0 1 2 9 / 0 9 2 / 0 8 / 0", {}, 4),
        ("a 0 / b 1 0 / c 2 9 0 / d 9 2 8 0", {}, 4),
        ("a,b,c,d / Inf,1,2,9 / 1,Inf,9,2 / 2,9,Inf,8 / 9,2,8,Inf", {}, 4),
        (",a,b,c,d / a,x,1,2,9 / b,1,x,9,2 / c,2,9,x,8 / d,9,2,8,x", {}, 4),
        (
            ",St.Ives,Sao Tome,C,d / St Ives,0,1,2,9 / São Tomé,1,0,9,2 / c,2,9,0,8 / d,9,2,8,0",
            {},
            4,
        ),
        (NAMED_D, {}, 4),
        ("0,1,,2,9 / 1,0,,9,2 / 2,9,,0,8 / 9,2,,8,0", {"format": "matrix"}, 4),
        ("nil,1,2,9 / 1,0,9,2 / 2,9,0,8 / 9,2,8,0", {}, 4),
        ("id,1,2,3 / 1,0,5,6 / 2,5,0,7 / 3,6,7,0", {}, 5),
        ("4 / 0 1 2 9 1 0 / 9 2 2 9 0 8 / 9 2 8 0", {"format": "matrix"}, 4),
        (",,g,g,h / ,,a,b,c / g,a,0,1,2 / g,b,1,0,9 / h,c,2,9,0 /  / From the atlas", {}, 1),
        ("Worker,5,12,7 / Ada,16,9,14 / Ben,15,17,20 / Cleo,6,19,8", {}, 32),
        ("3 3 / 16 9 14 / 15 17 20 / 6 19 8", {"bipartite": True}, 32),
        ("4 / " + NAMED_D.replace(",", " "), {}, 4),
        ("Distances, in km / ,a,b,c,d / " + NAMED_D, {}, 4),
        ('"from" "to" "w" / "1" "a" "b" 5 / "2" "c" "d" 7', {}, 12),
        ('"from" "to" "w" / "1" 1 2 5 / "2" 3 4 7', {}, 12),
        (",0,1,2 / 0,0,1,5 / 1,1,2,9 / 2,2,3,7 / 3,3,0,9", {}, 12),
        ("1,2,5,1289241912 / 2,3,9,1289241942 / 3,4,7,1289243140", {}, 12),
        ("4 3 / 0 1 5 / 1 2 9 / 2 3 7", {}, 12),
    ],
    ids=lambda value: str(value)[:40],
)
def test_one_plausible_reading_is_taken_without_a_warning(solve, source, options, optimum):
    weight, _, warning = solve(source, **options)
    assert (weight, warning) == (optimum, "")


@pytest.mark.parametrize(
    ("source", "options", "optimum", "doubt"),
    [
        ([[5, 9, 1], [10, 3, 2], [8, 7, 4]], {"bipartite": True}, 7, 'format="matrix"'),
        ([[4, 1, 3], [2, 0, 5], [3, 2, 2]], {}, 5, 'format="matrix"'),
        (pd.DataFrame(COSTS).T, {}, 58, 'format="matrix"'),
        (ASSIGNMENT, {}, 18, "bipartite=True"),
        ("worker,task,cost / 1,2,9 / 2,1,15 / 3,3,8", {}, 9, "bipartite=True keeps them apart"),
        ([[], [1], [2, 9], [9, 2, 8]], {}, 4, "without its diagonal"),
        (",x,y,z / a,0,1,2 / b,1,0,9 / c,2,9,0 / d,9,2,8", {}, 0, "a column may be missing"),
        ("5,9,1 / 10,3,2 / 8,7,4", {}, 7, 'format="matrix"'),
        ("Worker,Paint,Roof / Ada,16,9 / Ben,15,17", {}, 26, 'format="matrix"'),
        ("0,11,20,90 / 12,0,91,21 / 20,91,0,80 / 90,21,80,0", {}, 41, "not symmetric"),
        (",A,B,C,D / " + NAMED_D.replace(" / ", " / the ").replace("a,", "one,"), {}, 4, "bipart"),
        (",Ann,Bo,Kleo,Di / Ann,0,1,2,9 / Bo,1,0,9,2 / Cleo,2,9,0,8 / Di,9,2,8,0", {}, 4, "Kleo"),
        (",x,y,Total / Ada,1,5,6 / Ben,4,2,6 / Total,5,7,12", {}, 3, "margin"),
        (",p,q,Razem / Ada,1,5,6 / Ben,4,2,6 / Cy,9,9,18", {}, 16, "sum of the others"),
        ("1 2 9 / 9 2 / 8", {"format": "matrix"}, 4, "without its diagonal"),
        ("4 2 / 1 2 / 3 4", {}, 2, 'format="counts"'),
        ("Name,Club1,Club2,Club3 / a,b,c,d / b,a,c,d", {}, 1, 'format="choices"'),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_second_reading_is_named_in_a_warning(solve, source, options, optimum, doubt):
    weight, notes, warning = solve(source, **options)
    assert weight == optimum
    assert doubt in warning
    assert doubt in notes


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (
            ASSIGNMENT.replace("7,3,9", "7.5,3.5,9").replace("2,8,6", "2.5,8,6"),
            'bipartite=True .* format="matrix" .* format="edges"',
        ),
        ("0,1,2,9 / 1,0,9,2 / 2,9,0,8", "ends after 3 of 4 rows; it may be cut short"),
        (",1,2,3,4 / 1,0,1,2,9 / 2,1,0,9,2 / 3,2,9,0,8", "cut short"),
        ("4 / 7 3 9 4 / 2 8 6 5 / 6 1 7 9", "states 4 rows"),
        ("16,9,14,15,8,6 / 13,12,20,7,5,9 / 18,19,11,4,7", "line 3: found 5 entries"),
        (",T1,T2,T3 / Ada,16,M,14 / Ben,15,17,20", "line 2: the entry 'M' .* no_edge="),
        (",T1,T2,T3 / Ada,1 km,5 m,2 km / Ben,1 km,2 km,3 km", "line 2: .* one unit"),
        ("4 3 / 0 1 5 / 1 2 9", "states 3 edges, but 2 follow; it may be cut short"),
        (pd.read_csv(io.StringIO("0,1,2,9\n1,0,9,2\n2,9,0,8\n9,2,8,0")), "header=None"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_what_has_no_sure_reading_is_refused(solve, source, message):
    with pytest.raises(InputError, match=message):
        solve(source)


def test_the_notes_say_what_was_read_and_what_was_not(solve):
    _, notes, _ = solve("a,b,score,year / x,y,5,1999")
    assert notes == "read edges from the columns a, b, score; left unused the column year"
    _, notes, _ = solve("Team,Name,a,b,c / r,a,0,1,2 / r,b,1,0,9 / s,c,2,9,0")
    assert notes == "left unused the column Team; read a 3 × 3 matrix, within one set"


@pytest.mark.parametrize("marker", [0, -1, 999_999, np.inf, np.nan])
def test_a_value_can_stand_for_no_edge(solve, marker):
    matrix = np.where(np.equal(D, 2), marker, D)
    edges = [(u, v, matrix[u, v]) for u in range(4) for v in range(u)]
    rows = "u,v,w / " + " / ".join(",".join(map(str, edge)) for edge in edges)
    for source in (
        matrix,
        pd.DataFrame(matrix),
        edges,
        pd.DataFrame(edges, columns=[*"uvw"]),
        rows,
    ):
        assert solve(source, no_edge=marker)[0] == 9


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("6,1,8,7\n4,1,5,1\n3,6,9,0\n", [5, 8, 9]),
        ("7,3,9,4\n4,8,6,5\n6,1,7,9\n5,9,2,3\n", [2, 6, 7, 9]),
        ("16,9,14,15\n13,12,20,7\n18,19,11,10\n", [11, 14, 20]),
        ("16,9,14,15,8\n13,12,20,7,11\n", [14, 20]),
    ],
)
def test_a_few_edges_with_a_further_column_stay_edges(text, weights, tmp_path):
    (path := tmp_path / "few.csv").write_text(text)
    with pytest.warns(mwmlab.InputWarning, match="may be a matrix"):
        assert sorted(mwmlab.read_graph(path).weight.tolist()) == weights
