"""The figures behind the findings: means, paired differences, and the users' own counters."""

from collections.abc import Iterator

import pandas as pd

from ...graphs.text import counted
from .. import wording
from ..analysis import subjects
from ..analysis.paired import ORDER_BIAS, RISK
from ..analysis.results import Results
from ..analysis.standings import Duel, Standings, pareto_front
from ..document import Block, Cell, Row, Table, paragraph, table
from .shared_blocks import PARTIAL, by_contender, matrix, name_cell

# With more rows than this, only the best setting of each sweep meets the rivals.
_MOST_DUELS = 30


def blocks(results: Results) -> Iterator[Block]:
    overall = subjects.overall(results)
    if overall is None:
        return
    yield paragraph(
        "Algorithms are compared graph by graph, on the graphs that both finished. The intervals "
        f"are wide enough to hold all at once with {1 - RISK:.0%} confidence, and those of time "
        f"allow {ORDER_BIAS.share:.0%} and {1000 * ORDER_BIAS.seconds:g} ms more for the order of "
        f"the runs. “{wording.NO_DIFFERENCE.capitalize()}” does not mean equal: more seeds or "
        "larger graphs may show one."
    )
    yield _standings(overall, results)
    has_users = results.runs["users"].any()
    duels = _of_subjects(overall, results) if has_users else _along_the_front(overall)
    rows: list[Row] = [[one, rival, f"{d.graphs:,}", *duel_cells(d)] for one, rival, d in duels]
    if rows:
        caption = (
            "Paired differences, with their intervals: the time as a multiple of the rival's, and "
            "the gap less the rival's, in percentage points."
        )
        if not has_users:
            caption += " The rival is the best of the ranked algorithms with less mean time."
        head: Row = ["Algorithm", "Rival", "Graphs", "Time", Cell("Gap", "points"), "Verdict"]
        yield table("paired", caption, head, rows, "llrrrp")
    yield from _counters(overall.runs[overall.runs["users"]])


def duel_cells(duel: Duel) -> list[Cell]:
    """The time, the gap and the verdict."""
    time = {-1: "faster", 1: "slower"}.get(duel.time.sign)
    gap = "same weights" if duel.same_weights else {-1: "better", 1: "worse"}.get(duel.gap.sign)
    unshown = wording.NO_DIFFERENCE
    both = [time or f"{unshown} in time", gap or f"{unshown} in gap"]
    verdict = ", ".join(both) if time or gap else unshown
    return [
        Cell(wording.factor(duel.time.mean), wording.factor_range(duel.time)),
        Cell(wording.points(duel.gap.mean), wording.points_range(duel.gap)),
        Cell(verdict),
    ]


def mean_cells(name: str, place: Standings) -> list[str]:
    """The time, the mean gap and the worst gap."""
    if name not in place.finished:
        return [wording.NOTHING] * 3
    own = place.table.loc[name]
    texts = [wording.duration(own["seconds"]), *map(wording.percent, own[["gap", "worst_gap"]])]
    return texts if own["graphs"] == place.graphs else [f"({text})" for text in texts]


def _standings(overall: Standings, results: Results) -> Table:
    front, everything = pareto_front(overall.ranked).index, by_contender(results.runs)
    memory = overall.table["memory"].dropna()
    rows: list[Row] = []
    for name, own in by_contender(overall.runs).items():
        graphs = len(overall.finished.get(name, ()))
        remarks = [
            "on the Pareto front" if name in front else "",
            wording.mishaps(everything[name]),
        ]
        note = ""
        if 0 < graphs < overall.graphs:
            other, seconds, gap = overall.nearest(name)
            note = f"On its graphs, {other}: {wording.duration(seconds)}, {wording.percent(gap)}"
        peak = f"{memory[name]:,.0f} MB" if name in memory else wording.NOTHING
        rows.append(
            [
                name_cell(own),
                *mean_cells(name, overall),
                *([peak] if len(memory) else []),
                f"{graphs:,}",
                Cell("; ".join(filter(None, remarks)), note),
            ]
        )
    head = ["Algorithm", "Time", "Mean gap", "Worst gap", *(["Peak memory"] if len(memory) else [])]
    caption = (
        f"Means over the {counted(overall.graphs, 'graph')} of the findings. The remarks count "
        "the runs on all graphs."
    )
    if (overall.table["graphs"] < overall.graphs).any():
        caption += f" {PARTIAL}"
    align = f"l{'r' * len(head)}p"
    return table("standings", caption, [*head, "Graphs", "Remarks"], rows, align)


def _of_subjects(overall: Standings, results: Results) -> Iterator[tuple[str, str, Duel]]:
    chosen = subjects.subjects(results)
    names = results.runs.loc[results.runs["users"], "contender"].unique().tolist()
    rivals = len(chosen) - 1 + (~overall.table["users"]).sum()
    seen = set()
    for name in names if len(names) * rivals <= _MOST_DUELS else chosen:
        if place := subjects.meeting_place(name, results, overall):
            for rival in subjects.rivals(name, place, chosen):
                if (rival, name) not in seen and (duel := place.duel(name, rival)):
                    seen.add((name, rival))
                    yield name, rival, duel


def _along_the_front(overall: Standings) -> Iterator[tuple[str, str, Duel]]:
    front = pareto_front(overall.ranked)
    for name in sorted(overall.finished, key=overall.place):
        faster = front[front["seconds"] < overall.place(name)[0]]
        for rival in faster.index[-1:]:
            if duel := overall.duel(name, rival):
                yield name, rival, duel


def _counters(runs: pd.DataFrame) -> Iterator[Table]:
    values = pd.DataFrame(
        [counters if isinstance(counters, dict) else {} for counters in runs["counters"]],
        runs.index,
        dtype=float,
    )

    def cell(own: pd.DataFrame) -> Cell:
        if own["count"].isna().all():
            return Cell(wording.NOTHING)
        mean = wording.figures(own["count"].mean(), 4)
        return Cell(mean if own["ok"].all() else f"({mean})")

    counting = runs[runs["contender"].isin(runs.loc[values.notna().any(axis=1), "contender"])]
    if columns := {
        Cell(name): counting.assign(count=values[name][counting.index]) for name in values
    }:
        caption = "The algorithms' own counters, as means over the same graphs."
        yield from matrix("counters", caption, columns, cell, {})
