"""Reads the cells of a matrix: numbers, truth values, and the ways to write "no edge"."""

import math
import re
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError
from ...graphs.notes import Doubt
from ...graphs.text import quoted
from ...graphs.weights import NoEdge, Place, is_marked, rounding_notes, widened
from ..spelling import option
from .numerals import NO_VALUE, looks_numeric, normalised, parse_numbers

_NO_ENTRY = NO_VALUE | {"--", "---", "–", "—", ".", "none", "null", "<na>"}
_TRUTH = {"true": True, "false": False, "yes": True, "no": False}
_WITH_UNIT = re.compile(r"(-?)([$€£¥₹]?) ?([-+\d.,' ]*\d) ?([$€£¥₹%]|km|mi|min|kg|m|h|s)?")
_CLOCK_TIME = re.compile(r"\d+(:\d\d){1,2}")


def rough_value(cell: str) -> float | None:
    """About the number that a cell holds, NaN if it holds nothing, or None for text."""
    try:
        return None if "_" in cell else float(cell)
    except ValueError:
        word = cell.strip().casefold()
    if word in _NO_ENTRY:
        return math.nan
    if word in _TRUTH:
        return float(_TRUTH[word])
    number, _ = _without_unit(word.replace(":", "") if _CLOCK_TIME.fullmatch(word) else word)
    if not looks_numeric(number):
        return None
    return float(re.sub(r"[.,' ’](?=\d{3}\b)", "", normalised(number)).replace(",", "."))  # noqa: RUF001


def read_entries(
    cells: NDArray,
    place: Callable[[int, int], str],
    no_edge: NoEdge,
    decimal: str | None = None,
    separator: str = ",",
) -> tuple[NDArray, list[str]]:
    """The cells as an array of numbers, masked where there is no edge, and notes."""
    if cells.dtype.kind in "biuf":
        return cells, []
    flat = cells.ravel().tolist()
    nothing = _NO_ENTRY | {no_edge.casefold()} if isinstance(no_edge, str) else _NO_ENTRY
    places = np.flatnonzero([_is_given(cell, nothing) for cell in flat])
    given = [flat[at] for at in places.tolist()]

    def locate(at: int) -> str:
        return place(*divmod(int(places[at]), cells.shape[1]))

    kinds, notes = set(map(type, given)), list[str]()
    if kinds <= {bool, np.bool_}:
        found = np.array(given, np.bool_)
    elif kinds == {str}:
        found, notes = _parsed(given, locate, decimal, separator)
    else:
        texts = [at for at, cell in enumerate(given) if isinstance(cell, str)]
        numbers, notes = _parsed([given[at] for at in texts], lambda at: locate(texts[at]), ".", "")
        for at, number in zip(texts, numbers.tolist(), strict=True):
            given[at] = number
        found = widened(given, locate)
    values = np.ma.masked_array(np.zeros(len(flat), found.dtype), True)
    values[places] = found
    return values.reshape(cells.shape), notes + rounding_notes(found[~is_marked(found, no_edge)])


def _is_given(cell: Any, nothing: set[str]) -> bool:
    if isinstance(cell, str):
        return cell.strip().casefold() not in nothing
    return cell is not None and not (isinstance(cell, float) and not math.isfinite(cell))


def _parsed(
    cells: list[str], place: Place, decimal: str | None, separator: str
) -> tuple[NDArray, list[str]]:
    if cells and all(cell.casefold() in _TRUTH for cell in cells):
        return np.array([_TRUTH[cell.casefold()] for cell in cells]), []
    try:
        return parse_numbers(cells, place, decimal, separator)
    except InputError:
        split = [_without_unit(cell.strip()) for cell in cells]
    for at, (number, _) in enumerate(split):
        if not looks_numeric(number):
            raise InputError(
                f"{place(at)}: the entry {quoted(cells[at])} is not a number; "
                f"mend it, or name it with {option('no_edge')} if it stands for no edge"
            )
    units = sorted({unit for _, unit in split} - {""})
    if len(units) > 1:
        at = next(at for at, (_, unit) in enumerate(split) if unit == units[1])
        raise InputError(f"{place(at)}: the entries are in {' and '.join(units)}; use one unit")
    values, notes = parse_numbers([number for number, _ in split], place, decimal, separator)
    if units == ["%"] and any(
        not unit and value for (_, unit), value in zip(split, values, strict=True)
    ):
        notes.append(Doubt("only some of the entries have a % sign, which was ignored"))
    return values, notes + [f"dropped the unit {unit}" for unit in units]


def _without_unit(cell: str) -> tuple[str, str]:
    found = _WITH_UNIT.fullmatch(normalised(cell))
    return (found[1] + found[3], found[2] + (found[4] or "")) if found else (cell, "")
