"""A result in words for a person."""

import contextlib
import math
import sys
import warnings
from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, cast

from mwmlab.algorithms import ALGORITHMS, Result
from mwmlab.algorithms.result import REAL_TOLERANCE
from mwmlab.graphs import Graph
from mwmlab.graphs.notes import Doubt, OneWay, Reading, Unused
from mwmlab.graphs.text import counted, integer_text, terminal_safe
from mwmlab.inputs.audit import doubts_of_answer
from mwmlab.inputs.formats.reading import read_quietly
from mwmlab.inputs.options import ReadOptions
from mwmlab.inputs.size_columns import read_with_sizes
from mwmlab.inputs.sizes import ByLabel
from mwmlab.occupancy import Occupancy, occupancies
from mwmlab.placements import Placement, ordinal, placements, rank_counts
from mwmlab.spreadsheets import label_text

_PAIRS_SHOWN = 20
_OCCUPANCIES_SHOWN = 40
_UNMATCHED_SHOWN = 10
_LONGEST_LABEL = 40


def read_aloud(
    file: str, options: ReadOptions, size_columns: Sequence[str] = ()
) -> tuple[Graph, dict[str, ByLabel]]:
    """The graph, and the values of the columns of sizes, which are no part of it.

    Says in one line what was changed or assumed, and in one what is in doubt.
    """
    if size_columns:
        graph, sizes = read_with_sizes(file, size_columns, options)
    else:
        graph, sizes = read_quietly(file, options), {}
    remark("note", [note for note in graph.notes if type(note) in (str, OneWay)])
    remark("warning", [note for note in graph.notes if isinstance(note, Doubt)])
    return graph, sizes


@contextlib.contextmanager
def warnings_as_remarks() -> Iterator[None]:
    """A user of the command line has no use for the line of Python that was warned."""
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: remark("warning", [str(message)])
        yield


def remark(kind: str, notes: list[str]) -> None:
    if notes:
        print(terminal_safe(f"mwmlab: {kind}: {'; '.join(notes)}"), file=sys.stderr)


def report(result: Result, graph: Graph, with_pairs: bool) -> str:
    parts = [summary(result, graph), _occupancy_table(occupancies(result))]
    if with_pairs and result.size:
        parts.append(pair_table(result, graph))
    return "\n\n".join(filter(None, parts))


def conditions(result: Result) -> list[str]:
    """What was asked for beside the objective."""
    asked = []
    if result.required_size is not None:
        asked.append(f"exactly {counted(result.required_size, 'pair')}")
    if result.capacities is not None:
        asked.append("capacities and minimums" if result.capacities.least.any() else "capacities")
    if result.cutoff is not None:
        side = "above" if result.objective.minimises else "below"
        asked.append(f"no pair {side} {number_text(result.cutoff)}")
    return asked


def _occupancy_table(rows: list[Occupancy]) -> str:
    shown = [(_shown(row.name), row) for row in rows[:_OCCUPANCIES_SHOWN]]
    width = max((len(name) for name, _ in shown), default=0)
    lines = [f"  {name:<{width}}  {row}" for name, row in shown]
    if len(rows) > len(shown):
        lines.append(f"  and {len(rows) - len(shown):,} more; -o pairs.xlsx writes all")
    full = sum(row.filled == row.capacity for row in rows)
    return (
        "\n".join([f"{'Filled':<11}{full:,} of {len(rows):,} to capacity", *lines]) if rows else ""
    )


def summary(result: Result, graph: Graph) -> str:
    options = [f"{name} {value}" for name, value in result.parameters.items() if value is not None]
    options += conditions(result)
    in_doubt = Doubt in map(type, graph.notes) or doubts_of_answer(graph, result.pair_weights)
    proven = certified_claim(result) or _guaranteed_claim(result)
    if in_doubt:
        proven += ", if the file was read as meant (see the warning)"
    facts = {
        "Read": _notes_of(graph, Reading),
        "Unused": _notes_of(graph, Unused),
        "Graph": f"{counted(graph.n, 'vertex', 'vertices')}, {counted(graph.m, 'edge')}",
        "Algorithm": ", ".join([result.algorithm, result.objective, *options]),
        "Weight": total_text(result.weight, result),
    }
    if (placed := placements(result, graph)) is None:
        facts |= {"Pairs": f"{result.size:,}", "Unmatched": _unmatched(result)}
    else:
        del facts["Graph"]
        facts |= _facts_of_choices(placed, result)
    facts |= {"Proven": proven, "Time": f"{result.seconds:.3f} s"}
    return "\n".join(f"{name:<11}{text}" for name, text in facts.items() if text)


