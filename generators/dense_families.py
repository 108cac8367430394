"""Cost matrices, rows against columns, and sets of points. None of them lists its edges."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ..graphs import Graph
from ..graphs.implicit.dense import DenseGraph
from ..graphs.implicit.points import Points
from ..graphs.labels import Sides
from ..graphs.limits import BYTES

_DIMENSIONS = 32
_IN_A_CLUSTER = 100


class Costs(NamedTuple):
    """`draw(rng, rows, columns)` gives the matrix, which has `aspect` columns for each row."""

    description: str
    draw: Callable[[Generator, int, int], NDArray]
    aspect: float = 1

    def build(self, rng: Generator, n: int | None = None, m: int | None = None) -> Graph:
        if n is None:
            assert m is not None
            rows = round(math.sqrt(m / self.aspect))
            columns = round(m / max(rows, 1))
        else:
            rows = round(n / (1 + self.aspect))
            columns = n - rows
        BYTES.check(8 * rows * columns)
        return DenseGraph(self.draw(rng, rows, columns), Sides(range(rows), range(columns)))


def _distances(rng: Generator, rows: int, columns: int) -> NDArray:
    return Points(rng.random((rows, 2)), rng.random((columns, 2))).block(slice(None), 0, True)


def _dot_products(rng: Generator, rows: int, columns: int) -> NDArray:
    # Not by `@`, whose rounding depends on the processor.
    first, second = rng.normal(size=(rows, _DIMENSIONS)), rng.normal(size=(_DIMENSIONS, columns))
    return np.einsum("ik,kj->ij", -first, second)


MATRICES = {
    "uniform-matrix": Costs("Costs uniform in 0..1", lambda rng, *shape: rng.random(shape)),
    "distance-matrix": Costs("Distances between two sets of uniform points", _distances),
    "product-matrix": Costs("Minus the dot products of normal vectors, 32 axes", _dot_products),
    "machol-wien": Costs(
        "Row i costs i·j in column j",
        lambda _, rows, columns: np.outer(np.arange(rows) + 1.0, np.arange(columns) + 1.0),
    ),
    "tall-matrix": Costs(
        "Normal costs; 50 rows to 3 columns", lambda rng, *shape: rng.normal(size=shape), 3 / 50
    ),
    "score-matrix": Costs(
        "Gaps between Beta(3, 2) and Beta(2, 3) scores; 3 columns to a row",
        lambda rng, rows, columns: abs(rng.beta(3, 2, (rows, 1)) - rng.beta(2, 3, columns)),
        3,
    ),
}


def uniform_points(rng: Generator, n: int | None = None, m: int | None = None) -> Graph:
    return Points(rng.random((_count(n, m), 2)))


def clustered_points(rng: Generator, n: int | None = None, m: int | None = None) -> Graph:
    count = _count(n, m)
    centres = rng.random((count // _IN_A_CLUSTER + 1, 2))
    spread = 1 / math.sqrt(count + 1)
    return Points(rng.choice(centres, count) + rng.normal(0, spread, (count, 2)))


def _count(n: int | None, m: int | None) -> int:
    """From `m`, an even number, so that there is a perfect matching."""
    return 2 * round((1 + math.sqrt(1 + 8 * (m or 0))) / 4) if n is None else n
