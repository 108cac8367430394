"""Reads the state of the blossom engine at a moment when its trees are whole."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..blossom.bids import Market
from ..blossom.readout import read_out
from ..blossom.state import INNER, NONE, OUTER, Search
from ..duals import Exact, times
from .step import Blossom, Edge, Step, edge, pairs_of


class _Set(NamedTuple):
    """A blossom in the engine's numbers and units."""

    members: list[int]
    z: int
    cycle: list[Edge]


class SearchView:
    """Turns the states of one search, or auction, on one list of edges into steps.

    Parameters
    ----------
    lists
        Its arcs hold w − `delta`, in whole units.
    unit
        What such a unit is worth.
    vertices
        The graph's number for each vertex of the search, in rising order.
    settled
        Pairs outside the search, which every step shows too.
    """

    def __init__(
        self,
        lists: Search | Market,
        unit: Exact,
        delta: int = 0,
        vertices: Sequence[int] = (),
        settled: Sequence[Edge] = (),
    ) -> None:
        self._settled = settled
        n, start = len(lists.start) - 1, lists.start
        self.unit, self._delta, self.vertices = unit, delta, list(vertices or range(n))
        arcs, tails = lists.arcs[: start[n]], np.repeat(np.arange(n), np.diff(start))
        once = tails < arcs["head"]
        self._u, self._v = tails[once], arcs["head"][once]
        self._thresholds = arcs["weight"][once].astype(np.int64)
        self._edges = self._renumbered(list(zip(self._u.tolist(), self._v.tolist(), strict=True)))
        weights = times(unit, (self._thresholds + delta).tolist())
        self.weights = dict(zip(self._edges, weights, strict=True))

    def of_auction(self, lots: NDArray) -> Step:
        return self._state(lots["dual"].astype(np.int64), lots["mate"], [])

    def of_search(self, search: Search) -> Step:
        now, labels = int(search.status["now"][0]), search.vertices["label"]
        groups = np.unique(search.vertices["group"]).tolist()
        sets, trees = [], []
        for group in groups:
            node, label = search.nodes[group], int(labels[group])
            sets += _sets_under(search, int(node["part"]), gained=-2 * label * now)
            if label and (parent := search.nodes["parent"][node["entry"]]) != NONE:
                trees.append(edge(int(parent), int(node["entry"])))
        # The read-out scribbles in these two, and refuses a search that has overflowed.
        scratch = search._replace(parts=search.parts.copy(), stack=search.stack.copy())
        mate = read_out(scratch._replace(status=_not_overflowed(search.status))).mate
        return self._state(
            search.vertices["dual"] + labels.astype(np.int64) * now,
            mate,
            sets,
            trees=self._renumbered(trees),
            outer=[self.vertices[vertex] for vertex in np.flatnonzero(labels == OUTER)],
            inner=[self.vertices[vertex] for vertex in np.flatnonzero(labels == INNER)],
        )

    def _state(self, y: NDArray, mate: NDArray, sets: list[_Set], **trees: list) -> Step:
        blossoms = [
            Blossom(
                tuple(self.vertices[member] for member in sorted(members)),
                times(self.unit, [z])[0],
                tuple(self._renumbered(cycle)),
            )
            for members, z, cycle in sets
        ]
        return Step(
            weights=self.weights,
            matching=sorted([*self._settled, *self._renumbered(pairs_of(mate.tolist()))]),
            eligible=[self._edges[index] for index in self._eligible(y, mate, sets).tolist()],
            blossoms=blossoms,
            y=dict(zip(self.vertices, times(self.unit, y.tolist()), strict=True)),
            **trees,  # type: ignore[arg-type]
        )

    def _eligible(self, y: NDArray, mate: NDArray, sets: list[_Set]) -> NDArray:
        """The paper's Definition 1, as `blossom/eligibility.py` widens it for scales."""
        yz, on_cycle = y[:, None] + y, np.zeros((len(y), len(y)), np.bool_)
        for members, z, cycle in sets:
            yz[np.ix_(members, members)] += z
            on_cycle[tuple(zip(*cycle, strict=True))] = True
        excess = yz[self._u, self._v] - self._thresholds
        is_eligible = excess == 0
        if self._delta:
            if_matched = (excess > 0) & (excess % self._delta == 0)
            is_eligible = np.where(mate[self._u] == self._v, if_matched, is_eligible)
        return np.flatnonzero(is_eligible | on_cycle[self._u, self._v])

    def _renumbered(self, edges: list[Edge]) -> list[Edge]:
        return [(self.vertices[u], self.vertices[v]) for u, v in edges]


def _not_overflowed(status: NDArray) -> NDArray:
    status = status.copy()
    status["overflowed"] = False
    return status


def _sets_under(search: Search, part: int, gained: int = 0) -> list[_Set]:
    """The blossom of a part and all inside it, from the top down. Only a root's z is moving."""
    if part < len(search.nodes):
        return []
    members, cycle, inside = [], [], []
    for child in _children(search, part):
        below = _sets_under(search, child)
        members += below[0].members if below else [child]
        cycle.append(edge(int(search.parts["exit"][child]), int(search.parts["arrival"][child])))
        inside += below
    return [_Set(members, int(search.parts["dual"][part]) + gained, cycle), *inside]


def _children(search: Search, part: int) -> Iterator[int]:
    first = child = int(search.parts["any_child"][part])
    while True:
        yield child
        if (child := int(search.parts["next"][child])) == first:
            return
