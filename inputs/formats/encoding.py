"""Brings text in any encoding and with any line ends to UTF-8 with line feeds."""

import codecs
import re

import numpy as np

from ...graphs import InputError
from ...graphs.text import counted
from ..spelling import option
from .content import Content

# UTF-32 comes first, as its mark begins with that of UTF-16.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Western European words do not have four accented letters in a row.
_OTHER_SCRIPT = re.compile("(?=[^\0-\x7f]{4})[^\0-\x7f]{0,3}[\udc80-\udcff]")
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
_CONTROL_CODE = re.compile(rb"[\0-\x08\x0e-\x1a]")
_SAMPLE = 4096


def plain_text(data: Content, encoding: str | None) -> Content:
    """Undo a known encoding and the line ends. Bytes of an unknown code page stay as they are."""
    encoding = encoding or _evident_encoding(data)
    if encoding is not None:
        try:
            data = str(data, encoding).encode()
        except (UnicodeError, LookupError) as error:
            raise InputError(f"the file is cut short or is not {encoding} text: {error}") from None
    if data[: len(codecs.BOM_UTF8)] == codecs.BOM_UTF8:
        data = data[len(codecs.BOM_UTF8) :]
    if data.find(b"\r") >= 0:
        data = bytes(data).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if len(_CONTROL_CODE.findall(data, 0, _SAMPLE)) > max(min(len(data), _SAMPLE) // 20, 2):
        raise InputError("this is no text file and in no format that we read; export it as CSV")
    return data


def valid_utf8(data: Content) -> tuple[Content, list[str]]:
    """Read whatever is not UTF-8 as Windows-1252, with a note. Names need this; numbers do not."""
    if np.frombuffer(data, np.uint8).max(initial=0) < 128:
        return data, []
    text = str(data, "utf-8", errors="surrogateescape")
    if not _STRAY_BYTE.search(text):
        return data, []
    if foreign := _OTHER_SCRIPT.search(text):
        line = text.count("\n", 0, foreign.start()) + 1
        raise InputError(
            f"line {line}: the text is neither UTF-8 nor Western European; "
            f"name its code page with {option('encoding')}, such as cp1251, cp932 or gbk"
        )
    strays = counted(len(_STRAY_BYTE.findall(text)), "character")
    note = f"read {strays} as Windows-1252 ({option('encoding')} names another code page)"
    return text.translate(_WINDOWS_1252).encode(), [note]


def _evident_encoding(data: Content) -> str | None:
    for mark, encoding in _MARKS:
        if data[: len(mark)] == mark:
            return encoding
    # Without a mark, UTF-16 shows in a zero byte beside each digit and separator.
    even, odd = (data[start:_SAMPLE:2].count(0) for start in (0, 1))
    if max(even, odd) > min(len(data), _SAMPLE) // 8 + 10 * min(even, odd) + 1:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
