"""What the edges weigh. Every model fits every structure."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from .skeleton import Skeleton


@dataclass(frozen=True)
class WeightModel:
    """A way to draw weights, called as `draw(rng, skeleton, scale)`; `scale` is the default."""

    name: str
    description: str
    scale: int
    draw: Callable[[Generator, Skeleton, int], NDArray] = field(repr=False)


def _uniform(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    return rng.integers(1, scale, skeleton.m, endpoint=True)


def _uniform_real(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    return scale * (1 - rng.random(skeleton.m))


def _log_uniform(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    return _whole(float(scale) ** rng.random(skeleton.m))


def _unit(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    return np.full(skeleton.m, scale, np.int64)


def _geometric(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    return _whole(scale * (1.5 - edge_lengths(rng, skeleton)))


def _length(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    return _whole(scale * edge_lengths(rng, skeleton))


def _closeness(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    lengths = edge_lengths(rng, skeleton)
    return _whole(scale * (1 - lengths / lengths.max(initial=0)))


def _vertex_sum(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    worth = rng.integers(1, scale, skeleton.n, endpoint=True)
    noise = rng.integers(0, max(scale // 100, 1), skeleton.m)
    return worth[skeleton.u] + worth[skeleton.v] + noise


def edge_lengths(rng: Generator, skeleton: Skeleton) -> NDArray[np.float64]:
    """Euclidean lengths. Vertices that have no place get a uniform one in the unit square."""
    points = rng.random((skeleton.n, 2)) if skeleton.points is None else skeleton.points
    places = points.view(np.complex128).ravel()
    return np.abs(places[skeleton.u] - places[skeleton.v])


def _whole(weights: NDArray[np.float64]) -> NDArray[np.int64]:
    return np.maximum(np.rint(weights), 1).astype(np.int64)


WEIGHT_MODELS: dict[str, WeightModel] = {
    model.name: model
    for model in (
        WeightModel("uniform", "Integers in 1..scale", 10**6, _uniform),
        WeightModel("uniform-real", "Reals in (0, scale]", 1, _uniform_real),
        WeightModel("log-uniform", "Integers in 1..scale, log-uniform", 10**9, _log_uniform),
        WeightModel("few-values", "The same as uniform", 3, _uniform),
        WeightModel("unit", "All equal", 1, _unit),
        WeightModel("geometric", "scale × (1.5 − length)", 10**6, _geometric),
        WeightModel("length", "scale × length", 10**7, _length),
        WeightModel("closeness", "scale × (1 − length/longest)", 10**6, _closeness),
        WeightModel("vertex-sum", "a(u) + a(v) + 1% noise, a in 1..scale", 10**6, _vertex_sum),
    )
}
