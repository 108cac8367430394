"""Which algorithm should one pick? With a user's own: how does it compare?"""

import math
from collections.abc import Iterator

from ...graphs.text import counted
from .. import wording
from ..analysis.evidence import Evidence
from ..analysis.literature import DUAN_PETTIE, EARLIER
from ..analysis.paired import GAP_ROUNDING
from ..analysis.picks import Pick
from ..analysis.standings import Standings, closest_first, standings
from ..document import Answer, Figure, Table
from .claims import MOST_NAMED, MOST_TOLD_APART, against_rivals, mean_figures, speed, where
from .remarks import on_the_means

# The subjects that the first page has room for.
_MOST_TOLD = 3


def answer(evidence: Evidence) -> Answer | None:
    overall = evidence.overall
    if overall is None:
        return None
    subjects = [" ".join(_subject(name, evidence)) for name in evidence.subjects]
    theirs = list(_duan_and_pettie(overall))
    advice = [*_advice(evidence.picks, overall), *_baseline(evidence, overall)]
    remarks = on_the_means(evidence, overall)
    exact_solvers = list(_exact_solvers(overall))
    if evidence.users:
        verb = "compare" if len(overall.table) > 1 else "do"
        names = wording.listed(evidence.users, _MOST_TOLD)
        question = f"How {'do' if evidence.users[1:] else 'does'} {names} {verb}?"
        sentences = [*subjects[:_MOST_TOLD], *advice]
        remarks = [*subjects[_MOST_TOLD:], *remarks]
    elif len(overall.table) == 1:
        question = f"How does {overall.table.index[0]} do?"
        sentences = [f"It has {mean_figures(overall.table.iloc[0])}."]
    else:
        question = "Which algorithm should one pick"
        question += ", and what do Duan and Pettie's gain?" if theirs else "?"
        sentences = [*advice, *theirs, *([] if overall.has_gaps else exact_solvers)]
        remarks += exact_solvers if overall.has_gaps else []
    cites = [(Figure, "trade-off"), (Table, "picks"), (Table, "standings"), (Table, "instances")]
    if evidence.users or evidence.baseline:
        cites.insert(1, (Table, "paired"))
    remarks += _real_graphs(evidence, overall)
    return Answer("Time against quality", question, sentences, cites, remarks)


def _advice(picks: list[Pick], overall: Standings) -> Iterator[str]:
    if len(overall.table) < 2:
        return
    if not picks:
        yield "Each algorithm crashed or gave an invalid answer somewhere, so none is picked."
        return
    clauses = [f"{_picked(pick, overall)} for {pick.need}" for pick in picks]
    sentence = f"On {wording.graphs_in(overall.runs)}, pick {'; '.join(clauses)}."
    if len(picks) == 1 and overall.has_gaps and len(overall.ranked) > len(picks[0].names):
        sentence += " Nothing else is shown to be faster."
    yield sentence


def _picked(pick: Pick, overall: Standings) -> str:
    rows = overall.table.loc[pick.names]
    figures = [wording.span_of(rows["seconds"], wording.duration)]
    if (rows["gap"] > GAP_ROUNDING).any():
        figures.append(f"mean gap {wording.span_of(rows['gap'], wording.percent)}")
    return f"{wording.listed(pick.names, MOST_NAMED, 'or')} ({', '.join(figures)})"


def _subject(name: str, evidence: Evidence) -> Iterator[str]:
    failures = wording.failure_counts(evidence.runs[evidence.runs["variant"] == name])
    if (place := evidence.standings_with(name)) is None:
        yield f"{name} has no result to compare: {failures or 'no optimum'}."
        return
    own = place.table.loc[name]
    sentence = f"{name} has {mean_figures(own)} on {counted(own['graphs'], 'graph')}"
    yield f"{sentence}, with {failures}." if failures else f"{sentence}."
    diffs = place.against(name, evidence.rivals(name, place))
    if evidence.baseline in diffs:
        yield from against_rivals({r: d for r, d in diffs.items() if r == evidence.baseline}, place)
    yield from against_rivals({r: d for r, d in diffs.items() if r != evidence.baseline}, place)
    ahead = [
        rival
        for rival, diff in diffs.items()
        if diff.time.sign > 0
        and (diff.gap.sign > 0 or diff.same_weights)
        and place.table.loc[rival, "ranked"]
    ]
    if ahead and 1 < len(diffs) <= MOST_TOLD_APART:
        verb = "are" if ahead[1:] else "is"
        yield f"{wording.listed(ahead, MOST_NAMED)} {verb} both faster and at least as good."


