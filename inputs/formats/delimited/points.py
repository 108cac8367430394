"""Reads a table with one point to a row."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ....graphs import InputError
from ....graphs.implicit.coordinates import from_columns, is_label_name
from ....graphs.notes import Doubt, with_notes
from ....graphs.text import counted, quoted
from ....graphs.weights import Place
from ...drafts import Draft
from ...objects.point_sets import points_of
from ...options import ReadOptions
from ...spelling import option
from ...tables.columns import find_column
from ...tables.entries import rough_value
from ...tables.names import labels_of
from ...tables.numerals import parse_numbers
from .edges import Dialect
from .rows import Row

_SAMPLE = 100


def read_points(lines: Iterator[Row], options: ReadOptions, dialect: Dialect) -> Draft:
    rows = [row for row in lines if not row.comment]
    if not rows:
        raise InputError("the table has no points")
    has_header = _has_header(rows) if options.header is None else options.header
    width, body = rows[0].extent, rows[has_header:]
    names: list = rows[0].cells[:width] if has_header else list(range(1, width + 1))
    for row in body:
        if len(row.cells) < width or any(row.cells[width:]):
            found = counted(row.extent, "cell")
            raise InputError(f"line {row.line} has {found}, but line {rows[0].line} has {width}")

    def place(row: int) -> str:
        return f"line {body[row].line}"

    stated = [find_column(name, names) for name in options.column_list]
    cells = [[row.cells[at] for row in body] for at in range(width)]
    kept = [*stated, *(at for at in range(width) if at not in stated)]
    notes: list[str] = []
    if not stated and width > 2 and not is_label_name(names[0]) and _counts_rows(cells[0]):
        way_out = f"{option('columns')} names the coordinates"
        notes.append(Doubt(f"took the first column as labels ({way_out})"))
        names[0] = "id"
    columns = {}
    for at in kept:
        if at not in stated and (is_label_name(names[at]) or _is_text(cells[at])):
            columns[at] = np.array(labels_of(cells[at])[0], object)
        elif at in stated or not stated:
            columns[at], remarks = _as_numbers(cells[at], place, dialect)
            notes += [remark for remark in remarks if remark not in notes]
    used, on_globe = [names[at] for at in columns], options.metric == "haversine"
    coordinates = from_columns(used, list(columns.values()), place, on_globe, len(stated))
    return with_notes(points_of(coordinates, replace(options, columns=None)), notes)


def _has_header(rows: list[Row]) -> bool:
    """Whether a name stands above a column of numbers."""
    below = rows[1 : 1 + _SAMPLE]
    return any(
        rough_value(cell) is None and not _is_text([row.cell(at) for row in below])
        for at, cell in enumerate(rows[0].cells)
    )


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
