"""The kinds of note that a graph carries, and how a doubt reaches a caller in Python."""

import sys
import warnings
from collections.abc import Sequence
from typing import Any, TypeVar

from .errors import InputWarning
from .records import without_init

Noted = TypeVar("Noted")

_MOST_LISTED = 12
_LONGEST_NAME = 40


class Reading(str):
    """A note that says what the input was read as."""

    PREFIX = "read "


class Choices(Reading):
    """The note by which a graph is known to hold ranked choices."""


class Unused(str):
    """A note that says what part of the input the graph does not hold."""

    PREFIX = "left unused "
    names: Sequence[object] = ()


class Doubt(str):
    """A note that another reading is plausible, with the option that picks it."""


class OneWay(str):
    """A note that the input has directions, which the graph has not."""


class Marker(str):
    """A note on a weight that may stand for no edge. It is a doubt if that `value` is matched."""

    value: float


def with_notes(noted: Noted, notes: Sequence[str], weight_name: str | None = None) -> Noted:
    """The same graph, or draft of one, with these notes before its own.

    A `weight_name` replaces its own.
    """
    if not (notes or weight_name):
        return noted
    # Not through the constructor, which would list the edges of a graph that holds no list.
    own = vars(noted) | {"notes": (*notes, *getattr(noted, "notes", ()))}
    return without_init(type(noted), own | {"weight_name": weight_name} if weight_name else own)


def holds_choices(graph: Any) -> bool:
    return Choices in map(type, graph.notes)


def read_as(what: str) -> Reading:
    return Reading(Reading.PREFIX + what)


def left_unused(kind: str, names: Sequence[object]) -> list[str]:
    """A note on the things of this kind, if there are any.

    >>> left_unused("column", ["year", 5])
    ['left unused the columns year, 5']
    """
    plural = "s" if len(names) > 1 else ""
    note = Unused(f"{Unused.PREFIX}the {kind}{plural} {listed(names)}")
    note.names = names
    return [note] if names else []


def listed(names: Sequence[object]) -> str:
    shown = ", ".join(str(name)[:_LONGEST_NAME] for name in names[:_MOST_LISTED])
    hidden = len(names) - _MOST_LISTED
    return f"{shown} and {hidden:,} more" if hidden > 0 else shown


def warn(message: str) -> None:
    """Warn at the line of the first caller outside this package."""
    frame: Any = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("mwmlab."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
