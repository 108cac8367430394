"""The verdicts as Markdown."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

from .goals import Verdict
from .stopwatch import Bench
from .targets import Target

# A target that could not be measured has the reason in place of a verdict.
Outcome = tuple[Target, Verdict | str]


def render(outcomes: Sequence[Outcome], bench: Bench) -> str:
    summary = _table(
        ["Ours", "Graphs", "Target", "Measured", "Verdict"],
        (_summary_row(*outcome, bench.shrink) for outcome in outcomes),
    )
    details = _table(
        ["Ours", "Graph", "Edges", "Seconds", "Against", "Seconds", "Ratio"],
        (row for outcome in outcomes for row in _detail_rows(*outcome)),
    )
    return "\n\n".join([summary, details, _method(bench)])


def _summary_row(target: Target, verdict: Verdict | str, shrink: int) -> list[object]:
    if isinstance(verdict, str):
        return [target.solver, target.graphs, target.goal, verdict, "not measured"]
    word = "trial only" if shrink > 1 else "met" if verdict.met else "**missed**"
    return [target.solver, target.graphs, target.goal, verdict.figure, word]


def _detail_rows(target: Target, verdict: Verdict | str) -> Iterable[list[object]]:
    for row in () if isinstance(verdict, str) else verdict.comparisons:
        ours = [target.solver, row.graph, f"{row.edges:,}", f"{row.seconds:.3g}"]
        yield [*ours, row.against, f"{row.their_seconds:.3g}", f"{row.ratio:.2f}×"]


def _table(header: list[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def _method(bench: Bench) -> str:
    runs = "Single runs" if bench.repeats == 1 else f"Medians of {bench.repeats} runs"
    shrunk = f", generated graphs {bench.shrink} times smaller" if bench.shrink > 1 else ""
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numba", "numpy"))
    machine = f"{_processor()}, {os.cpu_count()} cores"
    return f"{runs}{shrunk}. {machine}; Python {platform.python_version()}, {libraries}."


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", listing.read_text()) if listing.exists() else []
    return names[0] if names else platform.machine()
