"""Compares two stored studies, and decides whether the new one passes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from ...graphs import InputError
from ...graphs.text import counted
from .. import wording
from ..analysis.results import Results
from ..analysis.stored import computer
from .changes import EVERYWHERE, LARGEST_DRIFT, Change, changes, jitter, machine_drift
from .pairing import Pairing, pair_runs

_NOTABLE_DRIFT = 1.15
_NOTABLE_JITTER = 0.15
_NOTABLE_QUEUEING = 0.1
_LEAST_SUSPECT_GRAPHS = 3


@dataclass(frozen=True)
class Comparison:
    """`warnings` are about the conditions, and `doubts` about what may yet be a slowdown."""

    pairing: Pairing
    changes: list[Change]
    warnings: list[str]
    doubts: list[str]

    @property
    def objections(self) -> list[str]:
        """Why it does not pass. Empty if it does."""
        regressed = dict.fromkeys(one.variant for one in self.changes if one.is_regression)
        reasons = [f"a regression of {wording.listed(regressed, most=5)}"] if regressed else []
        if failures := len(self.pairing.failures):
            reasons.append(counted(failures, "new failure"))
        if uncompared := len(self.pairing.uncompared):
            reasons.append(f"{counted(uncompared, 'run')} that could not be compared")
        if not self.changes and not reasons:
            reasons.append("no run that finished in both studies")
        return reasons


def compare_studies(old: Results, new: Results) -> Comparison:
    if not set(old.runs["recipe"]) & set(new.runs["recipe"]):
        raise InputError("the two studies have no graph in common, so nothing can be compared")
    if not set(old.runs["algorithm"]) & set(new.runs["algorithm"]):
        raise InputError("the two studies have no algorithm in common, so nothing can be compared")
    pairing = pair_runs(old, new)
    same_machine = _hardware(old) == _hardware(new)
    found = changes(pairing.compared, same_machine) if len(pairing.compared) else []
    warnings = [*_warnings(old, new, pairing), *_on_measures(pairing.compared)] if found else []
    return Comparison(pairing, found, warnings, list(_doubts(found)))


def _warnings(old: Results, new: Results, pairing: Pairing) -> Iterator[str]:
    runs = pairing.compared
    drift = machine_drift(runs)
    took = "" if math.isnan(drift) else f"took {wording.figures(drift)} times as long"
    if _hardware(old) != _hardware(new):
        before, after = (wording.listed(_hardware(one)) or "unknown" for one in (old, new))
        remedy = (
            f"Unchanged built-ins {took}, and times are taken relative to theirs."
            if took
            else "No unchanged built-in ran in both, so a change of time may be the machine's."
        )
        yield f"The machines differ: {before} before, and {after} now. {remedy}"
    elif drift > LARGEST_DRIFT:
        yield (
            f"Even unchanged built-ins {took}, which is too much to allow for. If the machine was "
            "busy, make the new study again in an empty folder."
        )
    elif took and abs(math.log(drift)) > math.log(_NOTABLE_DRIFT):
        yield f"Unchanged built-ins {took}. The intervals allow for that."
    if (spread := jitter(runs).clip(upper=1).mean()) > _NOTABLE_JITTER:
        yield (
            f"The repeats of a run differ by about {spread:.0%}, as on a busy machine. The "
            "intervals of time are that much wider."
        )
    if len(unlike := runs[runs["threads"] != runs["threads_old"]].drop_duplicates("variant")):
        counts = (
            f"{run.label} had {run.threads_old:.0f} before and {run.threads:.0f} now"
            for run in unlike.itertuples()
        )
        yield f"The threads differ, which may explain a change of time: {wording.listed(counts)}."
    was, now = _software(old), _software(new)
    if moved := [name for name in was if name in now and was[name] != now[name]]:
        versions = (f"{name} {was[name]} to {now[name]}" for name in moved)
        yield f"The software differs: {wording.listed(versions)}."
    if reused := runs["is_reused"].sum():
        yield f"In {reused:,} of {counted(len(runs), 'pair')}, the two are one measurement."
    if len(unverified := runs.loc[~runs["verified"].astype(bool), "label"].unique()):
        yield f"The weights of {wording.listed(unverified)} are unverified."


def _on_measures(runs: pd.DataFrame) -> Iterator[str]:
    if max(shares := runs[["busy_old", "busy"]].mean().tolist()) > _NOTABLE_QUEUEING:
        yield (
            f"The runs seem to have been queued behind other work for {shares[0]:.0%} of their "
            f"time before, and {shares[1]:.0%} now. That is taken out of the times. It can hide a "
            "longer wait in code that has its own clock, or several threads or processes."
        )
    if lacking := int((~runs["has_processor_time"]).sum()):
        yield (
            f"In {lacking:,} of {counted(len(runs), 'pair')}, a run has no processor time to go "
            "by, so load on the machine cannot be told from a slowdown there."
        )
    is_one_sided = runs["peak_memory_mb"].isna() != runs["peak_memory_mb_old"].isna()
    if len(labels := runs.loc[is_one_sided, "label"].unique()):
        yield f"Only one study measured the memory of {wording.listed(labels, most=5)}."


def _doubts(found: list[Change]) -> Iterator[str]:
    regressed = {change.variant for change in found if change.time.sign > 0}
    suspects: dict[str, str] = {}
    waiting: dict[str, str] = {}
    for one in sorted(found, key=lambda change: -change.graphs):
        is_broad = one.scope == EVERYWHERE or one.graphs >= _LEAST_SUSPECT_GRAPHS
        if is_broad and one.variant not in regressed and (one.is_suspect or one.may_wait_longer):
            kind, mean = (suspects, one.time.mean) if one.is_suspect else (waiting, one.clock)
            kind.setdefault(one.variant, f"{one.variant} ({wording.factor(mean)} on {one.scope})")
    if suspects:
        names = wording.listed(suspects.values(), most=5)
        yield (
            f"Perhaps slower, though noise could explain it: {names}. More seeds or a quieter "
            "machine would tell."
        )
    if waiting:
        yield (
            "Slower by the clock, but not by the processor time: "
            f"{wording.listed(waiting.values(), most=5)}. That may be load on the machine, or the "
            "code may wait more or use fewer threads. A quiet Linux machine would tell."
        )


def _hardware(results: Results) -> list[str]:
    return sorted(set(map(computer, results.machines)))


def _software(results: Results) -> dict[str, str]:
    versions: dict[str, str] = {}
    for machine in results.machines:
        versions |= {"Python": machine["python"], **machine["libraries"]}
    return versions
