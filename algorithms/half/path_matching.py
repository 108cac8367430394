"""The heaviest matching on disjoint paths and cycles, by dynamic programming.

A route lists the paths one after another. Each stop holds a vertex, as `head`, and the `weight`
of the edge from the stop before: 0 where a new path begins.
"""

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, kernel


def empty_route(stops: int) -> NDArray:
    return np.empty(stops, [("head", np.int32), ("weight", np.float64)])


@kernel
def match_route(route: NDArray, mate: NDArray) -> None:
    """Add the heaviest matching of the route to `mate`. The route's weights are overwritten."""
    advantage = 0.0
    for stop in range(len(route)):
        advantage = route[stop].weight = _advantage(route[stop].weight, advantage)
    stop = len(route) - 1
    while stop > 0:
        if route[stop].weight > 0:
            here, before = route[stop].head, route[stop - 1].head
            mate[here], mate[before] = before, here
            stop -= 1
        stop -= 1


@inlined
def open_cycle(route: NDArray, first: int, last: int) -> None:
    """Make a path of the cycle that leaves its vertex at stop `first` and returns at `last`.

    A matching lacks one of the two edges at that vertex, so cut the one that is missed less.
    """
    without_first, without_last = 0.0, route[first + 1].weight
    # How far the optimum without the first edge is ahead. It too never outgrows one weight.
    lead = -without_last
    for stop in range(first + 2, last):
        without_first = _advantage(route[stop].weight, without_first)
        without_last = _advantage(route[stop].weight, without_last)
        lead += without_first - without_last
    lead += _advantage(route[last].weight, without_first)
    route[first + 1 if lead > 0 else last].weight = 0


@inlined
def _advantage(weight: float, previous: float) -> float:
    """What one more edge adds to a path's optimum, given what the edge before it added.

    Unlike the optimum itself this never outgrows one weight, so long paths lose no precision.
    """
    return max(weight - previous, 0.0)
