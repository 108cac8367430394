"""A `Table` of rows as files and nested lists hold them: perhaps ragged, perhaps with a header."""

import itertools
import re
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError
from ...graphs.notes import Doubt
from ...graphs.text import counted
from ..spelling import option
from . import patterns
from .names import loose_name
from .table import SAMPLE_ROWS, Table, sample_of, text_of

# What stands above the names of rows, and is hardly ever one of them.
_CORNER_WORDS = re.compile(
    "(name|id|worker|agent|person|student|machine|job|task|city|from|fromto|cost|distance)s?"
)


class RowTable(Table):
    """`place(index)` says where a row stands. `header` is None to have it found."""

    def __init__(
        self, rows: list[list], place: Callable[[int], str], header: bool | None, is_written: bool
    ) -> None:
        self.is_written, self._place = is_written, place
        doubt = None
        if header is None:
            header, doubt = _has_header(rows)
        self._first = int(header)
        names, rows = (list(rows[0]) if header else None), rows[self._first :]
        self.is_triangle = _is_staircase([len(row) for row in rows])
        self._rows = self._aligned(rows)
        if names is not None and self._rows:
            names = _with_corner(names, self._rows)
        width = max(map(extent, [*self._rows, names or []]))
        if names is not None:
            names = (names + [""] * width)[:width]
        super().__init__(names, len(rows), sample_of(_grid(self._rows[:SAMPLE_ROWS], range(width))))
        self.notes = [Doubt(doubt.format(place(0)))] if doubt else []

    def column(self, place: int, height: int | None = None) -> list:
        return [row[place] if place < len(row) else "" for row in self._rows[:height]]

    def block(self, columns: Sequence[int]) -> NDArray:
        """Rows must be full, or form a triangle together."""
        for index, row in enumerate([] if self.is_triangle else self._rows):
            stray = self.names is not None and extent(row) > max(
                extent(self.names), columns[-1] + 1
            )
            if len(row) <= columns[-1] or (stray and not self.is_text[:, -1].any()):
                found = counted(max(extent(row) - columns[0], 0), "entry", "entries")
                cut = "; it may be cut short" if index == self.height - 1 and not stray else ""
                expected = f"{columns[-1] + 1 - columns[0]:,}"
                raise InputError(
                    f"{self.place(index)}: found {found}, but expected {expected}{cut}"
                )
        return _grid(self._rows, columns)

    def place(self, row: int) -> str:
        return self._place(row + self._first)

    def _aligned(self, rows: list[list]) -> list[list]:
        """An upper triangle whose rows all start at the left is moved to where it belongs."""
        extents = [extent(row) for row in rows]
        if len(rows) < 3 or not _is_staircase(extents) or extents[0] < extents[1]:
            return rows
        numbers, is_text = sample_of(_grid(rows[:SAMPLE_ROWS], range(3)))
        labels = int(is_text.any(axis=0).argmin())
        has_diagonal = patterns.is_void(numbers[:, labels])
        if extents[-1] > labels + 2 or not (has_diagonal or self.is_triangle):
            return rows
        self.is_triangle = True
        # A last row without entries shows that the first column is left out too.
        return [
            [*row[:labels], *[""] * (at + (extents[-1] == labels)), *row[labels:stop]]
            for at, (row, stop) in enumerate(zip(rows, extents, strict=True))
        ]


def extent(cells: Sequence) -> int:
    """The number of cells up to the last that is filled."""
    filled = (at for at in range(len(cells), 0, -1) if not _is_empty(cells[at - 1]))
    return next(filled, 0)


def _is_empty(cell: object) -> bool:
    return isinstance(cell, str) and not cell


def _is_staircase(lengths: list[int]) -> bool:
    steps = {after - before for before, after in itertools.pairwise(lengths)}
    if steps == {1}:
        return lengths[0] <= 3
    return steps == {-1} and lengths[-1] <= 3 and len(lengths) > 2


def _grid(rows: list[list], columns: Sequence[int]) -> NDArray:
    stop = columns[-1] + 1 if columns else 0
    grid = np.full((len(rows), stop), "", object)
    for index, row in enumerate(rows):
        length = min(len(row), stop)
        grid[index, :length] = np.fromiter(row, object, length)
    return grid[:, list(columns)]


