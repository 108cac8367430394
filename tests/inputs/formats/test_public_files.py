"""Kinds of file that are found in the wild, and easily misread."""

import json

import igraph
import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import pdist

from mwmlab import InputError, read_graph

EDGES = pd.DataFrame({"u": [0, 1, 2], "v": [1, 2, 3], "weight": [8, 3, 9]})
COSTS = [[16, 9, 14], [15, 17, 20], [6, 19, 8]]


@pytest.mark.parametrize("name", ["log.seq", "log.txt"])
def test_a_log_of_updates_gives_the_edges_left(solved, name):
    log = "# 6 6 / 1 0 1 / 1 1 2 / 1 2 3 / 0 1 0 / 1 4 5 / 0 4 5"
    _, warning, graph = solved(log, name=name)
    assert (graph.n, graph.u.tolist(), graph.v.tolist(), warning) == (6, [1, 2], [2, 3], "")
    assert solved("# 4 4 / 1 0 1 5 / 1 2 3 7 / 0 0 1 / 1 0 1 2", name=name).weight == 9


def test_a_log_may_count_from_one(solved):
    assert solved("# 2 1 / 1 1 2", "min-weight-perfect", "log.seq").graph.labels == range(1, 3)


def test_edges_under_a_comment_with_their_counts_are_no_log(solved):
    assert solved("# 4 3 / 1 2 3 / 1 3 2 / 0 2 1", "max-weight")[:2] == (3, "")


@pytest.mark.parametrize("folder", ["run[1]", "w=3/run", "a*"])
def test_a_path_is_no_pattern(solved, tmp_path, folder):
    for name, frame in ((folder, EDGES), ("run1", EDGES.assign(weight=1)), ("ab", EDGES[:1])):
        (tmp_path / name).mkdir(parents=True)
        frame = frame.rename(columns={"weight": "hours"})
        frame[:2].to_parquet(tmp_path / name / "a.parquet")
        frame[2:].astype({"hours": float}).to_parquet(tmp_path / name / "b [copy].parquet")
    assert solved(tmp_path / folder, "max-weight")[:2] == (17, "")


def test_folders_below_the_given_one_are_columns(solved, tmp_path):
    EDGES.to_parquet(tmp_path / "parts", partition_cols=["u"])
    assert solved(tmp_path / "parts", "max-weight")[:2] == (17, "")
    (tmp_path / "parts/_delta_log").mkdir()
    with pytest.raises(InputError, match="Delta Lake"):
        read_graph(tmp_path / "parts")


def test_two_sets_in_partitions(solved, tmp_path):
    frame = pd.DataFrame({"worker": [1, 1, 2], "task": [1, 2, 2], "cost": [5, 1, 7]})
    (tmp_path / "parts").mkdir()
    frame.to_parquet(tmp_path / "parts/a.parquet")
    assert "bipartite=True" in solved(tmp_path / "parts").warning
    assert solved(tmp_path / "parts", bipartite=True)[:2] == (12, "")


def test_texts_that_parquet_stores_as_deltas(solved, tmp_path):
    table = pa.table({"u": ["ann", "anna"], "v": ["bo", "bob"], "weight": [8, 9]})
    path, encodings = (
        tmp_path / "a.parquet",
        {"u": "DELTA_BYTE_ARRAY", "v": "DELTA_LENGTH_BYTE_ARRAY"},
    )
    pq.write_table(table, path, use_dictionary=False, column_encoding=encodings)
    assert solved(path)[:2] == (17, "")


@pytest.mark.parametrize("name", ["weight", "hours"])
def test_weights_held_as_text_or_as_categories(solved, name):
    ends = {"source": [*"abc"], "target": [*"bcd"]}
    texts = pa.array(["8", "3", "9"])
    for weights in (texts, texts.dictionary_encode(), pa.array([8, 3, 9]).dictionary_encode()):
        assert solved(pa.table(ends | {name: weights}), "max-weight")[:2] == (17, "")
    links = pa.table(ends | {name: texts}).to_pylist()
    assert solved(json.dumps({"links": links}), "max-weight")[:2] == (17, "")
    links[1] = {"source": "b", "target": "c", name: "3 km"}
    for source in (json.dumps({"links": links}), pa.Table.from_pylist(links)):
        with pytest.raises(InputError, match="'3 km' is not a number"):
            solved(source)


