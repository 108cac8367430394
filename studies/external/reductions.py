"""The standard reductions, by which a program solves an objective that it does not know.

They are made of three steps, on weights that are first turned into gains to maximise:

- A *bonus* on every edge makes one more pair outweigh all else, so that the heaviest matching is
  the best of the largest.
- *Doubling* takes two copies of the graph, and joins each vertex to its twin at no gain. A perfect
  matching of that is a matching in each copy, and an optimal one is optimal in both.
- Gains are *negated* for a program that minimises.

Where all answers have the same number of pairs, integers are then raised to 1 or more, since many
solvers take no others. Reals are not, since that would round them.

A program that maximises weight gets the bonus for any other objective. One that solves another
objective gets the doubling for `max-weight`. One that solves only `min-weight-perfect` gets both
for the objectives that put size first. `{objective}` names what the program is to solve.

A run is `not-applicable` in these cases:

- The new weights would not fit in 64 bits, or in a float.
- The bonus rounds real weights enough to move the answer's weight by a relative 1e-9.
- The program prints only a weight, and that is a real with the bonus in it.
- It claims no `guarantee = 1`, and matches too few pairs despite the bonus.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...algorithms import NotApplicableError, Objective, VerificationError, match
from ...algorithms.primitives.sums import exact_sum
from ...algorithms.result import REAL_TOLERANCE
from ...algorithms.weighing import weights_of_pairs
from ...graphs import Graph

_INT64 = range(-(2**63), 2**63)


@dataclass(frozen=True)
class Route:
    """From the objective that is `wanted` to the one that the program `solves`."""

    wanted: Objective
    solves: Objective

    @property
    def doubles(self) -> bool:
        if self.wanted == Objective.MAX_WEIGHT:
            return self.solves != Objective.MAX_WEIGHT
        return self.solves == Objective.MIN_WEIGHT_PERFECT != self.wanted

    @property
    def adds_bonus(self) -> bool:
        takes_any_size = self.doubles or self.solves == Objective.MAX_WEIGHT
        return takes_any_size and self.wanted != Objective.MAX_WEIGHT

    @property
    def negates(self) -> bool:
        return self.wanted.minimises != self.solves.minimises

    @property
    def method(self) -> str:
        steps = {
            "two copies of the graph, with each vertex joined to its twin": self.doubles,
            "the order of the weights reversed": self.negates,
            "a bonus on each edge that makes a largest matching the best": self.adds_bonus,
        }
        return "; ".join(step for step, taken in steps.items() if taken) or "the same graph"


class Reduction:
    """`graph` is what the program is given. Raises `NotApplicableError` if there can be none."""

    def __init__(self, original: Graph, route: Route) -> None:
        self.original, self.route = original, route
        self._least_gain = self._bonus = self._raised_by = 0
        u, v, weights = original.u, original.v, route.wanted.weights(original)
        if route.wanted == Objective.MAX_WEIGHT:
            u, v, weights = u[weights > 0], v[weights > 0], weights[weights > 0]
        # Python's integers cannot overflow.
        gains = route.wanted.sign * (weights.astype(object) if self._is_whole else weights)
        if route.adds_bonus and len(gains):
            gains = self._with_bonus(gains)
        n = original.n
        if route.doubles:
            twins = np.arange(n, dtype=np.int32)
            u, v = np.concatenate([u, twins, u + n]), np.concatenate([v, twins + n, v + n])
            gains = np.concatenate([gains, np.zeros(n, gains.dtype), gains])
            order = np.argsort(u, kind="stable")
            n, u, v, gains = 2 * n, u[order], v[order], gains[order]
        weights = self._in_range(route.solves.sign * gains + 0)  # The sum turns -0.0 into 0.0.
        self.graph = Graph(n, u, v, weights, weights)

    def describe(self) -> dict[str, Any]:
        route, graph = self.route, self.graph
        return {"objective": route.solves, "n": graph.n, "m": graph.m, "method": route.method}

    def original_mate(self, mate: NDArray[np.int32]) -> NDArray[np.int32]:
        """The matching of the original graph for which a matching of `graph` stands."""
        n = self.original.n
        if self.route.doubles:
            if (mate < 0).any():
                raise VerificationError(
                    f"it left vertices unmatched when asked for {self.route.solves}"
                    " on a graph that has a perfect matching"
                )
            halves = [mate[:n], mate[n:] - n]
            halves = [np.where((half >= 0) & (half < n), half, np.int32(-1)) for half in halves]
            mate = max(halves, key=self._merit)
        self._require_precision(mate)
        return mate

    def original_weight(self, printed: int | float) -> int | float | None:
        """The same for a weight that came without pairs, or None if that cannot be told.

        Taking an offset away would leave little of the digits that were printed of a real.
        """
        if (self._bonus or self._raised_by) and not (self._is_whole and isinstance(printed, int)):
            return None
        if self._raised_by:
            printed -= self._raised_by * (self.original.n if self.route.doubles else self._size)
        gain = self.route.solves.sign * printed
        if self.route.doubles:
            # The better copy has at least the mean.
            gain = -(-gain // 2) if isinstance(gain, int) and self._is_whole else gain / 2
        if self._bonus:
            if gain < self._size * self._bonus:
                return None  # It has too few pairs.
            gain += self._size * (self._least_gain - self._bonus)
        return self.route.wanted.sign * gain

    @property
    def _is_whole(self) -> bool:
        return self.original.has_integer_weights

    @functools.cached_property
    def _size(self) -> int:
        return largest_size(self.original)

    def _with_bonus(self, gains: NDArray) -> NDArray:
        self._least_gain, most = gains[[gains.argmin(), gains.argmax()]].tolist()
        # It exceeds all that the other pairs can lose to make room for one more.
        self._bonus = self.original.n // 2 * (most - self._least_gain) or 1
        with np.errstate(over="ignore", invalid="ignore"):
            return gains - self._least_gain + self._bonus

    def _in_range(self, weights: NDArray) -> NDArray:
        needs = f"the reduction to {self.route.solves} needs weights beyond"
        if not self._is_whole:
            if not np.isfinite(weights).all():
                raise NotApplicableError(f"{needs} the largest float")
            return weights
        if self.route.solves != Objective.MAX_WEIGHT and (self.route.doubles or self.route.negates):
            self._raised_by = 1 - weights.min(initial=1)
            weights = weights + self._raised_by
        if weights.min(initial=0) in _INT64 and weights.max(initial=0) in _INT64:
            return weights.astype(np.int64)
        if not self.original.weight.dtype.hasobject:
            raise NotApplicableError(f"{needs} 64 bits")
        return weights

    def _merit(self, mate: NDArray[np.int32]) -> tuple[int, int | float]:
        weights = weights_of_pairs(self.original, self.route.wanted, mate)
        size = len(weights) if self.route.adds_bonus else 0
        return size, self.route.wanted.sign * exact_sum(weights)

    def _require_precision(self, mate: NDArray[np.int32]) -> None:
        """A real is rounded when the bonus is added, so the program may have missed the optimum."""
        if self._is_whole or not self._bonus:
            return
        weights = np.abs(weights_of_pairs(self.original, self.route.wanted, mate))
        gains = self.route.wanted.sign * self.route.wanted.weights(self.original)
        errors = self._with_bonus(gains) - self._bonus + self._least_gain - gains
        # Each of its pairs, and each of an optimum's, may be off by the largest error.
        if 2 * len(weights) * np.abs(errors).max() > (REAL_TOLERANCE * weights).sum():
            raise NotApplicableError(
                f"these real weights span too wide a range for the reduction to {self.route.solves}"
            )


def route_for(wanted: Objective, declared: Sequence[Objective]) -> Route | None:
    """The one that changes the graph least. A program that declares nothing is asked as it is."""
    if not declared or wanted in declared:
        return None
    # Under max-size, the graph comes with unit weights.
    weighed = Objective.MAX_WEIGHT if wanted == Objective.MAX_SIZE else wanted
    routes = [Route(weighed, solves) for solves in declared if solves != Objective.MAX_SIZE]
    if not routes:
        raise NotApplicableError(f"it ignores weights, so no reduction makes it solve {wanted}")
    return min(routes, key=lambda route: (route.doubles, route.adds_bonus, route.negates))


@functools.lru_cache(maxsize=1)
def reduced(graph: Graph, route: Route) -> Reduction:
    """The last one is kept, so that its file serves all repeats."""
    return Reduction(graph, route)


def largest_size(graph: Graph) -> int:
    """The most pairs that a matching of the graph can have."""
    return match(graph, objective=Objective.MAX_SIZE).size
