import math
import random
import re
import shlex
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from mwmlab import InputError, Points, match, read_graph, verify
from mwmlab.algorithms.tuning import approximations
from mwmlab.cli import main
from mwmlab.generators import replicate
from mwmlab.studies.searches.gadget_moves import changed, random_gadget
from mwmlab.studies.searches.growth import Cost, Growth
from mwmlab.studies.searches.pattern_files import read_pattern, write_input, write_pattern
from mwmlab.studies.searches.recipes import KINDS, Recipe, random_recipe, thresholds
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


def modelled(seconds, work=lambda m: m, name="mine"):
    """A subject whose costs follow from the number of edges, with noise on the times."""
    noise = random.Random(0)

    def attempt(graph, seed, verified):
        taken = 1e-4 + seconds(graph.m) * (3 if noise.random() < 0.1 else noise.uniform(1, 1.4))
        return {"seconds": taken, "cpu_seconds": taken, "counters": {"work": work(graph.m)}}

    choice = SimpleNamespace(objective="max-weight")
    variant = SimpleNamespace(name=name, code=None)
    return SimpleNamespace(attempt=attempt, choice=choice, variant=variant, seconds=30)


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


def test_every_recipe_gives_an_input_of_about_its_size_that_can_be_solved(tmp_path):
    rng = np.random.default_rng(0)
    for recipe in (random_recipe(rng, KINDS, []) for _ in range(60)):
        graph = recipe.graph(300 if recipe.kind == "points" else 3000)
        size = 10 * graph.n if recipe.kind == "points" else graph.m
        assert size == pytest.approx(3000, rel=0.2), recipe
        verify(graph, match(graph, objective="min-weight-max-size"))
        write_pattern(recipe, tmp_path / "recipe.json")
        assert read_pattern(tmp_path / "recipe.json") == recipe


def test_a_block_of_far_weights_leaves_some_rows_too_few_columns(tmp_path):
    recipe = Recipe("matrix", "uniform-matrix", aspect=1, far=10**9, share=0.2)
    matrix = np.load(write_input(recipe, 100**2, tmp_path / "slow.mtx"))["matrix"]
    assert (matrix == 10**9).sum() == (matrix[:20, 10:] == 10**9).sum() == 20 * 90


@pytest.mark.parametrize("kind", KINDS)
def test_the_two_sizes_lie_on_both_sides_of_a_threshold(kind, monkeypatch):
    monkeypatch.setattr(approximations, "EDGES_FOR_THREADS", 70_000)
    name = "approximations.EDGES_FOR_THREADS"
    assert name in thresholds()
    recipe = replace(random_recipe(np.random.default_rng(1), [kind], []), threshold=name)
    below, above = (recipe.graph(round(s * recipe.size_at_threshold())).m for s in (0.95, 1.05))
    assert 60_000 < below < 70_000 < above < 80_000


@pytest.mark.parametrize(("factor", "is_jump"), [(1, False), (1.3, False), (4, True), (0.25, True)])
def test_a_jump_at_a_threshold_is_found_in_either_direction(factor, is_jump):
    limit = approximations.EDGES_FOR_THREADS
    subject = modelled(lambda m: 1e-6 * m * (factor if m > limit else 1))
    recipe = Recipe("list", "gnm", "uniform", threshold="approximations.EDGES_FOR_THREADS")
    assert SlowSearch(subject).measure(recipe).is_find == is_jump


@pytest.mark.parametrize(("name", "gets_points"), [("exact", True), ("greedy", False)])
def test_only_an_algorithm_that_needs_no_list_is_given_points(name, gets_points):
    subject, seen = modelled(lambda m: 1e-4 * m, name=name), set()
    attempt = subject.attempt
    subject.attempt = lambda graph, *more, **named: (
        seen.add(type(graph)) or attempt(graph, *more, **named)
    )
    list(SlowSearch(subject).among_recipes(4, math.inf, ["points"]))
    assert (Points in seen) == gets_points


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"format": "mwmlab-recipe", "kind": "list", "shape": "gird"}', "did you mean 'grid'"),
        ('{"format": "mwmlab-recipe", "version": 2}', "has version 2"),
        ('{"format": "mwmlab-recipe", "colour": 2}', "no gadget and no recipe"),
        ("[1]", "no gadget and no recipe"),
    ],
)
def test_a_bad_file_is_named(tmp_path, content, message):
    (tmp_path / "bad.json").write_text(content)
    with pytest.raises(InputError, match=f"bad.json.*{message}"):
        read_pattern(tmp_path / "bad.json")


@pytest.mark.parametrize(("power", "is_steep"), [(1, False), (1.7, True)])
def test_time_that_the_cache_can_explain_is_steep_only_with_the_work(power, is_steep):
    costs = [Cost(m, m**1.7, m**power) for m in (1000, 2000, 4000, 8000)]
    assert Growth(Recipe("list", "gnm", "uniform"), costs).is_steep == is_steep
