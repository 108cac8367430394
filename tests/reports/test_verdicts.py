"""What the report says of made-up studies."""

import itertools

import pytest

from mwmlab import ALGORITHMS
from mwmlab.reports.analysis.results import ratio_and_gap
from mwmlab.reports.analysis.standings import standings
from mwmlab.reports.analysis.variants import Variant, variants_in
from mwmlab.reports.document import Figure
from mwmlab.reports.figures.styles import panel_groups, styles_for
from mwmlab.reports.outline import sections_of
from tests.reports.synthetic import Solver, crash_on, named, prose, rows_of, store

GREEDY, EXACT = Solver("greedy", 0.002, 9.3), Solver("exact", 0.5, 0)


@pytest.fixture
def report(tmp_path):
    def blocks(solvers, **design):
        sections = sections_of(store(tmp_path, solvers, **design))
        return [block for section in sections for block in section.blocks]

    return blocks


def marks(blocks):
    [panel] = named(blocks, "trade-off", Figure).panels
    return {series.variant: series for series in panel.series if len(series.x) == 1}


def test_each_setting_is_a_point_and_the_best_is_named(report):
    gaps = {0.1: 14, 0.3: 11, 0.5: 6.1, 0.7: 8, 0.9: 12}
    blocks = report([GREEDY, *(Solver("my:f", 0.02, gap, {"a": a}) for a, gap in gaps.items())])
    assert set(marks(blocks)) == {"greedy", *(f"my:f (a = {a})" for a in gaps)}
    assert "on 3 graphs, a = 0.5 comes nearest to the optimum, with a mean gap of 6.2%" in prose(
        blocks
    )
    assert "is 3.2 (2" in prose(blocks)
    assert "at least as good" not in prose(blocks)
    line, _, rival = named(blocks, "against-a", Figure).panels[1].series
    assert (line.x, rival.label) == (list(gaps), "greedy")
    assert line.y == pytest.approx(list(gaps.values()), rel=0.02)


@pytest.mark.parametrize("name", ["trade-off", "trade-off-by-graph"])
def test_solvers_without_a_gap_get_a_row_each_and_the_least_gap_brings_its_axis_back(report, name):
    def figure(gap):
        return named(report([EXACT, Solver("my:f", 0.1, gap)]), name, Figure)

    level = figure(0)
    [panel] = level.panels
    rows = {series.variant: panel.y.names[series.y[0]] for series in panel.series}
    assert rows == {"my:f": "my:f", "exact": "exact"}
    assert [series.x[0] for series in panel.series] == pytest.approx([0.1, 0.5], rel=0.1)
    assert "Every gap is 0" in level.caption

    apart = figure(0.001)
    assert not apart.panels[0].y.names
    assert "Every gap is 0" not in apart.caption


def test_two_options_at_once_get_a_plot_each_and_a_failed_setting_cannot_win(report):
    solvers = [
        Solver("my:f", 0.02, 10 - depth - 3 * (rule == "b"), {"depth": depth, "rule": rule})
        for depth, rule in itertools.product([1, 2, 3], "ab")
    ]
    solvers[-1].outcome = crash_on(0)
    blocks = report([GREEDY, *solvers])
    assert "depth = 2, rule = b comes nearest" in prose(blocks)
    by_rule = named(blocks, "against-rule", Figure).panels[0]
    assert by_rule.x.names == ["a", "b"]
    labels = [series.label for series in by_rule.series if series.shape == "line"]
    assert labels == [f"my:f (depth = {depth})" for depth in (1, 2, 3)]
    assert named(blocks, "against-depth", Figure).panels[0].x.scale == "linear"


