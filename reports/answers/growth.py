"""Is the time near-linear in m, and how does it move with n?"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import pandas as pd

from ...graphs.text import counted
from .. import wording
from ..analysis import selection
from ..analysis.evidence import Evidence
from ..analysis.exponents import Exponent, fitted_exponent
from ..analysis.standings import geometric_mean
from ..document import Answer, Figure, Table

# Near-linear means an exponent shown to be below that of m√m. Caches alone give up to about
# `_CACHES`, so only growth that is shown to exceed that is called steeper.
_NEAR_LINEAR, _CACHES = 1.5, 1.25
# With a lower exponent, most of the time is a fixed cost, such as the start of a program.
_FIXED_COST = 0.5
_MOST_NAMED = 3


class _Fit(NamedTuple):
    variant: str
    family: str
    time: Exponent | None
    work: Exponent | None
    is_cut_off: bool

    @property
    def is_near_linear(self) -> bool:
        return bool(self.time and self.time.value >= _FIXED_COST and self.time.high < _NEAR_LINEAR)

    @property
    def is_steeper(self) -> bool:
        return bool(self.time and self.time.low > _CACHES and self.time.high >= _NEAR_LINEAR)

    def __str__(self) -> str:
        return f"{self.variant} ({wording.exponent(self.time)} on {self.family})"


def answer(evidence: Evidence) -> Answer | None:
    series = selection.growth_series(evidence.results)
    ordinary, traps = [*_against_m(series.get("m", {}), evidence)], [*_on_traps(evidence)]
    by_m, exceptions = ordinary or traps, [*(traps if ordinary else []), *_broken_limits(evidence)]
    by_n = [*_end_to_end(series.get("n", {}), "n", evidence)]
    if not by_m and not by_n:
        return None
    time = "the time" + (f" of {wording.listed(evidence.users, 3)}" if evidence.users else "")
    question = f"Is {time} near-linear in m{', and how does it move with n' if by_n else ''}?"
    cites: list[tuple[type, str]] = [(Figure, "time-against-m"), (Table, "exponents-m")]
    if "m" not in series:
        cites.append((Table, "time-trap-exponents"))
    remark = (
        "An exponent is the slope of a straight line through the logarithms, with its 95% "
        f"interval. Near-linear means that the interval lies below {_NEAR_LINEAR}: time also grows "
        "as a graph outgrows the processor's caches, so an exponent a little above 1 contradicts "
        "no linear bound. Work is an algorithm's own count of its steps, the same on every machine."
    )
    # The verdict names its families. Only users must hear at once how their code does on others.
    told, later = (exceptions, []) if evidence.users else ([], exceptions)
    return Answer(
        "Growth",
        question if by_m else f"How does {time} move with n?",
        [*by_m, *told, *by_n],
        [*cites, (Figure, "time-against-n")],
        [text for text in (" ".join(later), remark if by_m else "") if text],
    )


def _fits(series: Mapping[str, pd.DataFrame], evidence: Evidence) -> list[_Fit]:
    """Of each variant that has enough sizes, or would have had them but for a failure."""
    fits = []
    for family, runs in series.items():
        for name, own in evidence.of_interest(runs).groupby("variant", sort=False):
            is_cut_off = bool(own["status"].isin(selection.FAULTS + selection.LIMITS).any())
            if is_cut_off or own.loc[own["ok"], "instance"].nunique() >= selection.LEAST_SWEEP:
                time, work = (fitted_exponent(own, "m", y) for y in ("seconds", "work"))
                is_timed = own["m"].max() >= selection.LEAST_TIMED_EDGES
                fits.append(_Fit(name, family, time if is_timed else None, work, is_cut_off))
    return fits


def _against_m(series: Mapping[str, pd.DataFrame], evidence: Evidence) -> Iterator[str]:
    if not (fits := _fits(series, evidence)):
        return
    names = list(dict.fromkeys(fit.variant for fit in fits))
    steeper = {fit.variant: fit for fit in fits if fit.is_steeper}
    doubted = {f.variant for f in fits if f.is_cut_off or (f.time and not f.is_near_linear)}
    near = [fit for fit in fits if fit.is_near_linear and fit.variant not in doubted]
    count = len({fit.variant for fit in near})
    clauses = []
    if near:
        verdict = "Yes" if count == len(names) else f"Yes for {count} of {len(names)} algorithms"
        families = dict.fromkeys(fit.family for fit in near)
        edges = pd.concat(series[family] for family in families).query("ok")["m"]
        work = _exponents([fit.work for fit in near])
        clauses.append(
            f"{verdict}: on {wording.listed(families, _MOST_NAMED)}, from "
            f"{wording.about(edges.min())} to {wording.about(edges.max())} edges, the exponent of "
            f"m is {_exponents([fit.time for fit in near])}"
            + (f" for the time and {work} for the work" if work else "")
        )
    if steeper:
        is_clear = all(fit.time and fit.time.value >= _NEAR_LINEAR for fit in steeper.values())
        opening = "No: the" if is_clear and len(steeper) == len(names) else "The"
        subject = "it" if near else f"{opening} exponent of m"
        steep = wording.listed(map(str, steeper.values()), _MOST_NAMED)
        clauses.append(f"{subject} is higher for {steep}")
    settled = {*steeper, *(fit.variant for fit in near)}
    if settled:
        if unsettled := [name for name in names if name not in settled]:
            clauses.append(
                f"the times do not settle it for {wording.listed(unsettled, _MOST_NAMED)}"
            )
        yield f"{'; '.join(clauses)}."
    else:
        doubt = "These times do not settle it, as more sizes or a quieter machine may"
        if work := _exponents([fit.work for fit in fits]):
            yield f"{doubt}; for the work, which no load disturbs, the exponent of m is {work}."
        else:
            yield f"{doubt}."
            yield from _end_to_end(series, "m", evidence)


def _exponents(fits: list[Exponent | None]) -> str:
    found = [fit for fit in fits if fit]
    if len(found) < 2:
        return wording.exponent(found[0]) if found else ""
    values = [fit.value for fit in found]
    return wording.span(f"{min(values):.2f}", f"{max(values):.2f}")


def _on_traps(evidence: Evidence) -> Iterator[str]:
    fits = _fits(selection.time_trap_series(evidence.results), evidence)
    families = counted(len({fit.family for fit in fits}), "family", "families")
    timed = sorted(((fit.time.value, fit) for fit in fits if fit.time), key=lambda pair: -pair[0])
    named: dict[str, _Fit] = {}
    for _, fit in timed:
        if fit.is_steeper or not named:
            named.setdefault(fit.variant, fit)
    works = [fit.work.value for fit in fits if fit.work]
    work = f"; that of the work, where it is counted, is at most {max(works):.2f}" if works else ""
    if names := wording.listed(map(str, named.values()), _MOST_NAMED):
        yield f"On {families} built to be slow, the exponent is highest for {names}{work}."


def _broken_limits(evidence: Evidence) -> Iterator[str]:
    """A fit cannot show these, and they may be its exceptions."""
    runs = evidence.of_interest(evidence.side_by_side)
    runs = runs[runs["status"].isin(selection.LIMITS)]
    runs = runs.assign(where=runs["instance"].where(runs["kind"] == "real", runs["family"]))
    clauses = [
        f"{label} on {wording.listed(own['where'].unique(), _MOST_NAMED)}"
        for label, own in runs.groupby("label", sort=False)
    ]
    if clauses:
        more = "; and others" if len(clauses) > _MOST_NAMED else ""
        yield f"A limit stopped {'; '.join(clauses[:_MOST_NAMED])}{more}."


def _end_to_end(series: Mapping[str, pd.DataFrame], size: str, evidence: Evidence) -> Iterator[str]:
    """The measured factor between the ends of a series, which needs no straight line."""
    if not series:
        return
    family, step = selection.longest(series), "asked_size" if size == "m" else "asked_n"
    runs = evidence.of_interest(series[family]).query("ok")
    ends = [runs[runs[step] == end] for end in (runs[step].min(), runs[step].max())]
    first, last = (end.groupby("variant")["seconds"].agg(geometric_mean) for end in ends)
    if runs[step].nunique() > 1 and len(factors := (last / first).dropna()):
        least, most = (wording.about(end[size].mean()) for end in ends)
        whose = f" of {factors.index[0]}" if len(factors) == 1 else ""
        yield (
            f"On {family}, raising {size} from {least} to {most} multiplies the time{whose} by "
            f"{wording.span_of(factors)}."
        )
