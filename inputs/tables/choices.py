"""Reads a sheet of ranked choices: a person to a row, and an edge of cost k to their kth choice."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from ...graphs import InputError
from ...graphs.labels import Numbering, Sides
from ...graphs.notes import Choices, Doubt, left_unused, listed, with_notes
from ...graphs.text import counted, quoted
from ..drafts import EdgeRows
from ..options import ReadOptions
from ..spelling import option
from . import choice_headers as headers
from .choice_layout import (
    HIGHEST_HEADER,
    NO_CHOICE,
    Layout,
    Rows,
    declared_layout,
    find_layout,
    person_columns,
)
from .columns import naming_of
from .entries import rough_value
from .names import clean_name, kept_apart, labels_of
from .table import text_of

_BRACKETED = re.compile(r"(?s).*\[(.+)\]")

# The rank and the option.
Choice = tuple[int, str]


def is_sheet_of_choices(first_rows: Sequence[Sequence[Any]], options: ReadOptions) -> bool:
    """Whether the caller says so or, if they say nothing else, the header does."""
    if options.format is not None or options.wants_edges or options.wants_points:
        return options.format == "choices"
    top = (cell for row in first_rows[:HIGHEST_HEADER] for cell in row if isinstance(cell, str))
    if options.header is False or not headers.may_name_choices(" ".join(top)):
        return False
    rows = _texts(first_rows)
    layout = declared_layout(rows)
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
    layout, notes = find_layout(rows, options, place)
    names = rows[layout.header] if layout.header >= 0 else [""] * len(rows[0])
    kept = [at for at in range(layout.header + 1, len(rows)) if _is_answer(rows[at])]
    body = [rows[at] for at in kept]
    chosen = [_choices_in(row, layout, names, options) for row in body]
    if not any(chosen):
        raise InputError("found no choices; a row must hold a person, then their choices in order")
    who = person_columns(names, body, layout, options)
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
        if not NO_CHOICE.fullmatch(cell) and cell.casefold() != nothing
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
    elif len(repeated) > len(ranks):
        way_out = f"ratings of the options must be numbers, for {option('format', 'matrix')}"
        notes.append(Doubt(f"most cells repeat another in their row; {way_out}"))
    tails, heads = np.array(list(ranks), np.int32).T
    weights = np.array(list(ranks.values()), np.int64)
    return EdgeRows(
        Numbering(tails, heads, vertices), weights, notes=tuple(notes), is_declared=True
    )
