"""Points as the complete graph of their distances."""

import copy
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..arguments import look_up
from ..errors import InputError
from ..labels import Sides
from ..notes import Doubt, warn
from ..text import counted, quoted
from .coordinates import Coordinates, joined, read_coordinates
from .implicit_graph import MatrixGraph, pair_count
from .metrics import (
    GEO,
    HAVERSINE,
    METRICS,
    TSPLIB_METRICS,
    embedded,
    measure_block,
    measure_pairs,
)
from .whitening import whitened


class Points(MatrixGraph):
    """Points to be paired, with the distance of two as the weight of their pair.

    It is a `Graph`, but `exact` and `certified` solve it without listing its edges.

    Parameters
    ----------
    coordinates
        One row for each point: an array, nested lists, or a pandas, polars or Arrow frame. A
        frame's index, or its column of names, gives the labels.
    others
        A second set. Each pair then has one point of each, and the labels are `("row", r)` and
        `("column", c)`.
    metric
        `euclidean`, `sqeuclidean`, `manhattan`; `haversine`, which takes latitude and longitude in
        degrees and gives kilometres; or `mahalanobis`, by the covariance of all points together.
    labels
        A name for each point. With two sets, a pair of such lists.

    Raises
    ------
    InputError
        If a coordinate is no finite number, the sets differ in their columns, a label is repeated,
        or the metric is unknown. For `mahalanobis`, also if columns are constant or collinear.

    Warns
    -----
    InputWarning
        If a column looks like an id, and is left out, or if huge integers had to be rounded.

    Examples
    --------
    >>> Points([[0, 0], [3, 4], [9, 9]], labels="abc")
    <Points: 3 in 2 dimensions, euclidean>
    """

    weight_name = "distance"
    # The least and the greatest distance of an edge. Only a cutoff narrows them.
    allowed = -np.inf, np.inf

    def __init__(
        self, coordinates: Any, others: Any = None, metric: str = "euclidean", labels: Any = None
    ) -> None:
        known = TSPLIB_METRICS if str(metric) in TSPLIB_METRICS else METRICS
        self.metric, self.metric_code = metric, look_up("metric", metric, known)
        on_globe = self.metric_code in (HAVERSINE, GEO)
        sets = [read_coordinates(coordinates, "coordinates", on_globe)]
        if others is not None:
            sets.append(read_coordinates(others, "others", on_globe).aligned_with(sets[0]))
        self.dimensions = sets[-1].values.shape[1] if len(sets[-1].values) else sets[0].width
        values, notes = joined(sets, self.dimensions)
        if metric == "mahalanobis":
            values = whitened(values, sets[0].axes)
        if self.metric_code == HAVERSINE:
            for one in sets:
                one.check_latitudes()
        self.positions = np.ascontiguousarray(embedded(values, self.metric_code))
        self.shape = len(sets[0].values), len(sets[-1].values)
        names = _labels(sets, labels)
        self._describe(names, pair_count(self.shape, len(sets) == 2), known is TSPLIB_METRICS)
        vars(self)["notes"] = (*dict.fromkeys(note for one in sets for note in one.notes), *notes)
        self._check_extent()
        doubts = [note for note in self.notes if isinstance(note, Doubt)]
        if doubts and not isinstance(coordinates, Coordinates):  # A reader gives its own warnings.
            warn("; ".join(doubts))

    def __repr__(self) -> str:
        count = "{:,} against {:,}".format(*self.shape) if self.has_two_sides else f"{self.n:,}"
        return f"<Points: {count} in {counted(self.dimensions, 'dimension')}, {self.metric}>"

    def weight_range(self, lightest: bool) -> tuple[float, float]:
        """No two points are farther apart than the corners of the box around all."""
        corners = np.array([[axis.min(), axis.max()] for axis in self.positions.T]).T.copy()
        diagonal = np.empty(1)
        low, high = np.array([[0], [1]], np.int32)
        measure_pairs(self.metric_code, corners, low, high, diagonal)
        return max(0.0, self.allowed[0]), min(float(diagonal[0]), self.allowed[1])

    def _check_extent(self) -> None:
        limit = 2**53 if self.has_integer_weights else np.inf
        if self.n and not self.weight_range(lightest=False)[1] < limit:
            raise InputError("the points are too far apart for 64-bit distances; scale them down")

    @cached_property
    def _column_axes(self) -> NDArray[np.float64]:
        return self.positions[self.column_offset :].T.copy()

    def block(self, rows: slice, first_column: int, lightest: bool) -> NDArray[np.float64]:
        positions = self.positions[: self.shape[0]][rows]
        weights = np.empty((len(positions), self.shape[1]))
        measure_block(self.metric_code, positions, self._column_axes, first_column, weights)
        return weights

    def pair_weights(self, u: NDArray, v: NDArray, lightest: bool) -> tuple[NDArray, NDArray]:
        weights = np.empty(len(u))
        first, second = np.array(u, np.int32), np.array(v, np.int32)
        measure_pairs(self.metric_code, self.positions, first, second, weights)
        present = (u < self.shape[0]) & (v >= self.column_offset) & (u != v)
        return weights.astype(self.weight_type, copy=False), present

    def subset(self, first: NDArray, second: NDArray | None = None) -> Self:
        """These points in this order, or those of `first` against those of `second`, unlabelled."""
        other, sets = copy.copy(self), [first] if second is None else [first, second]
        other.positions = self.positions.take(np.concatenate(sets), axis=0)
        other.shape = len(sets[0]), len(sets[-1])
        pairs = pair_count(other.shape, second is not None)
        other._describe(range(len(other.positions)), pairs, self.has_integer_weights)
        vars(other).pop("_column_axes", None)
        return other

    def sides(self, vertices: NDArray) -> list[NDArray]:
        """The vertices by the set that they belong to."""
        is_first = vertices < self.shape[0]
        return [vertices[is_first], vertices[~is_first]] if self.has_two_sides else [vertices]


def _labels(sets: list[Coordinates], given: Any) -> Sequence[Hashable]:
    if given is None:
        names = [one.labels for one in sets]
    elif len(sets) == 1:
        names = [_as_labels(given)]
    elif len(given := _as_labels(given)) == 2:
        names = [_as_labels(side) for side in given]
    else:
        raise InputError("two sets of points take their labels as a pair of lists, one for each")
    for one, labels in zip(sets, names, strict=True):
        if len(labels) != len(one.values):
            count = counted(len(one.values), "point")
            raise InputError(f"there are {counted(len(labels), 'label')} for {count}")
        if not isinstance(labels, range):
            _check_distinct(labels)
    return names[0] if len(sets) == 1 else Sides(*names)


def _as_labels(labels: Any) -> Sequence[Hashable]:
    if isinstance(labels, range):
        return labels
    try:
        return tuple(labels.tolist() if hasattr(labels, "tolist") else labels)
    except TypeError:
        raise InputError(f"labels must be a list of names, not {quoted(labels)}") from None


def _check_distinct(labels: Sequence[Hashable]) -> None:
    rows: dict[Hashable, int] = {}
    try:
        for row, label in enumerate(labels):
            if (first := rows.setdefault(label, row)) != row:
                raise InputError(f"rows {first} and {row} have the same label, {quoted(label)}")
    except TypeError as error:
        raise InputError(f"a label must be hashable: {error}") from None
