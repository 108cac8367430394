"""How a message names an option: as a flag on the command line, and as a keyword in Python."""

import shlex
from contextvars import ContextVar

# The commands that take the options of reading as flags set this while they run.
names_flags = ContextVar("names_flags", default=False)

# Neither `as_graph` nor `match` takes these.
_OF_FILES = {
    "columns",
    "header",
    "skip_lines",
    "separator",
    "decimal",
    "encoding",
    "sheet",
    "signed",
    "points",
    "metric",
    "group",
}


def option(name: str, value: object = None) -> str:
    """An option as the caller would write it, with its value if one is given.

    >>> option("format", "matrix"), option("skip_lines", 2)
    ('format="matrix"', "read_graph's skip_lines=2")
    """
    if names_flags.get():
        flag = f"--{'no-' * (value is False)}{name.replace('_', '-')}"
        return (
            flag
            if value is None or isinstance(value, bool)
            else f"{flag} {shlex.quote(str(value))}"
        )
    literal = f'"{value}"' if isinstance(value, str) else "" if value is None else value
    return f"read_graph's {name}={literal}" if name in _OF_FILES else f"{name}={literal}"


def two_sets_hint() -> str:
    return f"{option('bipartite', True)} matches rows against columns"


def arcs_hint() -> str:
    mutual, added = option("arcs", "mutual"), option("arcs", "sum")
    return f"{added} adds the two directions, and {mutual} also demands both"


def sizes_hint(name: str, side: str) -> str:
    """How to use the column or row of this name as the capacities of the rows or the columns."""
    keyword = "minimum" if name.casefold().startswith("min") else "capacity"
    given = option(keyword, f"{side}={name}" if names_flags.get() else name)
    return f"if it says how many partners each of the {side} may have, say {given}"
