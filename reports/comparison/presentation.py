"""A comparison as tables, for the terminal and as a page."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from ...graphs.atomic import write_atomically
from ...graphs.text import counted
from .. import wording
from ..analysis.paired import RISK, Interval
from ..analysis.variants import variants_in
from ..document import (
    Axis,
    Block,
    Cell,
    Figure,
    Panel,
    Row,
    Section,
    Series,
    Table,
    Text,
    paragraph,
    table,
)
from ..figures.styles import styles_for
from ..writers.csv_files import table_as_csv
from ..writers.typesetting import as_html, manuscript
from .changes import BLIND_BIAS, EVERYWHERE, MEMORY_MB, MEMORY_SHARE, STUDY_BIAS, Change
from .verdict import Comparison

_MOST_PARTS = 3


def conclusion(comparison: Comparison) -> str:
    if objections := comparison.objections:
        return f"Failed, for {wording.listed(objections)}."
    pairs = counted(len(comparison.pairing.compared), "pair")
    passed = "Passed, with a doubt" if comparison.doubts else "Passed"
    return f"{passed}: {pairs} of runs show no regression, and there is no new failure."


def summary_tables(comparison: Comparison) -> Iterator[Table]:
    """The whole of each variant with its worst parts, and the runs that were not compared."""
    if comparison.changes:
        caption = "New against old, on the same graphs and seeds. Gaps are in percentage points."
        yield _changes(caption, _headline(comparison.changes))
    pairing = comparison.pairing
    for caption, runs in (
        ("New failures.", pairing.failures),
        ("Runs that should have been compared.", pairing.uncompared),
        ("Runs with no say in the verdict.", pairing.excused),
    ):
        if len(runs):
            head = ["Algorithm", "Runs", "Why", "Instances"]
            yield table("", caption, head, _grouped(runs), "lrpp")


def publish_comparison(comparison: Comparison, subtitle: str, folder: Path) -> list[Path]:
    """Write the page and the CSV, and return their paths."""
    verdict: list[Block] = [
        Text("warning" if comparison.objections else "paragraph", conclusion(comparison)),
        *(Text("warning", sentence) for sentence in [*comparison.warnings, *comparison.doubts]),
        *summary_tables(comparison),
        *_logs(comparison.pairing.failures),
    ]
    sections = [Section("Verdict", verdict)]
    everything = _changes("Every comparison that was made.", comparison.changes, memory_last=True)
    if comparison.changes:
        figure = _figure(_headline(comparison.changes))
        # Single graphs are too many for a page, unless they show something.
        parts = [
            one for one in comparison.changes if one.is_regression or ", seed " not in one.scope
        ]
        detail = _changes("Each family, size and instance.", parts)
        sections.append(Section("In detail", [_method(), figure, detail]))
    styles = styles_for(variants_in(comparison.pairing.compared))
    page = as_html(manuscript("Comparison of two studies", subtitle, sections, styles))
    folder.mkdir(parents=True, exist_ok=True)
    files = {folder / "compare.html": page, folder / "compare.csv": table_as_csv(everything)}
    for path, content in files.items():
        write_atomically(path, content)
    return list(files)


def _method() -> Text:
    return paragraph(
        "Time and memory are geometric means of new over old, and the gap is new less old, in "
        "percentage points. Times are without the machine's load, as far as processor times show "
        "it. A regression is an interval that lies wholly on the worse side, over all graphs "
        f"or in any family, size, instance or graph. The intervals share a {RISK:.0%} risk of a "
        "false alarm. Those of time allow for what unchanged built-ins did on the same graphs and "
        f"for {STUDY_BIAS.share:.0%} more, or without such built-ins for {BLIND_BIAS.share:.0%}. "
        "They are wider still where the repeats of a run disagree. Those of memory allow for "
        f"{MEMORY_SHARE:.0%} and {MEMORY_MB:g} MB."
    )


def _headline(changes: list[Change]) -> list[Change]:
    """Each whole, followed by the largest parts that regressed in a way that the whole did not."""
    shown = []
    for whole in (change for change in changes if change.scope == EVERYWHERE):
        parts = [
            part
            for part in changes
            if (part.variant, part.objective) == (whole.variant, whole.objective)
            and any(
                _stands_out(getattr(part, m), getattr(whole, m)) for m in ("time", "gap", "memory")
            )
        ]
        parts.sort(key=lambda part: (part.graphs == 1, -part.time.mean - part.gap.mean))
        shown += [whole, *parts[:_MOST_PARTS]]
    return shown


def _stands_out(part: Interval | None, whole: Interval | None) -> bool:
    if part is None or whole is None:
        return False
    return part.sign > 0 and (whole.sign <= 0 or part.mean > whole.high)


def _changes(caption: str, changes: list[Change], memory_last: bool = False) -> Table:
    """Memory stands beside the other changes, or last, to keep the places in a CSV."""
    rows: list[Row] = [
        [
            change.variant,
            Cell(_scope(change), counted(change.graphs, "graph")),
            _verdict(change),
            Cell(
                wording.factor(change.time.mean),
                wording.factor_range(change.time),
                change.time.sign > 0,
            ),
            Cell(
                wording.points(change.gap.mean),
                wording.points_range(change.gap),
                change.gap.sign > 0,
            ),
            *map(wording.duration, change.seconds),
            *map(wording.ratio, change.ratios),
            _memory(change),
        ]
        for change in changes
    ]
    head: list[Cell | str] = [
        "Algorithm",
        "Where",
        "Verdict",
        "Time",
        "Gap",
        "Old time",
        "New time",
    ]
    head += ["Old ratio", "New ratio", "Memory"]
    order = list(range(len(head) - 1))
    if any(change.memory for change in changes):
        order.insert(len(order) if memory_last else head.index("Gap") + 1, len(order))
    titles, *cells = ([row[place] for place in order] for row in [head, *rows])
    return replace(table("", caption, titles, cells, "lll".ljust(len(order), "r")), fixed=2)


def _memory(change: Change) -> Cell:
    if change.memory is None:
        return Cell(wording.NOTHING)
    peaks = "peak {:,.1f} to {:,.1f} MB".format(*change.megabytes)
    return Cell(wording.factor(change.memory.mean), peaks, change.needs_more_memory)


def _scope(change: Change) -> str:
    is_named = change.objective == "max-weight" or change.objective in change.scope
    return change.scope if is_named else f"{change.scope} ({change.objective})"


def _verdict(change: Change) -> str:
    time = {-1: "faster", 1: "SLOWER"}.get(change.time.sign)
    gap = {-1: "better", 1: "WORSE"}.get(change.gap.sign)
    memory = {-1: "less memory", 1: "MORE MEMORY"}.get(change.memory.sign if change.memory else 0)
    if change.is_suspect:
        time = "perhaps slower"
    return ", ".join(filter(None, [time, gap, memory])) or wording.NO_DIFFERENCE


def _grouped(runs: pd.DataFrame) -> list[Row]:
    """One reason stands for those that differ only in their details."""
    groups = runs.groupby(["variant", runs["reason"].str.partition(":")[0]], sort=False)
    return [
        [name, f"{len(own):,}", own["reason"].iloc[0], wording.listed(own["instance"].unique(), 3)]
        for (name, _), own in groups
    ]


def _logs(failures: pd.DataFrame) -> Iterator[Text]:
    for run in failures[failures["log"].fillna("") != ""].drop_duplicates("label").itertuples():
        yield paragraph(f"{run.variant} on {run.instance}, seed {run.seed}:")
        yield Text("code", run.log.strip("\n"))


def _figure(changes: list[Change]) -> Figure:
    names = [
        one.variant if _scope(one) == EVERYWHERE else f"{one.variant}: {_scope(one)}"
        for one in changes
    ]
    series = [Series([1, 1], [-1, len(changes)], "dashes")]
    for place, one in enumerate(changes):
        ends = [math.exp(one.time.low), math.exp(one.time.high)]
        series.append(Series(ends, [place] * 2, "range", one.variant))
        series.append(Series([math.exp(one.time.mean)], [place], "points", one.variant))
    panel = Panel("", Axis("New time over old"), Axis("", names=names), series)
    return Figure("", "The changes of time, with their intervals.", [panel], columns=1)
