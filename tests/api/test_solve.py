import csv
import json
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import mwmlab
from mwmlab.cli import main

TABLE = "source,target,weight\n=1+1,<script>,5\n<script>,c,7\nc,[red]d,5\nc,\x1b[2J,1\nc,c,9\n"
BLOSSOMS = "a,b,9\nb,c,9\na,c,9\nc,d,2\nd,e,4\nf,d,1\nd,g,1\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("g.csv").write_text(TABLE)
    Path("b.csv").write_text(BLOSSOMS)

    def run_command(line):
        return main(line.split()), *capsys.readouterr()

    return run_command


def test_the_summary_is_plain_text_for_a_person(run):
    code, out, err = run("solve g.csv")
    assert (code, err) == (0, "mwmlab: note: dropped 1 self loop\n")
    for fact in ("Weight     10", "Pairs      2", r"1 (\x1b[2J)", "optimal", "Time", "[red]d"):
        assert fact in out
    assert "at least 50% of the optimum" in run("solve g.csv -a greedy")[1]


def test_pairs_are_saved_as_text(run):
    assert run("solve g.csv -o pairs.csv")[0] == 0
    rows = list(csv.reader(Path("pairs.csv").read_text().splitlines()))
    assert rows == [["u", "v", "weight"], ["'=1+1", "<script>", "5"], ["c", "[red]d", "5"]]


def test_json_holds_the_result(run):
    found = json.loads(run("solve g.csv --json")[1])
    expected = {"algorithm": "exact", "vertices": 5, "edges": 4, "weight": 10, "size": 2}
    expected |= {"guarantee": 1, "upper_bound": 10, "certified_ratio": 1, "version": 1}
    assert found | expected == found
    assert found["pairs"] == [["=1+1", "<script>"], ["c", "[red]d"]]


@pytest.mark.parametrize(
    "options",
    [
        "",
        "-e 0.2",
        "-a greedy",
        "-a roma --option phases=2",
        "--objective min-weight-max-size",
        "--bipartite",
        "--columns 2,1",
    ],
)
def test_verify_accepts_what_solve_wrote(run, options):
    Path("printed.json").write_text(run(f"solve b.csv --json -o written.json {options}")[1])
    for name in ("printed.json", "written.json"):
        code, out, _ = run(f"verify b.csv {name}")
        assert (code, out[:6]) == (0, "Valid:")


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"weight": 14, "upper_bound": 14}, 1),
        ({"upper_bound": 12, "certified_ratio": 12 / 13}, 1),
        ({"pairs": [["a", "b"], ["a", "c"]]}, 1),
        ({"pairs": [["a", "b"], ["d", "nobody"]]}, 1),
        ({"pair_weights": [8, 5]}, 1),
        ({"unmatched": []}, 1),
        ({"size": 3}, 1),
        ({"certificate": None}, 1),
        ({"objective": "min-weight-perfect"}, 1),
        ({"version": 2}, 2),
        ({"pairs": [[{}, 1]]}, 2),
        ({"weight": float("nan")}, 2),
        ({"certificate": {"vertex_duals": [0.5]}}, 2),
        ({"read_options": {"columns": 5}}, 2),
        ({"read_options": {"path": "x"}}, 2),
    ],
    ids=str,
)
def test_verify_rejects_a_changed_result(run, change, code):
    document = json.loads(run("solve b.csv --json")[1])
    Path("r.json").write_text(json.dumps(document | change))
    assert run("verify b.csv r.json")[:2] == (code, "")


def test_verify_rejects_a_graph_that_has_a_better_matching(run):
    run("solve b.csv -o r.json")
    Path("b.csv").write_text(BLOSSOMS.replace("d,g,1", "d,g,50"))
    code, _, err = run("verify b.csv r.json")
    assert code == 1
    assert "do not cover" in err


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        ("solve missing.csv", 2, "missing.csv: no such file"),
        ("solve .", 2, "is a directory"),
        ("solve b.csv --epsilon 2", 2, "between 0 and 1"),
        ("solve b.csv --epsilon nan", 2, "between 0 and 1"),
        ("solve b.csv --epsilon much", 2, "much"),
        ("solve --epsilom 0.1 b.csv", 2, "--epsilon"),
        ("solve b.csv -a gredy", 2, "did you mean 'greedy'"),
        ("solve b.csv --option x", 2, "NAME=VALUE"),
        ("solve b.csv -a scaling --option x=many", 2, "'many'"),
        ("solve b.csv -a mcgregor --option edge_order=odd", 2, "'odd'"),
        ("solve b.csv -o b.csv", 2, "would replace the input"),
        ("solve b.csv -o no/where.csv", 2, "no folder"),
        ("solve b.csv -o pairs.doc", 2, ".csv or .json"),
        ("solve b.csv --objective min-weight-perfect", 1, "no perfect matching"),
        ("verify b.csv b.csv", 2, "not JSON"),
        ("verify b.csv missing.json", 2, "missing.json: no such file"),
    ],
)
def test_errors_are_one_line_with_an_exit_code(run, line, code, message):
    found, out, err = run(line)
    assert (found, out, err.count("\n")) == (code, "", 1)
    assert message in err
    assert Path("b.csv").read_text() == BLOSSOMS