def test_a_copy_that_crashes_on_hard_graphs_gains_nothing_and_costs_no_evidence(report):
    def cost(graph):
        return 5 if graph["seed"] < 3 else 1

    greedy = Solver("greedy", lambda graph: 0.01 * cost(graph), lambda graph: 3 * cost(graph))
    copy = Solver("my:copy", greedy.time, greedy.gap, outcome=crash_on(0, 1, 2))
    blocks = report([copy, greedy, EXACT], seeds=5)
    rows, points = rows_of(blocks, "standings"), marks(blocks)
    assert rows["greedy"][-2:] == ["5", "on the Pareto front"]
    assert rows["my:copy"][1:] == ["(3.0%)", "(3.0%)", "2", "crash in 3 of 5 runs"]
    assert points["my:copy"].shape == "hollow"
    assert points["my:copy"].y == pytest.approx(points["greedy"].y)
    assert points["my:copy"].x == pytest.approx(points["greedy"].x, rel=0.1)
    assert {row[0] for row in rows_of(blocks, "picks").values()} == {"greedy", "exact"}
    assert rows_of(blocks, "trade-off-by-graph")["my:copy"][0].startswith("(")
    assert "2 graphs that both finished, it has no difference shown in time" in prose(blocks)
    assert "Traceback:\n  <here>" in prose(blocks)


def test_a_subject_that_never_reaches_the_largest_size_is_compared_on_a_smaller(report):
    timeout = {"status": "timeout", "detail": ""}
    mine = Solver("my:f", 1, 2, outcome=lambda graph: timeout if graph["m"] > 1e4 else {})
    blocks = report([mine, GREEDY], sizes=(10_000, 100_000))
    assert rows_of(blocks, "paired")["my:f"][-1] == "slower, better"
    assert "on 3 graphs, with timeout in 3 of 6 runs" in prose(blocks)


def test_many_copies_of_one_algorithm_seldom_get_any_verdict(tmp_path):
    copies = [Solver(f"my:copy{number}", 0.011 if number == 0 else 0.01) for number in range(8)]
    alarms = 0
    for draw in range(10):
        place = standings(store(tmp_path, copies, seeds=4, noise=0.15, draw=draw).runs)
        diffs = [place.compare(*pair) for pair in itertools.combinations(place.finished, 2)]
        alarms += any(diff.time.sign or diff.gap.sign for diff in diffs)
    assert alarms == 0


def test_noise_decides_neither_the_front_nor_the_advice(report):
    blocks = report([Solver("my:copy", 0.0021, 9.3), GREEDY], noise=0)
    assert "no difference shown between greedy and my:copy" in prose(blocks)
    assert "at least as good" not in prose(blocks)
    assert "pick my:copy or greedy (" in prose(blocks)
    assert "greedy is both faster and" in prose(
        report([Solver("my:copy", 0.02, 9.3), GREEDY, EXACT])
    )


