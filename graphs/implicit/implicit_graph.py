"""What all graphs without an edge list share. The list is made only if someone reads it."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ...kernels.resources import memory_bytes
from ...kernels.threads import Team
from .. import limits
from ..errors import InputError
from ..graph import Graph, ListedGraph
from ..labels import PlainLabels, Sides

Edges = tuple[NDArray, NDArray, NDArray]
Outcome = TypeVar("Outcome")

# The peak for each edge while a list is made and an algorithm runs on it.
BYTES_PER_LISTED_EDGE = 80
# A block of this many weights stays in the cache.
_BLOCK_ENTRIES = 1 << 17
_BLOCKS_FOR_THREADS = 6
# Floats hold every integer below this.
EXACT_IN_FLOATS = 2**53


class ImplicitGraph(Graph):
    """A `Graph` whose `u`, `v`, `weight` and `lightest` are made when they are first read."""

    _edge_count: int
    _is_integer: bool
    # Some integer weights are beyond 2**53.
    floats_round_weights = False

    def __reduce__(self) -> tuple:
        state = {name: value for name, value in vars(self).items() if name != "listed"}
        return object.__new__, (type(self),), state

    def _describe(self, labels: Sequence[Hashable], edge_count: int, is_integer: bool) -> None:
        limits.VERTICES.check(len(labels))
        kept = labels if isinstance(labels, range | PlainLabels | Sides) else tuple(labels)
        vars(self).update(n=len(kept), labels=None if kept == range(len(kept)) else kept)
        self._edge_count, self._is_integer = edge_count, is_integer

    def map_edges(self, function: Callable[..., Outcome], lightest: bool) -> Iterator[Outcome]:
        """`function(u, v, weights)` on all edges, a block at a time, perhaps in other processes."""
        raise NotImplementedError

    def pair_weights(self, u: NDArray, v: NDArray, lightest: bool) -> tuple[NDArray, NDArray]:
        """The weights of disjoint pairs with u < v, and which of the pairs are edges at all."""
        raise NotImplementedError

    def weight_range(self, lightest: bool) -> tuple[float, float]:
        """Bounds on the weights, as the nearest floats."""
        raise NotImplementedError

    def _list_edges(self) -> ListedGraph:
        raise NotImplementedError

    @property
    def m(self) -> int:
        return self._edge_count

    @property
    def has_integer_weights(self) -> bool:
        return self._is_integer

    @property
    def weight_type(self) -> type:
        return np.int64 if self.has_integer_weights else np.float64

    def too_large_to_list(self) -> str | None:
        """Why there can be no list of the edges, if there cannot."""
        if "listed" in vars(self) or self.m <= (most := most_listed_edges()):
            return None
        return f"a list of all {self.m:,} edges is too large: there is room for {most:,}"

    @cached_property
    def listed(self) -> ListedGraph:
        """The same edges in an ordinary graph, without the labels."""
        if (reason := self.too_large_to_list()) is not None:
            raise InputError(reason)
        return self._list_edges()

    u = property(lambda self: self.listed.u)
    v = property(lambda self: self.listed.v)
    weight = property(lambda self: self.listed.weight)
    lightest = property(lambda self: self.listed.lightest)


class MatrixGraph(ImplicitGraph):
    """A graph whose weights can be read as the rows of a matrix.

    With two sides, the rows are the first vertices and the columns the rest. Otherwise the matrix
    is symmetric, and only the entries above its diagonal count.
    """

    shape: tuple[int, int]

    def block(self, rows: slice, first_column: int, lightest: bool) -> NDArray[np.float64]:
        """Whole rows of weights, with NaN for no edge. Those before `first_column` are unset."""
        raise NotImplementedError

    def unrounded_block(self, rows: slice, lightest: bool) -> NDArray[np.int64] | None:
        """Where `block` gives only the nearest floats: the integers themselves."""
        return None

    def whole(self, lightest: bool) -> NDArray[np.float64]:
        """All blocks in one array, which must not be changed."""
        weights = np.empty(self.shape)
        self.on_all_rows(lambda rows: np.copyto(weights[rows], self.block(rows, 0, lightest)))
        return weights

    def weight_range(self, lightest: bool) -> tuple[float, float]:
        """Bounds on the weights in the blocks, which some entries attain."""
        blocks = (self.block(rows, 0, lightest) for rows in self.row_slices())
        ends = [end.reduce(block, axis=None) for block in blocks for end in (np.fmin, np.fmax)]
        return float(np.fmin.reduce(ends)), float(np.fmax.reduce(ends))

    @property
    def has_two_sides(self) -> bool:
        return self.n > self.shape[1] or self.n > self.shape[0]

    @property
    def column_offset(self) -> int:
        """The vertex of column 0."""
        return self.n - self.shape[1]

    @property
    def is_complete(self) -> bool:
        return self.m == pair_count(self.shape, self.has_two_sides)

    def row_slices(self) -> list[slice]:
        rows, columns = self.shape
        step = max(_BLOCK_ENTRIES // max(columns, 1), 1)
        return [slice(first, min(first + step, rows)) for first in range(0, rows, step)]

    def on_all_rows(self, function: Callable[[slice], Outcome]) -> list[Outcome]:
        """A block at a time, which stays in the cache. Threads share the cost of fresh pages."""
        slices = self.row_slices()
        if len(slices) < _BLOCKS_FOR_THREADS:
            return list(map(function, slices))

        def on_some(first: int, end: int) -> list[Outcome]:
            return list(map(function, slices[first:end]))

        with Team() as team:
            shares = team.share(on_some, len(slices), 8)
        return [outcome for share in shares for outcome in share]

    def counted_block(self, rows: slice, lightest: bool) -> NDArray[np.float64]:
        """A block in which at least the entries that count are set."""
        return self.block(rows, 0 if self.has_two_sides else rows.start, lightest)

    def map_edges(self, function: Callable[..., Outcome], lightest: bool) -> Iterator[Outcome]:
        return (function(*edges) for edges in self._edge_blocks(lightest))

    def _edge_blocks(self, lightest: bool) -> Iterator[Edges]:
        for rows in self.row_slices():
            block = self.counted_block(rows, lightest)
            present = block == block
            if not self.has_two_sides:
                present = np.triu(present, rows.start + 1)
            u, v = (ends.astype(np.int32) for ends in np.nonzero(present))
            u, v = u + rows.start, v + self.column_offset
            integers = self.unrounded_block(rows, lightest)
            weights = (block if integers is None else integers)[present]
            yield u, v, weights.astype(self.weight_type, copy=False)

    def _list_edges(self) -> ListedGraph:
        u, v = np.empty(self.m, np.int32), np.empty(self.m, np.int32)
        weight: NDArray = np.empty(self.m, self.weight_type)
        done = 0
        for edges in self._edge_blocks(lightest=False):
            part = slice(done, done := done + len(edges[0]))
            u[part], v[part], weight[part] = edges
        return ListedGraph(self.n, u, v, weight, weight)


def pair_count(shape: tuple[int, int], two_sides: bool) -> int:
    rows, columns = shape
    return rows * columns if two_sides else rows * (rows - 1) // 2


def most_listed_edges() -> int:
    """How many edges fit in this machine's memory, and within `MWMLAB_MAX_EDGES`."""
    return min(limits.EDGES.value, memory_bytes() // BYTES_PER_LISTED_EDGE)
