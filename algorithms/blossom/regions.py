"""Cuts a graph into regions with short borders, where it has them: meshes, maps, point sets.

Each region is grown breadth first. On the way its vertices get consecutive numbers, and their lists
are copied in that order. The cut depends on the graph alone, never on the number of threads.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, int64, kernel, prefetch, unsigned
from ..primitives.adjacency import Adjacency, prefetch_list
from ..tuning import blossom as tuning
from .state import ARC, FAR, NONE

_SAMPLED_ARCS = 1000


class Regions(NamedTuple):
    """Once they are grown, `order` lists their vertices, and `number` gives each one's place."""

    order: NDArray[np.int32]
    number: NDArray[np.int32]
    spans: list[range]
    rounds: float = math.inf  # of the auction, which paid in the trial region


def trial_region(adjacency: Adjacency) -> tuple[Regions, Adjacency, float] | None:
    """One small region, its lists and the share on its border, if the graph is large and local."""
    n = len(adjacency.start) - 1
    if (
        n < tuning.LEAST_VERTICES_FOR_REGIONS
        or not n < len(adjacency.arcs) <= tuning.HUB_DEGREE * n
    ):
        return None
    size = round(tuning.TRIAL_WIDTH * math.sqrt(n))
    trial, lists = _ungrown(n, [range(size)]), empty_lists(size, tuning.TRIAL_DEGREE * size)
    light = _light(adjacency)
    off_border, _ = _grow(adjacency, trial.order, trial.number, lists, 0, size, 0, light)
    on_border = 1 - off_border / size
    return (trial, lists, on_border) if on_border < tuning.MOST_ON_BORDER else None


def all_regions(adjacency: Adjacency, is_chain: bool = False) -> Regions:
    n = len(adjacency.start) - 1
    count = 1 if is_chain else 2 * max(round(math.sqrt(n) / tuning.REGION_WIDTH / 2), 1)
    ends = pairwise(n * part // count for part in range(count + 1))
    return _ungrown(n, [range(first, end) for first, end in ends])


def _ungrown(n: int, spans: list[range]) -> Regions:
    return Regions(np.empty(spans[-1].stop, np.int32), np.full(n, NONE, np.int32), spans)


def empty_lists(vertices: int, arcs: int) -> Adjacency:
    return Adjacency(np.zeros(vertices + 1, np.int32), np.empty(arcs, ARC))


def grow(adjacency: Adjacency, regions: Regions, lists: Adjacency) -> Iterator[range]:
    """Grow one region after another, and fill in its lists.

    A head that has no number yet is listed as ~v, for `number_heads` to put right.
    """
    light, seed, (order, number, spans, _) = _light(adjacency), 0, regions
    for span in spans:
        _, seed = _grow(adjacency, order, number, lists, span.start, span.stop, seed, light)
        yield span


def renumbered(adjacency: Adjacency, regions: Regions) -> Adjacency:
    """The whole graph's lists in the regions' numbering, in which neighbours share the cache."""
    lists = empty_lists(len(regions.number), len(adjacency.arcs))
    for _ in grow(adjacency, regions, lists):
        pass
    for first in range(0, len(lists.arcs), SLICE):
        number_heads(lists.arcs[first : first + SLICE], regions.number)
    return lists


def _light(adjacency: Adjacency) -> int:
    """Edges far lighter than most are hardly ever tight, so a border may cut them for nothing."""
    rising = np.sort(adjacency.arcs["weight"][:: len(adjacency.arcs) // _SAMPLED_ARCS + 1])
    quartile = int(rising[len(rising) // 4])
    return max(quartile - 4 * (int(rising[-1]) - quartile), -FAR)


@kernel
def _grow(
    adjacency: Adjacency,
    order: NDArray,
    number: NDArray,
    lists: Adjacency,
    first: int,
    end: int,
    seed: int,
    light: int,
) -> tuple[int, int]:
    """Give out the numbers from `first` to `end`. No vertex before `seed` lacks one.

    Returns how many vertices are not on the border, or 0 if the lists are full, and the next seed.
    """
    start, arcs = adjacency
    count, filled, off_border = first, int64(lists.start[first]), 0
    for scanned in range(first, end):
        if scanned == count:
            while number[seed] != NONE:
                seed += 1
            number[seed], order[count] = count, seed
            count += 1
        off_border += count < end
        prefetch(start, order[unsigned(min(scanned + 32, count - 1))])
        prefetch_list(start, arcs, order[unsigned(min(scanned + 16, count - 1))])
        vertex = order[unsigned(scanned)]
        first_arc, end_arc = start[unsigned(vertex)], start[unsigned(vertex + 1)]
        if filled + end_arc - first_arc > len(lists.arcs):
            return 0, seed
        for index in range(first_arc, end_arc):
            arc, copy = arcs[unsigned(index)], lists.arcs[unsigned(filled)]
            head = number[unsigned(arc.head)]
            if head == NONE and arc.weight >= light and count < end:
                head = number[unsigned(arc.head)] = count
                order[unsigned(count)] = arc.head
                count += 1
            copy.head, copy.weight = ~arc.head if head == NONE else head, arc.weight
            filled += 1
        lists.start[unsigned(scanned + 1)] = filled
    return off_border, seed


@kernel
def number_heads(arcs: NDArray, number: NDArray) -> None:
    """Give the heads that lacked a number the one that they have by now."""
    for index in range(len(arcs)):
        head = arcs[index].head
        if head < 0 and number[unsigned(~head)] != NONE:
            arcs[index].head = number[unsigned(~head)]
