"""What shipped machine code costs and saves: `python -m benchmarks.first_use`.

It builds a wheel from the last commit, unless one is given. Then it times a first solve with an
empty cache, and large solves with the shipped code against code compiled for this processor.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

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


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.first_use", description=__doc__)
    parser.add_argument("--wheel", type=Path, help="use this one, and time no build")
    parser.add_argument("--edges", type=float, default=1e6, help="of the large graphs")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    print("| Task | Ours | Compared with | Theirs | Ratio | Target |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shipped, bare = folder / "shipped", folder / "bare"
        with zipfile.ZipFile(arguments.wheel or _timed_build(folder)) as wheel:
            wheel.extractall(shipped)
        _run([sys.executable, "-m", "compileall", "-q", shipped])  # as pip does
        shutil.copytree(shipped, bare, ignore=shutil.ignore_patterns("shipped"))
        empty_cache = {"PYTHONPATH": str(shipped), "MWMLAB_CACHE": str(folder / "cache")}
        _first_solve(os.environ | empty_cache, arguments.repeats)
        sides = os.environ | empty_cache, os.environ | {"PYTHONPATH": str(bare)}
        _large_graphs(sides, folder, int(arguments.edges), arguments.repeats)
        if (folder / "cache").exists():
            sys.exit("something was compiled that should have been shipped")


def _timed_build(folder: Path) -> Path:
    command = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--no-cache-dir"]
    seconds = _timed(lambda: _run([*command, "--wheel-dir", folder, f"git+{ROOT.as_uri()}"]))
    print(f"| Build a wheel, with fetching its tools | {seconds:.0f} s | | | | 120 s |", flush=True)
    return next(folder.glob("*.whl"))


def _first_solve(settings: dict[str, str], repeats: int) -> None:
    solve = [sys.executable, "-c", _COMMAND, "solve", ROOT / "examples" / "people.csv"]
    peer = [sys.executable, "-c", "import numba, scipy.sparse"]
    tasks = [partial(_timed, partial(_run, command, env=settings)) for command in (solve, peer)]
    _report("`mwmlab solve`, empty cache", "`import numba, scipy.sparse`", tasks, repeats, 4)


def _large_graphs(sides: tuple[dict[str, str], ...], folder: Path, m: int, repeats: int) -> None:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    start = partial(subprocess.Popen, [sys.executable, "-c", _TIMER], text=True, **pipes)
    with start(env=sides[0]) as ours, start(env=sides[1]) as theirs:

        def compare(title: str, code: str) -> None:
            tasks = [partial(_ask, timer, code) for timer in (ours, theirs)]
            _report(title, "compiled here", tasks, repeats, 1.1)

        for family in LARGE:
            graph = f"graph({family!r}, m={m})"
            for algorithm in ("exact", "certified"):
                compare(f"`{algorithm}` on `{family}`", f"mwmlab.match({graph}, {algorithm!r})")
        path = str(folder / "large.mtx")
        _ask(ours, f"mwmlab.write_graph({graph}, {path!r})")
        compare("Read Matrix Market", f"mwmlab.read_graph({path!r})")


def _ask(timer: subprocess.Popen, code: str) -> float:
    assert timer.stdin and timer.stdout  # noqa: PT018
    print(code, file=timer.stdin, flush=True)
    return float(timer.stdout.readline())


def _timed(task: Callable[[], object]) -> float:
    started = time.perf_counter()
    task()
    return time.perf_counter() - started


def _report(title: str, peer: str, tasks: list, repeats: int, target: float) -> None:
    """Medians of runs that take turns, after one run of each to warm up."""
    rounds = [[task() for task in tasks] for _ in range(repeats + 1)][1:]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    cells = title, f"{ours:.3f} s", peer, f"{theirs:.3f} s", f"{ours / theirs:.2f}", f"{target}"
    print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
