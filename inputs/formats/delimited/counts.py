"""The list of edges under a line `n m`, as Blossom V and programming contests have it."""

from typing import NamedTuple

from ....graphs import InputError, limits
from ....graphs.labels import Numbering, number_ends
from .edges import EdgeList
from .rows import Row

# In a shorter list without weights, a first edge often looks like a size line by chance.
FEWEST_TELLING_ROWS = 8


class Counts(NamedTuple):
    """`certain` unless the line could be an edge like those after it."""

    line: int
    n: int
    m: int
    certain: bool
    bipartite: bool = False

    def fit(self, edges: EdgeList) -> bool:
        rows = len(edges.tails)
        return rows == self.m >= FEWEST_TELLING_ROWS and self._range_fault(edges) is None

    def numbering(self, edges: EdgeList) -> tuple[Numbering, list[str]]:
        """All n vertices, from 0 or from 1, and notes."""
        limits.VERTICES.check(self.n, f"line {self.line}: ")
        if self.bipartite and (sides := self._two_sets(edges)) is not None:
            return sides, [f"took line {self.line} as the size of the graph"]
        if (rows := len(edges.tails)) != self.m:
            cut = "; it may be cut short" if rows < self.m else ""
            raise InputError(f"line {self.line} states {self.m:,} edges, but {rows:,} follow{cut}")
        if fault := self._range_fault(edges):
            raise InputError(f"line {self.line} states {self.n:,} vertices, but {fault}")
        low, high = _extremes(edges)
        first = int(rows > 0 and high == self.n)
        notes = [f"took line {self.line} as the numbers of vertices and edges"]
        if low and not first:
            notes.append("numbered the vertices from 0, as no edge shows where they start")
        labels = range(first, first + self.n)
        return Numbering(edges.tails - first, edges.heads - first, labels), notes

    def _two_sets(self, edges: EdgeList) -> Numbering | None:
        """The line counts the edges, or the two sides. The vertices are those that occur."""
        if edges.tails.dtype == object:
            return None
        sides_fit = edges.tails.max(initial=0) <= self.n and edges.heads.max(initial=0) in (
            self.m - 1,
            self.m,
        )
        if len(edges.tails) != self.m and not sides_fit:
            return None
        return number_ends(edges.tails, edges.heads, bipartite=True)

    def _range_fault(self, edges: EdgeList) -> str | None:
        if edges.tails.dtype == object:
            return "the ends of the edges are no numbers"
        low, high = _extremes(edges)
        if len(edges.tails) and (low < 0 or high > self.n - (low == 0)):
            return f"the edges use the numbers from {low:,} to {high:,}"
        return None


def find_counts(head: list[Row], stated: bool, bipartite: bool) -> Counts | None:
    """The first row, if it has two whole numbers and the next ones look like edges below it."""
    rows = [row for row in head if not row.comment]
    if not rows or rows[0].extent != 2 or not all(map(_is_count, rows[0].cells[:2])):
        if stated:
            raise InputError("expected a first line with the numbers of vertices and edges")
        return None
    (n, m), body = map(int, rows[0].cells[:2]), rows[1:]
    if stated:
        return Counts(rows[0].line, n, m, True, bipartite)
    ends = [cell for row in body for cell in row.cells[:2]]
    if not body or not all(_is_count(cell) and int(cell) <= max(n, m * bipartite) for cell in ends):
        return None
    if body[0].extent == 3:
        # Otherwise the line gives the rows and the columns of a matrix.
        is_simple = len(body) == 3 and all(row.cell(0) != row.cell(1) for row in body)
        is_list = m != 3 or (is_simple and not bipartite)
        return Counts(rows[0].line, n, m, True, bipartite) if is_list or len(body) != n else None
    return (
        Counts(rows[0].line, n, m, False, bipartite)
        if body[0].extent == 2 and m >= len(body)
        else None
    )


def _is_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) < 19


def _extremes(edges: EdgeList) -> tuple[int, int]:
    if not len(edges.tails):
        return 0, 0
    ends = edges.tails, edges.heads
    return min(int(end.min()) for end in ends), max(int(end.max()) for end in ends)