def _baseline(evidence: Evidence, overall: Standings) -> Iterator[str]:
    name = evidence.baseline
    if name is None or name not in overall.finished or evidence.users:
        return
    yield f"The baseline, {name}, has {mean_figures(overall.table.loc[name])}."
    yield from against_rivals(overall.against(name, overall.finished), overall)


def _duan_and_pettie(overall: Standings) -> Iterator[str]:
    table, ranked = overall.table, overall.ranked
    earlier = ranked[ranked["algorithm"].isin(EARLIER)]
    theirs = table[table["algorithm"].isin(DUAN_PETTIE)]
    # Gaps on different graphs cannot share a sentence.
    theirs = theirs[theirs["ranked"]] if theirs["ranked"].any() else theirs
    if earlier.empty:
        return
    rival = closest_first(earlier).index[0]
    diffs = {name: diff for name in theirs.index if (diff := overall.compare(name, rival))}
    if not diffs:
        return
    own, other = (
        wording.span_of(side, wording.percent)
        for side in zip(*(d.gaps for d in diffs.values()), strict=True)
    )
    cost = f"with {wording.NO_DIFFERENCE} in time"
    if any(diff.time.sign for diff in diffs.values()):
        cost = f"in {wording.span_of(math.exp(d.time.mean) for d in diffs.values())} times its time"
    doubt = ""
    if unshown := [name for name, diff in diffs.items() if diff.gap.sign >= 0]:
        whose = f" for {wording.listed(unshown)}" if len(unshown) < len(diffs) else ""
        doubt = f" (no gain is shown{whose})"
    has = "have mean gaps" if len(diffs) > 1 else "has a mean gap"
    sentence = (
        f"Duan and Pettie's {wording.listed(diffs)} {has} of {own} where {rival}, the closest of "
        f"the earlier approximations, has {other}{doubt}, {cost}"
    )
    if theirs["guarantee"].min() > (before := earlier["guarantee"].max()):
        promised = wording.span_of(theirs["guarantee"], wording.promise)
        sentence += f"; the guarantee is {promised} where the best was {wording.promise(before)}"
    for exact in _exact_by_time(overall)[:1]:
        if slower := [name for name, d in overall.against(exact, diffs).items() if d.time.sign < 0]:
            names = "each of these" if 1 < len(slower) == len(diffs) else wording.listed(slower)
            sentence += f", but {exact} finds the optimum in less time than {names}"
    yield f"{sentence}."


def _exact_by_time(overall: Standings) -> list[str]:
    return [name for name in overall.ranked.sort_values("seconds").index if overall.is_exact(name)]


def _exact_solvers(overall: Standings) -> Iterator[str]:
    for best in _exact_by_time(overall)[:1]:
        others = [name for name in overall.finished if name != best and overall.is_exact(name)]
        others.sort(key=lambda name: (-len(overall.finished[name]), overall.place(name)))
        for second in others[:1]:
            if diff := overall.compare(best, second):
                rival = second + where(diff, overall)
                yield f"Among the exact solvers, against {rival}, {best} {speed(diff)}."


def _real_graphs(evidence: Evidence, overall: Standings) -> Iterator[str]:
    """Where they share the means with generated graphs."""
    is_real = overall.runs["kind"] == "real"
    real = None if is_real.all() else standings(overall.runs[is_real], evidence.faulty)
    if real is None or not real.has_gaps:
        return
    rows = evidence.of_interest(real.ranked)
    rows = closest_first(rows[rows["users"] | (rows["guarantee"] < 1)])
    if len(rows):
        graphs = counted(real.graphs, "real graph").removeprefix("1 ")
        gaps = wording.span_of(rows["gap"], wording.percent)
        whose = wording.listed(evidence.users, _MOST_TOLD) or "the approximations"
        yield f"On the {graphs} alone, the mean gap of {whose} is {gaps}."
