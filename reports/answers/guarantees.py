"""Do the guarantees hold, and how far above them are the ratios?"""

from collections.abc import Iterator, Mapping

import pandas as pd

from ...graphs.text import counted
from .. import wording
from ..analysis import selection
from ..analysis.evidence import Evidence
from ..analysis.literature import by_promise
from ..analysis.paired import RISK
from ..analysis.results import ROUNDING
from ..document import Answer, Figure, Table

_MOST_NAMED = 4


def answer(evidence: Evidence) -> Answer | None:
    every = evidence.of_interest(selection.measured(evidence.runs))
    claimed = every[(every["guarantee"] > 0) & ~every["bounded"]]
    if every.empty:
        return None
    if not evidence.users:
        question = "Do the guarantees hold?" if len(claimed) else "How good are the matchings?"
    elif len(claimed):
        claimants = wording.listed(claimed["label"].unique(), _MOST_NAMED)
        question = f"Does the guarantee of {claimants} hold?"
    else:
        question = f"How good are the matchings of {wording.listed(evidence.users, _MOST_NAMED)}?"
    runs = evidence.of_interest(selection.measured(evidence.side_by_side))
    # An unlucky seed says nothing about the others of its class, so it is told apart.
    is_below = (runs["ratio"] < runs["guarantee"] - ROUNDING) & ~runs["bounded"]
    unlucky = runs[is_below & ~runs["variant"].isin(evidence.broken["variant"])]
    excuses = [
        _unlucky(own.loc[[own["ratio"].idxmin()]], evidence)
        for _, own in list(unlucky.groupby("label", sort=False))[:_MOST_NAMED]
    ]
    sentences = [f"{'; '.join([verdict, *excuses])}." for verdict in _verdict(claimed, evidence)]
    set_aside = unlucky.index[~unlucky["users"]]
    sentences += _worst_ratios(runs.drop(set_aside), evidence, len(set_aside) > 0)
    if not sentences:
        sentences = ["Every run that finished found the optimum."]
    cites = [(Figure, "guarantees"), (Table, "ratios")]
    return Answer("Ratios and guarantees", question, sentences, cites, [*_doubts(evidence)])


def _verdict(claimed: pd.DataFrame, evidence: Evidence) -> Iterator[str]:
    runs = counted(len(claimed), "run")
    if len(broken := evidence.of_interest(evidence.broken)):
        names = wording.listed(broken["label"].unique(), _MOST_NAMED)
        yield f"No: the runs refute the guarantee of {names}"
    elif claimed.empty:
        return
    elif (claimed["ratio"] < claimed["guarantee"] - ROUNDING).any():
        yield f"No guarantee is refuted by the {runs}"
    elif (claimed["guarantee"] >= 1).all():
        yield f"Yes: the optimum was promised, and found, in {runs}"
    else:
        yield f"Yes, in {'all ' if len(claimed) > 1 else 'the '}{runs} that promised a ratio"


def _worst_ratios(runs: pd.DataFrame, evidence: Evidence, is_partial: bool) -> Iterator[str]:
    if not (runs["ratio"] < 1 - ROUNDING).any():
        return
    groups = by_promise(runs, evidence.results.algorithms)
    groups = dict(list(groups.items())[: 2 * _MOST_NAMED])
    plain, traps = (
        {
            name: own[chosen]
            for name, own in groups.items()
            if (chosen := selection.is_trap(own) == is_trap).any()
        }
        for is_trap in (False, True)
    )
    opening = f"{'Otherwise the' if is_partial else 'The'} worst ratio"
    if traps and traps.keys() == plain.keys():
        both = _worst(plain, {name: f" and {wording.worst_ratio(traps[name])}" for name in traps})
        yield f"{opening}s, first on {_ordinary(runs)} and then on adversarial graphs, are {both}."
    else:
        places = ((_ordinary(runs), plain), ("adversarial graphs", traps))
        yield f"{opening} on {'; on '.join(f'{at} is {_worst(own)}' for at, own in places if own)}."


def _unlucky(run: pd.DataFrame, evidence: Evidence) -> str:
    name, instance = run["variant"].iloc[0], run["instance"].iloc[0]
    sentence = (
        f"{name} fell to {wording.worst_ratio(run)} on {instance}, but promises "
        f"{wording.guarantee(run)} only for the mean"
    )
    if any(variant == name for variant, _ in evidence.shortfalls):
        return f"{sentence}, which the seeds are too few to judge"
    runs = selection.measured(evidence.runs)
    there = runs[(runs["variant"] == name) & (runs["instance"] == instance)]
    return f"{sentence}, which is {wording.mean_ratio(there)} over {counted(len(there), 'seed')}"


def _ordinary(runs: pd.DataFrame) -> str:
    plain = runs[~selection.is_trap(runs)]
    if plain["instance"].nunique() == 1:
        return plain["instance"].iloc[0]
    kinds = set(plain["kind"])
    if kinds == {"real"}:
        return "the real graphs"
    return "ordinary and real graphs" if "real" in kinds else "ordinary graphs"


def _worst(groups: Mapping[str, pd.DataFrame], beside: Mapping[str, str] | None = None) -> str:
    """Each with what stands `beside` it, and with its guarantee unless the name says it."""
    clauses = []
    for name, runs in groups.items():
        is_said = runs["label"].nunique() > 1 and "ε" not in name
        promises = runs.groupby("variant")["guarantee"].min()
        promised = f" ({wording.span_of(promises, wording.promise)} promised)"
        is_told = not is_said and (promises > 0).all()
        ratios = wording.worst_ratio(runs) + (beside[name] if beside else "")
        clauses.append(f"{ratios} for {name}{promised if is_told else ''}")
    return "; ".join(clauses) if beside else wording.listed(clauses)


def _doubts(evidence: Evidence) -> Iterator[str]:
    refuted = set(evidence.broken["variant"])
    open_cases = [(key, one) for key, one in evidence.shortfalls.items() if key[0] not in refuted]
    open_cases.sort(key=lambda case: case[1].mean - case[1].guarantee)
    worst = {name: (instance, one) for (name, instance), one in reversed(open_cases)}
    for name, (instance, one) in list(worst.items())[-_MOST_NAMED:]:
        yield (
            f"The guarantee of {name} is for the mean over its random choices. On {instance} the "
            f"mean of {counted(one.seeds, 'seed')} is {wording.ratio(one.mean)}, below "
            f"{one.guarantee:.4g}. At a risk of {RISK:.0%} that may be chance; more seeds would "
            "tell."
        )
