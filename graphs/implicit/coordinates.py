"""Coordinates and labels out of arrays, nested lists and frames, checked row by row."""

import numbers
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..notes import Doubt, listed
from ..text import counted, name_key, quoted

_LABEL_NAMES = {"", "id", "index", "label", "name", "node", "unnamed0"}
_GLOBE_NAMES = [{"lat", "latitude"}, {"lon", "lng", "long", "longitude"}]
_ID_WORD = re.compile(r"(?i:(^|[\W_])(id|uuid|identifier)($|[\W_]))|[a-z](Id|ID)$")
_NUMBERING_NAME = re.compile(
    r".*(id|no|nr|number|code|key)|idx|row|obs|subject|patient|participant|customer|case|seqn"
)
_NUMBER = (numbers.Real, Decimal, np.bool_)


@dataclass(frozen=True, eq=False)
class Coordinates:
    """One set of points. `place` names a row in a message, and `axes` are a frame's columns.

    Where floats may have rounded the values, `exact` has them as they were given.
    """

    values: NDArray[np.float64]
    labels: Sequence[Hashable]
    place: Callable[[int], str]
    axes: tuple[Hashable, ...] | None = None
    notes: tuple[str, ...] = ()
    exact: NDArray | None = None

    @property
    def width(self) -> int:
        return self.values.shape[1]

    def aligned_with(self, first: Self) -> Self:
        """The same with its columns in the order of the first set's."""
        if len(self.values) and len(first.values) and self.width != first.width:
            raise InputError(
                f"the first points have {counted(first.width, 'coordinate')}, and the others"
                f" {self.width}"
            )
        if self.axes is None or first.axes is None or self.axes == first.axes:
            return self
        if set(self.axes) != set(first.axes):
            raise InputError(
                f"the two frames have different columns: {quoted(list(first.axes))} and"
                f" {quoted(list(self.axes))}; pass arrays to pair the columns by position"
            )
        order = [self.axes.index(axis) for axis in first.axes]
        exact = None if self.exact is None else self.exact[:, order]
        return replace(self, values=self.values[:, order], exact=exact)

    def rows(self, kept: list[int]) -> Self:
        return replace(
            self,
            values=self.values[kept],
            labels=tuple(self.labels[row] for row in kept),
            place=lambda row: self.place(kept[row]),
            exact=None if self.exact is None else self.exact[kept],
        )

    def check_latitudes(self) -> None:
        if len(beyond := np.flatnonzero(np.abs(self.values[:, 0]) > 90)):
            raise InputError(
                f"{self.place(int(beyond[0]))}: the latitude {self.values[beyond[0], 0]} is beyond"
                " 90 degrees; the latitude comes first, then the longitude"
            )


def read_coordinates(source: Any, argument: str, on_globe: bool) -> Coordinates:
    """Points on the globe have two coordinates, the latitude first."""

    def place(row: int) -> str:
        return f"row {row}" + ("" if argument == "coordinates" else f" of {argument}")

    if isinstance(source, Coordinates):
        found = source
    elif hasattr(source, "columns"):
        found = _from_frame(source, place, on_globe)
    elif hasattr(source, "index") and hasattr(source, "to_frame"):
        found = replace(_from_frame(source.to_frame("value"), place, on_globe), axes=None)
    else:
        rows = list(source.values()) if isinstance(source, Mapping) else source
        values = _as_floats(rows, place)
        labels = tuple(source) if isinstance(source, Mapping) else range(len(values))
        exact = np.array(rows, object).reshape(values.shape) if _may_be_rounded(values) else None
        found = Coordinates(values, labels, place, exact=exact)
    if not len(found.values):
        return replace(found, values=np.empty((0, 2 if on_globe else max(found.width, 1))))
    if not found.width or (on_globe and found.width != 2):
        needed = "a latitude and a longitude" if on_globe else "a coordinate"
        raise InputError(f"a point needs {needed}, and these have {counted(found.width, 'number')}")
    if not (finite := np.isfinite(found.values)).all():
        row, axis = divmod(int(finite.argmin()), found.width)
        raise InputError(
            f"{found.place(row)}: a coordinate is {found.values[row, axis]}, not a finite number"
        )
    return found


