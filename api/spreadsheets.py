"""The pairs of a result as CSV and as an xlsx workbook, in which every label stays text."""

import csv
import io
import re
from collections.abc import Hashable, Iterator
from typing import Any

from mwmlab.algorithms import Result
from mwmlab.graphs import InputError
from mwmlab.graphs.text import csv_safe, integer_text, quoted

_HEADER = ("u", "v", "weight")
_ROWS_OF_A_SHEET = 2**20 - 1
_LONGEST_CELL = 32_767
# Excel keeps 15 digits of a number.
_LARGEST_NUMBER = 10**15 - 1
# What XML cannot hold, and text that looks like the escape for it.
_NEEDS_ESCAPE = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def pairs_csv(result: Result) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_HEADER)
    for u, v, weight in _rows(result):
        writer.writerow([csv_safe(label_text(u)), csv_safe(label_text(v)), label_text(weight)])
    return text.getvalue()


def pairs_workbook(result: Result) -> bytes:
    """More pairs than a sheet has rows go on in further sheets."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)

    def cell(value: Any) -> Any:
        if isinstance(value, float) or (isinstance(value, int) and abs(value) <= _LARGEST_NUMBER):
            return value
        text = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", label_text(value))
        if len(text) > _LONGEST_CELL:
            raise InputError(f"{quoted(text)} is too long for a workbook's cell; write a .csv file")
        written = WriteOnlyCell(sheet, text)
        written.data_type, written.number_format = "s", "@"  # Never a formula or an error code.
        return written

    rows = list(_rows(result))
    for number, start in enumerate(range(0, max(len(rows), 1), _ROWS_OF_A_SHEET), 1):
        sheet = book.create_sheet("Pairs" if number == 1 else f"Pairs {number}")
        sheet.freeze_panes = "A2"
        sheet.column_dimensions["A"].width = sheet.column_dimensions["B"].width = 24
        sheet.append(_HEADER)
        for row in rows[start : start + _ROWS_OF_A_SHEET]:
            sheet.append([cell(value) for value in row])
    book.save(file := io.BytesIO())
    return file.getvalue()


def label_text(label: Hashable) -> str:
    if isinstance(label, tuple):
        return " ".join(map(str, label))
    return integer_text(label) if type(label) is int and abs(label) > 2**63 else str(label)


def _rows(result: Result) -> Iterator[tuple]:
    weights = result.pair_weights.tolist()
    return ((*pair, weight) for pair, weight in zip(result.pairs, weights, strict=True))
