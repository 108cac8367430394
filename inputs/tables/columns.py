"""What a table's header says: which columns hold the ends and the weight, or that none does."""

import re
import string
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError
from ...graphs.notes import left_unused, listed, read_as
from ...graphs.text import name_key, quoted
from ..drafts import EdgeTable
from ..spelling import option
from .table import sample_of

_END_NAMES = [
    ({"source", "src", "from", "origin"}, {"target", "dst", "dest", "destination", "to"}),
    ({"u"}, {"v"}),
    ({"i"}, {"j"}),
    ({"tail"}, {"head"}),
    ({"row"}, {"col", "column"}),
]
# What follows an end's name, as in FromNodeId.
_END_SUFFIX = re.compile(r"(node|vertex)?(id|name)?$")
# Two names that differ in these endings, as in player1 and player2, are a pair.
_PAIR_ENDINGS = [("1", "2"), ("a", "b")]
_WEIGHT_NAMES = [
    {"weight", "weights", "edgeweight"},
    {"w", "wt", "score", "cost", "distance", "dist", "length", "similarity", "value", "rating"},
]
_ROW_NUMBER_NAMES = {"", "id", "edgeid", "index", "no", "unnamed0"}
# What R, polars, Arrow, Excel and pandas call columns that have no name.
_DEFAULT_NAME = re.compile(r"(v|x|f|col|column|var|field|unnamed)?[0-9]{1,9}")
_SERIES_MEMBER = re.compile(r"(.*?)([0-9]{1,9}|[a-z])")
# What spreadsheets and textbooks put in the last row or column of a matrix.
MARGIN_NAMES = {
    *("total", "totals", "grandtotal", "rowtotal", "columntotal", "sum", "all", "summe", "gesamt"),
    *("gesamtergebnis", "average", "mean", "min", "max", "supply", "demand", "capacity"),
}
_SIZE_NAME = re.compile(
    r"(max|min)(imum)?(\w{3,}s|size|people|group\w*|number\w*|no|count|load)?|\w*capacit(y|ies)"
    r"|cap|quota|limit|(group|team|class)?size|supply|demand|vacancies|openings"
    r"|(number|num|no)of\w+|\w+(needed|required)"
    r"|(available|free|num|numberof|noof)?(slots|seats|places|spots|spaces|positions)(available)?"
)
# Ends that are called so are of one kind.
_ONE_KIND = {"start", "begin", "first", "parent", "home", "white", "sender"}


class Columns(NamedTuple):
    """Positions from 0. Without a weight column, every edge weighs 1."""

    tail: int
    head: int
    weight: int | None


class Naming(NamedTuple):
    """What a header names. A `series` such as T1, T2, T3 holds no `pair` and no `weight`."""

    ends: bool
    pair: bool
    weight: bool
    series: bool
    text_series: bool


class AmbiguousColumnsError(InputError):
    """The caller adds how to name the columns, which differs for files and DataFrames."""


def are_column_names(cells: Sequence[str]) -> bool:
    """Whether the cells name the two ends, or the weight beside two other columns."""
    keys = [name_key(cell) for cell in cells]
    return names_the_weight(cells) or bool(_named_ends(keys) or _paired_ends(keys))


def are_end_names(tail: object, head: object) -> bool:
    return are_column_names([str(tail), str(head)])


def naming_of(names: Sequence[str], numeric: range) -> Naming:
    """`numeric` are the columns that could be those of a matrix."""
    keys = [name_key(name) for name in names]
    own = [keys[place] for place in numeric]
    if are_default_names([key for key in keys if key]):
        return Naming(False, False, False, False, False)
    series = is_series(own) or is_series(own[1:])
    is_listed = not (series or are_default_names(own))
    weight = is_listed and any(key in known for known in _WEIGHT_NAMES for key in own)
    pair = _paired_ends(keys)
    text_series = pair is not None and pair[0] + 2 not in numeric and is_series(keys[pair[0] :][:3])
    return Naming(bool(_named_ends(keys)), is_listed and bool(pair), weight, series, text_series)


