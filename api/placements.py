"""A matching of ranked choices, told as people and the options that they get."""

from collections import Counter
from collections.abc import Hashable
from typing import Any, NamedTuple, cast

from mwmlab.algorithms import Result
from mwmlab.graphs import Graph
from mwmlab.graphs.labels import Sides
from mwmlab.graphs.notes import holds_choices

_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth"


class Placement(NamedTuple):
    """Someone who gets none of their choices has no option and no rank."""

    person: Hashable
    option: Hashable | None
    rank: int | None


def placements(result: Result, graph: Graph) -> list[Placement] | None:
    """Everyone, in the order of the sheet. None unless the graph is of people against options."""
    if not (holds_choices(graph) and isinstance(graph.labels, Sides)):
        return None
    got: dict[Hashable, list[Placement]] = {person: [] for person in graph.labels.rows}
    for pair, rank in zip(result.pairs, result.pair_weights.tolist(), strict=True):
        names = dict(cast(Any, pair))
        got[names["row"]].append(Placement(names["row"], names["column"], rank))
    return [one for person, own in got.items() for one in own or [Placement(person, None, None)]]


def rank_counts(placed: list[Placement]) -> str:
    """How many got a choice of each rank.

    >>> rank_counts([Placement("Ada", "Chess", 1), Placement("Ben", "Judo", 3)])
    '1 first, 0 second, 1 third'
    """
    counts = Counter(one.rank for one in placed if one.rank is not None)
    return ", ".join(f"{counts[rank]:,} {ordinal(rank)}" for rank in sorted({1, 2, *counts}))


def ordinal(rank: int) -> str:
    words = _ORDINALS.split()
    suffix = "th" if rank // 10 % 10 == 1 else {1: "st", 2: "nd", 3: "rd"}.get(rank % 10, "th")
    return words[rank - 1] if rank <= len(words) else f"{rank}{suffix}"
