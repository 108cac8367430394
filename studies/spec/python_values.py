"""Turns a spec that is a Python dict into the values that TOML gives, and names its objects."""

import enum
import itertools
import numbers
import os
from collections.abc import Container, Mapping
from typing import Any

import numpy as np

from ...algorithms import ALGORITHMS, Algorithm
from ...generators import FAMILIES
from ..external.function_objects import module_of, name_of
from .algorithm_tables import GROUPS
from .toml_table import SpecError

# The keys whose values may be functions.
_NAMING_KEYS = ("algorithms", "name", "generator")


class Held:
    """An instance's graph or capacities, which no reading of the spec may take for a sweep."""

    def __init__(self, source: Any) -> None:
        self.source = source

    def __repr__(self) -> str:
        return f"<{type(self.source).__name__}>"


def plain_spec(spec: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The spec with a name in the place of each function, and the functions by name."""
    functions: dict[str, Any] = {}

    def plain(value: Any, key: str) -> Any:
        if key in _NAMING_KEYS and (callable(value) or isinstance(value, Algorithm)):
            return _named(value, functions)
        if isinstance(value, np.ndarray | np.generic) and key != "instances":
            value = value.tolist()
        if isinstance(value, list | tuple | range):
            return [plain(item, key) for item in value]
        if key == "instances" and not isinstance(value, str | os.PathLike | Mapping):
            value = {"graph": value}
        if isinstance(value, Mapping):
            return table(value, _held_keys(value) if key == "instances" else [])
        if isinstance(value, enum.Enum):
            return value.value
        return os.fspath(value) if isinstance(value, os.PathLike) else value

    def table(values: Mapping[Any, Any], held: Container[str] = ()) -> dict[str, Any]:
        if strays := [key for key in values if not isinstance(key, str)]:
            raise SpecError(f"a key must be text, not {strays[0]!r}; give a graph as 'graph'")
        return {
            key: Held(value) if key in held else plain(value, key) for key, value in values.items()
        }

    return table(spec), functions


def _held_keys(instance: Mapping[str, Any]) -> list[str]:
    """A user's generator may have options of these names, and those are swept like any other."""
    generators = instance.get("generator", [])
    names = generators if isinstance(generators, list | tuple) else [generators]
    if not all(isinstance(name, str) and name in FAMILIES for name in names):
        return []
    counts = [key for key in ("capacity", "minimum") if key in instance]
    held = [
        key for key in counts if not isinstance(instance[key], numbers.Real | str | list | range)
    ]
    return held if names else [*held, "graph"]


def _named(function: Any, functions: dict[str, Any]) -> str:
    """Its own name, unless that is one of ours or belongs to another function."""
    name = name_of(function)
    if ALGORITHMS.get(name) is function:
        return name
    if name in (*ALGORITHMS, *GROUPS, *FAMILIES):
        name = f"{module_of(function)}:{name}"
    names = itertools.chain([name], (f"{name}-{number}" for number in itertools.count(2)))
    return next(name for name in names if functions.setdefault(name, function) is function)
