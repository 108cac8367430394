"""Takes the machine's load out of the two times of a pair of runs.

A run's time without load lies between two bounds: its time less the most and less the least that it
was queued for a processor. On a quiet machine, and for one thread on Linux, they nearly meet, and
a change counts whatever its cause: more work, a sleep, or fewer threads. As far as the bounds leave
the change open, the processor time decides it.
"""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..analysis.paired import LEAST_SECONDS

# A solver's own clock that covers this share of the call can be held against its processor time.
_WHOLE_CALL = 0.9
# A span this short often keeps its processor to the end, however busy the machine is.
_TIME_SLICE = 0.003
# Of so many repeats on a crowded processor, one is very likely to have been left alone. Fewer would
# let smaller studies show a slowdown by a solver's own clock, and bring false alarms.
_ENOUGH_REPEATS = 9
# The share by which the processor time of the same work varies, as on a core that is shared.
_PACE = 0.25
_COLUMNS = ["seconds_old", "seconds", "clock", "has_processor_time", "jitter_old", "jitter"]


@dataclass(frozen=True)
class _Times:
    """Medians over a run's repeats, and the fastest one with and without its likely queueing."""

    least: float
    most: float
    processor: float
    fastest: float
    fastest_unqueued: float
    repeats: int
    is_whole_call: bool
    is_one_thread: bool
    jitter: float
    queued_share: float


def without_load(runs: pd.DataFrame) -> pd.DataFrame:
    """The pairs with `seconds` and `seconds_old` as they would have been on a quiet machine.

    `clock` is the logarithm of the change if only the certain queueing is taken out. `jitter` is
    the share by which the median repeat exceeds the fastest, and `busy` the share of the time that
    was likely spent in a queue. A pair that lacks a processor time keeps its times as measured.
    """
    records = runs.to_dict("records")
    pairs = [(_times(run, "_old"), _times(run, "")) for run in records]
    usual = _usual_factors(
        (run, old, new) for run, (old, new) in zip(records, pairs, strict=True) if old and new
    )
    found = [
        _unloaded(old, new, usual.get(run["variant"], 1)) if old and new else _as_measured(run)
        for run, (old, new) in zip(records, pairs, strict=True)
    ]
    return runs.assign(
        **pd.DataFrame(found, runs.index, _COLUMNS),
        busy_old=[old.queued_share if old else 0.0 for old, _ in pairs],
        busy=[new.queued_share if new else 0.0 for _, new in pairs],
    )


def _as_measured(run: Mapping[str, Any]) -> tuple:
    before, after = (max(run[name], LEAST_SECONDS) for name in ("seconds_old", "seconds"))
    jitter = _jitter(run["times_old"]), _jitter(run["times"])
    return before, after, math.log(after / before), False, *jitter


def _unloaded(old: _Times, new: _Times, usual: float) -> tuple:
    factor = float(np.clip(_likely(old, new, usual), new.least / old.most, new.most / old.least))
    before = min(old.most, new.most / factor)
    return before, before * factor, math.log(new.most / old.most), True, old.jitter, new.jitter


def _likely(old: _Times, new: _Times, usual: float) -> float:
    """The factor by which the time changed, if the code waits no more than it did."""
    if not (old.is_whole_call and new.is_whole_call):
        # One graph departs from the others only as far as the processor time bears it out.
        added, noise = _by_added_work(old, new), _PACE * old.processor / old.fastest_unqueued
        borne_out = np.clip(usual, added - noise, added + noise)
        return statistics.median([usual, _by_own_clock(old, new), borne_out])
    by_processor = new.processor / old.processor
    if old.is_one_thread and new.is_one_thread:
        return by_processor
    # More processor time may be that of more threads, so the clock must show the change too.
    return statistics.median([1, new.fastest_unqueued / old.fastest_unqueued, by_processor])


def _by_own_clock(old: _Times, new: _Times) -> float:
    """A solver's clock may or may not run while it is queued. Either way, two of these hold."""
    by_clock = new.fastest / old.fastest, new.fastest_unqueued / old.fastest_unqueued
    return statistics.median([*by_clock, _by_added_work(old, new)])


def _by_added_work(old: _Times, new: _Times) -> float:
    """This has the noise of the whole call, such as that of reading the graph."""
    return 1 + (new.processor - old.processor) / old.fastest_unqueued


def _usual_factors(pairs: Iterable[tuple[Mapping[str, Any], _Times, _Times]]) -> dict[str, float]:
    """For each variant, how its own clock changed on most instances, by the fastest repeats."""
    instances = defaultdict(list)
    for run, old, new in pairs:
        instances[run["variant"], run["instance"]].append((old, new))
    factors = defaultdict(list)
    for (variant, _), own in instances.items():
        if sum(min(old.repeats, new.repeats) for old, new in own) >= _ENOUGH_REPEATS:
            olds, news = zip(*own, strict=True)
            factors[variant].append(_by_own_clock(_pooled(olds), _pooled(news)))
    return {variant: statistics.median_low(own) for variant, own in factors.items()}


def _pooled(runs: Sequence[_Times]) -> _Times:
    names = ("processor", "fastest", "fastest_unqueued")
    return replace(runs[0], **{name: min(getattr(run, name) for run in runs) for name in names})


def _times(run: Mapping[str, Any], suffix: str) -> _Times | None:
    lists = [run[name + suffix] for name in ("times", "wall_times", "cpu_times", "queued")]
    # Windows counts processor time in ticks, of which a short run may get none.
    if not all(isinstance(values, list) for values in lists) or min(lists[2]) <= 0:
        return None
    timed, wall, processor = (np.maximum(values, LEAST_SECONDS) for values in lists[:3])
    if (timed > wall).any():
        # The solver's own clock tells something else, such as the sum over its threads.
        return None
    least_queued, most_queued = np.nan_to_num(np.array(lists[3], float), nan=math.inf).T
    threads = run["threads" + suffix]
    share = np.clip(wall - processor / threads, least_queued, most_queued) / wall
    is_whole_call = bool(np.median(timed / wall) >= _WHOLE_CALL)
    exposed = timed if is_whole_call else np.maximum(timed - _TIME_SLICE, 0)
    # The queueing may have fallen outside the span that the solver's own clock covers.
    most = np.minimum(timed, wall - least_queued).clip(min=LEAST_SECONDS)
    least = np.minimum(timed - most_queued, most).clip(min=LEAST_SECONDS)
    return _Times(
        float(np.median(least)),
        float(np.median(most)),
        float(np.median(processor)),
        timed.min(),
        max((timed - share * exposed).min(), LEAST_SECONDS),
        len(timed),
        is_whole_call,
        threads == 1 and bool(np.isfinite(most_queued).all()),
        min(_jitter(most.tolist()), _jitter(lists[2])),
        min(share.mean(), 1),
    )


def _jitter(times: Any) -> float:
    is_usable = isinstance(times, list) and min(times, default=0) > 0
    return statistics.median(times) / min(times) - 1 if is_usable else 0.0