def from_columns(
    names: Sequence[Hashable],
    columns: Sequence[NDArray],
    place: Callable[[int], str],
    on_globe: bool,
    stated: int = 0,
    index: Sequence[Hashable] | None = None,
) -> Coordinates:
    """A column of text, or one with a name like `id`, holds labels. The others are axes.

    If the caller has `stated` that so many first columns are the axes, the rest may be anything.
    """
    keys = [name_key(name) for name in names]
    texts = [at for at, column in enumerate(columns) if _holds_text(column)]
    naming = [at for at, key in enumerate(keys) if key in _LABEL_NAMES and len(keys) > 1]
    naming = [at for at in naming if at >= stated]
    axes = [at for at in range(len(keys)) if at not in texts + naming]
    ids = [at for at in axes if at >= stated and len(axes) > 1 and _is_id(names[at], columns[at])]
    axes = [at for at in axes if at not in ids] or axes
    named = [[at for at in axes if keys[at] in known] for known in _GLOBE_NAMES]
    if by_name := on_globe and all(len(found) == 1 for found in named):
        axes = [found[0] for found in named]
    unexplained = [at for at in texts if at not in naming]
    repeating = [at for at in unexplained if 2 * len(set(columns[at].tolist())) <= len(columns[at])]
    texts = [at for at in texts if at not in repeating]
    if repeating and not (by_name or stated):
        raise InputError(
            f"the column {quoted(names[repeating[0]])} holds text that names no points; turn it "
            "into numbers, or leave it out"
        )
    if not (by_name or stated) and len(unexplained) > (not naming and index is None):
        raise InputError(
            f"the column {quoted(names[unexplained[-1]])} holds text, and the points have labels"
            " already; turn it into numbers, or leave it out"
        )
    count = len(columns[0]) if columns else 0
    values = np.empty((count, len(axes)))
    for axis, at in enumerate(axes):
        values[:, axis] = _as_floats(columns[at], place)[:, 0]
    labels = range(count) if index is None else index
    notes: list[str] = []
    if len(axes) < len(keys):
        notes.append(f"took {', '.join(quoted(names[at]) for at in axes[:12])} as the coordinates")
    # Names make better labels than numbers do.
    ids = [at for at in ids if at not in axes]
    distinct = [at for at in ids if len(set(columns[at].tolist())) == count and index is None]
    if candidates := [at for at in naming if at in texts] or naming or texts or distinct:
        labels = tuple(columns[candidates[0]].tolist())
        notes[0] += f" and {quoted(names[candidates[0]])} as the labels"
    if ids and not (by_name or stated):
        shown = listed([quoted(names[at]) for at in ids])
        notes.append(
            Doubt(f"took {shown} for an id, and not as a coordinate; rename it if it is one")
        )
    axis_names = None if by_name else tuple(names[at] for at in axes)
    exact = None
    if _may_be_rounded(values):
        exact = np.column_stack([columns[at].astype(object) for at in axes])
    return Coordinates(values, labels, place, axis_names, tuple(notes), exact)


def is_id_name(name: object) -> bool:
    return isinstance(name, str) and bool(_ID_WORD.search(name))


def _is_id(name: object, column: NDArray) -> bool:
    """By a name such as patient_id, or by a vaguer one above whole numbers that all differ."""
    if is_id_name(name):
        return True
    if not _NUMBERING_NAME.fullmatch(name_key(name)) or column.dtype.kind not in "iu":
        return False
    return len(column) > 2 and len(np.unique(column)) == len(column)


def _may_be_rounded(values: NDArray) -> bool:
    return bool(values.size) and max(values.max(), -values.min()) >= 2**53


