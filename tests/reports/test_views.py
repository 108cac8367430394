"""Choosing the runs, a baseline, the axes and the size of a figure."""

import csv
import io

import matplotlib.text
import pytest
from PIL import Image

from mwmlab.cli import main
from mwmlab.graphs import InputError
from mwmlab.reports.analysis.results import load_results
from mwmlab.reports.document import Figure
from mwmlab.reports.outline import exhibits
from mwmlab.reports.publishing import named_figure, named_table
from mwmlab.reports.view import View
from tests.reports.restated import answer_to, study
from tests.reports.synthetic import Solver

RIVALS = ["greedy", "preis", "suitor", "gpa", "roma", "three-quarters", "scaling", "certified"]


def using(memory, **counters):
    return {"peak_memory_mb": memory, "memory_with_graph_mb": memory + 5, "counters": counters}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    solvers = [
        Solver("my:f", 0.01 * a, 8 / a, {"a": a}, using(a, size=a, work=a)) for a in (4, 1, 2)
    ]
    solvers += [Solver(name, 0.002 * (1 + n), outcome=using(30)) for n, name in enumerate(RIVALS)]
    study(
        folder,
        solvers,
        families=["grid", "random"],
        sizes=(10_000, 20_000, 40_000),
        seeds=1,
        noise=0,
    )
    return folder


@pytest.fixture(scope="module")
def results(folder):
    return load_results(folder)


def figure_of(results, name, view):
    return next(b for b in exhibits(results, view) if isinstance(b, Figure) and b.name == name)


def spots(results, view):
    [panel] = figure_of(results, "trade-off", view).panels
    return panel, {s.variant: (*s.x, *s.y) for s in panel.series if s.variant and len(s.x) == 1}


@pytest.mark.parametrize(
    ("only", "runs"),
    [
        ({"algorithm": "greedy,gpa"}, 12),
        ({"algorithm": ["greedy"], "m": "1e4,20000"}, 4),
        ({"instance": "grid m=10,000,random m=40,000"}, 22),
        ({"a": 2}, 6),
    ],
)
def test_only_keeps_the_runs_that_meet_every_condition(only, runs, results):
    chosen = View(only).chosen_from(results)
    assert len(chosen.runs) == len(chosen.rows) == runs


def test_a_report_of_some_runs_says_so_and_has_no_other(folder, tmp_path):
    only = ["--only", "algorithm=greedy,gpa", "--only", "family=grid"]
    assert main(["report", str(folder), "-o", str(tmp_path / "new"), *only]) == 0
    page = (tmp_path / "new/report.html").read_text()
    assert "only the runs with algorithm = greedy,gpa and family = grid" in page
    assert "roma" not in page
    assert len(list(csv.DictReader(io.StringIO((tmp_path / "new/results.csv").read_text())))) == 6
    assert not (folder / "report.html").exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--only", "algorithm"], "COLUMN=A,B"),
        (["--only", "colour=red"], "choose by one of: algorithm"),
        (["--only", "algorithm=greedy,gready"], "no run has algorithm = 'gready'; the values are"),
        (["--only", "algorithm=greedy", "--only", "a=1"], "no run has algorithm = greedy and a"),
        (["--baseline", "lemon"], "the baseline 'lemon' has no finished run"),
        (["--baseline", "my:f"], "could be any of: my:f (a = 4)"),
        (["--figure-size", "3.3"], "such as 3.3x2.4"),
        (["--figure-size", "800x600"], "1.5 to 40 inches"),
        (["--x", "heat"], "no run has the measure 'heat'; this study has: time"),
        (["--x", "n"], "no family has three values"),
        (["--x", "work", "--figure", "guarantees.pdf"], "take other axes"),
    ],
)
def test_a_bad_choice_is_refused_before_anything_is_written(
    flags, message, folder, tmp_path, capsys
):
    assert main(["report", str(folder), "-o", str(tmp_path / "new"), *flags]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "new").exists()


