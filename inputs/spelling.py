"""How a message names an option: as a flag on the command line, and as a keyword in Python."""

import shlex
from contextvars import ContextVar

# The commands that take the options of reading as flags set this while they run.
names_flags = ContextVar("names_flags", default=False)

# Only `read_graph` takes the other options.
_OF_AS_GRAPH = ("weight", "bipartite", "format", "no_edge")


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
    return f"{name}={literal}" if name in _OF_AS_GRAPH else f"read_graph's {name}={literal}"


def two_sets_hint() -> str:
    return f"{option('bipartite', True)} matches rows against columns"
