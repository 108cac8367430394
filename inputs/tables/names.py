"""Turns the text of cells into vertex labels."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal

from ...graphs.notes import Doubt
from ...graphs.text import csv_restored, quoted
from .numerals import normalised

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,17})(\.[0-9]{1,30})?([eE]\+[0-9]{1,2})?")


def clean_name(cell: str) -> str:
    """One spelling for an accented letter, and no guard against spreadsheet formulas."""
    return csv_restored(unicodedata.normalize("NFC", cell))


def loose_name(name: str) -> str:
    """A name without what differs between two spellings of it: case, accents and punctuation.

    >>> loose_name("São Paulo") == loose_name("sao.paulo")
    True
    """
    if _NUMBER.fullmatch(name):
        return name.removesuffix(".0")
    letters = unicodedata.normalize("NFKD", name.casefold())
    return "".join(filter(str.isalnum, letters)) or name


def labels_of(names: Sequence[str]) -> tuple[Sequence[Hashable], list[str]]:
    """Labels and notes. All are integers if all names are whole numbers, which `007` is not."""
    odd = [name for name in names if not _PLAIN_INTEGER.fullmatch(name)]
    if not odd:
        return [int(name) for name in names], []
    if all(map(_is_whole, odd)):
        numbers = [int(Decimal(normalised(name))) for name in names]
        return numbers, [f"read names such as {quoted(odd[0])} as whole numbers"]
    if len(odd) == 1 and len(names) > 3:
        return names, [f"kept the names as text, though all but {quoted(odd[0])} are numbers"]
    return names, []


def _is_whole(name: str) -> bool:
    """Whether this is a vertex number as it stands in a column of reals: 12.0, 1.2e+01."""
    text = normalised(name)
    return bool(_NUMBER.fullmatch(text)) and abs(Decimal(text)) <= 2**53 and Decimal(text) % 1 == 0


def kept_apart(
    labels: Sequence[Hashable], place: Callable[[int], str]
) -> tuple[list[Hashable], list[str]]:
    """The labels with a number added to each repeat, and a doubt if there is one.

    >>> kept_apart(["Ada", "Ben", "Ada"], "row {}".format)[0]
    ['Ada', 'Ben', 'Ada (2)']
    """
    distinct, taken, counts = list(labels), set(labels), Counter[Hashable]()
    repeats = []
    for index, label in enumerate(labels):
        counts[label] += 1
        if counts[label] > 1:
            while (renamed := f"{label} ({counts[label]})") in taken:
                counts[label] += 1
            distinct[index] = renamed
            repeats.append(index)
    if not repeats:
        return distinct, []
    first, more = repeats[0], f", as are {len(repeats) - 1:,} more" if len(repeats) > 1 else ""
    repeated = f"{place(first)}: the name {quoted(labels[first])} is repeated{more}"
    doubt = f"{repeated}; kept it apart as {quoted(distinct[first])}, so remove it if it is a copy"
    return distinct, [Doubt(doubt)]
