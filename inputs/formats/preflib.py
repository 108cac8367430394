"""Reads PrefLib's weighted matching data, which are the arcs of kidney exchanges.

A file has lines `# KEY: value` and then arcs between vertices from 1. An old one has a line `n,m`,
a line for each vertex, and arcs between vertices from 0. Both number the vertices from 1 elsewhere,
and so do the labels.
"""

import itertools
import re

from numpy.typing import NDArray

from ...graphs import InputError, limits
from ...graphs.labels import Numbering
from ...graphs.notes import Doubt
from ..drafts import EdgeRows
from ..options import ReadOptions
from ..spelling import option
from .content import Content
from .fields import Body, Fields, header_counts


def read(data: Content, options: ReadOptions) -> EdgeRows:
    body = Body(data, 0, b"#", b",")
    n, m = (_stated(data, key) for key in (b"ALTERNATIVES", b"EDGES"))
    is_old = n is None
    if n is None:
        first = next(body.lines(), None)
        words = first[0].replace(b",", b" ").split() if first else []
        n, m = header_counts(words, "line 1", range(2, 3), "'n,m' or '# NUMBER ALTERNATIVES: n'")
        limits.VERTICES.check(n, "line 1: ")
        if (last := next(itertools.islice(body.lines(), n, None), None)) is None:
            raise InputError(f"the file ends within the names of its {n:,} vertices")
        body = body.after(last)
    limits.VERTICES.check(n)

    def convert(fields: Fields) -> tuple[NDArray, ...]:
        tail, head, weight = fields.columns(3)
        return *(
            fields.vertices(end, n, first=int(not is_old)) for end in (tail, head)
        ), fields.numbers(weight)

    tails, heads, weights = body.read(convert)
    if m is not None:
        body.check_count(len(tails), m, "arcs")
    doubt = Doubt(
        f"one arc makes a pair here; for exchanges, which need both, say {option('arcs', 'mutual')}"
    )
    ends, notes = Numbering(tails, heads, range(1, n + 1)), (doubt,) * (options.arcs is None)
    return EdgeRows(ends, weights, is_directed=True, notes=notes, is_declared=True)


def _stated(data: Content, key: bytes) -> int | None:
    found = re.search(rb"(?m)^#[ \t]*NUMBER %b:[ \t]*(\d{1,18})" % key, data)
    return int(found[1]) if found else None
