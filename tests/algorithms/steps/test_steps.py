"""The steps are those of `match`, and each is what its sentence says."""

import sys
import threading
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from mwmlab import Graph, InfeasibleError, InputError, Points, explain, match
from mwmlab.algorithms.blossom import state, trees
from mwmlab.algorithms.duan_pettie import small_weight
from mwmlab.algorithms.steps import story
from mwmlab.algorithms.steps.recording import NARRATORS
from mwmlab.algorithms.steps.watching import watched_copy
from mwmlab.algorithms.tuning import blossom as tuning
from tests.algorithms.blossom.snapshot import clustered_graph, weighted_edges
from tests.algorithms.steps import claims

OBJECTIVES = ["max-weight", "max-weight-max-size", "min-weight-max-size"]


def random_graph(seed, n, degree=4):
    rng = np.random.default_rng(seed)
    u, v = np.triu_indices(n, 1)
    kept = rng.random(len(u)) < degree / n
    return Graph.from_edges(u[kept], v[kept], rng.integers(8, 14, kept.sum()), n=n)


def reweighted(graph, change):
    return Graph.from_edges(graph.u, graph.v, list(map(change, graph.weight.tolist())), n=graph.n)


def checked(graph, algorithm, **options):
    explanation, expected = explain(graph, algorithm, **options), match(graph, algorithm, **options)
    assert explanation.steps[-1].matching == expected.pairs
    assert explanation.result.counters == expected.counters
    claims.check_story(explanation)
    return explanation.steps


def count_kinds(seen, steps):
    seen.update(step.kind for step in steps)
    seen["nested"] += any(len(claims.roots(step)) < len(step.blossoms) for step in steps)
    seen["inner"] += any("two inner" in step.text for step in steps)


@pytest.mark.parametrize("is_crowded", [False, True])
def test_property_1_holds_after_each_step_of_small_weight(is_crowded, monkeypatch):
    if is_crowded:
        monkeypatch.setattr(state, "step_share", lambda adjacency: 0)
    seen = Counter()
    for seed in range(10 if is_crowded else 40):
        graph, k = clustered_graph(seed, heaviest=2 + seed % 11), 2 + seed % 3
        steps = checked(graph, "small-weight", epsilon=1 / k)
        claims.check_property_1(steps, weighted_edges(graph), k)
        count_kinds(seen, steps)
    wanted = ["pass"] if is_crowded else ["grow", "path", "shrink", "dissolve", "nested", "inner"]
    assert all(seen[kind] for kind in wanted), seen


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_exact_keeps_its_duals_feasible_and_its_pairs_tight(objective):
    seen = Counter()
    graphs = [clustered_graph(seed, heaviest=12) for seed in range(8)]
    for graph in [*graphs, random_graph(1, 45)]:
        steps = checked(graph, "exact", objective=objective)
        claims.check_complementary_slackness(steps)
        sign = -1 if objective.startswith("min") else 1
        duals = match(graph, objective=objective).duals
        assert steps[-1].y == {vertex: sign * y for vertex, y in duals.vertices.items()}
        count_kinds(seen, steps)
    assert all(seen[kind] for kind in ["bid", "grow", "path", "rest", "shrink"]), seen


@pytest.mark.parametrize("n", [12, 42])
@pytest.mark.parametrize("options", [{"size": 4}, {"cutoff": 10}])
def test_exact_with_a_size_or_a_cutoff(n, options):
    graph = random_graph(n, n)
    steps = checked(graph, "exact", **options)
    claims.check_complementary_slackness(steps)
    counted = {e: w for e, w in weighted_edges(graph).items() if w >= options.get("cutoff", 0)}
    assert steps[0].weights == counted


@pytest.mark.parametrize("algorithm", [name for name in NARRATORS if name != "small-weight"])
@pytest.mark.parametrize(
    "change",
    [lambda w: w, lambda w: w / 7 - 0.5, lambda w: w * 10**30 + 1, lambda w: 0.3 ** (9 * w)],
    ids=["integer", "real", "long", "far apart"],
)
def test_the_last_step_is_the_answer_of_match(algorithm, change):
    for seed in range(2):
        graph = reweighted(clustered_graph(seed, heaviest=12), change)
        steps = checked(graph, algorithm)
        if algorithm != "scaling":  # The weights that are shown are in the caller's unit.
            weights = weighted_edges(graph)
            heaviest = max(weights, key=weights.get)
            shown = next(step.weights[heaviest] for step in steps if heaviest in step.weights)
            assert 0.9 < shown / Fraction(weights[heaviest]) < 1.1


