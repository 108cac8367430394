"""Random recipes for large inputs: lists of edges, matrices and points, at any size.

They hold what a small gadget cannot: weights that vary with position, blocks of weights that lie
far from the rest, and inputs that have no list of edges.
"""

import math
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ...algorithms import tuning
from ...generators import WEIGHT_MODELS, generate
from ...generators.dense_families import MATRICES
from ...graphs import Graph
from ...graphs.arguments import look_up
from ...graphs.implicit.dense import DenseGraph
from ...graphs.implicit.implicit_graph import MatrixGraph
from ...graphs.implicit.points import Points
from ...graphs.labels import Sides

_STRUCTURES = ("delaunay", "grid", "grid-3d", "knn", "gnm", "bipartite", "rising-path")
_METRICS = ("euclidean", "sqeuclidean", "manhattan")
_MATRICES: dict[str, Callable[[Generator, int, int], NDArray]] = {
    **{name: costs.draw for name, costs in MATRICES.items()},
    "few-values": lambda rng, *shape: rng.integers(1, 4, shape).astype(float),
    "nearly-all-ones": lambda rng, *shape: np.minimum(rng.random(shape) * shape[1] / 2, 1),
    "sums": lambda rng, rows, columns: rng.random((rows, 1)) + rng.random(columns),
    "waves": lambda _, *shape: 2 + np.sin(np.indices(shape) * 6 / max(shape)).prod(axis=0),
}
# Each draws so many points for side 0 or 1.
_POINTS: dict[str, Callable[[Generator, int, int], NDArray]] = {
    "square": lambda rng, count, side: rng.random((count, 2)),
    "shifted": lambda rng, count, side: rng.random((count, 2)) + side * np.array([10, 0]),
    "line": lambda rng, count, side: rng.random((count, 1)),
    "normal": lambda rng, count, side: rng.normal(side / 2, 1, (count, 5)),
    "lattice": lambda rng, count, side: rng.integers(math.isqrt(count) + 1, size=(count, 2)),
    "yes-or-no": lambda rng, count, side: rng.integers(2, size=(count, 10)),
}
_SHAPES: dict[str, Any] = {"list": _STRUCTURES, "matrix": _MATRICES, "points": _POINTS}
KINDS = tuple(_SHAPES)

# What a threshold counts, by the first of these words in its name.
_UNITS: dict[str, Callable[[Graph], float]] = {
    "BYTES": lambda graph: 8 * graph.m,
    "EDGES": lambda graph: graph.m,
    "ENTRIES": lambda graph: graph.m,
    "ARCS": lambda graph: 2 * graph.m,
    "VERTICES": lambda graph: graph.n,
    "POINTS": lambda graph: graph.n,
    "SIDE": lambda graph: min(graph.shape) if isinstance(graph, MatrixGraph) else graph.n / 2,
}
_PROBED_SIZES = 4_000, 16_000


