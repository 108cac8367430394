"""Reads Matrix Market files: coordinate or array, of every field and symmetry."""

import itertools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError, limits
from ...graphs.labels import Sides
from ...graphs.notes import with_notes
from ...graphs.text import quoted
from ...graphs.weights import UNWEIGHTED, checked_weights
from ..drafts import Draft, SparseEntries
from ..options import ReadOptions
from ..spelling import option
from ..tables.arrays import describe_matrix, matrix_labels
from .content import Content, line_number
from .detection import MATRIX_MARKET_BANNER
from .fields import Body, Fields, header_counts
from .writing import SIGNED_COMMENT

_VALUES_PER_ENTRY = {"pattern": 0, "integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


class Banner(NamedTuple):
    coordinate: bool
    field: str
    symmetry: str


def read(data: Content, options: ReadOptions) -> Draft:
    banner = _read_banner(data)
    body = Body(data, 0, b"%")
    size_line = next(body.lines(), None)
    if size_line is None:
        raise InputError(f"{body.place(len(data) - 1)}: the file ends before its size line")
    place = body.place(size_line.start())
    shape, count = _read_size(size_line[0].split(), banner, place)
    labels = matrix_labels(shape, options.bipartite, first=1, place=f"{place}: ")
    limits.EDGES.check(count, f"{place}: ")
    signed = options.signed or SIGNED_COMMENT.encode() in data[: size_line.start()]
    if signed and banner.field == "complex":
        raise InputError(
            f"complex entries have no sign to keep; leave out {option('signed', True)}"
        )

    rows, columns, values = _read_entries(body.after(size_line), banner, shape, count)
    if banner.field == "complex":
        rows, columns, values = _complex_magnitudes(rows, columns, values, shape)
    negated = signed and banner.symmetry == "skew-symmetric"
    one_triangle = banner.symmetry != "general"
    if one_triangle and (negated or isinstance(labels, Sides) or options.arcs):
        rows, columns, values = _mirrored(rows, columns, values, negated)
    draft = SparseEntries(rows, columns, values, labels, one_triangle, not signed, is_declared=True)
    notes = {"pattern": [UNWEIGHTED], "complex": ["took the magnitudes of complex entries"]}
    reading = describe_matrix(labels, "matrix in Matrix Market format")
    return with_notes(draft, [reading, *notes.get(banner.field, [])])


def _read_banner(data: Content) -> Banner:
    found = MATRIX_MARKET_BANNER.match(data)
    if found is None:
        raise _without_banner(data)
    match found[1].decode(errors="replace").lower().replace("unsigned-", "").split():
        case ["matrix", "coordinate" | "array" as layout, field, symmetry] if (
            field in _VALUES_PER_ENTRY
            and symmetry in _SYMMETRIES
            and (layout, field) != ("array", "pattern")
        ):
            return Banner(layout == "coordinate", field, symmetry)
    raise InputError(
        "line 1: expected a banner such as '%%MatrixMarket matrix coordinate real general', "
        f"but it goes on with {quoted(found[1].strip())}"
    )


def _without_banner(data: Content) -> InputError:
    """The error, with the banner that the first lines call for."""
    body = Body(data, 0, b"%")
    lines = list(itertools.islice(body.lines(), 2))
    size, entry = [*(line[0].split() for line in lines), [], []][:2]
    field = {(3, 2): "pattern", (3, 4): "complex", (2, 2): "complex"}.get((len(size), len(entry)))
    banner = (
        f"%%MatrixMarket matrix {'array' if len(size) == 2 else 'coordinate'} {field or 'real'}"
    )
    way_out = f"add '{banner} general' as the first line"
    if size and size[:1] == size[1:2]:
        way_out += ", with symmetric in place of general if only one triangle is listed"
        if len(size) == 3 and field != "complex":
            skip = option("skip_lines", line_number(data, lines[0].start()))
            way_out += f"; {option('format', 'edges')} with {skip} reads plain edges, with signs"
    return InputError(f"line 1: the Matrix Market banner is missing; {way_out}")


def _read_size(words: list[bytes], banner: Banner, place: str) -> tuple[tuple[int, int], int]:
    if banner.coordinate:
        rows, columns, count = header_counts(words, place, range(3, 4), "'rows columns entries'")
    else:
        rows, columns = header_counts(words, place, range(2, 3), "'rows columns'")
        diagonal = 0 if banner.symmetry == "skew-symmetric" else rows
        count = (
            rows * columns if banner.symmetry == "general" else rows * (rows - 1) // 2 + diagonal
        )
    if banner.symmetry != "general" and rows != columns:
        raise InputError(f"{place}: a {banner.symmetry} matrix cannot be {rows:,} by {columns:,}")
    return (rows, columns), count


def _read_entries(body: Body, banner: Banner, shape: tuple[int, int], count: int) -> list[NDArray]:
    indices = 2 if banner.coordinate else 0

    def convert(fields: Fields) -> tuple[NDArray, ...]:
        columns = fields.columns(indices + _VALUES_PER_ENTRY[banner.field])
        ends = [fields.vertices(columns[axis], shape[axis]) for axis in range(indices)]
        parts = [fields.numbers(part, real=banner.field != "integer") for part in columns[indices:]]
        if not parts:
            return *ends, np.ones(len(ends[0]), np.int64)
        return *ends, parts[0] if len(parts) == 1 else parts[0] + 1j * parts[1]

    *ends, values = body.read(convert)
    body.check_count(len(values), count, "entries")
    if banner.coordinate:
        return [*ends, values]
    if banner.symmetry == "general":
        columns, rows = np.divmod(np.arange(count), max(shape[0], 1))
    else:
        columns, rows = np.triu_indices(shape[0], banner.symmetry == "skew-symmetric")
    return [rows, columns, values]


def _complex_magnitudes(
    rows: NDArray, columns: NDArray, values: NDArray, shape: tuple[int, int]
) -> tuple[NDArray, NDArray, NDArray]:
    from scipy.sparse import coo_array

    matrix = coo_array((values, (rows, columns)), shape=shape)
    with np.errstate(over="ignore", invalid="ignore"):
        matrix.sum_duplicates()
        magnitudes = np.abs(matrix.data)
    rows, columns = matrix.row, matrix.col
    weights = checked_weights(magnitudes, lambda at: f"entry ({rows[at] + 1}, {columns[at] + 1})")
    return rows, columns, weights


def _mirrored(
    rows: NDArray, columns: NDArray, values: NDArray, negated: bool
) -> tuple[NDArray, NDArray, NDArray]:
    off = rows != columns
    return (
        np.concatenate((rows, columns[off])),
        np.concatenate((columns, rows[off])),
        np.concatenate((values, -values[off] if negated else values[off])),
    )
