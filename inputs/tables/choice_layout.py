"""Finds, in a sheet of ranked choices, the header, the choices and the person who chose."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ...graphs import InputError
from ...graphs.notes import Doubt, listed
from ...graphs.text import counted, name_key, quoted
from ..options import ReadOptions
from ..spelling import option
from . import choice_headers as headers
from .columns import find_column
from .entries import rough_value
from .table import SAMPLE_ROWS

NO_CHOICE = re.compile(r"|-+|[–—.]|#?n/?a|nan|null|none|no (choice|preference)", re.IGNORECASE)
HIGHEST_HEADER = 10

Rows = list[list[str]]


class Layout(NamedTuple):
    """The header's row, or -1, and the columns of the choices.

    In a grid the header names the options, and the cells hold their ranks.
    """

    header: int
    columns: list[int]
    is_grid: bool = False


def find_layout(
    rows: Rows, options: ReadOptions, place: Callable[[int], str]
) -> tuple[Layout, list[str]]:
    """By the caller's options, by what the header declares, or else by the cells."""
    if options.header is not False and not options.columns and (found := declared_layout(rows)):
        rest = [name for at, name in enumerate(rows[found.header]) if at not in found.columns]
        others = [quoted(rest[at]) for at in headers.ranked_columns(rest)]
        return found, [_doubt(f"left the series {listed(others)} unused")] if others else []
    # A title, or a count, has a row to itself.
    first = next((at for at, row in enumerate(rows) if sum(map(bool, row)) > 1), None)
    if first is None:
        raise InputError(f"found no row of two cells; {option('separator')} names what parts them")
    notes: list[str] = [f"skipped {counted(first, 'line')} above the table"] if first else []
    rows = rows[first:]
    columns = _after_the_person(rows)
    has_header = options.header
    if has_header is None:
        is_stated = not all(str(name).isdigit() for name in options.column_list)
        has_header = is_stated or _is_header(rows, columns)
        stands_alone = len(rows) > 4 and not _recur(rows, 0, columns)
        if not has_header and stands_alone and not _are_numbers(rows[:1], columns):
            way_out = f"if it is the header, say {option('header', True)}"
            notes.append(Doubt(f"took {place(first)} for a person; {way_out}"))
    header, names, body = first - (not has_header), rows[0], rows[has_header:]
    if options.columns:
        return Layout(header, [find_column(name, names) for name in options.column_list[1:]]), notes
    if has_header:
        if named := _named_columns(names, body, columns):
            return Layout(header, named), notes
        if grid := _grid_of_numbers(names, body, columns):
            return Layout(header, grid, is_grid=True), [*notes, "took the numbers as ranks"]
        columns = [at for at in columns if not headers.names_a_person(names[at])]
        if _are_numbers(body, columns):
            way_out = f"if the header names the options, say {option('format', 'matrix')}"
            notes.append(Doubt(f"took the numbers as options; {way_out}"))
    if odd := _of_another_kind(body, columns):
        shown = listed([quoted(names[at]) if has_header else at + 1 for at in odd])
        notes.append(_doubt(f"found no choices in the column{'s' * (len(odd) > 1)} {shown}"))
    return Layout(header, [at for at in columns if at not in odd]), notes


def _doubt(reading: str) -> Doubt:
    return Doubt(f"{reading}; {option('columns')} names the person's column, then the choices")


def _named_columns(names: list[str], body: Rows, columns: list[int]) -> list[int]:
    """A series such as Project 1 and Project 2, a name such as Choices, or cells that are lists."""
    named = [at for at, name in enumerate(names) if at and headers.names_choices(name)]
    # Under "Choices", the cells to the right may have no names of their own.
    named += [at for at in columns if named and at > named[-1] and not any(names[at:])]
    lists = [at for at in columns if 2 * sum(";" in row[at] for row in body) > len(body)]
    series = headers.numbered_columns(names)
    # A form's grid repeats its question, such as "Your ranking [Chess]", above each option.
    return series or [at for at in named if not names[at].endswith("]")] or lists


def _grid_of_numbers(names: list[str], body: Rows, columns: list[int]) -> list[int]:
    """Columns that are options, each with its name, if no rank exceeds their number."""
    grid = [at for at in columns if _holds_ranks([row[at] for row in body], bare=True)]
    highest = max((headers.stated_rank(row[at]) or 0 for row in body for at in grid), default=0)
    is_named = len({names[at] for at in grid} - {""}) == len(grid) > 1
    is_all = not any(_are_numbers(body, [at]) for at in columns if at not in grid)
    return grid if is_named and is_all and highest <= len(grid) else []


def _are_numbers(rows: Rows, columns: list[int]) -> bool:
    cells = [row[at] for row in rows[:SAMPLE_ROWS] for at in columns if row[at]]
    return bool(cells) and None not in map(rough_value, cells)


