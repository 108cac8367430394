"""Reads the log of a changing graph: `# n m`, then `1 u v` to insert and `0 u v` to delete."""

import re

import numpy as np
from numpy.typing import NDArray

from ...graphs import InputError, limits
from ...graphs.labels import Numbering
from ...graphs.notes import read_as
from ...graphs.text import counted
from ..drafts import EdgeRows
from ..options import ReadOptions
from .content import Content
from .delimited.konect import last_changes
from .fields import Body, Fields

_SIZE = re.compile(rb"\s*#[ \t]*(\d{1,18})[ \t]+\d+[ \t]*\n")


def read(data: Content, options: ReadOptions) -> EdgeRows:
    """An insertion may have a weight after its ends. The last update of a pair counts."""

    def convert(fields: Fields) -> tuple[NDArray, ...]:
        valid = np.isin(fields.counts, (3, 4)) | (fields.counts <= 0)
        fields.require_lines(valid, "expected 1 or 0, two ends, and perhaps a weight")
        counts = fields.counts[fields.counts > 0]
        first = np.cumsum(counts) - counts
        return (
            counts,
            *(fields.names(first + at) for at in range(3)),
            fields.numbers(first[counts == 4] + 3),
        )

    body = Body(data, 0, b"#%")
    counts, inserts, tails, heads, given = body.read(convert)
    if len(wrong := np.flatnonzero(inserts > 1)):
        raise InputError(f"{body.place_of_line(wrong[0])}: an update must begin with 1 or 0")
    if len(given) and len(bare := np.flatnonzero((counts == 3) & (inserts == 1))):
        raise InputError(
            f"{body.place_of_line(bare[0])}: the weight is missing, though others have one"
        )
    stated = int(size[1]) if (size := _SIZE.match(data)) else 0
    ends = np.stack((tails, heads))
    # From 1 if the vertex n occurs, as under a line `n m`.
    first = int(ends.size > 0 and ends.min() > 0 and ends.max() == stated)
    labels = range(first, max(stated + first, int(ends.max(initial=-1)) + 1))
    limits.VERTICES.check(len(labels))
    tails, heads = ends - first
    last = last_changes(Numbering(tails, heads, labels), None, directed=False)
    kept = last[inserts[last] == 1]
    weights = given[np.cumsum(counts == 4)[kept] - 1] if len(given) else None
    left = f"the {counted(len(kept), 'edge')} left after {counted(len(counts), 'update')}"
    rows = Numbering(tails[kept], heads[kept], labels)
    return EdgeRows(rows, weights, notes=(read_as(left),), is_declared=True)
