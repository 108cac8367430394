"""The pairs of a result as CSV and as an xlsx workbook, in which every label stays text."""

import csv
import io
import re
from collections.abc import Hashable
from typing import Any

from mwmlab.algorithms import Result
from mwmlab.graphs import Graph, InputError
from mwmlab.graphs.text import csv_safe, integer_text, quoted
from mwmlab.occupancy import Occupancy, occupancies
from mwmlab.placements import Placement, placements

_ROWS_OF_A_SHEET = 2**20 - 1
_LONGEST_CELL = 32_767
# Excel keeps 15 digits of a number.
_LARGEST_NUMBER = 10**15 - 1
# What XML cannot hold, and text that looks like the escape for it.
_NEEDS_ESCAPE = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def pairs_csv(result: Result, graph: Graph) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    header, rows = _table(result, graph)
    writer.writerow(header)
    for u, v, weight in rows:
        writer.writerow([csv_safe(label_text(u)), csv_safe(label_text(v)), label_text(weight)])
    return text.getvalue()


def pairs_workbook(result: Result, graph: Graph) -> bytes:
    """With capacities, a second sheet says how full each is. A long table goes on in more."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)

    def cell(value: Any) -> Any:
        if value is None or value == "":
            return None
        if isinstance(value, float) or (isinstance(value, int) and abs(value) <= _LARGEST_NUMBER):
            return value
        text = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", label_text(value))
        if len(text) > _LONGEST_CELL:
            raise InputError(f"{quoted(text)} is too long for a workbook's cell; write a .csv file")
        written = WriteOnlyCell(sheet, text)
        written.data_type, written.number_format = "s", "@"  # Never a formula or an error code.
        return written

    tables: dict[str, tuple[tuple, list]] = {"Pairs": _table(result, graph)}
    if filled := occupancies(result):
        tables["Filled"] = Occupancy._fields, filled
    for title, (header, rows) in tables.items():
        for number, start in enumerate(range(0, max(len(rows), 1), _ROWS_OF_A_SHEET), 1):
            sheet = book.create_sheet(title if number == 1 else f"{title} {number}")
            sheet.freeze_panes = "A2"
            sheet.column_dimensions["A"].width = sheet.column_dimensions["B"].width = 24
            sheet.append(header)
            for row in rows[start : start + _ROWS_OF_A_SHEET]:
                sheet.append([cell(value) for value in row])
    book.save(file := io.BytesIO())
    return file.getvalue()


def label_text(label: Hashable) -> str:
    if isinstance(label, tuple):
        return " ".join(map(str, label))
    return integer_text(label) if type(label) is int and abs(label) > 2**63 else str(label)


def _table(result: Result, graph: Graph) -> tuple[tuple[str, ...], list[tuple]]:
    """The header and the rows. Of ranked choices everyone has a row, blank if they got none."""
    if (placed := placements(result, graph)) is not None:
        return Placement._fields, [one if one.rank else (one.person, "", "") for one in placed]
    pairs = zip(result.pairs, result.pair_weights.tolist(), strict=True)
    return ("u", "v", "weight"), [(*pair, weight) for pair, weight in pairs]
