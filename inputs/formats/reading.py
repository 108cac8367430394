"""`read_graph`: fetch a file, find its format, and hand it to that format's reader."""

import contextlib
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import fields
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ...graphs import Graph, InputError
from ...graphs.notes import Doubt, Reading, read_as, warn, with_notes
from ...graphs.text import terminal_safe
from ..building import build
from ..drafts import Draft
from ..options import ReadOptions
from ..spelling import option
from . import foreign
from .content import Content
from .detection import TABLE, detect_format, may_be_metis, may_be_phylip
from .encoding import plain_text
from .source import STANDARD_INPUT, format_suffix, open_archive, read_content

Outcome = TypeVar("Outcome")


class Reader(NamedTuple):
    """A reader is imported on first use, as some need a heavy library."""

    kind: str
    module: str
    options: tuple[str, ...] = ()
    function: str = "read"

    def load(self, function: str | None = None) -> Callable[..., Any]:
        return getattr(import_module(f".{self.module}", __package__), function or self.function)


_FRAME_OPTIONS = ("columns", "weight", "bipartite")
_TABLE_OPTIONS = (*_FRAME_OPTIONS, "points", "metric", "group")
_CELL_OPTIONS = (*_TABLE_OPTIONS, "header", "skip_lines", "decimal")
_TEXT_TABLE = Reader("a text table", "delimited.table", (*_CELL_OPTIONS, "separator"), "read_text")
_WORKBOOK = Reader("a workbook", "workbook", (*_CELL_OPTIONS, "sheet"))
_PARQUET = Reader("a Parquet file", "parquet", _TABLE_OPTIONS)
_NPY = Reader("an npy file", "numpy_files", _TABLE_OPTIONS, "read_npy")
_NPZ = Reader("an npz file", "numpy_files", _FRAME_OPTIONS, "read_npz")
_READERS = {
    "edges": _TEXT_TABLE,
    "matrix": _TEXT_TABLE,
    "choices": _TEXT_TABLE,
    "counts": _TEXT_TABLE,
    "seq": Reader("a log of updates", "update_logs"),
    "wmd": Reader("PrefLib's arcs", "preflib"),
    "mtx": Reader("a Matrix Market file", "matrix_market", ("bipartite", "signed")),
    "metis": Reader("a METIS file", "metis"),
    "dimacs": Reader("a DIMACS file", "dimacs"),
    "graphml": Reader("a GraphML file", "xml_graphs", ("weight",), "read_graphml"),
    "gexf": Reader("a GEXF file", "xml_graphs", ("weight",), "read_gexf"),
    "gml": Reader("a GML file", "gml", ("weight",)),
    "json": Reader("a JSON file", "json_graphs", _FRAME_OPTIONS),
    "pajek": Reader("a Pajek file", "pajek"),
    "phylip": Reader("a PHYLIP file", "phylip"),
    "steinlib": Reader("a SteinLib file", "steinlib"),
    "tsplib": Reader("a TSPLIB file", "tsplib", ("bipartite", "points")),
}
_SHAPES = ("edges", "matrix", "choices")


def read_graph(path: str | os.PathLike[str], **options: Any) -> Graph:
    """Read a graph from a file, which may be compressed with gzip, bzip2 or xz.

    Parameters
    ----------
    path
        A table of edges or a matrix as text, xlsx, Parquet, npy, npz or JSON, or a file in Matrix
        Market, METIS, DIMACS, GraphML, GML, GEXF, Pajek, PHYLIP, SteinLib or TSPLIB format. `"-"`
        is standard input. A folder of Parquet files is read as edges in partitions.
    **options
        `format`, `columns`, `weight`, `header`, `skip_lines`, `separator`, `decimal`, `encoding`,
        `sheet`, `bipartite`, `signed`, `no_edge`, `arcs`, `points`, `metric` and `group`: those of
        `mwmlab solve`. Most files need none.

    Returns
    -------
    Graph
        With the file's own vertex names or numbers as labels, and with whatever was read, left
        unused, changed or assumed in `notes`.

    Raises
    ------
    InputError
        If the file is missing, malformed, ambiguous or too large.

    Warns
    -----
    InputWarning
        If another reading is plausible.

    Examples
    --------
    >>> _ = Path("pairs.csv").write_text("Ann,Bo,3\\nBo,Cy,5\\n")
    >>> read_graph("pairs.csv").labels
    ('Ann', 'Bo', 'Cy')
    """
    if unknown := options.keys() - {field.name for field in fields(ReadOptions)}:
        raise InputError(f"read_graph takes no option {min(unknown)!r}")
    graph = read_quietly(path, ReadOptions(**options))
    if doubts := [note for note in graph.notes if isinstance(note, Doubt)]:
        warn("; ".join(doubts))
    return graph


