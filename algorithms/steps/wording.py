"""Numbers, labels and lists as the sentences of a story spell them."""

from collections.abc import Hashable, Sequence
from decimal import Context, Decimal, Inexact
from fractions import Fraction

from ...graphs.text import integer_text, terminal_safe
from ..duals import Exact

_LONGEST_NAME = 24
_MOST_LISTED = 7
_MOST_DENOMINATOR = 1000


def number(value: Exact | float, exact_digits: int = 12, rounded_digits: int = 6) -> str:
    """In full where that is short, and otherwise rounded.

    >>> number(Fraction(-5, 2)), number(Fraction(7, 6)), number(0.1), number(10**30 + 1)
    ('−2.5', '7/6', '0.1', '1e+30')
    """
    top, bottom = value.as_integer_ratio()
    context = Context(exact_digits)
    decimal = context.divide(Decimal(top), Decimal(bottom))
    if context.flags[Inexact]:
        is_simple = bottom < _MOST_DENOMINATOR and bottom & (bottom - 1)
        if is_simple and abs(top) < 10**rounded_digits:
            return str(Fraction(top, bottom)).replace("-", "−")
        decimal = Context(rounded_digits).divide(Decimal(top), Decimal(bottom))
    decimal = decimal.normalize(context)
    is_plain = -5 < decimal.adjusted() < exact_digits
    return format(decimal, "f" if is_plain else "e").replace("-", "−")


def name(label: Hashable) -> str:
    """A label on one short line."""
    if isinstance(label, tuple):
        is_side = len(label) == 2 and label[0] in ("row", "column")
        text = " ".join(map(name, label)) if is_side else f"({', '.join(map(name, label))})"
    else:
        text = terminal_safe(integer_text(label) if type(label) is int else label)
    return text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"


def listed(words: Sequence[str], last: str = " and ") -> str:
    """As in "a, b and c", or "a, b and 7 more"."""
    if len(words) > _MOST_LISTED:
        shown = _MOST_LISTED - 2
        return f"{', '.join(words[:shown])} and {len(words) - shown} more"
    return last.join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
