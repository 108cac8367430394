"""Reads an instance's `capacity` and `minimum`. A list of either is swept."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ...graphs import InputError
from ..external.contents import Contents
from .python_values import Held
from .toml_table import Table, whole

KEYS = ("capacity", "minimum")
_SIDES = ("rows", "columns")


@dataclass(frozen=True)
class CapacityKeys:
    """`given` are arguments of `match`. `shown` names each, and differs wherever that does."""

    given: Mapping[str, Any] = field(default_factory=dict, compare=False)
    shown: Mapping[str, str] = field(default_factory=dict)


def read_capacities(table: Table, taken: Iterable[str] = ()) -> list[CapacityKeys]:
    """Every combination. `taken` are the keys that a user's generator has as its own options."""
    return [
        CapacityKeys(given, {key: _shown(value) for key, value in given.items()})
        for given in table.combinations({key: _counts for key in KEYS if key not in taken})
    ]


def _counts(value: Any) -> Any:
    """A count for all, one for each of `rows` and `columns`, or one for each label."""
    if isinstance(value, Held):
        value = value.source
        if not isinstance(value, Mapping) or not value.keys() <= set(_SIDES):
            return value
    if not isinstance(value, Mapping):
        return value if value == math.inf else whole(0)(value)
    if not value:
        raise InputError("the table is empty")
    counts = {key: _counts(count) for key, count in value.items()}
    return tuple(map(counts.get, _SIDES)) if counts.keys() <= set(_SIDES) else counts


def _shown(value: Any) -> str:
    if isinstance(value, tuple):
        return "/".join("default" if side is None else _shown(side) for side in value)
    return str(value) if isinstance(value, int | float) else f"#{Contents().digest(value)[:8]}"
