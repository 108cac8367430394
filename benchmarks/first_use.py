"""What shipped machine code costs and saves: `python -m benchmarks.first_use`.

It builds a wheel from the last commit, unless one is given. Then it times a first solve with an
empty cache, and large solves with the shipped code against code compiled for this processor.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .runner import Bench, OwnTime, Row, run, slowdown, timed

ROOT = Path(__file__).parents[1]
LARGE = ("random", "grid", "delaunay-length", "ties")

_COMMAND = "import sys; from mwmlab.cli import main; sys.exit(main())"
# Answers each line of input with the seconds that it took to evaluate.
_TIMER = """
import functools, sys, time, mwmlab
graph = functools.lru_cache(1)(mwmlab.generate)
for line in sys.stdin:
    started = time.perf_counter()
    eval(line)
    print(time.perf_counter() - started, flush=True)
"""

_run = partial(subprocess.run, check=True, stdout=subprocess.DEVNULL)


def first_use(bench: Bench) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shipped, bare = folder / "shipped", folder / "bare"
        if not bench.wheel:
            yield _build(folder)
        with zipfile.ZipFile(bench.wheel or next(folder.glob("*.whl"))) as wheel:
            wheel.extractall(shipped)
        _run([sys.executable, "-m", "compileall", "-q", shipped])  # as pip does
        shutil.copytree(shipped, bare, ignore=shutil.ignore_patterns("shipped"))
        empty_cache = {"PYTHONPATH": str(shipped), "MWMLAB_CACHE": str(folder / "cache")}
        yield _first_solve(bench, os.environ | empty_cache)
        sides = os.environ | empty_cache, os.environ | {"PYTHONPATH": str(bare)}
        yield from _large_graphs(bench, sides, folder)
        if (folder / "cache").exists():
            sys.exit("something was compiled that should have been shipped")


def _build(folder: Path) -> Row:
    command = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--no-cache-dir"]
    seconds, _ = timed(lambda: _run([*command, "--wheel-dir", folder, f"git+{ROOT.as_uri()}"]))
    return Row("Build a wheel, with fetching its tools", "", seconds, " s", at_most=120)


def _first_solve(bench: Bench, settings: dict[str, str]) -> Row:
    solve = [sys.executable, "-c", _COMMAND, "solve", ROOT / "examples" / "people.csv"]
    peer = [sys.executable, "-c", "import numba, scipy.sparse"]
    ours, theirs = bench.in_turns(*(partial(_run, line, env=settings) for line in (solve, peer)))
    return slowdown("`mwmlab solve`, empty cache", ours.seconds, f"`{peer[2]}`", theirs.seconds, 4)


def _large_graphs(bench: Bench, sides: tuple[dict[str, str], ...], folder: Path) -> Iterator[Row]:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    start = partial(subprocess.Popen, [sys.executable, "-c", _TIMER], text=True, **pipes)
    with start(env=sides[0]) as ours, start(env=sides[1]) as theirs:

        def compare(work: str, code: str) -> Row:
            shipped, host = bench.in_turns(partial(_ask, ours, code), partial(_ask, theirs, code))
            return slowdown(work, shipped.seconds, "compiled here", host.seconds, 1.1)

        for family in LARGE:
            graph = f"graph({family!r}, m={int(bench.edges) // bench.shrink})"
            for name in ("exact", "certified"):
                yield compare(f"`{name}` on `{family}`", f"mwmlab.match({graph}, {name!r})")
        path = str(folder / "large.mtx")
        _ask(ours, f"mwmlab.write_graph({graph}, {path!r})")
        yield compare("Read Matrix Market", f"mwmlab.read_graph({path!r})")


def _ask(timer: subprocess.Popen, code: str) -> OwnTime:
    assert timer.stdin and timer.stdout  # noqa: PT018
    print(code, file=timer.stdin, flush=True)
    return OwnTime(float(timer.stdout.readline()))


if __name__ == "__main__":
    options: dict[str, dict] = {
        "--wheel": {"type": Path, "help": "use this one, and time no build"},
        "--edges": {"type": float, "default": 1e6, "help": "of the large graphs"},
    }
    sys.exit(run({"first-use": first_use}, options=options, bench=Bench(repeats=5)))
