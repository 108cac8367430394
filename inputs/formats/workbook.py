"""Reads a table from a sheet of an xlsx workbook."""

import io
from typing import Any, NamedTuple

import openpyxl

from ...graphs.errors import InputError, as_input_error
from ...graphs.notes import with_notes
from ...graphs.text import quoted
from ..drafts import Draft
from ..options import ReadOptions
from ..spelling import option
from .content import Content
from .delimited.edges import Dialect
from .delimited.rows import Row, trimmed
from .delimited.table import read_table
from .source import open_archive

# A few cells in far corners would stand for billions of empty ones.
_LAST_ROW = 2**20
_FREE_CELLS = 10**7


class Sheet(NamedTuple):
    title: str
    rows: list[Row]
    has_reals: bool


def read(data: Content, options: ReadOptions) -> Draft:
    size = sum(member.file_size for member in open_archive(data).infolist())
    with as_input_error("this is no whole xlsx workbook, so unpack or export it"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheet = _chosen_sheet(book, options.sheet, _FREE_CELLS + size)
    width = max(row.extent for row in sheet.rows)
    padded = (
        Row(row.line, row.cells + [""] * (width - row.extent))
        for row in sheet.rows
        if row.line > options.skip_lines
    )
    # Cells that hold real numbers have become text with a point.
    dialect = Dialect(",", "." if sheet.has_reals else options.decimal)
    several = options.sheet is None and len(book.worksheets) > 1
    notes = [f"read the sheet {quoted(sheet.title)} ({option('sheet')} names another)"] * several
    try:
        draft = read_table(padded, options, dialect)
        return with_notes(draft, notes, draft.weight_name or sheet.title)
    except InputError as error:
        raise InputError("; ".join([str(error), *notes])) from None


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
    raise InputError("found no table: no row of the sheet has two cells")


def _loaded(source: Any, most_cells: int) -> Sheet:
    source.reset_dimensions()  # The stated ones are often wrong.
    rows: list[Row] = []
    widest, has_reals = 0, False
    for number, values in enumerate(source.iter_rows(values_only=True), 1):
        widest = max(widest, len(values))
        if number > _LAST_ROW or number * widest > most_cells:
            raise InputError(f"line {number}: the sheet is too large and sparse; export it as CSV")
        has_reals |= any(type(value) is float and not value.is_integer() for value in values)
        row = Row(number, trimmed([_text(value) for value in values]))
        if row.filled:
            rows.append(Row(number, row.cells[: row.extent]))
    return Sheet(source.title, rows, has_reals)


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return "" if value is None else str(value)
