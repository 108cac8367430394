"""Reads `capacity` or `minimum`, in each form that `match` takes, as a count for each vertex."""

import difflib
import math
import numbers
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..graphs import Graph, InputError
from ..graphs.implicit.implicit_graph import ImplicitGraph
from ..graphs.labels import Sides
from ..graphs.notes import holds_choices
from ..graphs.text import counted, quoted
from ..inputs.spelling import names_flags, two_sets_hint
from .errors import label_phrase
from .problem import Capacities

_MOST_NAMED = 5
# Spellings are compared for this many vertices at most, each against every unknown name.
_MOST_COMPARED = 50


class Counts:
    """The count of each vertex, and what the reading found odd.

    Attributes
    ----------
    strangers
        The counts of names that no vertex has, such as an option that nobody chose.
    omissions
        Warnings about vertices that a mapping seems to leave out by mistake.
    """

    def __init__(self, graph: Graph, option: str, default: int) -> None:
        self.counts: NDArray[np.int64] = np.full(graph.n, default, np.int64)
        self.strangers: dict[Hashable, int] = {}
        self.omissions: list[str] = []
        self._graph, self._option, self._default = graph, option, default
        self._labels: Sequence[Hashable] = graph.labels or range(graph.n)

    def read(self, given: Any, vertices: range, kind: str) -> None:
        """Set these vertices from a number, an array, or a mapping by their names."""
        if given is None:
            return
        if hasattr(given, "items"):
            return self._read_mapping(self._by_label(given), vertices)
        values = np.asarray(given, object if isinstance(given, list | tuple) else None)
        if values.ndim == 0:
            self.counts[vertices.start : vertices.stop] = self._count(given, self._option)
        elif values.shape != (len(vertices),):
            found = f"{len(values):,}" if values.ndim == 1 else f"the shape {values.shape}"
            raise InputError(
                f"{self._option} needs one number for each of the {len(vertices):,} {kind},"
                f" and has {found}"
            )
        else:
            self._read_array(values, vertices)

    def _read_array(self, values: NDArray, vertices: range) -> None:
        unread = np.arange(len(values))
        if values.dtype.kind in "iuf":
            is_valid = (values >= 0) & (values == np.floor(values))
            capped = np.minimum(np.where(is_valid, values, 0).astype(float), Capacities.UNLIMITED)
            self.counts[vertices.start : vertices.stop], unread = capped, unread[~is_valid]
        for place, value in zip(unread.tolist(), values[unread].tolist(), strict=True):
            vertex = vertices[place]
            self.counts[vertex] = self._count(value, self._of(self._labels[vertex]))

    def _by_label(self, given: Any) -> dict[Hashable, int]:
        """A blank cell of a Series says nothing, as if its name were left out."""
        if hasattr(given, "columns"):
            raise InputError(f"{self._option} takes one column of a frame, with the names as index")
        counts: dict[Hashable, int] = {}
        for label, value in (given.dropna() if hasattr(given, "dropna") else given).items():
            count = self._count(value, self._of(label))
            if counts.setdefault(label, count) != count:
                raise InputError(f"{self._of(label)} is given as {counts[label]} and as {count}")
        return counts

    def _read_mapping(self, counts: Mapping[Hashable, int], vertices: range) -> None:
        labels, groups = self._labels, [vertices]
        if isinstance(labels, Sides):
            groups = [side for side in _sides(labels) if side and side[0] in vertices]
        found = [_vertices_named(counts, labels, group) for group in groups]
        if len(found) == 2 and (shared := found[0].keys() & found[1].keys()):
            # Ids of people may happen to equal those of options. A whole side settles that.
            whole = [len(named) == len(side) for named, side in zip(found, groups, strict=True)]
            meant = found[whole.index(True)] if whole.count(True) == 1 else {}
            if holds_choices(self._graph):
                meant = found[1]
            elif not meant or not found[0].keys() | found[1].keys() <= meant.keys():
                raise InputError(
                    f"{self._option} names {label_phrase(next(iter(shared)))}, which is both a row"
                    f" and a column; say which, as in {for_columns(self._option, '...')}"
                )
            found = [named if named is meant else {} for named in found]
        strangers = {key: n for key, n in counts.items() if not any(key in one for one in found)}
        if counts and len(strangers) == len(counts) and len(vertices):
            self.omissions.append(
                f"{self._option} names no vertex: it has {label_phrase(next(iter(counts)))}, and"
                f" the input has names such as {label_phrase(labels[vertices[-1]])}"
            )
        self.strangers |= strangers
        for named, group in zip(found, groups, strict=True):
            places = np.fromiter(named.values(), np.int64, len(named))
            self.counts[places] = [counts[key] for key in named]
            if named:
                self._note_omissions(places, group, strangers)

    def _note_omissions(self, named: NDArray, group: range, strangers: Mapping) -> None:
        left_out = expected = np.setdiff1d(np.arange(group.start, group.stop), named)
        if not isinstance(self._labels, Sides):
            peers = _peers(self._graph, named)
            left_out = np.concatenate([peers, np.setdiff1d(left_out, peers)])
            # Here a mapping may well name a few exceptions. One that names most meant all.
            expected = peers if len(peers) < len(named) else peers[:0]
        spellings = {str(_bare(name)).casefold(): name for name in strangers}
        nearest = {
            vertex: spellings[close[0]]
            for vertex in left_out[:_MOST_COMPARED].tolist()
            if isinstance(name := _bare(self._labels[vertex]), str)
            and (close := difflib.get_close_matches(name.casefold(), spellings, n=1))
        }
        if not (suspects := [*dict.fromkeys([*nearest, *expected.tolist()])]):
            return
        names = ", ".join(
            label_phrase(self._labels[vertex])
            + (f" (but names {quoted(nearest[vertex])})" if vertex in nearest else "")
            for vertex in suspects[:_MOST_NAMED]
        )
        if len(suspects) > _MOST_NAMED:
            names += f" and {counted(len(suspects) - _MOST_NAMED, 'other')}"
        self.omissions.append(f"{self._option} leaves out {names}, and so gives {self._default}")

    def _of(self, label: Hashable) -> str:
        return f"the {self._option} of {label_phrase(label)}"

    def _count(self, value: Any, what: str) -> int:
        value = value.item() if isinstance(value, np.generic | np.ndarray) else value
        is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
        if not (is_number and value >= 0 and (value == math.inf or value == int(value))):
            raise InputError(
                f"{what} must be a whole number from 0, or inf for no limit, not {quoted(value)}"
            )
        return int(min(value, Capacities.UNLIMITED))


