"""Reads a table in a file as a matrix or as a list of edges, whichever it is."""

import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ....graphs import InputError
from ....graphs.labels import Numbering, number_ends
from ....graphs.notes import Doubt, with_notes
from ...drafts import Draft, EdgeRows
from ...options import ReadOptions
from ...spelling import option
from ...tables.choice_headers import ranked_columns
from ...tables.choices import is_sheet_of_choices, read_choices
from ...tables.columns import are_column_names, are_default_names, edge_table
from ...tables.entries import rough_value
from ...tables.matrix import read_matrix
from ...tables.placement import Matrix, find_matrix
from ...tables.shape import Edges, find_shape
from ...tables.table import SAMPLE_ROWS
from ..content import Content, line_number
from ..encoding import valid_utf8
from .attribute_lists import with_plain_weights
from .counts import Counts, find_counts
from .edge_list_checks import check_stated_count, doubt_first_row, states_edges
from .edges import Dialect, EdgeList, may_be_edge, read_edges, scan_edges
from .konect import konect_kind, replay
from .layout import Layout, commented_header, find_layout
from .points import read_points
from .rows import WHITESPACE, Row, detect_separator, split_rows
from .surroundings import table_within
from .wrapped import may_be_wrapped, read_wrapped

_QUOTED_ROW_NAME = re.compile(rb'\n"\d+",')
# Below this many bytes, loading the compiled scanner takes longer than it saves.
_WORTH_SCANNING = 1 << 16

RowReader = Callable[[Iterator[Row], ReadOptions, Dialect, Content], Any]


def read_table(
    rows: Iterator[Row], options: ReadOptions, dialect: Dialect, text: Content = b""
) -> Draft:
    """Read the rows. A large table of numbers is read from its `text` instead, which is faster."""
    if options.wants_points:
        return read_points(rows, options, dialect)
    head = _first_rows(rows)
    if options.format != "choices":
        _refuse_lone_header(head, options)
    if is_sheet_of_choices([row.cells for row in _with_header(head)], options):
        sheet = _with_header([*head, *rows])
        cells = [row.cells for row in sheet]
        return read_choices(cells, lambda at: f"line {sheet[at].line}", options, is_written=True)
    dialect = dialect._replace(no_edge=options.no_edge)
    if not options.wants_edges and may_be_wrapped(head, len(text)):
        head += rows
        if (wrapped := read_wrapped(head, options, dialect)) is not None:
            return wrapped
    counts = None
    if options.format == "counts" or (options.format != "matrix" and options.header is None):
        counts = find_counts(head, options.format == "counts", options.bipartite)
    if counts and counts.certain:
        return _read_counted(head, rows, counts, options, dialect, text)
    shape, options = _shape(head, options)
    if isinstance(shape, Matrix):
        table, notes = table_within([*head, *rows], options.header)
        found = find_matrix(table)
        found = found._replace(notes=tuple(dict.fromkeys(found.notes + shape.notes)))
        return with_notes(read_matrix(table, found, options, dialect.separator), notes)
    draft = _read_list(head, rows, counts, options, dialect, text)
    return with_notes(draft, shape.notes)


def read_text(data: Content, options: ReadOptions, read_rows: RowReader = read_table) -> Any:
    data, notes = valid_utf8(data)
    data, options, remarks, weight_name = with_plain_weights(data, options)
    separator = options.separator_mark or detect_separator(data, options.skip_lines)
    open_line = None if data[-1:] == b"\n" else line_number(data, len(data))
    rows = split_rows(data, separator, options.skip_lines)
    dialect = Dialect(separator, options.decimal, open_line)
    return with_notes(read_rows(rows, options, dialect, data), notes + remarks, weight_name)


def _with_header(rows: list[Row]) -> list[Row]:
    """Without comments. A header whose first column is called # is none."""
    return [
        row
        for row in rows
        if not row.comment or (row.cells[0] == "#" and ranked_columns(row.cells))
    ]


def _refuse_lone_header(head: list[Row], options: ReadOptions) -> None:
    """A header of edges may stand alone, for a graph without any."""
    rows = [row for row in head if not row.comment and row.filled > 1]
    if len(rows) != 1 or options.header is False or rows[0].filled < 3 or rows[0] is not head[-1]:
        return
    cells = [cell for cell in rows[0].cells if cell]
    is_of_edges = rows[0].cells[0] and are_column_names(cells) and not ranked_columns(cells)
    if not is_of_edges and all(rough_value(cell) is None for cell in cells):
        raise InputError(f"line {rows[0].line} looks like a header, and no rows follow it")


