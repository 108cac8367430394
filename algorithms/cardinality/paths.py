"""The second half of a phase: augment along a maximal set of disjoint shortest paths.

Those are the augmenting paths of the tight edges, once the blossoms of positive dual are contracted
to nodes. Gabow and Tarjan's depth-first search finds a maximal set of them. It stamps a node as it
becomes outer, and forms a blossom only toward a later stamp, which is a descendant. No label is
cleared, so each arc is read once.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, int64, kernel, subroutine
from .forest import INNER, NONE, OUTER, UNREACHED, Forest, absorb, base_of, reach, trace


class PathSearch(NamedTuple):
    """`levels` has the paths inside the nodes of `forest`, whose own levels are the stamps.

    `next_member` links the vertices of a node, from its base. A row of `calls` is an outer node
    whose edges are being read: its present member, and the next arc.
    """

    start: NDArray[np.int32]
    heads: NDArray[np.int32]
    levels: Forest
    forest: Forest
    duals: NDArray[np.int32]
    next_member: NDArray[np.int32]
    calls: NDArray[np.int32]
    stack: NDArray[np.int32]
    edges: NDArray[np.int32]


def new_search(start: NDArray, heads: NDArray, levels: Forest, forest: Forest) -> PathSearch:
    n = len(forest.mate)
    duals, next_member = np.empty((2, n), np.int32)
    calls, stack, edges = np.empty((3, n, 2), np.int32)
    return PathSearch(start, heads, levels, forest, duals, next_member, calls, stack, edges)


def augment(search: PathSearch, free: NDArray) -> tuple[int, int]:
    """Return the paths found and the arcs read. The forest must be empty."""
    search.next_member[:] = NONE
    _link_members(search.forest.node_of, search.next_member)
    done = stamp = paths = scans = 0
    while done < len(free):
        done, stamp, found, read = _search_slice(search, free, done, stamp)
        paths, scans = paths + found, scans + read
    return paths, scans


@kernel
def _link_members(node_of: NDArray, next_member: NDArray) -> None:
    for vertex, node in enumerate(node_of):
        if node != vertex:
            next_member[vertex], next_member[node] = next_member[node], vertex


@kernel
def _search_slice(
    search: PathSearch, free: NDArray, done: int, stamp: int
) -> tuple[int, int, int, int]:
    paths = scans = 0
    while done < len(free) and scans < SLICE:
        if search.forest.nodes[free[done]].label == UNREACHED:
            found, stamp, read = _search_from(search, int64(free[done]), stamp)
            paths, scans = paths + found, scans + read
        done += 1
    return done, stamp, paths, scans


@inlined
def _search_from(search: PathSearch, root: int, stamp: int) -> tuple[bool, int, int]:
    """Grow one tree until it meets a free node. Return whether it did, the stamp and the scans."""
    (nodes, node_of, mate), calls, start = search.forest, search.calls, search.start
    reach(nodes, root, OUTER, stamp, root)
    depth, scans = _call(search, 0, root), 0
    while depth:
        near, arc = int64(calls[depth - 1, 0]), int64(calls[depth - 1, 1])
        first, tight = arc, -search.duals[near]
        while arc < start[near + 1] and search.duals[search.heads[arc]] != tight:
            arc += 1
        scans += arc - first + 1
        if arc == start[near + 1]:
            depth -= 1
            if search.next_member[near] != NONE:
                depth = _call(search, depth, int64(search.next_member[near]))
            continue
        calls[depth - 1, 1] = arc + 1
        far = int64(search.heads[arc])
        node = int64(node_of[far])
        if nodes[node].label == UNREACHED:
            reach(nodes, node, INNER, stamp, root)
            if mate[node] == NONE:
                _flip(search, root, near, far)
                return True, stamp + 1, scans
            stamp += 1
            reach(nodes, mate[node], OUTER, stamp, root)
            nodes[mate[node]].tail, nodes[mate[node]].head = near, far
            depth = _call(search, depth, int64(mate[node]))
        elif nodes[node].label == OUTER:
            own, other = base_of(nodes, int64(node_of[near])), base_of(nodes, node)
            # The inner node nearest to the base is pushed last, and so is searched first.
            while nodes[other].level > nodes[own].level:
                depth = _call(search, depth, int64(mate[other]))
                other = absorb(search.forest, other, far, near)
    return False, stamp + 1, scans


@inlined
def _call(search: PathSearch, depth: int, vertex: int) -> int:
    search.calls[depth, 0], search.calls[depth, 1] = vertex, search.start[vertex]
    return depth + 1


@subroutine
def _flip(search: PathSearch, root: int, near: int, far: int) -> None:
    """Augment along the tree's path to `near` and the edge to `far`, through the nodes' insides."""
    forest, edges = search.forest, search.edges
    edges[0, 0], edges[0, 1] = near, far
    count = between = trace(forest, int64(forest.node_of[near]), root, search.stack, edges, 1)
    for edge in range(between):
        for end in (int64(edges[edge, 0]), int64(edges[edge, 1])):
            count = trace(
                search.levels, end, int64(forest.node_of[end]), search.stack, edges, count
            )
    for edge in range(count):
        forest.mate[edges[edge, 0]], forest.mate[edges[edge, 1]] = edges[edge, 1], edges[edge, 0]
