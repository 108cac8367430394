"""`mwmlab solve` on ranked choices, and on readings that the audit doubts."""

from pathlib import Path

import openpyxl
import pytest

from mwmlab.cli import main

SHEET = "Name,1st choice,2nd choice\nAda,Chess,=Drama\nBen,Chess,\nCleo,=Drama,Judo\nDev,,\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("sheet.csv").write_text(SHEET)
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_the_summary_speaks_of_people_and_choices(run):
    code, out, err = run("solve sheet.csv")
    assert (code, err) == (0, "")
    facts = ["min-weight-max-size", "Weight     5", "3 of 4 people", "1 first, 2 second", "1 (Dev)"]
    assert [fact for fact in [*facts, "Cleo  Judo    second choice"] if fact not in out] == []


def test_everyone_is_written_with_their_option_and_its_rank(run):
    assert [run(f"solve sheet.csv -o out.{kind}")[0] for kind in ("csv", "xlsx", "json")] == [0] * 3
    lines = ["person,option,rank", "Ada,'=Drama,2", "Ben,Chess,1", "Cleo,Judo,2", "Dev,,"]
    assert Path("out.csv").read_text().splitlines() == lines
    rows = list(openpyxl.load_workbook("out.xlsx").active.values)
    assert (rows[1], rows[4]) == (("Ada", "=Drama", 2), ("Dev", None, None))
    assert "Valid: 3 pairs of weight 5" in run("verify sheet.csv out.json")[1]


def test_a_doubt_about_the_answer_names_a_flag_once(run, recwarn):
    Path("m.csv").write_text(",Paint,Roof,Wall\nAda,16,-1,14\nBen,-1,17,20\nCleo,6,19,-1\n")
    _, out, err = run("solve m.csv --objective min-weight-max-size")
    assert (err.count("--no-edge -1"), err.count("\n"), len(recwarn)) == (1, 1, 0)
    assert "if the file was read as meant" in out
    _, out, err = run("solve m.csv --objective min-weight-max-size --no-edge -1")
    assert "Weight     37" in out
    assert "warning" not in err


def test_arcs_are_recorded_for_verify(run):
    Path("arcs.csv").write_text("a,b,1\nb,a,2\nb,c,9\n")
    assert "--arcs mutual" in run("solve arcs.csv")[2]
    assert run("solve arcs.csv --arcs mutual -o out.json")[0] == 0
    assert "weight 3" in run("verify arcs.csv out.json")[1]
