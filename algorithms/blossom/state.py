"""The arrays that a primal-dual search lives in.

A *group* is the vertex set of a root blossom, or a lone vertex, and is named by its first member.
What belongs to a whole group is kept in that member's node, so a search that meets no blossom
never reads `parts`. A *part* is a vertex or a blossom: parts 0..n-1 are the vertices, and a
blossom is n plus the name of a group that it has absorbed.

Duals are whole numbers. They are stored as their value at time 0 under the current label, so a
dual adjustment of any length only moves the clock.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, kernel, unsigned
from ..primitives.adjacency import Adjacency
from ..tuning.blossom import HUB_DEGREE

# A label is also the rate at which the vertex's dual moves.
OUTER = -1
UNLABELLED = 0
INNER = 1

NONE = -1
NEVER = 2**63 - 1
FAR = 2**62
NO_FLOOR = -FAR

# The paper's 1/k, or δ. Solvers choose their unit to be half of it, the length of one step.
RELAXED_SLACK = 2

# While the clock and every dual at rest stay within this, no sum that we form overflows.
DUAL_LIMIT = 2**60

# Exact duals count in quarters, so that half of any weight is even, as the auction needs.
QUARTERS = 2

# All that a scan reads of a neighbour, four to a cache line.
VERTEX = np.dtype([("dual", np.int64), ("label", np.int32), ("group", np.int32)])

NODE = np.dtype(
    [
        ("visit", np.int64),  # group: the last climb that passed it
        ("mate", np.int32),  # up to date only at a base
        ("parent", np.int32),  # for an entry: the vertex that it hangs from
        ("first_child", np.int32),
        ("next_sibling", np.int32),
        ("next_member", np.int32),
        ("part", np.int32),  # group: its root blossom
        ("base", np.int32),  # group: the member that is free or matched outside
        ("entry", np.int32),  # group: the member by which it hangs in its tree
    ]
)

PART = np.dtype(
    [
        ("dual", np.int64),
        ("size", np.int32),
        ("first_member", np.int32),
        ("last_member", np.int32),
        ("any_child", np.int32),
        ("next", np.int32),  # its neighbours in its parent's cycle
        ("previous", np.int32),
        ("exit", np.int32),  # the cycle edge to `next`: the end in this part
        ("arrival", np.int32),  # and the end in that one
        ("link", np.int32),  # scratch: the next blossom to dissolve, or the parent in a read-out
    ],
    align=True,
)

ARC = np.dtype([("head", np.int32), ("weight", np.int64)])

# A vertex's place in a bucket of the event queue. The buckets are rings, whose heads come after
# the vertices. A head's time is no later than any in its bucket.
LOOK = np.dtype([("time", np.int64), ("next", np.int32), ("previous", np.int32)])
DIGIT_BITS = 6
DIGITS = 1 << DIGIT_BITS
_DIGIT_PLACES = -(-63 // DIGIT_BITS)

# `work` counts the turns of every loop whose length depends on the input.
COUNTERS = ("work", "edge_scans", "augmentations", "dual_steps", "blossoms", "expansions", "passes")

STATUS = np.dtype(
    [
        (name, np.int64)
        for name in (
            "now",
            "delta",  # the relaxed slack; at 0, matched edges are always eligible
            "floor",  # an outer vertex whose dual falls to this becomes free for good
            "trees",
            "alone",  # one tree at a time, so nothing needs a new look after a release
            "dense",  # `reach` is kept up
            "overflowed",
            "crowded_at",  # the work at which the step has had its share
            "trees_at_step",  # the trees that stood when that share was granted
            "step_share",
            "slice",  # the work after which a kernel returns to Python
            "lone_cost",  # the work of lone trees, fourfold for those that were given up
            "due_taken",
            "due_added",
            "climbs",
            *COUNTERS,
        )
    ]
)


class Search(NamedTuple):
    """An arc's weight is the yz at which its edge, if unmatched, is eligible. All are even.

    In a dense graph, no edge from an outer vertex to an unlabelled vertex v becomes eligible
    before the time `reach[v]` + y(v). That spares most scans when a large blossom is expanded.
    """

    start: NDArray
    arcs: NDArray
    vertices: NDArray
    nodes: NDArray
    parts: NDArray
    reach: NDArray
    looks: NDArray
    occupied: NDArray
    due: NDArray
    stack: NDArray
    status: NDArray


def step_share(adjacency: Adjacency) -> int:
    """The work that a step may spend on its trees before a depth-first pass takes over.

    It is about what the pass and growing the trees again will cost.
    """
    return 2 * len(adjacency.arcs) + 8 * len(adjacency.start) + 2000


def new_search(
    adjacency: Adjacency, duals: NDArray[np.int64], mate: NDArray[np.int32], relaxed: bool = False
) -> Search:
    """A search with no trees and no blossoms, from feasible duals and a matching."""
    search = blank_search(adjacency)
    start_afresh(search, duals, mate, RELAXED_SLACK if relaxed else 0, step_share(adjacency))
    return search


def blank_search(adjacency: Adjacency) -> Search:
    """It still needs `start_status`, and `start_vertex` for each vertex."""
    n = len(adjacency.start) - 1
    is_dense = len(adjacency.arcs) > HUB_DEGREE * n
    search = Search(
        adjacency.start,
        _widened(adjacency.arcs),
        np.empty(n, VERTEX),
        np.empty(n, NODE),
        np.empty(2 * n, PART),
        np.empty(n if is_dense else 0, np.int64),
        np.empty(n + _DIGIT_PLACES * DIGITS, LOOK),
        np.zeros(_DIGIT_PLACES, np.uint64),
        np.empty(1 << n.bit_length(), np.int32),
        np.empty(2 * n + 2, np.int32),
        np.zeros(1, STATUS),
    )
    _empty_queue(search.looks)
    return search


def _widened(arcs: NDArray) -> NDArray:
    """NumPy would cast the records field by field, which is slower."""
    if arcs.dtype == ARC:
        return arcs
    wide = np.empty(len(arcs), ARC)
    for first in range(0, len(arcs), SLICE):
        _copy_arcs(arcs[first : first + SLICE], wide[first:])
    return wide


@kernel
def _copy_arcs(arcs: NDArray, wide: NDArray) -> None:
    for index in range(len(arcs)):
        wide[index].head, wide[index].weight = arcs[index].head, arcs[index].weight


@kernel
def _empty_queue(looks: NDArray) -> None:
    for number in range(len(looks)):
        look = looks[number]
        look.time, look.next, look.previous = NEVER, number, number


@kernel
def start_afresh(search: Search, duals: NDArray, mate: NDArray, delta: int, share: int) -> None:
    """The event queue must be empty, as every finished search leaves it."""
    start_status(search, delta, share)
    search.status[0].work = len(duals) + search.start[len(duals)]
    for number in range(len(duals)):
        start_vertex(search, number, duals[number], mate[number])


@kernel
def start_status(search: Search, delta: int, share: int) -> None:
    status = search.status[0]
    status.delta, status.floor, status.dense = delta, NO_FLOOR, len(search.reach) > 0
    status.step_share, status.slice, status.lone_cost = share, SLICE, 0
    status.work = status.edge_scans = status.augmentations = status.dual_steps = 0
    status.blossoms = status.expansions = status.passes = 0
    for number in range(len(search.reach)):
        search.reach[number] = -FAR


@inlined
def start_vertex(search: Search, number: int, dual: int, mate: int) -> None:
    """In no tree and no blossom."""
    vertex, node = search.vertices[unsigned(number)], search.nodes[unsigned(number)]
    vertex.dual, vertex.label = dual, UNLABELLED
    vertex.group = node.part = node.base = node.entry = number
    node.visit, node.mate = 0, mate
    node.parent = node.first_child = node.next_sibling = node.next_member = NONE
