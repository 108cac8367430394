import json
import subprocess
import sys
import time

import networkx as nx
import psutil
import pytest

from mwmlab import InputError, generate
from mwmlab.reports.analysis.results import load_results
from mwmlab.studies.fingerprints import ChangedError
from mwmlab.studies.running.runner import run_study
from mwmlab.studies.spec.study_spec import parse_spec
from mwmlab.studies.store import open_store, read_records

MISBEHAVING = """
import os, time
import numba, numpy as np

def first_edge(graph):
    print("chatter")
    return {(int(graph.v[0]), int(graph.u[0]))}

def raises(graph):
    return 1 / 0

def dies(graph):
    os.abort()

def hangs(graph):
    time.sleep(60 * (graph.m > 200))

def hoards(graph):
    block = np.ones(120_000_000)
    time.sleep(60)

def shares_a_vertex(graph):
    return [(0, 1), (1, 2)]

def invents_an_edge(graph):
    return [(0, graph.n - 1)]

def edits_the_graph(graph):
    graph.weight.flags.writeable = True
    graph.weight[:] = 1
    return []

def compiles_late(graph):
    if graph.m > 200 and not late.signatures:
        late(1)
    return []

@numba.njit
def late(x):
    return slow_to_compile(x)

def slow_to_compile(x):
    pass

@numba.extending.overload(slow_to_compile)
def _(x):
    time.sleep(1.5)
    return lambda x: x
"""

LOGGING = """
import pathlib, time
import helper

def solve(graph, seed):
    here = pathlib.Path(__file__).parent
    if graph.m > 200:
        with open(here / "calls", "a") as log:
            log.write(f"{seed}\\n")
        while seed == 2 and (here / "hold").exists():
            time.sleep(0.05)
    return helper.pairs(graph)
"""


@pytest.fixture
def calls(tmp_path):
    """Installs `mine:solve`, and returns the seeds that it was called with since the last look."""
    (tmp_path / "mine.py").write_text(LOGGING)
    (tmp_path / "helper.py").write_text("def pairs(graph): return []")
    log = tmp_path / "calls"

    def taken():
        seeds = log.read_text().split() if log.exists() else []
        log.unlink(missing_ok=True)
        return list(map(int, seeds))

    return taken


def test_every_failure_is_a_row_and_the_study_goes_on(study, tmp_path):
    (tmp_path / "bad.py").write_text(MISBEHAVING)
    expected = {
        "bad:raises": ("crash", "ZeroDivisionError: division by zero (bad.py, line 10)"),
        "bad:dies": ("crash", "Aborted"),
        "bad:hangs": ("timeout", "1 s"),
        "bad:shares_a_vertex": ("invalid", "two pairs"),
        "bad:invents_an_edge": ("invalid", ""),
        "bad:edits_the_graph": ("invalid", "changed the graph"),
        "small-weight": ("not-applicable", "integer weights"),
        "bad:compiles_late": ("ok", ""),
        "bad:first_edge": ("ok", ""),
    }
    rows = study(f"""
        algorithms = {list(expected)}
        limits.seconds = 1
        [[instances]]
        generator = "grid"
        m = 300
        weights = "uniform-real"
        [[instances]]
        generator = "grid"
        m = 4000
        weights = "uniform-real"
        algorithms = ["bad:hangs", "networkx"]
        [[instances]]
        generator = "grid"
        m = 20
        algorithms = "bad:hoards"
        limits = {{ memory_gb = 0.6, seconds = 30 }}
    """)
    for row, (status, detail) in zip(rows, expected.values(), strict=False):
        assert (row["status"], detail in row["detail"]) == (status, True), row
    *_, late, first_edge, larger, impractical, hoards = rows
    assert late["seconds"] < 0.5
    assert first_edge["weight"] == generate("grid", m=300, weights="uniform-real").weight[0]
    assert (larger["status"], "timeout on a smaller" in larger["detail"]) == ("skipped", True)
    assert (impractical["status"], "too slow" in impractical["detail"]) == ("skipped", True)
    assert hoards["status"] == "out-of-memory"


def test_ratios_are_against_the_optimum_or_else_a_proven_bound(study, tmp_path):
    karate, hard = study("""
        algorithms = "greedy"
        [[instances]]
        file = "networkx:karate"
        [[instances]]
        generator = "vertex-sum"
        m = 2000
        limits.optimum_seconds = 1e-6
    """)
    graph = nx.karate_club_graph()
    optimum = sum(graph.edges[pair]["weight"] for pair in nx.max_weight_matching(graph))
    assert (karate["optimum"], karate["ratio_against"]) == (optimum, "optimum")
    assert karate["ratio"] == karate["weight"] / optimum
    answers = read_records(tmp_path / "out")[karate["graph"]]["answers"]
    assert answers == {"exact": optimum, "networkx": optimum}
    assert (hard["optimum"], hard["ratio_against"]) == (None, "bound")
    assert 0.5 < hard["ratio"] == hard["weight"] / hard["bound"] < 1


