"""Tells the steps of `exact`: the opening duals, the bids of its auction, and then the search."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from numpy.typing import NDArray

from ...graphs.text import counted
from ..blossom import bids, optimisation, sizes, unweighted
from ..blossom.bids import Market
from ..blossom.solver import BlossomSolver
from ..blossom.state import NONE, QUARTERS, Search
from ..duals import Exact
from .search_view import SearchView
from .searching import SearchNarrator
from .step import Step, edge
from .story import Story, at
from .watching import Watchers, unwatched
from .wording import number


class ExactNarrator(SearchNarrator):
    """The solver may start afresh several times. Each start opens an *attempt*."""

    def __init__(self, story: Story) -> None:
        super().__init__(story)
        self._solver: Any = None
        self._attempts = 0
        self._floor: Exact = 0
        # Why the next attempt is needed. It is None once that attempt's opening has been told.
        self._cause: str | None = ""
        # Set while pairs are added to reach it.
        self._size: sizes.Size | None = None

    def watchers(self) -> Watchers:
        return {
            **super().watchers(),
            BlossomSolver._solve_in_units: self._solve,
            bids.open_lots: self._open_auction,
            bids.weigh_bid: self._weigh_bid,
            bids.award: self._award,
            sizes.add_pairs: self._add_pairs,
            optimisation._from_fit: self._hand_over,
            # This side search only counts the pairs that can be had.
            **unwatched(unweighted.largest_matching),
        }

    def why_released(self, before: Step, search: Search) -> str:
        if search.status["overflowed"][0]:
            return "The duals are about to outgrow 64 bits, so the search stops"
        if self._size and self._size.pairs() == len(before.matching):
            pairs = counted(len(before.matching), "pair")
            return f"With {pairs} the matching has the size that is needed, so the search stops"
        return "The search has had its share of work for now, so its trees are taken down"

    def plant(self, call: Callable, search: Search, root: int) -> None:
        if self._cause is not None:  # A very small graph gets no auction.
            self._begin("Search", search, int(search.status["floor"][0]))
            self._tell_opening(self.view.of_search(search))
        self._enter("Adding pairs" if self._size else "Search")
        if self._size and self.story.stage != self.story.last.stage:
            missing = counted(self._size.pairs() - len(self.story.last.matching), "more pair")
            text = (
                f"Every free y has come down to the floor, yet the matching needs {missing}, so the"
                " floor is taken away and the free y fall on together."
            )
            self.story.tell("start", self.story.last, text)
        super().plant(call, search, root)

    def _solve(self, call: Callable, solver: BlossomSolver, *arguments: Any) -> Any:
        if solver is self._solver:
            self._cause = "The duals have outgrown 64 bits, so all begins anew in a coarser unit"
        elif self._solver:
            self.story.has_other_unit = True
            self._cause = (
                "Rounding may have spoilt that answer, so each edge is weighed anew by what the"
                " duals so far leave undecided"
            )
        self._solver = solver
        return call(solver, *arguments)

    def _enter(self, phase: str) -> None:
        self.story.stage = phase if self._attempts == 1 else f"{phase}, attempt {self._attempts}"

    def _begin(self, phase: str, lists: Search | Market, floor: int) -> None:
        self.view = SearchView(lists, Fraction(2) ** (self._solver.exponent - QUARTERS))
        self._floor, self._attempts = floor * self.view.unit, self._attempts + 1
        self._enter(phase)

    def _tell_opening(self, now: Step) -> None:
        cause, self._cause = self._cause, None
        if cause is None:
            cause = "Adding pairs one by one takes long, so the solver guesses where the floor ends"
        elif not cause:
            negated = "negated, so that the heaviest matching is the cheapest"
            rounded = self.story.rounding(now.weights, "rounded to fit in 64 bits")
            changes = " and ".join(filter(None, [rounded, negated * (self.story.sign < 0)]))
            cause = changes and f"The weights are {changes}"
        floor = f", or at the floor {number(self._floor)} if that is more" if self._floor else ""
        text = (
            f"{f'{cause}; each' if cause else 'Each'} y starts at half the heaviest edge of its"
            f" vertex{floor}, so that yz ≥ w on every edge, and the tight edges, with yz = w, are"
            " eligible."
        )
        self.story.tell("start", now, text)

    def _open_auction(self, call: Callable, market: Market, *span: int) -> None:
        call(market, *span)
        self._begin("Auction", market, market.floor)
        self._tell_opening(self.view.of_auction(market.lots))

    def _weigh_bid(self, call: Callable, market: Market, bidder: int) -> tuple:
        bid = head, dual, *_ = call(market, bidder)
        if head == NONE:
            lots = market.lots.copy()
            lots["dual"][bidder] = dual
            now, who = self.view.of_auction(lots), self.story.names[bidder]
            text = (
                f"No neighbour offers {who} a profit w − y of more than {number(now.y[bidder])}, so"
                f" its y falls to that, and {who} stays free unless another bids for it."
            )
            self.story.tell("bid", now, text, at([bidder]))
        return bid

    def _award(self, call: Callable, lots: NDArray, bidder: int, head: int, *terms: int) -> int:
        loser = call(lots, bidder, head, *terms)
        story, now = self.story, self.view.of_auction(lots)
        who, whom = story.names[bidder], story.names[head]
        profit = now.weights[edge(bidder, head)] - story.last.y[head]
        other = "staying free" if now.y[bidder] == self._floor else "its next best choice"
        text = (
            f"{who} bids for {whom}, whose profit w − y = {number(profit)} is the best on offer:"
            f" the y of {who} becomes {number(now.y[bidder])}, the profit of {other},"
            f" and that of {whom} becomes {number(now.y[head])}, so that their edge is tight"
        )
        text += f"; {story.names[loser]} is outbid." if loser >= 0 else "."
        story.tell("bid", now, text, [edge(bidder, head)])
        return loser

    def _add_pairs(self, call: Callable, search: Search, size: sizes.Size, *budget: float) -> bool:
        self._size = size
        has_size = call(search, size, *budget)
        self._size = None
        return has_size

    def _hand_over(self, _: Callable, *arguments: Any) -> Search:
        """The later routes are made for large graphs, and run unwatched."""
        search = optimisation._from_fit(*arguments)
        story, now = self.story, self.view.of_search(search)
        text = (
            "The search has spent its budget, so methods for hard graphs, which are not shown,"
            f" bring every free y to the floor, which {story.weight_change(story.last, now)}."
        )
        story.tell("finish", now, text)
        return search
