"""The one interface that every algorithm sits behind."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..graphs import Graph, InputError
from ..graphs.implicit.implicit_graph import ImplicitGraph
from .certificate import Certificate
from .errors import MissingPeerError, NotApplicableError
from .objective import Objective
from .problem import Problem

# The first and the second vertex of each pair, with u < v, sorted by (u, v).
Pairs = tuple[NDArray[np.int32], NDArray[np.int32]]


@dataclass(frozen=True, eq=False)
class Solution:
    """What an algorithm hands back.

    Attributes
    ----------
    mate
        Each vertex's partner, or -1.
    guarantee
        The ratio to the optimum that the theorem gives for the parameters used.
    counters
        Deterministic counts of work. `edge_scans` is the one that all of ours report.
    certificate, upper_bound
        Duals, and the bound on the optimum that they prove.
    seconds
        Set by a peer only: its own time, without the building of its graph type.
    pairs
        With capacities, these stand in place of `mate`, which is then None.
    """

    mate: Any
    guarantee: float
    counters: Mapping[str, int | float] = field(default_factory=dict)
    certificate: Certificate | None = None
    upper_bound: int | float | None = None
    seconds: float | None = None
    pairs: Pairs | None = None


@dataclass(frozen=True)
class Algorithm:
    """An entry of the registry.

    Attributes
    ----------
    name, description, guarantee, time_bound, source
        For people. `guarantee` is a formula; `Solution.guarantee` is its value.
    solve
        Called as `solve(graph, **parameters)`, with every key of `parameters`, and with
        `objective` too if there is more than one in `objectives`.
    parameters
        The options that it takes, with their defaults. `seed` and `threads` are listed only
        where they are used.
    in_expectation
        The guarantee holds for the mean over seeds, not for each run.
    peer
        Another project's solver.
    missing
        Returns how to install what it needs, or None when it can run.
    practical_edges
        Beyond this many edges it takes too long for a study or benchmark to try it unasked.
    takes_size
        `solve` is given `size` too when the caller asks for a number of pairs.
    takes_threads
        It works on the `threads` of the call, though `solve` has no such parameter.
    takes_wide_integers
        `solve` takes integers beyond 64 bits, as an object array of Python ints.
    takes_matrices
        It solves only graphs of two sides, which it holds as a matrix.
    needs_no_list
        Tells whether `solve` reads this matrix, these points or these partitions as they are.
        Otherwise their edges are listed first, outside the algorithm's time.
    takes_capacities, takes_minimums
        `solve` is given `capacities` too when the caller sets those, and then returns `pairs`.
    """

    name: str
    description: str
    guarantee: str
    time_bound: str
    source: str
    solve: Callable[..., Solution] = field(repr=False)
    parameters: Mapping[str, Any] = field(default_factory=dict)
    objectives: tuple[Objective, ...] = (Objective.MAX_WEIGHT,)
    in_expectation: bool = False
    peer: bool = False
    missing: Callable[[], str | None] = field(default=lambda: None, repr=False)
    practical_edges: int | None = None
    takes_size: bool = False
    takes_threads: bool = False
    takes_wide_integers: bool = False
    takes_matrices: bool = False
    needs_no_list: Callable[[Graph], bool] = field(default=lambda graph: False, repr=False)
    takes_capacities: bool = False
    takes_minimums: bool = False

    @property
    def ignores_weights(self) -> bool:
        """Then `max-size` is its objective unless the caller names one."""
        return self.objectives == (Objective.MAX_SIZE,)

    def require(self, objective: Objective, size: object) -> None:
        """Raise `InputError` unless it is installed, and takes problems of this kind."""
        if objective not in self.objectives:
            raise InputError(f"{self.name} cannot solve {objective}; the algorithm 'exact' can")
        if size is not None and not self.takes_size:
            raise InputError(f"{self.name} cannot keep to a size; the algorithm 'exact' can")
        if (advice := self.missing()) is not None:
            raise MissingPeerError(f"{self.name} is not installed: {advice}")

    def prepare(self, graph: Graph) -> bool:
        """List the edges if `solve` will read a list, and tell whether it will."""
        if not isinstance(graph, ImplicitGraph):
            return True
        if self.needs_no_list(graph):
            return False
        if (reason := graph.too_large_to_list()) is not None:
            raise NotApplicableError(
                f"{self.name} needs every edge, and {reason}; 'exact' and 'certified' need none"
            )
        _ = graph.listed
        return True

    def arguments(self, problem: Problem) -> dict[str, Any]:
        """What `solve` is told beside the graph. Raises `NotApplicableError` for too much."""
        told: dict[str, Any] = {"objective": problem.objective} if len(self.objectives) > 1 else {}
        if problem.size is not None:
            told["size"] = problem.size
        if (capacities := problem.capacities) is not None:
            if not self.takes_capacities:
                raise NotApplicableError(
                    f"{self.name} takes no capacities or minimums; 'exact' takes both, and"
                    " 'b-suitor' and 'greedy' take capacities"
                )
            if capacities.least.any() and not self.takes_minimums:
                raise NotApplicableError(f"{self.name} takes no minimums; 'exact' does")
            told["capacities"] = capacities
        return told
