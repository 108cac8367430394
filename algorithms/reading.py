"""Reads the source of a call, in which a column may hold capacities or minimums."""

import os
from collections.abc import Container, Sequence
from typing import Any

from ..graphs import Graph
from ..inputs import as_graph
from ..inputs.conversion import warned
from ..inputs.options import ReadOptions
from ..inputs.size_columns import read_with_sizes
from ..inputs.sizes import ByLabel

READING_OPTIONS = frozenset(as_graph.__kwdefaults__ or ())


def take_reading_options(options: dict[str, Any], others: Container[str]) -> dict[str, Any]:
    """Remove those of `as_graph` from the options, unless they are among the `others` too."""
    names = [name for name in options if name in READING_OPTIONS and name not in others]
    return {name: options.pop(name) for name in names}


def read_without(
    source: Any, size_columns: Sequence[str], options: dict[str, Any]
) -> tuple[Graph, dict[str, ByLabel]]:
    """The graph that the other columns make, and the values of these by vertex."""
    graph, sizes = read_with_sizes(source, size_columns, ReadOptions(**options))
    return warned(graph, is_file=isinstance(source, str | os.PathLike)), sizes


def columns_named(*counts: Any) -> tuple[str, ...]:
    """The names of columns among these values of `capacity` and `minimum`."""
    parts = (part for one in counts for part in (one if _is_pair(one) else [one]))
    return tuple(dict.fromkeys(part for part in parts if isinstance(part, str)))


def with_columns(counts: Any, sizes: dict[str, ByLabel]) -> Any:
    """Such a value, with each column's sizes in place of its name."""
    if _is_pair(counts):
        return [sizes[part] if isinstance(part, str) else part for part in counts]
    return sizes[counts] if isinstance(counts, str) else counts


def _is_pair(counts: Any) -> bool:
    return isinstance(counts, tuple | list) and len(counts) == 2
