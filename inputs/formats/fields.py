"""Lines of numbers, read in chunks on all cores, with errors that name their line."""

import itertools
import math
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError
from ...graphs.text import counted, quoted
from ...graphs.weights import LARGEST_INTEGER, checked_weights
from ...kernels.threads import in_parallel
from ..tables.numerals import long_integer
from . import scanner
from .content import Content, line_number, line_spans
from .scanner import INTEGER, NATURAL, REAL, TEXT

Selection = slice | NDArray

_CHUNK = 1 << 19
_BLANKS = b" \t\v\f"
# Fortran writes D for the exponent.
_NUMBER = re.compile(rb"[+-]?(\d+(\.\d*)?|\.\d+)([eEdD][+-]?\d+)?")
_WHOLE_NUMBER = re.compile(rb"[+-]?\d+")


class Body(NamedTuple):
    """The lines of `data` from the offset `start` on. One of `comment_marks` opens a comment."""

    data: Content
    start: int
    comment_marks: bytes
    separator: bytes = b""

    def read(self, convert: "Callable[[Fields], tuple[NDArray, ...]]") -> list[NDArray]:
        """Convert the fields of each chunk of lines to arrays, and join those of all chunks."""
        spans = list(line_spans(self.data, self.start, _CHUNK))
        parts = _joined(in_parallel(lambda span: convert(Fields(self, *span)), spans), len(spans))
        # Integers beyond 64 bits in one chunk may meet reals in another.
        return [checked_weights(part) if part.dtype == object else part for part in parts]

    def lines(self, blank_too: bool = False) -> Iterator[re.Match[bytes]]:
        """The lines that are no comments, one by one."""
        content = rb"(?![%b])[^\n]%b" % (self.comment_marks, b"*" if blank_too else b"+")
        return re.compile(rb"(?m)^[%b]*+%b" % (_BLANKS, content)).finditer(self.data, self.start)

    def after(self, line: re.Match[bytes]) -> "Body":
        return self._replace(start=min(line.end() + 1, len(self.data)))

    def place(self, offset: int) -> str:
        return f"line {line_number(self.data, offset)}"

    def place_of_line(self, index: int, blank_too: bool = False) -> str:
        return self.place(next(itertools.islice(self.lines(blank_too), index, None)).start())

    def check_count(self, found: int, stated: int, things: str, blank_too: bool = False) -> None:
        """Compare the number of lines with what the header states."""
        if found > stated:
            place = self.place_of_line(stated, blank_too)
            raise InputError(f"{place}: the header states {stated:,} {things}, but more follow")
        if found < stated:
            raise InputError(
                f"{self.place(len(self.data) - 1)}: the file ends after {found:,} of the "
                f"{stated:,} {things} that its header states; it may be cut short"
            )


