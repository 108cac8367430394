"""Frozen dataclasses, made quickly."""

from typing import Any, TypeVar

Record = TypeVar("Record")

_new, _set = object.__new__, object.__setattr__


def without_init(kind: type[Record], fields: dict[str, Any]) -> Record:
    """An instance that keeps this dict, for which neither `__init__` nor `__post_init__` runs.

    A frozen class's own `__init__` sets field after field, and those of one small `match` would
    take longer than its search. A field that is left out must have a plain default.
    """
    record = _new(kind)
    _set(record, "__dict__", fields)
    return record
