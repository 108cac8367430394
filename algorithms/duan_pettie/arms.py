"""The paper's arms(v), restricted to eligible vertices, and its aug(u, v).

An arm anchored at u' is a path (u', x, x'): a new edge, and the matched edge that it displaces.
It is stored as an arc whose head is x and whose weight is the gain w(u', x) − w(x, x'). Gains
stay fixed during one Improve, so each list is a heapsort that runs only as far as it is read.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, int64, subroutine
from ..primitives.adjacency import Adjacency
from ..primitives.arc_heap import heapify, pop_heaviest, put_arc

# At most three arms on one side can clash with the centre and the arm on the other.
_CANDIDATES = 4

NO_ARM = -1

# An anchor's arms are a heap in `arcs[first:heap_end]`, then the best ones, rising up to `end`.
_SPAN = np.dtype([("first", np.int64), ("heap_end", np.int64), ("end", np.int64)])

# What the best arms on one side of a centre can bring: the highest `gain`, with the loss of the
# matched edge on that side, and one bit for each x in `heads` and for each x' in `tails`.
_PROSPECT = np.dtype([("gain", np.float64), ("heads", np.int64), ("tails", np.int64)])


class Arms(NamedTuple):
    """`work[0]` counts the steps in heaps and searches, and the arms and pairs of arms tried."""

    arcs: NDArray
    spans: NDArray
    prospects: NDArray
    eligible: NDArray[np.bool_]
    work: NDArray[np.int64]


class Augmentation(NamedTuple):
    """The centre (u', u, v, v'), with new edges (u', x) and (v', y) unless these are NO_ARM."""

    gain: float
    x: int
    y: int


def no_arms(adjacency: Adjacency) -> Arms:
    n = len(adjacency.start) - 1
    spans, prospects = np.empty(n, _SPAN), np.zeros(n, _PROSPECT)
    eligible, work = np.ones(n, np.bool_), np.zeros(1, np.int64)
    return Arms(np.empty_like(adjacency.arcs), spans, prospects, eligible, work)


@inlined
def list_arms(arms: Arms, adjacency: Adjacency, partners: NDArray, anchor: int) -> None:
    """Make arms(anchor) anew. A free vertex anchors nothing."""
    if partners[anchor].mate < 0:
        prospect = arms.prospects[anchor]
        prospect.gain, prospect.heads, prospect.tails = 0.0, 0, 0
        return
    first = end = adjacency.start[anchor]
    for place in range(first, adjacency.start[anchor + 1]):
        arc = adjacency.arcs[place]
        put_arc(arms.arcs, end, arc.head, arc.weight - partners[arc.head].weight)
        end += arc.head != partners[anchor].mate
    arms.work[0] += heapify(arms.arcs, first, end)
    span = arms.spans[anchor]
    span.first, span.heap_end, span.end = first, end, end
    _note_prospect(arms, partners, anchor)


@inlined
def _note_prospect(arms: Arms, partners: NDArray, anchor: int) -> None:
    gain, heads, tails = 0.0, 0, 0
    first, end = _best_arms(arms, anchor)
    for place in range(first, end):
        arm = arms.arcs[place]
        gain = max(gain, arm.weight)
        heads |= 1 << (arm.head & 63)
        tails |= 1 << (partners[arm.head].mate & 63)
    prospect = arms.prospects[partners[anchor].mate]
    prospect.gain, prospect.heads, prospect.tails = gain - partners[anchor].weight, heads, tails


@inlined
def may_gain(arms: Arms, partners: NDArray, u: int, v: int, weight: float, closing: float) -> bool:
    """A quick test that is false only if `aug` finds no gain while all vertices are eligible."""
    at_u, at_v = arms.prospects[u], arms.prospects[v]
    by_path = weight + at_u.gain + at_v.gain > 0
    by_four_cycle = weight - partners[u].weight - partners[v].weight + closing > 0
    arms_may_meet = (at_u.heads & at_v.tails != 0) & (at_u.tails & at_v.heads != 0)
    return by_path | by_four_cycle | arms_may_meet


@subroutine
def aug(
    arms: Arms, partners: NDArray, u: int, v: int, weight: float, closing: float
) -> Augmentation:
    """The best augmentation centred at the eligible edge (u, v). Its gain may be negative.

    `closing` is the weight of (u', v'), which makes a 4-cycle, or 0 when there is no such edge.
    """
    u_mate, v_mate = int64(partners[u].mate), int64(partners[v].mate)
    p_first, p_end = _best_arms(arms, u_mate)
    q_first, q_end = _best_arms(arms, v_mate)
    arms.work[0] += (p_end - p_first) * (q_end - q_first)
    best = Augmentation(closing, v_mate if closing > 0 else NO_ARM, NO_ARM)
    for place in range(q_first, q_end):
        q = arms.arcs[place]
        if q.weight > best.gain and q.head != u and q.head != u_mate:
            best = Augmentation(q.weight, NO_ARM, int64(q.head))
    for place in range(p_first, p_end):
        p = arms.arcs[place]
        if p.head == v or p.head == v_mate:
            continue
        x, displaced = int64(p.head), partners[p.head]
        if p.weight > best.gain:
            best = Augmentation(p.weight, x, NO_ARM)
        for other in range(q_first, q_end):
            q = arms.arcs[other]
            # Arms that meet in one matched edge form a 6-cycle, which loses that edge only once.
            gain = p.weight + q.weight + (displaced.weight if q.head == displaced.mate else 0.0)
            if gain > best.gain and q.head != u and q.head != u_mate and q.head != x:
                best = Augmentation(gain, x, int64(q.head))
    centre_gain = weight - partners[u].weight - partners[v].weight
    return Augmentation(centre_gain + best.gain, best.x, best.y)


@inlined
def _best_arms(arms: Arms, anchor: int) -> tuple[int, int]:
    """The range of the anchor's four best eligible arms. Ineligible ones on the way are deleted."""
    if anchor < 0:
        return 0, 0
    arcs, span = arms.arcs, arms.spans[anchor]
    place, work = span.end, 0
    while place > span.first and span.end - place < _CANDIDATES:
        if place == span.heap_end:
            work += pop_heaviest(arcs, span.first, place)
            span.heap_end -= 1
        place -= 1
        work += 1
        if not arms.eligible[arcs[place].head]:
            span.end -= 1
            for kept in range(place, span.end):
                put_arc(arcs, kept, arcs[kept + 1].head, arcs[kept + 1].weight)
    arms.work[0] += work
    return place, span.end