def name_two_kinds(tail: object, head: object) -> bool:
    """Whether the ends' columns are called like worker and task, and not like source and target."""
    keys = [name_key(tail), name_key(head)]
    if not all(keys) or are_default_names(keys) or _paired_ends(keys) or max(map(len, keys)) < 3:
        return False
    return keys[0] == "row" or not (
        _named_ends(keys) or _END_SUFFIX.sub("", keys[0]) in {"", *_ONE_KIND}
    )


def is_size_name(name: object) -> bool:
    """Whether a column of this name would say how many partners a row may have."""
    return isinstance(name, str) and bool(_SIZE_NAME.fullmatch(name_key(name)))


def is_series(names: Sequence[str]) -> bool:
    """Whether three or more names differ only in a last number, or in letters that follow on."""
    keys = [key for key in map(name_key, names) if key not in MARGIN_NAMES]
    members = [found for key in keys if (found := _SERIES_MEMBER.fullmatch(key))]
    if not 3 <= len(keys) == len(members) or len({found[1] for found in members}) > 1:
        return False
    endings = [found[2] for found in members]
    if all(map(str.isdigit, endings)):
        return not are_default_names(keys)
    return "".join(endings) in string.ascii_lowercase


def are_default_names(names: Sequence[str]) -> bool:
    """Whether the names only count, as 1, 2, 3 and V1, V2, V3 do."""
    if not names or not _DEFAULT_NAME.fullmatch(name_key(names[0])):
        return False
    keys = [name_key(name) for name in names]
    if not all(map(_DEFAULT_NAME.fullmatch, keys)):
        return False
    numbers = [int(key.lstrip(string.ascii_lowercase)) for key in keys]
    return numbers[0] <= 2 and numbers == list(range(numbers[0], numbers[0] + len(keys)))


def numbers_rows(name: str) -> bool:
    """Whether a column of this name identifies the rows, as `id` and pandas' index do."""
    return name_key(name) in _ROW_NUMBER_NAMES


def is_weight_name(name: object) -> bool:
    return any(name_key(name) in known for known in _WEIGHT_NAMES)


def names_the_weight(cells: Sequence[str]) -> bool:
    return len(cells) >= 3 and any(map(is_weight_name, cells))


def find_column(wanted: object, names: Sequence[object]) -> int:
    """The position of the column with this name, or else with this number, counted from 1."""
    for spelling in (str, lambda name: str(name).strip().casefold()):
        found = [place for place, name in enumerate(names) if spelling(name) == spelling(wanted)]
        if len(found) > 1:
            raise InputError(f"{len(found)} columns are called {quoted(wanted)}; give a number")
        if found:
            return found[0]
    if re.fullmatch("[0-9]{1,9}", str(wanted)) and 1 <= int(str(wanted)) <= len(names):
        return int(str(wanted)) - 1
    known = _listed(names, range(len(names)))
    raise InputError(f"there is no column {quoted(wanted)}; the columns are {known}")


def stated_columns(wanted: Sequence[object], weight: object, names: Sequence[object]) -> Columns:
    """The columns that the caller named."""
    named = None if weight is None else find_column(weight, names)
    tail, head, *third = (find_column(name, names) for name in wanted)
    if len({tail, head, *third, named}) < 3 + len(third):
        raise InputError(f"{option('columns')} names a column twice")
    return Columns(tail, head, third[0] if third else named)