def workbook(path, rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for area in merged:
        book.active.merge_cells(area)
    book.save(path / "a.xlsx")
    return path / "a.xlsx"


def matrix(**cells):
    rows = [
        [None, "Paint", "Roof", "Wall"],
        *([name, *row] for name, row in zip("ABC", COSTS, strict=True)),
    ]
    for place, value in cells.items():
        rows[int(place[1]) - 1]["ABCD".index(place[0])] = value
    return rows


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (matrix(C2="=3*3"), "C2 has a formula without a stored value"),
        (matrix(B4="=1", C4="=2", D4="=3"), "B4 has a formula"),
        (matrix(A3="#N/A"), "A3 holds the error '#N/A'"),
        (matrix(D3="#DIV/0!"), "D3 holds the error '#DIV/0!'"),
        ([["u", "v", "weight"], ["a", "b", 1], ["c", "#N/A", 2]], "B3 holds the error"),
        ([["u", "v", "hours"], ["a", "b", "=1"], ["c", "d", "=2"]], "C2 has a formula"),
    ],
)
def test_a_cell_without_a_value_is_named(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        read_graph(workbook(tmp_path, rows))


def test_cells_that_do_not_count_may_lack_a_value(solved, tmp_path):
    assert solved(workbook(tmp_path, matrix(D2="#N/A"))).weight == 32
    totals = [[*row, "=1" if at else "Total"] for at, row in enumerate(matrix())]
    assert solved(workbook(tmp_path, [*totals, ["Total", "=1", "=1", "=1", "=1"]])).weight == 32
    edges = [["u", "v", "weight", "twice"], ["a", "b", 1, "=2"], ["c", "d", 2, "=4"]]
    assert solved(workbook(tmp_path, edges))[:2] == (3, "")


def test_merged_cells_repeat_but_a_title_does_not(solved, tmp_path):
    rows = [["Costs"], *matrix(B2=1, C2=None, B3=None, C3=None)]
    assert solved(workbook(tmp_path, rows, ["A1:D1", "B3:C4"]))[:2] == (10, "")
    edges = [["from", "to", "cost"], ["a", "x", 5], [None, "y", 1], ["b", "x", 2]]
    assert solved(workbook(tmp_path, edges, ["A2:A3"]))[:2] == (3, "")


def test_names_of_several_lines_and_names_that_repeat(solved, tmp_path):
    places = [f"{number} High Street\nOld Town\nKent" for number in range(3)]
    pd.DataFrame(COSTS, places, [f"Depot\n{name}" for name in "PQR"]).to_csv(tmp_path / "a.csv")
    weight, warning, graph = solved(tmp_path / "a.csv")
    assert (weight, warning, graph.labels[0]) == (32, "", ("row", places[0]))
    for corner in ("", "Worker"):
        frame = pd.DataFrame(
            COSTS, pd.Index(["Ada", "Ben", "Ada"], name=corner), ["Paint", "Roof", "Wall"]
        )
        for source in (frame, frame.to_csv()):
            weight, warning, _ = solved(source)
            assert weight == 32
            assert "'Ada' is repeated" in warning


@pytest.mark.parametrize(("n", "length"), [(4, 6), (30, 1), (30, 3), (100, 13), (100, 250)])
def test_a_matrix_wrapped_over_lines(solved, n, length):
    costs = np.random.default_rng(n).integers(1, 100, (n, n))
    words = [*map(str, costs.ravel())]
    lines = [str(n), *(" ".join(words[at : at + length]) for at in range(0, n * n, length))]
    for options in ({}, {"bipartite": True}):
        assert solved(" / ".join(lines), **options)[:2] == (
            costs[linear_sum_assignment(costs)].sum(),
            "",
        )


@pytest.mark.parametrize(
    "rows", ["11 0 1 2 9 / 7 1 0 9 2 / 30 2 9 0 8 / 4 9 2 8 0", "11 / 7 1 / 30 2 9 / 4 9 2 8"]
)
def test_phylip_with_numbers_as_names(solved, rows):
    weight, warning, graph = solved("4 / " + rows, name="infile")
    assert (weight, warning, graph.labels) == (4, "", (11, 7, 30, 4))
    assert solved("4 / 0 / 1 0 / 2 9 0 / 9 2 8 0")[:2] == (4, "")


@pytest.mark.parametrize("dimensions", [2, 3])
def test_tsplib_with_the_largest_difference(solved, dimensions):
    points = np.random.default_rng(0).random((6, dimensions)) * 100
    rows = " / ".join(" ".join(map(str, [at, *row])) for at, row in enumerate(points.tolist(), 1))
    header = f"DIMENSION: 6 / EDGE_WEIGHT_TYPE: MAX_{dimensions}D / NODE_COORD_SECTION / "
    assert (
        solved(header + rows).graph.weight.tolist() == np.rint(pdist(points, "chebyshev")).tolist()
    )


@pytest.mark.parametrize("suffix", ["graphml", "gml"])
def test_the_names_that_igraph_writes(tmp_path, suffix):
    igraph.Graph.TupleList([("Ann", "Bo", 2), ("Bo", "Cy", 3)], weights=True).write(
        str(path := tmp_path / f"a.{suffix}")
    )
    assert read_graph(path).labels == ("Ann", "Bo", "Cy")


@pytest.mark.parametrize("body", ["% note / 2 3 2 / 1 1 5 / 2 3 4", "2 3 / 5 / 0 / 0 / 0 / 0 / 4"])
def test_the_banner_that_a_refusal_suggests_is_the_right_one(solved, body):
    with pytest.raises(InputError, match="banner is missing") as refusal:
        solved(body, name="a.mtx")
    assert "edges" not in str(refusal.value).partition("a.mtx")[2]
    banner = str(refusal.value).split("'")[1]
    assert solved(f"{banner} / {body}", "max-weight", "a.mtx").weight == 9


@pytest.mark.parametrize("header", ["Worker,Paint,Roof,Wall", ",a,b,c", "who,whom,hours"])
def test_a_header_without_rows(solved, header):
    with pytest.raises(InputError, match="line 1 looks like a header, and no rows follow"):
        solved(header)