def test_exact_when_its_budgets_are_spent(monkeypatch):
    monkeypatch.setattr(tuning, "SEARCH_BUDGET", 0)
    monkeypatch.setattr(tuning, "SIZE_BUDGET", 0.05)
    monkeypatch.setattr(tuning, "GUESS_BUDGET_GROWTH", 4)
    graph = random_graph(1, 45)
    steps = checked(graph, "exact") + checked(graph, "exact", size=20)
    claims.check_complementary_slackness(steps)
    assert any(step.kind == "finish" for step in steps)
    assert any("guesses" in step.text for step in steps)


def test_scaling_shows_each_scale_of_the_paper():
    graph = reweighted(random_graph(0, 14), lambda w: 2 ** (w - 8) + w % 2)
    steps, weights = checked(graph, "scaling", x=40), weighted_edges(graph)
    openings = [step for step in steps[1:] if step.kind == "start"]
    for step in openings:
        top = int(step.stage.split()[-1])
        assert step.weights == {edge: 40 * weights[edge] // top for edge in step.weights}
        within = [one for one in steps if one.stage == step.stage and one.y]
        found = [replace(one, matching=[*{*one.matching} - {*step.matching}]) for one in within]
        claims.check_property_1(found, step.weights, k=1)
    assert len(openings) > 2


@pytest.mark.parametrize("algorithm", NARRATORS)
@pytest.mark.parametrize(
    "graph",
    [Graph.from_edges([], [], [], n=n) for n in (0, 1, 41)] + [[("a", "b", -1), ("b", "c", 0)]],
)
def test_a_graph_with_nothing_to_match(algorithm, graph, tmp_path):
    assert checked(graph, algorithm)[-1].matching == []
    explain(graph, algorithm).save(tmp_path / "steps.html")


@pytest.mark.parametrize("options", [{"cutoff": -np.inf}, {"x": np.int64(5)}])
def test_the_page_names_any_option_that_match_takes(options):
    ((name, value),) = options.items()
    assert f"{name} {value}" in explain([("a", "b", 1)], "scaling", **options)._repr_html_()


def test_steps_are_in_the_callers_labels():
    steps = explain(np.array([[1, 5, 2, 0], [4, 6, 1, 0]]), bipartite=True).steps
    assert steps[-1].matching == [(("row", 0), ("column", 1)), (("row", 1), ("column", 0))]
    assert steps[0].y["row", 0] == Fraction(5, 2)
    assert steps[1].text.startswith("row 0 is free")


def test_the_most_points_are_explained_as_a_list():
    points = Points(np.random.default_rng(0).random((64, 2)))
    explanation = explain(points, objective="min-weight-perfect")
    assert explanation.steps[-2].matching == match(points, objective="min-weight-perfect").pairs


def test_a_long_run_says_where_its_record_stops(monkeypatch):
    graph = clustered_graph(0, heaviest=12)
    whole = explain(graph).steps
    monkeypatch.setattr(story, "MOST_STEPS", 10)
    *first, last = explain(graph).steps
    assert first == whole[:10]
    assert "beyond these 10 steps" in last.text
    assert last.matching == whole[-1].matching == match(graph).pairs


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"graph": random_graph(0, 65)}, InputError, "at most 64 vertices, and this graph has 65"),
        ({"algorithm": "suitor"}, InputError, "cannot show 'suitor'; name one of small-weight"),
        ({"capacity": 2}, InputError, "takes no capacity"),
        ({"objective": "max-size"}, InputError, "cannot show max-size"),
        ({"epsilon": 0.1}, InputError, "exact takes no option 'epsilon'"),
        ({"size": 2}, InfeasibleError, "no matching of 2 pairs"),
    ],
)
def test_what_cannot_be_explained(arguments, error, message):
    with pytest.raises(error, match=message):
        explain(**{"graph": [("a", "b", 1)]} | arguments)


def test_a_watcher_sees_only_its_own_call():
    graph, roots, meanwhile = clustered_graph(0, heaviest=12), [], []

    def solve_elsewhere():
        meanwhile.append(match(graph, "small-weight").mate.tolist())

    def plant(call, search, root):
        roots.append(root)
        thread = threading.Thread(target=solve_elsewhere)
        thread.start()
        thread.join()
        solve_elsewhere()
        call(search, root)

    found = watched_copy(small_weight.solve, {trees.plant: plant})(graph, 0.1)
    assert roots == list(range(graph.n))
    assert meanwhile == [found.mate.tolist()] * 2 * graph.n


def test_a_debugger_stays_in_place_and_sees_the_kernels():
    entered, outer = set(), sys.gettrace()

    def trace(frame, *_):
        entered.add(frame.f_code)

    sys.settrace(trace)
    try:
        explain([("a", "b", 1)])
        assert sys.gettrace() is trace
    finally:
        sys.settrace(outer)
    assert trees.plant.__wrapped__.__code__ in entered
