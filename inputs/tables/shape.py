"""Decides whether a table lists edges or is a matrix, for files, frames and nested lists alike.

The rules below are the whole decision, and the first that applies gives the shape. A rule that
leaves another reading plausible names that rival in a doubt. `axes` then tells a matrix of one set
from rows against columns, and the audit checks the outcome.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...graphs.notes import Doubt
from ..spelling import option
from . import patterns
from .clues import Clues
from .columns import is_series, numbers_rows
from .placement import Matrix, by_shared_names, find_matrix
from .table import Table

# Lists of edges seldom have more columns of numbers.
_WIDEST_EDGES = 8
# Beyond this many rows of three numbers, the audit can tell from all of them.
TALLEST_DOUBTFUL = 20


class Edges(NamedTuple):
    """`named` if the header says so. A `toss_up` is a symmetric 3 × 3 square of numbers."""

    notes: tuple[str, ...] = ()
    named: bool = False
    toss_up: bool = False


Shape = Edges | Matrix
Rule = Callable[[Clues], Shape | None]
_RULES: list[Rule] = []


def find_shape(table: Table, wants_matrix: bool = False, bipartite: bool = False) -> Shape:
    """`wants_matrix` leaves only the place of the matrix to be found."""
    if wants_matrix:
        return find_matrix(table)
    clues = Clues(table, bipartite)
    return next(shape for rule in _RULES if (shape := rule(clues)) is not None)


def rival_doubt(rival: str) -> Doubt:
    """The doubt that names another reading, and the option that gives it."""
    edges, matrix = option("format", "edges"), option("format", "matrix")
    doubts = {
        "matrix": f"read the rows as edges ({edges}), but they may be a matrix: {matrix} reads "
        f"one, and {option('bipartite', True)} with it matches rows against columns",
        "edges": f"read the table as a matrix; if its rows are edges, say {edges}",
        "choices": "took two of a series of columns as the ends; if a row is a person and their "
        f"choices, say {option('format', 'choices')}",
        "index": f"the first column may only number the rows; {option('columns', '2,3')} skips it",
        "points": "read x, y and z as the columns of a matrix, not as coordinates",
    }
    return Doubt(doubts[rival])


def _rule(rule: Rule) -> Rule:
    _RULES.append(rule)
    return rule


def _edges(doubtful: bool = False, rival: str = "matrix") -> Edges:
    return Edges((rival_doubt(rival),) if doubtful else ())


def _matrix(t: Clues, doubtful: bool = False, rival: str = "edges") -> Matrix:
    return t.matrix._replace(notes=(*t.matrix.notes, rival_doubt(rival))) if doubtful else t.matrix


# What the table declares, by its names or its outline.


@_rule
def same_names_above_and_beside(t: Clues) -> Shape | None:
    return by_shared_names(t.table, t.span) if t.height else None


@_rule
def no_numbers(t: Clues) -> Shape | None:
    return None if t.span and t.height else _edges(t.naming.text_series, "choices")


@_rule
def square_or_triangle_of_one_set(t: Clues) -> Shape | None:
    is_triangle = t.table.is_triangle and t.height > 2 and not t.table.is_text[:, 1:].any()
    return t.matrix if is_triangle or (t.height > 3 and t.is_square_of_one_set) else None


@_rule
def header_names_the_ends(t: Clues) -> Shape | None:
    return Edges(named=True) if t.naming.ends else None


# Tables that begin with names.


@_rule
def ends_mix_words_and_numbers(t: Clues) -> Shape | None:
    """Names do that, and entries do not."""
    table = t.table
    first = int(bool(table.names) and numbers_rows(t.names[0]))
    if table.width < first + 3 or table.is_text[:, :first].any() or is_series(t.names[first + 1 :]):
        return None
    texts, numbers = table.is_text.sum(axis=0) > 0, ~np.isnan(table.numbers).all(axis=0)
    if table.width > first + 3 and not numbers[first] and table.is_text[:, first + 1].sum() == 1:
        return None
    is_mixed = (texts & numbers)[first : first + 2].any() and not texts[first + 2]
    return _edges(len(t.span) > 3) if is_mixed else None


@_rule
def names_beside_a_square_of_three(t: Clues) -> Shape | None:
    is_named = not t.naming.weight if len(t.name_columns) > 1 else t.begins_with_text
    return t.matrix if is_named and t.height == 3 and t.is_square_of_one_set else None


@_rule
def two_columns_of_names(t: Clues) -> Shape | None:
    if len(t.name_columns) < 2:
        return None
    if t.naming.text_series:
        return _edges(True, "choices")
    tails, heads = (set(t.texts(at)) for at in t.name_columns[:2])
    return _edges(len(t.span) > 2 and not t.names_edges and not tails & heads)


@_rule
def names_under_a_blank_corner_or_an_id(t: Clues) -> Shape | None:
    """They name the rows, whether of a matrix or of a list."""
    if not t.begins_with_text or t.name_columns:
        return None
    listed = t.width > 1 and patterns.are_vertex_numbers(t.ends)
    if t.names_edges or (t.naming.series and t.width == 3 and listed):
        is_declared = t.naming.weight and t.width == 3 and len(t.names[-1]) > 1
        return _edges(t.are_alike and not listed and not is_declared)
    return t.matrix


@_rule
def names_that_recur(t: Clues) -> Shape | None:
    """The rows of a matrix have a name each, and there are several, with several entries."""
    names = t.texts(t.matrix.label or 0)
    recur = 4 * len(set(names)) <= 3 * len(names) or (len(names) == 1 and not t.naming.series)
    # Two of a few may share a name by chance.
    by_chance = t.width > 2 and len(set(names)) == len(names) - 1 > 1 and not t.names_edges
    is_list = t.begins_with_text and (t.width == 1 or (recur and not (by_chance and t.are_alike)))
    return _edges(t.width > 2 and not t.naming.weight) if is_list else None


@_rule
def one_value_for_no_edge_in_many_columns(t: Clues) -> Shape | None:
    """No vertex is called 99999 or −1 in a list whose weights are that too."""
    ends = 1 if t.begins_with_text else 2
    for marker in patterns.markers(t.numbers) if t.width > 2 and not t.names_edges else ():
        if marker and marker in t.numbers[:, :ends] and marker in t.numbers[:, ends:]:
            return t.matrix
    return None


@_rule
def names_then_an_end_and_a_weight(t: Clues) -> Shape | None:
    if not t.begins_with_text or not (t.names_edges or t.width == 2):
        return None
    if t.width == 2 and not t.naming.weight and np.isnan(t.numbers[:, 0]).any():
        return t.matrix
    could_be_entries = t.are_alike or t.naming.pair or not patterns.are_whole(t.numbers[:, 0])
    return _edges(could_be_entries and t.width > 1 + t.naming.weight and t.height > 1)


@_rule
def names_then_entries(t: Clues) -> Shape | None:
    if not t.begins_with_text:
        return None
    has_own_column = t.matrix.entries.start > t.table.width - t.width
    if t.naming.series or t.are_alike or has_own_column or not patterns.are_whole(t.numbers[:, 0]):
        return _matrix(t, [t.names[at].casefold() for at in t.matrix.entries] == [*"xyz"], "points")
    return _edges(True)


# Tables of numbers alone, under a header or none.


@_rule
def numbered_rows_under_a_series(t: Clues) -> Shape | None:
    has_label = t.matrix.label == t.columns.start == t.span.start
    return t.matrix if has_label and t.naming.series and t.width > 3 else None


@_rule
def too_few_numbers(t: Clues) -> Shape | None:
    after_index = t.columns.start == 1 and not t.names[0] and t.table.is_written
    if t.width == 2 and after_index and not t.names_edges:
        return _edges(True, "index")
    return _edges() if t.width < 2 else None


@_rule
def symmetric_square_of_three_under_a_header(t: Clues) -> Shape | None:
    is_one_set = t.pattern.idle_diagonal and t.pattern.symmetric
    return t.matrix if t.width == t.height == 3 and t.table.names and is_one_set else None


@_rule
def header_names_a_weight_or_a_pair(t: Clues) -> Shape | None:
    doubtful = t.height <= t.width > 3 and t.are_alike
    return _edges(doubtful)._replace(named=True) if t.names_edges else None


@_rule
def words_among_the_ends(t: Clues) -> Shape | None:
    if t.width > 3 or t.naming.series or not t.table.is_text[:, t.columns[:2]].any():
        return None
    return t.matrix if t.width == t.height and t.pattern.is_certain else _edges(True)


@_rule
def header_of_years_or_ids(t: Clues) -> Shape | None:
    are_large = all(t.names[at].isdecimal() and len(t.names[at]) > 2 for at in t.columns)
    return t.matrix if t.matrix.label is not None and are_large else None


@_rule
def few_columns_of_measurements(t: Clues) -> Shape | None:
    if t.is_narrow and t.width == t.height and (t.ends_are_measured or np.isnan(t.ends).sum() > 1):
        return t.matrix if t.are_alike or t.pattern.is_likely else _edges(True)
    is_matrix = t.is_narrow and t.width == 3 and t.are_alike and t.ends_are_measured
    return _matrix(t, True) if is_matrix else None


@_rule
def few_columns(t: Clues) -> Shape | None:
    """Two or three columns of numbers are edges, if they can be."""
    if not t.is_narrow:
        return None
    if t.width == t.height == 3 and t.pattern.symmetric and not np.isnan(t.numbers).any():
        return _edges(True)._replace(toss_up=True)
    listed = patterns.are_vertex_numbers(t.ends) or patterns.are_places(t.numbers)
    if t.width == t.height:
        # So few edges show what they are only by meeting, and by running from low to high.
        listed &= t.ends_meet and (t.ends[:, 0] > t.ends[:, 1]).sum() < 2
    # A few entries can look unlike by chance.
    by_chance = t.height < 8 and patterns.are_whole(t.numbers)
    alike = t.are_alike or (by_chance and not patterns.stand_apart(t.ends, t.numbers[:, 2:]))
    small = t.height <= (TALLEST_DOUBTFUL if t.width == 3 else 3)
    doubtful = t.naming.series or not patterns.are_whole(t.ends) or (small and alike and not listed)
    return _edges(t.height > 1 and doubtful)


@_rule
def marks_of_one_set(t: Clues) -> Shape | None:
    """`axes` tells a triangle without its last row from a matrix that is cut short."""
    is_wide = 2 < t.height < t.width and t.pattern.is_certain
    return t.matrix if is_wide or (t.height == t.width and t.pattern.is_likely) else None


@_rule
def many_columns_of_measurements(t: Clues) -> Shape | None:
    if not (t.ends_are_measured and (t.entries_are_alike or t.height <= t.width)):
        return None
    return _matrix(t, t.width < t.height and t.width <= _WIDEST_EDGES and not t.naming.series)


@_rule
def ends_that_look_like_vertices(t: Clues) -> Shape | None:
    """So do few columns in many rows, and columns of unlike numbers."""
    may_be_list = t.width <= _WIDEST_EDGES and not t.naming.series
    listed = patterns.are_vertex_numbers(t.ends) or patterns.are_in_order(t.ends) or t.height == 1
    counted = t.height > 2 and patterns.are_consecutive(t.ends[:, 0])
    has_text = t.table.is_text[:, t.columns.stop :].any()
    if may_be_list and (counted or has_text or t.height > t.width):
        listed = True
    if t.entries_are_alike and not listed:
        return None
    return _edges(t.width > 5 or t.width == t.height or t.entries_are_alike or t.naming.series)


@_rule
def many_columns_of_like_numbers(t: Clues) -> Shape:
    """Files of edges often lack a header, and arrays and frames seldom have extra columns."""
    meet = t.ends_meet and (t.ends[:, 0] != t.ends[:, 1]).all()
    whole, is_square, is_file = patterns.are_whole(t.ends), t.width == t.height, t.table.is_written
    # A count above the rows may be that of a matrix.
    signs = int(meet) + is_square + is_file * (2 - t.table.title.isdecimal())
    if signs > 1 and t.width < 6 and whole and not (t.bipartite or t.naming.series):
        return _edges(True)
    could_be_edges = t.height > t.width or (meet and t.width <= _WIDEST_EDGES)
    settled = (t.naming.series and t.height <= t.width) or (is_square and t.bipartite)
    return _matrix(t, (could_be_edges or (is_file and t.width < 6)) and whole and not settled)