def joined(sets: list[Coordinates], width: int) -> tuple[NDArray[np.float64], list[str]]:
    """All points in one array, and a doubt if floats round them.

    An axis of huge integers, such as nanoseconds, is centred on 0, which keeps distances.
    """
    values = np.concatenate([one.values.reshape(-1, width) for one in sets])
    if all(one.exact is None for one in sets):
        return values, []
    given = (one.values.astype(object) if one.exact is None else one.exact for one in sets)
    notes: list[str] = []
    for axis, cells in enumerate(np.concatenate([part.reshape(-1, width) for part in given]).T):
        if _may_be_rounded(values[:, axis]) and any(
            isinstance(one, numbers.Integral) for one in cells
        ):
            exact = [
                Fraction(int(one) if isinstance(one, numbers.Integral) else float(one))
                for one in cells
            ]
            middle = (min(exact) + max(exact)) // 2
            values[:, axis] = moved = [float(one - middle) for one in exact]
            if any(one - middle != near for one, near in zip(exact, moved, strict=True)):
                notes = [
                    Doubt("the coordinates span more than 64-bit floats hold, and were rounded")
                ]
    return values, notes


def is_label_name(name: object) -> bool:
    return name_key(name) in _LABEL_NAMES


def _from_frame(frame: Any, place: Callable[[int], str], on_globe: bool) -> Coordinates:
    if not hasattr(frame, "iloc"):
        names = list(getattr(frame, "column_names", frame.columns))
        return from_columns(names, [np.asarray(frame[name]) for name in names], place, on_globe)
    columns = [np.asarray(frame.iloc[:, at]) for at in range(frame.shape[1])]
    index = tuple(frame.index.tolist())
    if index == tuple(range(len(index))):
        return from_columns(list(frame.columns), columns, place, on_globe)
    found = from_columns(
        list(frame.columns),
        columns,
        lambda row: f"{place(row)} ({quoted(index[row])})",
        on_globe,
        # Rows picked from a larger frame keep its numbers, which a column of names outranks.
        index=None if frame.index.dtype.kind in "iu" else index,
    )
    return replace(found, labels=index) if isinstance(found.labels, range) else found


def _holds_text(column: NDArray) -> bool:
    """Not if most are numbers: the rest are then mistakes, to be named by their row."""
    if column.dtype.kind not in "OUST":
        return False
    sample = column[:100].tolist()
    return 2 * sum(isinstance(value, str | bytes) for value in sample) > len(sample)


def _as_floats(source: Any, place: Callable[[int], str]) -> NDArray[np.float64]:
    """A flat list is points on a line."""
    if np.ma.isMaskedArray(source) and source.dtype.kind in "biuf":
        source = np.ma.filled(source.astype(np.float64), np.nan)
    try:
        array = np.asarray(source)
    except ValueError:
        array = np.fromiter(source, object)
    if array.ndim not in (1, 2):
        kind = f"{array.ndim} dimensions" if array.ndim else f"the type {type(source).__name__}"
        raise InputError(f"coordinates must be a table with one row for each point, not of {kind}")
    if array.dtype.kind not in "biuf":
        array = _from_objects(source if isinstance(source, list | tuple) else array, place)
    with np.errstate(over="ignore"):
        return (array[:, None] if array.ndim == 1 else array).astype(np.float64, copy=False)


def _fits_a_float(number: Any) -> bool:
    return number != number or abs(number) < 2**1024


def _from_objects(source: Any, place: Callable[[int], str]) -> NDArray[np.float64]:
    rows = [list(row) if isinstance(row, list | tuple | np.ndarray) else [row] for row in source]
    for at, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"{place(at)} has {counted(len(row), 'coordinate')}, but the first has"
                f" {len(rows[0])}"
            )
        for value in row:
            if not isinstance(value, _NUMBER) or not _fits_a_float(value):
                raise InputError(f"{place(at)}: the coordinate {quoted(value)} is not a number")
    return np.array(rows, np.float64)
