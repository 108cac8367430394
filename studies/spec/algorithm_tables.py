"""Reads a spec's `algorithms`: names, users' functions and programs, and their swept options."""

import dataclasses
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...algorithms import ALGORITHMS, match
from ...algorithms.match import find_algorithm
from ...graphs import Graph, InputError
from ...graphs.arguments import look_up
from ...graphs.text import quoted
from ..external.dependencies import command_files, find_program, watched_files
from ..external.functions import Function, find_function, parameter_names
from ..external.program_files import FORMATS
from ..external.programs import PROVIDED, Program, placeholders
from ..status import RunError
from .configured_algorithms import Claim, Variant, configured
from .toml_table import SpecError, Table, as_table, at, boolean, ratio, scalar, text

_USERS_KEYS = ("label", "watch", "in_expectation")
_PROGRAM_KEYS = ("command", "format", "seconds_pattern", "weight_pattern")
_GROUPS = ("all", "no-peers")


@dataclass(frozen=True)
class AlgorithmReader:
    """`call(function, *arguments)` runs whatever imports a user's module, as a worker does."""

    base: Path
    call: Callable[..., Any]
    _programs: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    _owners: dict[str, str] = field(default_factory=dict)

    def tables(self, parent: Table) -> Iterator[tuple[str, Table]]:
        """Each algorithm's name and table. A program that was declared before needs no more."""
        for key, item in parent.items("algorithms"):
            table = as_table(item, key, "name")
            if "name" not in table:
                raise SpecError(f"{table.key_of('name')}: the algorithm's name is missing")
            for given in table.each("name", text):
                if "command" in table and ":" not in given:
                    self._declare(given, table)
                if given in self._programs:
                    inherited = {} if "command" in table else self._programs[given]
                    yield given, Table({**inherited, **table.values}, key)
                    continue
                with at(key):
                    names = _names(given)
                yield from ((name, table) for name in names)

    def variants(self, name: str, table: Table) -> list[Variant]:
        if name in self._programs:
            ours, variants = [*_USERS_KEYS, *_PROGRAM_KEYS], self._of_program(name, table)
        elif ":" in name:
            # A function that has a parameter of such a name gets the key as an option.
            taken = self.in_worker(table, _parameters_of, name, self.folders)
            ours = [key for key in _USERS_KEYS if key not in taken]
            variants = self._of_function(name, table, ours)
        else:
            ours, variants = ["label"], _of_built_in(name, table)
        label = table.get("label", text, None) if "label" in ours else None
        if self._owners.setdefault(label or name, name) != name:
            both = f"{self._owners[label or name]} and {name}"
            raise SpecError(f"{table.key}: {both} would both be shown as {quoted(label or name)}")
        return [dataclasses.replace(variant, shown_as=label) for variant in variants]

    @property
    def folders(self) -> list[Path]:
        return [self.base, Path.cwd()]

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
        if name in ALGORITHMS or name in _GROUPS:
            raise SpecError(f"{table.key_of('name')}: {name!r} is one of ours; choose another name")
        if self._programs.setdefault(name, table.values)["command"] != table.values["command"]:
            raise SpecError(f"{table.key}: there is another command of the name {quoted(name)}")

    def _of_function(self, name: str, table: Table, ours: Sequence[str]) -> list[Variant]:
        if isinstance(table.values.get("command"), list) and "{graph}" in table.values["command"]:
            raise SpecError(f"{table.key_of('name')}: a program's name must not have a colon")
        watched = self.watched(table) if "watch" in ours else []
        code = self.in_worker(table, find_function, name, self.folders, watched)
        return [
            self.in_worker(table, configured, name, options, code, _claim(table, ours))
            for options in _swept(table, ["guarantee", *ours])
        ]

    def _of_program(self, name: str, table: Table) -> list[Variant]:
        settings = _swept(table, ["guarantee", *_USERS_KEYS, *_PROGRAM_KEYS])
        program = _program(table, self.base, list(settings[0]))
        variants = []
        for options in settings:
            words = program.words(options)
            with at(f"{table.key_of('command')}[0]"):
                _require_program(words[0], self.base)
            code, named = command_files(words, self.base)
            files = (*code, *self.watched(table))
            found = dataclasses.replace(program, files=files, named_files=tuple(named))
            with at(table.key):
                variants.append(configured(name, options, found, _claim(table, _USERS_KEYS)))
        return variants


def _names(given: str) -> list[str]:
    if given == "all":
        return [name for name, algorithm in ALGORITHMS.items() if algorithm.missing() is None]
    if given == "no-peers":
        return [name for name, algorithm in ALGORITHMS.items() if not algorithm.peer]
    return [given if ":" in given else find_algorithm(given).name]


def _swept(table: Table, ours: Sequence[str]) -> list[dict[str, Any]]:
    return table.combinations({key: scalar for key in table.values if key not in ("name", *ours)})


def _claim(table: Table, ours: Sequence[str]) -> Claim:
    in_expectation = "in_expectation" in ours and table.get("in_expectation", boolean, False)
    return Claim(table.get("guarantee", ratio, 0.0), in_expectation)


def _parameters_of(name: str, folders: Sequence[Path]) -> list[str]:
    return parameter_names(Function(name, tuple(folders)).load())


def _of_built_in(name: str, table: Table) -> list[Variant]:
    settings = _swept(table, ["label"])
    for key, value in dict.fromkeys(item for options in settings for item in options.items()):
        with at(table.key_of(key)):
            configured(name, {key: value})
            if key not in ("epsilon", "threads"):
                # An algorithm checks its own options, and only when it runs.
                match(Graph.from_edges([], [], n=2), name, **{key: value})
    is_incidental = ALGORITHMS[name].takes_matrices and name not in table.each("name", text)
    return [
        dataclasses.replace(configured(name, options), only_on_matrices=is_incidental)
        for options in settings
    ]


def _program(table: Table, folder: Path, options: Sequence[str]) -> Program:
    if sys.platform == "win32":
        raise SpecError(f"{table.key_of('command')}: programs need Linux, macOS or WSL")
    if not isinstance(table.values["command"], list):
        example = '["./solver", "{graph}"]'
        raise SpecError(f"{table.key_of('command')}: expected a list of arguments, as in {example}")
    command = table.each("command", _argument)
    used = table.each("command", lambda word: placeholders(str(word), [*PROVIDED, *options]))
    for option in options:
        if option in PROVIDED:
            raise SpecError(f"{table.key_of(option)}: {{{option}}} is not the algorithm's to set")
    # An option that the command never uses is more likely a misspelt key.
    keys = ["name", "guarantee", *_USERS_KEYS, *_PROGRAM_KEYS]
    allowed = [*keys, *(name for names in used for name in names)]
    table.allow_only(allowed, "there is no such key, nor such a placeholder in the command")
    format = table.get("format", text, "dimacs")
    with at(table.key_of("format")):
        look_up("format", format, FORMATS)
    patterns = (table.get(key, _pattern, None) for key in ("seconds_pattern", "weight_pattern"))
    return Program(tuple(command), folder, format, next(patterns), next(patterns))


def _argument(value: Any) -> str:
    if isinstance(scalar(value), bool) or "\0" in str(value):
        raise InputError(f"expected text in quotes, not {quoted(value)}")
    return str(value)


def _pattern(value: Any) -> str:
    try:
        groups = re.compile(text(value)).groups
    except re.error as error:
        raise InputError(f"this is no regular expression: {error}") from None
    if groups != 1:
        raise InputError("expected one group around the number, as in 'took ([0-9.]+) s'")
    return value


def _require_program(name: str, folder: Path) -> None:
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
