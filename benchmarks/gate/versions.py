"""Runs the package as it is in the working tree or in a commit, in a process of its own."""

import contextlib
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from mwmlab import Graph


class CannotRun(Exception):
    """A version failed to solve a graph. The message says how."""


def lay_out(source: Path, site: Path) -> Path:
    """Link the source folders into `site` as they are installed, and return it."""
    package = site / "mwmlab"
    package.mkdir(parents=True)
    for part in [*source.glob("api/*"), *(file.parent for file in source.glob("*/__init__.py"))]:
        if part.name != "api":
            (package / part.name).symlink_to(part.absolute())
    return site


def check_out(root: Path, commit: str, folder: Path) -> Path:
    """Lay a commit out under `folder`, and return its site."""
    source = folder / "source"
    source.mkdir(parents=True)
    archive = subprocess.run(
        ["git", "archive", commit], cwd=root, stdout=subprocess.PIPE, check=True
    )
    subprocess.run(["tar", "-x"], cwd=source, input=archive.stdout, check=True)
    return lay_out(source, folder / "site")


def save(graph: Graph, path: Path) -> None:
    """As a timer reads it, so that every version gets the graphs of today's generators."""
    np.savez(path, u=graph.u, v=graph.v, weight=graph.weight)


class Timer:
    def __init__(self, process: Any) -> None:
        self._process = process

    def seconds(self, graph: Path, algorithm: str, **options: Any) -> float | None:
        """On one thread, unless the options say otherwise. None if it lacks the algorithm."""
        request = json.dumps([str(graph), algorithm, {"threads": 1} | options])
        with contextlib.suppress(OSError):
            self._process.stdin.write(request.encode() + b"\n")
        answer = json.loads(self._process.stdout.readline() or '"its process ended"')
        if isinstance(answer, str):
            raise CannotRun(answer)
        return answer

    def keep_to(self, core: int) -> None:
        with contextlib.suppress(OSError):
            os.sched_setaffinity(self._process.pid, {core})


@contextlib.contextmanager
def started(site: Path) -> Iterator[Timer]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("timer.py")), str(site)]
    # Left to itself, glibc returns memory or keeps it by the history of the process. That makes
    # one process slower than its twin for all its life.
    keep_memory = {"MALLOC_TRIM_THRESHOLD_": str(2**30), "MALLOC_MMAP_THRESHOLD_": str(2**25)}
    settings = os.environ | keep_memory | {"PYTHONPATH": str(site)}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, bufsize=0, env=settings, stdin=pipe, stdout=pipe) as process:
        try:
            yield Timer(process)
        finally:
            process.kill()
