"""Keeps users' text from acting as anything but text, in a terminal or a spreadsheet."""

import contextlib
import re
from decimal import Decimal
from typing import Any

# Control codes, line separators, direction overrides and lone surrogates.
_ACTS_ON_TERMINAL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
# Leading apostrophes count too, so that `csv_restored` undoes exactly what `csv_safe` did.
_STARTS_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r])")
# Where semicolons or tabs part the cells, our quotes do not hold, and a cell starts after each.
_AFTER_BREAK, _FORMULA_AHEAD = r"(?<=[;\t\r\n])", r"""(?=(?:['"]|[^\S\t\r\n])*[=+\-@])"""
_INNER_FORMULA = re.compile(_AFTER_BREAK + _FORMULA_AHEAD)
_INNER_GUARD = re.compile(f"{_AFTER_BREAK}'{_FORMULA_AHEAD}")
_SIGNED_NUMBER = re.compile(r"[+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_LONGEST_QUOTE = 60


def terminal_safe(text: object) -> str:
    r"""One printable line, with control codes spelled out.

    >>> print(terminal_safe("a\x1b[2Jb"))
    a\x1b[2Jb
    """
    return _ACTS_ON_TERMINAL.sub(lambda found: ascii(found[0])[1:-1], str(text))


def csv_safe(cell: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula.

    >>> csv_safe("=1+1"), csv_safe("x;=1+1"), csv_safe("-3"), csv_safe(-3)
    ("'=1+1", "x;'=1+1", '-3', -3)
    """
    if not isinstance(cell, str):
        return cell
    return _INNER_FORMULA.sub("'", f"'{cell}" if _is_formula(cell) else cell)


def csv_restored(cell: str) -> str:
    """The text that `csv_safe` turned into `cell`."""
    if "'" not in cell:
        return cell
    cell = _INNER_GUARD.sub("", cell)
    return cell[1:] if cell.startswith("'") and _is_formula(cell) else cell


def integer_text(value: int) -> str:
    """All digits of an integer, of which `str` gives at most 4,300."""
    return format(Decimal(value), "f")


def number_or_text(text: str) -> int | float | str:
    """The number that the text spells, as an int if it can be one; otherwise the text.

    >>> number_or_text("3"), number_or_text("1e3"), number_or_text("rising")
    (3, 1000.0, 'rising')
    """
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(text)
    return text


def quoted(value: object) -> str:
    """A value as an error message shows it: its `repr`, cut to a readable length."""
    text = repr(value.decode(errors="replace") if isinstance(value, bytes) else value)
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """A count with its noun.

    >>> counted(1, "edge"), counted(2000, "vertex", "vertices")
    ('1 edge', '2,000 vertices')
    """
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def name_key(name: object) -> str:
    """A column's name without letter case, punctuation or a unit in brackets."""
    return re.sub(r"[(\[][^()\[\]]*[)\]]|[\W_]", "", str(name).casefold())


def _is_formula(text: str) -> bool:
    return bool(_STARTS_FORMULA.match(text)) and not _SIGNED_NUMBER.fullmatch(text)
