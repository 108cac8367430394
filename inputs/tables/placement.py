"""Where in a table the entries of a matrix and the names of its rows would stand."""

from typing import NamedTuple

import numpy as np

from ...graphs import InputError
from ...graphs.notes import Doubt
from . import patterns
from .columns import are_default_names, is_series, numbers_rows
from .names import loose_name
from .table import SAMPLE_ROWS, Table, text_of


class Matrix(NamedTuple):
    """The columns of the entries, and the one that names the rows, if any."""

    entries: range
    label: int | None
    notes: tuple[str, ...] = ()


def find_matrix(table: Table) -> Matrix:
    """The place of the matrix in a table that is known to hold one."""
    span = numeric_span(table)
    if table.height and (shared := by_shared_names(table, span)):
        return shared
    if not span or not table.height:
        raise InputError("found no numbers for a matrix")
    return placed(table, span)


def numeric_span(table: Table) -> range:
    """The longest run of columns that hold mostly numbers, without empty nameless ones around."""
    counts = np.count_nonzero(~np.isnan(table.numbers), axis=0)
    texts = table.is_text.sum(axis=0)
    numeric = texts <= counts
    if table.names and numbers_rows(table.name(0)):
        numeric[0] = not texts[0]
    # One word among numbers marks entries, as an x for "no edge" does. Several are names.
    words = {at: _words(table, at) for at in np.flatnonzero(texts).tolist()}
    marks = {
        word for at, own in words.items() if at and counts[at] and len(own) == 1 for word in own
    }
    for at, own in words.items():
        if at and own <= marks and table.width > 3:
            numeric[at] = True
        elif at < 2 and len(own - marks) > 1:
            numeric[at] = False
    bounds = np.flatnonzero(np.diff(np.concatenate(([0], numeric, [0])))).reshape(-1, 2)
    runs = [range(*run) for run in bounds.tolist() if counts[run[0] : run[1]].any()]
    span = max(runs, key=len, default=range(0))
    while table.names and span and not (counts[span[0]] or table.name(span[0])):
        span = span[1:]
    while table.names and span and not (counts[span[-1]] or table.name(span[-1])):
        span = span[:-1]
    return span


def _words(table: Table, column: int) -> set[str]:
    cells = table.column(column, SAMPLE_ROWS)
    return {text_of(cells[row]) for row in np.flatnonzero(table.is_text[:, column])}


def by_shared_names(table: Table, span: range) -> Matrix | None:
    """A matrix, if the names in one of the first columns stand in the header too."""
    if table.names is None:
        return None
    above = [loose_name(table.name(place)) for place in range(table.width)]
    for label in range(min(span.start + 1, table.width, 6)):
        if above[label].isdigit() and not table.is_text[:, label].any():
            break
        beside = {loose_name(text_of(cell)) for cell in table.column(label, SAMPLE_ROWS)} - {""}
        shared = [at for at in range(label + 1, table.width) if above[at] in beside]
        if len(shared) < max(2, min(table.height, SAMPLE_ROWS) / 2):
            continue
        start = min(shared[0], max(span.start, label + 1)) if span else shared[0]
        entries = range(start, max(span.stop, shared[-1] + 1))
        if table.is_text[:, entries.start : entries.stop].mean() > 0.4 and table.height > 2:
            continue
        if table.is_text[:, shared].all(axis=0).any():
            continue
        # Numbers from 0 above a table are no names, but what pandas calls any columns.
        own = [name for name in above if not numbers_rows(name)]
        is_numbered = own[0] == "0" and are_default_names(own)
        if not is_numbered or len(shared) == len(entries) == table.height:
            return Matrix(entries, label)
    return None


def placed(table: Table, span: range) -> Matrix:
    """Where the entries and the names of the rows stand, supposing that the table is a matrix."""
    labels = [at for at in range(span.start) if table.is_text[:, at].any()]
    texts = {at: list(map(text_of, table.column(at, SAMPLE_ROWS))) for at in labels}
    unique = [at for at in labels if len(set(texts[at])) == len(texts[at])]
    label = next(iter(unique + labels[-1:]), None)
    first, rest = table.numbers[:, span.start], table.numbers[:, span.start + 1 : span.stop]
    if len(span) < 2:
        return Matrix(span, label)
    shifted = Matrix(span[1:], span.start if label is None else label)
    if table.names and numbers_rows(table.name(span.start)):
        return shifted
    whole = table.numbers[:, span.start : span.stop]
    is_square = len(span) == table.height
    if not patterns.are_distinct_and_whole(first):
        return Matrix(span, label)
    if len(span) - 1 == table.height > 2 and patterns.pattern_of(rest).is_certain:
        return shifted
    if patterns.pattern_of(whole).is_likely and (is_square or len(span) > table.height > 2):
        return Matrix(span, label)
    names = [table.name(place) for place in span]
    if table.names and (is_series(names) or are_default_names(names)):
        return Matrix(span, label)
    if is_series(names[1:]) or (len(span) > 3 and are_default_names(names[1:])):
        return shifted
    counts = table.height > 2 and patterns.are_consecutive(first)
    if len(span) > 3 and (counts or (table.height > 2 and patterns.stand_apart(first, rest))):
        doubt = (
            f"took column {span.start + 1} as the names of the rows; if not, add a column of names"
        )
        return shifted._replace(notes=(Doubt(doubt),))
    return Matrix(span, label)
