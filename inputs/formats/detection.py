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
    "tsplib": re.compile(
        rb"(?:\s*+[A-Z_]+[ \t]*:[^\n]*+)*?\s*(DIMENSION[ \t]*:[ \t]*\d|EDGE_WEIGHT_TYPE[ \t]*:)"
    ),
}
# Lists of edges go by these names too.
_WEAK_SUFFIXES = (".edge", ".gr")
_PHYLIP_START = re.compile(rb"\s*\d{1,9}[ \t]*\n\s*[^\s\d.+-]")
_SAMPLE = 1 << 16


def format_of_suffix(suffix: str) -> str | None:
    return next((name for name, suffixes in SUFFIXES.items() if suffix in suffixes), None)


def detect_format(data: Content, suffix: str) -> str:
    for name, signature in _SIGNATURES.items():
        if signature.match(data):
            return name
    if suffix in _WEAK_SUFFIXES and not re.match(rb"\s*[acep]\s+\d+\s+\d+\s+\d", data):
        return TABLE
    return format_of_suffix(suffix) or TABLE


def may_be_phylip(data: Content) -> bool:
    """Whether a line with one number opens the file, and a name follows."""
    return bool(_PHYLIP_START.match(data))


def may_be_metis(data: Content) -> bool:
    """Whether a METIS header opens the file, and trying that format is cheap or likely to pay."""
    lines = [line.split() for line in data[:_SAMPLE].split(b"\n") if not line.startswith(b"%")]
    if not lines or not 2 <= len(lines[0]) <= 4 or not all(map(bytes.isdigit, lines[0])):
        return False
    ragged = len({len(line) for line in lines[:-1]}) > 1
    return len(lines) > 2 and (ragged or len(data) <= _SAMPLE)
