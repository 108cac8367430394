"""Matches the names above a matrix with those beside it: one set, or rows against columns."""

import difflib
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError
from ...graphs.labels import Sides
from ...graphs.notes import Doubt, left_unused
from ...graphs.text import quoted
from ..spelling import option, two_sets_hint
from . import patterns
from .columns import are_default_names
from .names import loose_name
from .table import Table, text_of


class Axes(NamedTuple):
    """The vertex of each row and each column. That of an unused column is -1.

    With `Sides` as labels, the columns' vertices count from the first column.
    """

    labels: Sequence[Hashable]
    rows: Sequence[int]
    columns: Sequence[int]
    notes: list[str]


Names = Sequence[Hashable] | None


def match_axes(
    table: Table, numbers: NDArray, beside: Names, above: Names, bipartite: bool, stated: bool
) -> Axes:
    """`numbers` are the first entries. It is `stated` if the caller said that this is a matrix."""
    height, width = len(beside or range(table.height)), numbers.shape[1]
    first = int(table.is_written)
    row_labels = range(first, first + height) if beside is None else beside
    column_labels = range(first, first + width) if above is None else above
    two_sets = Axes(Sides(row_labels, column_labels), range(height), range(width), [])
    if bipartite:
        return two_sets
    if beside is not None and beside == above:
        return Axes(beside, range(height), range(width), [])
    named_rows, named_columns = (not _is_numbering(names) for names in (beside, above))
    if beside is not None and above is not None:
        places = _places(above, beside)
        same = height == width and min(places) >= 0
        by_chance = not named_columns and (not named_rows or text_of(above[0]) == "0")
        if max(places) >= 0 and (same or not by_chance):
            return _by_name(table, numbers, beside, above, places)
    pattern = patterns.pattern_of(numbers)
    labels = column_labels if named_columns and not named_rows else row_labels
    if height != width:
        if min(height, width) < 3 or not pattern.is_certain:
            return two_sets
        if height > width:
            doubt = "the matrix is symmetric as far as it goes, so a column may be missing"
            return two_sets._replace(notes=[Doubt(doubt)])
        is_upper = pattern.triangular and patterns.is_void(numbers[1:, 0])
        if height == width - 1 and is_upper and (named_columns or not named_rows):
            return Axes(column_labels, range(height), range(width), [])
        if stated:
            return two_sets
        raise InputError(
            f"{table.place(height - 1)}: the matrix is symmetric, but ends after {height:,} of "
            f"{width:,} rows; it may be cut short, or else {two_sets_hint()}"
        )
    one_set = Axes(labels, range(height), range(width), [])
    if beside is not None and above is not None:
        if height > 2 and pattern.is_certain and named_rows and named_columns:
            return one_set._replace(notes=[_as_one_set()])
        if height > 2 and pattern.idle_diagonal:
            if not (named_rows and named_columns):
                return one_set
            doubt = "matched rows against columns, though the diagonal looks like that of one set"
            return two_sets._replace(notes=[Doubt(f"{doubt}; for that, name both axes alike")])
        return two_sets
    if pattern.triangular and not pattern.idle_diagonal and _is_blank_triangle(numbers):
        return _without_diagonal(numbers, named_rows or named_columns, first, one_set)
    if stated or pattern.idle_diagonal:
        return one_set
    if pattern.is_likely:
        return one_set._replace(notes=[_as_one_set()])
    raise InputError(
        f"the numbers form a {height:,} × {width:,} matrix that is not symmetric: "
        f"{two_sets_hint()}, {option('format', 'matrix')} pairs within one set, and "
        f"{option('format', 'edges')} reads each row as an edge"
    )


def _as_one_set() -> Doubt:
    return Doubt(f"took rows and columns as the same vertices, in their order ({two_sets_hint()})")


def _is_numbering(names: Names) -> bool:
    return names is None or are_default_names([text_of(name) for name in names])


def _is_blank_triangle(numbers: NDArray) -> bool:
    square = numbers[:, : len(numbers)]
    return any(np.isnan(half[np.triu_indices(len(square), 1)]).all() for half in (square, square.T))


def _without_diagonal(numbers: NDArray, is_named: bool, first: int, one_set: Axes) -> Axes:
    """A triangle of n rows that starts beside the diagonal has n + 1 vertices."""
    if is_named:
        return one_set._replace(notes=[_as_one_set()])
    size = len(one_set.rows)
    early, late = range(size), range(1, size + 1)
    rows, columns = (late, early) if np.isnan(numbers[0, 1:]).all() else (early, late)
    doubt = (
        "read the numbers as a triangle without its diagonal; names on both axes would settle it"
    )
    return Axes(range(first, first + size + 1), rows, columns, [Doubt(doubt)])


