"""Each test runs a copy of the package in new processes, with an empty cache."""

import os
import pty
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
NOTICE = b"compiling"
SOLVE = """
import sys, mwmlab
assert mwmlab.__file__.startswith(sys.argv[1])
assert mwmlab.match(mwmlab.generate("rising-path", m=3), "greedy").weight == 4
print(sum(mwmlab.algorithms.half.greedy._take_free_edges.stats.cache_misses.values()))
"""


class Installation:
    def __init__(self, folder):
        self.package, self.cache = folder / "site" / "mwmlab", folder / "cache"
        source_only = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / "api", self.package, ignore=source_only)
        for name in ("algorithms", "generators", "graphs", "kernels"):
            shutil.copytree(ROOT / name, self.package / name, ignore=source_only)

    def start(self, stderr=subprocess.PIPE):
        settings = {"MWMLAB_CACHE": str(self.cache), "PYTHONDONTWRITEBYTECODE": "1"}
        return subprocess.Popen(
            [sys.executable, "-c", SOLVE, self.package],
            cwd=self.package.parent,
            env=os.environ | settings,
            stdout=subprocess.PIPE,
            stderr=stderr,
        )

    def compilations(self, process=None):
        process = process or self.start()
        output, errors = process.communicate()
        assert (process.returncode, errors or b"") == (0, b"")
        return int(output)


@pytest.fixture
def installation(tmp_path):
    return Installation(tmp_path)


def test_two_first_calls_at_once_leave_a_cache_outside_the_package(installation):
    files = sorted(installation.package.rglob("*"))
    for process in [installation.start(), installation.start()]:
        installation.compilations(process)
    assert installation.compilations() == 0
    assert sorted(installation.package.rglob("*")) == files


def test_only_an_edit_that_a_kernel_reaches_compiles_anew_and_says_so_on_a_terminal(installation):
    assert installation.compilations() == 1
    with (installation.package / "algorithms" / "blossom" / "trees.py").open("a") as source:
        source.write("# edited\n")
    assert installation.compilations() == 0
    with (installation.package / "algorithms" / "half" / "greedy.py").open("a") as source:
        source.write("_LOOKAHEAD += 1\n")
    screen, terminal = pty.openpty()
    assert installation.compilations(installation.start(stderr=terminal)) == 1
    os.set_blocking(screen, False)
    assert os.read(screen, 1000).count(NOTICE) == 1
    os.close(screen)
    os.close(terminal)


def test_an_unusable_or_damaged_cache_only_costs_a_compilation(installation):
    installation.cache.write_text("a file, where a folder should be")
    assert installation.compilations() == 1
    installation.cache.unlink()
    assert installation.compilations() == 1
    for stored in installation.cache.rglob("*.nb?"):
        stored.write_bytes(stored.read_bytes()[:20])
    assert installation.compilations() == 1
    assert installation.compilations() == 0
