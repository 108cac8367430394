"""Decides which columns of a table hold the ends and the weight of its edges."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..errors import InputError
from ..text import quoted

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


class Columns(NamedTuple):
    """Positions from 0. Without a weight column, every edge weighs 1."""

    tail: int
    head: int
    weight: int | None


class AmbiguousColumnsError(InputError):
    """The caller adds how to name the columns, which differs for files and DataFrames."""


def name_key(name: object) -> str:
    """A column's name without letter case, punctuation or a unit in brackets."""
    return re.sub(r"[(\[][^()\[\]]*[)\]]|[\W_]", "", str(name).casefold())


def are_column_names(cells: Sequence[str]) -> bool:
    """Whether the cells name the two ends, or the weight beside two other columns."""
    keys = [name_key(cell) for cell in cells]
    return names_the_weight(cells) or bool(_named_ends(keys) or _paired_ends(keys))


def names_the_weight(cells: Sequence[str]) -> bool:
    return len(cells) >= 3 and any(
        name_key(cell) in names for names in _WEIGHT_NAMES for cell in cells
    )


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


def describe_choice(columns: Columns, names: Sequence[object]) -> list[str]:
    """A note on the columns that were used, unless they are all, and in the usual order."""
    used = [place for place in columns if place is not None]
    if used == list(range(len(names))):
        return []
    weight = "" if columns.weight is None else f" and {_listed(names, used[2:])} as the weight"
    return [f"took the columns {_listed(names, used[:2])} as the ends{weight}"]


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
    shown = [quoted(names[at]) if str(names[at]) else str(at + 1) for at in places[:12]]
    return ", ".join(shown) + (", …" if len(places) > len(shown) else "")