def _with_corner(names: list, rows: list[list]) -> list:
    """R and aligned text leave out the header's cell above the names of the rows."""
    width = extent(names)
    longer = [row for row in rows[:SAMPLE_ROWS] if extent(row) == width + 1]
    overhang = longer and not sample_of(_grid(longer, [width]))[1].any()
    regular = len(longer) in (len(rows), SAMPLE_ROWS) or len({len(row) for row in rows}) > 2
    beside = {text_of(row[0]) for row in rows if row}
    same = len(rows) == width and beside == set(map(text_of, names[:width]))
    is_full = all(extent(row) == width for row in rows)
    lacks_corner = (overhang and regular) or (same and not is_full)
    return ["", *names] if lacks_corner and text_of(names[0]) else names


def _has_header(rows: list[list]) -> tuple[bool, str | None]:
    """Whether the first row holds names, and a doubt with a gap for its place."""
    if len(rows) < 2:
        return False, None
    width = max(map(extent, rows[:SAMPLE_ROWS]))
    numbers, is_text = sample_of(_grid(rows[:SAMPLE_ROWS], range(width)))
    below = 2 * is_text[1:].sum(axis=0) <= np.count_nonzero(~np.isnan(numbers[1:]), axis=0)
    words = {text_of(rows[0][at]) for at in np.flatnonzero(is_text[0] & below)}
    # A word that recurs among the numbers marks entries, as an x on the diagonal does.
    inner = np.flatnonzero(below[1:]) + 1
    words -= {text_of(row[at]) for row in rows[1:SAMPLE_ROWS] for at in inner if at < len(row)}
    if len(words) > 1:
        return True, None
    if words and below[0] and is_text[0, 0]:
        # A corner above numbered rows, unless it is a stray word on the diagonal.
        mirrored = patterns.pattern_of(numbers).symmetric and not patterns.are_consecutive(
            numbers[0, 1:]
        )
        stray = mirrored and not patterns.stand_apart(numbers[0, 1:], numbers[1:, 1:])
        return patterns.are_distinct_and_whole(numbers[0, 1:]) and not stray, None
    if _names_recur(rows) and is_text[1:, 0].any() and 2 * below[1:].sum() > width - 1:
        return True, None
    if words or not below.any():
        return bool(np.isnan(numbers[0]).all()), None
    return _has_header_of_numbers(rows, numbers, is_text)


def _names_recur(rows: list[list]) -> bool:
    above = {loose_name(text_of(cell)) for cell in rows[0][1:]} - {""}
    beside = {loose_name(text_of(row[0])) for row in rows[1:] if row}
    return len(above & beside) >= max(2, len(rows) / 2)


def _has_header_of_numbers(
    rows: list[list], numbers: NDArray, is_text: NDArray
) -> tuple[bool, str | None]:
    taken = f"took {{}} as the names of the columns ({option('header', False)} reads entries)"
    left = f"read {{}} as entries ({option('header', True)} takes it as the names of the columns)"
    width, first, body = numbers.shape[1], numbers[0], numbers[1:]
    if width > 2 and all(extent(row) == extent(rows[0]) + 1 for row in rows[1:]):
        return patterns.are_distinct_and_whole(first[:-1]), None
    has_marker = any(marker and marker in first for marker in patterns.markers(body))
    if has_marker or not patterns.are_distinct_and_whole(first[1:]):
        return False, None
    counts = patterns.are_consecutive(first[1:])
    apart = patterns.stand_apart(first[1:], body[:, 1:])
    if is_text[0, 0]:
        if _CORNER_WORDS.fullmatch(loose_name(text_of(rows[0][0]))):
            return width > 3, None
        named = width > 3 and (counts or apart)
        return named, taken if named else None
    if np.isnan(first[0]):
        if is_text[1:, 0].any():
            return True, None
        if not patterns.are_distinct_and_whole(body[:, 0]) and not counts:
            return False, None
        recur = set(body[:, 0]) <= set(first[1:]) and not np.isnan(numbers.diagonal()).all()
        named = counts or apart or recur or patterns.stand_apart(body[:, 0], body[:, 1:])
        return named, None if named else left
    if width > 2 and len(rows) == width + 1 and patterns.pattern_of(body).is_certain:
        return True, None
    if width > 2 and patterns.is_counter(first) and (np.nan_to_num(body % 1) != 0).mean() > 0.7:
        return True, None
    numbered = width > 3 and patterns.is_counter(first)
    if numbered and first[0] == 0 and not patterns.pattern_of(numbers).is_certain:
        return len(rows) != width, left if len(rows) == width else taken
    return False, left if numbered and (first[0] or patterns.is_counter(numbers[:, 0])) else None
