"""The things that a matching can be asked to be."""

from enum import StrEnum
from functools import cached_property

from numpy.typing import NDArray

from ..graphs import Graph, InputError


class Objective(StrEnum):
    MAX_WEIGHT = "max-weight"
    MAX_WEIGHT_MAX_SIZE = "max-weight-max-size"
    MIN_WEIGHT_MAX_SIZE = "min-weight-max-size"
    MIN_WEIGHT_PERFECT = "min-weight-perfect"
    # Every edge then weighs 1, and the heaviest matching is a largest one.
    MAX_SIZE = "max-size"

    @cached_property
    def puts_size_first(self) -> bool:
        """Whether the weight decides only among the largest matchings."""
        return self not in (Objective.MAX_WEIGHT, Objective.MAX_SIZE)

    @cached_property
    def minimises(self) -> bool:
        return self.startswith("min-")

    @property
    def sign(self) -> int:
        """A *gain*, which is what the solvers maximise, is a weight times this."""
        return -1 if self.minimises else 1

    def weights(self, graph: Graph) -> NDArray:
        """The graph's weights, taking of parallel edges the best for this objective."""
        return graph.lightest if self.minimises else graph.weight


_BY_NAME = {objective.value: objective for objective in Objective}


def objective_named(name: object) -> Objective:
    if not isinstance(name, str) or name not in _BY_NAME:
        raise InputError(f"there is no objective {name!r}; choose from {', '.join(Objective)}")
    return _BY_NAME[name]
