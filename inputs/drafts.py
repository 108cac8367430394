"""What a reader hands back: the edges or entries as the input has them, before any is dropped.

`building.build` makes a `Graph` of a draft, and the audit compares the two.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from numpy.typing import NDArray

from ..graphs import Graph
from ..graphs.labels import Numbering


class EdgeTable(NamedTuple):
    """What the audit needs to know of a table that held edges.

    Attributes
    ----------
    tail, head, weight
        The names of the columns that were read. A column without a name has an empty one.
    unused
        The first values of each other column of numbers, by the name or number that chooses it.
    title
        What stands above the table.
    """

    tail: object = ""
    head: object = ""
    weight: object = ""
    unused: Mapping[object, NDArray] = {}
    title: str = ""


@dataclass(eq=False, kw_only=True)
class _Noted:
    """`is_declared` if the input says that it is a graph, as a banner or a library's type does."""

    notes: tuple[str, ...] = ()
    weight_name: str | None = None
    is_declared: bool = False


@dataclass(eq=False)
class EdgeRows(_Noted):
    """Edges with checked weights, or with none. `is_directed` if the input says so."""

    ends: Numbering
    weights: NDArray | None
    table: EdgeTable | None = None
    is_directed: bool = False


@dataclass(eq=False)
class SparseEntries(_Noted):
    """Entries of a matrix, of which repeated ones add up. `Sides` as labels make two sets."""

    rows: NDArray
    columns: NDArray
    values: NDArray
    labels: Sequence[Hashable]
    is_one_triangle: bool = False
    takes_magnitudes: bool = False


@dataclass(eq=False)
class DenseEntries(_Noted):
    """A matrix of numbers or truth values, perhaps masked. `Sides` as labels make two sets.

    Where the diagonal was not parsed, as it may hold any word, `diagonal` has its rough values.
    """

    matrix: NDArray
    labels: Sequence[Hashable]
    diagonal: NDArray | None = None


# Points, partitions and METIS files are graphs as soon as they are read.
Draft = EdgeRows | SparseEntries | DenseEntries | Graph
