"""A search for inputs on which an algorithm's cost grows faster than their size, or jumps.

First it repeats small gadgets around hubs or along a chain. Each is screened at two sizes, and the
costliest are varied further. A suspect counts only if it stays steep on larger graphs. Then it
draws recipes for meshes, matrices and points, and follows each up to a large size or across one of
the solvers' thresholds.
"""

import itertools
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...algorithms import ALGORITHMS
from ...generators import Gadget
from ..status import Status
from .gadget_moves import changed, random_gadget, simpler
from .growth import SUSPECT, Growth, Meter, Pattern
from .recipes import KINDS, Recipe, random_recipe, thresholds
from .subject import Subject

_CALIBRATING_GADGETS = 5
_PARENTS = 12
_SHARE_OF_NEW = 0.5
_TRIES_PER_FAMILY = 500
_ONE_LARGER_IN = 8
_SHARE_FOR_GADGETS = 0.5
_SHARE_FOR_SIMPLIFYING = 0.2
# A recipe takes far longer to follow than a gadget to screen, so it counts as this many tries.
_TRIES_PER_RECIPE = 50


@dataclass
class _Parents:
    """The gadgets with the most time for an edge, which are the likeliest to have steep kin."""

    rng: np.random.Generator
    best: list[tuple[float, Gadget]] = field(default_factory=list)
    offered: int = 0

    def offer(self, gadget: Gadget, growth: Growth) -> None:
        self.offered += 1
        self.best.append((growth.costs[-1].seconds / growth.costs[-1].edges, gadget))
        self.best = sorted(self.best, key=lambda parent: -parent[0])[:_PARENTS]

    def next_gadget(self) -> Gadget:
        if self.offered < 4 * _PARENTS or self.rng.random() < _SHARE_OF_NEW:
            return random_gadget(self.rng)
        return changed(self.rng, self.best[self.rng.integers(_PARENTS)][1])

    def costliest(self) -> list[Gadget]:
        return [gadget for _, gadget in self.best[:1]]


class SlowSearch:
    def __init__(self, subject: Subject, seed: int = 0) -> None:
        self.tried = 0
        self._meter, self._rng = Meter(subject, seed), np.random.default_rng(seed)

    def search(
        self, tries: int, seconds: float, announce: Callable[[Growth], None]
    ) -> Growth | None:
        """The worst input that was found, or None if the algorithm took none of them."""
        self._meter.calibrate([random_gadget(self._rng) for _ in range(_CALIBRATING_GADGETS)])
        started, followed = time.monotonic(), []
        gadgets = self.among_gadgets(tries, started + _SHARE_FOR_GADGETS * seconds)
        recipes = self.among_recipes(tries // _TRIES_PER_RECIPE, started + seconds)
        for growth in itertools.chain(gadgets, recipes):
            followed.append(growth)
            if growth.is_find:
                announce(growth)
            if growth.fault and growth.fault.status != Status.TIMEOUT:
                return growth
        worst = max(followed, key=lambda growth: growth.rank, default=None)
        if worst and worst.is_steep and isinstance(worst.pattern, Gadget):
            deadline = time.monotonic() + _SHARE_FOR_SIMPLIFYING * seconds
            simple = self._simplified(worst.pattern, deadline)
            if simple != worst.pattern and (growth := self._meter.followed(simple)).is_steep:
                return growth
        return worst

    def measure(self, pattern: Pattern) -> Growth:
        self._meter.calibrate([])
        return self._in_full(pattern)

    def among_gadgets(self, tries: int, deadline: float) -> Iterator[Growth]:
        """The growth of the suspects, and of the costliest of each family."""
        parents, seen = _Parents(self._rng), set[Gadget]()
        while len(seen) < tries and time.monotonic() < deadline:
            gadget = parents.next_gadget()
            if gadget in seen:
                continue
            seen.add(gadget)
            self.tried += 1
            # Steep growth with a small constant shows only on larger graphs.
            growth = self._meter.screened(gadget, 4 if len(seen) % _ONE_LARGER_IN == 0 else 1)
            if growth.fault or growth.steepness >= SUSPECT:
                yield (growth := self._meter.followed(gadget))
                if growth.is_find:
                    # Its relatives would take all the time, and hide other kinds.
                    parents = _Parents(self._rng)
            elif growth.costs:
                parents.offer(gadget, growth)
            if len(seen) % _TRIES_PER_FAMILY == 0:
                yield from map(self._meter.followed, parents.costliest())
                parents = _Parents(self._rng)
        yield from map(self._meter.followed, parents.costliest())

    def among_recipes(
        self, tries: int, deadline: float, kinds: Sequence[str] = KINDS
    ) -> Iterator[Growth]:
        """Only our solvers have our thresholds, and only some read a matrix or points as such."""
        variant = self._meter.subject.variant
        ours = ALGORITHMS.get(variant.name) if variant.code is None else None
        names = list(thresholds()) if ours and not ours.peer else []
        probe = Recipe("points", "square", "euclidean", aspect=1).graph(1000)
        if not (ours and (ours.takes_matrices or ours.needs_no_list(probe))):
            kinds = ["list"]
        for _ in range(tries):
            if time.monotonic() >= deadline:
                return
            growth = self._in_full(random_recipe(self._rng, kinds, names))
            if growth.costs or growth.fault:
                self.tried += 1
                yield growth

    def _in_full(self, pattern: Pattern) -> Growth:
        if isinstance(pattern, Recipe) and pattern.threshold:
            return self._meter.across_threshold(pattern)
        return self._meter.followed(pattern, to_the_end=True)

    def _simplified(self, gadget: Gadget, deadline: float) -> Gadget:
        cost, candidates = self._meter.screened(gadget).costs, list(simpler(gadget))
        while cost and candidates and time.monotonic() < deadline:
            screened = self._meter.screened(candidate := candidates.pop())
            if screened.steepness >= SUSPECT and screened.costs[-1].seconds > cost[-1].seconds / 2:
                gadget, candidates = candidate, list(simpler(candidate))
        return gadget
