"""The sentences that call one contender faster or better than another. Each rests on a duel."""

import math
from collections.abc import Iterator
from itertools import pairwise

import pandas as pd

from ...graphs.text import counted
from .. import wording
from ..analysis import subjects
from ..analysis.paired import GAP_ROUNDING
from ..analysis.results import Results
from ..analysis.standings import Duel, Standings, pareto_front
from ..analysis.sweeps import Sweep, sweeps

_MOST_NAMED = 6
# Beyond this many, the sweeps of built-ins share a sentence.
_MOST_TOLD_APART = 2


def of_subjects(results: Results, overall: Standings) -> Iterator[str]:
    chosen = subjects.subjects(results)
    found = [sweep for sweep in sweeps(results) if sweep.users]
    for label, runs in results.runs[results.runs["users"]].groupby("label", sort=False):
        yield from (_best_setting(sweep) for sweep in found if sweep.label == label)
        for name, own in runs[runs["contender"].isin(chosen)].groupby("contender", sort=False):
            place = subjects.meeting_place(name, results, overall)
            if place is None:
                yield f"{name} has no result to compare: {wording.mishaps(own) or 'no optimum'}."
            else:
                yield _subject(name, own, place, subjects.rivals(name, place, chosen))


def of_built_in_sweeps(results: Results) -> Iterator[str]:
    widest: dict[str, Sweep] = {}
    for sweep in sweeps(results):
        if not sweep.users:
            widest.setdefault(sweep.label, sweep)
    if len(widest) <= _MOST_TOLD_APART:
        yield from map(_best_setting, widest.values())
    elif names := [_fully_named(sweep) for sweep in widest.values() if sweep.best]:
        yield f"Of the settings tried, the least mean gaps are those of {wording.listed(names)}."


def of_the_front(overall: Standings) -> Iterator[str]:
    ranked = overall.ranked
    front = pareto_front(ranked)
    if len(overall.table) < 2 or front.empty:
        return
    steps = [
        f"{name} ({wording.duration(row['seconds'])}, gap {wording.percent(row['gap'])})"
        for name, row in front.iterrows()
    ]
    sentence = f"By the means, the Pareto front is {wording.listed(steps)}."
    doubts = [pair for pair in pairwise(front.index) if _is_tie(overall.duel(*pair))]
    for name, own in ranked.drop(front.index).iterrows():
        ahead = ranked[
            (ranked["seconds"] <= own["seconds"]) & (ranked["gap"] <= own["gap"] + GAP_ROUNDING)
        ]
        others = pareto_front(ahead).index.drop(name, errors="ignore")
        if all(_is_tie(overall.duel(other, name)) for other in others):
            doubts += [(other, name) for other in others[:1]]
    if doubts:
        pairs = wording.listed((f"between {one} and {other}" for one, other in doubts), _MOST_NAMED)
        sentence += f" In time and in gap, there is {wording.NO_DIFFERENCE} {pairs}."
    if len(left_out := overall.table.index.drop(ranked.index)):
        names = wording.listed(left_out, _MOST_NAMED)
        sentence += f" Not ranked, for failed or missing runs: {names}."
    yield sentence


def of_exact_solvers(overall: Standings) -> Iterator[str]:
    ranked = overall.ranked
    exact = [name for name in ranked.sort_values("seconds").index if overall.is_exact(name)]
    if not exact:
        return
    best = exact[0]
    others = [name for name in overall.finished if name != best and overall.is_exact(name)]
    for second in sorted(others, key=overall.place)[:1]:
        if duel := overall.duel(best, second):
            rival = second + _where(duel, overall)
            yield f"Among the exact solvers, against {rival}, {best} {_speed(duel)}."
    duels = {name: overall.duel(best, name) for name in ranked.index[ranked["guarantee"] < 1]}
    if slower := [name for name, duel in duels.items() if duel and duel.time.sign < 0]:
        names = wording.listed(slower, 2 * _MOST_NAMED)
        yield f"{best} finds the optimum before {names} can approximate it."


