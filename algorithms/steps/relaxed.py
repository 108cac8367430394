"""Tells the steps of the three algorithms that search under a relaxed slack."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.text import counted
from ..blossom.state import RELAXED_SLACK, Search
from ..duals import Exact
from ..duan_pettie import linear_scaling, scaling, small_weight
from ..progress import announce
from .search_view import SearchView
from .searching import SearchNarrator
from .step import Edge, Step, pairs_of
from .story import Story, beyond
from .watching import Watchers
from .wording import number


class SmallWeightNarrator(SearchNarrator):
    def __init__(self, story: Story) -> None:
        super().__init__(story)
        # Told just before the first tree is planted, when the search has its opening duals.
        self._opening: Callable[[Search], None] | None = None

    def watchers(self) -> Watchers:
        return {**super().watchers(), small_weight.initialise: self._initialise}

    def why_released(self, before: Step, search: Search) -> str:
        return "The y of the free vertices has reached 0, so the search is over"

    def plant(self, call: Callable, search: Search, root: int) -> None:
        if opening := self._opening:
            self._opening = None
            opening(search)
        super().plant(call, search, root)

    def _initialise(self, call: Callable, *arguments: Any) -> Any:
        self._opening = lambda search: self._tell_opening(search, k=arguments[-1])
        return call(*arguments)

    def _tell_opening(self, search: Search, k: int) -> None:
        self.view = SearchView(search, Fraction(1, 2 * k), RELAXED_SLACK)
        self.story.stage, now = f"k = {k}", self.view.of_search(search)
        text = (
            f"Every y starts at {number(now.y[0])}, half the largest weight; an unmatched edge is"
            f" eligible when its yz has fallen to w − 1/{k}, and a matched one when yz = w."
        )
        self.story.tell("start", now, text)


class ScalingNarrator(SmallWeightNarrator):
    """The pairs of earlier scales stay in the matching that each step shows."""

    def __init__(self, story: Story) -> None:
        super().__init__(story)
        self._whole: dict[Edge, Exact] = {}
        self._kept: list[Edge] = []
        self._vertices: list[int] = []
        self._x = self._top = 0
        story.has_other_unit = True

    def watchers(self) -> Watchers:
        return {
            **super().watchers(),
            scaling._whole_weights: self._round,
            scaling._renumbered: self._renumber,
            scaling._round_to_levels: self._round_to_levels,
            announce: self._keep,
        }

    def _round(self, call: Callable, graph: Graph, epsilon: float) -> Any:
        rounded = weights, _ = call(graph, epsilon)
        self._whole = dict(zip(self.story.edges, weights.tolist(), strict=True))
        positive = {edge: weight for edge, weight in self._whole.items() if weight}
        most = weights.max(initial=0)
        how = f"The weights are scaled and rounded down to whole numbers up to {most}"
        first = self.story.rounding(positive, f"{how}, and each") or "Each"
        self.story.stage = "Start"
        text = (
            f"{first} scale will settle the pairs in the upper half of the weights that are left."
        )
        self.story.tell("start", Step(weights=self._whole), text)
        return rounded

    def _renumber(self, call: Callable, n: int, u: NDArray, v: NDArray) -> Any:
        numbering = vertices, *_ = call(n, u, v)
        self._vertices = vertices.tolist()
        return numbering

    def _round_to_levels(self, call: Callable, weights: NDArray, x: int, log_scale: int) -> Any:
        self._x, self._top = x, 2**log_scale
        return call(weights, x, log_scale)

    def _tell_opening(self, search: Search, k: int) -> None:
        self.view = SearchView(
            search, Fraction(1, 2 * k), RELAXED_SLACK, self._vertices, self._kept
        )
        self.story.stage, now = f"Scale Nᵢ = {self._top}", self.view.of_search(search)
        text = (
            f"No edge that is left weighs more than {self._top}, so each weight becomes"
            f" ⌊{self._x}·w/{self._top}⌋, and small-weight starts afresh on those, with k = {k} and"
            f" every y at {number(now.y[self._vertices[0]])}."
        )
        self.story.tell("start", now, text)

    def _keep(self, _: Callable, mate: NDArray) -> None:
        story, half = self.story, Fraction(self._top, 2)
        before, self._kept = self._kept, pairs_of(mate.tolist())
        kept = beyond(self._kept, before)
        self._whole = {
            (u, v): weight
            for (u, v), weight in self._whole.items()
            if weight <= half and max(mate[u], mate[v]) < 0
        }
        text = (
            f"A new pair is kept only if it weighs more than Nᵢ/2 = {number(half)}, which holds for"
            f" {story.edge_list(kept) or 'none'}; the vertices of kept pairs leave the graph, and"
            " so do all other edges above that weight."
        )
        story.tell("keep", Step(weights=self._whole, matching=self._kept), text, kept)


class LinearScalingNarrator(SmallWeightNarrator):
    def __init__(self, story: Story) -> None:
        super().__init__(story)
        self._scale, self._last_scale = 0, 0
        self._unit = Fraction(1)

    def watchers(self) -> Watchers:
        return {
            **super().watchers(),
            linear_scaling.scales: self._scales,
            linear_scaling.edge_scales: self._count_scales,
            linear_scaling._halve_unit: self._next_scale,
        }

    def why_released(self, before: Step, search: Search) -> str:
        free = number(min(before.y[vertex] for vertex in before.outer))
        return f"The y of the free vertices has reached {free}, where this scale ends"

    def _scales(self, call: Callable, graph: Graph, weights: NDArray, g: int) -> Any:
        if whole := int(weights.max(initial=0)):
            self._unit = self.story.unit_of_rounding(whole)
        self._opening = self._tell_first_scale
        return call(graph, weights, g)

    def _count_scales(self, call: Callable, weights: NDArray, last: int, g: int) -> Any:
        self._last_scale = last
        self._unit *= Fraction(2**last, 2**g * RELAXED_SLACK)
        return call(weights, last, g)

    def _enter_scale(self, search: Search) -> tuple[Step, str]:
        unit = self._unit / 2**self._scale
        self.view = SearchView(search, unit, RELAXED_SLACK)
        self.story.stage = f"Scale {self._scale}, with {self._last_scale - self._scale} to go"
        return self.view.of_search(search), number(RELAXED_SLACK * unit)

    def _tell_first_scale(self, search: Search) -> None:
        now, delta = self._enter_scale(search)
        text = (
            f"Every y starts at {number(now.y[0])}, the heaviest edges are in play with their"
            f" weights rounded down to multiples of δ = {delta}, and an unmatched edge is eligible"
            " when its yz has fallen to w − δ."
        )
        self.story.tell("start", now, text)

    def _next_scale(self, call: Callable, search: Search) -> None:
        call(search)
        self._scale += 1
        story, (now, delta) = self.story, self._enter_scale(search)
        text = (
            f"The slack halves to δ = {delta} and the weights are rounded to multiples of it, so"
            " every y rises by δ to keep yz ≥ w − δ"
        )
        if new := beyond([*now.weights], [*story.last.weights]):
            text += f"; this scale brings {counted(len(new), 'lighter edge')} into play"
        if old := beyond([*story.last.weights], [*now.weights]):
            text += f"; it retires {counted(len(old), 'edge')} on which so fine a δ matters little"
        story.tell("start", now, f"{text}.", new)
