"""Cuts a graph into regions with short borders, where it has them: meshes, maps, point sets.

Each region is grown breadth first, and its vertices get consecutive numbers. The cut depends on
the graph alone, never on the number of threads.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, kernel, prefetch, unsigned
from ..primitives.adjacency import Adjacency
from .state import ARC, FAR, HUB_DEGREE, NONE

# A smaller graph fits the cache as it is, and would not repay a thread.
_LEAST_VERTICES = 12_000
# A region has this many times √n vertices. Smaller ones are faster, but leave more on borders.
_WIDTH = 110
# A first region of this many times √n vertices shows the share of them on its border. A border
# that is next to nothing means a chain, whose long paths a cut would only have to undo.
_TRIAL_WIDTH = 6
_LEAST_ON_BORDER, _MOST_ON_BORDER = 0.01, 0.45
_SAMPLED_ARCS = 1000


class Regions(NamedTuple):
    """`order` lists the vertices region by region, and `number` gives each one's place in it."""

    order: NDArray[np.int32]
    number: NDArray[np.int32]
    spans: list[range]
    rounds: float = math.inf  # of the auction, which paid in the trial region


def trial_region(adjacency: Adjacency) -> Regions | None:
    """One small region, if the graph is large and that region's border is short."""
    start, arcs = adjacency
    n = len(start) - 1
    if n < _LEAST_VERTICES or not n < len(arcs) <= HUB_DEGREE * n:
        return None
    size = round(_TRIAL_WIDTH * math.sqrt(n))
    trial, scanned = _grow_regions(adjacency, [range(size)])
    return trial if _LEAST_ON_BORDER < 1 - scanned / size < _MOST_ON_BORDER else None


def all_regions(adjacency: Adjacency) -> Regions:
    n = len(adjacency.start) - 1
    count = 2 * max(round(math.sqrt(n) / _WIDTH / 2), 1)
    ends = pairwise(n * part // count for part in range(count + 1))
    return _grow_regions(adjacency, [range(first, end) for first, end in ends])[0]


def _grow_regions(adjacency: Adjacency, spans: list[range]) -> tuple[Regions, int]:
    """The regions, and how many vertices of the last are not on its border."""
    start, arcs = adjacency
    light = _far_too_light(arcs["weight"][:: len(arcs) // _SAMPLED_ARCS + 1])
    order, number = np.empty(spans[-1].stop, np.int32), np.full(len(start) - 1, NONE, np.int32)
    scanned = seed = 0
    for span in spans:
        scanned, seed = _grow(start, arcs, light, order, number, span.start, span.stop, seed)
    return Regions(order, number, spans), scanned


def _far_too_light(weights: NDArray) -> int:
    """Edges far lighter than most are hardly ever tight, so a border may cut them for nothing."""
    rising = np.sort(weights)
    quartile = int(rising[len(rising) // 4])
    return max(quartile - 4 * (int(rising[-1]) - quartile), -FAR)


@inlined
def _prefetch_lists(start: NDArray, arcs: NDArray, order: NDArray, place: int, last: int) -> None:
    prefetch(start, order[min(place + 16, last)])
    first = start[order[min(place + 8, last)]]
    prefetch(arcs, first)
    prefetch(arcs, first + 5)


@kernel
def _grow(
    start: NDArray,
    arcs: NDArray,
    light: int,
    order: NDArray,
    number: NDArray,
    first: int,
    end: int,
    seed: int,
) -> tuple[int, int]:
    """Give out the numbers from `first` to `end`. No vertex before `seed` lacks one.

    Returns how many vertices were scanned, which leaves out the border, and the next seed.
    """
    scanned = count = first
    while count < end:
        if scanned == count:
            while number[seed] != NONE:
                seed += 1
            number[seed], order[count] = count, seed
            count += 1
        _prefetch_lists(start, arcs, order, scanned, count - 1)
        vertex = order[scanned]
        scanned += 1
        for index in range(start[vertex], start[vertex + 1]):
            arc = arcs[unsigned(index)]
            if count < end:
                # Written either way, because no processor could predict which it will be.
                place = number[unsigned(arc.head)]
                is_new = (place == NONE) & (arc.weight >= light)
                number[unsigned(arc.head)] = place + is_new * (count + 1)
                order[unsigned(count)] = arc.head
                count += is_new
    return scanned - first, seed


def empty_renumbered(adjacency: Adjacency, regions: Regions) -> Adjacency:
    """Room for the lists in the new numbering. `renumber` fills it."""
    start = np.zeros(len(regions.order) + 1, np.int32)
    degrees = adjacency.start[1:].take(regions.order) - adjacency.start.take(regions.order)
    np.cumsum(degrees, out=start[1:])
    return Adjacency(start, np.empty(start[-1], ARC))


def renumber(adjacency: Adjacency, regions: Regions, span: range, renumbered: Adjacency) -> None:
    arcs = renumbered.arcs[renumbered.start[span.start] :]
    _copy_lists(*adjacency, regions.order[span.start : span.stop], regions.number, arcs)


@kernel
def _copy_lists(
    start: NDArray, arcs: NDArray, order: NDArray, number: NDArray, copied: NDArray
) -> None:
    count = 0
    for place in range(len(order)):
        _prefetch_lists(start, arcs, order, place, len(order) - 1)
        vertex = order[place]
        for index in range(start[vertex], start[vertex + 1]):
            arc, copy = arcs[unsigned(index)], copied[unsigned(count)]
            copy.head, copy.weight = number[unsigned(arc.head)], arc.weight
            count += 1
