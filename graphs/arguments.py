"""Checks of the arguments that the public functions share."""

import difflib
import numbers
from collections.abc import Mapping
from typing import Any, TypeVar

from .errors import InputError

Entry = TypeVar("Entry")


def look_up(what: str, name: str, table: Mapping[str, Entry]) -> Entry:
    """The entry of that name, or an error that suggests the nearest one."""
    if isinstance(name, str) and name in table:
        return table[name]
    nearest = difflib.get_close_matches(str(name), table, n=1)
    hint = f"did you mean {nearest[0]!r}?" if nearest else f"choose from {', '.join(table)}"
    raise InputError(f"there is no {what} {name!r}; {hint}")


def whole_number(name: str, value: Any, least: int, most_bits: int = 64) -> int:
    """The value as an int. A float such as 1e6 will do."""
    if type(value) is int and least <= value <= 1 << most_bits:
        return value
    is_number = type(value) is not bool and isinstance(value, (int, numbers.Real))
    if not is_number or not least <= value <= 1 << most_bits or value != int(value):
        bounds = f"from {least} to 2**{most_bits}"
        raise InputError(f"{name} must be a whole number {bounds}, not {value!r}")
    return int(value)
