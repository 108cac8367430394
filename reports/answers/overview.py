"""What was run, and what a reader must know before trusting any answer."""

from collections.abc import Iterator, Sequence

import pandas as pd

from ...graphs.text import counted
from ...studies.status import Status
from .. import wording
from ..analysis import selection
from ..analysis.evidence import Evidence
from ..analysis.paired import RISK
from ..analysis.results import Results
from ..analysis.variants import UNVERIFIED_MARK
from ..document import Table, Text
from ..sections.exponent_table import divergence_warnings

# Of one kind. More would crowd the answers off the first page.
_MOST_WARNINGS = 3
_OUTCOMES = {
    Status.TIMEOUT: "timed out",
    Status.OUT_OF_MEMORY: "ran out of memory",
    Status.CRASH: "crashed",
    Status.INVALID: "gave an invalid answer",
}


def what_was_run(results: Results, conditions: str) -> Iterator[Text]:
    runs = results.runs
    labels = runs["label"].unique()
    who = wording.listed(labels) if len(labels) <= 4 else counted(len(labels), "algorithm")
    sentences = [f"This report has only the runs with {conditions}."] if conditions else []
    sentences.append(f"The study ran {who} on {_graphs(results)}.")
    yield Text(
        "paragraph",
        " ".join([*sentences, *_outcomes(runs), *_clocks(results)]),
        [(Table, "algorithms")],
    )
    if reductions := " ".join(_reductions(runs)):
        yield Text("paragraph", reductions)


def warnings(results: Results, parts: Sequence[Evidence]) -> Iterator[str]:
    runs = results.runs
    if pending := int((runs["status"] == Status.PENDING).sum()):
        yield f"The study is unfinished, with {counted(pending, 'run')} to go."
    yield from results.notices
    if results.disputed:
        yield f"Exact answers disagree on {wording.listed(results.disputed, most=5)}."
    for status in (Status.INVALID, Status.CRASH):
        yield from _few(
            f"{label} {_OUTCOMES[status]} in {len(failed):,} of "
            f"{counted(int((runs['label'] == label).sum()), 'run')}."
            for label, failed in runs[runs["status"] == status].groupby("label", sort=False)
        )
    broken = pd.concat(part.broken for part in parts)
    yield from _few(_breach(*group) for group in broken.groupby("variant", sort=False))
    if len(unverified := runs.loc[~runs["verified"], "label"].unique()):
        yield (
            f"The weights of {wording.listed(unverified)} are unverified: they were printed with "
            f"no matching to check. {UNVERIFIED_MARK} marks what rests on them."
        )
    yield from _few(sentence for part in parts for sentence in _divergences(part))
    for part in parts:
        if part.overall is None:
            why = wording.failure_counts(part.runs) or "no optimum or usable bound was found"
            scope = f" for {part.objective}" if len(parts) > 1 else ""
            yield f"No run{scope} has a ratio, so there is nothing to compare: {why}."


def _graphs(results: Results) -> str:
    graphs = results.runs.drop_duplicates("graph")
    # Their edges are never listed, and would dwarf those that are.
    is_implicit = graphs["graph"].map(lambda key: bool(results.graphs[key].get("shape")))
    listed = graphs[~is_implicit.astype(bool)]
    edges = f"{listed['m'].max():,.0f} edges" if listed["m"].notna().any() else ""
    if len(graphs) == 1:
        return graphs["instance"].iloc[0] + (edges and f", which has {edges}")
    families = listed["generator"].fillna(listed["family"])
    ordinary = families[listed["kind"] == "generated"].unique()
    adversarial = families[selection.is_trap(listed)].nunique()
    real = listed.loc[listed["kind"] == "real", "instance"].nunique()
    implicit = len(graphs) - len(listed)
    kinds = [
        *(ordinary if len(ordinary) <= 3 else [f"{len(ordinary)} ordinary families"]),
        adversarial and counted(adversarial, "adversarial family", "adversarial families"),
        real and counted(real, "real graph"),
    ]
    named = wording.listed(filter(None, kinds)) + (edges and f", with up to {edges}")
    others = counted(implicit, "matrix or set of points", "matrices or sets of points")
    everything = "; and ".join(filter(None, [named, others if implicit else None]))
    is_counted = len(graphs) == real + implicit
    return everything if is_counted else f"{counted(len(graphs), 'graph')}: {everything}"


def _outcomes(runs: pd.DataFrame) -> Iterator[str]:
    done, total = runs[runs["ok"]], counted(len(runs), "run")
    verified = int(done["verified"].sum())
    sentence = f"All {total}" if len(done) == len(runs) > 1 else f"{len(done):,} of {total}"
    sentence += " finished"
    if len(done):
        sentence += " and" if verified == len(done) else f", and {verified:,}"
        sentence += " passed verification"
    outcomes = runs.loc[~runs["ok"], "status"].map(lambda status: _OUTCOMES.get(status, "not made"))
    if len(outcomes):
        counts = outcomes.value_counts(sort=False).items()
        sentence += f" ({wording.listed(f'{count:,} {outcome}' for outcome, count in counts)})"
    yield f"{sentence}."
    if len(done):
        yield wording.threads(done)
        yield (
            "A gap is the distance from the optimal weight, in percent, and a ratio is 1 at the "
            "optimum."
        )


def _clocks(results: Results) -> Iterator[str]:
    done, about = results.runs[results.runs["ok"]], results.algorithms
    whole = [name for name in about if about[name]["command"] and not about[name]["own_clock"]]
    is_whole = done["algorithm"].isin(whole)
    if is_whole.any() and not is_whole.all():
        names = wording.listed(done.loc[is_whole, "label"].unique(), most=4)
        yield f"The time of {names} includes starting and reading the graph, unlike the others'."


def _reductions(runs: pd.DataFrame) -> Iterator[str]:
    reduced = runs[runs["reduction"].notna()]
    for (label, objective), own in reduced.groupby(["label", "objective"], sort=False):
        first = own["reduction"].iloc[0]
        growth = [one["m"] / m for one, m in zip(own["reduction"], own["m"], strict=True) if m > 0]
        edges = f", with {wording.span_of(growth)} times the edges" if growth else ""
        yield (
            f"{label} solves {first['objective']}, so in {counted(len(own), 'run')} for "
            f"{objective} it was given a reduced graph{edges}: {first['method']}."
        )
    if len(reduced):
        yield (
            "Time and memory are those on the reduced graph, and each answer was verified on the "
            "original."
        )


def _breach(name: str, runs: pd.DataFrame) -> str:
    worst = runs.loc[(runs["ratio"] - runs["guarantee"]).idxmin()]
    if worst["shortfall"] is not None:
        return (
            f"{name} broke its guarantee in expectation, at a risk of {RISK:.0%}: "
            f"{worst['shortfall']}. Its worst run was on {worst['instance']}."
        )
    return (
        f"{name} broke its guarantee in {counted(len(runs), 'run')}: on {worst['instance']} it "
        f"reached {wording.ratio(worst['ratio'])} and promised {worst['guarantee']:.4g}."
    )


def _divergences(evidence: Evidence) -> Iterator[str]:
    for size, families in selection.growth_series(evidence.results).items():
        yield from divergence_warnings(families, size)
    yield from divergence_warnings(selection.time_trap_series(evidence.results), "m")


def _few(sentences: Iterator[str]) -> list[str]:
    found = list(sentences)
    if len(found) > _MOST_WARNINGS:
        found[_MOST_WARNINGS - 1] += (
            f" The tables show {len(found) - _MOST_WARNINGS:,} more such cases."
        )
    return found[:_MOST_WARNINGS]
