"""Reads the edges of a table whose layout is known."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....graphs import InputError
from ....graphs.labels import number_ends
from ....graphs.text import counted, quoted
from ....graphs.weights import NoEdge
from ...tables.names import clean_name, labels_of
from ...tables.numerals import looks_numeric, parse_numbers
from ..content import Content
from .layout import Layout
from .rows import COMMENT_MARKS, WHITESPACE, Row


class EdgeList(NamedTuple):
    """The labels at the ends of each row's edge, and the rows' weights.

    If a word stands for no edge, only the `weighted_rows` have a weight.
    """

    tails: NDArray
    heads: NDArray
    weights: NDArray | None
    notes: list[str]
    weighted_rows: NDArray | None = None


class Dialect(NamedTuple):
    """How a table is written. If its last line has no line end, `open_line` is its number."""

    separator: str
    decimal: str | None
    open_line: int | None = None
    no_edge: NoEdge = None


def read_edges(rows: Iterator[Row], layout: Layout, dialect: Dialect) -> EdgeList:
    """Read any table, row by row."""
    tail_at, head_at, weight_at = layout.columns
    tails, heads, cells, lines = [], [], [], []
    marked: list[Row] = []
    comments = 0
    for row in rows:
        if row.comment:
            if not may_be_edge(row, layout, dialect):
                comments += row.line > layout.first_line
                continue
            marked.append(row)
        elif row.line < layout.first_line:
            continue
        found = row.cells if len(row.cells) == layout.width else _fitted(row, layout, dialect)
        if not (found[tail_at] and found[head_at]):
            raise InputError(f"line {row.line}: an end of the edge is missing; mend or remove it")
        tails.append(found[tail_at])
        heads.append(found[head_at])
        lines.append(row.line)
        if weight_at is not None:
            cells.append(found[weight_at])
    _refuse_doubtful_comments(marked, heads)
    notes = [f"skipped {counted(comments, 'comment')} among the edges"] if comments else []
    edges = _labelled(tails, heads, notes)
    if weight_at is not None:
        if isinstance(dialect.no_edge, str):
            word = dialect.no_edge.casefold()
            kept = [at for at, cell in enumerate(cells) if cell.casefold() != word]
            cells, lines = [cells[at] for at in kept], [lines[at] for at in kept]
        weights, remarks = parse_numbers(
            cells, lambda at: f"line {lines[at]}", dialect.decimal, dialect.separator
        )
        edges = edges._replace(weights=weights, notes=edges.notes + remarks)
        if isinstance(dialect.no_edge, str):
            edges = edges._replace(weighted_rows=np.array(kept, np.intp))
    return edges


def scan_edges(data: Content, layout: Layout, dialect: Dialect) -> EdgeList | None:
    """Read a table of plain numbers at full speed, or return None if it is any other table."""
    from ..fields import Body, Fields

    above = re.match(rb"(?:[^\n]*\n){%d}" % (layout.first_line - 1), data)
    if above is None or data.find(b'"', above.end()) >= 0 or dialect.decimal == ",":
        return None
    tail_at, head_at, weight_at = layout.columns
    # Between semicolons, a point may mark thousands.
    real = False if dialect.separator == ";" and dialect.decimal is None else None

    def convert(fields: Fields) -> tuple[NDArray, ...]:
        fields.require_lines(fields.counts >= 0, "expected no comment")
        columns = fields.columns(layout.width)
        weights = [] if weight_at is None else [fields.numbers(columns[weight_at], real)]
        return fields.names(columns[tail_at]), fields.names(columns[head_at]), *weights

    separator = b"" if dialect.separator == WHITESPACE else dialect.separator.encode()
    body = Body(data, above.end(), "".join(COMMENT_MARKS).encode(), separator)
    try:
        tails, heads, *weights = body.read(convert)
    except InputError:
        return None
    return EdgeList(tails, heads, weights[0] if weights else None, [])


def _fitted(row: Row, layout: Layout, dialect: Dialect) -> list[str]:
    """The cells of a row that is longer or shorter than the others."""
    short = len(row.cells) < layout.width
    found = f"line {row.line}: found {counted(row.extent, 'field')}, but expected {layout.width}"
    if short and row.line == dialect.open_line:
        raise InputError(f"{found}; the file may be cut short")
    if short and dialect.separator == WHITESPACE:
        raise InputError(f"{found}; mend or remove the line")
    if row.extent > layout.width:
        raise InputError(f"{found}; put quotes around a cell that holds {dialect.separator!r}")
    return row.cells + [""] * (layout.width - len(row.cells))


def may_be_edge(row: Row, layout: Layout, dialect: Dialect) -> bool:
    """Whether a line that opens with a comment's mark may be an edge from a name like `#1`."""
    if row.extent != layout.width or not re.match(r"[#%][^\s#%]", row.cells[0]):
        return False
    if layout.columns.weight is None:
        return row.line > layout.first_line and dialect.separator != WHITESPACE
    return looks_numeric(row.cells[layout.columns.weight])


def _refuse_doubtful_comments(marked: list[Row], heads: list[str]) -> None:
    if marked and not any(name.startswith(marked[0].cells[0][0]) for name in heads):
        raise InputError(
            f"line {marked[0].line}: {quoted(marked[0].cells[0])} may open a comment or be a name; "
            "put a space after the mark of a comment, or quotes around a name"
        )


def _labelled(tails: list[str], heads: list[str], notes: list[str]) -> EdgeList:
    """Clean each name once, however often it occurs."""
    ends = number_ends(tails, heads)
    labels, remarks = labels_of([clean_name(str(name)) for name in ends.labels])
    table = np.array(labels, object if labels and isinstance(labels[0], str) else np.int64)
    return EdgeList(table[ends.tails], table[ends.heads], None, notes + remarks)
