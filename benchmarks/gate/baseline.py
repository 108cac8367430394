"""The deterministic half of the gate: ratios and work counters against a committed baseline.

A new time trap fails until it is in the baseline. A broken guarantee fails whatever the baseline
says, and one in expectation is judged on further seeds.
"""

import hashlib
import itertools
import json
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from benchmarks.suites.measures import proven_optimum
from mwmlab import ALGORITHMS, Graph, Result, generate, match, verify
from mwmlab.generators import FAMILIES, known_optimum
from mwmlab.graphs.atomic import write_atomically
from mwmlab.studies.expectation import ROUNDING, SEARCH_RISK, shown_shortfall

FORMAT_VERSION = 2
# Some code runs only on large graphs: threads, slices of work, the passes of a sort.
SIZES = {
    5_000: ("random", "grid", "power-law", "ties", "three-quarters-trap"),
    100_000: ("grid", "power-law", "ties", "delaunay-length"),
    1_000_000: ("random",),
}
TIME_TRAP_EDGES = 20_000
RATIO_TOLERANCE = 1e-4
COUNTER_TOLERANCE = 0.01
_HOW_TO_UPDATE = "`python -m benchmarks.gate --update`"

# A ratio and counters, by name.
Figures = Mapping[str, float]


def cases() -> dict[str, tuple[str, int]]:
    """Each graph's family and edges, by its name in the baseline."""
    traps = [(name, TIME_TRAP_EDGES) for name, entry in FAMILIES.items() if entry.kind == "time"]
    others = [(family, edges) for edges, families in SIZES.items() for family in families]
    return {f"{family}, m = {edges}": (family, edges) for family, edges in others + traps}


def update(path: Path, algorithms: Sequence[str]) -> None:
    graphs = {}
    for title, (family, edges) in cases().items():
        graph = generate(family, m=edges)
        optimum = known_optimum(family, m=edges) or proven_optimum(graph)
        runs = {name: _figures(_solved(graph, name), optimum) for name in algorithms}
        graphs[title] = {"fingerprint": _fingerprint(graph), "optimum": optimum, "runs": runs}
    text = json.dumps({"version": FORMAT_VERSION, "graphs": graphs}, indent=2)
    # One line to a run keeps a diff readable.
    text = re.sub(r"\{[^{}]*\}", lambda run: json.dumps(json.loads(run[0])), text)
    write_atomically(path, text + "\n")


def check(path: Path, algorithms: Sequence[str], only: Sequence[str] | None = None) -> list[str]:
    """What has become worse. The optima are the stored ones, so `exact` is checked too."""
    stored = json.loads(path.read_text())
    if stored.get("version") != FORMAT_VERSION:
        return [f"{path.name} has another format; rewrite it with {_HOW_TO_UPDATE}"]
    wanted, entries = cases(), stored["graphs"]
    failures = [f"{title}: it is no longer run" for title in entries if title not in wanted]
    changed, compared = set(), 0
    risk = SEARCH_RISK / len(wanted) / max(len(algorithms), 1)
    for title, (family, edges) in wanted.items():
        if (entry := entries.get(title)) is None:
            failures.append(f"{title}: the baseline lacks this graph; run {_HOW_TO_UPDATE}")
            continue
        graph = generate(family, m=edges)
        if _fingerprint(graph) != entry["fingerprint"]:
            failures.append(f"{title}: the generator gives another graph than the baseline's")
            continue
        for name in only or dict.fromkeys([*entry["runs"], *algorithms]):
            before = entry["runs"].get(name)
            now: Figures = {}
            if name in algorithms:
                result = _solved(graph, name)
                now = _figures(result, entry["optimum"])
                if breach := _breach(graph, result, entry["optimum"], risk):
                    failures.append(f"{name} on {title}: it breaks its guarantee: {breach}")
            if now != before:
                changed.add(name)
            if before is not None:
                compared += 1
                failures += [f"{name} on {title}: {loss}" for loss in _losses(before, now)]
    if not compared and not failures:
        failures.append(f"the baseline has nothing to compare with; run {_HOW_TO_UPDATE}")
    print(f"ratios and counters: {compared} runs compared, {len(failures)} regressions")
    if changed:
        print(f"new or changed: {', '.join(sorted(changed))}; if intended, run {_HOW_TO_UPDATE}")
    return failures


def _losses(before: Figures, now: Figures) -> Iterator[str]:
    if not now:
        yield "it is no longer registered"
        return
    for name, old in before.items():
        if name not in now:
            yield f"{name} is no longer counted"
        elif name == "ratio":
            if now[name] < old - RATIO_TOLERANCE:
                yield f"the ratio fell from {old} to {now[name]}"
        elif now[name] > old * (1 + COUNTER_TOLERANCE):
            yield f"{name} rose from {old:,} to {now[name]:,}"


def _breach(graph: Graph, first: Result, optimum: float, risk: float) -> str | None:
    """Unlike a loss, this cannot be made to pass by an update of the baseline."""
    ratio, guarantee = _ratio(first, optimum), first.guarantee
    if not ALGORITHMS[first.algorithm].in_expectation:
        is_short = ratio < guarantee - ROUNDING
        return f"its ratio is {ratio:.6g}, below {guarantee:.6g}" if is_short else None
    others = (_solved(graph, first.algorithm, seed).weight / optimum for seed in itertools.count(1))
    shortfall = shown_shortfall(itertools.chain([ratio], others), guarantee, risk)
    return str(shortfall) if shortfall else None


def _solved(graph: Graph, algorithm: str, seed: int = 0) -> Result:
    result = match(graph, algorithm, objective=ALGORITHMS[algorithm].objectives[0], seed=seed)
    verify(graph, result)
    return result


def _ratio(result: Result, optimum: float) -> float:
    """The stored optimum is a weight. A size is held against the bound that it has proven."""
    if result.objective == "max-size":
        return result.size / (result.upper_bound or math.inf)
    return result.weight / optimum


def _figures(result: Result, optimum: float) -> Figures:
    return {"ratio": round(_ratio(result, optimum), 6), **result.counters}


def _fingerprint(graph: Graph) -> str:
    content = b"".join(array.tobytes() for array in (graph.u, graph.v, graph.weight))
    return hashlib.sha256(content).hexdigest()[:16]
