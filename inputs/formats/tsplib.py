"""Reads TSPLIB: a matrix in any of its nine explicit layouts, or points with their metric."""

import itertools
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError, limits
from ...graphs.implicit.implicit_graph import most_listed_edges
from ...graphs.notes import left_unused, read_as, with_notes
from ...graphs.text import quoted
from ..drafts import Draft
from ..options import ReadOptions
from ..tables.arrays import from_dense, matrix_labels
from .content import Content, line_number
from .fields import Body, Fields, header_counts

_KEYWORD_LINE = re.compile(rb"(?m)^[ \t]*([A-Z][A-Z_]+)[ \t]*(?::[ \t]*)?([^\n]*)$")
# Whether the entries, row by row, fill the upper triangle, and whether they leave out the diagonal.
# A triangle column by column is the other one row by row.
_TRIANGLES = {
    "UPPER_ROW": (True, 1),
    "LOWER_COL": (True, 1),
    "UPPER_DIAG_ROW": (True, 0),
    "LOWER_DIAG_COL": (True, 0),
    "LOWER_ROW": (False, 1),
    "UPPER_COL": (False, 1),
    "LOWER_DIAG_ROW": (False, 0),
    "UPPER_DIAG_COL": (False, 0),
}
_DIMENSIONS = {"EUC_2D": 2, "CEIL_2D": 2, "ATT": 2, "GEO": 2, "MAN_2D": 2, "EUC_3D": 3, "MAN_3D": 3}
# These are no sums over the axes, as the metrics of `Points` are.
_LARGEST_DIFFERENCE = {"MAX_2D": 2, "MAX_3D": 3}
_DIMENSIONS |= _LARGEST_DIFFERENCE


class Instance(NamedTuple):
    n: int
    header: dict[str, str]
    sections: dict[str, Body]

    def take(self, name: str) -> Body:
        if name not in self.sections:
            raise InputError(f"the {name} is missing; the file may be cut short")
        return self.sections.pop(name)


def read(data: Content, options: ReadOptions) -> Draft:
    instance = parse(data)
    kind = instance.header.get("EDGE_WEIGHT_TYPE")
    if "EDGE_DATA_SECTION" in instance.sections:
        raise InputError("a TSPLIB file with an EDGE_DATA_SECTION is not read")
    if kind == "EXPLICIT":
        draft = _matrix(instance, options)
    elif kind in _DIMENSIONS:
        draft = _points(instance, kind, options)
    else:
        known = ", ".join(["EXPLICIT", *_DIMENSIONS])
        raise InputError(f"TSPLIB's EDGE_WEIGHT_TYPE is {quoted(kind)}; those read are {known}")
    return with_notes(draft, left_unused("section", list(instance.sections)), "distance")


def parse(data: Content) -> Instance:
    header, sections = {}, {}
    lines = list(_KEYWORD_LINE.finditer(data))
    for line, following in itertools.pairwise([*lines, None]):
        assert line is not None
        keyword = line[1].decode()
        if keyword in sections:
            raise InputError(f"line {line_number(data, line.start())}: a second {keyword} begins")
        if keyword.endswith("_SECTION"):
            body = data if following is None else data[: following.start()]
            sections[keyword] = Body(body, line.start(2), b"#")
        else:
            header[keyword] = line[2].decode(errors="replace").strip()
    size = header.get("DIMENSION", "").encode().split()
    (n,) = header_counts(size, "DIMENSION", range(1, 2), "the number of vertices")
    limits.VERTICES.check(n, "DIMENSION: ")
    return Instance(n, header, sections)


def _matrix(instance: Instance, options: ReadOptions) -> Draft:
    n, layout = instance.n, instance.header.get("EDGE_WEIGHT_FORMAT")
    if options.points:
        raise InputError("this file holds a matrix of distances, not points")
    if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
        raise InputError(f"TSPLIB has no explicit EDGE_WEIGHT_FORMAT {quoted(layout)}")
    upper, offset = _TRIANGLES.get(layout, (True, 0))
    count = n * n if layout == "FULL_MATRIX" else n * (n + 1) // 2 - offset * n
    limits.EDGES.check(count, "DIMENSION: ")
    body = instance.take("EDGE_WEIGHT_SECTION")
    (values,) = body.read(lambda fields: (fields.numbers(slice(None)),))
    if len(values) != count:
        raise InputError(
            f"{body.place(len(body.data) - 1)}: found {len(values):,} of the {count:,} weights of "
            f"a {layout} of dimension {n:,}{'; it may be cut short' if len(values) < count else ''}"
        )
    if layout == "FULL_MATRIX":
        square = values.reshape(n, n)
    else:
        square, filled = np.zeros((n, n), values.dtype), np.tri(n, k=-offset, dtype=np.bool_)
        filled = filled.T if upper else filled
        square[filled] = square.T[filled] = values
    labels = matrix_labels((n, n), options.bipartite, first=1)
    return replace(from_dense(square, labels, options.no_edge), is_declared=True)


def _points(instance: Instance, metric: str, options: ReadOptions) -> Draft:
    from ...graphs.implicit.points import Points

    options.refuse("points", "bipartite", "no_edge")
    body, n = instance.take("NODE_COORD_SECTION"), instance.n

    def convert(fields: Fields) -> tuple[NDArray, ...]:
        number, *axes = fields.columns(1 + _DIMENSIONS[metric])
        return fields.vertices(number, n), *(fields.numbers(axis, real=True) for axis in axes)

    vertices, *axes = body.read(convert)
    body.check_count(len(vertices), n, "points")
    order = np.argsort(vertices)
    if (repeats := np.flatnonzero(np.diff(vertices[order]) == 0)).size:
        raise InputError(f"two points have the number {vertices[order[repeats[0]]] + 1}")
    if metric in _LARGEST_DIFFERENCE:
        return _largest_differences([axis[order] for axis in axes])
    points = Points(np.column_stack(axes)[order], metric=metric, labels=range(1, n + 1))
    return with_notes(points, [read_as(f"{n:,} points of TSPLIB, with {metric} distances")])


def _largest_differences(axes: list[NDArray]) -> Draft:
    n = len(axes[0])
    if n * (n - 1) // 2 > most_listed_edges():
        raise InputError(f"the metric needs a matrix, and one of {n:,} points does not fit")
    largest = np.zeros((n, n))
    for axis in axes:
        np.maximum(largest, abs(np.subtract.outer(axis, axis)), out=largest)
    if not largest.max(initial=0) < 2**53:
        raise InputError("the points are too far apart for 64-bit distances; scale them down")
    return from_dense(np.floor(largest + 0.5).astype(np.int64), range(1, n + 1), None)
