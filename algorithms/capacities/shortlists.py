"""For each vertex, the items of the highest rank that it is offered, up to a quota of its own."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, int64, unsigned

_ENTRY = np.dtype([("rank", np.float64), ("item", np.int64)])


class Shortlists(NamedTuple):
    """Each list is a heap with the lowest rank on top. That rank is the list's `bar`."""

    start: NDArray[np.int64]
    entries: NDArray
    bars: NDArray[np.float64]

    def items(self) -> tuple[NDArray, NDArray]:
        """Each entry's list, and its item."""
        owners = np.repeat(np.arange(len(self.bars), dtype=np.int32), np.diff(self.start))
        is_taken = self.entries["item"] >= 0
        return owners[is_taken], self.entries["item"][is_taken]


def new_shortlists(quotas: NDArray, least: float | NDArray) -> Shortlists:
    """For ranks above `least`."""
    start, bars = np.append(0, np.cumsum(quotas)), np.where(quotas > 0, least, np.inf)
    entries = np.empty(start[-1], _ENTRY)
    entries["rank"], entries["item"] = np.repeat(bars, quotas), -1
    return Shortlists(start, entries, bars)


@inlined
def offer(lists: Shortlists, owner: int, item: int, rank: float) -> None:
    if rank <= lists.bars[unsigned(owner)]:
        return
    heap = lists.entries[lists.start[unsigned(owner)] : lists.start[unsigned(owner + 1)]]
    hole = int64(0)
    while 2 * hole + 1 < len(heap):
        child = 2 * hole + 1
        child += heap[unsigned(min(child + 1, len(heap) - 1))].rank < heap[unsigned(child)].rank
        if rank <= heap[unsigned(child)].rank:
            break
        heap[unsigned(hole)], hole = heap[unsigned(child)], child
    heap[unsigned(hole)].rank, heap[unsigned(hole)].item = rank, item
    lists.bars[unsigned(owner)] = heap[0].rank
