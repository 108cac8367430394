"""What does a smaller ε, or another setting, cost and buy?"""

import math
from collections.abc import Iterator

from ...graphs.text import counted
from .. import wording
from ..analysis.evidence import Evidence
from ..analysis.sweeps import EpsilonRange, Sweep, epsilon_ranges
from ..analysis.variants import varied_options
from ..document import Answer, Figure, Table
from .claims import MOST_NAMED, mean_figures, speed

# The sweeps and the options that the first page has room for.
_MOST_TOLD = 2


def answer(evidence: Evidence) -> Answer | None:
    """The users' own settings come first, then ε, and then any other option of a built-in."""
    own = [sweep for sweep in evidence.sweeps if sweep.users]
    if not own and (ranges := epsilon_ranges(evidence.results)):
        cites = [(Figure, "against-epsilon"), (Table, "epsilon"), (Figure, "epsilon-trade-off")]
        question = "What does a smaller ε cost and buy?"
        return Answer("The price of ε", question, list(_of_epsilon(ranges)), cites)
    found = own or evidence.sweeps
    if not found:
        return None
    told = found[:_MOST_TOLD]
    labels = wording.listed(dict.fromkeys(sweep.label for sweep in told))
    options = [o for sweep in told for o in varied_options(sweep.settings.runs["options"].tolist())]
    figures = [(Figure, f"against-{wording.file_name(option)}") for option in options[:_MOST_TOLD]]
    return Answer(
        "Settings",
        f"What do the settings of {labels} cost and buy?",
        [sentence for sweep in told for sentence in _of_sweep(sweep)],
        [*figures, (Table, "settings")],
        [" ".join(_of_sweep(sweep)) for sweep in found[_MOST_TOLD:]],
    )


def _of_epsilon(ranges: list[EpsilonRange]) -> Iterator[str]:
    # One sentence can speak only of algorithms that went through the same values.
    ends = [(one.coarse, one.fine) for one in ranges]
    coarse, fine = max(ends, key=ends.count)
    alike = [one for one in ranges if (one.coarse, one.fine) == (coarse, fine)]
    costs = wording.span_of(math.exp(one.diff.time.mean) for one in alike)
    sentence = (
        f"From ε = {coarse:g} to {fine:g}, the time of {_labels(alike, 2)} is multiplied by {costs}"
    )
    if not any(one.diff.time.sign for one in alike):
        sentence += ", which noise could explain"
    if bounds := [one.bound_factor for one in alike if one.bound_factor]:
        sentence += f"; the theorems allow a factor of {wording.span_of(bounds, _rounded)}"
    yield f"{sentence}."
    closer = [one for one in alike if one.diff.gap.sign < 0]
    gains = [
        f"from {' to '.join(map(wording.percent, one.diff.gaps[::-1]))} for {one.label}"
        for one in closer
    ]
    clauses = [f"The gap falls {wording.listed(gains, MOST_NAMED)}"] if gains else []
    if rest := [one for one in alike if one.diff.gap.sign >= 0]:
        gaps = wording.span_of([one.diff.gaps[1] for one in rest], wording.percent)
        allowed = wording.span_of([one.allowed[1] for one in rest], wording.percent)
        clauses.append(
            f"{'no' if gains else 'No'} gain is shown for {_labels(rest, MOST_NAMED)}, with a gap "
            f"of {gaps} at ε = {coarse:g}, where {allowed} is allowed"
        )
    yield f"{'; '.join(clauses)}."


def _rounded(factor: float) -> str:
    return wording.about(factor) if factor >= 100 else wording.figures(factor)


def _labels(ranges: list[EpsilonRange], most: int) -> str:
    names = [one.label for one in ranges]
    return wording.listed(names) if len(names) <= most else counted(len(names), "algorithm")


def _of_sweep(sweep: Sweep) -> Iterator[str]:
    settings, best = sweep.settings, sweep.best
    among = f"the {len(sweep.planned)} settings of {sweep.label}"
    if best is None:
        yield f"Each of {among} has failed or missing runs, so none is named the best."
        return
    others = settings.ranked.index.drop(best)
    diffs = {one: d for one in others if (d := settings.compare(one, best))}
    level = [name for name in settings.ranked.index if name == best or not diffs[name].gap.sign]
    where = f"Of {among}, on {counted(settings.graphs, 'graph')},"
    if len(level) == 1:
        figures = mean_figures(settings.table.loc[best])
        yield f"{where} {sweep.setting(best)} comes nearest to the optimum, with {figures}."
    else:
        gaps = wording.span_of(settings.table.loc[level, "gap"], wording.percent)
        names = wording.listed(map(sweep.setting, level), MOST_NAMED)
        yield f"{where} none is shown to come nearest: {names} have mean gaps of {gaps}."
    fastest, slowest = settings.ranked["seconds"].agg(["idxmin", "idxmax"])
    rival = slowest if fastest == best else best
    if (diff := settings.compare(fastest, rival)) and diff.time.sign:
        yield (
            f"With {sweep.setting(fastest)} it {speed(diff)} as with {sweep.setting(rival)}, and "
            f"has a mean gap of {wording.percent(settings.table.loc[fastest, 'gap'])}."
        )
    elif diffs and not any(diff.time.sign for diff in diffs.values()):
        times = wording.span_of(settings.ranked["seconds"], wording.duration)
        yield f"The settings take {times}, with {wording.NO_DIFFERENCE}."
    if failed := [sweep.setting(n) for n in sweep.planned if n not in settings.ranked.index]:
        yield f"Left out for failed or missing runs: {wording.listed(failed, MOST_NAMED)}."