@pytest.mark.parametrize(
    ("objective", "best", "weight", "ratio", "gap"),
    [
        ("max-weight", 0, 0, 1, 0),
        ("max-weight-max-size", -10, -20, 0.5, 100),
        ("max-weight-max-size", 10, -5, -0.5, 150),
        ("min-weight-perfect", 100, 125, 0.8, 25),
        ("min-weight-perfect", -100, -75, 0.75, 25),
        ("min-weight-perfect", 0, 3, 0, 100),
        ("min-weight-max-size", 10**400, 2 * 10**400, 0.5, 100),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_ratio_and_a_gap_under_every_sign(objective, best, weight, ratio, gap):
    assert ratio_and_gap(best, weight, objective) == (ratio, gap)


@pytest.mark.parametrize(("optimum", "gap"), [(1000, "30%"), (-1000, "30%"), (0, "100%")])
def test_objectives_are_kept_apart(optimum, gap, report):
    mine = Solver("my:f", gap=lambda graph: 30 if graph["objective"].startswith("min") else 2)
    objectives = [("max-weight", 10**6), ("min-weight-perfect", optimum)]
    blocks = report([mine, EXACT], objectives=objectives)
    assert rows_of(blocks, "standings")["my:f"][1] == "2.0%"
    assert rows_of(blocks, "standings-min-weight-perfect")["my:f"][1] == gap
    assert rows_of(blocks, "paired-min-weight-perfect")["my:f"][-1] == "faster, worse"
    assert "Where lighter is better" in prose(blocks)
    assert "disagree" not in prose(blocks)


def test_labels_counters_memory_and_doubts_are_shown(report):
    outcome = {"verified": False, "size": None, "peak_memory_mb": 12.3, "counters": {"heat": 0.25}}
    lost = {"record": "lost-worker", "key": "lost", "worker": "node-7", "instance": "random"}
    blocks = report(
        [Solver("my:f", label="Mine", outcome=outcome), GREEDY],
        more_records=[lost | {"graph": "max-weight random 10000 0"}],
    )
    assert rows_of(blocks, "standings")["Mine†"][3] == "12 MB"
    assert rows_of(blocks, "counters") == {"Mine†": ["0.2500"]}
    assert "The weights of Mine are unverified" in prose(blocks)
    assert "every matching passed" not in prose(blocks)
    assert "node-7" in prose(blocks)


def test_work_is_preferred_to_edge_scans_and_rounds_stand_beside_their_rivals(report):
    def counting(**powers):
        return lambda graph: {"counters": {k: graph["m"] ** p for k, p in powers.items()}}

    def quadratic(graph):
        return 1e-6 * graph["m"]

    solvers = [
        Solver("scaling", quadratic, outcome=counting(edge_scans=1, rounds=1)),
        Solver("roma", quadratic, outcome=counting(edge_scans=1, work=2)),
        Solver("parallel-two-thirds", outcome=counting(work=1, rounds=0.25)),
        Solver("suitor"),
    ]
    blocks = report(solvers, sizes=(10_000, 40_000, 160_000), seeds=1)
    assert rows_of(blocks, "exponents-m")["roma"][-1] == "2.00 ± 0.00"
    assert "The time of scaling parts from its work" in prose(blocks)
    assert "The time of roma" not in prose(blocks)
    assert list(rows_of(blocks, "rounds")) == ["suitor", "roma", "parallel-two-thirds"]
    assert named(blocks, "rounds-against-n", Figure).panels[0].series[0].y[-1] == 20


@pytest.mark.parametrize("others", [[], [GREEDY]])
@pytest.mark.parametrize("seeds", [(0,), (0, 1, 2)])
def test_a_study_in_which_every_setting_fails_names_no_winner(seeds, others, report):
    solvers = [Solver("my:f", options={"a": a}, outcome=crash_on(*seeds)) for a in (1, 2)]
    said = prose(report([*solvers, *others]))
    assert f"my:f crashed in {2 * len(seeds)} of 6 runs" in said
    assert "comes nearest" not in said


@pytest.mark.parametrize("own", [0, 2, 7, 20])
def test_everyone_has_a_look_and_a_users_algorithm_has_rivals_in_its_panel(own):
    mine = [f"my:f{number}" for number in range(own)]
    variants = [Variant(name, name, name, name in mine) for name in [*ALGORITHMS, *mine]]
    styles, groups = styles_for(variants), panel_groups(variants).values()
    assert len({(style.colour, style.marker) for style in styles.values()}) == len(variants)
    assert len({styles[name].colour for name in mine}) == own
    assert {name for group in groups for name in group} == set(styles)
    assert all(set(group) & set(ALGORITHMS) for group in groups)
    assert max(map(len, groups)) <= 9


def test_settings_that_read_alike_are_still_two(tmp_path):
    results = store(tmp_path, [Solver("my:f", options={"a": a}) for a in (1, "1")])
    assert len(variants_in(results.runs)) == 2


def test_an_exact_solver_that_missed_graphs_is_not_drawn_with_its_rivals_gap(report):
    greedy = Solver("greedy", lambda graph: 0.01, lambda graph: 3 * (graph["seed"] < 3))
    crashes = crash_on(0, 1, 2)
    peer = Solver("rustworkx", greedy.time, 0, outcome=lambda one: crashes(one) or {"guarantee": 1})
    points = marks(report([peer, greedy], seeds=5))
    assert (points["rustworkx"].shape, points["rustworkx"].y) == ("hollow", [0])
