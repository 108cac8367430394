"""Decides whether a table lists edges or is a matrix, for files, frames and nested lists alike.

Where one reading is plausible, it is taken. Where edges are one of two, they are taken with a
doubt that names the other. `axes` then tells one set from rows against columns.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs.notes import Doubt
from ..spelling import option
from . import patterns
from .columns import Naming, is_series, naming_of, numbers_rows
from .placement import Matrix, by_shared_names, find_matrix, numeric_span, placed
from .table import SAMPLE_ROWS, Table, text_of

# Lists of edges seldom have more columns of numbers, and small matrices seldom more rows.
_WIDEST_EDGES = 8
TALLEST_DOUBTFUL = 20


class Edges(NamedTuple):
    """`named` if the header says so. A `toss_up` is a symmetric 3 × 3 square of numbers."""

    notes: tuple[str, ...] = ()
    named: bool = False
    toss_up: bool = False


def find_shape(table: Table, wants_matrix: bool = False, bipartite: bool = False) -> Edges | Matrix:
    """`wants_matrix` leaves only the place of the matrix to be found."""
    if wants_matrix:
        return find_matrix(table)
    span = numeric_span(table)
    if table.height and (shared := by_shared_names(table, span)):
        return shared
    names = [table.name(place) for place in range(table.width)]
    if not span or not table.height:
        return _edges(naming_of(names, span).text_series, "choices")
    matrix = placed(table, span)
    naming = naming_of(names, span)
    numbers = table.numbers[:, span.start : span.stop]
    pattern = patterns.pattern_of(table.numbers[:, matrix.entries.start : span.stop])
    is_square = len(matrix.entries) == table.height
    if is_square and table.height > 3 and pattern.is_certain:
        return matrix
    if table.is_triangle and table.height > 2 and not table.is_text[:, 1:].any():
        return matrix
    if naming.ends:
        return Edges(named=True)
    if _has_mixed_ends(table, names):
        return _edges(len(span) > 3)
    leading = range(span.start)
    ends = [at for at in leading if not (table.names and numbers_rows(names[at]))]
    if len(ends) > 1:
        if is_square and table.height == 3 and pattern.is_certain and not naming.weight:
            return matrix
        if naming.text_series:
            return _edges(True, "choices")
        tails, heads = ({*map(text_of, table.column(at, SAMPLE_ROWS))} for at in ends[:2])
        doubt = "weight" if tails & heads else "matrix"
        return _edges(len(span) > 2 and not (naming.weight or naming.pair), doubt)
    if any(table.is_text[:, at].any() for at in leading):
        if is_square and table.height == 3 and pattern.is_certain:
            return matrix
        return _beside_names(table, matrix, numbers, naming, may_be_end=bool(ends))
    return _of_numbers_alone(table, matrix, span, naming, bipartite)


def _doubt(rival: str) -> Doubt:
    """The doubt that names another reading, and the option that gives it."""
    edges, matrix = option("format", "edges"), option("format", "matrix")
    doubts = {
        "matrix": f"read the rows as edges ({edges}), but they may be a matrix: {matrix} reads "
        f"one, and {option('bipartite', True)} with it matches rows against columns",
        "edges": f"read the table as a matrix; if its rows are edges, say {edges}",
        "choices": f"took two of a series of columns as the ends; {option('columns')} names others",
        "index": f"the first column may only number the rows; {option('columns', '2,3')} skips it",
        "points": "read x, y and z as the columns of a matrix, not as coordinates",
        "weight": f"most of the numbers are unused; {option('weight')} names the one that counts",
    }
    return Doubt(doubts[rival])


def _edges(doubtful: bool, rival: str = "matrix") -> Edges:
    return Edges((_doubt(rival),) if doubtful else ())


def _has_mixed_ends(table: Table, names: list[str]) -> bool:
    """Whether the first two columns mix words and numbers, as names do and entries do not."""
    first = int(bool(table.names) and numbers_rows(names[0]))
    if table.width < first + 3 or table.is_text[:, :first].any() or is_series(names[first + 1 :]):
        return False
    texts, numbers = table.is_text.sum(axis=0) > 0, (~np.isnan(table.numbers)).sum(axis=0) > 0
    if table.width > first + 3 and not numbers[first] and table.is_text[:, first + 1].sum() == 1:
        return False
    return bool((texts & numbers)[first : first + 2].any() and not texts[first + 2])


def _beside_names(
    table: Table, matrix: Matrix, numbers: NDArray, naming: Naming, may_be_end: bool
) -> Edges | Matrix:
    """One column of names, then numbers: the names are those of rows, or first ends."""
    width = numbers.shape[1]
    labels = table.column(matrix.label or 0, SAMPLE_ROWS)
    repeated = 4 * len(set(map(text_of, labels))) <= 3 * len(labels)
    alike = patterns.are_alike(numbers)
    if not may_be_end:
        listed = width > 1 and patterns.are_vertex_numbers(numbers[:, :2])
        if naming.weight or naming.pair or (naming.series and width == 3 and listed):
            return _edges(alike and not listed and not (naming.weight and width == 3))
        return matrix
    if width == 1 or repeated or (len(labels) == 1 and not naming.series):
        return _edges(width > 2 and not naming.weight)
    whole = patterns.are_whole(numbers[:, 0])
    if naming.weight or naming.pair or width == 2:
        if width == 2 and not naming.weight and np.isnan(numbers[:, 0]).any():
            return matrix
        return _edges(
            len(labels) > 1 and (alike or naming.pair or not whole) and width > 1 + naming.weight
        )
    if [table.name(at).casefold() for at in matrix.entries] == ["x", "y", "z"]:
        matrix = matrix._replace(notes=(*matrix.notes, _doubt("points")))
    named_rows = matrix.entries.start > table.width - width
    return matrix if naming.series or alike or named_rows or not whole else _edges(True)


def _of_numbers_alone(
    table: Table, matrix: Matrix, span: range, naming: Naming, bipartite: bool
) -> Edges | Matrix:
    """Nothing but numbers: the first two columns may be ends, or entries like the others."""
    if table.names and matrix.label == span.start:
        if numbers_rows(table.name(span.start)):
            span = matrix.entries
        elif naming.series and len(span) > 3:
            return matrix
    numbers = table.numbers[:, span.start : span.stop]
    height, width, pattern = table.height, len(span), patterns.pattern_of(numbers)
    if width < 2:
        return Edges()
    if (
        width == 2
        and span.start == 1
        and not table.name(0)
        and table.is_written
        and not (naming.weight or naming.pair)
    ):
        return _edges(True, "index")
    if width == height == 3 and table.names and pattern.idle_diagonal and pattern.symmetric:
        return matrix
    if naming.weight or naming.pair:
        doubtful = height <= width > 3 and patterns.are_alike(numbers)
        return _edges(doubtful)._replace(named=True)
    if table.is_text[:, span.start : span.start + 2].any() and width < 4 and not naming.series:
        return matrix if width == height and pattern.is_certain else _edges(True)
    if matrix.label is not None and all(_is_large_number(table.name(at)) for at in span):
        return matrix
    if width <= 3 and not (naming.series and bipartite):
        return _of_few_columns(numbers, height, matrix, pattern)
    # `axes` tells a triangle without its last row from a matrix that is cut short.
    if (height == width and pattern.is_likely) or (2 < height < width and pattern.is_certain):
        return matrix
    ends = numbers[:, :2]
    listed = patterns.are_vertex_numbers(ends) or patterns.are_in_order(ends) or height == 1
    if width <= _WIDEST_EDGES and not naming.series:
        listed |= height > 2 and patterns.are_consecutive(ends[:, 0])
        listed |= bool(table.is_text[:, span.stop :].any())
    alike = patterns.are_alike(numbers[:, matrix.entries.start - span.start :])
    if _are_measurements(ends) and (alike or height <= width):
        return _doubted(matrix, width < height and width <= _WIDEST_EDGES and not naming.series)
    if alike and not listed and (height <= width or width > _WIDEST_EDGES or naming.series):
        meet = len(np.unique(ends)) < ends.size and (ends[:, 0] != ends[:, 1]).all()
        # Files of edges often lack a header, and arrays and frames seldom have extra columns.
        # A count above the rows may be that of a matrix.
        is_counted = table.title.isdecimal()
        signs = int(meet) + (width == height) + table.is_written * (2 - is_counted)
        if (
            signs > 1
            and width < 6
            and patterns.are_whole(ends)
            and not (bipartite or naming.series)
        ):
            return _edges(True)
        could_be_edges = height > width or (meet and width <= _WIDEST_EDGES)
        could_be_edges |= table.is_written and width < 6
        settled = (naming.series and height <= width) or (width == height and bipartite)
        return _doubted(matrix, could_be_edges and patterns.are_whole(ends) and not settled)
    return _edges(width > 5 or width == height or alike or naming.series)


def _of_few_columns(
    numbers: NDArray, height: int, matrix: Matrix, pattern: patterns.Pattern
) -> Edges | Matrix:
    """Two or three columns of numbers are edges, if they can be."""
    ends, width = numbers[:, :2], numbers.shape[1]
    listed, alike = patterns.are_vertex_numbers(ends), patterns.are_alike(numbers)
    if width == height and (_are_measurements(ends) or np.isnan(ends).sum() > 1):
        return matrix if alike or pattern.is_likely else _edges(True)
    if width == 3 and alike and _are_measurements(ends):
        return _doubted(matrix, True)
    if width == height == 3 and pattern.symmetric and not np.isnan(numbers).any():
        return Edges((_doubt("matrix"),), toss_up=True)
    if width == height:
        # So few edges show what they are only by meeting, and by running from low to high.
        listed &= len(np.unique(ends)) < ends.size and (ends[:, 0] > ends[:, 1]).sum() < 2
    # A few entries can look unlike by chance.
    alike |= (
        height < 8
        and patterns.are_whole(numbers)
        and not patterns.stand_apart(ends, numbers[:, 2:])
    )
    small = height <= (TALLEST_DOUBTFUL if width == 3 else 3)
    return _edges(height > 1 and (not patterns.are_whole(ends) or (small and alike and not listed)))


def _doubted(matrix: Matrix, doubtful: bool) -> Matrix:
    return matrix._replace(notes=(*matrix.notes, _doubt("edges"))) if doubtful else matrix


def _are_measurements(ends: NDArray) -> bool:
    """Whether would-be ends are often fractions or gaps, and seldom recur as names do."""
    fractions = ends[np.nan_to_num(ends % 1) != 0]
    gaps = np.count_nonzero(np.isnan(ends))
    varied = len(np.unique(fractions)) > 0.6 * len(fractions) or len(fractions) < 7
    return len(ends) > 1 and varied and bool(4 * (len(fractions) + gaps * (gaps > 1)) >= ends.size)


def _is_large_number(name: str) -> bool:
    """As a year or an id is, and the place of a column is not."""
    return name.isdecimal() and len(name) > 2
