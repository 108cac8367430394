"""Reads a sheet of ranked choices: a person to a row, and an edge of cost k to their kth choice."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...graphs import InputError
from ...graphs.labels import Numbering, Sides
from ...graphs.notes import Choices, Doubt, left_unused, listed, with_notes
from ...graphs.text import counted, name_key, quoted
from ..drafts import EdgeRows
from ..options import ReadOptions
from ..spelling import option
from . import choice_headers as headers
from .columns import find_column, naming_of
from .entries import rough_value
from .names import clean_name, kept_apart, labels_of
from .table import SAMPLE_ROWS, text_of

_NO_CHOICE = re.compile(r"|-+|[–—.]|#?n/?a|nan|null|none|no (choice|preference)", re.IGNORECASE)
_HIGHEST_HEADER = 10
_BRACKETED = re.compile(r"(?s).*\[(.+)\]")

Rows = list[list[str]]
# The rank and the option.
Choice = tuple[int, str]


class Layout(NamedTuple):
    """The header's row, or -1, and the columns of the choices.

    In a grid the header names the options, and the cells hold their ranks.
    """

    header: int
    columns: list[int]
    is_grid: bool = False


def is_sheet_of_choices(first_rows: Sequence[Sequence[Any]], options: ReadOptions) -> bool:
    """Whether the caller says so or, if they say nothing else, the header does."""
    if options.format is not None or options.wants_edges or options.wants_points:
        return options.format == "choices"
    top = (cell for row in first_rows[:_HIGHEST_HEADER] for cell in row if isinstance(cell, str))
    if options.header is False or not headers.may_name_choices(" ".join(top)):
        return False
    rows = _texts(first_rows)
    layout = _declared_layout(rows)
    if layout is None or layout.is_grid:
        return layout is not None
    values = [rough_value(row[at]) for row in rows[layout.header + 1 :] for at in layout.columns]
    if None in values:
        return True
    # Numbers may be scores instead, of a matrix or beside the two ends of an edge.
    names = rows[layout.header]
    others = naming_of(
        [name for at, name in enumerate(names) if at not in layout.columns], range(0)
    )
    are_whole = not any(value % 1 > 0 for value in values if value is not None)
    is_named = headers.ranked_columns(names) or _are_drawn_from_a_pool(values, len(layout.columns))
    return are_whole and bool(is_named) and not (others.ends or others.pair)


def _are_drawn_from_a_pool(values: list, width: int) -> bool:
    """Whether numbers recur from row to row but never within one, and are not just ranks."""
    rows = [
        [one for one in values[at : at + width] if one == one]
        for at in range(0, len(values), width)
    ]
    pool = set().union(*rows)
    are_distinct = all(len(set(row)) == len(row) for row in rows)
    return are_distinct and 0 < 2 * len(pool) <= sum(map(len, rows)) and max(pool) > width


def read_choices(
    cells: Sequence[Sequence[Any]],
    place: Callable[[int], str],
    options: ReadOptions,
    is_written: bool = False,
) -> EdgeRows:
    """`place(index)` says where a row stands. Cells that are not a file's text keep their type."""
    options.refuse("ranked choices", "weight")
    rows = _texts(_without_colons(cells) if is_written else cells, is_written)
    layout, notes = _layout(rows, options, place)
    names = rows[layout.header] if layout.header >= 0 else [""] * len(rows[0])
    kept = [at for at in range(layout.header + 1, len(rows)) if _is_answer(rows[at])]
    body = [rows[at] for at in kept]
    chosen = [_choices_in(row, layout, names, options) for row in body]
    if not any(chosen):
        raise InputError("found no choices; a row must hold a person, then their choices in order")
    who = _person_columns(names, body, layout, options)
    persons = [" ".join(row[at] for at in who).strip() for row in body]
    if unnamed := [at for at, person in zip(kept, persons, strict=True) if not person]:
        notes.append(f"called {counted(len(unnamed), 'person', 'people')} by their place")
        persons = [person or place(at) for at, person in zip(kept, persons, strict=True)]
    if 2 * len(set(persons)) <= len(persons) > 3:
        raise InputError(
            f"only {len(set(persons)):,} of the {len(persons):,} rows name different people; if a "
            f"row is a person, an option and a rank, say {option('format', 'edges')}"
        )
    own = {} if is_written else {text_of(cell).strip(): cell for row in cells for cell in row}
    people, doubts = kept_apart(_labels(persons, own), lambda at: place(kept[at]))
    draft = _edges(people, chosen, own, options)
    used = {*who, *layout.columns}
    unused = [
        name or at + 1
        for at, name in enumerate(names)
        if at not in used and any(row[at] for row in body)
    ]
    count = counted(len(people), "person", "people")
    named_by = f", named by {listed([names[at] for at in who])}" if who and names[who[0]] else ""
    reading = Choices(f"{Choices.PREFIX}the ranked choices of {count}{named_by}")
    return with_notes(draft, [reading, *notes, *doubts, *left_unused("column", unused)], "rank")


