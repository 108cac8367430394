"""Takes columns such as "Max students" out of a table, and reads the rest as a graph."""

import os
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from ..graphs import Graph, InputError
from ..graphs.errors import as_input_error
from ..graphs.labels import Sides
from ..graphs.notes import holds_choices, listed
from ..graphs.text import quoted
from .building import build
from .drafts import Draft, EdgeRows
from .formats.delimited.edges import Dialect
from .formats.delimited.rows import Row
from .formats.delimited.table import read_table
from .formats.reading import read_cells
from .options import ReadOptions
from .sizes import ByLabel, sizes_by_label
from .tables.numerals import looks_numeric
from .tables.table import text_of

_HIGHEST_HEADER = 10

# Whether the sizes stood in a column, their cells, and where each stood.
Taken = tuple[bool, list, list[str]]


def read_with_sizes(
    source: Any, names: Sequence[str], options: ReadOptions
) -> tuple[Graph, dict[str, ByLabel]]:
    """Read a table without the named columns, and return their values by vertex label.

    Parameters
    ----------
    source
        The path of a text table, a workbook or a Parquet file; a frame; or rows under a header.
    names
        Each is a column or, in a matrix, a row. In a matrix and in ranked choices a column gives a
        size to each row, and a row to each column. In a list of edges it gives one to that end
        which always has the same value beside it.
    options
        For reading the rest.

    Returns
    -------
    The graph, of whose notes nobody has been warned, and for each name the sizes by the graph's
    own labels, such as `("row", "Chess")`. A blank cell gives no entry.

    Raises
    ------
    InputError
        If there is no such column, or a size is no whole number.
    """
    sizes: dict[str, ByLabel] = {}

    def of_rows(lines: Iterator[Row], options: ReadOptions, dialect: Dialect, _: object) -> Draft:
        rows, taken = list(lines), {}
        for name in dict.fromkeys(names):
            rows, taken[name] = _take_from_rows(rows, name)
        return placed(read_table(iter(rows), options, dialect), taken)

    def of_frame(frame: Any) -> Draft:
        from .objects.frames import from_frame

        taken = {}
        for name in dict.fromkeys(names):
            frame, taken[name] = _take_from_frame(frame, name)
        return placed(from_frame(frame, options), taken)

    def placed(draft: Draft, taken: dict[str, Taken]) -> Draft:
        sizes.update((name, _by_vertex(draft, name, *found)) for name, found in taken.items())
        return draft

    if isinstance(source, str | os.PathLike):
        return build(read_cells(source, options, of_rows, of_frame), options), sizes
    return build(of_frame(_as_frame(source, names[0])), options), sizes


def _as_frame(source: Any, name: str) -> Any:
    import pandas as pd

    from .objects.frames import pandas_frame

    if isinstance(source, pd.DataFrame):
        return source
    if hasattr(source, "columns") or hasattr(source, "schema"):
        return pandas_frame(source)
    if not isinstance(source, list | tuple | dict) or not source:
        raise InputError(f"{quoted(name)} can name a column only in a table with a header")
    has_header = not isinstance(source, dict) and isinstance(source[0], list | tuple)
    with as_input_error("the rows make no table"):
        return pd.DataFrame(source[1:], columns=source[0]) if has_header else pd.DataFrame(source)


def _place_of(name: str, cells: Sequence[Any]) -> int | None:
    keys = [text_of(cell).strip().casefold() for cell in cells]
    return keys.index(key) if (key := name.strip().casefold()) in keys else None


def _absent(name: str, header: Sequence[Any]) -> InputError:
    known = listed([quoted(cell) for cell in header if cell != ""])
    return InputError(f"no column and no row is called {quoted(name)}; the columns are {known}")


