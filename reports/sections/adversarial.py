"""The graphs that are built to lower a ratio or to raise a time, and who escapes them."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from .. import wording
from ..analysis import selection
from ..analysis.evidence import Evidence
from ..analysis.results import Results
from ..document import Block, Cell, Row, Text, paragraph, table
from .exponent_table import exponent_blocks
from .shared_blocks import GUARANTEE, cell_of, matrix, time_and_gap

# An algorithm is held if its mean ratio is this close to the trap's local optimum,
_HELD_WITHIN = 0.02
# or, where that depends on ε, if it loses this share of what its guarantee allows.
_VISIBLE_SHARE = 0.1


def blocks(evidence: Evidence) -> Iterator[Block]:
    runs = evidence.side_by_side
    for kind, part in (("quality-trap", _quality), ("time-trap", _time)):
        own = runs[runs["kind"] == kind]
        if len(selection.measured(own)):
            yield from part(dict(list(own.groupby("family", sort=False))), evidence.results)


def _quality(families: dict[str, pd.DataFrame], results: Results) -> Iterator[Block]:
    yield Text("heading", "Against quality")
    yield paragraph(
        "Each family offers a bait, a worse matching that is hard to leave, and has a known "
        f"optimum. An algorithm counts as held when its mean ratio is within {_HELD_WITHIN} of the "
        f"bait's, or, for a trap that depends on ε, when it loses over {_VISIBLE_SHARE:.0%} of ε. "
        "Otherwise it escapes."
    )
    rows: list[Row] = []
    for name, runs in families.items():
        trap = results.graphs[runs["graph"].iloc[0]]
        held, escaped = (wording.listed(names) or "none" for names in _outcomes(runs, trap))
        rows.append([Cell(name, trap["description"]), held, escaped])
    caption = "The algorithms that each family aims at, with their mean ratios."
    yield table("quality-traps", caption, ["Family", "Held", "Escapes"], rows, "ppp")
    yield from matrix(
        "quality-trap-ratios",
        "The worst ratio on each family, shaded where half the allowed loss or more occurs.",
        {Cell(name.removesuffix("-trap"), "trap"): runs for name, runs in families.items()},
        lambda runs: cell_of(runs, _ratio_cell),
        GUARANTEE,
    )


def _outcomes(runs: pd.DataFrame, trap: Mapping[str, Any]) -> tuple[list[str], list[str]]:
    held: list[str] = []
    escaped: list[str] = []
    for name, own in selection.measured(runs).groupby("variant", sort=False):
        if own["algorithm"].iloc[0] in trap["aims_at"]:
            if trap["local_optimum"] is None:
                level = 1 - _VISIBLE_SHARE * (1 - own["guarantee"].min())
            else:
                level = trap["local_optimum"] + _HELD_WITHIN
            outcome = held if own["ratio"].mean() <= level else escaped
            outcome.append(f"{name} ({wording.mean_ratio(own)})")
    return held, escaped


def _ratio_cell(runs: pd.DataFrame) -> Cell:
    allowed = 1 - runs["guarantee"].min()
    return Cell(
        wording.worst_ratio(runs), marked=bool(0 < allowed <= 2 * (1 - runs["ratio"].min()))
    )


def _time(families: dict[str, pd.DataFrame], results: Results) -> Iterator[Block]:
    yield Text("heading", "Against time")
    rows = [
        [name, results.graphs[runs["graph"].iloc[0]]["description"]]
        for name, runs in families.items()
    ]
    caption = "Families that force long augmenting paths or deep blossoms."
    yield table("time-traps", caption, ["Family", "Structure"], rows, "lp")
    largest = {
        name: runs[runs["asked_size"] == runs["asked_size"].max()]
        for name, runs in families.items()
    }
    yield from matrix(
        "time-trap-times",
        "The time on the largest graph of each family, and under it the gap.",
        {Cell(name, _edges(runs)): runs for name, runs in largest.items()},
        time_and_gap,
        {},
    )
    if growing := selection.time_trap_series(results):
        yield from exponent_blocks("time-trap-exponents", growing, "m")


def _edges(runs: pd.DataFrame) -> str:
    return f"m = {runs['m'].max():,.0f}" if runs["m"].notna().any() else ""