def test_only_what_changed_is_run_again(study, calls, tmp_path):
    edges = [f"{i} {i + 1} 5\n" for i in range(300)]
    (tmp_path / "g.edges").write_text("".join(edges))
    spec = 'instances = ["g.edges"]\nalgorithms = "mine:solve"\n'

    def optima_found():
        return (tmp_path / "out" / "records.jsonl").read_text().count('"record": "graph"')

    first = study(spec)
    assert (study(spec), calls()) == (first, [0])
    assert (len(study(spec + "seeds = [0, 1]")), calls()) == (2, [1])
    assert (len(study(spec + "repeats = 2")), calls()) == (1, [0, 0])

    (tmp_path / "helper.py").write_text("def pairs(graph): return [(0, 1)]")
    assert (study(spec)[0]["weight"], calls(), optima_found()) == (5, [0], 1)

    (tmp_path / "g.edges").write_text("".join(edges).replace(" 5", " 7"))
    [row] = study(spec)
    assert (row["weight"], row["optimum"], optima_found()) == (7, 7 * 150, 2)


def test_an_edit_during_a_study_stops_it(calls, tmp_path):
    spec = 'algorithms = "mine:solve"\ninstances = [{ generator = "grid", m = 300 }]'

    def edit(*_):
        (tmp_path / "helper.py").write_text("def pairs(graph): return [(0, 1)]")

    with pytest.raises(ChangedError, match="the code of mine:solve"):
        run_study(parse_spec(spec, tmp_path), tmp_path / "out", progress=edit)
    assert calls() == []


def test_a_killed_study_resumes_and_leaves_no_process(study, calls, tmp_path):
    spec = """
        algorithms = "mine:solve"
        instances = [{ generator = "grid", m = 300, seeds = [0, 1, 2, 3] }]
    """
    (tmp_path / "s.toml").write_text(spec)
    (tmp_path / "hold").touch()
    start = "import sys, mwmlab.cli; sys.exit(mwmlab.cli.main())"
    command = [sys.executable, "-c", start, "study", "s.toml", "-o", "out"]
    with subprocess.Popen(command, cwd=tmp_path) as process:
        log = tmp_path / "calls"
        while process.poll() is None and not (log.exists() and "2" in log.read_text()):
            time.sleep(0.05)
        [worker] = psutil.Process(process.pid).children()
        process.kill()
    deadline = time.monotonic() + 10
    while worker.is_running() and worker.status() != psutil.STATUS_ZOMBIE:
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert calls() == [0, 1, 2]
    statuses = [row["status"] for row in load_results(tmp_path / "out").rows]
    assert statuses == ["ok", "ok", "pending", "pending"]

    with (tmp_path / "out" / "records.jsonl").open("a") as records:
        records.write('{"record": "run", "key": "cut sh')
    (tmp_path / "hold").unlink()
    assert [row["status"] for row in study(spec)] == ["ok"] * 4
    assert calls() == [2, 3]


def test_a_named_file_must_be_readable_but_a_folder_may_hold_anything(study, tmp_path):
    (tmp_path / "graphs").mkdir()
    (tmp_path / "graphs" / "bad.mtx").write_text("%%MatrixMarket matrix coordinate real general\n")
    (tmp_path / "graphs" / "good.edges").write_text("0 1 5\n1 2 6\n")
    with pytest.raises(InputError, match=r"instances\[0\]: .*bad\.mtx"):
        study('instances = ["graphs/bad.mtx"]')
    assert not (tmp_path / "out").exists()
    rows = study('instances = ["graphs"]\nalgorithms = "greedy"')
    assert [row["status"] for row in rows] == ["no-graph", "ok"]


def test_a_folder_in_use_or_of_another_version_is_refused(study, tmp_path):
    spec = 'instances = ["networkx:karate"]'
    with open_store(tmp_path / "out"), pytest.raises(InputError, match="another study"):
        study(spec)
    newer = json.dumps({"format": "mwmlab-study", "version": 99})
    (tmp_path / "out" / "study.json").write_text(newer)
    with pytest.raises(InputError, match="version 99"):
        study(spec)
    assert (tmp_path / "out" / "study.json").read_text() == newer