def read_quietly(path: str | os.PathLike[str], options: ReadOptions) -> Graph:
    """`read_graph` for a caller who reports the notes."""
    if options.format not in (None, *_READERS):
        known = ", ".join(_READERS)
        raise InputError(f"there is no format {options.format!r}; choose from {known}")
    with _naming(path) as name:
        if path not in STANDARD_INPUT and os.path.isdir(path):
            from .parquet_folders import read_folder

            draft: Draft = read_folder(Path(path), options)
        else:
            draft = _parse(read_content(path), format_suffix(path), options)
        graph = build(draft, options)
    return with_notes(graph, [], graph.weight_name or Path(name).name.partition(".")[0])


def read_cells(
    path: str | os.PathLike[str],
    options: ReadOptions,
    read_rows: Callable[..., Outcome],
    read_frame: Callable[[Any], Outcome],
) -> Outcome:
    """Hand the rows of a text table or a workbook, or the frame in a Parquet file, to a reader."""
    with _naming(path):
        data = read_content(path)
        reader = _binary_reader(data) or _TEXT_TABLE
        if reader is _PARQUET:
            return read_frame(reader.load("frame_of")(data))
        if reader is _TEXT_TABLE:
            foreign.refuse_binary(data)
            data = plain_text(data, options.encoding)
        elif reader is not _WORKBOOK:
            raise InputError(f"expected a table with names, not {reader.kind}")
        return reader.load()(data, options, read_rows)


@contextlib.contextmanager
def _naming(path: str | os.PathLike[str]) -> Iterator[str]:
    """Put the file's name before any error."""
    name = "standard input" if path in STANDARD_INPUT else os.fspath(path)
    try:
        yield name
    except InputError as error:
        raise InputError(terminal_safe(f"{name}: {error}")) from None
    except MemoryError:
        raise InputError(terminal_safe(f"{name}: there is not enough memory to read it")) from None


def _parse(data: Content, suffix: str, options: ReadOptions) -> Draft:
    if (binary := _binary_reader(data)) is not None:
        if options.format not in (None, *_SHAPES):
            raise InputError(f"{binary.kind} cannot be read in the format {options.format}")
        return _run(binary, binary.kind, data, options)
    foreign.refuse_binary(data)
    data = plain_text(data, options.encoding)
    if not re.search(rb"\S", data):
        raise InputError("the file is empty")
    detected = detect_format(data, suffix)
    name = (
        detected if detected == "json" and options.format in _SHAPES else options.format or detected
    )
    if options.format is None and name in (TABLE, "graphml"):
        foreign.refuse_text(data, suffix)
    if name != TABLE:
        return _run(_READERS[name], f"the format {name}", data, options)
    if options.given.keys() <= {"no_edge"} and may_be_metis(data):
        with contextlib.suppress(InputError):  # Few other files pass all of its checks.
            graph = _run(_READERS["metis"], "", data, options)
            way_out = f"{option('format', 'edges')} reads a list of edges"
            return with_notes(graph, [f"read as METIS ({way_out})"])
    if options.given.keys() <= {"no_edge", "encoding", "arcs"} and may_be_phylip(data):
        graph = _READERS["phylip"].load("read_if_it_fits")(data, options)
        if graph is not None:
            return graph
    return _run(_TEXT_TABLE, _TEXT_TABLE.kind, data, options)


def _binary_reader(data: Content) -> Reader | None:
    if data[:6] == b"\x93NUMPY":
        return _NPY
    if re.match(rb"PAR1[\0-\x08\x15\x26]", data[:5]):
        return _PARQUET
    if data[:4] != b"PK\x03\x04":
        return None
    members = open_archive(data).namelist()
    if all(member.endswith(".npy") for member in members):
        return _NPZ
    foreign.refuse_archive(members)
    return _WORKBOOK


def _run(reader: Reader, kind: str, data: Content, options: ReadOptions) -> Draft:
    options.allow_only(kind, "format", "encoding", "no_edge", "arcs", *reader.options)
    graph = reader.load()(data, options)
    is_described = any(isinstance(note, Reading) for note in graph.notes)
    return graph if is_described else with_notes(graph, [read_as(reader.kind)])
