"""Reads a table with one point to a row."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ....graphs import InputError
from ....graphs.implicit.coordinates import from_columns, is_id_name, is_label_name
from ....graphs.notes import Doubt, with_notes
from ....graphs.text import counted, quoted
from ....graphs.weights import Place
from ...drafts import Draft
from ...objects.point_sets import chosen_columns, grouped_points
from ...options import ReadOptions
from ...spelling import option
from ...tables.entries import rough_value
from ...tables.names import labels_of
from ...tables.numerals import looks_numeric, parse_numbers
from .edges import Dialect
from .layout import title_notes
from .rows import Row

_SAMPLE = 100


def read_points(lines: Iterator[Row], options: ReadOptions, dialect: Dialect) -> Draft:
    rows = _without_empty_columns([row for row in lines if not row.comment])
    if not rows:
        raise InputError("the table has no points")
    header, body, notes = _header_and_body(rows, options)
    width = (header or body[0]).extent
    names: list = header.cells[:width] if header else list(range(1, width + 1))
    for row in body:
        if len(row.cells) < width or any(row.cells[width:]):
            found, first = counted(row.extent, "cell"), (header or body[0]).line
            raise InputError(f"line {row.line} has {found}, but line {first} has {width}")

    def place(row: int) -> str:
        return f"line {body[row].line}"

    stated, group = chosen_columns(names, options)
    cells = [[row.cells[at] for row in body] for at in range(width)]
    kept = [*stated, *(at for at in range(width) if at not in stated and at != group)]
    if not stated and len(kept) > 2 and not is_label_name(names[0]) and _counts_rows(cells[0]):
        column = quoted(names[0]) if header else "the first column"
        notes.append(Doubt(f"took {column} as labels ({option('columns')} names the coordinates)"))
        names[0] = "id"
    columns = {}
    for at in kept:
        if at not in stated and (
            is_label_name(names[at]) or _is_text(cells[at]) or (stated and is_id_name(names[at]))
        ):
            columns[at] = np.array(labels_of(cells[at])[0], object)
        elif at in stated or not stated:
            columns[at], remarks = _as_numbers(cells[at], place, dialect)
            notes += [remark for remark in remarks if remark not in notes]
    if not columns:
        raise InputError("found no column of coordinates")
    used, on_globe = [names[at] for at in columns], options.metric == "haversine"
    try:
        coordinates = from_columns(used, list(columns.values()), place, on_globe, len(stated))
    except InputError as error:
        raise InputError(f"{error} ({option('columns')} names the coordinates)") from None
    groups = None if group is None else cells[group]
    return with_notes(grouped_points(coordinates, groups, options), notes)


def _without_empty_columns(rows: list[Row]) -> list[Row]:
    width = max((row.extent for row in rows), default=0)
    kept = [at for at in range(width) if any(row.cell(at) for row in rows)]
    if len(kept) == width:
        return rows
    return [Row(row.line, [row.cells[at] for at in kept if at < len(row.cells)]) for row in rows]


def _header_and_body(
    rows: list[Row], options: ReadOptions
) -> tuple[Row | None, list[Row], list[str]]:
    """The points begin with the first full row that has no word above a column of numbers."""
    if options.header is False:
        return None, rows, []
    later = rows[max(len(rows[:_SAMPLE]) // 2, len(rows) > 1) : _SAMPLE]
    width = max(row.extent for row in later)
    numeric = [at for at in range(width) if not _is_text([row.cell(at) for row in later])]

    def numbers_in(row: Row) -> int:
        return sum(looks_numeric(row.cell(at)) for at in numeric)

    start = next(
        (at for at, row in enumerate(rows) if row.filled >= min(width, 2) and numbers_in(row)), 0
    )
    first, notes = rows[start], list[str]()
    has_word = any(rough_value(first.cell(at)) is None for at in numeric)
    counts = [cell for cell in first.cells if cell] == [*map(str, range(first.filled))]
    if counts and not options.header and first.cells[0] and len(rows) > 3:
        if counts := all("." in cell for row in later for cell in row.cells[: row.extent]):
            way_out = f"{option('header', False)} reads it as a point"
            notes.append(Doubt(f"took line {first.line} as pandas' header ({way_out})"))
    elif first.cells[0]:
        counts = False
    names = [
        row
        for row in rows[max(start - 3, 0) : start]
        if width - 1 <= row.extent <= width and row.filled >= min(width - 1, 2)
    ]
    if not names and (has_word or counts or options.header):
        names, start = [first], start + 1
    header = _joined_header(names, rows[start:], width)
    return header, rows[start:], notes + title_notes(start - bool(header))


def _joined_header(rows: list[Row], body: list[Row], width: int) -> Row | None:
    """Of several rows, such as names and units, that with the most names. R leaves out a corner."""
    row = max(rows, key=lambda row: (len(set(row.cells) - {""}), -row.line), default=None)
    if row is None or row.extent >= width or not body:
        return row
    labels = [point.cells[0] for point in body]
    are_names = _is_text(labels) or (
        all(map(str.isdigit, labels)) and len(set(labels)) == len(labels)
    )
    is_of_names = (
        are_names and (row.filled > 1 or _counts_rows(labels)) and not looks_numeric(row.cells[0])
    )
    return Row(row.line, ["", *row.cells]) if is_of_names else row if row.filled > 1 else None


def _is_text(cells: list[str]) -> bool:
    return 2 * sum(rough_value(cell) is None for cell in cells[:_SAMPLE]) > len(cells[:_SAMPLE])


def _counts_rows(cells: list[str]) -> bool:
    start = int(cells[:1] == ["1"])
    return len(cells) > 3 and all(cell == str(at) for at, cell in enumerate(cells, start))


def _as_numbers(cells: list[str], place: Place, dialect: Dialect) -> tuple[NDArray, list[str]]:
    try:
        return parse_numbers(cells, place, dialect.decimal, dialect.separator)
    except InputError:
        for row, cell in enumerate(cells):
            if (value := rough_value(cell)) is None or not np.isfinite(value):
                raise InputError(
                    f"{place(row)}: the coordinate {quoted(cell)} is not a finite number"
                ) from None
        raise
