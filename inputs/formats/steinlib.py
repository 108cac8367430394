"""Reads the graph of a SteinLib (STP) file."""

import re
from dataclasses import replace

from ...graphs import InputError, limits
from ...graphs.notes import left_unused, with_notes
from ..drafts import Draft
from ..options import ReadOptions
from .content import Content, line_number
from .dimacs import read_lettered_edges
from .fields import Body

_SECTION = re.compile(rb"(?m)^[ \t]*section[ \t]+(\w+)")
_SIZES = re.compile(
    rb"(?:\s|#[^\n]*+)*+nodes[ \t]+(\d{1,30})(?:\s|#[^\n]*+)*+(edges|arcs)[ \t]+(\d{1,30})[ \t]*\n"
)
_END = re.compile(rb"(?m)^[ \t]*end\b")


def read(data: Content, options: ReadOptions) -> Draft:
    text = bytes(data).lower()
    sections = list(_SECTION.finditer(text))
    graphs = [section for section in sections if section[1] == b"graph"]
    if len(graphs) != 1:
        raise InputError(f"found {len(graphs)} sections called Graph; the file may be cut short")
    place = f"line {line_number(text, graphs[0].end())}"
    sizes = _SIZES.match(text, graphs[0].end())
    if sizes is None:
        raise InputError(f"{place}: expected the lines 'Nodes n' and 'Edges m' to follow")
    n, m = int(sizes[1]), int(sizes[3])
    limits.check_size(n, m, f"{place}: ")
    if (end := _END.search(text, sizes.end())) is None:
        raise InputError(f"{place}: the section Graph has no END; the file may be cut short")
    body = Body(text[: end.start()], sizes.end(), b"#")
    graph = read_lettered_edges(body, sizes[2][:1], n, m)
    names = [section[1].decode().title() for section in sections]
    notes = left_unused("section", [name for name in names if name[:7] not in ("Graph", "Comment")])
    return with_notes(replace(graph, is_directed=sizes[2] == b"arcs"), notes, "cost")