def _places(above: Sequence[Hashable], beside: Sequence[Hashable]) -> list[int]:
    """For each column the row of its name, in another spelling if that leaves no doubt."""
    for spelling in (lambda name: loose_name(text_of(name)), text_of, lambda name: name):
        rows = {spelling(name): place for place, name in enumerate(beside)}
        keys = [spelling(name) for name in above]
        if len(rows) == len(beside) and len(set(keys)) == len(keys):
            break
    return [rows.get(key, -1) for key in keys]


def _by_name(
    table: Table,
    numbers: NDArray,
    beside: Sequence[Hashable],
    above: Sequence[Hashable],
    places: list[int],
) -> Axes:
    """Each row needs its column and each column its row, unless a triangle has no use for it."""
    rows = range(len(beside))
    extras = [column for column, place in enumerate(places) if place < 0]
    lacking = sorted(set(rows) - set(places))
    if not extras and not lacking:
        return Axes(beside, rows, places, [])
    in_step = all(place in (-1, column) for column, place in enumerate(places))
    if in_step and extras == lacking:
        if all(_are_near(above[at], beside[at]) for at in extras) and 2 * len(extras) <= len(rows):
            same = f"took {quoted(above[extras[0]])} and {quoted(beside[extras[0]])} as one name"
            more = f", and {len(extras) - 1:,} more such pairs" if len(extras) > 1 else ""
            return Axes(beside, rows, rows, [Doubt(same + more)])
    elif joined := _joined(numbers, beside, above, places, extras, lacking):
        return joined
    if lacking:
        raise InputError(
            f"{table.place(lacking[0])}: no column is called {quoted(beside[lacking[0]])}; "
            f"mend the name, or else {two_sets_hint()}"
        )
    filled = [column for column in extras if not np.isnan(numbers[:, column]).all()]
    notes = left_unused("column", [above[column] for column in extras])
    if filled and places[len(filled) :][: len(rows)] != list(rows):
        raise InputError(
            f"{table.place(len(rows) - 1)}: the matrix ends without a row for "
            f"{quoted(above[filled[-1]])}; it may be cut short, or else remove that column"
        )
    if filled or patterns.pattern_of(numbers).triangular:
        notes.append(Doubt(f"no row is called {quoted(above[extras[0]])}; one may be missing"))
    return Axes(beside, rows, places, notes)


def _joined(
    numbers: NDArray,
    beside: Sequence[Hashable],
    above: Sequence[Hashable],
    places: list[int],
    extras: list[int],
    lacking: list[int],
) -> Axes | None:
    """All names as one set, if no pair stands twice: a triangle, or a list of edges pivoted."""
    at_the_ends = set(extras) <= {0, len(above) - 1} and set(lacking) <= {0, len(beside) - 1}
    is_triangle = at_the_ends and len(extras) < 2 and len(lacking) < 2
    if not (is_triangle or (extras and lacking and np.isnan(numbers).any())):
        return None
    shared = [column for column, place in enumerate(places) if 0 <= place < len(numbers)]
    square = numbers[np.ix_([places[column] for column in shared], shared)]
    given = np.nan_to_num(square) != 0
    if (given & given.T).any() or any(np.isnan(numbers[:, column]).all() for column in extras):
        return None
    rows, columns = list(range(len(beside))), list(places)
    for vertex, column in enumerate(extras, len(beside)):
        columns[column] = vertex
    labels = [*beside, *(above[column] for column in extras)]
    if is_triangle and extras == [0]:  # The first vertex comes first, as in the table.
        rows, columns = ([(at + 1) % len(labels) for at in axis] for axis in (rows, columns))
        labels.insert(0, labels.pop())
    doubt = Doubt(f"took the names on both axes as one set ({two_sets_hint()})")
    return Axes(labels, rows, columns, [] if is_triangle and len(shared) > 1 else [doubt])


def _are_near(one: Hashable, other: Hashable) -> bool:
    """Whether two names differ by a slip, or one is short for the other. Numbers never do."""
    short, long = sorted((loose_name(text_of(name)) for name in (one, other)), key=len)
    if [*filter(str.isdigit, short)] != [*filter(str.isdigit, long)]:
        return False
    return long.startswith(short) or difflib.SequenceMatcher(None, short, long).ratio() >= 0.7