@dataclass(frozen=True)
class Recipe:
    """An input of any `size`, which counts the edges of a list or a matrix, or the points.

    Attributes
    ----------
    kind, shape
        One of `KINDS`, and its structure, its kind of costs or its distribution of points.
    weights
        A weight model for a list, and a metric for points.
    aspect
        The columns for each row. With 0, there is one set of vertices and no sides.
    far, share
        Unless `far` is 0, that share of the rows has this weight in all but half that share of the
        columns. Among points, those rows and the few columns lie so far from the others.
    shuffled
        The vertices of a list are numbered at random.
    threshold
        The name of the threshold of the solvers at which to try it, if any.
    """

    kind: str
    shape: str
    weights: str = ""
    aspect: float = 0
    far: int = 0
    share: float = 0
    shuffled: bool = False
    threshold: str = ""
    seed: int = 0

    def __post_init__(self) -> None:
        look_up("shape", self.shape, dict.fromkeys(look_up("kind", self.kind, _SHAPES), True))

    def __str__(self) -> str:
        given = (f"{key}={value}" for key, value in list(vars(self).items())[2:] if value)
        return f"{self.kind} {self.shape}: {', '.join(given)}".removesuffix(": ")

    def graph(self, size: int) -> Graph:
        if self.kind == "list":
            return self._list(size)
        arrays = self.arrays(size)
        if self.kind == "points":
            return Points(arrays["rows"], arrays.get("columns"), metric=self.weights)
        rows, columns = map(range, arrays["matrix"].shape)
        return DenseGraph(arrays["matrix"], Sides(rows, columns) if self.aspect else rows)

    def arrays(self, size: int) -> dict[str, NDArray]:
        """The `matrix`, or the points as `rows` and perhaps `columns`."""
        rng = np.random.default_rng(self.seed)
        if self.kind == "matrix":
            rows = max(round(math.sqrt(size / (self.aspect or 0.5))), 2)
            rows += rows % 2
            columns = max(round(rows * (self.aspect or 1)), 1)
            matrix = _MATRICES[self.shape](rng, rows, columns)
            if self.far:
                matrix[: int(self.share * rows), int(self.share * columns / 2) :] = self.far
            return {"matrix": matrix if self.aspect else np.triu(matrix) + np.triu(matrix, 1).T}
        rows = 2 * max(round(size / (1 + self.aspect) / 2), 1)
        counts = {"rows": rows} | ({"columns": round(rows * self.aspect)} if self.aspect else {})
        sets = {}
        for side, (name, count) in enumerate(counts.items()):
            sets[name] = _POINTS[self.shape](rng, count, side).astype(float)
            sets[name][: int(self.share * count / (1 + side)) | 1, 0] += self.far
        return sets

    def size_at_threshold(self) -> float:
        """By interpolation between two small inputs, since each count is a power of the size."""
        value, count = look_up("threshold", self.threshold, thresholds())
        small, large = (math.log(count(self.graph(size))) for size in _PROBED_SIZES)
        steps = (math.log(value) - small) / (large - small)
        return _PROBED_SIZES[0] * (_PROBED_SIZES[1] / _PROBED_SIZES[0]) ** steps

    def _list(self, size: int) -> Graph:
        graph = generate(self.shape, m=size, weights=self.weights, seed=self.seed)
        u, v, weight, first = graph.u, graph.v, graph.weight, self.share * graph.n
        if self.far:
            weight = np.where((u < first) & (v >= first / 2), self.far, weight)
        if self.shuffled:
            numbers = np.random.default_rng(self.seed).permutation(graph.n).astype(np.int32)
            u, v = numbers[u], numbers[v]
        return Graph.from_edges(u, v, weight, graph.n)


def random_recipe(rng: Generator, kinds: Sequence[str], thresholds: Sequence[str]) -> Recipe:
    """Half of them stand at one of the thresholds, if there are any."""

    def one_of(choices: Any) -> Any:
        return list(choices)[rng.integers(len(choices))]

    kind = one_of(kinds)
    recipe = Recipe(kind, one_of(_SHAPES[kind]), seed=int(rng.integers(1000)))
    if kind == "list":
        recipe = replace(recipe, weights=one_of(WEIGHT_MODELS), shuffled=one_of([False, True]))
    else:
        metric = one_of(_METRICS) if kind == "points" else ""
        recipe = replace(recipe, weights=metric, aspect=one_of([0, 1, 1, 1.05, 3, 0.1]))
    if rng.random() < 0.4:
        far = one_of([1, 1, -1]) * 10 ** one_of([3, 6, 9, 12, 15])
        recipe = replace(recipe, far=far, share=one_of([0.03, 0.2, 0.5]))
    is_at_threshold = thresholds and rng.random() < 0.5
    return replace(recipe, threshold=one_of(thresholds)) if is_at_threshold else recipe


def thresholds() -> dict[str, tuple[int, Callable[[Graph], float]]]:
    """Those of `algorithms/tuning/` that are sizes: each one's value, and what it counts."""
    found = {}
    for module in pkgutil.iter_modules(tuning.__path__):
        for name, value in vars(import_module(f"{tuning.__name__}.{module.name}")).items():
            words = name.split("_")
            units = [_UNITS[word] for word in words if word in _UNITS]
            if units and "PER" not in words and isinstance(value, int):
                found[f"{module.name}.{name}"] = value, units[0]
    return found