def _texts(cells: Sequence[Sequence[Any]], is_written: bool = False) -> Rows:
    """Rows of one length."""
    width = max(map(len, cells), default=0)
    rows = [[text_of(cell).strip() for cell in row] + [""] * (width - len(row)) for row in cells]
    return [list(map(clean_name, row)) for row in rows] if is_written else rows


def _without_colons(cells: Sequence[Sequence[str]]) -> Sequence[Sequence[str]]:
    """Lists of preferences are often written as `Ada: Chess, Drama`."""
    found = [re.fullmatch(r"([^:]+):(?: +(.*))?", row[0]) for row in cells]
    if not all(found):
        return cells
    return [
        [*filter(None, first.groups()), *row[1:]]
        for first, row in zip(found, cells, strict=True)
        if first
    ]


def _is_answer(row: list[str]) -> bool:
    """Qualtrics puts a row of its own ids under the header."""
    return any(row) and not row[0].startswith('{"ImportId"')


def _declared_layout(rows: Rows) -> Layout | None:
    """By the last of the first rows to name a series of choices, unless the cells are the ranks."""
    if not rows:
        return None
    body = rows[1:SAMPLE_ROWS]
    grid = [at for at in range(len(rows[0])) if _holds_ranks([row[at] for row in body], False)]
    if len(grid) > 1 and len(body) > 1 and not headers.option_columns(rows[0]):
        return Layout(0, grid, is_grid=True)
    found = [
        Layout(index, columns)
        for index, row in enumerate(rows[: min(_HIGHEST_HEADER, len(rows) - 1)])
        if (columns := headers.ranked_columns(row) or headers.option_columns(row))
        and not _recur(rows, index, columns)
    ]
    return found[-1] if found else None


def _holds_ranks(cells: list[str], bare: bool) -> bool:
    """Numbers alone count only if `bare`."""
    given = [cell for cell in cells if not _NO_CHOICE.fullmatch(cell)]
    return bool(given) and all(
        (bare or not cell.isdigit()) and headers.stated_rank(cell) for cell in given
    )


def _recur(rows: Rows, index: int, columns: list[int]) -> bool:
    """Whether others choose what this row holds, so that it is a person and no header."""
    others = rows[:index] + rows[index + 1 :]
    chosen = {row[at] for row in others for at in columns} - {""}
    return any(rows[index][at] in chosen for at in columns)


def _layout(
    rows: Rows, options: ReadOptions, place: Callable[[int], str]
) -> tuple[Layout, list[str]]:
    if options.header is not False and not options.columns and (found := _declared_layout(rows)):
        rest = [name for at, name in enumerate(rows[found.header]) if at not in found.columns]
        if others := headers.ranked_columns(rest):
            way_out = f"{option('columns')} names the person's column, then those of the choices"
            return found, [
                Doubt(f"left {quoted(rest[others[0]])} and its series unused; {way_out}")
            ]
        return found, []
    # A title, or a count, has a row to itself.
    first = next((at for at, row in enumerate(rows) if sum(map(bool, row)) > 1), None)
    if first is None:
        raise InputError(f"found no row of two cells; {option('separator')} names what parts them")
    notes: list[str] = [f"skipped {counted(first, 'line')} above the table"] if first else []
    names, body = rows[first], rows[first + 1 : first + SAMPLE_ROWS]
    columns = _after_the_person(rows[first:])
    has_header = options.header
    if has_header is None:
        stated = {str(name) for name in options.column_list if not str(name).isdigit()}
        has_header = bool(stated) or _is_header(rows[first:], columns)
        if not has_header and len(body) > 3 and not _recur(rows, first, columns):
            way_out = f"if it is the header, say {option('header', True)}"
            notes.append(
                Doubt(f"took {place(first)} for a person with choices of their own; {way_out}")
            )
    if options.columns:
        columns = [find_column(name, names) for name in options.column_list[1:]]
    elif has_header:
        named = [at for at, name in enumerate(names) if at and headers.names_choices(name)]
        lists = [at for at in columns if 2 * sum(";" in row[at] for row in body) > len(body)]
        # Under "Choices", the cells to the right may have no names of their own.
        named += [at for at in columns if named and at > named[-1] and not any(names[at:])]
        grid = [at for at in columns if _holds_ranks([row[at] for row in body], True)]
        series = headers.numbered_columns(names)
        if not series and len(grid) > 1 and _are_ranks_of(grid, body, names):
            return Layout(first, grid, is_grid=True), [
                *notes,
                "took the numbers as the options' ranks",
            ]
        unnamed = [at for at in columns if not headers.names_a_person(names[at])]
        columns = series or named or lists or unnamed
    return Layout(first - (not has_header), columns), notes


def _are_ranks_of(grid: list[int], body: Rows, names: list[str]) -> bool:
    """Whether the columns are options, each with a name, and no rank exceeds their number."""
    ranks = [headers.stated_rank(row[at]) or 0 for row in body for at in grid]
    return max(ranks) <= len(grid) and len({names[at] for at in grid} - {""}) == len(grid)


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
    columns = [
        at for at in columns if at > person and not (is_address[at] and sum(is_address) == 1)
    ]
    return (
        columns[1:] if len(columns) > 1 and len(rows) > 3 and _is_own(rows, columns[0]) else columns
    )


