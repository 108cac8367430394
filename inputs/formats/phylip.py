"""Reads PHYLIP's distance matrices: the size, then each name with its distances.

The matrix is square or either triangle, and a long row may go on over several lines.
"""

import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...graphs import InputError, limits
from ...graphs.notes import with_notes
from ...graphs.text import quoted
from ..drafts import Draft
from ..options import ReadOptions
from ..tables.arrays import from_dense
from ..tables.entries import read_entries, rough_value
from ..tables.names import clean_name, labels_of
from ..tables.numerals import looks_numeric
from .content import Content
from .encoding import valid_utf8

# In the strict form a name takes this many characters, and may hold blanks or touch a number.
_NAME_WIDTH = 10
_FIRST_LINES = 500
# The columns of a row of the square, of the triangles with the diagonal, and of those without.
_LAYOUTS: list[Callable[[int, int], range]] = [
    lambda row, n: range(n),
    lambda row, n: range(row + 1),
    lambda row, n: range(row, n),
    lambda row, n: range(row),
    lambda row, n: range(row + 1, n),
]


class Record(NamedTuple):
    line: int
    name: str
    cells: list[str]


def read(data: Content, options: ReadOptions) -> Draft:
    if (draft := read_if_it_fits(data, options)) is None:
        raise InputError(
            "expected a PHYLIP distance matrix: a line with the size, then that many names, "
            "each with its distances; an alignment of sequences is not read"
        )
    return draft


def read_if_it_fits(data: Content, options: ReadOptions) -> Draft | None:
    """None for a file that does not even start as such a matrix does."""
    data, notes = valid_utf8(data)
    lines = [pair for pair in enumerate(str(data, "utf-8").split("\n"), 1) if pair[1].strip()]
    size = lines[0][1].strip()
    if not (size.isascii() and size.isdigit() and len(size) < 19) or len(lines) < 2:
        return None
    n, splits = int(size), (_split_at_blank, _split_at_width)
    for split, layout in itertools.product(splits, _LAYOUTS):
        # Most other files fail within their first rows.
        opening = _records(lines[1:_FIRST_LINES], split)
        if len(opening) > 2 and _rows_that_fit(opening[:2], layout, n) < 2:
            continue
        records = _records(lines[1:], split)
        if _rows_that_fit(records, layout, n) == len(records) == n and _are_names(records, layout):
            return with_notes(_graph(records, layout, options), notes, "distance")
    if looks_numeric(lines[1][1].split()[0]):
        return None
    for split, layout in itertools.product(splits, _LAYOUTS):
        opening = _records(lines[1:_FIRST_LINES], split)
        if n > 2 and _rows_that_fit(opening, layout, n) >= (1 if len(layout(0, n)) > 3 else 3):
            records = _records(lines[1:], split)
            record = records[min(_rows_that_fit(records, layout, n), len(records) - 1)]
            raise InputError(
                f"line {record.line}: from {quoted(record.name)} on, this is no PHYLIP matrix "
                f"of {n:,} rows; it may be cut short"
            )
    return None


def _are_names(records: list[Record], layout: Callable[[int, int], range]) -> bool:
    """Whether the first words are not just the first entries of a matrix without names."""
    names = [record.name for record in records]
    if not all(map(looks_numeric, " ".join(names).split())):
        return True
    has_diagonal = 0 in layout(0, len(records))
    ends_in_zero = all(rough_value([one.name, *one.cells][-1]) == 0 for one in records)
    are_ids = all(map(str.isdigit, names)) and len(set(names)) == len(names) > 2
    return are_ids and (has_diagonal or not ends_in_zero)


def _rows_that_fit(records: list[Record], layout: Callable[[int, int], range], n: int) -> int:
    misfits = (row for row, one in enumerate(records[:n]) if not _fits(one, layout(row, n), row))
    return next(misfits, min(len(records), n))


def _split_at_blank(line: str) -> tuple[str, list[str]]:
    name, *cells = line.split("\t" if "\t" in line.strip() else None)
    return name.strip(), " ".join(cells).split()


def _split_at_width(line: str) -> tuple[str, list[str]]:
    return line[:_NAME_WIDTH].strip(), line[_NAME_WIDTH:].split()


def _records(
    lines: list[tuple[int, str]], split: Callable[[str], tuple[str, list[str]]]
) -> list[Record]:
    records: list[Record] = []
    named_by_numbers = looks_numeric(lines[0][1].split()[0])
    for number, line in lines:
        goes_on = line[0].isspace() if named_by_numbers else looks_numeric(line.split()[0])
        if records and goes_on and all(map(looks_numeric, line.split())):
            records[-1].cells.extend(line.split())
        else:
            records.append(Record(number, *split(line)))
    return records


def _fits(record: Record, columns: range, row: int) -> bool:
    if len(record.cells) != len(columns) or not all(map(looks_numeric, record.cells[:1])):
        return False
    diagonal = record.cells[columns.index(row)] if row in columns else "0"
    return rough_value(diagonal) == 0


def _graph(
    records: list[Record], layout: Callable[[int, int], range], options: ReadOptions
) -> Draft:
    n, names = len(records), [clean_name(record.name) for record in records]
    limits.VERTICES.check(n)
    if len(set(names)) < n:
        record = next(one for at, one in enumerate(records) if names[at] in names[:at])
        raise InputError(f"line {record.line}: the name {quoted(record.name)} is repeated")
    cells = np.full((n, n), None, object)
    for row, record in enumerate(records):
        cells[row, list(layout(row, n))] = record.cells
    values, notes = read_entries(
        cells, lambda row, _: f"line {records[row].line}", options.no_edge, "."
    )
    return with_notes(from_dense(values, labels_of(names)[0], options.no_edge), notes)
