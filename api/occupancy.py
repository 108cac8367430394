"""How full each vertex with a capacity is."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from mwmlab.algorithms import Result
from mwmlab.algorithms.problem import Capacities
from mwmlab.graphs.labels import Sides


class Occupancy(NamedTuple):
    """`capacity` is None where there is no limit."""

    name: Hashable
    filled: int
    minimum: int
    capacity: int | None

    def __str__(self) -> str:
        limit = "any number" if self.capacity is None else f"{self.capacity:,}"
        return f"{self.filled:,} of {limit}" + f" (minimum {self.minimum:,})" * bool(self.minimum)


def occupancies(result: Result) -> list[Occupancy]:
    """Of two sides, all of the side whose capacities are larger. Else those that are not 1."""
    if (capacities := result.capacities) is None:
        return []
    most, least, labels = capacities.most, capacities.least, result.labels
    if isinstance(labels, Sides):
        rows, columns = np.split(np.arange(len(labels)), [len(labels.rows)])
        shows_rows = most[rows].max(initial=0) > most[columns].max(initial=0)
        vertices, names = (rows, labels.rows) if shows_rows else (columns, labels.columns)
    else:
        vertices = np.flatnonzero((most != 1) | (least > 0))
        names = [vertex if labels is None else labels[vertex] for vertex in vertices.tolist()]
    counts = (values[vertices].tolist() for values in (result.degrees, least, most))
    return [
        Occupancy(name, filled, minimum, None if limit == Capacities.UNLIMITED else limit)
        for name, filled, minimum, limit in zip(names, *counts, strict=True)
    ]
