"""The manual's code and commands run, its links lead somewhere, and it lists the public API."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import mwmlab

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FOLDERS = ["api", "algorithms", "generators", "graphs", "inputs", "kernels", "reports", "studies"]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def python_code(page):
    return "\n".join(blocks(page, "python"))


def transcript(page):
    """Each command in a `console` block, with the lines of output that are shown below it."""
    text = "".join(blocks(page, "console"))
    return [entry.splitlines() for entry in re.split(r"^\$ ", text, flags=re.M)[1:]]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.M | re.S)


def links(page):
    """The file and the anchor of each link within the project. Either may be empty."""
    return re.findall(r"\]\(([^)#:\s]*)(?:#([^)]*))?\)", prose(page))


def anchors(page):
    """Those that GitHub makes of the headings."""
    headings = re.findall(r"^#+ (.*)$", prose(page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def documented_modules():
    for folder in FOLDERS:
        for path in sorted((ROOT / folder).rglob("*.py")):
            if ">>> " in path.read_text("utf-8"):
                parts = path.relative_to(ROOT).with_suffix("").parts
                yield ".".join(["mwmlab", *parts[folder == "api" :]])


@pytest.mark.parametrize("page", list(filter(python_code, PAGES)), ids=lambda page: page.name)
def test_the_code_on_a_page_runs_and_prints_what_its_comments_say(page, tmp_path):
    script = tmp_path / "page.py"
    script.write_text(python_code(page), "utf-8")
    run = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    answers = re.findall(r"^print\(.*\)  # (.*)$", python_code(page), re.M)
    printed = iter(run.stdout.splitlines())
    assert [answer for answer in answers if answer not in printed] == []


@pytest.mark.parametrize("page", list(filter(transcript, PAGES)), ids=lambda page: page.name)
def test_the_commands_on_a_page_print_what_it_shows(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for block in blocks(page, "(?:python|toml)"):
        if named := re.match(r"# (\w+\.\w+)\n", block):
            (tmp_path / named[1]).write_text(block, "utf-8")
    for command, *shown in transcript(page):
        program, *arguments = shlex.split(command)
        words = [Path(sys.executable).with_name(program), *arguments]
        run = subprocess.run(words, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert run.returncode == (1 if command.startswith("mwmlab check") else 0), run.stderr
        printed = iter(run.stdout.splitlines())
        assert [line for line in shown if not line.startswith("Time") and line not in printed] == []


@pytest.mark.parametrize("module", list(documented_modules()))
def test_the_examples_in_docstrings_hold(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testmod(import_module(module))
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    broken = []
    for name, anchor in links(page):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append((name, anchor))
    assert broken == []


def test_the_readme_links_to_every_page():
    linked = {ROOT / name for name, _ in links(PAGES[0])}
    assert [page.name for page in PAGES[1:] if page not in linked] == []


def test_the_api_page_names_everything_public():
    text = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert [name for name in mwmlab.__all__ if not re.search(rf"`{name}\b", text)] == []
