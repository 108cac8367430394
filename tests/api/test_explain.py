"""`mwmlab explain`, and its page in Chromium, as a student uses them."""

import pytest

from mwmlab import explain
from mwmlab.algorithms.steps.wording import number
from mwmlab.cli import main
from tests.reports.test_explorer import Page, browser, webdriver  # noqa: F401

NESTED = [
    *[("a", "b", 8), ("b", "c", 9), ("a", "c", 8), ("c", "d", 6), ("d", "e", 7)],
    *[("e", "a", 6), ("e", "f", 3), ("f", "g", 4), ("g", "h", 2), ("b", "h", 2)],
]
MARKUP = ["</script><img src=x>", "<!--<script>", '"{{ 7 }}&amp;']
SHOWN = """
const all = (selector) => [...document.querySelectorAll(`#drawing ${selector}`)];
return [".edge.matched", ".edge.eligible", ".tree", ".blossom", ".outer", ".inner"]
  .map((selector) => all(selector).length)
  .concat([all(".y").map((y) => y.textContent), document.getElementById("sentence").textContent]);
"""


@pytest.fixture
def opened(browser, tmp_path):  # noqa: F811
    def show(explanation, address=""):
        explanation.save(path := tmp_path / "steps.html")
        browser.get(path.as_uri() + address)
        return Page(browser)

    yield show
    assert browser.get_log("browser") == []


def press(page, key):
    webdriver.ActionChains(page.browser).send_keys(key).perform()


def expected(step):
    parts = step.matching, step.eligible, step.trees, step.blossoms, step.outer, step.inner
    return [*map(len, parts), list(map(number, step.y.values())), step.text]


@pytest.mark.parametrize("algorithm", ["small-weight", "scaling"])
def test_the_page_draws_each_step_forward_and_back(opened, algorithm):
    explanation = explain(NESTED, algorithm, epsilon=0.5)
    page, steps = opened(explanation), explanation.steps
    assert max(len(step.blossoms) for step in steps) == 2
    for button, in_order in (("next", steps), ("back", steps[::-1])):
        for step in in_order:
            assert page.run(SHOWN) == expected(step)
            page.run("document.getElementById(arguments[0]).click()", button)


def test_keys_the_slider_and_the_stops(opened):
    explanation = explain(NESTED, "small-weight", epsilon=0.5)
    page, steps, keys = opened(explanation, "#3"), explanation.steps, webdriver.Keys
    for key, place in [(keys.RIGHT, 3), (keys.LEFT, 2), (keys.END, -1), (keys.HOME, 0)]:
        press(page, key)
        assert page.run(SHOWN) == expected(steps[place])
    page.click("option", "blossoms")
    for step in [step for step in steps if step.kind == "shrink"]:
        page.click("button", "Next \u203a")
        assert page.run(SHOWN) == expected(step)
    page.all("#slider")[0].click()
    assert page.run(SHOWN) in [expected(steps[len(steps) // 2 - back]) for back in (0, 1)]


def test_pointing_at_an_edge_adds_up_its_duals(opened):
    page = opened(explain(NESTED, "small-weight", epsilon=0.5), "#99")
    webdriver.ActionChains(page.browser).move_to_element(page.all("[data-edge='0']")[0]).perform()
    assert page.texts("#pointed") == ["a–b: w = 8, yz = 0 + 1.5 + 2.5 + 3.5 = 7.5; eligible."]


def test_a_vertex_can_be_dragged(opened):
    page, where = opened(explain(NESTED)), "return places[0]"
    (x, y), actions = page.run(where), webdriver.ActionChains(page.browser, duration=0)
    actions.drag_and_drop_by_offset(page.all("[data-vertex='0']")[0], 60, 0).perform()
    dropped = page.run(where)
    assert dropped[0] > x + 20
    assert dropped[1] == pytest.approx(y, abs=3)
    actions.move_by_offset(0, 50).perform()
    assert page.run(where) == dropped


def test_labels_stay_text_in_a_page_and_in_a_notebook(opened, tmp_path):
    explanation = explain([(MARKUP[place - 1], label, 2) for place, label in enumerate(MARKUP)])
    page, notebook = opened(explanation, "#99"), tmp_path / "notebook.html"
    notebook.write_text(f"<meta charset=utf-8>{explanation._repr_html_()}", "utf-8")
    for is_framed in (False, True):
        if is_framed:
            page.browser.get(notebook.as_uri())
            page.browser.switch_to.frame(0)
            page.click("button", "»")
        assert all(label in page.texts("#blossoms")[0] for label in MARKUP)
        assert page.all("img") == []
        assert len(page.all("script")) == 2


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "graph.csv"
    path.write_text("u,v,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in NESTED))
    return str(path)


def test_the_command_prints_the_steps_or_writes_the_page(file, tmp_path, capsys):
    steps = explain(file, "scaling", epsilon=0.5, x=16).steps
    command = ["explain", file, "--algorithm", "scaling", "-e", "0.5", "--x", "16"]
    assert main(command) == 0
    printed = capsys.readouterr().out.splitlines()
    assert [line.split(maxsplit=1)[1] for line in printed] == [step.text for step in steps]
    assert main([*command, "-o", str(page := tmp_path / "steps.html")]) == 0
    assert f"Wrote {len(steps)} steps" in capsys.readouterr().out
    assert "scaling, step by step" in page.read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["-o", "steps.csv"], "must end in .html"), (["-a", "gpa"], "cannot show 'gpa'")],
)
def test_the_command_refuses(file, arguments, message, capsys):
    assert main(["explain", file, *arguments]) == 2
    assert message in capsys.readouterr().err
