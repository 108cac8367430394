"""Reads Pajek networks. NetworkX's reader merges vertices of one name and skips lists silently."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...graphs import InputError, limits
from ...graphs.labels import Numbering
from ...graphs.notes import left_unused, with_notes
from ...graphs.text import counted, quoted
from ..drafts import Draft, EdgeRows
from ..objects.attributes import names_or_ids
from ..options import ReadOptions
from ..tables.numerals import looks_numeric, parse_numbers
from .content import Content
from .encoding import valid_utf8
from .fields import header_counts

_WORD = re.compile(r'"((?:[^"\\]|\\.)*)"|(\S+)')
_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_DATA_SECTIONS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


class Line(NamedTuple):
    number: int
    words: list[str]

    def vertex(self, word: str, n: int) -> int:
        if not (word.isascii() and word.isdigit() and len(word) < 19 and 1 <= int(word) <= n):
            raise InputError(f"line {self.number}: {quoted(word)} is no vertex from 1 to {n:,}")
        return int(word) - 1


class Section(NamedTuple):
    name: str
    opening: Line
    lines: list[Line]


# The line, the ends, and the weight if one is given.
Link = tuple[int, int, int, str | None]


def read(data: Content, options: ReadOptions) -> Draft:
    data, notes = valid_utf8(data)
    sections, ignored = _network(_sections(str(data, "utf-8")))
    vertices, *others = sections
    place = f"line {vertices.opening.number}"
    words = [word.encode() for word in vertices.opening.words[1:]]
    n, *first_mode = header_counts(words, place, range(1, 3), "the number of vertices")
    limits.VERTICES.check(n, f"{place}: ")
    if not others:
        raise InputError("the file ends before any *Edges or *Arcs; it may be cut short")
    named = {line.vertex(line.words[0], n): line.words[1:2] for line in vertices.lines}
    names = [name for _, found in sorted(named.items()) for name in found]
    labels, remarks = names_or_ids(range(1, n + 1), names)
    links = [link for section in others for link in _links(section, n, sum(first_mode))]
    lines, tails, heads, cells = ([link[part] for link in links] for part in range(4))
    weights = None
    if (bare := cells.count(None)) < len(cells):
        texts = [str(cell or "1") for cell in cells]
        weights, _ = parse_numbers(texts, lambda at: f"line {lines[at]}", ".", " ")
        notes += [f"gave the weight 1 to {counted(bare, 'edge')} without one"] if bare else []
    is_directed = any(section.name.startswith("*arcs") and section.lines for section in others)
    ends = Numbering(np.array(tails, np.int32), np.array(heads, np.int32), labels)
    rows = EdgeRows(ends, weights, is_directed=is_directed, is_declared=True)
    return with_notes(rows, notes + remarks + left_unused("section", ignored))


def _sections(text: str) -> list[Section]:
    sections: list[Section] = []
    for number, content in enumerate(text.split("\n"), 1):
        words = [a or b for a, b in _WORD.findall(content)] if '"' in content else content.split()
        if not words or content.lstrip().startswith(("%", "/*")):
            continue
        if content.lstrip().startswith("*"):
            sections.append(Section(words[0].lower(), Line(number, words), []))
        elif sections:
            sections[-1].lines.append(Line(number, words))
        else:
            raise InputError(f"line {number}: expected Pajek's *Vertices")
    return sections


def _network(sections: list[Section]) -> tuple[list[Section], list[str]]:
    """The vertices and the sections of edges, and the names of a project's other sections."""
    network: list[Section] = []
    ignored, in_data = [], False
    for section in sections:
        place = f"line {section.opening.number}"
        if section.name in _DATA_SECTIONS:
            ignored.append(section.opening.words[0])
            in_data = True
        elif section.name in ("*network", "*vertices"):
            in_data &= section.name == "*vertices"
            if network and not in_data:
                raise InputError(f"{place}: a second network begins; the file must hold one")
            network += [section] if section.name == "*vertices" and not in_data else []
        elif section.name in _EDGE_SECTIONS and network:
            network.append(section)
        else:
            raise InputError(f"{place}: did not expect {quoted(section.opening.words[0])} here")
    if not network:
        raise InputError("found no *Vertices; the file may be cut short")
    return network, ignored


def _links(section: Section, n: int, first_mode: int) -> Iterator[Link]:
    if section.name == "*matrix":
        yield from _matrix_links(section, n, first_mode)
        return
    for line in section.lines:
        # A first word such as 2: names a relation.
        tail, *rest = line.words[len(line.words) > 1 and line.words[0].endswith(":") :]
        start = line.vertex(tail, n)
        if section.name.endswith("list"):
            yield from ((line.number, start, line.vertex(head, n), None) for head in rest)
            continue
        if not rest:
            raise InputError(f"line {line.number}: an end is missing; the file may be cut short")
        # Words such as `c Blue` say how the edge is drawn.
        drawn = len(rest) < 2 or (
            len(rest) > 2 and rest[1].isalpha() and not looks_numeric(rest[1])
        )
        yield line.number, start, line.vertex(rest[0], n), None if drawn else rest[1]


def _matrix_links(section: Section, n: int, first_mode: int) -> Iterator[Link]:
    """Here 0 is no edge. With two modes, the rows are of one and the columns of the other."""
    height, width = first_mode or n, n - first_mode
    cells = [(line.number, word) for line in section.lines for word in line.words]
    if len(cells) != height * width or width < 0:
        raise InputError(
            f"line {section.opening.number}: the matrix has {len(cells):,} entries, not "
            f"{height:,} × {width:,}; it may be cut short"
        )
    for at, (number, word) in enumerate(cells):
        if word.strip("+-0."):
            yield number, at // width, first_mode + at % width, word
