"""Reads a table as a matrix or as a list of edges, whichever it is."""

import itertools
import re
from collections.abc import Iterator

from ...graph import Graph, graph_of_ends, with_notes
from ...labels import number_ends
from ..content import Content, line_number
from ..encoding import valid_utf8
from ..options import ReadOptions
from .edge_list_checks import check_stated_count, doubt_first_row, is_konect_bipartite
from .edges import Dialect, may_be_edge, read_edges, scan_edges
from .layout import find_layout
from .matrix import is_matrix, read_matrix
from .rows import Row, detect_separator, split_rows

_HEAD_ROWS = 60
# NetworkX's write_edgelist ends each line with a dict of attributes.
_NETWORKX_LIST = re.compile(rb"\S+ \S+ \{[^\n]*\}(\n|$)")
_ATTRIBUTES = re.compile(rb"(?m) \{(?:[^{}\n]*?'weight': ([^,{}\n]++))?+[^{}\n]*+\}$")
# Below this many bytes, loading the compiled scanner takes longer than it saves.
_WORTH_SCANNING = 1 << 16


def read_text(data: Content, options: ReadOptions) -> Graph:
    data, notes = valid_utf8(data)
    if _NETWORKX_LIST.match(data):
        data = _ATTRIBUTES.sub(lambda found: b" " + (found[1] or b"1"), data)
    separator = options.separator_mark or detect_separator(data, options.skip_lines)
    open_line = None if data[-1:] == b"\n" else line_number(data, len(data))
    rows = split_rows(data, separator, options.skip_lines)
    dialect = Dialect(separator, options.decimal, open_line)
    return with_notes(read_table(rows, options, dialect, data), notes)


def read_table(
    rows: Iterator[Row], options: ReadOptions, dialect: Dialect, text: Content = b""
) -> Graph:
    """Read the rows. A large table of numbers is read from its `text` instead, which is faster."""
    head = _first_rows(rows)
    rows = itertools.chain(head, rows)
    undecided = options.format is None and options.columns is None and options.weight is None
    if options.format == "matrix" or (undecided and is_matrix(head)):
        return read_matrix([row for row in rows if not _is_remark(row)], options, dialect)
    layout = find_layout(head, options)
    doubtful = any(row.comment and may_be_edge(row, layout, dialect) for row in head)
    scannable = len(text) >= _WORTH_SCANNING and not doubtful
    edges = (scannable and scan_edges(text, layout, dialect)) or read_edges(rows, layout, dialect)
    check_stated_count(head, len(edges.tails))
    notes = layout.notes + edges.notes
    if not layout.has_header and options.header is None:
        notes += doubt_first_row(edges, layout.first_line)
    if not len(edges.tails):
        notes.append("the table has no edges")
    bipartite = options.bipartite or is_konect_bipartite(head)
    if bipartite and not options.bipartite:
        notes.append("kept the two sides of this KONECT graph apart, as rows and columns")
    ends = number_ends(edges.tails, edges.heads, bipartite=bipartite)
    return with_notes(graph_of_ends(ends, edges.weights), notes)


def _first_rows(rows: Iterator[Row]) -> list[Row]:
    head, count = [], 0
    for row in rows:
        head.append(row)
        count += not row.comment
        if count == _HEAD_ROWS:
            break
    return head


def _is_remark(row: Row) -> bool:
    """In a matrix, a row with a name like `#1` is no comment."""
    return row.comment and (row.filled < 2 or not row.cells[0][1:2].isalnum())
