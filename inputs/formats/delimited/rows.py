"""Splits text into rows of trimmed cells, and finds the separator that does so."""

import csv
import io
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from ....graphs import InputError
from ...tables.numerals import looks_numeric
from ..content import Content, line_spans

WHITESPACE = " "
COMMENT_MARKS = ("#", "%")

# In order of trust: a comma is more often part of a cell than a tab is.
_SEPARATORS = ("\t", ";", ",", "|")
_PADDING = " \t\n\v\f\0\x1a\xa0\u2007\u200b\u202f\u3000\ufeff"
_EXCEL_HINT = re.compile(rb'"?sep=([ -~\t])"?\n', re.IGNORECASE)
_TRAILING_COMMENT = re.compile(r" #( .*)?$")
_MARKED_NAME = re.compile(r"[#%]\w")
# Quotes within a line, or around a cell of several lines.
_QUOTED = re.compile(r'"[^"\n]*"|(?<![^\n\t ;,|])"[^"]*"')
# The fence of a block of code, and the rule under the header of a table.
_MARKDOWN = re.compile(r"```|[ |]*[-:]{3,} *\|[-:| ]*$")
_BLOCK = 1 << 16
_SAMPLE_LINES = 100


class Row(NamedTuple):
    """A line's number and cells. A comment keeps its mark in its first cell."""

    line: int
    cells: list[str]
    comment: bool = False

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def extent(self) -> int:
        """The number of cells up to the last that is filled."""
        return next((at for at in range(len(self.cells), 0, -1) if self.cells[at - 1]), 0)

    def cell(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""


def trimmed(cells: list[str]) -> list[str]:
    return [cell.strip(_PADDING) for cell in cells]


def split_rows(data: Content, separator: str, skip_lines: int) -> Iterator[Row]:
    """The rows that are not blank. A quoted cell may hold separators and line ends."""
    lines = itertools.islice(enumerate(_lines(data), 1), _skipped(data, skip_lines), None)
    for number, line in lines:
        if separator == WHITESPACE:
            line = _TRAILING_COMMENT.sub("", line.replace("\t", " ").strip())
        comment = line.lstrip().startswith(COMMENT_MARKS)
        if '"' in line and not comment:
            cells = trimmed(_quoted_cells(line, number, lines, separator))
        else:
            cells = trimmed(line.split(None if separator == WHITESPACE else separator))
        if comment and separator != WHITESPACE and len(cells) > 1:
            comment = not all(_MARKED_NAME.match(cell) for cell in cells[:2])
        if any(cells) and not _MARKDOWN.match(line):
            yield Row(number, cells, comment)


def detect_separator(data: Content, skip_lines: int) -> str:
    """The separator that splits the most lines, or whitespace."""
    if hint := _EXCEL_HINT.match(data):
        return hint[1].decode()
    first_lines = itertools.islice(_lines(data), skip_lines, skip_lines + 10 * _SAMPLE_LINES)
    text = "".join(line for line in first_lines if not _is_remark(line.lstrip(" ")))
    lines = (line.strip(" ") for line in _QUOTED.sub('""', text).split("\n") if line.strip())
    sample = list(itertools.islice(lines, _SAMPLE_LINES))
    shares = {mark: sum(mark in line for line in sample) for mark in _SEPARATORS}
    best = max(_SEPARATORS, key=lambda mark: shares[mark])
    last = sample[len(sample) // 2 :]
    if 2 * sum(best in line for line in last) < max(len(last), 1):
        return WHITESPACE
    # Header and title may lack the decimal commas of the rows, or the rows a title's commas.
    is_regular = len({line.count(best) for line in sample}) == 1
    for mark in "\t;":
        # But a form may put a list into one cell, and then the header has no such mark.
        is_inner = is_regular and mark not in sample[0] and not re.search(r"\d,\d", text)
        if all(mark in line for line in sample[-len(last) - 1 :]) and not is_inner:
            best = mark
            break
    return WHITESPACE if _is_spaced(last, best) else best


def _is_remark(line: str) -> bool:
    return line.startswith(COMMENT_MARKS) and len(_MARKED_NAME.findall(line)) < 2


def _is_spaced(lines: list[str], rival: str) -> bool:
    """Whether blanks part the cells although `rival` occurs, as in `1 2<tab>3` or `a b 1,5`."""
    rows = [line.split() for line in lines]
    if len({len(row) for row in rows}) > 1:
        return False
    if rival == "\t":
        mixed = all(re.search(r"\S +\S", line.split("\t")[0]) or "\t\t" in line for line in lines)
        return mixed and all(looks_numeric(word) for row in rows for word in row)
    decimals = all(looks_numeric(word) for row in rows for word in row if "," in word)
    in_ends = any("," in word for row in rows for word in row[:2])
    return rival == "," and len(rows[0]) >= 3 and decimals and not in_ends


def _skipped(data: Content, skip_lines: int) -> int:
    return max(skip_lines, 1) if _EXCEL_HINT.match(data) else skip_lines


def _lines(data: Content) -> Iterator[str]:
    """Decoded a block at a time, since a table of numbers needs only its first lines."""
    for start, stop in line_spans(data, 0, _BLOCK):
        yield from io.StringIO(data[start:stop].decode(), newline="\n")


def _quoted_cells(
    line: str, number: int, later_lines: Iterator[tuple[int, str]], separator: str
) -> list[str]:
    def record() -> Iterator[str]:
        yield line
        for _, later in later_lines:
            yield later
        raise InputError(f"line {number}: a quotation mark is never closed")

    try:
        return next(csv.reader(record(), delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"line {number}: a quotation mark is never closed ({error})") from None
