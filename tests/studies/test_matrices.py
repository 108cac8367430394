import networkx as nx
import pytest
from scipy.optimize import linear_sum_assignment

from mwmlab import generate
from mwmlab.reports.analysis.results import load_results
from mwmlab.reports.publishing import sections_of
from mwmlab.studies.running.plan import plan
from mwmlab.studies.spec.study_spec import parse_spec
from tests.reports.synthetic import named

MINE = """
import numpy as np

def first_edge(graph):
    return [(graph.u[0], graph.v[0])]

def spoils(graph):
    graph.weight.setflags(write=True)
    graph.weight[0] += 1
    return []

def holed(n):
    costs = np.arange(n * (n + 1.0)).reshape(n, n + 1) % 17
    costs[:3, 1:] = np.nan
    return costs
"""


def test_all_has_scipy_only_on_matrices(tmp_path):
    spec = """
        [[instances]]
        generator = ["uniform-matrix", "uniform-points", "bipartite"]
        n = 20
        [[instances]]
        generator = "bipartite"
        n = 30
        algorithms = ["all", "scipy"]
    """
    jobs = plan(parse_spec(spec, tmp_path))
    counts = [[run.variant.name for run in job.runs].count("scipy") for job in jobs]
    assert counts == [1, 0, 0, 1]
    assert {job.describe()["kind"] for job in jobs} == {"generated"}


def test_exact_and_scipy_find_the_optimum_with_no_room_for_a_list(study, tmp_path, monkeypatch):
    monkeypatch.setenv("MWMLAB_MAX_EDGES", "3000")
    rows = study("""
        algorithms = ["exact", "certified", "scipy", "greedy"]
        objective = ["max-weight", "min-weight-max-size"]
        instances = [{ generator = ["score-matrix", "uniform-points"], n = 200 }]
    """)
    costs = generate("score-matrix", n=200).block(slice(None), 0, True)
    for own, maximise in ((rows[:4], True), (rows[4:8], False)):
        best = costs[linear_sum_assignment(costs, maximise)].sum()
        assert [own[0]["weight"], own[2]["weight"]] == pytest.approx([best, best])
    finished = [row["algorithm"] for row in rows if row["status"] == "ok"]
    assert finished == [
        "exact",
        "certified",
        "scipy",
        "exact",
        "scipy",
        "exact",
        "certified",
        "exact",
    ]
    assert {row["status"] for row in rows} == {"ok", "not-applicable"}
    assert "needs every edge, and a list of all 7,500 edges is too large" in rows[3]["detail"]

    blocks = [b for section in sections_of(load_results(tmp_path / "out")) for b in section.blocks]
    assert [cell.note for cell in named(blocks, "matrices").head[1:]] == ["50 × 150", "n = 200"]


def test_a_list_must_fit_the_studys_memory(study, tmp_path):
    [greedy] = study("""
        algorithms = "greedy"
        limits = { memory_gb = 1, optimum_seconds = 1e-6 }
        instances = [{ generator = "uniform-points", n = 6000 }]
    """)
    assert greedy["status"] == "not-applicable"
    assert greedy["detail"] == "it needs every edge, and the list is too large for 1 GB"


def test_users_code_meets_matrices(study, tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    first, spoils, exact = study("""
        [[instances]]
        generator = "uniform-matrix"
        n = 200
        algorithms = ["mine:first_edge", "mine:spoils"]
        [[instances]]
        generator = "mine:holed"
        n = 12
        algorithms = "exact"
        objective = "min-weight-max-size"
    """)
    assert first["weight"] == generate("uniform-matrix", n=200).weight[0]
    assert spoils["detail"] == "it changed the graph"
    cells = [(r, c) for r in range(12) for c in range(13) if r >= 3 or c == 0]
    theirs = nx.Graph((r, ~c, {"weight": (13 * r + c) % 17}) for r, c in cells)
    pairs = nx.min_weight_matching(theirs)
    assert exact["size"] == len(pairs) == 10
    assert exact["weight"] == sum(theirs.edges[pair]["weight"] for pair in pairs)
