"""Tells the steps of `greedy` and `three-quarters`, which look at a few edges at a time."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...graphs.text import counted
from ..duals import Exact, times
from ..duan_pettie import improve
from ..duan_pettie.arms import Augmentation
from ..half import greedy
from .step import Edge, Step, pairs_of
from .story import Story, beyond
from .watching import Watchers, unwatched
from .wording import number


class GreedyNarrator:
    """An edge is eligible while both its ends are free."""

    def __init__(self, story: Story) -> None:
        self.story = story

    def watchers(self) -> Watchers:
        return {greedy._take_free_edges: self._take}

    def _take(self, call: Callable, order: NDArray, u: NDArray, v: NDArray, mate: NDArray) -> None:
        """The kernel is given its edges one at a time."""
        story, edges = self.story, [self.story.edges[place] for place in order.tolist()]
        weights = {edge: story.weights[edge] for edge in edges}
        story.stage, skipped = "Heaviest first", []
        text = "The edges of positive weight are sorted, to be tried from the heaviest down."
        story.tell("start", Step(weights=weights, eligible=edges), text)
        for turn, edge in enumerate(edges):
            call(order[turn : turn + 1], u, v, mate)
            if mate[edge[0]] != edge[1]:
                skipped.append(edge)
                are = "is next in order, but it touches" if len(skipped) == 1 else ""
                are = are or "are next in order, but each touches"
                text = f"{story.edge_list(skipped)} {are} a vertex that is matched already."
                story.tell("skip", story.resume("skip"), text, skipped)
                continue
            skipped = []
            free = [one for one in story.last.eligible if not {*one} & {*edge}]
            now = Step(weights=weights, matching=pairs_of(mate.tolist()), eligible=free)
            text = (
                f"No edge with two free ends is heavier than {story.path(*edge)}, so it is matched,"
                f" which {story.weight_change(story.last, now)}."
            )
            story.tell("augment", now, text, [edge])


class ThreeQuartersNarrator:
    """An unmatched edge is eligible while the round has changed neither of its ends."""

    def __init__(self, story: Story) -> None:
        self.story, self._rounds = story, 0
        self._weights: dict[Edge, Exact] = {}
        self._unit: Exact = 1

    def watchers(self) -> Watchers:
        return {
            improve.improve: self._round,
            improve._apply: self._apply,
            **unwatched(improve._rank_edges),
        }

    def _round(self, call: Callable, search: improve.Search) -> Any:
        story, self._rounds = self.story, self._rounds + 1
        story.stage, opening = f"Round {self._rounds}", "Every vertex is eligible again, and each"
        if self._rounds == 1:
            self._read_weights(search)
            how = "The weights are rounded up to a few bits, and each"
            opening = story.rounding(self._weights, how) or "Each"
        text = (
            f"{opening} unmatched edge is ranked by ⌊log₂ gain⌋ of the best augmentation centred"
            " at it, which has up to three new edges."
        )
        story.tell("start", self._state(search, np.ones_like(search.arms.eligible)), text)
        counters = call(search)
        if not counters["augmentations"]:
            story.tell(
                "skip", story.last, "No such augmentation has a gain, so no further round is run."
            )
        return counters

    def _read_weights(self, search: improve.Search) -> None:
        rounded = zip(self.story.edges, search.weight.tolist(), strict=True)
        if whole := {edge: int(weight) for edge, weight in rounded if weight > 0}:
            self._unit = self.story.unit_of_rounding(max(whole.values()))
        self._weights = dict(zip(whole, times(self._unit, whole.values()), strict=True))

    def _state(self, search: improve.Search, is_eligible: NDArray) -> Step:
        mate, may = search.partners["mate"].tolist(), is_eligible.tolist()
        eligible = [(u, v) for u, v in self._weights if may[u] and may[v] and mate[u] != v]
        return Step(weights=self._weights, matching=pairs_of(mate), eligible=eligible)

    def _apply(self, call: Callable, search: improve.Search, edge: int, found: Augmentation) -> int:
        scans = call(search, edge, found)
        story, before, now = self.story, self.story.last, self._state(search, search.arms.eligible)
        new, old = beyond(now.matching, before.matching), beyond(before.matching, now.matching)
        touched = counted(len({end for one in new + old for end in one}), "vertex", "vertices")
        text = (
            f"No edge in the queue outranks {story.path(search.u[edge], search.v[edge])}, so its"
            f" augmentation puts in {story.edge_list(new)}"
            f"{f' in place of {story.edge_list(old)}' if old else ''}, for a gain of"
            f" {number(int(found.gain) * self._unit)}; these {touched} sit out the rest of the"
            " round."
        )
        story.tell("augment", now, text, new + old)
        return scans
