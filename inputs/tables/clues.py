"""What the rules in `shape` may ask about a table. Each clue is worked out once, if at all."""

from functools import cached_property

import numpy as np

from . import patterns
from .columns import naming_of, numbers_rows
from .placement import Matrix, numeric_span, placed
from .table import SAMPLE_ROWS, Table, text_of


class Clues:
    """A table's first rows, seen as a list of edges and as a matrix.

    Attributes
    ----------
    span
        The longest run of columns of numbers.
    matrix
        Where the entries and the names of the rows stand, if the table is a matrix.
    columns, numbers, width
        The span without a column that only numbers the rows; its numbers; and its length.
    ends
        The first two columns of these numbers, which are the ends if the table lists edges.
    name_columns
        The columns before the span, but for those that only identify the rows.
    names_edges
        Whether the header names a weight, or a pair such as player1 and player2.
    is_narrow
        Whether there are no more columns of numbers than an edge needs.
    """

    def __init__(self, table: Table, bipartite: bool) -> None:
        self.table, self.bipartite, self.height = table, bipartite, table.height
        self.names = [table.name(place) for place in range(table.width)]
        self.span = span = numeric_span(table)
        self.naming = naming_of(self.names, span)
        self.names_edges = self.naming.weight or self.naming.pair
        self.matrix = placed(table, span) if span and table.height else Matrix(span, None)
        identifies = [bool(table.names) and numbers_rows(name) for name in self.names]
        has_index = self.matrix.label == span.start and identifies[span.start]
        self.columns = self.matrix.entries if has_index else span
        self.numbers, self.width = table.numbers[:, self.columns], len(self.columns)
        self.ends = self.numbers[:, :2]
        self.name_columns = [at for at in range(span.start) if not identifies[at]]
        self.begins_with_text = bool(table.is_text[:, : span.start].any())
        self.is_narrow = self.width <= 3 and not (self.naming.series and bipartite)

    def texts(self, column: int) -> list[str]:
        return list(map(text_of, self.table.column(column, SAMPLE_ROWS)))

    @cached_property
    def pattern(self) -> patterns.Pattern:
        return patterns.pattern_of(self.numbers)

    @cached_property
    def is_square_of_one_set(self) -> bool:
        entries = self.table.numbers[:, self.matrix.entries]
        return entries.shape[1] == self.height and patterns.pattern_of(entries).is_certain

    @cached_property
    def are_alike(self) -> bool:
        return patterns.are_alike(self.numbers)

    @cached_property
    def entries_are_alike(self) -> bool:
        return patterns.are_alike(self.table.numbers[:, self.matrix.entries])

    @property
    def ends_meet(self) -> bool:
        return len(np.unique(self.ends)) < self.ends.size

    @cached_property
    def ends_are_measured(self) -> bool:
        """Whether they are often fractions or gaps, and seldom recur as names do."""
        fractions = self.ends[np.nan_to_num(self.ends % 1) != 0]
        gaps = np.count_nonzero(np.isnan(self.ends))
        varied = len(np.unique(fractions)) > 0.6 * len(fractions) or len(fractions) < 7
        often = 4 * (len(fractions) + gaps * (gaps > 1)) >= self.ends.size
        return len(self.ends) > 1 and varied and bool(often)