def _take_from_rows(rows: list[Row], name: str) -> tuple[list[Row], Taken]:
    wide = [at for at, row in enumerate(rows) if row.filled > 1 and not row.comment]
    for at in wide[:_HIGHEST_HEADER]:
        column = _place_of(name, rows[at].cells)
        if column is not None and (column or at == wide[0]):
            below = [row for row in rows[at + 1 :] if not row.comment]
            # R leaves out the header's cell above the names of the rows.
            place = column + all(len(row.cells) == len(rows[at].cells) + 1 for row in below)
            body = [row for row in below if _without(row, place).filled]
            # Names may stand in a second row of the header.
            sized = body[1:] if len(body) > 1 and _is_of_names(body[0], body[1], place) else body
            taken = True, [row.cell(place) for row in sized], [f"line {row.line}" for row in sized]
            kept = [_without(rows[at], column), *(_without(row, place) for row in body)]
            return [*rows[:at], *(row for row in kept if row.filled)], taken
    for at in wide:
        if (column := _place_of(name, rows[at].cells[:2])) is not None:
            cells = rows[at].cells[column + 1 :]
            return rows[:at] + rows[at + 1 :], (
                False,
                cells,
                [f"line {rows[at].line}"] * len(cells),
            )
    raise _absent(name, rows[wide[0]].cells if wide else [])


def _is_of_names(row: Row, below: Row, column: int) -> bool:
    has_number, next_has = (
        any(map(looks_numeric, _without(one, column).cells)) for one in (row, below)
    )
    return next_has and not has_number and not row.cell(column)


def _without(row: Row, column: int) -> Row:
    return row._replace(cells=row.cells[:column] + row.cells[column + 1 :])


def _take_from_frame(frame: Any, name: str) -> tuple[Any, Taken]:
    def cells(values: Any) -> list:
        return values.astype(object).where(values.notna(), None).tolist()

    if (column := _place_of(name, frame.columns)) is not None:
        places = [f"row {quoted(label)}" for label in frame.index.tolist()]
        kept = [at for at in range(frame.shape[1]) if at != column]
        return frame.iloc[:, kept], (True, cells(frame.iloc[:, column]), places)
    for first, labels in enumerate((frame.index, frame.iloc[:, 0])):
        if (row := _place_of(name, labels)) is not None:
            rest = frame.iloc[[at for at in range(len(frame)) if at != row]]
            values = cells(frame.iloc[row, first:])
            return rest.reset_index(drop=True) if first else rest, (
                False,
                values,
                [f"row {quoted(name)}"] * len(values),
            )
    raise _absent(name, frame.columns.tolist())


def _by_vertex(draft: Draft, name: str, is_column: bool, cells: list, places: list[str]) -> ByLabel:
    if isinstance(draft, EdgeRows) and not holds_choices(draft):
        return _by_end(draft, name, cells, places)
    labels = draft.ends.labels if isinstance(draft, EdgeRows) else draft.labels
    vertices: list[Hashable] = list(labels or range(len(cells)))
    if isinstance(labels, Sides):
        vertices = vertices[: len(labels.rows)] if is_column else vertices[len(labels.rows) :]
    if not is_column:  # Further names may stand before the entries.
        while len(cells) > len(vertices) and not text_of(cells[0]):
            cells = cells[1:]
    return sizes_by_label(vertices, cells, places)


def _by_end(draft: EdgeRows, name: str, cells: list, places: list[str]) -> ByLabel:
    """Of two ends that would fit, the one with fewer vertices has the several partners."""
    tails, heads, labels = draft.ends
    if len(cells) != len(tails):
        raise InputError(f"{quoted(name)} has {len(cells):,} cells, for {len(tails):,} edges")
    ends = sorted((heads.tolist(), tails.tolist()), key=lambda own: len(set(own)))
    first, second = ([labels[vertex] for vertex in own] for own in ends)
    try:
        return sizes_by_label(first, cells, places)
    except InputError as error:
        try:
            return sizes_by_label(second, cells, places)
        except InputError:
            raise error from None
