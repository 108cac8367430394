"""What a caller asks for: a graph, and which of its matchings is wanted."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..graphs import Graph
from .objective import Objective


@dataclass(frozen=True, eq=False)
class Capacities:
    """Each vertex v is in `least[v]` to `most[v]` pairs. An edge is used at most once."""

    UNLIMITED: ClassVar[int] = 2**31 - 1

    most: NDArray[np.int64]
    least: NDArray[np.int64]


class Problem(NamedTuple):
    """The solvers take it as valid. `posing.py` makes one from a caller's arguments.

    Attributes
    ----------
    graph
        A list of edges, a matrix, points or partitions, without the edges that a cutoff forbids.
        Under `max-size` its edges weigh 1.
    objective
        Whether weights are gains or costs, and whether the number of pairs comes first.
    size
        The exact number of pairs, or None if the objective decides it.
    capacities
        None if each vertex may be in one pair or in none. Under `min-weight-perfect`, each
        minimum equals its capacity.
    cutoff
        For the record alone, as the graph has already lost the edges that are worse.
    """

    graph: Graph
    objective: Objective = Objective.MAX_WEIGHT
    size: int | None = None
    capacities: Capacities | None = None
    cutoff: int | float | None = None

    @property
    def wants_most_pairs(self) -> bool:
        return self.size is None and self.objective.puts_size_first
