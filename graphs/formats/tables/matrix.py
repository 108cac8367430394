"""Recognises and reads a table that is a matrix, with labels above and beside it."""

import numpy as np

from ...errors import InputError
from ...graph import Graph, with_notes
from ...labels import Sides
from ...objects.columns import are_column_names
from ...objects.matrices import graph_of_entries, matrix_labels
from ...text import counted
from ..options import ReadOptions
from .axes import Axes, labelled_axes
from .edges import Dialect
from .layout import title_notes
from .names import clean_name
from .numerals import NO_VALUE, looks_numeric, parse_numbers
from .rows import Row


def is_matrix(head: list[Row]) -> bool:
    """Whether rows of numbers have names that stand in a header too, or an empty corner."""
    rows, _ = _without_margins([row for row in head if not row.comment])
    if len(rows) < 2:
        return False
    header, *body = rows
    if _is_symmetric_square(rows):
        raise InputError(
            "the numbers form a symmetric square: say --format matrix, or --format edges"
        )
    named_columns = are_column_names(header.cells)
    if _is_symmetric_square(body) and not (named_columns and header.extent == 3):
        return not any(map(looks_numeric, header.cells))
    entries = [cell for row in body for cell in row.cells[1:]]
    if 5 * sum(map(_is_entry, entries)) < 3 * len(entries):
        return False
    corner, names = header.cells[0], [row.cells[0] for row in body]
    if corner and any(map(looks_numeric, header.cells)):
        # The first of a few edges can look like a header of numbers.
        in_order = names == header.cells[1 : len(names) + 1] and len(names) > 2
        return in_order and not looks_numeric(corner)
    if len(set(map(_key, names)) & set(map(_key, header.cells))) >= max(2, len(names) / 2):
        return True
    return not corner and not named_columns and not all(map(looks_numeric, names))


def read_matrix(table: list[Row], options: ReadOptions, dialect: Dialect) -> Graph:
    """Every number is an edge, but for the diagonal. An empty cell, `inf` or `NaN` is none."""
    if options.columns is not None or options.weight is not None:
        raise InputError("--columns and --weight do not apply to a matrix")
    rows, titles = _without_margins(table)
    if not rows:
        raise InputError("found no row of two cells; --separator names what parts them")
    unlabelled = all(map(_is_entry, rows[0].cells)) and rows[0].cells[0] != ""
    if options.header is False or (options.header is None and unlabelled):
        width = max(row.extent for row in rows)
        labels = matrix_labels((len(rows), width), options.bipartite, first=1)
        axes = Axes(rows, labels, list(range(width)), [])
    else:
        axes = labelled_axes(rows, options.bipartite)
    _check_lengths(axes.body, len(axes.places))
    return with_notes(_graph_of_cells(axes, dialect), title_notes(titles) + axes.notes)


def _graph_of_cells(axes: Axes, dialect: Dialect) -> Graph:
    two_sides = isinstance(axes.labels, Sides)
    entries = [
        (tail, head, cell)
        for tail, row in enumerate(axes.body)
        for head, cell in zip(axes.places, row.cells, strict=False)
        if head is not None and cell.casefold() not in NO_VALUE and (two_sides or head != tail)
    ]
    tails, heads = (np.array([entry[end] for entry in entries], np.int32) for end in (0, 1))
    values, notes = parse_numbers(
        [entry[2] for entry in entries],
        lambda at: f"line {axes.body[tails[at]].line}",
        dialect.decimal,
        dialect.separator,
    )
    one_triangle = bool((tails < heads).all() or (tails > heads).all())
    graph = graph_of_entries(tails, heads, values, axes.labels, one_triangle=one_triangle)
    return with_notes(graph, notes)


def _key(cell: str) -> str:
    return clean_name(cell).casefold()


def _is_entry(cell: str) -> bool:
    return cell.casefold() in NO_VALUE or looks_numeric(cell)


def _without_margins(rows: list[Row]) -> tuple[list[Row], int]:
    """The rows without titles above and empty columns before them, and the number of titles."""
    widest = max((row.filled for row in rows), default=0)
    titles = next(
        (at for at, row in enumerate(rows) if row.filled >= max(2, widest - 1)), len(rows)
    )
    rows = rows[titles:]
    margin = min((row.cells.index(next(filter(None, row.cells))) for row in rows), default=0)
    return [Row(row.line, row.cells[margin:]) for row in rows], titles


def _is_symmetric_square(rows: list[Row]) -> bool:
    """Whether the rows, which may be only the first of more, mirror the columns."""
    size = len(rows)
    if size < 3 or any(row.extent < size for row in rows) or len({row.extent for row in rows}) > 1:
        return False
    square = [row.cells[:size] for row in rows]
    mirrored = square == [list(column) for column in zip(*square, strict=True)]
    whole = rows[0].extent == size or size > 3
    return whole and mirrored and all(map(looks_numeric, square[0]))


def _check_lengths(body: list[Row], width: int) -> None:
    """Rows are full, or together they form the lower triangle."""
    if {len(row.cells) - index for index, row in enumerate(body)} in ({0}, {1}) and len(
        body
    ) == width:
        return
    for row in body:
        if len(row.cells) < width or row.extent > width:
            found = counted(row.extent, "entry", "entries")
            raise InputError(f"line {row.line}: found {found}, but expected {width:,}")