def _is_own(rows: Rows, column: int) -> bool:
    """Whether each row has its own value there, found nowhere else, while others share theirs."""
    own = {row[column] for row in rows} - {""}
    later = [cell for row in rows for cell in row[column + 1 :] if cell]
    return len(own) == len(rows) and own.isdisjoint(later) and len(set(later)) < len(later)


def _is_header(rows: Rows, columns: list[int]) -> bool:
    """Whether a first row names a person's column, or is of another kind than the rows below."""
    names, below = rows[0], [row[at] for row in rows[1:SAMPLE_ROWS] for at in columns if row[at]]
    if any(headers.names_a_person(names[at]) for at in range(min(columns, default=0))):
        return True
    if _recur(rows, 0, columns):
        return False
    stems = {re.sub(r"\d", "", cell) for cell in below}
    is_other_kind = not any(re.sub(r"\d", "", names[at]) in stems for at in columns if names[at])
    is_named = headers.numbered_columns(names) or any(map(headers.names_choices, names))
    return is_other_kind and bool(is_named or stems == {""})


def _person_columns(
    names: list[str], body: Rows, layout: Layout, options: ReadOptions
) -> list[int]:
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


def _choices_in(
    row: list[str], layout: Layout, names: list[str], options: ReadOptions
) -> list[Choice]:
    cells = [row[at] for at in layout.columns]
    if layout.is_grid:
        titles = [_BRACKETED.sub(r"\1", names[at]) for at in layout.columns]
        ranks = map(headers.stated_rank, cells)
        return sorted((rank, title) for rank, title in zip(ranks, titles, strict=True) if rank)
    if len(cells) == 1:  # A form may put a whole ranking into one cell.
        cells = [cell.strip() for cell in cells[0].split(";" if ";" in cells[0] else ",")]
    nothing = text_of(options.no_edge).casefold()
    return [
        (rank, cell)
        for rank, cell in enumerate(cells, 1)
        if not _NO_CHOICE.fullmatch(cell) and cell.casefold() != nothing
    ]


def _labels(texts: list[str], own: dict[str, Any]) -> Sequence[Hashable]:
    """A file's names as in any table, or the caller's `own` values. 7.0 is the option 7."""
    if not own:
        return labels_of(texts)[0]
    values = [own.get(text, text) for text in texts]
    return [
        text if isinstance(value, str) or not isinstance(value, Hashable) else _whole(value)
        for text, value in zip(texts, values, strict=True)
    ]


def _whole(value: Any) -> Hashable:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _folded(text: str) -> str:
    """Without case, doubled spaces or a full stop. Other marks count, as in C and C++."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split()).removesuffix(".")


def _edges(
    people: list[Hashable], chosen: list[list[Choice]], own: dict[str, Any], options: ReadOptions
) -> EdgeRows:
    """Spellings that hardly differ are one option, and its best rank counts."""
    usual: dict[str, str] = {}
    written = dict.fromkeys(text for choices in chosen for _, text in choices)
    spellings = {text: usual.setdefault(_folded(text), text) for text in written}
    texts = list(usual.values())
    labels = dict(zip(texts, _labels(texts, own), strict=True))
    offered = list(dict.fromkeys(labels.values()))
    notes: list[str] = []
    if other := next((text for text in spellings if text not in labels), None):
        notes.append(f"took {quoted(other)} and {quoted(spellings[other])} as one option")
    among_people = 2 * len(set(offered) & set(people)) > len(offered)
    if options.arcs is not None:
        vertices: Sequence[Hashable] = list(dict.fromkeys([*people, *offered]))
        numbers = {label: at for at, label in enumerate(vertices)}
    else:
        vertices = Sides(people, offered)
        numbers = {label: at for at, label in enumerate(offered, len(people))}
        if among_people and isinstance(offered[0], str) and not options.bipartite:
            way_out = f"{option('arcs', 'mutual')} pairs those who chose each other"
            notes.append(Doubt(f"took the people as options, apart from themselves; {way_out}"))
    ranks: dict[tuple[int, int], int] = {}
    repeated = []
    for person, choices in enumerate(chosen):
        for rank, text in choices:
            label = labels[spellings[text]]
            if ranks.setdefault((person, numbers[label]), rank) != rank:
                repeated.append(label)
    if repeated:
        notes.append(f"kept the best rank of {counted(len(repeated), 'repeated choice')}")
    if filler := [value for value in (0, -1) if value in repeated or value == -1 in offered]:
        way_out = f"if it stands for no choice, say {option('no_edge', filler[0])}"
        notes.append(Doubt(f"took {filler[0]} as an option; {way_out}"))
    tails, heads = np.array(list(ranks), np.int32).T
    weights = np.array(list(ranks.values()), np.int64)
    return EdgeRows(
        Numbering(tails, heads, vertices), weights, notes=tuple(notes), is_declared=True
    )
