"""How many partners each vertex may have: a table of names and sizes."""

import itertools
import math
import os
import re
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from ..graphs import InputError
from ..graphs.notes import listed
from ..graphs.text import name_key, quoted
from .formats.delimited.rows import Row
from .formats.reading import read_cells
from .options import ReadOptions
from .tables.columns import is_size_name, numbers_rows
from .tables.entries import rough_value
from .tables.names import clean_name, labels_of, loose_name
from .tables.table import text_of

_LEAST = re.compile(r"min(imum)?(?!ute).*|.*min(imum)?|lower.*|(at)?least.*|lb|lq|low")
_MOST = re.compile(
    r"max.*|.*max(imum)?|upper.*|(at)?most.*|ub|uq|high|.*(quota|limit|slots|places|seats)"
)

_UNLIMITED = {"inf", "infinity", "∞", "unlimited", "no limit"}

ByLabel = dict[Hashable, int | float]


@dataclass(frozen=True)
class Sizes:
    """Capacities and minimums by name. A blank cell gives no entry, and "unlimited" `math.inf`."""

    capacities: ByLabel
    minimums: ByLabel
    notes: tuple[str, ...] = ()
    weight_name: str | None = None


def read_sizes(path: str | os.PathLike[str], known: Collection[Hashable] = ()) -> Sizes:
    """Read a table of names and sizes, such as `Activity,Min size,Max size`.

    Parameters
    ----------
    path
        Text, a workbook or Parquet, with the columns in any order, among others. Without a header
        one column of numbers holds capacities, and of two the smaller holds minimums.
    known
        The names that the graph has. They tell which column holds the names, and a name that
        differs from one of them only in case, accents or punctuation is given their spelling.

    Raises
    ------
    InputError
        If the columns cannot be told, a size is no whole number, or a name has two sizes.
    """

    def of_frame(frame: Any) -> Sizes:
        from .objects.frames import rows_of

        cells = (list(map(text_of, row)) for row in rows_of(frame))
        return _sizes([Row(line, row) for line, row in enumerate(cells)], known)

    return read_cells(path, ReadOptions(), lambda rows, *_: _sizes(list(rows), known), of_frame)


def _sizes(rows: list[Row], known: Collection[Hashable]) -> Sizes:
    rows = list(itertools.dropwhile(lambda row: row.filled < 2, (r for r in rows if not r.comment)))
    if not rows:
        raise InputError("found no row with a name and a size")
    if len(rows) == 2 and not any(map(_is_number, rows[0].cells)) and _lies_across(rows):
        across = zip(*(row.cells for row in rows), strict=False)
        rows = [Row(rows[1].line, list(pair)) for pair in across if _is_number(pair[1])]
    # Of two rows of names, the upper one groups the columns.
    while len(rows) > 2 and not any(map(_is_number, rows[0].cells + rows[1].cells)):
        rows = rows[1:]
    if len(rows) > 2 and name_key(rows[-1].cells[0]) in ("total", "sum"):
        rows = rows[:-1]
    width = max(row.extent for row in rows)
    has_header = len(rows) > 1 and not any(map(_is_number, rows[0].cells))
    names, body = [rows[0].cell(at) * has_header for at in range(width)], rows[has_header:]
    columns = [[clean_name(row.cell(at)) for row in body] for at in range(width)]
    numeric = [at for at, cells in enumerate(columns) if _holds_numbers(cells)]
    spelling = {loose_name(text_of(name)): name for name in known}
    spelling |= {text_of(name): name for name in known}
    least, most = (_named(pattern, names, numeric) for pattern in (_LEAST, _MOST))
    if most is None:
        most = next((at for at in numeric if is_size_name(names[at]) and at != least), None)

    def merit(at: int) -> tuple:
        found = {cell for cell in columns[at] if loose_name(cell) in spelling}
        return len(found), at not in numeric, len(set(columns[at])), -at

    label = max((at for at in range(width) if at not in (least, most)), key=merit, default=None)
    if label is None:
        raise InputError("found no column of names")
    notes: list[str] = []
    if most is None and least is None:
        others = [
            at
            for at in numeric
            if at != label and not _only_counts(names[at], columns[at], numeric)
        ]
        least, most = _by_values(others, names, columns)
        if least is not None:
            notes.append(
                f"took column {least + 1} as the minimums and column {most + 1} as the capacities"
            )
    texts = columns[label]
    labels = [
        spelling.get(text, spelling.get(loose_name(text), own))
        for text, own in zip(texts, labels_of(texts)[0], strict=True)
    ]
    places = [f"line {row.line}" for row in body]
    capacities, minimums = (
        {} if at is None else sizes_by_label(labels, columns[at], places) for at in (most, least)
    )
    return Sizes(capacities, minimums, tuple(notes))


