"""Finds, in the first rows of a table, its title, its header and the columns of its edges."""

from collections import Counter
from typing import NamedTuple

from ....graphs import InputError
from ....graphs.notes import Doubt
from ....graphs.text import counted, name_key, quoted
from ...options import ReadOptions
from ...spelling import option
from ...tables.columns import (
    AmbiguousColumnsError,
    Columns,
    are_column_names,
    choose_columns,
    describe_choice,
    find_column,
    names_the_weight,
    stated_columns,
)
from ...tables.numerals import NO_VALUE, looks_numeric
from .rows import Row


class Layout(NamedTuple):
    """Edges stand in `columns` from `first_line` on, in rows of `width` cells."""

    first_line: int
    width: int
    columns: Columns
    has_header: bool
    notes: list[str]
    names: list[str]

    @property
    def weight_name(self) -> str | None:
        return None if self.columns.weight is None else self.names[self.columns.weight] or None


def find_layout(
    head: list[Row], options: ReadOptions, may_name_rows: bool = False, is_spaced: bool = False
) -> Layout:
    """If `may_name_rows`, a header that is one cell short may lack the one above R's row names.

    If the table `is_spaced`, only spaces part its cells.
    """
    rows = [row for row in head if not row.comment]
    if not rows:
        raise InputError("found only comments; put quotes around names that start with # or %")
    header, first = _locate(rows, options)
    body = rows[first:]
    notes = title_notes(first - (header is not None))
    if header is None and body and options.header is None:
        header = commented_header(head, body)
    elif header is not None and options.header is None and not are_column_names(header.cells):
        way_out = f"{option('header', False)} reads it as an edge"
        notes.append(f"took line {header.line} as the header ({way_out})")
    if header is not None and may_name_rows and _has_row_names(header, body):
        header = Row(header.line, ["", *header.cells])
        if not are_column_names(header.cells):
            rest = f"if the others are no edges but a matrix, say {option('format', 'matrix')}"
            notes.append(Doubt(f"took the first column, which has no name, as row numbers; {rest}"))
    if is_spaced and header and body and all(row.extent < header.extent for row in body):
        raise InputError(
            f"line {header.line}: the header has {header.extent} words above"
            f" {counted(body[0].extent, 'column')}; put quotes around a name with a space, or pass"
            f" over the header with {option('skip_lines', header.line)}"
        )
    width = _usual_extent(body) if header is None else header.extent
    if header is not None and options.header and _usual_extent(body):
        width = _usual_extent(body) if all(map(looks_numeric, header.cells)) else width
    names = [header.cell(place) if header else "" for place in range(width)]
    if header is None:
        _refuse_odd_first_row(body, width)
    columns = _columns(names, body, options)
    first_line = body[0].line if body else rows[-1].line + 1
    empty = [at for at, name in enumerate(names) if not any([name, *(r.cell(at) for r in body)])]
    notes += describe_choice(columns, names, empty)
    return Layout(first_line, width, columns, header is not None, notes, names)


def title_notes(count: int) -> list[str]:
    return [f"skipped {counted(count, 'line')} above the table"] if count else []


def _has_row_names(header: Row, body: list[Row]) -> bool:
    names = [row.cells[0] for row in body]
    fits = all(row.extent == header.extent + 1 for row in body) and header.cells[0] != ""
    return bool(body) and fits and all(map(str.isdigit, names)) and len(set(names)) == len(names)


