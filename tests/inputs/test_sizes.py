"""Capacities and minimums: in a table of their own, and in columns of the input."""

import io

import pandas as pd
import pytest

from mwmlab import InputError, match
from mwmlab.inputs.options import ReadOptions
from mwmlab.inputs.size_columns import read_with_sizes
from mwmlab.inputs.sizes import read_sizes

MOST, LEAST = {"Chess": 4, "Drama": 2, "Judo": 3}, {"Chess": 1, "Drama": 0, "Judo": 2}
MATRIX = "Project,Ada,Ben,Cleo,Max students\nChess,4,7,6,4\nDrama,5,9,8,2\nJudo,8,8,9,3\n"


@pytest.fixture
def saved(tmp_path):
    def save(table):
        (tmp_path / "table.csv").write_text(table.replace(" / ", "\n"))
        return tmp_path / "table.csv"

    return save


@pytest.mark.parametrize(
    ("table", "minimums"),
    [
        ("Activity,Min size,Max size / Chess,1,4 / Drama,0,2 / Judo,2,3", LEAST),
        ("Max;Room;Club;Min;Fee / 4;A;Chess;1;10 / 2;B;Drama;0;5 / 3;C;Judo;2;0", LEAST),
        ("Chess,4,1 / Drama,2,0 / Judo,3,2", LEAST),
        ("Chess 4 / Drama 2 / Judo 3", {}),
        ("4,chess / 2,DRAMA / 3,Judo", {}),
        ("1,Chess,Ms Li,4 / 2,Drama,Mr Oz,2 / 3,Judo,Ms Li,3", {}),
        (
            "Clubs / id,led by,title,age,capacity / 7,L,Chess,9,4 / 8,O,Drama,9,2 / 9,W,Judo,8,3",
            {},
        ),
        ("Club,How many / Chess,4.0 / Drama,2.0 / Judo,3.0 / Golf,", {}),
        ("Chess,Drama,Judo / 4,2,3", {}),
        (",Sizes,Sizes / Club,Min,Max / Chess,1,4 / Drama,0,2 / Judo,2,3 / Total,3,9", LEAST),
    ],
)
def test_tables_of_sizes(saved, table, minimums):
    sizes = read_sizes(saved(table), known=MOST)
    assert (sizes.capacities, sizes.minimums) == (MOST, minimums)


def test_sizes_in_a_workbook_and_by_number(saved, tmp_path):
    pd.DataFrame({"Max size": MOST, "Min size": LEAST}).to_excel(tmp_path / "a.xlsx")
    assert read_sizes(tmp_path / "a.xlsx").minimums == LEAST
    assert read_sizes(saved("a,2 / b,Unlimited")).capacities == {"a": 2, "b": float("inf")}
    assert read_sizes(saved("7,2 / 8,1 / 9,2")).capacities == {7: 2, 8: 1, 9: 2}
    assert read_sizes(saved("1,2 / 2,1 / 3,2"), [1, 2, 3]).capacities == {1: 2, 2: 1, 3: 2}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Club,Fee,Age / Chess,4,9", "any of the columns 'Fee', 'Age'"),
        ("Club,Size / Chess,4 / Judo,2.5", "line 3: the size '2.5' is no whole number"),
        ("Chess,4 / Chess,3", "line 2: 'Chess' has the sizes 4 and 3"),
        ("Chess / Judo", "no row with a name and a size"),
    ],
)
def test_unclear_sizes_are_refused(saved, table, message):
    with pytest.raises(InputError, match=f"table.csv: .*{message}"):
        read_sizes(saved(table))


def test_a_column_or_a_row_of_a_matrix(saved, tmp_path):
    frame = pd.read_csv(io.StringIO(MATRIX))
    indexed = frame.set_index("Project")
    frame.to_excel(tmp_path / "a.xlsx", index=False)
    indexed.T.to_csv(tmp_path / "turned.csv")
    rows = [frame.columns.tolist(), *frame.to_numpy().tolist()]
    sides = {"row": [saved(MATRIX), tmp_path / "a.xlsx", frame, indexed, rows]}
    (tmp_path / "two.csv").write_text(
        ",Pupils,,,Max students\n" + MATRIX.replace("Max students", "")
    )
    sides["row"].append(tmp_path / "two.csv")
    sides["column"] = [tmp_path / "turned.csv", indexed.T, indexed.T.reset_index()]
    for side, sources in sides.items():
        for source in sources:
            graph, sizes = read_with_sizes(source, ["max students"], ReadOptions())
            assert sizes == {"max students": {(side, name): size for name, size in MOST.items()}}
            assert (graph.m, match(graph, objective="min-weight-max-size").weight) == (9, 19)


def test_a_column_beside_edges_or_choices(saved):
    edges = "student,club,score,places / Ada,Chess,5,2 / Ben,Chess,4,2 / Cleo,Judo,1,1"
    assert read_with_sizes(saved(edges), ["places"], ReadOptions())[1]["places"] == {
        "Chess": 2,
        "Judo": 1,
    }
    choices = "Name,Wants,Choice 1,Choice 2 / Ada,2,x,y / Ben,1,y,x"
    wants = read_with_sizes(saved(choices), ["Wants"], ReadOptions())[1]["Wants"]
    assert wants == {("row", "Ada"): 2, ("row", "Ben"): 1}
    with pytest.raises(InputError, match="no column and no row is called 'Seats'"):
        read_with_sizes(saved(edges), ["Seats"], ReadOptions())
