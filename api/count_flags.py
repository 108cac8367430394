"""`--capacity` and `--minimum`: a number, a table of sizes, or a column of the input."""

import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from mwmlab.graphs import Graph, InputError
from mwmlab.graphs.labels import Sides
from mwmlab.graphs.text import number_or_text
from mwmlab.inputs.sizes import ByLabel, read_sizes
from mwmlab.inputs.spelling import option

_SIDES = ("rows", "columns")
_BOTH = ""
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".parquet", ".gz")

# A number, the path of a table, or the name of a column.
Value = int | float | Path | str


class CountFlags:
    """Both flags, each with a value for the rows, for the columns, or for all vertices."""

    def __init__(self, capacity: Sequence[str], minimum: Sequence[str]) -> None:
        given = {"capacity": capacity, "minimum": minimum}
        self._flags = {name: _by_side(name, texts) for name, texts in given.items() if texts}

    @property
    def columns(self) -> list[str]:
        return self._values(str)

    @property
    def files(self) -> list[Path]:
        return self._values(Path)

    def _values(self, kind: type) -> list:
        values = (value for sides in self._flags.values() for value in sides.values())
        return [*dict.fromkeys(value for value in values if isinstance(value, kind))]

    def arguments(
        self, graph: Graph, columns: Mapping[str, ByLabel], remark: Callable[[str, list[str]], None]
    ) -> dict[str, Any]:
        """For `match`. `columns` holds the values of those that were taken out of the input."""

        def counts(name: str, side: str, value: Value | None) -> Any:
            if isinstance(value, Path):
                return self._of_table(name, value, _names(graph, side), remark)
            return columns[value] if isinstance(value, str) else value

        return {
            name: counts(name, _BOTH, sides[_BOTH])
            if sides.keys() == {_BOTH}
            else tuple(counts(name, side, sides.get(side, sides.get(_BOTH))) for side in _SIDES)
            for name, sides in self._flags.items()
        }

    def _of_table(self, name: str, path: Path, known: list, remark: Callable) -> ByLabel:
        sizes = read_sizes(path, known)
        remark("note", [f"{path}: {note}" for note in sizes.notes])
        if name == "minimum":
            if not sizes.minimums and path in self._flags.get("capacity", {}).values():
                raise InputError(f"{path} has capacities, but no column such as 'Min size' too")
            return sizes.minimums or sizes.capacities
        if not sizes.capacities:
            raise InputError(f"{path} has no column of capacities, such as 'Max size'")
        if any(sizes.minimums.values()) and "minimum" not in self._flags:
            remark("warning", [f"{path} has minimums too, which {option('minimum', path)} applies"])
        return sizes.capacities


def _by_side(name: str, texts: Sequence[str]) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for text in texts:
        side, _, rest = text.partition("=")
        side, rest = (side, rest) if side in _SIDES else (_BOTH, text)
        if side in values:
            raise InputError(f"--{name} is given twice for {f'the {side}' if side else 'all'}")
        values[side] = _value(name, rest)
    return values


def _value(name: str, text: str) -> Value:
    if text.casefold() in ("inf", "unlimited"):
        return math.inf
    if not isinstance(number := number_or_text(text), str):
        return number
    if not text:
        raise InputError(f"--{name} takes a number, a file or the name of a column")
    path = Path(text)
    return path if path.is_file() or path.suffix.lower() in _TABLES else text


def _names(graph: Graph, side: str) -> list:
    labels = graph.labels or range(graph.n)
    if not isinstance(labels, Sides):
        return list(labels)
    return [label for own in _SIDES if side in (own, _BOTH) for label in getattr(labels, own)]
