"""The steps of one run as they are collected, with the words for its vertices and edges."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from ...graphs import Graph
from ..duals import Exact
from ..objective import Objective
from .step import Edge, Step
from .wording import listed, name, number

# Recording this many takes some seconds, and nobody reads more.
MOST_STEPS = 5000


class TooLongError(Exception):
    """Stops a watched run that has `MOST_STEPS` steps."""


class Story:
    """Steps are told in vertex numbers.

    Attributes
    ----------
    weights
        The caller's own, for each of the `edges`.
    stage
        It goes into each step that is told.
    has_other_unit
        Some steps have duals that cannot be compared with the caller's weights.
    """

    def __init__(self, graph: Graph, objective: Objective) -> None:
        self.sign, weights = objective.sign, objective.weights(graph)
        self.edges: list[Edge] = list(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
        exact = (Fraction(one) if isinstance(one, float) else one for one in weights.tolist())
        self.weights: dict[Edge, Exact] = dict(zip(self.edges, exact, strict=True))
        self.names = [name(label) for label in graph.labels or range(graph.n)]
        self.steps: list[Step] = []
        self.stage, self.has_other_unit = "", False

    @property
    def last(self) -> Step:
        return self.steps[-1] if self.steps else Step(weights=self.weights)

    def tell(self, kind: str, state: Step, text: str, focus: Iterable[Edge] = ()) -> None:
        if len(self.steps) == MOST_STEPS:
            raise TooLongError
        self.steps.append(replace(state, kind=kind, text=text, stage=self.stage, focus=[*focus]))

    def resume(self, kind: str) -> Step:
        """Take back the last step if it is of this kind, so that a run of such is told as one.

        Returns the step before that run.
        """
        if self.last.kind == kind:
            self.steps.pop()
        return self.last

    def weight_of(self, matching: Iterable[Edge]) -> Exact:
        return sum(self.weights[pair] for pair in matching)

    def weight_change(self, before: Step, after: Step) -> str:
        old, new = self.weight_of(before.matching), self.weight_of(after.matching)
        if old == new:
            return f"leaves the matching's weight at {number(old)}"
        if number(old) == number(new):
            return f"changes the matching's weight by {number(new - old)}"
        return f"takes the matching's weight from {number(old)} to {number(new)}"

    def rounding(self, weights: Mapping[Edge, Exact], how: str) -> str:
        """`how`, unless these are the caller's weights, negated if the objective minimises."""
        is_same = all(weight == self.sign * self.weights[edge] for edge, weight in weights.items())
        return "" if is_same else how

    def unit_of_rounding(self, heaviest: int) -> Fraction:
        """The power of two to whose multiples the weights were rounded, if the heaviest is this."""
        top, bottom = Fraction(max(self.weights.values()), heaviest).as_integer_ratio()
        return Fraction(2) ** round(math.log2(top) - math.log2(bottom))

    def path(self, *vertices: int) -> str:
        """An edge too."""
        return "–".join(self.names[vertex] for vertex in vertices)

    def edge_list(self, edges: Iterable[Edge]) -> str:
        return listed([self.path(*edge) for edge in edges])

    def vertex_list(self, vertices: Iterable[int]) -> str:
        return listed([self.names[vertex] for vertex in vertices])

    def vertex_set(self, vertices: Iterable[int]) -> str:
        return "{" + listed([self.names[vertex] for vertex in vertices], last=", ") + "}"


def at(vertices: Iterable[int]) -> list[Edge]:
    """Vertices for a step's `focus`."""
    return [(vertex, vertex) for vertex in vertices]


def beyond(these: Sequence, those: Sequence) -> list:
    """Those of `these` that are not among `those`, in their order."""
    known = set(those)
    return [one for one in these if one not in known]
