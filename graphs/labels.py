"""Gives vertex numbers to the caller's labels."""

import array
import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

MANY_TEXTS = 50_000
_SLICE = 1 << 17


class Numbering(NamedTuple):
    tails: NDArray
    heads: NDArray
    labels: Sequence[Hashable]


@dataclass(frozen=True)
class Sides(Sequence):
    """The labels ("row", r) and then ("column", c), made on demand."""

    rows: Sequence[Hashable]
    columns: Sequence[Hashable]

    def __len__(self) -> int:
        return len(self.rows) + len(self.columns)

    def __getitem__(self, index: Any) -> Any:
        place = range(len(self))[index]
        if isinstance(place, range):
            return [self[one] for one in place]
        if place < len(self.rows):
            return "row", self.rows[place]
        return "column", self.columns[place - len(self.rows)]

    def __iter__(self) -> Iterator[Hashable]:
        yield from (("row", label) for label in self.rows)
        yield from (("column", label) for label in self.columns)


class PlainLabels(Sequence):
    """Integers or strings, so that none is missing. It acts as a tuple, without the copying."""

    def __init__(self, values: Sequence[int] | Sequence[str]) -> None:
        self._values = values

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, index: Any) -> Any:
        return tuple(self._values[index]) if isinstance(index, slice) else self._values[index]

    def __iter__(self) -> Iterator[int | str]:
        return iter(self._values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PlainLabels | tuple) and tuple(self) == tuple(other)

    def __repr__(self) -> str:
        return repr(tuple(self))


class Numbers(PlainLabels):
    """Integer labels, which become Python objects only on demand."""

    def __init__(self, values: NDArray[np.int64]) -> None:
        super().__init__(array.array("q", values.astype(np.int64, copy=False).tobytes()))

    def as_array(self) -> NDArray[np.int64]:
        return np.asarray(self._values)


def number_ends(tails: Any, heads: Any, *, bipartite: bool = False) -> Numbering:
    """Number the labels at the ends of edges.

    Arrays of integers are numbered in rising order, and other labels as they first appear, tails
    before heads. If `bipartite`, a tail and a head are never the same vertex.
    """
    if bipartite:
        (tails,), rows = _number([tails])
        (heads,), columns = _number([heads])
        return Numbering(tails, heads + len(rows), Sides(rows, columns))
    (tails, heads), labels = _number([tails, heads])
    return Numbering(tails, heads, labels)


def _number(columns: list[Any]) -> tuple[list[NDArray], Sequence[Hashable]]:
    arrays = all(isinstance(column, np.ndarray) for column in columns)
    if arrays and all(_are_integers(column) for column in columns):
        return _number_integers(columns)
    if len(columns[0]) >= MANY_TEXTS and type(columns[0][0]) is str:
        from .construction.text_labels import number_texts

        if (found := number_texts(columns)) is not None:
            return found[0], PlainLabels(found[1])
    numbers: dict[Hashable, int] = defaultdict(itertools.count().__next__)
    if arrays:
        columns = [column if column.dtype == object else column.tolist() for column in columns]
    try:
        numbered = [
            np.fromiter(map(numbers.__getitem__, column), np.int32, len(column))
            for column in columns
        ]
    except TypeError as error:
        raise InputError(f"a vertex label must be hashable: {error}") from None
    return numbered, tuple(numbers)


def _are_integers(column: NDArray) -> bool:
    return column.dtype.kind in "iu" and column.size > 0 and column.max() < 2**63


def _number_integers(columns: list[NDArray]) -> tuple[list[NDArray], Sequence[Hashable]]:
    low = min(int(column.min()) for column in columns)
    high = max(int(column.max()) for column in columns)
    if high - low > 8 * len(columns[0]):
        labels, numbers = np.unique(
            np.concatenate(columns, dtype=np.int64, casting="unsafe"), return_inverse=True
        )
        return np.split(numbers, len(columns)), Numbers(labels)
    from ..kernels.threads import for_each_slice

    # Small numbers serve as places as they are, which saves a pass over them.
    base = 0 if 0 <= low <= high - low else low
    offsets = [column.astype(np.int64) - base if base else column for column in columns]
    used = np.zeros(high - base + 1, np.bool_)

    def mark(part: slice) -> None:
        for column in offsets:
            used[column[part].astype(np.intp)] = True

    for_each_slice(mark, len(offsets[0]), _SLICE)
    if used.all():
        return offsets, range(base, high + 1)
    ranks = np.cumsum(used, dtype=np.int32) - 1
    numbered = [np.empty(len(column), np.int32) for column in offsets]

    def rank(part: slice) -> None:
        for column, numbers in zip(offsets, numbered, strict=True):
            ranks.take(column[part].astype(np.intp), out=numbers[part], mode="clip")

    for_each_slice(rank, len(offsets[0]), _SLICE)
    return numbered, Numbers(np.flatnonzero(used) + base)
