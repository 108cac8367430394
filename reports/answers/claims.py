"""The phrases that call one variant faster or better than another, by their paired difference."""

import math
from collections.abc import Iterator, Mapping

import pandas as pd

from ...graphs.text import counted
from .. import wording
from ..analysis.differences import Difference
from ..analysis.standings import Standings

MOST_NAMED = 6
# Against more rivals than this, only the verdicts are told, and a table has the figures.
MOST_TOLD_APART = 3
_TIME_WORDS = {-1: "faster", 1: "slower"}
_GAP_WORDS = {-1: "better", 1: "worse"}


def mean_figures(own: pd.Series) -> str:
    return f"a mean gap of {wording.percent(own['gap'])} in {wording.duration(own['seconds'])}"


def against_rivals(diffs: Mapping[str, Difference], place: Standings) -> Iterator[str]:
    """Sentences on one variant, called "it"."""
    if len(diffs) > MOST_TOLD_APART:
        yield _grouped(diffs)
        return
    for rival, diff in diffs.items():
        if diff.is_tie and not diff.same_weights:
            yield f"Against {rival}{where(diff, place)}, there is {wording.NO_DIFFERENCE}."
        else:
            yield f"Against {rival}{where(diff, place)}, it {speed(diff)}, and {_quality(diff)}."


def where(diff: Difference, place: Standings) -> str:
    is_partial = diff.graphs < place.graphs
    return f", on the {counted(diff.graphs, 'graph')} that both finished" if is_partial else ""


def speed(diff: Difference) -> str:
    time = diff.time
    if not time.sign:
        return f"has {wording.NO_DIFFERENCE} in time"
    mean, *ends = (math.exp(abs(value)) for value in (time.mean, time.low, time.high))
    times = wording.figures(mean) + (f" ({wording.span_of(ends)})" if diff.has_spread else "")
    return f"is {times} times as fast" if time.sign < 0 else f"takes {times} times as long"


def _quality(diff: Difference) -> str:
    gap = diff.gap
    if diff.same_weights:
        return "finds the same weights"
    if not gap.sign:
        return f"has {wording.NO_DIFFERENCE} in gap"
    distance = wording.figures(abs(gap.mean))
    interval = wording.span_of(
        [abs(gap.low), abs(gap.high)], lambda end: wording.points(end).lstrip("+")
    )
    if diff.has_spread and interval != distance:
        distance += f" ({interval})"
    return f"is {distance} points {'closer to' if gap.sign < 0 else 'further from'} the optimum"


def _grouped(diffs: Mapping[str, Difference]) -> str:
    """The rivals with one verdict together, those that it beats first."""
    groups: dict[tuple[int, int], list[str]] = {}
    for rival, diff in sorted(diffs.items(), key=lambda one: (one[1].time.sign, one[1].gap.sign)):
        groups.setdefault((diff.time.sign, diff.gap.sign), []).append(rival)
    ties = wording.listed(groups.pop((0, 0), []), MOST_NAMED)
    clauses = []
    for (time, gap), names in groups.items():
        words = filter(None, [_TIME_WORDS.get(time), _GAP_WORDS.get(gap)])
        verdict = (" but " if time == -gap else " and ").join(words)
        clauses.append(f"{verdict} than {wording.listed(names, MOST_NAMED)}")
    sentences = [f"It is {'; '.join(clauses)}."] if clauses else []
    sentences += [f"There is {wording.NO_DIFFERENCE} from {ties}."] if ties else []
    return " ".join(sentences)
