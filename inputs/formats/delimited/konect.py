"""What the first comment of a KONECT file says about its edges."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....graphs import InputError
from ....graphs.labels import Numbering
from ....graphs.text import counted
from .rows import Row

_KIND = re.compile(r"%\s*(sym|asym|bip)\b\s*(\w*)")


class Kind(NamedTuple):
    """A bipartite graph numbers each side from 1. The rows of a dynamic one are events."""

    bipartite: bool
    directed: bool
    dynamic: bool


def konect_kind(head: list[Row]) -> Kind | None:
    found = _KIND.match(" ".join(head[0].cells)) if head else None
    return Kind(found[1] == "bip", found[1] == "asym", found[2] == "dynamic") if found else None


def replay(
    ends: Numbering, changes: NDArray | None, times: NDArray | None, kind: Kind
) -> tuple[Numbering, str]:
    """The edges that are left once each +1 has added one and each −1 has removed one."""
    if changes is None or not np.isin(changes, (-1, 1)).all():
        raise InputError("the third column of a dynamic KONECT file must be +1 or -1 in every row")
    last = last_changes(ends, times, kind.directed)
    kept = last[changes[last] == 1]
    note = f"kept the {counted(len(kept), 'edge')} left after {counted(len(changes), 'change')}"
    return Numbering(ends.tails[kept], ends.heads[kept], ends.labels), note


def last_changes(ends: Numbering, times: NDArray | None, directed: bool) -> NDArray:
    """For each pair, the row that comes last by its time, or else by its place."""
    tails, heads = ends.tails.astype(np.int64), ends.heads.astype(np.int64)
    if not directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    pairs = tails * len(ends.labels) + heads
    order = np.lexsort((pairs,) if times is None else (times, pairs))
    return order[np.diff(pairs[order], append=-1) != 0]
