"""A generated graph before its weights are drawn."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..graphs import Graph


@dataclass(frozen=True, eq=False)
class Skeleton:
    """Distinct edges with u < v, sorted by (u, v).

    A geometric structure adds the vertices' places. An adversarial one adds the weights that make
    it so, and the maximum weight of a matching under them. A grid adds its `shape`, not places:
    at those, all its edges would have one length.
    """

    n: int
    u: NDArray[np.int32]
    v: NDArray[np.int32]
    points: NDArray[np.float64] | None = None
    weight: NDArray[np.int64] | None = None
    optimum: int | None = None
    shape: tuple[int, ...] | None = None

    @property
    def m(self) -> int:
        return len(self.u)

    @classmethod
    def from_ends(
        cls, n: int, tails: NDArray, heads: NDArray, points: NDArray | None = None
    ) -> Skeleton:
        """Drop loops and repeats, and sort: the weights then never depend on a library's order."""
        keys = np.minimum(tails, heads).astype(np.int64)
        keys <<= 32
        keys |= np.maximum(tails, heads)
        keys.sort()
        u, v = (keys >> 32).astype(np.int32), keys.astype(np.int32)
        kept = u != v
        kept[1:] &= keys[1:] != keys[:-1]
        return cls(n, u[kept], v[kept], points)

    @classmethod
    def solved(cls, *runs: tuple[ArrayLike, ArrayLike, ArrayLike], optimum: int) -> Skeleton:
        """Join runs of (tails, heads, weights), in which one number may stand for a whole array."""
        columns = zip(*(np.broadcast_arrays(*run) for run in runs), strict=True)
        tails, heads, weights = (np.concatenate(column, axis=None) for column in columns)
        graph = Graph.from_edges(tails, heads, weights)
        return cls(graph.n, graph.u, graph.v, weight=graph.weight, optimum=optimum)
