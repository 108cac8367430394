"""The findings in a few sentences, and which algorithm to pick. All of it is computed."""

from collections.abc import Iterator

import pandas as pd

from ...graphs.text import counted
from ...studies.status import Status
from .. import wording
from ..analysis import selection, subjects
from ..analysis.contenders import UNVERIFIED_MARK, contenders_in
from ..analysis.results import Results
from ..analysis.standings import Standings
from ..document import Block, Cell, Row, Table, Text, table
from ..figures.styles import known_groups
from . import verdicts
from .adversarial import time_trap_series
from .exponent_table import parting_warnings
from .growth import growth_series
from .shared_blocks import name_cell
from .trade_off import overall_figure

_MOST_WARNINGS = 3


def blocks(results: Results) -> Iterator[Block]:
    yield from (Text("warning", sentence) for sentence in _warnings(results))
    overall = subjects.overall(results)
    if overall is None:
        why = wording.mishaps(results.runs) or "no optimum or usable bound was found"
        yield Text("warning", f"No run has a ratio, so there is nothing to compare: {why}.")
        return
    sentences = [
        *verdicts.of_subjects(results, overall),
        _verified(results),
        *_losses(overall),
        *verdicts.of_the_front(overall),
        *verdicts.of_exact_solvers(overall),
        *verdicts.of_built_in_sweeps(results),
        *_traps(results),
    ]
    yield from (Text("finding", sentence) for sentence in sentences)
    yield overall_figure(overall)
    yield from _picks(overall, set(selection.broken_guarantees(results)["contender"]))


def _warnings(results: Results) -> Iterator[str]:
    runs = results.runs
    if pending := int((runs["status"] == Status.PENDING).sum()):
        yield f"The study is unfinished, with {counted(pending, 'run')} to go."
    if disputed := [name for name in results.disputed if (runs["instance"] == name).any()]:
        yield f"Exact answers disagree on {wording.listed(disputed, most=5)}."
    for status, deed in ((Status.INVALID, "gave an invalid answer"), (Status.CRASH, "crashed")):
        for label, failed in runs[runs["status"] == status].groupby("label", sort=False):
            planned = counted(int((runs["label"] == label).sum()), "run")
            yield f"{label} {deed} in {len(failed):,} of {planned}."
    for name, broken in selection.broken_guarantees(results).groupby("contender"):
        worst = broken.loc[(broken["ratio"] - broken["guarantee"]).idxmin()]
        yield (
            f"{name} broke its guarantee in {counted(len(broken), 'run')}: on {worst['instance']} "
            f"it reached {wording.ratio(worst['ratio'])} and promised {worst['guarantee']:.4g}."
        )
    if len(unverified := runs.loc[~runs["verified"], "label"].unique()):
        yield (
            f"The weights of {wording.listed(unverified)} are unverified: they were printed with "
            f"no matching to check. {UNVERIFIED_MARK} marks what rests on them."
        )
    series = [*growth_series(results).items(), ("m", time_trap_series(results))]
    parted = [
        sentence for size, families in series for sentence in parting_warnings(families, size)
    ]
    yield from parted[:_MOST_WARNINGS]
    if len(parted) > _MOST_WARNINGS:
        yield f"Time parts from work in {len(parted)} cases in all; see the tables of exponents."


def _verified(results: Results) -> str:
    done = results.runs[results.runs["ok"]]
    checked = done[done["verified"]]
    sentence = f"{len(done):,} of {counted(len(results.runs), 'run')} finished"
    if len(checked) == len(done):
        sentence += " and passed verification"
    sentence += f", on graphs of up to {done['m'].max():,.0f} edges."
    if len(checked) < len(done):
        sentence += f" {len(checked):,} passed verification, and the rest are unverified."
    if (done["guarantee"] > 0).any() and selection.broken_guarantees(results).empty:
        sentence += " None fell short of its guarantee on a graph whose optimum is known."
    return f"{sentence} {wording.threads(done)}"


def _losses(overall: Standings) -> Iterator[str]:
    runs, ranked = overall.runs, overall.ranked
    edges = wording.span(*(f"{float(f'{m:.1g}'):,.0f}" for m in (runs["m"].min(), runs["m"].max())))
    is_real = (runs["kind"] == "real").all()
    nouns = ("real graph", "real graphs") if is_real else ("graph family", "graph families")
    where = f"On {counted(runs['instance'].nunique(), *nouns)} of about {edges} edges"
    clauses = []
    for title, members in known_groups(contenders_in(runs)).items():
        group = ranked[ranked.index.isin(members)]
        if (group["guarantee"] < 1).any():
            lost = wording.span(*map(wording.percent, (group["gap"].min(), group["gap"].max())))
            allowed = 100 * (1 - group["guarantee"])
            allowance = wording.span(*map(wording.percent, (allowed.min(), allowed.max())))
            clause = f"{lost} for {'local search' if title == 'Local search' else 'the ' + title}"
            # Under another objective, a ratio allows a different gap.
            is_plain = runs["objective"].iloc[0] == "max-weight"
            clauses.append(f"{clause} (the theorems allow {allowance})" if is_plain else clause)
    gap = f"mean gap to the optimum is{' at most' if runs['bounded'].any() else ''}"
    if clauses:
        yield f"{where}, the {gap} {wording.listed(clauses)}."


def _traps(results: Results) -> Iterator[str]:
    runs = selection.measured(selection.side_by_side(results))
    runs = runs[runs["kind"].str.endswith("-trap") & (runs["guarantee"] < 1) & ~runs["bounded"]]
    worst = runs.groupby("contender")["ratio"].min()
    groups = [own["contender"].unique() for _, own in runs[runs["users"]].groupby("label")]
    lowest = [
        worst[names].idxmin() for names in [*groups, *known_groups(contenders_in(runs)).values()]
    ]
    if clauses := [f"{name} to {wording.ratio(worst[name])}" for name in lowest if worst[name] < 1]:
        yield f"Adversarial graphs bring the ratio of {wording.listed(clauses)}."


def _picks(overall: Standings, broke_guarantee: set[str]) -> Iterator[Table]:
    ranked = overall.ranked
    trusted = ranked[~ranked.index.isin(broke_guarantee)]
    needs = {
        "Any answer, as soon as possible": ranked,
        "Within 5% on each graph compared": ranked[ranked["worst_gap"] <= 5],
        "Within 1% on each graph compared": ranked[ranked["worst_gap"] <= 1],
        "A ratio of 0.9 on any graph, by its guarantee": trusted[trusted["guarantee"] >= 0.9],
        "A certificate of how good the answer is": ranked[ranked["certifies"]],
        "The optimum": trusted[trusted["guarantee"] >= 1],
    }
    rows = [_pick(need, able, overall) for need, able in needs.items() if len(able)]
    head = ["Need", "Pick", "Time", "Mean gap", "Worst gap", "No difference shown in time"]
    caption = (
        "Which to pick: of the ranked algorithms that meet each need, the one with the least mean "
        "time on the graphs of the findings."
    )
    if rows:
        yield table("picks", caption, head, rows, "plrrrp")


def _pick(need: str, able: pd.DataFrame, overall: Standings) -> Row:
    name, *others = able.sort_values("seconds").index
    row = able.loc[name]
    tied = [other for other in others if (duel := overall.duel(name, other)) and not duel.time.sign]
    return [
        need,
        name_cell(overall.runs[overall.runs["contender"] == name]),
        wording.duration(row["seconds"]),
        *map(wording.percent, (row["gap"], row["worst_gap"])),
        Cell(wording.listed(tied, most=4) or wording.NOTHING),
    ]