def _locate(rows: list[Row], options: ReadOptions) -> tuple[Row | None, int]:
    """The header, if any, and the index of the first edge."""
    wide = [index for index, row in enumerate(rows) if row.filled >= 2]
    if not wide:
        raise InputError(
            f"line {rows[0].line}: found one column, but an edge has two ends; "
            f"{option('separator')} names what parts them"
        )
    if options.header is not None:
        return (rows[wide[0]], wide[0] + 1) if options.header else (None, 0)
    later = [rows[index] for index in wide[len(wide) // 2 :]]
    numeric = _numeric_columns(later, share=0.5)
    least = min(max(row.filled for row in later), 3)

    def is_edge(row: Row) -> bool:
        cells = [row.cell(place) for place in numeric]
        return not numeric or any(map(_is_value, cells))

    for index in wide:
        if _is_named_header(rows[index], rows[index + 1 :], options):
            return rows[index], index + 1
        if is_edge(rows[index]) and rows[index].filled >= least:
            break
    first = next(index for index in wide if is_edge(rows[index]))
    above = [index for index in wide if index < first]
    for index in above:
        if _names_recur(rows[index], rows[first:]):
            return None, index  # An edge with a bad weight, which gets its own error.
    if not above:
        return None, first
    candidate = rows[above[-1]]
    if candidate.extent > max(len(row.cells) for row in later):
        # Too wide for a header: a title, unless it ends in what may be a weight.
        return None, above[-1] if _is_value(candidate.cells[candidate.extent - 1]) else first
    short = all(row.extent == candidate.extent + 1 for row in later) and numeric[:1] == [0]
    margin = min(row.cells.index(next(filter(None, row.cells))) for row in later)
    if all(candidate.cell(place - short) for place in numeric if place > margin):
        return candidate, first
    return None, above[-1]


def _is_value(cell: str) -> bool:
    """Whether a cell holds a number, or something that stands for a missing one."""
    return looks_numeric(cell) or (cell != "" and cell.casefold() in NO_VALUE)


def _is_named_header(row: Row, below: list[Row], options: ReadOptions) -> bool:
    wanted = [name for name in (*options.column_list, options.weight) if name is not None]
    keys = {name_key(name) for name in wanted if not str(name).strip().isdigit()}
    if keys:
        return keys <= {name_key(cell) for cell in row.cells}
    if any(map(_is_value, row.cells[:3])) or not are_column_names(row.cells):
        return False
    # Vertices may be called u and v, or p1 and p2.
    if not below:
        return names_the_weight(row.cells) or max(map(len, row.cells)) > 2
    next_is_alike = are_column_names(below[0].cells) and row.filled == 2
    return names_the_weight(row.cells) or not (_names_recur(row, below) or next_is_alike)


def _names_recur(row: Row, below: list[Row]) -> bool:
    names = set(row.cells[:2]) - {""}
    return any(names.intersection(other.cells[:2]) for other in below)


def commented_header(head: list[Row], body: list[Row]) -> Row | None:
    """A header such as `#Source Target Weight` just above the first edge."""
    above = head[: head.index(body[0])]
    if not above or not above[-1].comment:
        return None
    first, *others = above[-1].cells
    cells = [name, *others] if (name := first.lstrip("#% ")) else others
    keys = {name_key(cell) for cell in cells}
    named = are_column_names(cells) and bool(keys & {"source", "from", "src", "u"})
    return Row(above[-1].line, cells) if named and len(cells) == body[0].extent else None


def _numeric_columns(rows: list[Row], share: float) -> list[int]:
    """The columns in which at least this share of the rows, and at least one, has a number."""
    tally = Counter(at for row in rows for at, cell in enumerate(row.cells) if looks_numeric(cell))
    return sorted(place for place, count in tally.items() if count >= share * len(rows))


def _usual_extent(rows: list[Row]) -> int:
    tally = Counter(row.extent for row in rows if row.extent >= 2)
    usual = max(tally, key=lambda extent: (tally[extent], extent), default=0)
    # Among rows without weights, one with a weight means that the others lack theirs.
    return 3 if usual == 2 and 3 in tally else usual


def _refuse_odd_first_row(body: list[Row], width: int) -> None:
    first = body[0]
    if first.extent != width and len(body) > 1 and body[1].extent == width:
        raise InputError(
            f"line {first.line}: {quoted(' '.join(first.cells))} is no edge: it has "
            f"{counted(first.extent, 'field')} and the next line has {width}; "
            f"mend it, or pass over it with {option('skip_lines', first.line)}"
        )


def _columns(names: list[str], body: list[Row], options: ReadOptions) -> Columns:
    if options.columns is not None:
        return stated_columns(options.column_list, options.weight, names)
    weight = None if options.weight is None else find_column(options.weight, names)
    # A table need not start in the first column of its sheet.
    used = (at for at, name in enumerate(names) if name or any(row.cell(at) for row in body))
    margin = next(used, 0)
    numeric = [place - margin for place in _numeric_columns(body, share=0)]
    try:
        chosen = choose_columns(names[margin:], numeric, weight and weight - margin)
        if options.format is None and chosen == (0, 1, 2) and not are_column_names(names):
            _refuse_possible_matrix(len(names) - margin, numeric)
    except AmbiguousColumnsError as error:
        raise InputError(f"{error}; choose with {option('columns', 'END,END,WEIGHT')}") from None
    tail, head, weight = chosen
    return Columns(tail + margin, head + margin, None if weight is None else weight + margin)


def _refuse_possible_matrix(width: int, numeric: list[int]) -> None:
    if width > 3 and numeric == list(range(1, width)):
        raise AmbiguousColumnsError(
            f"one column of names and then numbers may be edges, or {option('format', 'matrix')}"
        )
