"""When an edge between two groups is eligible, under a relaxed slack δ.

An unmatched edge is eligible at yz = w − δ, which is what its arcs store. A matched edge is
eligible when yz − w is a non-negative multiple of δ: under Property 1 that means yz = w.
"""

from ...kernels import inlined
from .state import NEVER, Search


@inlined
def slack(search: Search, tail: int, head: int) -> int:
    """yz − (w − δ) of an edge, or NEVER for one that is not in the adjacency lists.

    A binary search finds it in O(log degree), so the lists must have rising heads.
    """
    low, end = search.start[tail], search.start[tail + 1]
    count = end - low
    while count > 1:
        half = count >> 1
        low += half if search.arcs[low + half].head <= head else 0
        count -= half
        search.status[0].work += 1
    if low == end or search.arcs[low].head != head:
        return NEVER
    near, far = search.vertices[tail], search.vertices[head]
    moved = (near.label + far.label) * search.status[0].now
    return near.dual + far.dual + moved - search.arcs[low].weight


@inlined
def matched_edge_time(search: Search, inner: int, mate: int) -> int:
    """When the matched edge of an inner base is next eligible. Its mate is not outer."""
    status = search.status[0]
    if status.delta == 0:
        return status.now
    excess = slack(search, inner, mate)
    if excess == NEVER:
        return NEVER
    missing = status.delta - excess
    if missing < 0:
        missing %= status.delta
    # When both ends are inner, yz rises twice as fast.
    return status.now + (missing >> search.vertices[mate].label)
