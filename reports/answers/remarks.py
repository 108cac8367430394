"""What the section on time against quality says beyond the first page."""

from collections.abc import Iterator
from itertools import pairwise

from .. import wording
from ..analysis.evidence import Evidence
from ..analysis.literature import by_promise
from ..analysis.paired import GAP_ROUNDING
from ..analysis.standings import Standings, geometric_mean, pareto_front
from .claims import MOST_NAMED

# An instance is named if an algorithm takes this many times its median there. Caches and the
# differences between families give up to about half of it.
_OUTLIER = 10


def on_the_means(evidence: Evidence, overall: Standings) -> list[str]:
    """A paragraph for each subject that the study has."""
    paragraphs = _losses(evidence, overall), _front(overall), _outliers(evidence, overall)
    return [text for sentences in paragraphs if (text := " ".join(sentences))]


def _losses(evidence: Evidence, overall: Standings) -> Iterator[str]:
    clauses = []
    ranked = overall.runs[overall.runs["variant"].isin(overall.ranked.index)]
    for title, runs in by_promise(ranked, evidence.results.algorithms).items():
        rows = overall.table.loc[runs["variant"].unique()]
        clause = f"{wording.span_of(rows['gap'], wording.percent)} for {title}"
        # Under another objective, a ratio allows a different gap.
        if evidence.objective == "max-weight" and (rows["guarantee"] > 0).all():
            allowed = wording.span_of(100 * (1 - rows["guarantee"]), wording.percent)
            clause += f" (allowed: {allowed})"
        clauses.append(clause)
    if len(clauses) > 1:
        bounded = " at most" if overall.runs["bounded"].any() else ""
        yield f"The mean gap to the optimum is{bounded} {wording.listed(clauses, MOST_NAMED)}."


def _front(overall: Standings) -> Iterator[str]:
    ranked = overall.ranked
    front = pareto_front(ranked)
    if len(ranked) > 1 and overall.has_gaps:
        yield f"By the means, the Pareto front is {wording.listed(front.index)}."

        def is_tie(one: str, other: str) -> bool:
            return (diff := overall.compare(one, other)) is not None and diff.is_tie

        doubts = [pair for pair in pairwise(front.index) if is_tie(*pair)]
        for name, own in ranked.drop(front.index).iterrows():
            is_ahead = (front["seconds"] <= own["seconds"]) & (
                front["gap"] <= own["gap"] + GAP_ROUNDING
            )
            if all(is_tie(other, name) for other in front.index[is_ahead]):
                doubts += [(other, name) for other in front.index[is_ahead][:1]]
        if pairs := wording.listed((f"between {a} and {b}" for a, b in doubts), MOST_NAMED):
            yield f"In time and in gap, there is {wording.NO_DIFFERENCE} {pairs}."
    if len(left_out := overall.table.index.drop(ranked.index)):
        yield f"Not ranked, for failed or missing runs: {wording.listed(left_out, MOST_NAMED)}."


def _outliers(evidence: Evidence, overall: Standings) -> Iterator[str]:
    runs = evidence.of_interest(overall.runs).query("ok and kind != 'real'")
    # Only at one size is the family the cause.
    runs = runs[runs["m"].between(runs["m"].median() / 1.5, runs["m"].median() * 1.5)]
    clauses = []
    for name, own in runs.groupby("variant", sort=False):
        times = own.groupby("family")["seconds"].agg(geometric_mean)
        if times.max() >= _OUTLIER * times.median():
            slowest, usual = map(wording.duration, (times.max(), times.median()))
            clauses.append(f"{name} takes {slowest} on {times.idxmax()} (its median: {usual})")
    if clauses:
        yield f"A mean hides the slow cases: {wording.listed(clauses, MOST_NAMED)}."
