"""Checks on a table's edges as a whole: stated counts, and first lines that may be no edge."""

import re

import numpy as np

from ....graphs import InputError
from ....graphs.notes import Doubt
from ...spelling import option
from .counts import FEWEST_TELLING_ROWS
from .edges import EdgeList
from .konect import konect_kind
from .rows import Row

_SNAP_COUNTS = re.compile(r"#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,18})\b")
_KONECT_COUNTS = re.compile(r"%\s*(\d{1,18})\s+\d+\s+\d+$")


def states_edges(head: list[Row]) -> bool:
    """Whether the opening comments are those of a SNAP or KONECT list."""
    snap = any(_SNAP_COUNTS.match(" ".join(row.cells)) for row in head if row.comment)
    return snap or konect_kind(head) is not None


def check_stated_count(head: list[Row], found: int) -> None:
    """Compare the number of rows with the comments that open SNAP and KONECT files."""
    konect = konect_kind(head)
    for row in head:
        stated = (_KONECT_COUNTS if konect else _SNAP_COUNTS).match(" ".join(row.cells))
        # Some SNAP files list both directions of the edges that they count once.
        if stated and found not in (int(stated[1]), int(stated[1]) * (1 if konect else 2)):
            raise InputError(
                f"line {row.line}: the header states {int(stated[1]):,} edges, but the file has "
                f"{found:,}; it may be cut short, or else remove that line"
            )


def doubt_first_row(edges: EdgeList, line: int, separator: str) -> list[str]:
    """Refuse, or remark on, a first row that may be a size line or an unknown header."""
    tails, heads, weights = edges[:3]
    rest = len(tails) - 1
    skip, header = option("skip_lines", line), option("header", True)
    ways_out = f"{skip} passes over it, and {option('header', False)} reads it as an edge"
    if rest < 1 or (weights is not None and len(weights) <= rest):
        return []
    if (str(tails[0]), str(heads[0])) == ("0", "1") and weights is not None and weights[0] == 2:
        lone = not any((ends[1:] == tails[0]).any() for ends in (tails, heads))
        among_reals = weights.dtype.kind == "f" and (weights[1:] % 1).all()
        # An edge would be listed once, and weigh more than a tenth of the usual.
        is_repeated = ((tails[1:] == tails[0]) & (heads[1:] == heads[0])).any()
        is_odd = is_repeated or 2 * np.count_nonzero(weights[1:] > 20) > rest > 2
        if (lone or among_reals or is_odd) and separator == ",":
            return [Doubt(f"read line {line} as an edge; if it is pandas' header, say {header}")]
    if tails.dtype != object:
        count = heads[0] if weights is None else weights[0]
        if count != rest or tails[0] < tails[1:].max():
            return []
        if heads[1:].max() > (tails[0] if weights is None else heads[0]):
            return []
        doubt = f"line {line} may state the size of the graph"
        if rest >= FEWEST_TELLING_ROWS:
            raise InputError(f"{doubt}; {ways_out}")
        way_out = option("format", "counts") if weights is None else skip
        return [Doubt(f"{doubt} ({way_out}), but was read as an edge")] if rest > 1 else []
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
    return [f"read line {line} as an edge ({header} takes it as the header)"]
