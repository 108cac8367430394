"""The tables of the comparison: picks, means, paired differences, and the users' own counters."""

from collections.abc import Iterator

import pandas as pd

from .. import wording
from ..analysis import measures
from ..analysis.differences import Difference
from ..analysis.evidence import Evidence
from ..analysis.results import Results
from ..analysis.standings import Standings, pareto_front
from ..document import Block, Cell, Row, Table, redundant_if, table
from .shared_blocks import PARTIAL, by_variant, matrix, memory_note, name_cell, over_graphs

# With more rows than this, only the best setting of each sweep meets the rivals.
_MOST_DIFFS = 30


def blocks(evidence: Evidence) -> Iterator[Block]:
    overall = evidence.overall
    if overall is None:
        return
    yield from _picks(evidence, overall)
    has_instances = evidence.tabled["instance"].nunique() > 1
    is_said = has_instances and (not overall.has_gaps or len(overall.table) < 2)
    yield from redundant_if(is_said, [_standings(overall, evidence.results)])
    yield from _paired(evidence, overall)
    yield from _counters(overall.runs[overall.runs["users"]])


def _picks(evidence: Evidence, overall: Standings) -> Iterator[Block]:
    runs = by_variant(overall.runs)
    rows: list[Row] = [
        [
            Cell(pick.need[0].upper() + pick.need[1:]),
            name_cell(runs[name]),
            *mean_cells(name, overall),
            "; ".join(pick.also.get(name, ())) or wording.NOTHING,
        ]
        for pick in evidence.picks
        for name in pick.names
    ]
    head = ["Need", "Pick", "Time", "Mean gap", "Worst gap", "Also the pick for"]
    caption = (
        "Which to pick: the fastest that meets each need. A lesser need has its own pick only if "
        "that is shown to be faster. Where a need has several, no difference in time is shown."
    )
    if rows:
        yield from redundant_if(len(rows) < 2, [table("picks", caption, head, rows, "plrrrp")])


def _paired(evidence: Evidence, overall: Standings) -> Iterator[Block]:
    caption = (
        "Paired differences: the time as a multiple of the rival's, and the gap less the rival's, "
        "in percentage points."
    )
    if evidence.baseline:
        diffs = list(_against_baseline(evidence.baseline, evidence))
    elif evidence.users:
        diffs = list(_of_subjects(evidence, overall))
    else:
        diffs = list(_along_the_front(overall))
        caption += " The rival is the best of the ranked algorithms with less mean time."
    if any(diff.has_spread for *_, diff in diffs):
        caption += " Under each is its interval."
    rows: list[Row] = [[one, rival, f"{d.graphs:,}", *diff_cells(d)] for one, rival, d in diffs]
    head: Row = ["Algorithm", "Rival", "Graphs", "Time", Cell("Gap", "points"), "Verdict"]
    if rows:
        yield from redundant_if(len(rows) < 2, [table("paired", caption, head, rows, "llrrrp")])


def diff_cells(diff: Difference) -> list[Cell]:
    """The time, the gap and the verdict."""
    time = {-1: "faster", 1: "slower"}.get(diff.time.sign)
    gap = "same weights" if diff.same_weights else {-1: "better", 1: "worse"}.get(diff.gap.sign)
    unshown = wording.NO_DIFFERENCE
    both = [time or f"{unshown} in time", gap or f"{unshown} in gap"]
    verdict = ", ".join(both) if time or gap else unshown
    return [
        Cell(
            wording.factor(diff.time.mean),
            wording.factor_range(diff.time) if diff.has_spread else "",
        ),
        Cell(
            wording.points(diff.gap.mean), wording.points_range(diff.gap) if diff.has_spread else ""
        ),
        Cell(verdict),
    ]


def mean_cells(name: str, place: Standings) -> list[str]:
    """The time, the mean gap and the worst gap."""
    if name not in place.finished:
        return [wording.NOTHING] * 3
    own = place.table.loc[name]
    texts = [wording.duration(own["seconds"]), *map(wording.percent, own[["gap", "worst_gap"]])]
    return texts if own["graphs"] == place.graphs else list(map(wording.partial, texts))


def _standings(overall: Standings, results: Results) -> Table:
    front, everything = pareto_front(overall.ranked).index, by_variant(results.runs)
    measure = measures.memory(results)
    memory = measure.values(overall.runs).groupby(overall.runs["variant"]).max().dropna()
    rows: list[Row] = []
    for name, own in by_variant(overall.runs).items():
        graphs = len(overall.finished.get(name, ()))
        remarks = [
            "on the Pareto front" if name in front else "",
            wording.failure_counts(everything[name]),
        ]
        note = ""
        if 0 < graphs < overall.graphs:
            other, seconds, gap = overall.nearest(name)
            note = f"On its graphs, {other}: {wording.duration(seconds)}, {wording.percent(gap)}"
        peak = wording.megabytes(memory[name]) if name in memory else wording.NOTHING
        if graphs < overall.graphs and name in memory:
            peak = wording.partial(peak)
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
        f"The geometric mean of the time, and the gaps, {over_graphs(overall)} The remarks count "
        "the runs on all graphs."
    )
    if len(memory):
        caption += (
            f" The peak memory is the largest on the graphs compared.{memory_note([measure])}"
        )
    if (overall.table["graphs"] < overall.graphs).any():
        caption += f" {PARTIAL}"
    align = f"l{'r' * len(head)}p"
    return table("standings", caption, [*head, "Graphs", "Remarks"], rows, align)


def _against_baseline(baseline: str, evidence: Evidence) -> Iterator[tuple[str, str, Difference]]:
    if place := evidence.standings_with(baseline):
        for name in (name for name in by_variant(place.runs) if name in place.finished):
            if name != baseline and (diff := place.compare(name, baseline)):
                yield name, baseline, diff


def _of_subjects(evidence: Evidence, overall: Standings) -> Iterator[tuple[str, str, Difference]]:
    names = evidence.runs.loc[evidence.runs["users"], "variant"].unique().tolist()
    rivals = len(evidence.subjects) - 1 + (~overall.table["users"]).sum()
    seen = set()
    for name in names if len(names) * rivals <= _MOST_DIFFS else evidence.subjects:
        if place := evidence.standings_with(name):
            for rival, diff in place.against(name, evidence.rivals(name, place)).items():
                if (rival, name) not in seen:
                    seen.add((name, rival))
                    yield name, rival, diff


def _along_the_front(overall: Standings) -> Iterator[tuple[str, str, Difference]]:
    front = pareto_front(overall.ranked)
    for name in sorted(overall.finished, key=overall.place):
        faster = front[front["seconds"] < overall.place(name)[0]]
        for rival in faster.index[-1:]:
            if diff := overall.compare(name, rival):
                yield name, rival, diff


def _counters(runs: pd.DataFrame) -> Iterator[Table]:
    values = pd.DataFrame(
        [counters if isinstance(counters, dict) else {} for counters in runs["counters"]],
        runs.index,
        dtype=float,
    )

    def cell(own: pd.DataFrame) -> Cell:
        if own["count"].isna().all():
            return Cell(wording.NOTHING)
        count = own["count"].mean()
        mean = wording.figures(count, 4 if count % 1 else 1)
        return Cell(mean if own["ok"].all() else wording.partial(mean))

    counting = runs[runs["variant"].isin(runs.loc[values.notna().any(axis=1), "variant"])]
    if columns := {
        Cell(name): counting.assign(count=values[name][counting.index]) for name in values
    }:
        caption = "The algorithms' own counters, as means over the same graphs."
        yield from matrix("counters", caption, columns, cell, {})