def _of_another_kind(body: Rows, columns: list[int]) -> list[int]:
    """Numbers beside choices in words, or a second name for each person."""
    numeric = [at for at in columns if _are_numbers(body, [at]) and all(row[at] for row in body)]
    words = [at for at in columns if not any(_are_numbers([row], [at]) for row in body)]
    odd = numeric if len(body) > 2 and any(body[0][at] for at in words) else []
    rest = [at for at in columns if at not in odd]
    return odd + rest[:1] if len(rest) > 1 and len(body) > 3 and _is_own(body, rest[0]) else odd


def declared_layout(rows: Rows) -> Layout | None:
    """By the last of the first rows to name a series of choices, unless the cells are the ranks."""
    if not rows:
        return None
    body = rows[1:SAMPLE_ROWS]
    grid = [at for at in range(len(rows[0])) if _holds_ranks([row[at] for row in body], False)]
    if len(grid) > 1 and len(body) > 1 and not headers.option_columns(rows[0]):
        return Layout(0, grid, is_grid=True)
    found = [
        Layout(index, columns)
        for index, row in enumerate(rows[: min(HIGHEST_HEADER, len(rows) - 1)])
        if (columns := headers.ranked_columns(row) or headers.option_columns(row))
        and not _recur(rows, index, columns)
    ]
    return found[-1] if found else None


def _holds_ranks(cells: list[str], bare: bool) -> bool:
    """Numbers alone count only if `bare`."""
    given = [cell for cell in cells if not NO_CHOICE.fullmatch(cell)]
    return bool(given) and all(
        (bare or rough_value(cell) is None) and headers.stated_rank(cell) for cell in given
    )


def _recur(rows: Rows, index: int, columns: list[int]) -> bool:
    """Whether others choose what this row holds, so that it is a person and no header."""
    others = rows[:index] + rows[index + 1 :]
    chosen = {row[at] for row in others for at in columns} - {""}
    return any(rows[index][at] in chosen for at in columns)


def _after_the_person(rows: Rows) -> list[int]:
    """The columns after the first that holds no time, but for those of times and addresses."""
    last = rows[-1]
    columns = [at for at, cell in enumerate(last) if not headers.is_time("", cell)]
    filled = [at for at in columns if any(row[at] for row in rows)]
    is_address = [bool(re.fullmatch(r"\S+@\S+\.\w+", cell)) for cell in last]
    person = next((at for at in filled if not is_address[at] or sum(is_address) > 1), 0)
    # An address may stand in place of a name, and then what follows it recurs.
    if person and is_address[person - 1] and not _is_own(rows, person):
        person -= 1
    addresses = is_address if sum(is_address) == 1 else [False] * len(last)
    return [at for at in columns if at > person and not addresses[at]]


def _is_own(rows: Rows, column: int) -> bool:
    """Whether each row has its own value there, found nowhere else, while others share theirs."""
    own = {row[column] for row in rows} - {""}
    later = [cell for row in rows for cell in row[column + 1 :] if cell]
    return len(own) == len(rows) and own.isdisjoint(later) and len(set(later)) < len(later)


def _is_header(rows: Rows, columns: list[int]) -> bool:
    """Whether a first row names a person's column, or is of another kind than the rows below."""
    names, below = rows[0], [row[at] for row in rows[1:SAMPLE_ROWS] for at in columns if row[at]]
    if not names[0] and all(row[0] for row in rows[1:]):
        return True
    if any(headers.names_a_person(names[at]) for at in range(min(columns, default=0))):
        return True
    if _recur(rows, 0, columns):
        return False
    stems = {re.sub(r"\d", "", cell) for cell in below}
    is_other_kind = not any(re.sub(r"\d", "", names[at]) in stems for at in columns if names[at])
    is_named = headers.numbered_columns(names) or any(map(headers.names_choices, names))
    return is_other_kind and bool(is_named or stems == {""})


def person_columns(names: list[str], body: Rows, layout: Layout, options: ReadOptions) -> list[int]:
    """The column that tells best who chose, or those of a first and a last name."""
    if options.columns:
        return [find_column(options.column_list[0], names)]
    distinct = {
        at: len({row[at] for row in body} - {""})
        for at, name in enumerate(names)
        if at not in layout.columns and not headers.is_time(name, body[-1][at])
    }
    parts = [at for at in distinct if re.match("first|last|given|family|sur", name_key(names[at]))]
    if len(parts := [at for at in parts if not headers.person_rank(names[at])]) == 2:
        return parts

    def merit(at: int) -> tuple:
        is_code = rough_value(body[-1][at]) is not None or "@" in body[-1][at]
        return headers.person_rank(names[at]), at > min(layout.columns), is_code, at

    # A form may leave a column empty, or fill it with "anonymous".
    telling = [at for at, count in distinct.items() if 2 * count > len(body)]
    return sorted(telling or [at for at in distinct if distinct[at] > 1], key=merit)[:1]
