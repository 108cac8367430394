"""Reads the numbers in a table's cells, with a decimal point or a decimal comma."""

import itertools
import re
import unicodedata
from collections.abc import Iterable

from numpy.typing import NDArray

from ...graphs import InputError
from ...graphs.text import quoted
from ...graphs.weights import Place, checked_weights
from ..spelling import option

_INFINITIES = {"inf", "+inf", "-inf", "infinity", "-infinity", "∞"}
NO_VALUE = {"", "-", "na", "n/a", "#n/a", "nan", *_INFINITIES}

_GROUP_MARKS = {".": ", '’", ",": ". '’"}  # noqa: RUF001
_GRAMMARS = {
    mark: re.compile(
        rf"[+-]?(([1-9]\d{{0,2}}([{groups}]\d{{3}})+|\d+)(\{mark}\d*)?|\{mark}\d+)([eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, groups in _GROUP_MARKS.items()
}
_WHOLE_NUMBER = re.compile(r"[+-]?[0-9]+")
_NOT_PLAIN = re.compile(r"[^0-9eE.+\n-]")


def looks_numeric(cell: str) -> bool:
    cell = normalised(cell)
    return any(grammar.fullmatch(cell) for grammar in _GRAMMARS.values())


def are_written_numbers(cells: Iterable[object]) -> bool:
    """Whether most of the first texts are numbers. The rest are mistakes, to be named."""
    texts = [*itertools.islice((cell for cell in cells if isinstance(cell, str) and cell), 100)]
    return 2 * sum(looks_numeric(text.strip()) for text in texts) > len(texts)


def parse_numbers(
    cells: list[str], place: Place, decimal: str | None, separator: str
) -> tuple[NDArray, list[str]]:
    """The cells as weights, and a note if they are not written plainly."""
    text = "\n".join(cells)
    point_is_certain = decimal == "." or "." not in text or (decimal is None and separator != ";")
    if point_is_certain and not _NOT_PLAIN.search(text):
        try:
            values = _converted(cells)
        except ValueError:
            pass  # The search below finds the cell.
        else:
            return checked_weights(values, place), []
    cells = [normalised(cell) for cell in cells]
    mark = _decimal_mark(cells, place, decimal, separator)
    plain = str.maketrans(mark, ".", _GROUP_MARKS[mark])
    notes = []
    if decimal is None and "," in text:
        notes = ["read the commas as " + ("decimal marks" if mark == "," else "thousands marks")]
    elif decimal is None and mark == "," and "." in text:
        notes = ["read the points as thousands marks"]
    return checked_weights(_converted([cell.translate(plain) for cell in cells]), place), notes


def _converted(cells: list[str]) -> list:
    try:
        return list(map(int, cells))
    except ValueError:
        if all(map(_WHOLE_NUMBER.fullmatch, cells)):
            return list(map(long_integer, cells))
        return list(map(float, cells))


def long_integer(digits: str) -> int:
    """`int` takes at most 4,300 digits, as its time is quadratic in them. Halving avoids both."""
    if len(digits) < 4000:
        return int(digits)
    half = len(digits) // 2
    low = long_integer(digits[-half:])
    return long_integer(digits[:-half]) * 10**half + (-low if digits[0] == "-" else low)


def normalised(cell: str) -> str:
    """Without full-width digits, typographic minus signs and no-break spaces."""
    if cell.isascii() or any(unicodedata.category(letter) == "No" for letter in cell):
        return cell  # A power such as 10² is not 102.
    return unicodedata.normalize("NFKC", cell).replace("−", "-")


def _decimal_mark(cells: list[str], place: Place, decimal: str | None, separator: str) -> str:
    misfits = {
        mark: next((at for at, cell in enumerate(cells) if not grammar.fullmatch(cell)), None)
        for mark, grammar in _GRAMMARS.items()
        if decimal in (None, mark)
    }
    fitting = [mark for mark, misfit in misfits.items() if misfit is None]
    if not fitting:
        latest = max(misfit or 0 for misfit in misfits.values())
        raise InputError(f"{place(latest)}: {_fault(cells[latest])}")
    if len(fitting) == 1:
        return fitting[0]
    # Where semicolons part the cells, the comma is the usual decimal mark.
    usual, other = ",." if separator == ";" else ".,"
    index = next((at for at, cell in enumerate(cells) if other in cell), None)
    if index is None:
        return usual
    raise InputError(
        f"{place(index)}: the {other!r} in {quoted(cells[index])} may mark decimals or thousands; "
        f"name the decimal mark with {option('decimal', '.')} or {option('decimal', ',')}"
    )


def _fault(cell: str) -> str:
    if not cell:
        return "the weight is missing; fill it in or remove the row"
    if cell.casefold() in NO_VALUE:
        return f"the weight {quoted(cell)} is not a finite number; replace it or remove the row"
    if looks_numeric(cell):
        return f"the weight {quoted(cell)} has another decimal mark than the rest; use one mark"
    return (
        f"the weight {quoted(cell)} is not a number; mend it, or see {option('header', True)} and "
        f"{option('columns')}; {option('format', 'choices')} reads people and their choices"
    )
