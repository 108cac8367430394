"""What the edges weigh. Every model fits every structure."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ..graphs import InputError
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


def _pure_sum(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    worth = rng.integers(1, scale, skeleton.n, endpoint=True)
    return worth[skeleton.u] + worth[skeleton.v]


def _vertex_sum(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    return _pure_sum(rng, skeleton, scale) + rng.integers(0, max(scale // 100, 1), skeleton.m)


def _index_sum(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    if scale * 2 * skeleton.n >= 2**63:
        raise InputError(f"at scale {scale:,}, index-sum overflows 64 bits; take a smaller one")
    return scale * (skeleton.u.astype(np.int64) + skeleton.v)


def _bump(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    x, y = _midpoints(rng, skeleton)
    return _whole(scale * np.exp(-8 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)))


def _slope(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    x, y = _midpoints(rng, skeleton)
    return _whole(scale * (1 + x + 0.37 * y))


def _waves(rng: Generator, skeleton: Skeleton, scale: int) -> NDArray:
    x, y = _midpoints(rng, skeleton)
    return _whole(scale * (2 + np.sin(6 * x) * np.cos(5 * y)))


def edge_lengths(rng: Generator, skeleton: Skeleton) -> NDArray[np.float64]:
    """Euclidean lengths."""
    places = _places(rng, skeleton)
    return np.abs(places[skeleton.u] - places[skeleton.v])


def _midpoints(rng: Generator, skeleton: Skeleton) -> tuple[NDArray, NDArray]:
    """x and y halfway along each edge. A grid fills the unit square with its first two axes."""
    if skeleton.shape is None:
        places = _places(rng, skeleton)
    else:
        x, y, *_ = np.indices(skeleton.shape) / max(skeleton.shape[0] - 1, 1)
        places = (x + 1j * y).ravel()
    middle = (places[skeleton.u] + places[skeleton.v]) / 2
    return middle.real, middle.imag


def _places(rng: Generator, skeleton: Skeleton) -> NDArray[np.complex128]:
    """x + iy of each vertex. Vertices that have no place get a uniform one in the unit square."""
    points = rng.random((skeleton.n, 2)) if skeleton.points is None else skeleton.points
    return points.view(np.complex128).ravel()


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
        WeightModel("pure-sum", "a(u) + a(v), with no noise", 10**6, _pure_sum),
        WeightModel("index-sum", "scale × (u + v), the numbers of the ends", 1, _index_sum),
        WeightModel("bump", "scale × exp(−8r²), r from the centre to the edge", 10**6, _bump),
        WeightModel("slope", "scale × (1 + x + 0.37y) at the edge's midpoint", 10**6, _slope),
        WeightModel("waves", "scale × (2 + sin 6x cos 5y) at the edge's midpoint", 10**6, _waves),
    )
}
