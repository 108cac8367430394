import random
import re
import shlex
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from mwmlab import read_graph
from mwmlab.cli import main
from mwmlab.generators import replicate
from mwmlab.studies.searches.gadget_moves import changed, random_gadget
from mwmlab.studies.searches.slow_graphs import SlowSearch

# Quadratic only where a vertex has many neighbours, and its counter hides that.
MINE = """
import numpy as np
from mwmlab import Solution

def solve(graph):
    most = np.bincount(np.append(graph.u, graph.v)).max()
    for _ in range(most):
        for _ in range(most):
            pass
    return Solution(np.full(graph.n, -1), 0, {"work": graph.m})
"""


def modelled(seconds, work=lambda m: m):
    """A subject whose costs follow from the number of edges, with noise on the times."""
    noise = random.Random(0)

    def attempt(graph, seed, verified):
        taken = 1e-4 + seconds(graph.m) * (3 if noise.random() < 0.1 else noise.uniform(1, 1.4))
        return {"seconds": taken, "cpu_seconds": taken, "counters": {"work": work(graph.m)}}

    choice = SimpleNamespace(objective="max-weight")
    return SimpleNamespace(attempt=attempt, choice=choice, seconds=30)


@pytest.mark.parametrize(
    ("subject", "is_steep"),
    [
        (modelled(lambda m: 1e-6 * m), False),
        (modelled(lambda m: 1e-7 * m * np.log2(m + 1) ** 2), False),
        (modelled(lambda m: 1e-6 * m * (20 if m > 700 else 1)), False),
        (modelled(lambda m: 1e-6 * m + 1e-8 * m**2), True),
        (modelled(lambda m: 1e-6 * m, work=lambda m: m**2), True),
    ],
    ids=["linear", "logs", "one jump", "time", "work"],
)
def test_only_lasting_growth_is_steep(subject, is_steep):
    finds = []
    worst = SlowSearch(subject).search(2 if is_steep else 100, 60, finds.append)
    assert (worst.is_steep, bool(finds)) == (is_steep, is_steep)


def test_every_gadget_grows_with_its_copies():
    rng = np.random.default_rng(0)
    for gadget in (changed(rng, random_gadget(rng)) for _ in range(300)):
        assert replicate(gadget, 6).m - replicate(gadget, 5).m == gadget.edges_per_copy > 0


def test_time_that_a_counter_hides_is_found_and_repeats(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(MINE)
    assert main(["worst-case", "mine:solve", "--slow", "--tries", "2"]) == 1
    said = capsys.readouterr().out
    assert "1.00 for work: steep" in said
    graph = read_graph("slow-mine-solve.mtx")
    assert np.bincount(graph.u).max() > 1000
    assert main(shlex.split(re.search("^repeat +mwmlab (.*)", said, re.M)[1])) == 1
