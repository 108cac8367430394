"""Alternating trees with blossoms, which both searches of a phase grow."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, int64, subroutine

NONE = -1
UNREACHED, OUTER, INNER = 0, 1, 2

# An outer vertex has the edge (`tail`, `head`) by which its even path goes on at `tail` toward the
# root. That edge reached its mate, or it is the bridge of the blossom that made it outer.
# `parent`, `size` and `base` are a union-find structure of the blossoms.
_NODE = np.dtype(
    [(name, np.int32) for name in ("level", "root", "tail", "head", "parent", "size", "base")]
    + [("label", np.int8), ("by_bridge", np.bool_)],
    align=True,
)


class Forest(NamedTuple):
    """`node_of` gives the node that a vertex belongs to, and a node has the number of its base."""

    nodes: NDArray
    node_of: NDArray[np.int32]
    mate: NDArray[np.int32]


def empty_forest(mate: NDArray[np.int32]) -> Forest:
    return Forest(np.zeros(len(mate), _NODE), np.arange(len(mate), dtype=np.int32), mate)


@inlined
def reach(nodes: NDArray, node: int, label: int, level: int, root: int) -> None:
    """Put a node into a tree, as a blossom of its own."""
    entry = nodes[node]
    entry.label, entry.level, entry.root, entry.by_bridge = label, level, root, False
    entry.parent, entry.base, entry.size = node, node, 1


@inlined
def base_of(nodes: NDArray, node: int) -> int:
    """The base of the outermost blossom around a node that was reached."""
    return int64(nodes[_find(nodes, node)].base)


@subroutine
def absorb(forest: Forest, base: int, near: int, far: int) -> int:
    """Merge a blossom and the inner node above it into the blossom above that, and return its base.

    The bridge (`near`, `far`) closes the odd cycle, with `near` on this side.
    """
    nodes, inner = forest.nodes, int64(forest.mate[base])
    above = base_of(nodes, int64(forest.node_of[nodes[base].tail]))
    entry = nodes[inner]
    entry.label, entry.tail, entry.head, entry.by_bridge = OUTER, far, near, True
    for node in (base, inner):
        kept, merged = _find(nodes, above), _find(nodes, node)
        if nodes[kept].size < nodes[merged].size:
            kept, merged = merged, kept
        nodes[merged].parent, nodes[kept].base = kept, above
        nodes[kept].size += nodes[merged].size
    return above


@subroutine
def trace(forest: Forest, start: int, goal: int, stack: NDArray, edges: NDArray, count: int) -> int:
    """Add the unmatched edges of the even path from an outer node up to `goal`, in any order.

    They go to `edges[count:]`, and the new count is returned. The time is that of the path.
    """
    depth, node = 0, start
    while node != goal or depth:
        if node == goal:
            depth -= 1
            node, goal = int64(stack[depth, 0]), int64(stack[depth, 1])
            continue
        entry = forest.nodes[node]
        edges[count, 0], edges[count, 1] = entry.tail, entry.head
        count += 1
        if entry.by_bridge:
            # The path leaves by the node's mate, and runs down to the bridge before it crosses.
            stack[depth, 0], stack[depth, 1] = forest.node_of[entry.head], forest.mate[node]
            depth += 1
        node = int64(forest.node_of[entry.tail])
    return count


@inlined
def _find(nodes: NDArray, node: int) -> int:
    found = int64(node)
    while nodes[found].parent != found:
        nodes[found].parent = nodes[nodes[found].parent].parent
        found = int64(nodes[found].parent)
    return found
