"""Which algorithm to pick for each need. A weaker one is picked only where it is shown faster."""

from collections.abc import Collection
from dataclasses import dataclass, field

import pandas as pd

from .standings import Standings


@dataclass(frozen=True)
class Pick:
    """
    Attributes
    ----------
    names
        Those that meet the need, and are not shown to be slower than the fastest that does.
    also
        For each of them, the lesser needs for which nothing is shown to be faster.
    """

    need: str
    names: list[str]
    also: dict[str, list[str]] = field(default_factory=dict)


def picks(overall: Standings, broke_guarantee: Collection[str]) -> list[Pick]:
    """From the strictest need to the least. No algorithm is in two picks."""
    found: list[Pick] = []
    for need, able in _needs(overall.ranked, broke_guarantee).items():
        fastest = _fastest(able, overall)
        known = [(pick, name) for pick in found for name in pick.names if name in fastest]
        for pick, name in known:
            pick.also.setdefault(name, []).append(need)
        if fastest and not known:
            found.append(Pick(need, fastest))
    return found


def _needs(ranked: pd.DataFrame, broke_guarantee: Collection[str]) -> dict[str, pd.DataFrame]:
    trusted = ranked[~ranked.index.isin(list(broke_guarantee))]
    return {
        "the optimum": trusted[trusted["guarantee"] >= 1],
        "an answer with a certificate": ranked[ranked["certifies"]],
        "a guaranteed ratio of 0.9": trusted[trusted["guarantee"] >= 0.9],
        "a gap within 1% on these graphs": ranked[ranked["worst_gap"] <= 1],
        "a gap within 5% on these graphs": ranked[ranked["worst_gap"] <= 5],
        "any answer, as soon as possible": ranked,
    }


def _fastest(able: pd.DataFrame, overall: Standings) -> list[str]:
    """The one with the least mean time, and those that are not shown to be slower."""
    if able.empty:
        return []
    diffs = {name: overall.compare(name, able["seconds"].idxmin()) for name in able.index}
    return [name for name, diff in diffs.items() if diff and not diff.time.sign]