class Fields:
    """The fields of some lines, in one sequence. `counts` says how many each line has."""

    def __init__(self, body: Body, start: int, stop: int) -> None:
        self._body, self._offset = body, start
        text = memoryview(body.data)[start:stop]
        if len(text) and text[-1:] != b"\n":
            text = memoryview(bytes(text) + b"\n")
        self._text = np.frombuffer(text, np.uint8)
        classes = np.zeros(256, np.uint8)
        classes[list(body.comment_marks)] = scanner.COMMENT_MARK
        classes[list(_BLANKS)] = scanner.BLANK
        classes[list(body.separator)] = scanner.SEPARATOR
        classes[ord("\n")] = scanner.LINE_END
        counts, starts, values = (np.empty(len(text), np.int64) for _ in range(3))
        kinds = np.empty(len(text), np.uint8)
        reals, separated = values.view(np.float64), bool(body.separator)
        lines, fields = scanner.scan(
            self._text, classes, separated, counts, starts, kinds, values, reals
        )
        self.counts = counts[:lines]
        self._starts, self._kinds, self._values = starts[:fields], kinds[:fields], values[:fields]

    def columns(self, width: int) -> list[slice]:
        """Select each column of lines that all have `width` fields."""
        self.require_lines((self.counts == width) | (self.counts <= 0), f"expected {width}")
        return [slice(column, None, width) for column in range(width)]

    def require_lines(self, valid: NDArray[np.bool_], expectation: str) -> None:
        if not valid.all():
            line = int(valid.argmin())
            first = line_number(self._body.data, self._offset)
            found = counted(int(self.counts[line]), "field")
            raise InputError(f"line {first + line}: found {found}, but {expectation}")

    def require_word(self, which: Selection, letter: bytes) -> None:
        starts = self._starts[which]
        valid = (self._text[starts] == ord(letter)) & (self._text[starts + 1] <= ord(" "))
        self._require(valid, which, f"stands where {letter.decode()!r} is expected")

    def names(self, which: Selection) -> NDArray:
        """Numbers that are written in the one plain way, so that no two names become one."""
        self._require(self._kinds[which] == NATURAL, which, "is no plain number")
        values = self._values[which]
        return values.astype(np.int32 if values.max(initial=0) < 2**31 else np.int64)

    def vertices(self, which: Selection, n: int, first: int = 1) -> NDArray[np.int32]:
        """The n numbers from `first` on, as numbers from 0."""
        values = self._values[which] - first
        valid = (self._kinds[which] <= INTEGER) & (values.view(np.uint64) < n)
        span = f"from {first} to {n + first - 1:,}"
        self._require(valid, which, f"is no whole number {span}, as the header demands")
        return values.astype(np.int32)

    def numbers(self, which: Selection, real: bool | None = None) -> NDArray:
        """Finite weights: reals if `real`, integers if it is false, otherwise as they are."""
        kinds, values = self._kinds[which], self._values[which]
        large = {}
        if kinds.max(initial=NATURAL) == TEXT:
            starts = self._starts[which]
            for index in np.flatnonzero(kinds == TEXT):
                number = self._slow_number(int(starts[index]), bool(real))
                kinds[index] = INTEGER if isinstance(number, int) else REAL
                if isinstance(number, int) and abs(number) > LARGEST_INTEGER:
                    large[index] = number
                else:
                    values.view(type(number))[index] = number
        whole = kinds <= INTEGER
        if whole.all():
            values = values.astype(np.float64) if real else values
        elif real is False:
            self._require(whole, which, "is no integer, as the header demands")
        else:
            values = np.where(whole, values, values.view(np.float64))
        if large:
            values = values.astype(object)
            values[list(large)] = np.array(list(large.values()), object)
        return values

    def _slow_number(self, start: int, real: bool) -> int | float:
        word = self._word(start)
        if not _NUMBER.fullmatch(word):
            special = word.lower().lstrip(b"+-") in (b"inf", b"infinity", b"nan")
            fault = "is infinite or NaN; remove or replace it" if special else "is not a number"
        elif _WHOLE_NUMBER.fullmatch(word) and not real:
            return long_integer(word.decode())
        elif math.isfinite(value := float(word.lower().replace(b"d", b"e"))):
            return value
        else:
            fault = "is too large; scale the weights down"
        place = self._body.place(self._offset + start)
        raise InputError(f"{place}: the weight {quoted(word)} {fault}")

    def _word(self, start: int) -> bytes:
        word = re.compile(rb"[^\n%b]*" % re.escape(self._body.separator or _BLANKS))
        return next(word.finditer(self._body.data, self._offset + start))[0].strip()

    def _require(self, valid: NDArray[np.bool_], which: Selection, fault: str) -> None:
        if not valid.all():
            start = int(self._starts[which][valid.argmin()])
            place = self._body.place(self._offset + start)
            raise InputError(f"{place}: {quoted(self._word(start))} {fault}")


def _joined(chunks: Iterator[tuple[NDArray, ...]], count: int) -> list[NDArray]:
    """Copy each chunk's arrays as they arrive, so that the next chunk can reuse their memory."""
    arrays = list(next(chunks))
    sizes = [len(array) for array in arrays]
    for done, chunk in enumerate(chunks, 2):
        for index, part in enumerate(chunk):
            array, start, stop = arrays[index], sizes[index], sizes[index] + len(part)
            kind = np.result_type(array, part)
            if stop > len(array) or kind != array.dtype:
                arrays[index] = np.empty(stop * count // done * 9 // 8, kind)
                arrays[index][:start] = array[:start]
            arrays[index][start:stop], sizes[index] = part, stop
    return [array[:size] for array, size in zip(arrays, sizes, strict=True)]


def header_counts(words: list[bytes], place: str, lengths: range, form: str) -> list[int]:
    """The numbers of a header line, which must be whole and not negative."""
    if len(words) not in lengths or not all(word.isdigit() and len(word) < 40 for word in words):
        raise InputError(f"{place}: expected {form}, not {quoted(b' '.join(words))}")
    return [int(word) for word in words]
