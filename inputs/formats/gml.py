"""Reads GML through NetworkX."""

import re

import networkx as nx

from ...graphs.errors import as_input_error
from ...graphs.notes import with_notes
from ..drafts import Draft
from ..objects.attributes import edges_of_file, names_or_ids
from ..objects.library_graphs import networkx_edges
from ..options import ReadOptions
from .content import Content
from .encoding import valid_utf8

# NetworkX takes 1e-05 for the number 1 and a key e. Strings and comments are passed over.
_BARE_EXPONENT = re.compile(r'"[^"]*"|#[^\n]*|(?<![\w.])(\d+)(?=[eE][+-]?\d)')


def read(data: Content, options: ReadOptions) -> Draft:
    data, notes = valid_utf8(data)
    text = str(data, "utf-8")
    if re.search(r"\d[eE][+-]?\d", text):
        text = _BARE_EXPONENT.sub(lambda found: f"{found[1]}.0" if found[1] else found[0], text)
    if not re.search(r"\bmultigraph\s+1", text):  # NetworkX refuses parallel edges otherwise.
        text = re.sub(r"\bmultigraph\s+0", "", text)
        text = re.sub(r"\bgraph\s*\[", r"\g<0> multigraph 1 ", text, count=1)
    with as_input_error("the GML is malformed or cut short"):
        try:
            source = nx.parse_gml(text, label=None)
        except nx.NetworkXError as error:
            place = r"at line \1, column \2"
            raise ValueError(re.sub(r"at \((\d+), (\d+)\)", place, str(error))) from None
    edges = networkx_edges(source)
    found = (
        [name for _, name in source.nodes(data=key) if isinstance(name, str | int)]
        for key in ("label", "name")
    )
    names = next(filter(None, found), [])
    labels, remarks = names_or_ids(edges.labels, names)
    draft = edges_of_file(edges._replace(labels=labels), options.weight, options.no_edge)
    return with_notes(draft, notes + remarks)
