from dataclasses import replace

from mwmlab import ALGORITHMS, match, read_graph
from mwmlab.cli import main


def test_the_saved_graph_holds_greedy_to_one_half(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["worst-case", "greedy", "--tries", "2000"]) == 0
    graph = read_graph("worst-greedy.mtx")
    ratio = match(graph, "greedy").weight / match(graph, "networkx").weight
    assert ratio < 0.51
    assert f"ratio      {ratio:.4f}" in capsys.readouterr().out


def test_a_false_guarantee_exits_with_1_and_leaves_the_evidence(tmp_path, monkeypatch, capsys):
    greedy = ALGORITHMS["greedy"]
    boaster = replace(
        greedy, name="boaster", solve=lambda graph: replace(greedy.solve(graph), guarantee=0.6)
    )
    monkeypatch.setitem(ALGORITHMS, "boaster", boaster)
    path = tmp_path / "evidence.mtx"
    assert main(["worst-case", "boaster", "--tries", "2000", "-o", str(path)]) == 1
    assert "below its guarantee" in capsys.readouterr().err
    assert match(path, boaster).weight < 0.6 * match(path, "networkx").weight


def test_an_option_that_the_algorithm_lacks_is_bad_usage(capsys):
    assert main(["worst-case", "greedy", "--epsilon", "0.1"]) == 2
    assert "takes no option 'epsilon'" in capsys.readouterr().err


def test_a_users_function_is_searched_and_may_crash(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(
        "import os\n"
        "def first(graph): return list(zip(graph.u[:1], graph.v[:1]))\n"
        "def dies(graph): return os.abort() if graph.m > 3 else []\n"
    )
    assert main(["worst-case", "mine:first", "--guarantee", "0.5", "--tries", "50"]) == 1
    assert "below its guarantee" in capsys.readouterr().err
    assert main(["worst-case", "mine:dies"]) == 1
    assert "Aborted" in capsys.readouterr().err
    assert read_graph("worst-mine-dies.mtx").m > 3
