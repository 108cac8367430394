"""Sheets of ranked choices, as forms and people write them."""

import io

import pandas as pd
import polars as pl
import pytest

import mwmlab
from mwmlab import InputError

RANKS = {
    ("Ada", "Chess"): 1,
    ("Ada", "Drama"): 2,
    ("Ben", "Chess"): 1,
    ("Cleo", "Drama"): 1,
    ("Cleo", "Judo"): 2,
}
BODY = "Ada,Chess,Drama / Ben,Chess, / Cleo,Drama,Judo"
NUMBERED = "student,choice 1,choice 2,choice 3 / 101,7,8,9 / 102,7,9,8 / 103,8,7,9"


def ranks_of(graph):
    edges = zip(graph.u, graph.v, graph.weight.tolist(), strict=True)
    return {(graph.labels[u][1], graph.labels[v][1]): rank for u, v, rank in edges}


def around(before, after=""):
    rows = BODY.split(" / ")
    return " / ".join(before.format(at) + row + after.format(at) for at, row in enumerate(rows, 1))


DECLARED = [
    *(
        f"Name,{first},{second} / {BODY}"
        for first, second in [
            ("Pref1", "Pref2"),
            ("choice 1", "choice 2"),
            ("First Choice", "Second Choice"),
            ("1st preference", "2nd preference"),
            ("FirstChoice", "SecondChoice"),
            ("choice_0", "choice_1"),
            ("Choice #1", "Choice #2"),
            ("Option 1", "Option 2"),
            ("Erstwunsch", "Zweitwunsch"),
            ("What is your first project choice?", "And your second choice?"),
            ('"Q3. Your top 2 choices,\nin order [Choice 1]"', "Q3. Your top 2 choices [Choice 2]"),
        ]
    ),
    "Timestamp,Name,1st choice,2nd choice / " + around("1/9 10:0{},"),
    "Timestamp,Email Address,Your name,Choice 1,Choice 2,Why is it your first choice?,Year / "
    + around("2024/09/01 10:0{0},p{0}@example.org,", ',"Fun, and\nnear",{}'),
    "ID,Start time,Email,Name,Full name,Pref 1,Pref 2 / " + around("{0},9/1/24 9:0{0},anonymous,,"),
    "#,Name,Choice 1,Choice 2 / " + around("{},"),
    "Clubs 2024 /  / Name,Choice 1,Choice 2 / " + BODY,
    "Second choice,First choice,Student / Drama,Chess,Ada / -,Chess,Ben / Judo,Drama,Cleo",
    "Name;Choice 1;Choice 2;Choice 3 / Ada;Chess;Drama;chess / Ben;Chess;N/A / Cleo;Drama; Judo",
    "Name,Rank them [Chess],Rank them [Drama],Rank them [Judo] / Ada,1st choice,2nd choice, / "
    "Ben,1st choice,, / Cleo,,1st choice,2nd choice",
]
STATED = [
    BODY,
    "Ada Chess Drama / Ben Chess / Cleo Drama Judo",
    "Ada: Chess Drama / Ben: Chess / Cleo: Drama Judo",
    "Ada: Chess, Drama / Ben: Chess / Cleo: Drama, Judo",
    "3 / " + BODY,
    around("2024-09-01 10:0{},"),
    around("p{}@gmail.example,"),
    "name,rank,0,1 / Ada,3,Chess,Drama / Ben,1,Chess., / Cleo,2,Drama,Judo",
    "Student,Project 1,Project 2 / " + BODY,
    "Kid,1st,2nd / " + BODY,
    "Name,A,B / " + BODY,
    "Name,Choices, / " + BODY,
    "Name,Year,Ranking / Ada,7,Chess;Drama; / Ben,8,Chess; / Cleo,7,Drama;Judo;",
    'Name,Preferences / Ada,"Chess, Drama" / Ben,Chess / Cleo,"Drama, Judo"',
    "Name,Chess,Drama,Judo / Ada,1,2, / Ben,1,, / Cleo,,1,2",
    ",Chess,Drama,Judo / Ada,1.0,2.0, / Ben,1.0,, / Cleo,,1.0,2.0",
    "Name,Rank [Chess],Rank [Drama],Rank [Judo] / Ada,1,2, / Ben,1,, / Cleo,,1,2",
    "name\tlist / Ada\tChess,Drama / Ben\tChess / Cleo\tDrama,Judo",
]


@pytest.mark.parametrize("sheet", DECLARED, ids=lambda sheet: sheet[:40])
def test_a_header_of_choices_needs_no_option(solved, sheet):
    weight, warning, graph = solved(sheet, None)
    assert (ranks_of(graph), weight, warning) == (RANKS, 5, "")


