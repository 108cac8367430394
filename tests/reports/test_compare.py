from dataclasses import replace
from pathlib import Path

import pytest

from mwmlab.cli import main
from mwmlab.reports.comparison.verdict import compare_studies
from tests.reports.synthetic import Solver, crash_on, store

GREEDY, MINE = Solver("greedy", 0.002), Solver("my:f", 0.02, 5)
EDITED = replace(MINE, code="edited")
DESIGN = {"families": ("random", "grid", "ties"), "sizes": (10_000, 100_000)}


@pytest.fixture
def compare(tmp_path, capsys):
    """The exit code and the output, for new solvers against the old ones."""

    def run(new, old=(GREEDY, MINE), **changed):
        store(tmp_path / "old", old, **DESIGN)
        store(tmp_path / "new", new, draw=1, **DESIGN | changed)
        code = main(["compare", str(tmp_path / "old"), str(tmp_path / "new")])
        return code, "".join(capsys.readouterr())

    return run


def test_unchanged_code_passes_with_a_page(compare, tmp_path):
    code, said = compare([GREEDY, MINE, Solver("my:<b>", label="<b>")])
    assert (code, said.count("no difference shown")) == (0, 2)
    page = (tmp_path / "new/compare.html").read_text()
    assert "Passed: 36 pairs" in page
    assert "&lt;b&gt;" in page


@pytest.mark.parametrize(
    ("change", "row"),
    [
        ({"time": 0.028}, "all graphs"),
        ({"time": lambda g: 0.035 if g["family"] == "grid" else 0.015}, "grid (6 graphs)"),
        ({"time": lambda g: 0.035 if g["m"] > 1e4 else 0.011}, "size 100,000"),
        ({"time": lambda g: 0.2 if [*g.values()][:3] == ["ties", 1e4, 1] else 0.02}, "seed 1"),
        ({"gap": 5.1}, "all graphs"),
        ({"gap": lambda g: 7 if g["family"] == "grid" else 4}, "grid"),
    ],
)
def test_a_regression_fails_even_if_the_mean_hides_it(change, row, compare):
    code, said = compare([GREEDY, replace(EDITED, **change)])
    word = "SLOWER" if "time" in change else "WORSE"
    assert code == 1
    assert any(row in line and word in line for line in said.splitlines())


@pytest.mark.parametrize("seeds", [1, 2])
def test_a_slowdown_that_grows_with_the_size_is_not_taken_for_noise(seeds, tmp_path):
    design = {"sizes": (10_000, 20_000, 40_000, 80_000), "seeds": seeds}
    quadratic = replace(EDITED, time=lambda graph: 0.02 * graph["m"] / 10_000)
    old, new = (store(tmp_path, [solver], **design) for solver in (MINE, quadratic))
    assert compare_studies(old, new).objections == ["a regression of my:f"]


def test_an_improvement_passes(compare):
    code, said = compare([GREEDY, replace(EDITED, time=0.005, gap=3)])
    assert (code, "faster, better" in said) == (0, True)


def test_a_heavier_matching_is_worse_when_minimising(tmp_path):
    design = {"objectives": [("min-weight-perfect", -(10**6))]}
    light = store(tmp_path, [MINE], **design)
    heavy = store(tmp_path, [replace(EDITED, gap=8)], **design)
    assert compare_studies(light, heavy).objections == ["a regression of my:f"]
    assert compare_studies(heavy, light).objections == []


@pytest.mark.parametrize(
    ("outcome", "message"),
    [
        (crash_on(1), "6 new failures"),
        ({"status": "timeout", "detail": ""}, "18 new failures"),
        ({"status": "skipped", "detail": "not installed"}, "not installed"),
        ({"guarantee": 0.99}, "broke its guarantee"),
        ({"verified": False}, "no longer verified"),
        (lambda graph: None if graph["seed"] else {}, "the new study is unfinished"),
    ],
)
def test_a_new_failure_or_a_gap_in_the_evidence_fails(outcome, message, compare):
    code, said = compare([GREEDY, replace(EDITED, outcome=outcome)])
    assert (code, message in said) == (1, True)


def test_it_never_passes_without_comparing(compare):
    assert "18 runs that could not be compared" in compare([GREEDY])[1]
    assert compare([GREEDY, MINE], seeds=2)[0] == 1
    assert compare([GREEDY, MINE], families=["other"])[0] == 2
    assert compare([Solver("gpa")])[0] == 2
    assert "not the same" in compare([GREEDY, MINE], objectives=[("max-weight", 999)])[1]
    broken = [GREEDY, replace(MINE, outcome=crash_on(0, 1, 2))]
    assert compare(broken, old=broken)[0] == 1


def test_an_old_failure_is_not_a_new_one(compare):
    flaky = [GREEDY, replace(MINE, outcome=crash_on(0))]
    code, said = compare(flaky, old=flaky)
    assert (code, "crash before, and crash now" in said) == (0, True)


def test_a_slower_machine_is_told_from_slower_code(compare):
    def slowed(factor, mine=1):
        return [replace(GREEDY, time=0.002 * factor), replace(EDITED, time=0.02 * factor * mine)]

    assert compare(slowed(1.4))[0] == 0
    assert "too much to allow for" in compare(slowed(2))[1]
    code, said = compare(slowed(3), processor="6502")
    assert (code, "The machines differ: Z80" in said) == (0, True)
    assert compare(slowed(0.5, mine=1.6), processor="6502")[0] == 1


def test_repeats_that_disagree_widen_the_interval(compare):
    restless = replace(EDITED, time=0.028, outcome={"times": [1, 1.4, 1.5]})
    code, said = compare([replace(GREEDY, outcome=restless.outcome), restless])
    assert (code, "differ by about 40%" in said) == (0, True)


@pytest.mark.parametrize("design", [{"seeds": 1}, {"families": ("random", "grid")}], ids=str)
def test_false_alarms_are_rare(design, tmp_path):
    studies = [store(tmp_path, [GREEDY, MINE], noise=0.12, draw=d, **design) for d in range(5)]
    pairs = [(old, new) for old in studies for new in studies if old is not new]
    assert sum(bool(compare_studies(*pair).objections) for pair in pairs) <= 1


def test_studies_of_version_1_can_be_compared(tmp_path, capsys):
    stored = str(Path(__file__).parents[1] / "stored/v1/study")
    assert main(["compare", stored, stored, "-o", str(tmp_path)]) == 0
    assert "In 7 of 7 pairs, the two are one" in capsys.readouterr().out
    assert (tmp_path / "compare.csv").read_text().startswith("Algorithm,")


def test_a_change_of_threads_is_named(compare):
    _, said = compare([GREEDY, replace(EDITED, time=0.012, outcome={"threads": 2})])
    assert "my:f had 1 before and 2 now" in " ".join(said.split())
    assert "threads differ" not in compare([GREEDY, EDITED])[1]


def test_a_released_study_gave_every_core_to_those_that_take_threads(tmp_path):
    runs = store(tmp_path, [GREEDY, Solver("suitor", options={"threads": None})], seeds=1).runs
    assert runs["variant"].tolist() == ["greedy", "suitor (threads = 2)"]
