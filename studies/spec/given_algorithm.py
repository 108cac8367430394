"""Whatever a spec takes as an algorithm, made ready for one call of `match` in this process."""

import operator
import pkgutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...algorithms import Algorithm, Objective
from ...algorithms.match import find_algorithm
from ...algorithms.reading import READING_OPTIONS
from ...graphs import InputError
from ..external.function_objects import name_of
from ..external.functions import function_algorithm, parameter_names, takes_any_option
from .algorithm_tables import USERS_KEYS, AlgorithmReader
from .python_values import plain_spec
from .toml_table import Table, find_objective, ratio

# `match` takes these itself, and hands them on to an algorithm that has them.
_OF_THE_CALL = ("objective", "seed", "threads", "size")
# It takes these too, unless the algorithm can. They may have been its options first.
_OF_THE_PROBLEM = ("capacity", "minimum", "cutoff", *READING_OPTIONS)


def given_algorithm(given: Any, arguments: Mapping[str, Any]) -> tuple[Algorithm, dict[str, Any]]:
    """The algorithm, and the arguments for `match`. Those of the call override a table's."""
    table = dict(given) if isinstance(given, Mapping) else {"name": given}
    unset = [key for key in (*_OF_THE_CALL, "epsilon") if arguments.get(key) is None]
    arguments = {key: value for key, value in arguments.items() if key not in unset}
    objective = find_objective(arguments.get("objective", Objective.MAX_WEIGHT))
    if "command" in table and isinstance(table.get("name"), str):
        text = str(table["command"])
        ours = [key for key in _OF_THE_PROBLEM if key not in table and f"{{{key}}}" not in text]
        options = {k: v for k, v in arguments.items() if k not in (*_OF_THE_CALL, *ours)}
        return _program(table | options, objective), arguments
    found = _found(table.pop("name", None))
    taken = parameter_names(found)
    claim = Table(table, "algorithm").get("guarantee", ratio, 0.0)
    for key in {"guarantee", *USERS_KEYS} - set(taken):
        table.pop(key, None)
    arguments = table | arguments
    if isinstance(found, Algorithm):
        return found, arguments
    # The function is told its seed and objective by other means.
    ours = [key for key in _OF_THE_CALL if key not in {"threads", "size"}.intersection(taken)]
    if not takes_any_option(found):
        ours += [key for key in _OF_THE_PROBLEM if key not in taken]
    options = {key: value for key, value in arguments.items() if key not in ours}
    return function_algorithm(name_of(found), found, options, claim, objective), arguments


def _found(name: Any) -> Any:
    if callable(name) or isinstance(name, Algorithm):
        return name
    if not isinstance(name, str):
        raise InputError(
            "an algorithm is a name, a function, an Algorithm, or a dict with one of those as"
            f" its 'name', not {type(name).__name__}"
        )
    if ":" not in name:
        return find_algorithm(name)
    try:
        return pkgutil.resolve_name(name)
    except (ImportError, AttributeError, ValueError) as error:
        raise InputError(f"cannot import {name}: {type(error).__name__}: {error}") from None


def _program(values: Mapping[str, Any], objective: Objective) -> Algorithm:
    reader = AlgorithmReader(Path.cwd(), operator.call)
    spec, _ = plain_spec({"algorithms": values})
    [(name, table)] = reader.tables(Table(spec))
    first, *others = reader.variants(name, table)
    if others:
        raise InputError(f"{name} has a list of settings, and only a study sweeps them")
    return first.algorithm(objective)
