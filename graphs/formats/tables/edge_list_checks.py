"""Checks on a table's edges as a whole: stated counts, and first lines that may be no edge."""

import re

import numpy as np

from ...errors import InputError
from .edges import EdgeList
from .rows import Row

_SNAP_COUNTS = re.compile(r"#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,18})\b")
_KONECT_KIND = re.compile(r"%\s*(sym|asym|bip)\b")
_KONECT_COUNTS = re.compile(r"%\s*(\d{1,18})\s+\d+\s+\d+$")
# In a shorter list, a first edge often looks like a size line by chance.
_FEWEST_TELLING_ROWS = 8


def is_konect_bipartite(head: list[Row]) -> bool:
    """KONECT numbers each side of a bipartite graph from 1."""
    kind = _KONECT_KIND.match(" ".join(head[0].cells))
    return kind is not None and kind[1] == "bip"


def check_stated_count(head: list[Row], found: int) -> None:
    """Compare the number of rows with the comments that open SNAP and KONECT files."""
    konect = _KONECT_KIND.match(" ".join(head[0].cells))
    for row in head:
        stated = (_KONECT_COUNTS if konect else _SNAP_COUNTS).match(" ".join(row.cells))
        # Some SNAP files list both directions of the edges that they count once.
        if stated and found not in (int(stated[1]), int(stated[1]) * (1 if konect else 2)):
            raise InputError(
                f"line {row.line}: the header states {int(stated[1]):,} edges, but the file has "
                f"{found:,}; it may be cut short, or else remove that line"
            )


def doubt_first_row(edges: EdgeList, line: int) -> list[str]:
    """Refuse, or remark on, a first row that may be a size line or an unknown header."""
    tails, heads, weights, _ = edges
    rest = len(tails) - 1
    ways_out = f"--skip-lines {line} passes over it, and --no-header reads it as an edge"
    if rest < 1:
        return []
    if tails.dtype != object:
        count = heads[0] if weights is None else weights[0]
        if count != rest or rest < _FEWEST_TELLING_ROWS or tails[0] < tails[1:].max():
            return []
        if heads[1:].max() <= (tails[0] if weights is None else heads[0]):
            raise InputError(f"line {line} may state the size of the graph; {ways_out}")
        return []
    if weights is not None:
        return []
    names, counts = np.unique(np.concatenate((tails, heads)), return_counts=True)
    single = set(names[counts == 1])
    if not {tails[0], heads[0]} <= single:
        return []
    if not any(
        ends[0] in single and ends[1] in single for ends in zip(tails[1:], heads[1:], strict=True)
    ):
        raise InputError(
            f"line {line} may be a header, as its names occur nowhere else; {ways_out}"
        )
    return [f"read line {line} as an edge (--header takes it as the header)"]
