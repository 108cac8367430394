"""What a reader hands back: the edges or entries as the input has them, before any is dropped.

`building.build` makes a `Graph` of a draft, and the audit compares the two.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from numpy.typing import NDArray

from ..graphs import Graph
from ..graphs.labels import Numbering


class EdgeColumns(NamedTuple):
    """What a table calls the columns of the two ends. A column without a name has an empty one."""

    tail: object
    head: object


@dataclass(frozen=True, eq=False, kw_only=True)
class _Noted:
    notes: tuple[str, ...] = ()
    weight_name: str | None = None


@dataclass(frozen=True, eq=False)
class EdgeRows(_Noted):
    """Edges with checked weights, or with none. `columns` are given if a table held them."""

    ends: Numbering
    weights: NDArray | None
    columns: EdgeColumns | None = None


@dataclass(frozen=True, eq=False)
class SparseEntries(_Noted):
    """Entries of a matrix, of which repeated ones add up. `Sides` as labels make two sets."""

    rows: NDArray
    columns: NDArray
    values: NDArray
    labels: Sequence[Hashable]
    is_one_triangle: bool = False
    takes_magnitudes: bool = False


@dataclass(frozen=True, eq=False)
class DenseEntries(_Noted):
    """A matrix of numbers or truth values, perhaps masked. `Sides` as labels make two sets."""

    matrix: NDArray
    labels: Sequence[Hashable]


# Points, partitions and METIS files are graphs as soon as they are read.
Draft = EdgeRows | SparseEntries | DenseEntries | Graph
