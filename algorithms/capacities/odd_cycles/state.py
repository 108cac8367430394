"""The arrays of the search, which follows Edmonds' but has no copies of a vertex.

A path may pass a vertex in two ways. One that is *seeking* has lost an edge and chooses another;
one that is *shedding* has gained an edge and drops another. A closed trail of odd length lets a
path pass its vertices either way, and is shrunk to a blossom.

Each edge that leaves a blossom has a *usual* state, chosen or not, and each member a usual number
of partners. Exactly one of these differs from the usual: that is the blossom's base. A blossom
whose base is a number of partners is *exposed*, and any path that reaches it may end there.

A vertex has two duals: `low` is its y, and `high` adds the z of the blossoms around it. An edge
that is usually chosen meets the high dual, and any other the low one. The invariant: between two
top parts, the two duals that an edge meets add up to at most its gain if it is chosen, and to at
least its gain if not. Duals are stored as their value at time 0 under their present rates, so an
adjustment only moves the clock.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....kernels import inlined, unsigned
from ...blossom.state import DIGIT_BITS, DIGITS, LOOK, NEVER
from ..network import FAR, PENALTY, Network

# A label is the pair of rates at which the low and the high dual move.
UNLABELLED, SEEKING, SHEDDING, OUTER, INNER = (0, 0), (-1, -1), (1, 1), (-1, 1), (1, -1)
# In the place of an arc: none, one partner fewer than usual, or one more.
NONE, FEWER, MORE = -1, -2, -3

VERTEX = np.dtype(
    [
        ("low", np.int64),
        ("high", np.int64),
        ("low_rate", np.int16),
        ("high_rate", np.int16),
        ("group", np.int32),  # the first member of its top part
        ("base", np.int32),  # the base of its blossoms, if that is at this vertex
        ("degree", np.int32),  # usual in a blossom; for a root, with the partner that it lacks
    ]
)
NODE = np.dtype(
    [
        ("least", np.int32),
        ("most", np.int32),
        ("top", np.int32),  # for the first member of a top part: that part
        ("next_member", np.int32),
    ]
)
# Parts 0..n-1 are the vertices. A blossom is n plus the first member of a child that it absorbed.
PART = np.dtype(
    [
        ("z", np.int64),
        ("visit", np.int64),  # the last climb that passed it
        ("size", np.int32),
        ("first_member", np.int32),
        ("last_member", np.int32),
        ("base_vertex", np.int32),
        ("largest_child", np.int32),
        ("parent", np.int32),  # the blossom that it is a child of
        ("next", np.int32),  # its neighbours on that blossom's trail
        ("previous", np.int32),
        ("exit", np.int32),  # its arc to `next`
        ("usual_exit", np.int16),  # the usual states of that edge and of the one before
        ("usual_arrival", np.int16),
        ("tree", np.int32),
        ("entry", np.int32),  # its arc to its parent in the tree
    ]
)
# The top parts of each tree form a ring, with a head that comes after all parts.
RING = np.dtype([("next", np.int32), ("previous", np.int32)])
_STATUS = np.dtype(
    [(name, np.int64) for name in ("now", "trees", "climbs", "due_taken", "due_added")]
    + [(name, np.int64) for name in ("work", "blossoms", "expansions", "augmentations")]
)


class Search(NamedTuple):
    """`chosen` is by arc. Inside a blossom it is out of date until the blossom is split.

    The fields from `start` on are those that the event queue of `blossom/events.py` reads.
    """

    chosen: NDArray[np.uint8]
    parts: NDArray
    rings: NDArray
    room: NDArray[np.int32]  # for a number for each vertex
    start: NDArray[np.int32]
    arcs: NDArray
    vertices: NDArray
    nodes: NDArray
    looks: NDArray
    occupied: NDArray
    due: NDArray
    status: NDArray


def new_search(network: Network, trees: int) -> Any:
    """With no trees yet, and no blossoms."""
    given, n = network.vertices, len(network.y)
    vertices, nodes, numbers = np.zeros(n, VERTEX), np.empty(n, NODE), np.arange(n)
    vertices["low"] = vertices["high"] = network.y
    vertices["group"], vertices["base"] = numbers, NONE
    vertices["degree"] = given["split"] - given["first"]
    nodes["least"], nodes["most"], nodes["top"] = given["least"], given["most"], numbers
    parts = np.zeros(2 * n, PART)
    parts["size"][:n] = 1
    parts["first_member"][:n] = parts["last_member"][:n] = parts["base_vertex"][:n] = numbers
    places = -(-63 // DIGIT_BITS)
    looks = np.empty(n + places * DIGITS, LOOK)
    looks["time"] = NEVER
    looks["next"] = looks["previous"] = np.arange(len(looks))
    runs = np.column_stack([vertices["degree"], given["end"] - given["split"]]).ravel()
    return Search(
        chosen=np.repeat(np.tile(np.array([1, 0], np.uint8), n), runs),
        parts=parts,
        rings=np.empty(2 * n + trees, RING),
        room=np.empty(n + 1, np.int32),
        start=np.append(given["first"], np.int32(len(network.arcs))),
        arcs=network.arcs,
        vertices=vertices,
        nodes=nodes,
        looks=looks,
        occupied=np.zeros(places, np.uint64),
        due=np.empty(1 << n.bit_length(), np.int32),
        status=np.zeros(1, _STATUS),
    )


@inlined
def top_of(search: Search, vertex: int) -> int:
    return search.nodes[unsigned(search.vertices[unsigned(vertex)].group)].top


@inlined
def tail_of(search: Search, arc: int) -> int:
    return search.arcs[unsigned(search.arcs[unsigned(arc)].twin)].head


@inlined
def label_of(search: Search, part: int) -> tuple[int, int]:
    vertex = search.vertices[unsigned(search.parts[unsigned(part)].first_member)]
    return vertex.low_rate, vertex.high_rate


@inlined
def set_chosen(search: Search, arc: int, is_chosen: int) -> None:
    search.chosen[unsigned(arc)] = is_chosen
    search.chosen[unsigned(search.arcs[unsigned(arc)].twin)] = is_chosen


@inlined
def limits_of(search: Search, number: int) -> tuple[int, int]:
    """The low dual at which the vertex can have a partner fewer, and the high one for one more."""
    degree, node = search.vertices[unsigned(number)].degree, search.nodes[unsigned(number)]
    fewer = 0 if degree > node.least else -PENALTY if degree else -FAR
    return fewer, -PENALTY if degree < node.least else 0 if degree < node.most else FAR