def test_algorithms_lists_the_registry(run):
    lines = run("algorithms")[1].partition("\n\n")[0].splitlines()
    assert [line.split()[0] for line in lines if line[0] != " "] == list(mwmlab.ALGORITHMS)


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numba", "scipy", "pyarrow", "pandas", "networkx", "matplotlib"}),
        (
            ["solve", "-"],
            {"pandas", "pyarrow", "networkx", "matplotlib", "seaborn", "typst", "jinja2"},
        ),
    ],
)
def test_commands_import_only_what_they_need(arguments, unwanted):
    script = f"import sys, mwmlab.cli; assert not mwmlab.cli.main({arguments}); print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", script], input=TABLE, text=True)
    assert not unwanted & set(output.splitlines()[-1].split())


def test_the_summary_says_what_was_read_and_hints_at_the_objective(run):
    Path("c.csv").write_text("a,b,cost,year\nx,y,5,1999\ny,z,3,2001\n")
    _, out, err = run("solve c.csv")
    assert "Read       edges from the columns a, b, cost\nUnused     the column year\n" in out
    assert err.startswith("mwmlab: hint: maximising the cost")
    assert run("solve c.csv --objective max-weight")[2] == ""


def test_a_doubt_qualifies_the_proof(run):
    Path("m.csv").write_text("5,9,1\n10,3,2\n8,7,4\n")
    _, out, err = run("solve m.csv")
    assert err.startswith("mwmlab: warning: ")
    assert "optimal, if the file was read as meant" in out


@pytest.mark.parametrize("marker", ["-1", "0.5", "inf", "x"])
def test_no_edge_and_size_survive_in_a_saved_result(run, marker):
    Path("n.csv").write_text(f"u,v,w\na,b,{marker}\nb,c,7\nc,d,3\ne,f,4\n")
    run(f"solve n.csv --no-edge {marker} --size 1 --objective min-weight-max-size -o r.json")
    assert run("verify n.csv r.json")[1].startswith("Valid: 1 pair of weight 3\n")


def test_labels_stay_text_in_a_workbook_and_where_semicolons_separate(run):
    Path("t.csv").write_text(f'u,v,w\n"x;=1+1",=2+2,5\nZoë,#N/A,{2**70}\n007,"a\x1b",1\n')
    run("solve t.csv -o pairs.xlsx")
    rows = list(openpyxl.load_workbook("pairs.xlsx").active.iter_rows(min_row=2))
    assert [[cell.value for cell in row] for row in rows] == [
        ["x;=1+1", "=2+2", 5],
        ["Zoë", "#N/A", str(2**70)],
        ["007", "a_x001B_", 1],
    ]
    assert {cell.data_type for row in rows for cell in row[:2]} == {"s"}
    run("solve t.csv -o pairs.csv")
    for separator in ",;":
        lines = csv.reader(Path("pairs.csv").read_text().splitlines(), delimiter=separator)
        assert not any(cell.startswith("=") for line in lines for cell in line)
    assert "x;=1+1" in mwmlab.read_graph("pairs.csv").labels


def test_a_users_algorithm_runs_and_is_checked(run):
    Path("own_solver.py").write_text(
        "import mwmlab\n"
        "def good(graph):\n    return mwmlab.match(graph, 'greedy').mate\n"
        "def bad(graph):\n    return [4, -1, -1, -1, 0] + [-1] * (graph.n - 5)\n"
    )
    code, out, _ = run("solve b.csv -a own_solver:good")
    assert code == 0
    assert "nothing about the optimum" in out
    assert run("solve b.csv -a own_solver:bad")[:2] == (1, "")
    assert "--spec needs --algorithm" in run("solve b.csv --spec s.toml")[2]


@pytest.mark.parametrize(
    ("last", "weight"), [("c,d", "3.59538626972463e+308"), ("a,c", "1.79769313486232e+308")]
)
def test_totals_beyond_the_largest_float_are_shown_as_reals(last, weight, tmp_path, capsys):
    graph, saved = tmp_path / "graph.csv", tmp_path / "saved.json"
    edges = "".join(f"{pair},{sys.float_info.max}\n" for pair in ("a,b", "b,c", last))
    graph.write_text(f"u,v,weight\n{edges}")
    assert main(["solve", str(graph), "--epsilon", "0.1", "-o", str(saved)]) == 0
    assert main(["verify", str(graph), str(saved)]) == 0
    said = capsys.readouterr().out
    assert said.count(weight) >= 2
    assert not re.search(r"\d{20}", said)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_sheet_of_costs_that_are_mostly_the_largest_float(tmp_path, capsys):
    most = repr(sys.float_info.max)
    rows = [f"{name},{most},{most},{most},{most}" for name in "wxy"]
    (sheet := tmp_path / "costs.csv").write_text(
        "\n".join([",a,b,c,d", *rows, f"z,3,1.25,2,{most}"])
    )
    assert main(["solve", str(sheet), "--objective", "min-weight-perfect"]) == 0
    assert "row z  column b" in capsys.readouterr().out
