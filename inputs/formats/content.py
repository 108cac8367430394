"""A file's bytes, copied or mapped, and how to find lines in them without copying them whole."""

import mmap
from collections.abc import Iterator

# Both can be sliced, and searched with `find` or `re`. `in` does not search a mapping.
Content = bytes | mmap.mmap

_BLOCK = 1 << 20


def line_number(data: Content, offset: int) -> int:
    """The line, from 1, in which the byte at `offset` stands."""
    blocks = (data[start : min(start + _BLOCK, offset)] for start in range(0, offset, _BLOCK))
    return 1 + sum(block.count(b"\n") for block in blocks)


def line_spans(data: Content, start: int, size: int) -> Iterator[tuple[int, int]]:
    """Spans of whole lines, of about `size` bytes, from `start` on. There is at least one."""
    while True:
        stop = data.find(b"\n", start + size) + 1 or len(data)
        yield start, stop
        if stop == len(data):
            return
        start = stop