@pytest.mark.parametrize("sheet", DECLARED + STATED, ids=lambda sheet: sheet[:40])
def test_sheets_under_the_format(solved, sheet):
    weight, warning, graph = solved(sheet, None, format="choices")
    assert (ranks_of(graph), weight, warning) == (RANKS, 5, "")


def test_numbers_as_people_and_as_options(solved):
    for word in ("choice", "Rank", "Option"):
        assert solved(NUMBERED.replace("choice", word), None)[:2] == (4, "")
    assert solved("1,1,2 / 2,1,3 / 3,2,1", None, format="choices")[:2] == (4, "")
    frame = pd.read_csv(io.StringIO(NUMBERED.replace(" / ", "\n").removesuffix("9")))
    assert mwmlab.match(frame).pairs[0] == (("row", 101), ("column", 7))
    assert solved("Student,1,2 / 1,1,2 / 2,1,3 / 3,2,1", None, format="choices")[:2] == (4, "")
    padded = "a,1,0,0 / b,1,2,0 / c,2,3,1"
    assert "no_edge=0" in solved(padded, None, format="choices").warning
    assert solved(padded, None, format="choices", no_edge=0)[:2] == (5, "")


def test_objects(solved, tmp_path):
    lists = {"Ada": ["Chess", "Drama"], "Ben": ["Chess"], "Cleo": ["Drama", "Judo"]}
    frame = pd.read_csv(io.StringIO(DECLARED[0].replace(" / ", "\n")))
    frame.to_excel(tmp_path / "a.xlsx")
    frame.to_parquet(tmp_path / "a.parquet")
    declared = [frame, frame.set_index("Name"), pl.from_pandas(frame), frame.to_dict("records")]
    declared += [frame.to_dict("list"), tmp_path / "a.xlsx", tmp_path / "a.parquet"]
    for source in declared:
        assert ranks_of(solved(source).graph) == RANKS
    stated = [lists, [[name, *own] for name, own in lists.items()], frame.to_numpy()]
    for source in declared + stated:
        assert ranks_of(solved(source, format="choices").graph) == RANKS


def test_a_blank_keeps_the_ranks_after_it_and_names_are_joined(solved):
    sheet = "First name,Last name,Choice 1,Choice 2 / Ada,King,,Judo / Ada,Lee,Judo,Judo"
    assert ranks_of(solved(sheet).graph) == {("Ada King", "Judo"): 2, ("Ada Lee", "Judo"): 1}


def test_someone_who_answered_twice_is_named(solved):
    _, warning, graph = solved(DECLARED[0] + " / Ben,Judo,")
    assert "line 5: the name 'Ben' is repeated" in warning
    assert ranks_of(graph) == RANKS | {("Ben (2)", "Judo"): 1}


@pytest.mark.parametrize(
    ("sheet", "doubt"),
    [
        (around("", ",{}"), "no choices in the column 4"),
        ("1,Ada,x,y / 2,Ben,y,x / 3,Cleo,x,z / 4,Dev,z,y", "no choices in the column 2"),
        ("Name,Chess,Drama / Ada,0,5 / Ben,4,4", 'format="matrix"'),
        (
            "Name,Mon,Tue,Wed,Thu,Fri / Ada,no,no,yes,no,no / Ben,yes,no,no,yes,no",
            "most cells repeat",
        ),
        ("Wer,Eins,Zwei / a,x,y / b,y,x / c,x,z / d,z,y", "header=True"),
    ],
)
def test_what_may_be_no_choices_is_doubted(solved, sheet, doubt):
    assert doubt in solved(sheet, None, format="choices").warning


def test_people_who_choose_people(solved):
    sheet = "Name,Choice 1,Choice 2 / a,b,c / b,c,a / c,d,b / d,c,"
    assert 'arcs="mutual"' in solved(sheet, None).warning
    assert solved(sheet, None, arcs="mutual")[:2] == (5, "")


@pytest.mark.parametrize(
    "table",
    [
        "Plan,Option 1,Option 2,Option 3 / a,16,9,14 / b,15,17,20 / c,6,19,8",
        "Plan,Choice 1,Choice 2,Choice 3 / a,16.5,9,14 / b,15,17,20 / c,6,19,8",
        "from,to,weight,pref1,pref2 / a,b,30,1,2 / c,d,2,2,1",
    ],
)
def test_costs_under_such_names_are_no_choices(solved, table):
    assert solved(table)[:2] == (32, "")


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ("Name,Choice 1,Choice 2", {}, "no rows follow"),
        ("Name,Choice 1,Choice 2", {"format": "choices"}, "found no choices"),
        (BODY, {}, 'format="choices"'),
        ("a,x,1 / a,y,2 / b,x,1 / b,z,2", {"format": "choices"}, 'format="edges"'),
    ],
)
def test_refusals_name_the_way_out(solved, table, options, message):
    with pytest.raises(InputError, match=message):
        solved(table, **options)
