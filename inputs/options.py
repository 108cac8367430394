"""What a caller can tell a reader, where the file itself does not say."""

import codecs
import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

from ..graphs import InputError
from ..graphs.text import number_or_text
from .spelling import option


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Options of `read_graph`.

    Parameters
    ----------
    format
        One of edges, matrix, choices, counts, seq, wmd, mtx, metis, dimacs, graphml, gml, gexf,
        json, pajek, phylip, steinlib and tsplib. Found from the content and the name by default.
        With choices, a row is a person and their choices in order, of which the first costs 1.
    columns
        The columns of the two ends and, unless every edge weighs 1, the weight: names or
        numbers from 1, joined by commas. For choices: the person's column, then those of the
        choices.
    weight
        The column, the attribute of edges, or the array of an npz file that holds the weights.
    header
        Whether the first row of a table names its columns.
    skip_lines
        The number of lines to ignore above a table.
    separator
        The character between cells, or the word tab or space.
    decimal
        The decimal mark: a point or a comma.
    encoding
        The text encoding, such as cp1251.
    sheet
        The sheet of a workbook, by name.
    bipartite
        Match rows against columns, or the first column's names against the second's.
    signed
        Keep the signs of Matrix Market entries instead of taking magnitudes.
    no_edge
        The weight that stands for no edge, such as 0, -1, 999999 or x.
    arcs
        What a pair weighs that has an arc in each direction: best, which is the default, or the
        sum of its arcs. With mutual, it is the sum, and a pair without both directions is no edge.
    points
        Each row is a point, and any two are a pair that weighs their distance. With this,
        --columns names the coordinates.
    metric
        The distance between points: euclidean, which is the default, sqeuclidean, manhattan,
        mahalanobis, or haversine for latitude and longitude. It implies --points.
    group
        A column with two values, such as treated and control. Each pair is then a point of one
        group and a point of the other. It implies --points.
    """

    format: str | None = None
    columns: str | None = None
    weight: str | None = None
    header: bool | None = None
    skip_lines: int = 0
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    bipartite: bool = False
    signed: bool = False
    no_edge: str | int | float | None = None
    arcs: str | None = None
    points: bool = False
    metric: str | None = None
    group: str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "no_edge", _marker(self.no_edge))
        if self.wants_points:
            self.refuse("points", "weight", "bipartite", "no_edge", "arcs")
            if self.format not in (None, "tsplib"):
                raise InputError(f"points are read from a table, not from the format {self.format}")
        elif (
            self.columns is not None
            and self.format != "choices"
            and len(self.column_list) not in (2, 3)
        ):
            raise _unfit("columns", "two ends and perhaps a weight, such as 1,2,3", self.columns)
        if len(self.column_list) == 3 and self.weight is not None:
            both = f"{option('columns')} and {option('weight')}"
            raise InputError(f"{both} both name the weight; give one of them")
        if not isinstance(self.skip_lines, int) or self.skip_lines < 0:
            raise _unfit("skip_lines", "0 or more", self.skip_lines)
        if self.arcs not in (None, "best", "sum", "mutual"):
            raise _unfit("arcs", "best, sum or mutual", self.arcs)
        if self.decimal not in (None, ".", ","):
            raise _unfit("decimal", "'.' or ','", self.decimal)
        mark = self.separator_mark
        if mark is not None and (len(str(mark)) != 1 or mark not in _SEPARATORS):
            raise _unfit("separator", "a punctuation mark, tab or space", mark)
        try:
            codecs.lookup(str(self.encoding or "utf-8"))
        except (LookupError, ValueError):
            raise InputError(f"there is no encoding {self.encoding!r}") from None

    def refuse(self, kind: str, *names: str) -> None:
        """Raise `InputError` if one of these options is given, as it does not apply to `kind`."""
        for name in names:
            if (value := getattr(self, name)) != getattr(ReadOptions, name):
                shown = value if name == "format" or isinstance(value, bool) else None
                raise InputError(f"{option(name, shown)} does not apply to {kind}")

    def allow_only(self, kind: str, *names: str) -> None:
        self.refuse(kind, *(name for name in self.given if name not in names))

    @property
    def given(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        changed = (one.name for one in fields(self) if getattr(self, one.name) != one.default)
        return {name: getattr(self, name) for name in changed}

    @property
    def wants_points(self) -> bool:
        return self.points or self.metric is not None or self.group is not None

    @property
    def wants_edges(self) -> bool:
        """Whether the options say that a table lists edges."""
        names_columns = self.columns is not None or self.weight is not None
        is_other = self.format in ("matrix", "choices")
        return self.format in ("edges", "counts") or (names_columns and not is_other)

    @property
    def column_list(self) -> Sequence[object]:
        """`columns` one by one. From Python they may come as a list already."""
        return self.columns.split(",") if isinstance(self.columns, str) else self.columns or ()

    @property
    def separator_mark(self) -> str | None:
        return {"tab": "\t", "\\t": "\t", "space": " "}.get(str(self.separator), self.separator)


def _unfit(name: str, wanted: str, value: object) -> InputError:
    return InputError(f"{option(name)} takes {wanted}, not {value!r}")


def _marker(value: object) -> str | int | float | None:
    """A finite number as a number, and anything else as a word, so that JSON can hold it."""
    if value is None:
        return None
    if not isinstance(value, str | numbers.Real):
        raise _unfit("no_edge", "a number or a word", value)
    if isinstance(value, numbers.Integral):
        return int(value)
    word = value.strip() if isinstance(value, str) else repr(float(value))
    number = number_or_text(word)
    return number if isinstance(number, str) or abs(number) < math.inf else str(number)


_SEPARATORS = set("\t !$&'*,/:;<=>?@\\^_`|~")
