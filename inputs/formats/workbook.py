"""Reads a table from a sheet of an xlsx workbook."""

import io
import re
from typing import Any, NamedTuple
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries

from ...graphs.errors import InputError, as_input_error
from ...graphs.notes import Doubt, Unused, with_notes
from ...graphs.text import quoted
from ..options import ReadOptions
from ..spelling import option
from .content import Content
from .delimited.edges import Dialect
from .delimited.rows import Row, trimmed
from .delimited.table import RowReader, read_table
from .source import open_archive

# A few cells in far corners would stand for billions of empty ones.
_LAST_ROW = 2**20
_FREE_CELLS = 10**7
_FORMULA_OR_MERGE = re.compile(rb'<(\w+:)?(f[ >/]|mergeCell )| t="e"')
_RECALCULATE = "open the workbook in a spreadsheet program and save it again"


class Fault(NamedTuple):
    """A cell, counted from 1, that shows an error, or whose formula has no stored value."""

    line: int
    column: int
    error: str | None

    def __str__(self) -> str:
        cell = f"the cell {get_column_letter(self.column)}{self.line}"
        if self.error:
            return f"{cell} holds the error {quoted(self.error)}; mend it"
        return f"{cell} has a formula without a stored value; {_RECALCULATE}"


class Sheet(NamedTuple):
    title: str
    rows: list[Row]
    has_reals: bool
    faults: list[Fault]
    notes: list[str]


