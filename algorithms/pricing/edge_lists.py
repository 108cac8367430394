"""Looks edges up in a graph's sorted lists and inserts others, several times as fast as NumPy."""

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...kernels import kernel, unsigned


def places_among(graph: Graph, others: Graph) -> NDArray[np.int64]:
    """For each of the other edges, the first of the graph's that does not come before it."""
    places = np.empty(others.m, np.int64)
    _find_places(graph.u, graph.v, others.u, others.v, places)
    return places


def inserted(column: NDArray, places: NDArray[np.int64], added: NDArray) -> NDArray:
    """As `np.insert`, for rising places."""
    both = np.empty(len(column) + len(added), column.dtype)
    word = f"i{column.itemsize}"
    _insert(column.view(word), places, added.astype(column.dtype).view(word), both.view(word))
    return both


@kernel
def _find_places(
    u: NDArray, v: NDArray, other_u: NDArray, other_v: NDArray, places: NDArray
) -> None:
    place = 0
    for other in range(len(places)):
        while place < len(u) and u[unsigned(place)] < other_u[other]:
            place += 1
        while place < len(u) and u[place] == other_u[other] and v[place] < other_v[other]:
            place += 1
        places[other] = place


@kernel
def _insert(column: NDArray, places: NDArray, added: NDArray, both: NDArray) -> None:
    first = 0
    for count in range(len(places) + 1):
        end = places[count] if count < len(places) else len(column)
        for place in range(first, end):
            both[unsigned(place + count)] = column[unsigned(place)]
        if count < len(places):
            both[end + count] = added[count]
        first = end
