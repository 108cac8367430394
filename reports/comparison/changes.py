"""Paired changes in time, ratio and memory: over all graphs, and in each part of them.

A rise in time must exceed its threshold by as much again as the median repeat exceeds the fastest.
With a yardstick, it must show both as measured and relative to that. Processor time does not take
out all load: on a shared core, as in most virtual machines, the same work can take half as long
again, and pure Python suffers more from that than the yardsticks do.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..analysis.paired import (
    LEAST_SECONDS,
    RISK,
    TIME_NOISE,
    Bias,
    Interval,
    gap_change,
    time_change,
)
from ..analysis.standings import geometric_mean, matching_sizes
from .pairing import GUARANTEE_RISK

EVERYWHERE = "all graphs"
# Two studies keep the order of their runs, but the machine does not keep its pace. The second
# holds where no yardstick shows that pace.
STUDY_BIAS, BLIND_BIAS = Bias(0.1, 2e-5), Bias(0.25, 2e-5)
# Memory comes in pages of up to 2 MB, and from an allocator with a history. Less would notice a
# smaller rise, and fail some runs of unchanged code.
MEMORY_SHARE, MEMORY_MB = 0.1, 2.0
_LEAST_MEMORY_MB = 1.0
_MEMORY_NOISE = 0.03
# If unchanged code slowed by more than this throughout, it excuses nothing.
LARGEST_DRIFT = 1.5
# One time on its own can be hit by a pause that no other graph shows.
_LONE_NOISE = 1.5
# Repeats that differ more than this may be the code's own doing.
_LARGEST_JITTER = 0.5
_LEAST_DISTANCES = 4
_LEAST_INSTANCES = 10
# For normal noise, the median distance between two values, in standard deviations.
_MEDIAN_DISTANCE = 0.954
# A mean slowdown of this much is worth a second look, even if noise could explain it.
_SUSPECT = math.log(1.5)
# So is this much more time on the clock, where the processor time does not show it.
_UNEXPLAINED = math.log(1.25)


@dataclass(frozen=True)
class Change:
    """Of one variant, new against old. Each tuple holds the old figure and the new.

    `clock` is the mean change of time if no more load is taken out than is certain. `memory` is
    None unless both studies measured it.
    """

    variant: str
    objective: str
    scope: str
    graphs: int
    seconds: tuple[float, float]
    ratios: tuple[float, float]
    time: Interval
    gap: Interval
    clock: float
    megabytes: tuple[float, float]
    memory: Interval | None

    @property
    def is_regression(self) -> bool:
        return self.time.sign > 0 or self.gap.sign > 0 or self.needs_more_memory

    @property
    def needs_more_memory(self) -> bool:
        return self.memory is not None and self.memory.sign > 0

    @property
    def is_suspect(self) -> bool:
        return not self.time.sign and self.time.mean > _SUSPECT

    @property
    def may_wait_longer(self) -> bool:
        """The time that load may explain could also be a new wait, or that of fewer threads."""
        return self.time.sign <= 0 and self.clock - max(self.time.mean, 0) > _UNEXPLAINED


def changes(compared: pd.DataFrame, same_machine: bool) -> list[Change]:
    """Half of the risk goes to the whole of each variant, and half to all the parts."""
    cells = _per_graph(compared)
    drift = _drift(cells)
    if same_machine and machine_drift(compared) > LARGEST_DRIFT:
        drift[:] = 0
    cells = cells.assign(drift=drift).sort_values("users", ascending=False, kind="stable")
    wholes = cells.groupby(["variant", "objective"], sort=False)
    parts = {key: list(_parts(own)) for key, own in wholes}
    count = sum(map(len, parts.values()))
    # Three measures share a risk, but only one side of an interval can fail the gate.
    risk = (RISK - GUARANTEE_RISK) * 2 / 3
    whole_risk, part_risk = risk / (2 if count else 1) / len(wholes), risk / 2 / max(count, 1)
    found = []
    for key, own in wholes:
        noise = _noise(own, same_machine)
        found.append(_change(EVERYWHERE, own, whole_risk, noise, same_machine))
        for scope, part in parts[key]:
            lone = _LONE_NOISE if len(part) == 1 else 1
            found.append(_change(scope, part, part_risk, lone * noise, same_machine))
    return found


def machine_drift(compared: pd.DataFrame) -> float:
    """The typical factor by which the times of unchanged built-ins changed."""
    runs = compared[_is_yardstick(compared)]
    return float((runs["seconds"] / runs["seconds_old"]).median()) if len(runs) else math.nan


def jitter(runs: pd.DataFrame) -> pd.Series:
    """The share by which the median repeat exceeds the fastest, in whichever study it is more.

    Other work on the machine shows in this, and slows all the runs of a study alike.
    """
    old, new = runs["jitter_old"], runs["jitter"]
    return old if old.mean() > new.mean() else new


def _is_yardstick(runs: pd.DataFrame) -> pd.Series:
    """The same key means the same code."""
    is_measured_twice = (runs["key"] == runs["key_old"]) & ~runs["is_reused"]
    return is_measured_twice & ~runs["users"].astype(bool)


def _per_graph(runs: pd.DataFrame) -> pd.DataFrame:
    logs = np.log(runs[["seconds", "seconds_old"]].clip(lower=LEAST_SECONDS))
    runs = runs.assign(
        **logs, size=matching_sizes(runs), yardstick=_is_yardstick(runs), jitter=jitter(runs)
    )
    names = ("objective", "label", "users", "instance", "family", "kind", "asked_size", "seed")
    means = ("seconds", "seconds_old", "ratio", "ratio_old", "gap", "gap_old", "jitter", "clock")
    cells = runs.groupby(["variant", "graph"], sort=False).agg(
        **{name: (name, "first") for name in names},
        **{name: (name, "mean") for name in means},
        **{name: (name, "max") for name in ("size", "peak_memory_mb", "peak_memory_mb_old")},
        **{name: (name, "all") for name in ("yardstick", "has_processor_time")},
    )
    cells["change"] = cells["seconds"] - cells["seconds_old"]
    return cells.assign(**np.exp(cells[["seconds", "seconds_old"]])).reset_index()


def _drift(cells: pd.DataFrame) -> np.ndarray:
    """How the machine changed on each graph, going by the other algorithms there.

    Only an unchanged built-in speaks for code that may have changed, and any other for it.
    """
    drift = np.zeros(len(cells))
    change, labels = cells["change"].to_numpy(), cells["label"].to_numpy()
    is_yardstick = cells["yardstick"].to_numpy()
    for rows in cells.groupby("graph").indices.values():
        for row in rows:
            others = rows[labels[rows] != labels[row]]
            if is_yardstick[others].any() or not is_yardstick[row]:
                others = others[is_yardstick[others]]
            drift[row] = np.median(change[others]) if len(others) else 0
    return drift


def _parts(cells: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each instance, family, size and single graph. A set of graphs comes once."""
    sizes = cells["asked_size"].map("size {:,.0f}".format).where(cells["kind"] != "real")
    families = cells["family"].where(cells["kind"] != "real", "real graphs")
    graphs = cells["instance"].astype(str) + ", seed " + cells["seed"].astype(str)
    seen = {tuple(cells.index)}
    for scopes in (cells["instance"], families, sizes, graphs):
        for scope, part in cells.groupby(scopes, sort=False):
            if tuple(part.index) not in seen:
                seen.add(tuple(part.index))
                yield scope, part