def choose_columns(
    names: Sequence[object], numeric: Collection[int], weight: int | None = None
) -> Columns:
    """Go by the names, otherwise take the first three. `numeric` columns hold numbers."""
    if len(names) < 2:
        raise InputError("an edge table needs two columns for the ends of its edges")
    keys = [name_key(name) for name in names]
    if weight is None:
        weight = _named_weight(names, keys)
    others = [place for place in range(len(keys)) if place != weight]
    ends = _named_ends(keys)
    paired = _paired_ends(keys)
    # Later columns such as age1 and age2 do not displace a plain first three.
    if not ends and paired and (min(paired) < 2 or 2 not in numeric or weight in (0, 1)):
        ends = paired
    if ends and weight not in ends:
        if weight is None:
            weight = _unnamed_weight(names, [at for at in others if at not in ends], numeric)
        return Columns(*ends, weight)
    if len(keys) > 3 and any(keys) and keys[0] in _ROW_NUMBER_NAMES and _counts_rows(keys, numeric):
        others = [place for place in others if place]
    if weight is None:
        return Columns(others[0], others[1], others[2] if len(others) > 2 else None)
    if len(others) < 2:
        raise InputError("an edge table needs two columns of ends beside its weights")
    if len(others) > 2 and weight < others[1]:
        raise AmbiguousColumnsError(f"any two of {_listed(names, others)} could be the ends")
    return Columns(others[0], others[1], weight)


def describe_choice(
    columns: Columns, names: Sequence[object], empty: Collection[int] = ()
) -> list[str]:
    """Notes on the columns that were read, and on the others unless they are `empty`."""
    shown = [str(name) or place + 1 for place, name in enumerate(names)]
    used = [place for place in columns if place is not None]
    others = [name for at, name in enumerate(shown) if at not in used and at not in empty]
    reading = read_as(f"edges from the columns {listed([shown[place] for place in used])}")
    return [reading, *left_unused("column", others)]


def edge_table(columns: Columns, names: Sequence[object], others: NDArray) -> EdgeTable:
    """`others` are the first cells of the columns that are not read."""
    numbers, is_text = sample_of(others)
    unused = [name if name != "" else at + 1 for at, name in enumerate(names) if at not in columns]
    holds_numbers = ~is_text.any(axis=0) & ~np.isnan(numbers).all(axis=0)
    are_default = are_default_names([str(name) for name in names])
    tail, head, weight = ("" if at is None or are_default else names[at] for at in columns)
    found = {unused[at]: numbers[:, at] for at in np.flatnonzero(holds_numbers)}
    return EdgeTable(tail, head, weight, found)


def _counts_rows(keys: list[str], numeric: Collection[int]) -> bool:
    """Whether a first column with a name like `id` numbers the rows, and names no end."""
    if 2 not in numeric or not keys[0] or keys[0] != "id":
        return True
    if keys[2] in set().union(*_WEIGHT_NAMES):
        return False
    raise AmbiguousColumnsError("the column 'id' could number the rows or name an end")


def _named_ends(keys: list[str]) -> tuple[int, int] | None:
    stems = [_END_SUFFIX.sub("", key, count=1) for key in keys]
    for tail_names, head_names in _END_NAMES:
        tails = [place for place, stem in enumerate(stems) if stem in tail_names]
        heads = [place for place, stem in enumerate(stems) if stem in head_names]
        if tails and heads:
            return tails[0], heads[0]
    return None


def _paired_ends(keys: list[str]) -> tuple[int, int] | None:
    places = {key: place for place, key in enumerate(keys)}
    for place, key in enumerate(keys):
        for first, second in _PAIR_ENDINGS:
            if key.endswith(first) and key[:-1] + second in places and not key.isdigit():
                return place, places[key[:-1] + second]
    return None


def _named_weight(names: Sequence[object], keys: list[str]) -> int | None:
    for known in _WEIGHT_NAMES:
        found = [place for place, key in enumerate(keys) if key in known]
        if len(found) > 1:
            raise AmbiguousColumnsError(f"any of {_listed(names, found)} could be the weight")
        if found:
            return found[0]
    return None


def _unnamed_weight(
    names: Sequence[object], others: list[int], numeric: Collection[int]
) -> int | None:
    found = [at for at in others if at in numeric and name_key(names[at]) not in _ROW_NUMBER_NAMES]
    if 2 in others and 2 in numeric and others[0] == 2 and name_key(names[2]) != "id":
        return 2
    if len(found) > 1:
        raise AmbiguousColumnsError(f"any of {_listed(names, found)} could be the weight")
    return found[0] if found else None


def _listed(names: Sequence[object], places: Sequence[int]) -> str:
    return listed([quoted(names[at]) if str(names[at]) else at + 1 for at in places])
