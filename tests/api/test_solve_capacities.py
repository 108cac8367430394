"""Capacities, minimums and cutoffs, from the command line and from a column of the input."""

import json
import runpy
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import mwmlab
from mwmlab.cli import main

EXAMPLES = Path(__file__).parents[2] / "examples" / "placement"
FORM, SIZES = EXAMPLES / "form.csv", EXAMPLES / "sizes.csv"
PROJECTS = "Project,Ada,Ben,Cleo,Max students\nChess,4,7,6,2\nDrama,5,9,8,1\nJudo,8,8,9,1\n"
LIGHTEST = "min-weight-max-size"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("projects.csv").write_text(PROJECTS)

    def call(*words):
        return main(list(map(str, words))), *capsys.readouterr()

    return call


def test_a_form_and_its_sizes_give_placements_that_verify(run):
    both = "--capacity", SIZES, "--minimum", SIZES
    code, out, errors = run("solve", FORM, *both, "-o", "saved.json")
    assert (code, errors) == (0, "")
    # Only Ada, Cleo and Eun list Judo, which needs two of them.
    assert "Weight     11\n" in out
    assert "  Judo   2 of 4 (minimum 2)\n" in out
    code, out, _ = run("verify", FORM, "saved.json")
    assert (code, "with capacities and minimums: optimal" in out) == (0, True)
    run("solve", FORM, *both, "-o", "placed.xlsx")
    book = openpyxl.load_workbook("placed.xlsx")
    assert [*book["Filled"].values][1] == ("Chess", 2, 1, 2)
    assert len([*book["Pairs"].values]) == 8


def test_the_example_gives_the_same(run, capsys):
    Path("form.csv").write_text(FORM.read_text().replace("Ada", "=1+1"))
    runpy.run_path(EXAMPLES / "place_students.py")["main"](Path("out.xlsx"), Path("form.csv"))
    _, *rows = openpyxl.load_workbook("out.xlsx").active.rows
    assert (len(rows), sum(row[2].value for row in rows)) == (7, 11)
    assert (rows[0][0].value, rows[0][0].data_type) == ("=1+1", "s")


@pytest.mark.parametrize(
    ("flags", "weight"),
    [
        (["--capacity", "columns=unlimited"], 7),
        (["--capacity", "1", "--capacity", "columns=3"], 9),
        (["--capacity", "columns=2", "--cutoff", "1"], 4),
    ],
)
def test_numbers_for_a_side(run, flags, weight):
    code, out, errors = run("solve", FORM, *flags, "--json")
    assert (code, errors, json.loads(out)["weight"]) == (0, "", weight)


def test_a_column_of_the_input_serves_and_is_left_out_again_by_verify(run):
    flags = "--capacity", "rows=Max students", "--objective", LIGHTEST, "-o", "saved.json"
    code, out, errors = run("solve", "projects.csv", *flags)
    assert (code, errors, "Weight     18\n" in out) == (0, "", True)
    assert run("verify", "projects.csv", "saved.json")[0] == 0
    frame = pd.read_csv("projects.csv", index_col=0)
    for source in (frame, "projects.csv"):
        result = mwmlab.match(source, capacity="Max students", objective=LIGHTEST)
        assert (result.weight, len(result.partners["row", "Chess"])) == (18, 2)
        mwmlab.verify(source, result)
    with pytest.raises(mwmlab.InputError, match="use `partners`"):
        _ = result.mate


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        (["--capacity", SIZES], 0, "has minimums too, which --minimum"),
        (["--capacity", "2"], 0, "--capacity columns=2 is for the options alone"),
        (["--capacity", "misspelt.csv"], 0, "leaves out column Drama (but names 'Dramatics')"),
        (["--capacity", "columns=9", "--minimum", "columns=4"], 1, "Judo needs 4 partners"),
        (["--capacity", "misspelt.csv", "--minimum", "misspelt.csv"], 2, "no column such as 'Min"),
        (["--capacity", "misspelt.csv", "-o", "misspelt.csv"], 2, "would replace the input"),
        (["--capacity", "absent.csv"], 2, "absent.csv: no such file"),
        (["--capacity", "Seats"], 2, "no column and no row is called 'Seats'"),
        (["--capacity", "rows=1", "--capacity", "rows=2"], 2, "given twice for the rows"),
        (["--capacity", "rows="], 2, "takes a number, a file or the name of a column"),
        (["--capacity", "columns=1.5"], 2, "must be a whole number"),
        (["--cutoff", "near"], 2, "cutoff must be a number, not 'near'"),
    ],
)
def test_what_is_said(run, flags, code, message):
    Path("misspelt.csv").write_text("Chess,2\nDramatics,3\nJudo,4\n")
    status, _, errors = run("solve", FORM, *flags)
    assert (status, errors.count("\n")) == (code, 1)
    assert message in errors
