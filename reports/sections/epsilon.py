"""What each built-in pays and gains from its coarsest ε to its finest, beside its theorem."""

import math
from collections.abc import Iterator

import pandas as pd

from .. import wording
from ..analysis.evidence import Evidence
from ..analysis.sweeps import EpsilonRange, epsilon_ranges
from ..document import Block, Cell, Figure, Panel, Quantity, Row, Series, Table, table
from .shared_blocks import LOG_GAP, SECONDS


def blocks(evidence: Evidence) -> Iterator[Block]:
    if ranges := epsilon_ranges(evidence.results):
        runs = pd.concat(one.settings.runs for one in ranges)
        where = wording.listed(runs["instance"].unique(), most=3)
        yield _table(ranges, where)
        yield _curves(ranges, where)


def _table(ranges: list[EpsilonRange], where: str) -> Table:
    rows: list[Row] = [
        [
            one.label,
            Quantity(f"{one.coarse:g} → {one.fine:g}", {"from": one.coarse, "to": one.fine}),
            Cell(wording.factor(one.diff.time.mean, 2), "" if one.diff.time.sign else "≈ noise"),
            wording.factor(math.log(one.bound_factor), 2) if one.bound_factor else wording.NOTHING,
            Cell(_change(one.diff.gaps), "" if one.diff.gap.sign else "≈ noise"),
            _change(one.allowed),
        ]
        for one in ranges
    ]
    head = ["Algorithm", "ε", "Time", "Time bound", "Mean gap", "Allowed gap"]
    caption = (
        f"From the coarsest ε to the finest that finished, on {where}: the factor by which the "
        "time grows and by which its bound does, and the gap beside what the guarantee allows. "
        "“≈ noise” marks a change that noise could explain."
    )
    return table("epsilon", caption, head, rows, "lrrrrr", fixed=1)


def _change(gaps: tuple[float, float]) -> str:
    fine, coarse = gaps
    text = f"{wording.percent(coarse)} → {wording.percent(fine)}"
    return Quantity(text, {"from (%)": coarse, "to (%)": fine})


def _curves(ranges: list[EpsilonRange], where: str) -> Figure:
    series = []
    for one in ranges:
        epsilons = one.settings.runs.groupby("variant")["epsilon"].first()
        points = one.settings.ranked.assign(epsilon=epsilons).sort_values(
            "epsilon", ascending=False
        )
        x, y = points["seconds"].tolist(), points["gap"].tolist()
        series += [
            Series(x, y, "line", one.label, one.label),
            Series(x[:1], y[:1], "hollow", one.label),
        ]
    caption = (
        f"Gap against time on {where}. A curve joins an algorithm's values of ε, and starts at the "
        "coarsest with a hollow marker."
    )
    return Figure("epsilon-trade-off", caption, [Panel("", SECONDS, LOG_GAP, series)], columns=1)
