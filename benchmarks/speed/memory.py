"""The peak memory of a new process that loads a graph and solves it."""

import multiprocessing
import pickle
import re
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import psutil

from mwmlab.graphs import Graph

from .stopwatch import Solver


def peak_bytes_per_edge(solver: Solver, make: Callable[[], Graph]) -> float:
    """The whole process counts: Python, the libraries, the graph and the result."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.pickle")
        edges = _store(make(), path)
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            return pool.submit(_solve_and_report, solver, path).result() / edges


def _store(graph: Graph, path: Path) -> int:
    with path.open("wb") as file:
        pickle.dump(graph, file, protocol=5)
    return graph.m


def _solve_and_report(solver: Solver, path: Path) -> int:
    with path.open("rb") as file:
        solver.run(pickle.load(file))
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    if sys.platform != "linux":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    # On Linux, getrusage starts from the parent's size.
    [kilobytes] = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(kilobytes) * 1024