def test_everything_is_compared_with_the_baseline(results):
    view = View(baseline="preis")
    paired = named_table(results, "paired", view).set_index("Algorithm")
    assert set(paired["Rival"]) == {"preis"}
    assert paired.loc[["greedy", "gpa"], "Time (×)"].tolist() == pytest.approx([0.5, 2])
    assert named_table(results, "instances", view).iloc[-1]["gpa (×)"] == pytest.approx(2)
    assert "Against preis, it takes 10 (" in answer_to("compare", results, view)


def test_the_settings_of_an_algorithm_are_joined_in_order(results):
    panel, _ = spots(results, View())
    [curve] = [series for series in panel.series if series.shape == "curve"]
    assert (curve.label, curve.x) == ("my:f", pytest.approx([0.04, 0.08, 0.16]))


def test_any_measure_is_an_axis(results):
    panel, marks = spots(results, View(x="peak_memory_mb", y="seconds"))
    assert (panel.x.label, panel.y.label) == ("Peak memory (MB)", "Time (s)")
    assert marks["greedy"] == pytest.approx((30, 0.008))
    _, marks = spots(results, View(x="counter_size", y="work"))
    assert marks == {f"my:f (a = {a})": (a, a) for a in (1, 2, 4)}


def test_with_m_as_an_axis_a_measure_is_followed_as_the_graph_grows(results):
    figure = figure_of(results, "trade-off", View(x="m", y="work"))
    line = figure.panels[0].series[0]
    assert (line.x, line.y) == ([10_000, 20_000, 40_000], [4, 4, 4])


def test_beside_a_program_every_memory_includes_the_graph(tmp_path):
    program = Solver("mine", outcome={"peak_memory_mb": 20, "memory_with_graph_mb": 20})
    solvers = [program, Solver("greedy", outcome=using(1))]
    results = study(tmp_path, solvers, {"mine": {"command": ["./mine"]}})
    assert named_table(results, "standings")["Peak memory (MB)"].tolist() == [6, 20]
    panel, marks = spots(results, View(x="peak_memory_mb"))
    assert (panel.x.label, marks["greedy"][0]) == ("Memory with graph (MB)", 6)


def test_a_run_that_timed_out_keeps_its_curve(tmp_path):
    curve = [[0, 500_000], [1, 900_000], [2, 990_000]]
    stopped = {"status": "timeout", "detail": "", "curve": curve, "curve_verified": False}
    results = study(tmp_path, [Solver("my:f", outcome=stopped), Solver("greedy")])
    figure = figure_of(results, "progress", View())
    trace, end, rival = figure.panels[0].series
    assert (trace.y, end.shape, rival.variant) == ([50, 10, 1], "hollow", "greedy")
    assert "is not verified" in figure.caption
    assert "reported 50% after 0 ms and 1.0% after 2.0 s, but" in answer_to("during", results)


@pytest.mark.parametrize("name", ["trade-off", "guarantees", "time-against-m", "against-a"])
def test_a_figure_of_one_column_has_that_size_and_keeps_its_text_legible(name, results):
    canvas = named_figure(results, name, View(figure_size=(3.3, 2.4)))
    assert canvas.get_size_inches() == pytest.approx((3.3, 2.4))
    assert Image.open(io.BytesIO(canvas._repr_png_())).size == (495, 360)
    texts = [text for text in canvas.findobj(matplotlib.text.Text) if text.get_text()]
    assert min(text.get_fontsize() for text in texts) >= 6.5
    drawn = canvas.get_tightbbox()
    assert drawn.x0 > -0.02 < drawn.y0
    assert drawn.x1 < 3.32
    assert drawn.y1 < 2.42


def test_a_figure_that_cannot_be_so_small_grows_and_says_so(folder, tmp_path, capsys):
    flags = ["--figure", str(tmp_path / "guarantees.svg"), "--figure-size", "3x1.5"]
    assert main(["report", str(folder), *flags]) == 0
    assert "guarantees.svg is 3.0x1.8 inches" in capsys.readouterr().err


def test_an_unknown_name_is_refused_from_python_too(results):
    with pytest.raises(InputError, match="there is no table 'pics'; this study has: picks"):
        named_table(results, "pics")