def counts_by_vertex(graph: Graph, option: str, given: Any, default: int) -> Counts:
    """Raises `InputError` for a value that is no count, and names its vertex."""
    counts = Counts(graph, option, default)
    is_two = isinstance(given, tuple | list) and len(given) == 2
    if is_two and isinstance(graph.labels, Sides):
        for part, side, kind in zip(given, _sides(graph.labels), ("rows", "columns"), strict=True):
            counts.read(part, side, kind)
    elif is_two and (graph.n != 2 or not all(isinstance(part, numbers.Real) for part in given)):
        raise InputError(
            f"{option} is given for rows and for columns, but the input was not read as two sides;"
            f" {two_sets_hint()}"
        )
    else:
        counts.read(given, range(graph.n), "vertices")
    return counts


def for_columns(option: str, value: object) -> str:
    """How the caller gives a value to the columns alone."""
    return f"--{option} columns={value}" if names_flags.get() else f"{option}=(None, {value})"


def _sides(labels: Sides) -> tuple[range, range]:
    return range(len(labels.rows)), range(len(labels.rows), len(labels))


def _bare(label: Hashable) -> Hashable:
    is_sided = isinstance(label, tuple) and len(label) == 2 and label[0] in ("row", "column")
    return label[1] if is_sided else label  # type: ignore[index]


def _vertices_named(keys: Mapping, labels: Sequence[Hashable], group: range) -> dict[Hashable, int]:
    """A key is a label, or one without its side. A file may hold 7 as text, and the other not."""
    own = list(zip(labels[group.start : group.stop], group, strict=True))
    vertices = dict(own)
    if isinstance(labels, Sides):
        vertices = {_bare(label): vertex for label, vertex in own} | vertices
    named = {key: vertices[key] for key in keys if key in vertices}
    if len(named) < len(keys):
        taken = set(named.values())
        by_text = {str(label): vertex for label, vertex in vertices.items() if vertex not in taken}
        named |= {
            key: by_text[str(key)] for key in keys if key not in named and str(key) in by_text
        }
    return named


def _peers(graph: Graph, named: NDArray) -> NDArray:
    """The other vertices of the side that `named` lie on, or all others if there is no such side.

    A list of students and projects has two sides, even if nobody said so.
    """
    is_named = np.zeros(graph.n, np.bool_)
    is_named[named] = True
    if isinstance(graph, ImplicitGraph):
        return np.flatnonzero(~is_named)
    across = _neighbours(graph, is_named)
    side = _neighbours(graph, across)
    return np.flatnonzero(~is_named if (side & across).any() else side & ~is_named)


def _neighbours(graph: Graph, is_member: NDArray) -> NDArray:
    is_neighbour = np.zeros(graph.n, np.bool_)
    is_neighbour[graph.v[is_member[graph.u]]] = is_neighbour[graph.u[is_member[graph.v]]] = True
    return is_neighbour
