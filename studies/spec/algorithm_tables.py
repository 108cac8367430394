"""Reads a spec's `algorithms`: names, users' functions and programs, and their swept options."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...algorithms import ALGORITHMS, match
from ...algorithms.match import find_algorithm
from ...graphs import Graph
from ...graphs.text import quoted
from ..external.dependencies import command_files, watched_files
from ..external.function_objects import import_folders, packed
from ..external.functions import Function, find_function, parameter_names
from ..status import RunError
from .configured_algorithms import Claim, Variant, configured
from .program_tables import program_keys, read_program, require_program
from .toml_table import SpecError, Table, as_table, at, boolean, ratio, scalar, text

USERS_KEYS = ("label", "watch", "in_expectation")
GROUPS = ("all", "no-peers")


@dataclass(frozen=True)
class AlgorithmReader:
    """`call(function, *arguments)` runs whatever imports a user's module, as a worker does.

    `functions` are those that the spec gave as objects, by the names that stand for them.
    """

    base: Path
    call: Callable[..., Any]
    functions: Mapping[str, Any] = field(default_factory=dict)
    _packed: dict[str, Function] = field(default_factory=dict)
    _programs: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    _owners: dict[str, str] = field(default_factory=dict)

    def tables(self, parent: Table) -> Iterator[tuple[str, Table]]:
        """Each algorithm's name and table. A program that was declared before needs no more."""
        for key, item in parent.items("algorithms"):
            table = as_table(item, key, "name")
            if "name" not in table:
                raise SpecError(f"{table.key_of('name')}: the algorithm's name is missing")
            for given in table.each("name", text):
                if "command" in table and not self.is_function(given):
                    self._declare(given, table)
                if given in self._programs:
                    inherited = {} if "command" in table else self._programs[given]
                    yield given, Table({**inherited, **table.values}, key)
                    continue
                with at(key):
                    names = [given] if self.is_function(given) else _names(given)
                yield from ((name, table) for name in names)

    def variants(self, name: str, table: Table) -> list[Variant]:
        if name in self._programs:
            ours, variants = list(USERS_KEYS), self._of_program(name, table)
        elif self.is_function(name):
            code = self.function(name, table)
            # A function that has a parameter of such a name gets the key as an option.
            taken = self.in_worker(table, _parameters_of, code)
            ours = [key for key in USERS_KEYS if key not in taken]
            variants = self._of_function(code, table, ours)
        else:
            ours, variants = ["label"], _of_built_in(name, table)
        label = table.get("label", text, None) if "label" in ours else None
        if self._owners.setdefault(label or name, name) != name:
            both = f"{self._owners[label or name]} and {name}"
            raise SpecError(f"{table.key}: {both} would both be shown as {quoted(label or name)}")
        return [dataclasses.replace(variant, shown_as=label) for variant in variants]

    def is_function(self, name: str) -> bool:
        return ":" in name or name in self.functions

    def function(self, name: str, table: Table) -> Function:
        if name not in self.functions:
            return self.in_worker(table, find_function, name, [self.base, *import_folders()])
        if name not in self._packed:
            with at(table.key):
                self._packed[name] = packed(name, self.functions[name], self.call)
        return self._packed[name]

    def in_worker(self, table: Table, function: Callable, *arguments: object) -> Any:
        try:
            with at(table.key):
                return self.call(function, *arguments)
        except RunError as error:
            raise SpecError(f"{table.key}: {error.detail}") from None

    def watched(self, table: Table) -> list[Path]:
        found = table.each("watch", lambda pattern: watched_files(text(pattern), self.base))
        return [path for paths in found for path in paths]

    def _declare(self, name: str, table: Table) -> None:
        if name in ALGORITHMS or name in GROUPS:
            raise SpecError(f"{table.key_of('name')}: {name!r} is one of ours; choose another name")
        if self._programs.setdefault(name, table.values)["command"] != table.values["command"]:
            raise SpecError(f"{table.key}: there is another command of the name {quoted(name)}")

    def _of_function(self, code: Function, table: Table, ours: Sequence[str]) -> list[Variant]:
        if isinstance(table.values.get("command"), list) and "{graph}" in table.values["command"]:
            rule = "a program's name must not have a colon, nor be that of a function"
            raise SpecError(f"{table.key_of('name')}: {rule}")
        code = code.watching(self.watched(table) if "watch" in ours else [])
        return [
            self.in_worker(table, configured, code.name, options, code, _claim(table, ours))
            for options in _swept(table, ["guarantee", *ours])
        ]

    def _of_program(self, name: str, table: Table) -> list[Variant]:
        program = read_program(table, self.base, ["name", "guarantee", *USERS_KEYS])
        variants = []
        for options in _swept(table, ["guarantee", *USERS_KEYS, *program_keys(table)]):
            words = program.words(options)
            with at(f"{table.key_of('command')}[0]"):
                require_program(words[0], self.base)
            code, named = command_files(words, self.base)
            files = (*code, *self.watched(table))
            found = dataclasses.replace(program, files=files, named_files=tuple(named))
            with at(table.key):
                variants.append(configured(name, options, found, _claim(table, USERS_KEYS)))
        return variants


def _names(given: str) -> list[str]:
    if given == "all":
        return [name for name, algorithm in ALGORITHMS.items() if algorithm.missing() is None]
    if given == "no-peers":
        return [name for name, algorithm in ALGORITHMS.items() if not algorithm.peer]
    return [find_algorithm(given).name]


def _swept(table: Table, ours: Sequence[str]) -> list[dict[str, Any]]:
    return table.combinations({key: scalar for key in table.values if key not in ("name", *ours)})


def _claim(table: Table, ours: Sequence[str]) -> Claim:
    in_expectation = "in_expectation" in ours and table.get("in_expectation", boolean, False)
    return Claim(table.get("guarantee", ratio, 0.0), in_expectation)


def _parameters_of(code: Function) -> list[str]:
    return parameter_names(code.load())


def _of_built_in(name: str, table: Table) -> list[Variant]:
    settings = _swept(table, ["label"])
    for key, value in dict.fromkeys(item for options in settings for item in options.items()):
        with at(table.key_of(key)):
            configured(name, {key: value})
            if key not in ("epsilon", "threads"):
                # An algorithm checks its own options, and only when it runs.
                match(Graph.from_edges([], [], n=2), name, **{key: value})
    is_incidental = name not in table.each("name", text)
    return [
        dataclasses.replace(configured(name, options), is_incidental=is_incidental)
        for options in settings
    ]
