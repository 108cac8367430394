"""Formats that we know and do not read. Taken for a table, one could pass for some other graph."""

import re
from collections.abc import Collection

from ...graphs import InputError
from ..spelling import option
from .content import Content

_EXPORT = "export it as CSV"
_CONVERT = "convert it to GraphML or to a list of edges"
_UNPACK = "unpack it first"

_BINARY = [
    (rb"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook (xls)", "save it as xlsx or CSV"),
    (rb"\x80[\x02-\x05]", "a Python pickle, which could run code", _EXPORT),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", "load it with scipy.io.loadmat"),
    (rb"\x89HDF", "an HDF5 file", _EXPORT),
    (rb"RD[XAB][23]\n|[XB]\n\0\0\0[\x02\x03]", "an R data file (RDS or RData)", _EXPORT),
    (rb"SQLite format 3", "an SQLite database", _EXPORT),
    (rb"ARROW1|FEA1|\xff{4}", "an Arrow or Feather file", "write it as Parquet"),
    (rb"ORC[\0-\x08\n\x11]", "an ORC file", "write it as Parquet"),
    (rb"Obj\x01", "an Avro file", "write it as Parquet"),
    (rb"<stata_dta>", "a Stata file", _EXPORT),
    (rb"\$FL[23]@", "an SPSS file", _EXPORT),
    (rb"nkbg00\d", "a binary graph of NetworKit", _CONVERT),
    (rb"\xe2\x9b\xbe gt", "a binary graph of graph-tool", _CONVERT),
    (rb"%PDF-", "a PDF document", "export its table as CSV"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture", "type its table into a CSV file"),
    (rb"\x28\xb5\x2f\xfd", "compressed with zstd", _UNPACK),
    (rb"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"(?s).{257}ustar[\0 ]", "a tar archive", _UNPACK),
]
# By the name of a member.
_ARCHIVES = [
    ("content.xml", "an OpenDocument file (ods)", "save it as xlsx or CSV"),
    ("xl/workbook.bin", "a binary Excel workbook (xlsb)", "save it as xlsx or CSV"),
    ("word/document.xml", "a Word document", "export its table as CSV"),
    (".iwa", "an Apple Numbers file", _EXPORT),
]
_COMMENTS = rb"(?:\s*+(?:#|//|/\*| \*)[^\n]*+)*+\s*"
_TEXT = [
    (_COMMENTS + rb'(?i:strict\s+)?(?i:(di)?graph)\s*("[^"\n]*"|\w+)?\s*\{', "Graphviz DOT"),
    (rb"(?i)\s*<(!doctype html|html|table)\b", "HTML"),
    (_COMMENTS + rb"LEDA\.GRAPH", "LEDA"),
    (_COMMENTS + rb"@(nodes|arcs|edges|red_nodes)\b", "LEMON's LGF"),
    (
        rb"(?i)\s*dl\s*[\s,]\s*(n|nr|nm)\s*=?\s*\d+\s*[\s,]\s*(format|labels|data|n[cm])",
        "UCINET DL",
    ),
    (rb"(?i)\s*nodedef>", "GDF"),
    (rb"\s*\(tlp\b", "Tulip"),
    (rb"(?i)\s*\*(node|tie) (data|properties)", "Netdraw VNA"),
    (rb"(?i)\s*#NEXUS", "NEXUS"),
    (rb"(?i)(?:\s*+%[^\n]*+)*+\s*@relation\b", "ARFF"),
    (rb">>(graph|sparse|digraph)6<<", "graph6 or sparse6"),
    (rb"(?:[^\n]*\n){2}(?i:[rcpi][suhzr]a) +\d+ +\d+ +\d+[ \d]*\n *\(", "Harwell-Boeing"),
    (rb"(?:\s*+(?:#[^\n]*+|data;))*+\s*(param|set)\s[^\n]*:=", "AMPL data"),
    (rb"(graph|flowchart) (TD|TB|LR|RL)\s*\n", "Mermaid"),
    (rb"%YAML|!!python/", "YAML"),
    (rb"version https://git-lfs", "a Git LFS pointer"),
    (rb"#[^\n]*\n# GMT [^\n]*\n# [^\n]*\n", "NetworkX's adjacency list"),
    (rb"(?:\d+(?: [^\n]*)?\n)++#\n\d+ \d+", "Trivial Graph Format (TGF)"),
]
_SUFFIXES = {
    ".lgl": "LGL",
    ".adjlist": "NetworkX's adjacency list",
    ".tgf": "Trivial Graph Format (TGF)",
    ".sif": "Cytoscape's SIF",
    ".g6": "graph6",
    ".s6": "sparse6",
    ".hgr": "hMETIS",
    ".yaml": "YAML",
    ".yml": "YAML",
}
_LGL_LINES = re.compile(rb"# \S+\n(?:# \S+\n|[^\s#]\S*(?: [-+.\deE]+)?\n)++")
_SAMPLE = 1 << 16


def refuse_binary(data: Content) -> None:
    for signature, name, way_out in _BINARY:
        if re.match(signature, data[:512]):
            raise _not_read(name, way_out)


def refuse_archive(members: Collection[str]) -> None:
    """Refuse a zip archive that is no xlsx workbook."""
    for ending, name, way_out in _ARCHIVES:
        if any(member.endswith(ending) for member in members):
            raise _not_read(name, way_out)
    if "[Content_Types].xml" not in members:
        raise _not_read("a zip archive", _UNPACK)


def _not_read(name: str, way_out: str) -> InputError:
    return InputError(f"this is {name}; mwmlab does not read that, so {way_out}")


def refuse_text(data: Content, suffix: str) -> None:
    sample = data[:_SAMPLE]
    name = next((name for signature, name in _TEXT if re.match(signature, sample)), None)
    name = name or _SUFFIXES.get(suffix) or ("LGL" if _is_lgl(sample) else None)
    if name is not None:
        shapes = f"{option('format', 'edges')} or {option('format', 'matrix')}"
        raise _not_read(name, f"{_CONVERT} (if it is a table after all, say {shapes})")


def _is_lgl(sample: bytes) -> bool:
    """Lines of neighbours under lines `# vertex`, which are no mere comments."""
    lines = sample[: sample.rfind(b"\n") + 1] if len(sample) == _SAMPLE else sample.strip() + b"\n"
    if not _LGL_LINES.fullmatch(lines):
        return False
    rows = [line.split() for line in lines.splitlines()]
    vertices = {row[1] for row in rows if row[0] == b"#"}
    neighbours = [row for row in rows if row[0] != b"#"]
    if not neighbours:
        return False
    # Read as edges, these lines would lack an end, or join a name to a number.
    no_edges = any(
        len(row) == 1 or (not row[0].isdigit() and row[1][-1:].isdigit()) for row in neighbours
    )
    recur = any(row[0] in vertices for row in neighbours) or all(map(bytes.isdigit, vertices))
    return len(vertices) > 1 and (recur or no_edges)