def _subject(name: str, runs: pd.DataFrame, place: Standings, rivals: list[str]) -> str:
    own = place.table.loc[name]
    sentence = f"{name} has {_figures(own)} on {counted(own['graphs'], 'graph')}"
    sentence += f", with {wording.mishaps(runs)}." if not runs["ok"].all() else "."
    duels = {rival: duel for rival in rivals if (duel := place.duel(name, rival))}
    if len(duels) <= 2:
        claims = [
            f"Against {rival}{_where(duel, place)}, it {_speed(duel)}, and {_quality(duel)}."
            for rival, duel in duels.items()
        ]
    else:
        claims = [
            _grouped({r: d.time.sign for r, d in duels.items()}, "time", "faster", "slower"),
            _grouped({r: d.gap.sign for r, d in duels.items()}, "gap", "better", "worse"),
        ]
    ahead = [
        rival
        for rival, duel in duels.items()
        if duel.time.sign > 0
        and (duel.gap.sign > 0 or duel.same_weights)
        and place.table.loc[rival, "ranked"]
    ]
    if ahead:
        fastest = place.table.loc[ahead, "seconds"].idxmin()
        claims.append(f"{fastest} is both faster and at least as good.")
    return " ".join([sentence, *claims])


def _grouped(signs: dict[str, int], measure: str, less: str, more: str) -> str:
    phrases = {-1: f"it is {less} than", 1: f"it is {more} than"}
    phrases[0] = f"there is {wording.NO_DIFFERENCE} from"
    clauses = [
        f"{phrase} {wording.listed(names, _MOST_NAMED)}"
        for sign, phrase in phrases.items()
        if (names := [name for name in signs if signs[name] == sign])
    ]
    return f"In {measure}, {'; '.join(clauses)}."


def _best_setting(sweep: Sweep) -> str:
    settings, best = sweep.settings, sweep.best
    among = f"the {len(sweep.planned)} settings of {sweep.label}"
    if best is None:
        return f"Each of {among} has failed or missing runs, so none is named the best."
    own = settings.table.loc[best]
    sentence = (
        f"The best of {among}, by the mean gap on {counted(settings.graphs, 'graph')}, is "
        f"{_fully_named(sweep)}, with {wording.percent(own['gap'])} in "
        f"{wording.duration(own['seconds'])}."
    )
    duels = {name: settings.duel(best, name) for name in settings.ranked.index.drop(best)}
    if close := [name for name, duel in duels.items() if duel and not duel.gap.sign]:
        names = wording.listed(close, _MOST_NAMED)
        sentence += f" In gap there is {wording.NO_DIFFERENCE} from {names}."
        if slower := [name for name in close if (duel := duels[name]) and duel.time.sign < 0]:
            sentence += f" It is faster than {wording.listed(slower, _MOST_NAMED)}."
    fastest = settings.ranked["seconds"].idxmin()
    if (duel := duels.get(fastest)) and duel.time.sign > 0:
        sentence += f" {fastest} is faster, with {_figures(settings.table.loc[fastest])}."
    if failed := [name for name in sweep.planned if name not in settings.ranked.index]:
        sentence += f" Left out for failed or missing runs: {wording.listed(failed, _MOST_NAMED)}."
    return sentence


def _fully_named(sweep: Sweep) -> str:
    """A built-in's main setting goes by its bare name elsewhere."""
    runs = sweep.settings.runs
    setting = runs.loc[runs["contender"] == sweep.best, "setting"].iloc[0]
    return (
        f"{sweep.label} ({setting})" if sweep.best == sweep.label and setting else f"{sweep.best}"
    )


def _figures(own: pd.Series) -> str:
    return f"a mean gap of {wording.percent(own['gap'])} in {wording.duration(own['seconds'])}"


def _where(duel: Duel, place: Standings) -> str:
    is_partial = duel.graphs < place.graphs
    return f", on the {counted(duel.graphs, 'graph')} that both finished" if is_partial else ""


def _speed(duel: Duel) -> str:
    time = duel.time
    if not time.sign:
        return f"has {wording.NO_DIFFERENCE} in time"
    mean, *ends = (math.exp(abs(value)) for value in (time.mean, time.low, time.high))
    interval = " to ".join(map(wording.figures, sorted(ends)))
    comparison = "is {} times as fast" if time.sign < 0 else "takes {} times as long"
    return f"{comparison.format(wording.figures(mean))} ({interval})"


def _quality(duel: Duel) -> str:
    gap = duel.gap
    if duel.same_weights:
        return "finds the same weights"
    if not gap.sign:
        return f"has {wording.NO_DIFFERENCE} in gap"
    ends = sorted([abs(gap.low), abs(gap.high)])
    interval = " to ".join(wording.points(end).lstrip("+") for end in ends)
    side = "closer to" if gap.sign < 0 else "further from"
    return f"is {wording.figures(abs(gap.mean))} points {side} the optimum ({interval})"


def _is_tie(duel: Duel | None) -> bool:
    return duel is not None and not duel.time.sign and not duel.gap.sign
