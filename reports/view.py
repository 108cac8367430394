"""What the reader asked to see of a study: which runs, against whom, and on which axes."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from ..graphs import InputError
from .analysis.results import Results
from .analysis.variants import value_text, with_variants
from .wording import listed

_FILTERS = (
    *("algorithm", "label", "instance", "family", "generator", "kind", "objective", "seed"),
    *("n", "m", "status", "threads", "worker", "commit", "study", "computer"),
)
_MOST_SUGGESTIONS = 20
# In inches. Less leaves no room beside the labels, and more is likely a size in pixels.
_LEAST_SIDE, _LARGEST_SIDE = 1.5, 40


@dataclass(frozen=True)
class View:
    """
    Attributes
    ----------
    only
        For a column or an option, the value or values that a run must have.
    baseline
        The algorithm with which all others are compared.
    x, y
        The measures on the axes of the trade-off figures, in place of time and gap.
    figure_size
        The width and height of a whole figure, in inches.
    """

    only: Mapping[str, Any] = field(default_factory=dict)
    baseline: str | None = None
    x: str | None = None
    y: str | None = None
    figure_size: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        size = self.figure_size
        if size is not None and (
            len(size) != 2
            or not all(
                isinstance(s, int | float) and _LEAST_SIDE <= s <= _LARGEST_SIDE for s in size
            )
        ):
            raise InputError(
                f"a figure's size is a width and a height of {_LEAST_SIDE} to {_LARGEST_SIDE} "
                f"inches, not {size!r}"
            )

    @property
    def conditions(self) -> str:
        """`only` in words."""
        return listed(
            f"{column} = {' or '.join(_texts(wanted))}" for column, wanted in self.only.items()
        )

    def chosen_from(self, results: Results) -> Results:
        """The results without the runs that `only` leaves out."""
        if not self.only:
            return results
        is_kept = pd.Series(True, results.runs.index)
        for column, wanted in self.only.items():
            is_kept &= pd.Series(_has_value(results, column, _texts(wanted)), is_kept.index)
        if not is_kept.any():
            raise InputError(f"no run has {self.conditions}")
        runs = with_variants(results.runs[is_kept].reset_index(drop=True))
        graphs = set(runs["graph"])
        return replace(
            results,
            rows=[row for row, kept in zip(results.rows, is_kept, strict=True) if kept],
            runs=runs,
            graphs={key: graph for key, graph in results.graphs.items() if key in graphs},
        )


def parsed_conditions(texts: Iterable[str]) -> dict[str, list[str]]:
    """
    >>> parsed_conditions(["m=100", "label=a,b", "m=200"])
    {'m': ['100', '200'], 'label': ['a,b']}
    """
    conditions: dict[str, list[str]] = {}
    for text in texts:
        column, _, values = text.partition("=")
        if not column or not values:
            raise InputError(f"a condition is COLUMN=A,B, such as family=grid, not {text!r}")
        conditions.setdefault(column.strip(), []).append(values)
    return conditions


def parsed_size(text: str | None) -> tuple[float, float] | None:
    if text is None:
        return None
    try:
        width, height = map(float, text.lower().split("x"))
    except ValueError:
        raise InputError(f"a figure's size is in inches, such as 3.3x2.4, not {text!r}") from None
    return width, height


def _texts(wanted: Any) -> list[str]:
    is_list = isinstance(wanted, Iterable) and not isinstance(wanted, str)
    return [str(value) for value in (wanted if is_list else [wanted])]


def _has_value(results: Results, column: str, wanted: list[str]) -> list[bool]:
    options = dict.fromkeys(option for row in results.rows for option in row["options"])
    if column not in (*_FILTERS, *options):
        choices = ", ".join(dict.fromkeys([*_FILTERS, *options]))
        raise InputError(f"runs cannot be chosen by {column!r}; choose by one of: {choices}")
    # A generator seldom gives just the size that was asked for, so either size names the graph.
    values = [
        [row["options"].get(column), row.get(column), row.get(f"asked_{column}")]
        for row in results.rows
    ]
    known = {_key(value): value_text(value) for own in values for value in own if value is not None}
    keys = {key for text in wanted for key in _parsed(text, column, known)}
    return [any(value is not None and _key(value) in keys for value in own) for own in values]


def _parsed(text: str, column: str, known: Mapping[str | float, str]) -> Iterator[str | float]:
    """Split at the commas, except those inside a value, as in `random m=40,000`."""
    parts = text.split(",")
    while parts:
        starts = ((count, _key(",".join(parts[:count]))) for count in range(len(parts), 0, -1))
        count, key = next((start for start in starts if start[1] in known), (0, ""))
        if not count:
            choices = listed(known.values(), _MOST_SUGGESTIONS) or "none"
            raise InputError(f"no run has {column} = {parts[0]!r}; the values are {choices}")
        yield key
        del parts[:count]


def _key(value: Any) -> str | float:
    """Equal for two spellings of a number, such as 1e4 and 10000."""
    text = value_text(value).strip()
    try:
        return text if math.isnan(float(text)) else float(text)
    except ValueError:
        return text.lower() if text in ("True", "False") else text
