"""The manual's code runs, its links lead somewhere, and it lists the whole public API."""

import doctest
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import mwmlab

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FOLDERS = ["api", "algorithms", "generators", "graphs", "inputs", "kernels", "reports", "studies"]


def python_code(page):
    return "\n".join(re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.M | re.S))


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


@pytest.mark.parametrize("module", list(documented_modules()))
def test_the_examples_in_docstrings_hold(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testmod(import_module(module))
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^)#:\s]+)(?:#[^)]*)?\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_api_page_names_everything_public():
    text = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert [name for name in mwmlab.__all__ if not re.search(rf"`{name}\b", text)] == []
