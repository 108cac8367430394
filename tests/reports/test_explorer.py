"""`explore.html` in Chromium, as a reader uses it."""

import os
import shutil
from dataclasses import replace

import pytest

from mwmlab.reports.explorer.page import explorer_page
from mwmlab.reports.publishing import publish
from mwmlab.reports.view import View
from tests.reports.synthetic import Solver, crash_on, store

webdriver = pytest.importorskip("selenium.webdriver")
waiting = pytest.importorskip("selenium.webdriver.support.ui")

MARKUP = '</script><img src=x onerror="window.ran=1"><b>&amp; %{x} {{ 7 }}'
SOLVERS = [
    Solver("greedy", 0.002, outcome=crash_on(2)),
    Solver("exact", 0.05, 0),
    Solver("my:f", 0.01, 5, outcome=lambda graph: {"counters": {"phases": 7 + graph["seed"]}}),
]


class Page:
    def __init__(self, browser):
        self.browser, self.run = browser, browser.execute_script

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def texts(self, selector):
        return self.run(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector
        )

    def click(self, selector, text):
        self.all(selector)[self.texts(selector).index(text)].click()

    def column(self, heading):
        return self.texts(f"td:nth-child({self.texts('th').index(heading) + 1})")

    def plotted(self, axis):
        return sorted(self.run(f"return plot.data.flatMap(trace => trace.{axis})"))

    def wait_for(self, condition):
        return waiting.WebDriverWait(self.browser, 60, 0.05).until(lambda _: condition())

    def point_at(self, mark):
        webdriver.ActionChains(self.browser, duration=0).move_to_element(mark).perform()
        self.wait_for(lambda: self.all(".hovertext"))
        return dict(zip(self.texts("#run dt"), self.texts("#run dd"), strict=True))


@pytest.fixture(scope="module")
def browser():
    program, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    flags = ["--headless", "--window-size=1400,1000", "--disable-background-networking"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", "--disable-dev-shm-usage"]
    for flag in flags + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        yield opened


@pytest.fixture
def explore(browser, tmp_path):
    def show(results, **view):
        path = tmp_path / "explore.html"
        path.write_text(explorer_page(results, "", View(**view)), "utf-8")
        browser.get(path.as_uri())
        page = Page(browser)
        page.wait_for(lambda: page.texts("#count") != [""])
        return page

    yield show
    # A blocked request and an exception both end up here.
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []


@pytest.fixture
def results(tmp_path):
    return store(tmp_path, SOLVERS, ("random", "grid"), (9_000, 100_000))


def test_it_is_published_beside_the_report(tmp_path):
    written = publish(store(tmp_path, SOLVERS[:1], seeds=1), tmp_path)
    assert "plotly.js" in written[-1].read_text("utf-8")
    assert written[-1] == tmp_path / "explore.html"


def test_the_reader_picks_axes_algorithms_and_families(explore, results):
    page, runs = explore(results), results.runs
    assert page.plotted("x") == pytest.approx(sorted(runs["seconds"].dropna()))
    assert page.plotted("y") == pytest.approx(sorted(runs["gap"].dropna()))
    page.all("#y-log")[0].click()
    assert "Drawn: 20 of 36." in page.texts("#count")[0]
    assert "logarithmic axis: 12." in page.texts("#count")[0]
    page.click("#family label", "grid")
    page.click("#variant label", "greedy")
    assert (len(page.all(".point")), set(page.column("Algorithm"))) == (6, {"exact", "my:f"})
    page.click("#y option", "phases")
    assert (page.plotted("y"), page.texts(".ytitle")) == ([7, 7, 8, 8, 9, 9], ["phases"])
    page.click("#family button", "None")
    assert (page.all(".point"), page.texts("#rows")) == ([], ["No run is chosen."])


def test_a_mark_shows_its_run(explore, results):
    page = explore(results, x="m", y="time")
    slowest = results.runs.loc[results.runs["seconds"].idxmax()]
    shown = page.point_at(min(page.all(".point"), key=lambda mark: mark.rect["y"]))
    assert (shown["Algorithm"], shown["Edges m"], shown["Weight"]) == (
        "exact",
        "100,000",
        "1000000",
    )
    assert float(shown["Time (s)"]) == pytest.approx(slowest["seconds"], rel=0.1)
    assert shown["Instance"] in page.texts(".hovertext")[0]


def test_the_table_sorts_by_value_with_failed_runs_last(explore, results):
    page, times = explore(results), sorted(results.runs["seconds"].dropna())
    for expected in (times, times[::-1]):
        page.click("th", "Time (s)")
        assert list(map(float, page.column("Time (s)")[:32])) == pytest.approx(expected, rel=1e-3)
        assert page.column("Status")[32:] == ["crash"] * 4
    page.click("th", "Instance")
    assert list(dict.fromkeys(page.column("Instance")))[:2] == ["grid m=9,000", "grid m=100,000"]


def test_names_stay_text(explore, tmp_path):
    solver = Solver("my:f", label=MARKUP, outcome={"counters": {MARKUP: 1}, "detail": MARKUP})
    results = store(tmp_path, [solver], [MARKUP], seeds=1)
    results = replace(results, manifest=results.manifest | {"title": MARKUP}, notices=[MARKUP])
    page = explore(results, y=MARKUP)
    shown = page.point_at(page.all(".point")[0])
    assert shown["Algorithm"] == shown["Detail"] == page.browser.title == MARKUP
    for selector in ("h1", ".warning", "#family label", "#variant label", ".ytitle", "td"):
        assert page.texts(selector)[0] == MARKUP
    assert page.texts(".hovertext .line")[0] == MARKUP
    assert (page.all("img, b"), page.run("return window.ran")) == ([], None)


def test_a_study_in_which_nothing_finished_still_lists_its_runs(explore, tmp_path):
    page = explore(store(tmp_path, [Solver("greedy", outcome=crash_on(0, 1, 2))]))
    assert page.column("Status") == ["crash"] * 3


def test_ten_thousand_runs_are_all_drawn_but_only_a_page_is_listed(explore, tmp_path):
    solvers = [Solver(f"my:{number}", number + 1) for number in range(10)]
    page = explore(store(tmp_path, solvers, seeds=1000))
    assert (len(page.plotted("x")), len(page.all("tbody tr"))) == (10_000, 100)
    page.click("th", "Seed")
    page.click("section button", "Next")
    assert page.column("Seed")[::99] == ["10", "19"]
