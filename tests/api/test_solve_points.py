import csv
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mwmlab
from mwmlab.cli import main

LIGHTEST = "--objective min-weight-max-size"
SHOPS = pd.DataFrame({"name": list("abcde"), "x": [0, 9.5, 3, 9.5, 50], "y": [0, 9, 4, 10, 50]})


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(line.split()), *capsys.readouterr())


@pytest.mark.parametrize(
    ("name", "write", "options"),
    [
        ("p.csv", lambda path: SHOPS.to_csv(path, index=False), "--points"),
        ("p.csv", lambda path: SHOPS.to_csv(path), "--points"),
        ("p.csv", lambda path: SHOPS.to_csv(path, sep=";", decimal=",", index=False), "--points"),
        ("p.txt", lambda path: SHOPS.to_csv(path, sep=" ", header=False, index=False), "--points"),
        (
            "p.csv",
            lambda path: SHOPS.assign(size=range(5, 0, -1)).to_csv(path),
            "--points --columns y,x",
        ),
        ("p.xlsx", lambda path: SHOPS.to_excel(path, index=False), "--metric euclidean"),
        ("p.parquet", lambda path: SHOPS.to_parquet(path), "--points"),
    ],
)
def test_a_table_of_points_is_solved_saved_and_verified(run, name, write, options):
    if name.endswith("parquet"):
        pytest.importorskip("pyarrow")
    write(name)
    code, out, _ = run(f"solve {name} {options} {LIGHTEST} -o r.json")
    assert code == 0
    assert "5 points in 2 dimensions" in out
    saved = json.loads(Path("r.json").read_text())
    assert (saved["pairs"], saved["weight"]) == ([["a", "c"], ["b", "d"]], 6)
    assert run(f"verify {name} r.json")[0] == 0


def test_the_metric_is_saved_with_the_result(run):
    np.save("p.npy", SHOPS[["x", "y"]].to_numpy())
    assert "Weight     8" in run(f"solve p.npy --metric manhattan {LIGHTEST} -o r.json")[1]
    assert "metric=manhattan" in run("verify p.npy r.json")[1]


def test_a_column_that_counts_the_rows_is_no_coordinate(run):
    Path("p.txt").write_text("1 0 0\n2 9 9\n3 3 4\n4 9 10\n")
    _, out, err = run(f"solve p.txt --points {LIGHTEST}")
    assert "Weight     6" in out
    assert "first column as labels" in err
    assert "3 dimensions" in run(f"solve p.txt --points --columns 1,2,3 {LIGHTEST}")[1]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("x,y\n1,2\n3\n", "--points", "line 3 has 1 cell, but line 1 has 2"),
        ("x,y\n1,2\n3,nan\n", "--points", "line 3: the coordinate 'nan'"),
        ("x,y\n1,2\n3,\n4,5\n", "--points", "line 3: the coordinate ''"),
        ("x,y\n1,2\n1,3\n4,five\n", "--points", "line 4: the coordinate 'five'"),
        ("1,2\n100,3\n", "--metric haversine", "line 2: the latitude"),
        ("1,2\n", "--metric taxi", "no metric 'taxi'"),
        ("1,2\n", "--points --bipartite", "does not apply to points"),
        ("1,2\n", "--scheduler tcp://127.0.0.1:1", "takes a folder"),
    ],
)
def test_bad_points_get_their_line(run, text, options, message):
    Path("p.csv").write_text(text)
    code, _, err = run(f"solve p.csv {options}")
    assert code == 2
    assert message in err


def test_tsplib_optima(corpus):
    folder = corpus.parent / "tsplib"
    if not folder.is_dir():
        pytest.skip("the corpus has no folder of TSPLIB files beside it")
    with (folder / "optima.csv").open() as file:
        for row in csv.DictReader(file):
            cities = mwmlab.read_graph(folder / row["file"])
            result = mwmlab.match(cities, objective="min-weight-max-size")
            mwmlab.verify(cities, result)
            assert result.weight == result.upper_bound == int(row["min-weight-max-size"]), row
