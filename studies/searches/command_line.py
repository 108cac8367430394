"""The options of `check` and `worst-case`, from the command line and back to it."""

import os
import re
import shlex
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ...graphs import Graph, InputError
from ...graphs.text import number_or_text, quoted, terminal_safe
from ...inputs import write_graph
from ..spec.named_algorithm import Choice


def parsed_options(settings: Iterable[str], **others: Any) -> dict[str, Any]:
    """From `NAME=VALUE`, with those of `others` that are not None."""
    options = {name: value for name, value in others.items() if value is not None}
    for setting in settings:
        name, equals, value = setting.partition("=")
        if not name or not equals or name in ("name", "command"):
            raise InputError(f"--option takes an option's NAME=VALUE, not {quoted(setting)}")
        options[name] = _parsed(value)
    return options


def command_for(
    command: str,
    choice: Choice,
    spec: Path | None,
    flags: Mapping[str, object],
    given: Iterable[str],
) -> str:
    """The command line that runs this very setting. `given` are the user's own options."""
    variant = choice.variant
    # A label picks one table of the spec, where a name may stand in several.
    words = ["mwmlab", command, variant.shown_as if spec and variant.shown_as else variant.name]
    objective = None if choice.objective == "max-weight" and not spec else choice.objective
    for flag, value in {"spec": spec, "objective": objective, **flags}.items():
        if value is not None:
            words += [f"--{flag}={value}"] if str(value)[0] == "-" else [f"--{flag}", str(value)]
    for name, value in {**parsed_options(given), **variant.parameters}.items():
        # A default that no command line can spell needs no spelling.
        if isinstance(value, str | int | float):
            words += ["--option", f"{name}={_spelt(value)}"]
    return terminal_safe(shlex.join(words))


def check_output(path: Path) -> None:
    """Find what would keep a graph from being saved before any time is spent on the search."""
    if not path.parent.is_dir():
        raise InputError(f"there is no folder {str(path.parent)!r} for the output")
    with tempfile.TemporaryDirectory() as folder:
        try:
            write_graph(Graph.from_edges([0], [1]), Path(folder, path.name))
        except InputError as error:
            raise InputError(str(error).replace(folder + os.sep, "")) from None


def file_stem(name: str) -> str:
    return re.sub(r"[^\w-]+", "-", name)


def _parsed(text: str) -> Any:
    if len(text) > 1 and text[0] == text[-1] == '"':
        return text[1:-1]
    return {"true": True, "false": False}.get(text, number_or_text(text))


def _spelt(value: str | float) -> str:
    if isinstance(value, str):
        return value if _parsed(value) == value else f'"{value}"'
    return str(value).lower()
