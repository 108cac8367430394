"""The findings in a few sentences, and which algorithm to pick. All of it is computed."""

from collections.abc import Iterator

import pandas as pd

from ...graphs.text import counted
from ...studies.status import Status
from .. import wording
from ..analysis import selection
from ..analysis.results import Results
from ..analysis.statistics import on_common_ground, pareto_front
from ..document import Block, Cell, Row, Table, Text, table
from ..figures.styles import known_groups, newcomers
from .trade_off import overall_figure


def blocks(results: Results) -> Iterator[Block]:
    yield from (Text("warning", sentence) for sentence in _warnings(results))
    shown = selection.showcase(results)
    if selection.measured(shown).empty:
        yield Text("warning", "No run has a ratio yet, so there is nothing to compare.")
        return
    summary, instances = on_common_ground(shown)
    sentences = [
        _verified(results),
        _losses(summary, shown, instances),
        *_untested(summary),
        *_front(summary),
        *_exact_speed(summary),
        *_traps(results),
    ]
    yield from (Text("finding", sentence) for sentence in sentences)
    yield _picks(summary, shown)
    yield overall_figure(summary, shown, instances)


def _warnings(results: Results) -> Iterator[str]:
    runs = results.runs
    if pending := int((runs["status"] == Status.PENDING).sum()):
        yield f"The study is unfinished, with {counted(pending, 'run')} to go."
    if results.disputed:
        yield f"Exact answers disagree on {wording.listed(results.disputed, most=5)}."
    for name, invalid in runs[runs["status"] == Status.INVALID].groupby("algorithm"):
        yield f"{name} gave an invalid answer in {counted(len(invalid), 'run')}."
    for name, broken in selection.broken_guarantees(results).groupby("algorithm"):
        worst = broken.loc[(broken["ratio"] - broken["guarantee"]).idxmin()]
        yield (
            f"{name} broke its guarantee in {counted(len(broken), 'run')}: on {worst['instance']} "
            f"it reached {wording.ratio(worst['ratio'])} and promised {worst['guarantee']:.4g}."
        )


def _verified(results: Results) -> str:
    done = results.runs[results.runs["ok"]]
    sentence = (
        f"{len(done):,} of {counted(len(results.runs), 'run')} finished and passed verification, "
        f"on graphs of up to {done['m'].max():,.0f} edges."
    )
    if selection.broken_guarantees(results).empty:
        sentence += " None fell short of its guarantee on a graph whose optimum is known."
    return sentence


def _losses(summary: pd.DataFrame, shown: pd.DataFrame, instances: list[str]) -> str:
    sizes = shown[shown["instance"].isin(instances)]["m"]
    edges = wording.span(*(f"{float(f'{m:.1g}'):,.0f}" for m in (sizes.min(), sizes.max())))
    is_real = (shown["kind"] == "real").all()
    nouns = ("real graph", "real graphs") if is_real else ("graph family", "graph families")
    where = f"On {counted(len(instances), *nouns)} of about {edges} edges"
    clauses = []
    for title, members in known_groups(summary.index).items():
        group = summary.loc[members]
        if (group["guarantee"] < 1).any():
            lost = wording.span(*map(wording.percent, (group["gap"].min(), group["gap"].max())))
            allowed = [100 * (1 - group["guarantee"].max()), 100 * (1 - group["guarantee"].min())]
            clauses.append(
                f"{lost} for {'local search' if title == 'Local search' else 'the ' + title} "
                f"(the theorems allow {wording.span(*map(wording.percent, allowed))})"
            )
    is_bounded = shown[shown["instance"].isin(instances)]["bounded"].any()
    gap = f"mean gap to the optimum is{' at most' if is_bounded else ''}"
    if not clauses:
        return f"{where}, the least {gap} {wording.percent(summary['gap'].min())}."
    return f"{where}, the {gap} {wording.listed(clauses)}."


def _untested(summary: pd.DataFrame) -> Iterator[str]:
    """A sentence for each algorithm of which the literature has no measurements."""
    for name in [*newcomers(summary.index), *summary.index.intersection(["three-quarters"])]:
        own = summary.loc[name]
        ahead = summary[(summary["seconds"] < own["seconds"]) & (summary["gap"] <= own["gap"])]
        rival = ahead["seconds"].idxmin() if len(ahead) else "no other algorithm"
        yield (
            f"{name} loses {wording.percent(own['gap'])} in {wording.duration(own['seconds'])}; "
            f"{rival} is both faster and at least as good."
        )


def _front(summary: pd.DataFrame) -> Iterator[str]:
    front = pareto_front(summary)
    if len(front) < len(summary):
        steps = [
            f"{name} ({wording.duration(row['seconds'])}, gap {wording.percent(row['gap'])})"
            for name, row in front.iterrows()
        ]
        yield (
            f"The Pareto front is {wording.listed(steps)}. Every other algorithm takes longer "
            "than one of these and is no better."
        )


def _exact_speed(summary: pd.DataFrame) -> Iterator[str]:
    exact = summary[summary["guarantee"] >= 1].sort_values("seconds")
    if exact.empty:
        return
    best, seconds = exact.index[0], exact["seconds"].iloc[0]
    claims = [
        f"is {wording.figures(row['seconds'] / seconds)} times as fast as {name}"
        for name, row in exact.iloc[1:2].iterrows()
    ]
    slower = summary[(summary["guarantee"] < 1) & (summary["seconds"] > seconds)]
    if len(slower):
        claims.append(f"finds the optimum before {wording.listed(slower.index)} can approximate it")
    if claims:
        yield f"The fastest exact solver, {best}, {' and '.join(claims)}."


def _traps(results: Results) -> Iterator[str]:
    runs = selection.measured(selection.side_by_side(results))
    runs = runs[runs["kind"].str.endswith("-trap") & (runs["guarantee"] < 1)]
    worst = runs.groupby("algorithm")["ratio"].min()
    clauses = []
    for members in known_groups(worst.index).values():
        lowest = worst[members].idxmin()
        clauses.append(f"{lowest} to {wording.ratio(worst[lowest])}")
    if clauses:
        yield f"Adversarial graphs bring {wording.listed(clauses)} of the optimum."


def _picks(summary: pd.DataFrame, shown: pd.DataFrame) -> Table:
    needs = {
        "Any matching, as soon as possible": summary,
        "Within 5% on each graph compared": summary[summary["worst_gap"] <= 5],
        "Within 1% on each graph compared": summary[summary["worst_gap"] <= 1],
        "Within 10% on any graph, by theorem": summary[summary["guarantee"] >= 0.9],
        "A certificate of how good the answer is": summary[summary["certifies"]],
        "The optimum": summary[summary["guarantee"] >= 1],
    }
    settings = shown.groupby("algorithm")["setting"].first()
    rows: list[Row] = []
    for need, able in needs.items():
        for name, row in able.nsmallest(1, "seconds").iterrows():
            gaps = map(wording.percent, (row["gap"], row["worst_gap"]))
            pick = Cell(" ".join(filter(None, [name, settings[name] and f"({settings[name]})"])))
            rows.append([need, pick, wording.duration(row["seconds"]), *gaps])
    head = ["Need", "Pick", "Time", "Mean gap", "Worst gap"]
    caption = (
        "Which to pick: the fastest algorithm that meets each need, on the graphs of Figure 1."
    )
    return table(caption, head, rows, "plrrr")
