"""The best 2-augmentation centred at a vertex: the step of RAMA and ROMA.

It has at most two new edges, each at the centre or at the centre's mate. An arm is one such edge
with the matched edge that it displaces.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, kernel, prefetch
from ..primitives.adjacency import Adjacency
from ..primitives.partners import pair

_NO_ARC = -1


class Arm(NamedTuple):
    gain: float
    arc: int


def augment_at(centres: NDArray, adjacency: Adjacency, partners: NDArray) -> Counter[str]:
    """Apply the best 2-augmentation at each centre in turn, and count the work."""
    counters = Counter(edge_scans=0, augmentations=0, work=0)
    while len(centres):
        visited, scans, augmentations = _augment_slice(centres, adjacency, partners)
        # A centre is drawn and visited, and a list may be read again for the 4-cycle.
        counters.update(edge_scans=scans, augmentations=augmentations, work=2 * (visited + scans))
        centres = centres[visited:]
    return counters


@kernel
def _augment_slice(
    centres: NDArray, adjacency: Adjacency, partners: NDArray
) -> tuple[int, int, int]:
    start = adjacency.start
    visited = scans = augmentations = 0
    while visited < len(centres) and visited + scans < SLICE:
        _prefetch_ahead(centres, visited, adjacency, partners)
        centre = centres[visited]
        mate = partners[centre].mate
        scans += start[centre + 1] - start[centre]
        if mate < 0:
            augmentations += _augment_free(adjacency, partners, centre)
        else:
            scans += start[mate + 1] - start[mate]
            augmentations += _augment_matched(adjacency, partners, centre, mate)
        visited += 1
    return visited, scans, augmentations


@inlined
def _prefetch_ahead(centres: NDArray, now: int, adjacency: Adjacency, partners: NDArray) -> None:
    """Each load gives the address of the next, so three centres are under way at once."""
    if now + 6 < len(centres):
        far, nearer, near = centres[now + 6], centres[now + 4], centres[now + 2]
        prefetch(partners, far)
        prefetch(adjacency.start, far)
        prefetch(adjacency.start, partners[nearer].mate)
        for vertex in (near, max(partners[near].mate, 0)):
            prefetch(adjacency.arcs, adjacency.start[vertex])
            prefetch(adjacency.arcs, adjacency.start[vertex] + 5)
            prefetch(adjacency.arcs, adjacency.start[vertex + 1] - 1)


@inlined
def _augment_free(adjacency: Adjacency, partners: NDArray, centre: int) -> bool:
    best, _ = _best_two_arms(adjacency, partners, centre)
    _apply_arm(adjacency.arcs, partners, centre, best.arc)
    return best.arc != _NO_ARC


@inlined
def _augment_matched(adjacency: Adjacency, partners: NDArray, centre: int, mate: int) -> bool:
    arcs = adjacency.arcs
    mate_best, mate_second = _best_two_arms(adjacency, partners, mate)
    own, own_second = _best_two_arms(adjacency, partners, centre)
    other = mate_best
    if _NO_ARC not in (own.arc, other.arc) and arcs[own.arc].head == arcs[other.arc].head:
        if own.gain + mate_second.gain >= own_second.gain + mate_best.gain:
            other = mate_second
        else:
            own = own_second
    gain, own_arc, mate_arc = _best_four_cycle(adjacency, partners, centre, mate)
    if own.gain + other.gain > gain:
        gain, own_arc, mate_arc = own.gain + other.gain, own.arc, other.arc
    if gain <= partners[centre].weight:
        return False
    _apply_arm(arcs, partners, centre, own_arc)
    _apply_arm(arcs, partners, mate, mate_arc)
    return True


@inlined
def _best_two_arms(adjacency: Adjacency, partners: NDArray, anchor: int) -> tuple[Arm, Arm]:
    """The two arms of highest positive gain. Each neighbour is marked with its place in the list.

    The anchor's own matched edge gains exactly 0, so it is never chosen.
    """
    best = second = Arm(0.0, _NO_ARC)
    first = np.int64(adjacency.start[anchor])
    for arc in range(first, adjacency.start[anchor + 1]):
        neighbour = partners[adjacency.arcs[arc].head]
        neighbour.mark = arc - first
        arm = Arm(adjacency.arcs[arc].weight - neighbour.weight, arc)
        if arm.gain > best.gain:
            best, second = arm, best
        elif arm.gain > second.gain:
            second = arm
    return best, second


@inlined
def _best_four_cycle(
    adjacency: Adjacency, partners: NDArray, centre: int, mate: int
) -> tuple[float, int, int]:
    """The best two arms that end in one matched edge. The centre's neighbours must be marked."""
    start, arcs = adjacency
    best = 0.0, _NO_ARC, _NO_ARC
    for mate_arc in range(start[mate], start[mate + 1]):
        neighbour = partners[arcs[mate_arc].head]
        if neighbour.mate < 0:
            continue
        own_arc = start[centre] + partners[neighbour.mate].mark
        # Marks are never cleared, so one counts only if the arc there confirms it.
        own_arc = min(own_arc, start[centre + 1] - 1)
        if (arcs[own_arc].head == neighbour.mate) & (neighbour.mate != mate):
            gain = arcs[mate_arc].weight - neighbour.weight + arcs[own_arc].weight
            if gain > best[0]:
                best = gain, own_arc, mate_arc
    return best


@inlined
def _apply_arm(arcs: NDArray, partners: NDArray, anchor: int, arc: int) -> None:
    if arc != _NO_ARC:
        pair(partners, anchor, arcs[arc].head, arcs[arc].weight)