def _facts_of_choices(placed: list[Placement], result: Result) -> dict[str, str]:
    people = len({one.person for one in placed})
    left_out = [one.person for one in placed if one.rank is None]
    free = [name for side, name in cast(Any, result.unmatched) if side == "column"]
    return {
        "Placed": f"{people - len(left_out):,} of {counted(people, 'person', 'people')}",
        "Choices": rank_counts(placed),
        "Got none": _some(len(left_out), left_out) if left_out else "nobody",
        "Not taken": _some(len(free), free) if free else "",
    }


def pair_table(result: Result, graph: Graph) -> str:
    """The first pairs, in columns."""
    if (placed := placements(result, graph)) is None:
        weights = map(number_text, result.pair_weights[:_PAIRS_SHOWN].tolist())
        shown = [(*pair, weight) for weight, pair in zip(weights, result.pairs, strict=False)]
    else:
        shown = [(who, what, f"{ordinal(rank)} choice") for who, what, rank in placed if rank]
    rows = [(_shown(u), _shown(v), weight) for u, v, weight in shown[:_PAIRS_SHOWN]]
    left, middle, right = (max((len(row[at]) for row in rows), default=0) for at in range(3))
    lines = [f"  {u:<{left}}  {v:<{middle}}  {weight:>{right}}" for u, v, weight in rows]
    if result.size > _PAIRS_SHOWN:
        lines.append(
            f"  and {result.size - _PAIRS_SHOWN:,} more; -o pairs.csv or pairs.xlsx writes all"
        )
    return "\n".join(lines)


def certified_claim(result: Result) -> str | None:
    """What the certificate shows, if there is one."""
    bound, weight = result.upper_bound, result.weight
    if bound is None:
        return None
    if bound == weight:
        return "optimal"
    if _is_real(result) and (result.certified_ratio or 0) >= 1 - REAL_TOLERANCE:
        return "optimal, to a relative 1e-9"
    if result.objective.minimises:
        return f"the optimum is at least {total_text(bound, result)}"
    if not 0 <= weight < bound < math.inf:
        return f"the optimum is at most {total_text(bound, result)}"
    share = _percent(Fraction(weight) / Fraction(bound))
    return f"at least {share} of the optimum, which is at most {total_text(bound, result)}"


def number_text(value: int | float) -> str:
    return integer_text(value) if isinstance(value, int) else f"{value:.15g}"


def total_text(total: int | float, result: Result) -> str:
    """A sum of reals beyond the largest float is an int, most of whose digits say nothing."""
    is_beyond = isinstance(total, int) and abs(total) > sys.float_info.max
    return f"{Decimal(total):.15g}" if is_beyond and _is_real(result) else number_text(total)


def _is_real(result: Result) -> bool:
    return result.pair_weights.dtype.kind == "f"


def _notes_of(graph: Graph, kind: type[Reading | Unused]) -> str:
    notes = [note.removeprefix(kind.PREFIX) for note in graph.notes if isinstance(note, kind)]
    return terminal_safe("; ".join(notes))


def _guaranteed_claim(result: Result) -> str:
    if result.algorithm not in ALGORITHMS:
        return "that the pairs are a matching, and nothing about the optimum"
    if result.guarantee >= 1:
        return "optimal by the algorithm's theorem, without a certificate"
    if result.guarantee <= 0:
        return "nothing, with these parameters"
    manner = " on average over seeds" if ALGORITHMS[result.algorithm].in_expectation else ""
    share = _percent(Fraction(result.guarantee).limit_denominator(10**9))
    return f"at least {share} of the optimum{manner}, by the algorithm's theorem"


def _percent(share: Fraction) -> str:
    """Rounded down, so that it never claims too much."""
    return f"{math.floor(share * 10_000) / 100:g}%"


def _unmatched(result: Result) -> str:
    vertices = (result.degrees == 0).nonzero()[0]
    if not len(vertices):
        return "none"
    labels = result.labels or range(result.vertex_count)
    return _some(len(vertices), [labels[vertex] for vertex in vertices[:_UNMATCHED_SHOWN].tolist()])


def _some(count: int, labels: list[Hashable]) -> str:
    """The count, and the first labels."""
    names, hidden = ", ".join(map(_shown, labels[:_UNMATCHED_SHOWN])), count - _UNMATCHED_SHOWN
    return f"{count:,} ({names}{f' and {hidden:,} more' if hidden > 0 else ''})"


def _shown(label: Hashable) -> str:
    text = terminal_safe(label_text(label))
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"
