"""Shows that the gate works: `python -m benchmarks.gate.demonstration`.

In a temporary clone of HEAD, the whole gate must pass five times on unchanged code, and the gate
for greedy must fail once greedy is 1% worse, and once it is three times slower.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

UNCHANGED_RUNS = 5

_WRAP_GREEDY = """

from dataclasses import replace

ALGORITHM = replace(ALGORITHM, solve=damaged)
"""

_ONE_PERCENT_WORSE = """

def damaged(graph):
    solution = solve(graph)
    dropped = np.flatnonzero(solution.mate[graph.u] == graph.v)[99::100]
    solution.mate[graph.u[dropped]] = solution.mate[graph.v[dropped]] = -1
    return solution
"""

_THREE_TIMES_SLOWER = """

def damaged(graph):
    return [solve(graph) for _ in range(3)][0]
"""


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        clone = Path(folder, "clone")
        _git(Path(__file__).parents[2], "clone", "--quiet", ".", str(clone))
        _link_package(clone, Path(folder, "mwmlab"))
        _git(clone, "checkout", "--quiet", "--detach")
        _commit(clone)
        outcomes = [
            _expect(clone, f"unchanged code, run {run + 1}", 0, "×)")
            for run in range(UNCHANGED_RUNS)
        ]
        for title, damage, evidence in (
            ("greedy 1% worse", _ONE_PERCENT_WORSE, "FAILED greedy on random: the ratio fell"),
            ("greedy 3× slower", _THREE_TIMES_SLOWER, "×)\ngate: failed"),
        ):
            with (clone / "algorithms" / "half" / "greedy.py").open("a") as source:
                source.write(damage + _WRAP_GREEDY)
            _commit(clone)
            outcomes.append(_expect(clone, title, 1, evidence, "--only", "greedy"))
            _git(clone, "reset", "--quiet", "--hard", "HEAD^")
    print(f"{sum(outcomes)} of {len(outcomes)} outcomes as expected")
    return 0 if all(outcomes) else 1


def _expect(clone: Path, title: str, code: int, evidence: str, *arguments: str) -> bool:
    """Run the gate. The evidence shows that it passed or failed for the right reason."""
    print(f"== {title}", flush=True)
    started = time.monotonic()
    done = subprocess.run(
        [sys.executable, "-m", "benchmarks.gate", "--base", "HEAD^", *arguments],
        cwd=clone,
        env=os.environ | {"PYTHONPATH": str(clone.parent)},
        stdout=subprocess.PIPE,
        text=True,
    )
    as_expected = done.returncode == code and evidence in done.stdout
    verdict = "as expected" if as_expected else "NOT AS EXPECTED"
    print(f"{done.stdout}{verdict}, in {time.monotonic() - started:.0f} s\n")
    return as_expected


def _link_package(clone: Path, package: Path) -> None:
    """Lay the clone out as it is installed, so that it is imported instead of the original."""
    package.mkdir()
    for source in [*clone.glob("api/*"), *(file.parent for file in clone.glob("*/__init__.py"))]:
        (package / source.name).symlink_to(source)


def _commit(clone: Path) -> None:
    author = ["-c", "user.name=gate", "-c", "user.email=gate@localhost", "-c", "commit.gpgsign=no"]
    _git(clone, *author, "commit", "--quiet", "--all", "--allow-empty", "--message=Try the gate")


def _git(folder: Path, *arguments: str) -> None:
    subprocess.run(["git", "-c", "advice.detachedHead=no", *arguments], cwd=folder, check=True)


if __name__ == "__main__":
    sys.exit(main())
