"""A good β-augmentation around an edge {x, y}, in O(deg x + deg y).

It adds at most two edges, one at x and one at y, which weigh at least β times the pairs that they
displace. The surplus of an arm is its weight less β times the pair at its far end. Each arm is
tried alone, with the arm of most surplus on the other side, and with the one that closes a cycle.

That finds a β-augmentation if there is one. If {x, y} is a pair of weight c and the best has the
arms a and b and the gain G, the two tried with a and with b gain G + (β − 1)c or more together. So
ours has at least half of the best gain, where the paper asks for (β − 1)/(β − 1/2) ≤ 2/9 of it.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, int64, kernel, subroutine
from ..primitives.adjacency import Adjacency, prefetch_list
from ..primitives.partners import pair

_NO_ARC = -1
_LOOKAHEAD = 4


class Centre(NamedTuple):
    """The two ends, as seen from `own`."""

    own: int
    other: int


def augment_around(
    centres: NDArray, beta: float, adjacency: Adjacency, partners: NDArray
) -> Counter[str]:
    """Apply one at each row (x, y) in turn, whether or not that is still a pair."""
    counters = Counter(edge_scans=0, augmentations=0, work=0)
    while len(centres):
        visited, scans, augmentations = _augment_slice(centres, beta, adjacency, partners)
        counters.update(edge_scans=scans, augmentations=augmentations, work=visited + scans)
        centres = centres[visited:]
    return counters


@kernel
def make_maximal(u: NDArray, v: NDArray, weight: NDArray, partners: NDArray) -> None:
    for edge in range(len(u)):
        if weight[edge] > 0 and partners[u[edge]].mate < 0 and partners[v[edge]].mate < 0:
            pair(partners, u[edge], v[edge], weight[edge])


@kernel
def _augment_slice(
    centres: NDArray, beta: float, adjacency: Adjacency, partners: NDArray
) -> tuple[int, int, int]:
    start, arcs = adjacency
    visited = scans = augmentations = 0
    while visited < len(centres) and scans < SLICE:
        prefetch_list(start, arcs, centres[min(visited + _LOOKAHEAD, len(centres) - 1), 1])
        x, y = centres[visited, 0], centres[visited, 1]
        gain, at_x, at_y = _best_from(Centre(x, y), beta, adjacency, partners)
        mirrored = _best_from(Centre(y, x), beta, adjacency, partners)
        if mirrored[0] > gain:
            gain, at_y, at_x = mirrored
        for end, arc in ((x, at_x), (y, at_y)):
            if arc != _NO_ARC:
                pair(partners, end, arcs[arc].head, arcs[arc].weight)
        augmentations += gain > 0
        scans += 2 * (start[x + 1] - start[x] + start[y + 1] - start[y])
        visited += 1
    return visited, scans, augmentations


@subroutine
def _best_from(
    centre: Centre, beta: float, adjacency: Adjacency, partners: NDArray
) -> tuple[float, int, int]:
    """The best that is tried with an arm at `centre.own`: its gain, that arc and the other."""
    start, arcs = adjacency
    richest, second = _most_surplus(Centre(centre.other, centre.own), beta, adjacency, partners)
    own, other = partners[centre.own], partners[centre.other]
    at_centre = own.weight + (0.0 if own.mate == centre.other else other.weight)
    best = 0.0, _NO_ARC, _NO_ARC
    for arc in range(int64(start[centre.own]), int64(start[centre.own + 1])):
        head, weight = arcs[arc].head, arcs[arc].weight
        if not _is_arm(centre, head, partners):
            continue
        far = partners[head]
        removed = own.weight + far.weight
        if weight >= beta * removed and weight - removed > best[0]:
            best = weight - removed, arc, _NO_ARC
        beside = second if richest != _NO_ARC and arcs[richest].head == head else richest
        for partner in (beside, _marked_arc(centre.other, far.mate, adjacency, partners)):
            if partner == _NO_ARC:
                continue
            reached = arcs[partner].head
            removed = at_centre + _displaced(centre, head, partners)
            removed += 0.0 if reached == far.mate else _displaced(centre, reached, partners)
            added = weight + arcs[partner].weight
            is_new = reached != centre.own and reached != other.mate
            if is_new and added >= beta * removed and added - removed > best[0]:
                best = added - removed, arc, partner
    return best


@inlined
def _most_surplus(
    centre: Centre, beta: float, adjacency: Adjacency, partners: NDArray
) -> tuple[int, int]:
    """The two best arms at `centre.own`. Each neighbour is marked with its place in the list."""
    start, arcs = adjacency
    best = second = -np.inf, _NO_ARC
    first = int64(start[centre.own])
    for arc in range(first, int64(start[centre.own + 1])):
        head = arcs[arc].head
        partners[head].mark = arc - first
        if _is_arm(centre, head, partners):
            surplus = arcs[arc].weight - beta * _displaced(centre, head, partners)
            if surplus > best[0]:
                best, second = (surplus, arc), best
            elif surplus > second[0]:
                second = surplus, arc
    return best[1], second[1]


@inlined
def _marked_arc(tail: int, head: int, adjacency: Adjacency, partners: NDArray) -> int:
    """Marks are never cleared, so one counts only if the arc there confirms it."""
    if head < 0:
        return _NO_ARC
    start, arcs = adjacency
    arc = min(int64(start[tail]) + partners[head].mark, int64(start[tail + 1]) - 1)
    return arc if arcs[arc].head == head else _NO_ARC


@inlined
def _is_arm(centre: Centre, head: int, partners: NDArray) -> bool:
    return (head != centre.other) & (head != partners[centre.own].mate)


@inlined
def _displaced(centre: Centre, head: int, partners: NDArray) -> float:
    """The weight of the pair at `head`, unless it is counted among those at the centre."""
    mate = partners[head].mate
    return 0.0 if (mate == centre.own) | (mate == centre.other) else partners[head].weight
