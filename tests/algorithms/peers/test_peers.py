import signal
import sys
import threading
import time

import numpy as np
import psutil
import pytest

import mwmlab
from mwmlab.algorithms import MissingPeerError, NotApplicableError, Objective
from mwmlab.algorithms.peers.child import run_child
from mwmlab.algorithms.peers.lemon_peer import solve_batch
from tests.oracles import brute_force, networkx_optimum
from tests.sample_graphs import from_triples, path, random_graphs


def require(name):
    if advice := mwmlab.ALGORITHMS[name].missing():
        pytest.skip(advice)


def check_objective(graph, name, objective):
    optimum = brute_force(graph, objective)
    if optimum is None:
        with pytest.raises(mwmlab.InfeasibleError, match="no perfect matching"):
            mwmlab.match(graph, name, objective=objective)
        return
    result = mwmlab.match(graph, name, objective=objective)
    assert result.weight == pytest.approx(optimum[0], abs=1e-9)
    assert objective == "max-weight" or result.size == optimum[1]


@pytest.mark.parametrize("objective", Objective)
@pytest.mark.parametrize("weights", ["negative-and-zero", "signed-reals"])
def test_networkx_and_both_oracles_agree_on_every_objective(objective, weights):
    for graph in random_graphs(weights, 40):
        check_objective(graph, "networkx", objective)
        by_force, by_networkx = brute_force(graph, objective), networkx_optimum(graph, objective)
        assert (by_force and by_force[0]) == (by_networkx and by_networkx[0])


@pytest.mark.parametrize("name", ["rustworkx", "lemon"])
def test_objectives_of_the_other_exact_peers(name):
    require(name)
    # The four objectives have three different answers here, and the parallel edge counts in two.
    graph = from_triples([(0, 1, 2), (0, 1, -1), (1, 2, 9), (2, 3, 2)])
    for objective in mwmlab.ALGORITHMS[name].objectives:
        check_objective(graph, name, objective)
    check_objective(path([1, 1]), name, "min-weight-perfect")


@pytest.mark.parametrize("objective", ["max-weight", "min-weight-perfect"])
def test_lemon_solves_a_mixed_batch(objective):
    require("lemon")
    kinds = ["ties", "negative-and-zero", "near-1e-300", "near-1e300"]
    graphs = [graph for weights in kinds for graph in random_graphs(weights, 60)]
    for graph, solution in zip(graphs, solve_batch(graphs, objective), strict=True):
        optimum = brute_force(graph, objective)
        assert (solution is None) == (optimum is None)
        if optimum is not None:
            weights = Objective(objective).weights(graph)[solution.mate[graph.u] == graph.v]
            assert weights.sum() == pytest.approx(optimum[0], rel=1e-9, abs=0)


def test_lemon_refuses_what_would_overflow():
    require("lemon")
    with pytest.raises(NotApplicableError, match="overflow"):
        mwmlab.match(path([2**62]), "lemon")


@pytest.mark.parametrize("name", ["networkx", "lemon"])
@pytest.mark.parametrize(
    ("objective", "edges"),
    [
        ("max-weight", [(0, 1, 5e-324), (2, 3, 2e307)]),
        ("max-weight", [(0, 1, 1e-300), (2, 3, 1e200)]),
        ("min-weight-perfect", [(0, 1, 0), (1, 2, 0), (2, 3, 0), (0, 3, 5e-324), (0, 2, 2e307)]),
        ("min-weight-perfect", [(0, 1, 5e-324), (1, 2, 0), (2, 3, 0), (0, 3, 0), (0, 2, 2e307)]),
        ("min-weight-perfect", [(0, 1, 0.1), (1, 2, 0.2), (2, 3, 0.1), (0, 3, 0.2), (0, 2, -1e30)]),
        ("min-weight-perfect", [(0, 1, 0.2), (1, 2, 0.1), (2, 3, 0.2), (0, 3, 0.1), (0, 2, -1e30)]),
        ("min-weight-perfect", [(0, 1, 0.2), (1, 2, 0.1), (2, 3, 0.2), (0, 3, 0.1), (0, 2, 1e308)]),
    ],
)
def test_light_edges_are_not_lost_beside_heavy_ones(name, objective, edges):
    require(name)
    graph = from_triples(edges)
    try:
        result = mwmlab.match(graph, name, objective=objective)
    except NotApplicableError:
        assert (name, objective) == ("lemon", "min-weight-perfect")
        assert any(weight in (5e-324, -1e30) for *_, weight in edges)
    else:
        assert (result.weight, result.size) == brute_force(graph, objective)


def test_networkit_finds_our_suitors_pairs():
    require("networkit-suitor")
    graph = mwmlab.generate("power-law", m=20_000, weights="uniform-real")
    theirs, ours = (mwmlab.match(graph, name).mate for name in ("networkit-suitor", "suitor"))
    assert np.array_equal(theirs, ours)


def test_a_missing_peer_says_how_to_install_it(monkeypatch, tmp_path):
    monkeypatch.setenv("MWMLAB_CACHE", str(tmp_path))
    monkeypatch.setenv("CXX", str(tmp_path / "no-compiler"))
    monkeypatch.setitem(sys.modules, "rustworkx", None)
    monkeypatch.setitem(sys.modules, "networkit", None)
    advice = {
        "lemon": "liblemon-dev",
        "rustworkx": "pip install rustworkx",
        "networkit-suitor": "pip install networkit",
    }
    for name, words in advice.items():
        with pytest.raises(MissingPeerError, match=words):
            mwmlab.match(path([1]), name)


def test_a_crash_stays_in_the_child():
    with pytest.raises(NotApplicableError, match="peer failed with exit status 1: out of memory"):
        run_child("peer", [sys.executable, "-c", "raise SystemExit('out of memory')"])


def test_ctrl_c_ends_the_child():
    require("lemon")
    graph = mwmlab.generate("vertex-sum", m=300_000)  # LEMON needs a minute.
    mwmlab.match(path([1]), "lemon")
    children = []

    def press_ctrl_c():
        children.extend(c for c in psutil.Process().children() if c.name().startswith("lemon"))
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    former = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(1, press_ctrl_c).start()
    started = time.perf_counter()
    with pytest.raises(KeyboardInterrupt):
        mwmlab.match(graph, "lemon")
    signal.signal(signal.SIGINT, former)
    assert time.perf_counter() - started < 3
    assert [len(group) for group in psutil.wait_procs(children, timeout=2)] == [1, 0]
