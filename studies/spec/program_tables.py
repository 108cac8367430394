"""Reads the keys by which a spec declares a program."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...algorithms.streaming.stream import EDGE_ORDERS
from ...graphs import InputError
from ...graphs.arguments import look_up
from ...graphs.text import quoted
from ..external.dependencies import find_program
from ..external.program_files import FORMATS
from ..external.programs import PROVIDED, Program, placeholders
from .toml_table import SpecError, Table, at, find_objective, scalar, text

_KEYS = ("command", "format", "seconds_pattern", "weight_pattern")
# A spec may be older than these keys. One that its command uses is an option of the program.
_KEYS_UNLESS_USED = ("objectives", "counter_patterns", "progress_pattern")


def program_keys(table: Table) -> list[str]:
    """The keys that describe the program, and are not swept."""
    used = _placeholders_in(table)
    return [*_KEYS, *(key for key in _KEYS_UNLESS_USED if key not in used)]


def read_program(table: Table, folder: Path, other_keys: Sequence[str]) -> Program:
    """`other_keys` are those that the table of any user's algorithm may have."""
    used, ours = _placeholders_in(table), [*other_keys, *program_keys(table)]
    options = [key for key in table.values if key not in ours]
    table.each("command", lambda word: placeholders(str(word), [*PROVIDED, *options]))
    for option in options:
        if option in PROVIDED:
            raise SpecError(f"{table.key_of(option)}: {{{option}}} is not the algorithm's to set")
    # An option that the command never uses is more likely a misspelt key.
    allowed = [*ours, "edge_order", *used]
    table.allow_only(allowed, "there is no such key, nor such a placeholder in the command")
    if "edge_order" not in used:
        table.each("edge_order", lambda order: look_up("edge order", text(order), EDGE_ORDERS))
    own = Table({key: table.values[key] for key in ours if key in table}, table.key)
    format = own.get("format", text, "dimacs")
    with at(own.key_of("format")):
        look_up("format", format, FORMATS)
    counters = Table(own.values.get("counter_patterns", {}), own.key_of("counter_patterns"))
    return Program(
        tuple(own.each("command", _argument)),
        folder,
        format,
        own.get("seconds_pattern", _pattern, None),
        own.get("weight_pattern", _pattern, None),
        objectives=tuple(own.each("objectives", find_objective)),
        counter_patterns={name: counters.get(name, _pattern, "") for name in counters.values},
        progress_pattern=own.get("progress_pattern", _progress_pattern, None),
    )


def require_program(name: str, folder: Path) -> None:
    if find_program(name, folder):
        return
    if not (folder / name).is_file():
        place = f"in {folder}" if "/" in name else "on the PATH"
        advice = "; each argument is an item of its own" if " " in name else ""
        raise InputError(f"there is no program {quoted(name)} {place}{advice}")
    if "/" in name:
        raise InputError(
            f"{folder / name} is not executable; use chmod +x, or name its interpreter"
        )
    raise InputError(f"{quoted(name)} is not on the PATH; for the file beside the spec, ./{name}")


def _placeholders_in(table: Table) -> list[str]:
    if sys.platform == "win32":
        raise SpecError(f"{table.key_of('command')}: programs need Linux, macOS or WSL")
    if not isinstance(table.values["command"], list):
        example = '["./solver", "{graph}"]'
        raise SpecError(f"{table.key_of('command')}: expected a list of arguments, as in {example}")
    found = table.each("command", lambda word: placeholders(_argument(word)))
    return [name for names in found for name in names]


def _argument(value: Any) -> str:
    if isinstance(scalar(value), bool) or "\0" in str(value):
        raise InputError(f"expected text in quotes, not {quoted(value)}")
    return str(value)


def _pattern(value: Any) -> str:
    if _compiled(value).groups != 1:
        raise InputError("expected one group around the number, as in 'took ([0-9.]+) s'")
    return value


def _progress_pattern(value: Any) -> str:
    pattern = _compiled(value)
    if pattern.groups != 2 or set(pattern.groupindex) not in (set(), {"seconds", "weight"}):
        raise InputError(
            "expected two groups, the seconds and then the weight, as in"
            " 'at ([0-9.]+) s: weight ([0-9.]+)'; or name them (?P<seconds>…) and (?P<weight>…)"
        )
    return value


def _compiled(value: Any) -> re.Pattern:
    try:
        return re.compile(text(value))
    except re.error as error:
        raise InputError(f"this is no regular expression: {error}") from None
