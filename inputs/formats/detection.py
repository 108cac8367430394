"""Tells a file's format from its content and its name."""

import re

from .content import Content

# A table whose shape has yet to show whether it lists edges or is a matrix.
TABLE = "table"

SUFFIXES = {
    "mtx": (".mtx", ".mm", ".matrixmarket"),
    "metis": (".graph", ".metis", ".mgraph"),
    "dimacs": (".dimacs", ".gr", ".col", ".clq", ".edge"),
    "graphml": (".graphml",),
    "gml": (".gml",),
    "gexf": (".gexf",),
    "phylip": (".phy", ".phylip"),
    "tsplib": (".tsp", ".atsp"),
    "seq": (".seq",),
    "wmd": (".wmd",),
}

MATRIX_MARKET_BANNER = re.compile(rb"\s*%%?MatrixMarket([^\n]*)", re.IGNORECASE)

_XML_PROLOGUE = rb"(?s)(?:\s*+(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+>))*+\s*"
_SIGNATURES = {
    "mtx": MATRIX_MARKET_BANNER,
    "dimacs": re.compile(rb"(?:\s*+c[^\n]*+)*+\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+"),
    "gexf": re.compile(_XML_PROLOGUE + rb"<gexf\b"),
    "graphml": re.compile(rb"\s*<(\?xml|graphml|!--|!DOCTYPE)"),
    "gml": re.compile(rb"(?:\s*+(?:#|Creator|Version)[^\n]*+)*+\s*graph\s*\["),
    "json": re.compile(rb'\s*(\{\s*"[^"\n]*"\s*:|\[\s*[\[{]|(\[\s*\]|\{\s*\})\s*$)'),
    "pajek": re.compile(rb"(?i)(?:\s*+(?:%|/\*)[^\n]*+)*+\s*\*(network|vertices|arcs|edges)\b"),
    "steinlib": re.compile(rb"(?i)\s*(33D32945\s|section[ \t]+(graph|comments?)[ \t]*\n)"),
    "wmd": re.compile(rb"(?:#[^\n]*+\n)*?# DATA TYPE: wmd|\d+, ?\d+\n1, ?(Pair|Alt\w+) 1 *\n"),
    "tsplib": re.compile(
        rb"(?:\s*+[A-Z_]+[ \t]*:[^\n]*+)*?\s*(DIMENSION[ \t]*:[ \t]*\d|EDGE_WEIGHT_TYPE[ \t]*:)"
    ),
}
# Lists of edges go by these names too.
_WEAK_SUFFIXES = (".edge", ".gr")
_PHYLIP_START = re.compile(rb"\s*(\d{1,9})[ \t]*\n\s*(\S[^\n]*)")
_SAMPLE = 1 << 16


def format_of_suffix(suffix: str) -> str | None:
    return next((name for name, suffixes in SUFFIXES.items() if suffix in suffixes), None)


def detect_format(data: Content, suffix: str) -> str:
    for name, signature in _SIGNATURES.items():
        if signature.match(data):
            return name
    if _is_log_of_updates(data):
        return "seq"
    if suffix in _WEAK_SUFFIXES and not re.match(rb"\s*[acep]\s+\d+\s+\d+\s+\d", data):
        return TABLE
    return format_of_suffix(suffix) or TABLE


def _is_log_of_updates(data: Content) -> bool:
    """Whether `# n m` is followed by insertions, and by deletions of what was inserted."""
    if not re.match(rb"\s*#[ \t]*\d+[ \t]+\d+[ \t]*\n1[ \t]", data):
        return False
    rows = [line.split() for line in data[:_SAMPLE].strip().split(b"\n")[1:]]
    rows = [row for row in rows[: len(rows) - (len(data) > _SAMPLE)] if row]
    if not all(len(row) in (3, 4) and row[0] in (b"0", b"1") for row in rows):
        return False
    inserted, deleted = (
        {frozenset(row[1:3]) for row in rows if row[0] == one} for one in (b"1", b"0")
    )
    # As a list of edges, insertions alone would be a star, with no head twice.
    is_star = len({row[1] for row in rows} - {b"1"}) == len(rows) < 8
    return deleted <= inserted if deleted else not is_star


def may_be_phylip(data: Content) -> bool:
    """Whether a line with one number opens the file, and a name follows.

    A number may be a name, if it stands alone, before a 0, or before the rest of a first row.
    """
    if (found := _PHYLIP_START.match(data)) is None:
        return False
    size, (name, *cells) = int(found[1]), found[2].split()
    is_zero = bool(cells) and not cells[0].strip(b"0.")
    return not re.match(rb"[\d.+-]", name) or not cells or is_zero or 3 < len(cells) + 1 == size


def may_be_metis(data: Content) -> bool:
    """Whether a METIS header opens the file, and trying that format is cheap or likely to pay."""
    lines = [line.split() for line in data[:_SAMPLE].split(b"\n") if not line.startswith(b"%")]
    if not lines or not 2 <= len(lines[0]) <= 4 or not all(map(bytes.isdigit, lines[0])):
        return False
    ragged = len({len(line) for line in lines[:-1]}) > 1
    return len(lines) > 2 and (ragged or len(data) <= _SAMPLE)