def _lies_across(rows: list[Row]) -> bool:
    """Whether the names stand in one row, and the sizes in the next."""
    first, *others = rows[1].cells[: rows[1].extent]
    return (
        len(others) > 1
        and all(map(_is_number, others))
        and (_is_number(first) or is_size_name(first))
    )


def _named(pattern: re.Pattern, names: list[str], numeric: list[int]) -> int | None:
    found = [at for at in numeric if pattern.fullmatch(name_key(names[at]))]
    # "Min age" and "Max grade" may stand beside the sizes.
    found = [at for at in found if is_size_name(names[at])] or found
    found = [at for at in found if pattern is _LEAST or not _LEAST.fullmatch(name_key(names[at]))]
    if len(found) > 1:
        raise InputError(
            f"any of {listed([quoted(names[at]) for at in found])} could be the size; keep one"
        )
    return found[0] if found else None


def _only_counts(name: str, cells: list[str], numeric: list[int]) -> bool:
    counts = cells in ([str(at + first) for at in range(len(cells))] for first in (0, 1))
    return bool(name and numbers_rows(name)) or (counts and len(numeric) > 1 and len(cells) > 2)


def _by_values(
    others: list[int], names: list[str], columns: list[list[str]]
) -> tuple[int | None, int]:
    """The columns of the minimums and of the capacities, where no name tells."""
    if len(others) == 1:
        return None, others[0]
    for least, most in (others, others[::-1]) if len(others) == 2 and not any(names) else ():
        pairs = zip(columns[least], columns[most], strict=True)
        if all((_value(low) or 0) <= (_value(high) or 0) for low, high in pairs):
            return least, most
    if not others:
        raise InputError("found no column of sizes beside the names")
    shown = listed([quoted(names[at]) if names[at] else at + 1 for at in others])
    raise InputError(f"any of the columns {shown} could be the size; call one Capacity or Minimum")


def _value(cell: str) -> float | None:
    return math.inf if cell.casefold() in _UNLIMITED else rough_value(cell)


def _is_number(cell: str) -> bool:
    return (value := _value(cell)) is not None and value == value


def _holds_numbers(cells: list[str]) -> bool:
    return 2 * sum(map(_is_number, cells)) >= max(sum(map(bool, cells)), 1)


def sizes_by_label(
    labels: Sequence[Hashable], cells: Sequence[Any], places: Sequence[str]
) -> ByLabel:
    sizes: ByLabel = {}
    for label, cell, place in zip(labels, map(text_of, cells), places, strict=False):
        value = _value(cell)
        if value != value:
            continue
        if label == "":
            raise InputError(f"{place}: the size {quoted(cell)} has no name")
        if value is None or value < 0 or value % 1 > 0:
            raise InputError(f"{place}: the size {quoted(cell)} is no whole number from 0 on")
        if sizes.setdefault(label, value if value == math.inf else int(value)) != value:
            raise InputError(f"{place}: {quoted(label)} has the sizes {sizes[label]} and {cell}")
    return sizes
