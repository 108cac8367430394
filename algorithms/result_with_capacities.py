"""The answer that `match` gives when vertices have capacities or minimums."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..graphs import InputError
from .interface import Pairs
from .problem import Capacities
from .result import Result


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ResultWithCapacities(Result):
    """A `Result` that holds its pairs as a list, since a vertex may be in several."""

    mate: NDArray[np.int32] = field(init=False)
    chosen: Pairs
    capacities: Capacities

    def __getattr__(self, name: str) -> Any:
        if name != "mate":
            raise AttributeError(f"a Result has no attribute {name!r}")
        if (self.capacities.most > 1).any():
            raise InputError(
                "there is no `mate`, as a vertex may have several partners here;"
                " use `partners` or `pairs`"
            )
        (u, v), mate = self.chosen, np.full(self.vertex_count, -1, np.int32)
        mate[u], mate[v] = v, u
        return mate

    @property
    def ends(self) -> Pairs:
        return self.chosen

    @property
    def vertex_count(self) -> int:
        return len(self.capacities.most)

    @property
    def open_places(self) -> int:
        return int(self.capacities.most.sum()) - 2 * self.size