def _shape(head: list[Row], options: ReadOptions) -> tuple[Edges | Matrix, ReadOptions]:
    """The shape, and the options with what finding it showed about the header."""
    if options.format == "matrix":
        return Matrix(range(0), None), options
    body = [row for row in head if not row.comment]
    if options.wants_edges and body and options.header is None:
        return Edges(), _under_default_names(body[0].cells, options, lists_edges=True)
    if options.wants_edges or not body or states_edges(head) or commented_header(head, body):
        return Edges(), options
    if all(row.filled < 2 for row in body):
        return Edges(), options
    table, _ = table_within(head, options.header, is_whole=False)
    if table.title == f"{table.height} {table.width}" and table.names is None and table.width > 2:
        may_list = table.title == "3 3" and np.isin(table.numbers[:, :2], range(4)).all()
        doubt = Doubt(f"read a matrix; if 3 edges follow, say {option('format', 'counts')}")
        return Matrix(range(0), None, (doubt,) if may_list else ()), options
    shape = find_shape(table, bipartite=options.bipartite)
    names = [table.name(place) for place in range(table.width)]
    if isinstance(shape, Edges) and shape.toss_up:
        if table.names is None:
            ways = f"{option('format', 'matrix')}, or {option('format', 'edges')}"
            raise InputError(f"the numbers form a symmetric square: say {ways}")
        if not are_column_names(names):
            return Matrix(range(0), None), options
    if table.names:
        options = _under_default_names(names, options, lists_edges=isinstance(shape, Edges))
    return (Edges() if options.columns else shape), options


def _under_default_names(names: list[str], options: ReadOptions, lists_edges: bool) -> ReadOptions:
    """The options for a frame without names, as pandas writes it, if this is its header."""
    if names[:2] != ["", "0"] or not are_default_names(names[1:]):
        return options
    has_only_ends = lists_edges and len(names) == 3 and options.columns is None
    return replace(options, header=True, columns="2,3" if has_only_ends else options.columns)


def _read_list(
    head: list[Row],
    rest: Iterator[Row],
    counts: Counts | None,
    options: ReadOptions,
    dialect: Dialect,
    text: Content,
) -> Draft:
    # Between commas, one cell too many is more often half of a decimal number.
    may_name_rows = dialect.separator != "," or bool(_QUOTED_ROW_NAME.search(text, 0, 4096))
    layout = find_layout(head, options, may_name_rows, dialect.separator == WHITESPACE)
    kind = konect_kind(head)
    is_dynamic = bool(kind and kind.dynamic) and options.columns is None and options.weight is None
    edges = _edges(head, rest, layout, dialect, text)
    below = edges._replace(tails=edges.tails[1:], heads=edges.heads[1:])
    if counts and counts.fit(below):
        ends, notes = counts.numbering(below)
        return with_notes(EdgeRows(ends, None), layout.notes + notes)
    check_stated_count(head, len(edges.tails))
    notes = layout.notes + edges.notes
    if not layout.has_header and options.header is None:
        notes += doubt_first_row(edges, layout.first_line, dialect.separator)
    if not len(edges.tails):
        notes.append("the table has no edges")
    bipartite = options.bipartite or bool(kind and kind.bipartite)
    if bipartite and not options.bipartite:
        notes.append("kept the two sides of this KONECT graph apart, as rows and columns")
    ends = number_ends(edges.tails, edges.heads, bipartite=bipartite)
    if kind and is_dynamic:
        times = None
        if layout.width > 3 and text:
            timed = layout._replace(columns=layout.columns._replace(weight=3))
            again = split_rows(text, dialect.separator, options.skip_lines)
            times = _edges([], again, timed, dialect, text).weights
        ends, note = replay(ends, edges.weights, times, kind)
        return EdgeRows(ends, None, notes=(note,), is_declared=True)
    draft = replace(_weighted(ends, edges, head, layout), is_declared=states_edges(head))
    return with_notes(draft, notes, layout.weight_name)


def _read_counted(
    head: list[Row],
    rest: Iterator[Row],
    counts: Counts,
    options: ReadOptions,
    dialect: Dialect,
    text: Content,
) -> Draft:
    head = [row for row in head if row.line > counts.line]
    if all(row.comment for row in head):
        head = [Row(counts.line, ["u", "v"])]
    layout = find_layout(head, replace(options, header=head[0].line == counts.line, format="edges"))
    edges = _edges(head, rest, layout, dialect, text)
    ends, notes = counts.numbering(edges)
    return with_notes(_weighted(ends, edges, head, layout), layout.notes + notes + edges.notes)


def _edges(
    head: list[Row], rest: Iterator[Row], layout: Layout, dialect: Dialect, text: Content
) -> EdgeList:
    doubtful = any(row.comment and may_be_edge(row, layout, dialect) for row in head)
    scannable = len(text) >= _WORTH_SCANNING and not doubtful
    scanned = scan_edges(text, layout, dialect) if scannable else None
    return scanned or read_edges(itertools.chain(head, rest), layout, dialect)


def _weighted(ends: Numbering, edges: EdgeList, head: list[Row], layout: Layout) -> EdgeRows:
    if (kept := edges.weighted_rows) is not None:
        ends = Numbering(ends.tails[kept], ends.heads[kept], ends.labels)
    rows = [row for row in head if not row.comment]
    others = [at for at in range(layout.width) if at not in layout.columns]
    cells = [[row.cell(at) for at in others] for row in rows if row.line >= layout.first_line]
    table = edge_table(layout.columns, layout.names, np.array(cells, object, ndmin=2))
    title = rows[0].cells[0] if rows[0].extent == 1 else ""
    return EdgeRows(ends, edges.weights, table._replace(title=title))


def _first_rows(rows: Iterator[Row]) -> list[Row]:
    """Enough rows to judge by, and to show that the table is taller than it is wide."""
    head, count, widest = [], 0, 0
    for row in rows:
        head.append(row)
        if not row.comment:
            count, widest = count + 1, max(widest, len(row.cells))
        if count >= max(SAMPLE_ROWS, widest + 10):
            break
    return head