def read(data: Content, options: ReadOptions, read_rows: RowReader = read_table) -> Any:
    size = sum(member.file_size for member in open_archive(data).infolist())
    with as_input_error("this is no whole xlsx workbook, so unpack or export it"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheet = _chosen_sheet(book, options.sheet, _FREE_CELLS + size)
    rows = [row for row in sheet.rows if row.line > options.skip_lines]
    width = max(row.extent for row in sheet.rows)
    padded = (Row(row.line, row.cells + [""] * (width - row.extent)) for row in rows)
    # Cells that hold real numbers have become text with a point.
    dialect = Dialect(",", "." if sheet.has_reals else options.decimal)
    several = options.sheet is None and len(book.worksheets) > 1
    notes = [f"read the sheet {quoted(sheet.title)} ({option('sheet')} names another)"] * several
    faults = [fault for fault in sheet.faults if fault.line > options.skip_lines]
    try:
        draft = read_rows(padded, options, dialect, b"")
    except InputError as error:
        raise InputError("; ".join([*map(str, faults[:1]), str(error), *notes])) from None
    if fault := _first_that_counts(faults, rows, draft):
        raise InputError("; ".join([str(fault), *notes]))
    return with_notes(draft, notes + sheet.notes, draft.weight_name or sheet.title)


def _first_that_counts(faults: list[Fault], rows: list[Row], draft: Any) -> Fault | None:
    """Not in a title, a total or an unused column. Among a matrix's entries, #N/A is no edge."""
    if not faults:
        return None
    unused = {str(name) for note in draft.notes if isinstance(note, Unused) for name in note.names}
    if getattr(draft, "weights", ()) is None:  # They may be what the formulas should give.
        unused = set()
    table = {row.line: row for row in rows if row.filled > 1}
    first_line = min(table, default=0)
    idle_columns = {
        at for row in rows[:10] for at, cell in enumerate(row.cells, 1) if cell in unused
    }
    idle_lines = {row.line for row in rows if unused.intersection(row.cells[:2])} - {first_line}
    labels = getattr(getattr(draft, "ends", draft), "labels", ())
    is_a_name = any("#N/A" in (label if type(label) is tuple else (label,)) for label in labels)
    named = {row.line for row in rows if row.line > first_line}
    for fault in faults:
        is_idle = fault.column in idle_columns or fault.line in idle_lines
        is_in_table = first_line <= fault.line <= max(table, default=0) + 1 or (
            fault.line in named and fault.column > 1
        )
        if is_in_table and not is_idle and (fault.error != "#N/A" or is_a_name):
            return fault
    return None


def _chosen_sheet(book: Any, wanted: str | None, most_cells: int) -> Sheet:
    """The wanted sheet, or the first visible one that has a row of two cells."""
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if wanted is not None:
        sheets = [one for one in book.worksheets if one.title.casefold() == str(wanted).casefold()]
        if not sheets:
            raise InputError(f"there is no sheet {quoted(wanted)} in {quoted(book.sheetnames)}")
    for source in sheets:
        sheet = _loaded(source, most_cells)
        if any(row.filled >= 2 for row in sheet.rows):
            return sheet
        if len(sheet.faults) > 1:
            raise InputError(str(sheet.faults[0]))
    raise InputError("found no table: no row of the sheet has two cells")


def _loaded(source: Any, most_cells: int) -> Sheet:
    source.reset_dimensions()  # The stated ones are often wrong.
    lines: dict[int, list] = {}
    widest = 0
    for number, values in enumerate(source.iter_rows(values_only=True), 1):
        widest = max(widest, len(values))
        if number > _LAST_ROW or number * widest > most_cells:
            raise InputError(f"line {number}: the sheet is too large and sparse; export it as CSV")
        if values.count(None) < len(values):
            lines[number] = list(values)
    # openpyxl's streaming reader tells neither of merged cells nor of missing values.
    with source._get_source() as file:
        faults, merged, notes = _beneath_the_values(file.read())
    for area in merged:
        most_cells -= _repeat(lines, area, widest)
        if most_cells < 0:
            raise InputError("too many cells are merged; export the sheet as CSV")
    has_reals = any(type(one) is float and one % 1 for values in lines.values() for one in values)
    rows = (Row(line, trimmed(list(map(_text, values)))) for line, values in lines.items())
    kept = [Row(row.line, row.cells[: row.extent]) for row in rows if row.filled]
    return Sheet(source.title, kept, has_reals, faults, notes)


def _beneath_the_values(xml: bytes) -> tuple[list[Fault], list[str], list[str]]:
    """The faulty cells of a sheet, its merged areas, and notes."""
    faults, merged, results = [], [], []
    elements = ElementTree.iterparse(io.BytesIO(xml)) if _FORMULA_OR_MERGE.search(xml) else ()
    for _, element in elements:
        tag, kind = element.tag.rpartition("}")[2], element.get("t")
        if tag == "mergeCell":
            merged.append(element.get("ref", "A1"))
        elif tag == "row":
            element.clear()
        elif tag == "c" and (kind == "e" or element.find("{*}f") is not None):
            results.append(value := element.findtext("{*}v") or None)
            if kind == "e" or (value is None and kind not in ("str", "inlineStr")):
                column, line, *_ = range_boundaries(element.get("r", "A1"))
                faults.append(Fault(line, column, value))
    # Libraries that cannot calculate store a 0.
    are_zero = len(results) > 1 and set(results) == {"0"}
    return faults, merged, [Doubt(f"every formula has the value 0; {_RECALCULATE}")] * are_zero


def _repeat(lines: dict[int, list], area: str, width: int) -> int:
    """Fill a merged area with its value, but not with a title. Returns the cells looked at."""
    left, top, right, bottom = range_boundaries(area)
    first = lines.get(top, [])
    value = first[left - 1] if left <= len(first) else None
    is_title = right > left and (isinstance(value, str) or first.count(None) == len(first) - 1)
    if value is None or is_title:
        return 0
    numbers, right = range(top, min(bottom, next(reversed(lines))) + 1), min(right, width)
    for values in filter(None, map(lines.get, numbers)):
        values += [None] * (right - len(values))
        values[left - 1 : right] = [value] * (right - left + 1)
    return len(numbers) * (right - left + 1)


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return "" if value is None else str(value)
