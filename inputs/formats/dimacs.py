"""Reads DIMACS files: `p edge` with `e` lines, and `p sp` and `p asn` with `a` lines."""

from numpy.typing import NDArray

from ...graphs import InputError, limits
from ...graphs.labels import Numbering
from ...graphs.notes import with_notes
from ...graphs.text import quoted
from ..drafts import Draft, EdgeRows
from ..options import ReadOptions
from .content import Content
from .fields import Body, Fields, header_counts

_EDGE_LETTERS = {b"edge": b"e", b"edges": b"e", b"col": b"e", b"sp": b"a", b"asn": b"a"}
# Comments, and the weights or the sides of vertices.
_SKIPPED_LETTERS = b"cn"


def read(data: Content, options: ReadOptions) -> Draft:
    body = Body(data, 0, _SKIPPED_LETTERS)
    problem = next(body.lines(), None)
    place = body.place(problem.start() if problem else len(data) - 1)
    words = problem[0].split() if problem else []
    if problem is None or len(words) < 2 or words[0] != b"p":
        raise InputError(f"{place}: expected the DIMACS problem line, such as 'p edge n m'")
    if words[1] not in _EDGE_LETTERS:
        raise InputError(
            f"{place}: of DIMACS problems, edge, sp and asn are read, but not {quoted(words[1])}"
        )
    n, m = header_counts(words[2:], place, range(2, 3), "the numbers of vertices and edges")
    limits.check_size(n, m, f"{place}: ")

    draft = read_lettered_edges(body.after(problem), _EDGE_LETTERS[words[1]], n, m)
    return with_notes(draft, [], "cost" if words[1] == b"asn" else None)


def read_lettered_edges(body: Body, opening: bytes, n: int, m: int) -> EdgeRows:
    """Read m lines of a letter, two vertices from 1 to n, and perhaps a weight."""
    first_edge = next(body.lines(), None)
    weighted = first_edge is not None and len(first_edge[0].split()) > 3

    def convert(fields: Fields) -> tuple[NDArray, ...]:
        letter, tail, head, *weight = fields.columns(4 if weighted else 3)
        fields.require_word(letter, opening)
        return fields.vertices(tail, n), fields.vertices(head, n), *map(fields.numbers, weight)

    tails, heads, *weights = body.read(convert)
    body.check_count(len(tails), m, "edges")
    ends = Numbering(tails, heads, range(1, n + 1))
    return EdgeRows(ends, weights[0] if weighted else None, is_declared=True)