def _noise(cells: pd.DataFrame, same_machine: bool) -> float:
    """How much the changes scatter, by a measure that a regression in some of them hardly moves.

    Seeds of one instance show it best. Between instances, scatter may be the regression itself.
    """
    values = cells["change"] - (0 if same_machine else cells["drift"])
    distances = values.groupby(cells["instance"]).diff().abs().dropna()
    if len(distances) >= _LEAST_DISTANCES:
        return max(TIME_NOISE, distances.median() / _MEDIAN_DISTANCE)
    if len(values) >= _LEAST_INSTANCES:
        seen = values.diff().abs().median() / _MEDIAN_DISTANCE
        return float(np.clip(seen, TIME_NOISE, 2 * TIME_NOISE))
    return TIME_NOISE


def _change(
    scope: str, cells: pd.DataFrame, risk: float, noise: float, same_machine: bool
) -> Change:
    gap_old, gap, sizes, instances = (
        cells[column].to_numpy() for column in ("gap_old", "gap", "size", "instance")
    )
    measured = cells.dropna(subset=["peak_memory_mb", "peak_memory_mb_old"])
    return Change(
        cells["variant"].iloc[0],
        cells["objective"].iloc[0],
        scope,
        len(cells),
        (geometric_mean(cells["seconds_old"]), geometric_mean(cells["seconds"])),
        (cells["ratio_old"].mean(), cells["ratio"].mean()),
        _time_change(cells, risk, noise, same_machine, scope == EVERYWHERE),
        gap_change(gap, gap_old, sizes, instances, risk),
        cells["clock"].mean(),
        (measured["peak_memory_mb_old"].max(), measured["peak_memory_mb"].max()),
        _memory_change(measured, risk) if len(measured) else None,
    )


def _time_change(
    cells: pd.DataFrame, risk: float, noise: float, same_machine: bool, is_whole: bool
) -> Interval:
    old, new, drift = (cells[column].to_numpy() for column in ("seconds_old", "seconds", "drift"))
    bias = STUDY_BIAS if 2 * np.count_nonzero(drift) > len(drift) else BLIND_BIAS
    bias = Bias(bias.share + cells["jitter"].clip(upper=_LARGEST_JITTER).mean(), bias.seconds)
    runs = new if same_machine else new / np.exp(drift), old, cells["instance"], risk
    if is_whole and cells["has_processor_time"].all() and not cells["yardstick"].all():
        # Without load, chance and the machine's pace are independent errors. Parts are too many to
        # be judged as sharply, and for code that has not changed it would only add false alarms.
        time = time_change(*runs, bias)
        chance = time_change(*runs, Bias(0, 0)).high - time.mean
        margin = math.hypot(chance, time.high - time.mean - chance)
        time = Interval(time.mean, time.mean - margin, time.mean + margin)
    else:
        time = time_change(*runs, bias, noise)
    # On one machine, a change must show both as measured and less that of the yardsticks.
    pace = drift.mean() if same_machine else 0
    return Interval(time.mean, time.low - max(pace, 0), time.high - min(pace, 0))


def _memory_change(cells: pd.DataFrame, risk: float) -> Interval:
    """Memory changes by factors, as time does, but neither load nor a yardstick moves it."""
    new, old = (
        cells[column].clip(lower=_LEAST_MEMORY_MB).to_numpy()
        for column in ("peak_memory_mb", "peak_memory_mb_old")
    )
    bias = Bias(MEMORY_SHARE, MEMORY_MB)
    return time_change(new, old, cells["instance"], risk, bias, _MEMORY_NOISE)
