"""Graphs that hold an approximation algorithm near its guarantee.

Most offer a bait: a matching of slightly heavier edges, which only a long augmentation improves.
The optimum takes the lighter edges, and matches every vertex.
"""

import math

import numpy as np
from numpy.random import Generator

from ..graphs.limits import EDGES, VERTICES
from .family import trap
from .skeleton import Skeleton
from .structures import count_parts, require_one_size

# A power of two lies between the two, so that ranking by ⌊log weight⌋ also prefers the bait.
_BAIT = 1024
_PLAIN = _BAIT - 1
# With so many, `stream_trap` comes within a thousandth of its limit.
_SPOKES = 12
_GREEDY = ("greedy", "preis", "suitor", "b-suitor")


@trap("quality", "Paths of 3 edges, the middle one heavier", 1 / 2, *_GREEDY, "distributed-half")
def greedy_trap(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """The tight example for greedy: the middle edge of three blocks the other two."""
    return _baited_paths(n, m, baits=1)


@trap(
    "quality",
    "A heavier cycle with a pendant edge at each vertex",
    1 / 2,
    *_GREEDY,
    "path-growing",
    "gpa",
    "paz-schwartzman",
)
def half_trap(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """An even cycle with a pendant edge at each vertex.

    The algorithms that match along paths escape `greedy_trap`. Here their path is the cycle.
    """
    length = 2 * max(count_parts(n, m, vertices=4, edges=4), 2)
    cycle = np.arange(length)
    # Every second edge is heavier still, so that no order of ties leaves a vertex to its pendant.
    return Skeleton.solved(
        (cycle, np.roll(cycle, -1), _BAIT + 1 - cycle % 2),
        (cycle, cycle + length, _PLAIN),
        optimum=length * _PLAIN,
    )


@trap(
    "quality",
    "Paths of 5 edges, every second one heavier",
    2 / 3,
    "two-thirds",
    "roma",
    "vinkemeier-hougardy",
)
def two_thirds_trap(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """Improving on the two baits of a path takes three new edges at once."""
    return _baited_paths(n, m, baits=2)


@trap("quality", "The same, with k = 64 heavier edges at each inner vertex", 2 / 3, "two-thirds")
def dense_two_thirds_trap(
    rng: Generator, n: int | None = None, m: int | None = None, k: int = 64
) -> Skeleton:
    """The plain edges of `two_thirds_trap`, with k baits at each of their inner vertices.

    In random order a path's middle edge is often taken before its baits. Here a vertex of a middle
    edge nearly always has a bait to a free vertex, and so never takes that edge.
    """
    paths = count_parts(n, m, vertices=6, edges=3 + 2 * k)
    EDGES.check(paths * (3 + 2 * min(k, 2 * paths)))
    ends, inner, middle = np.arange(6 * paths).reshape(3, -1)
    reached = np.add.outer(ends, np.arange(min(k, 2 * paths))) % (2 * paths)
    return Skeleton.solved(
        (ends, inner, _PLAIN),
        (middle[:paths], middle[paths:], _PLAIN),
        (inner[:, None], middle[reached], _BAIT),
        optimum=3 * paths * _PLAIN,
    )


@trap("quality", "Paths of 7 edges, every second one heavier", 3 / 4, "three-quarters")
def three_quarters_trap(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """Improving on the three baits of a path takes four new edges at once."""
    return _baited_paths(n, m, baits=3)


@trap("quality", "Augmenting paths too long to be found at ε = 1/k; k = 10", None, "small-weight")
def epsilon_trap(
    rng: Generator, n: int | None = None, m: int | None = None, k: int = 10
) -> Skeleton:
    """Paths of weight-3 edges with an edge of weight 2 at each end.

    The inner edges are matched first. The augmenting path that remains gains 1, and a slack of
    1/k on each of its new edges hides that.
    """
    VERTICES.check(2 * k + 4)
    return _paths(n, m, np.pad(np.full(2 * k + 1, 3), 1, constant_values=2))


@trap(
    "quality",
    "Stars with edges at every small distance from the heaviest",
    None,
    "certified",
    "scaling",
    "linear-scaling",
)
def near_tie_trap(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """Stars whose edges fall short of the heaviest by about 1/2, 1/√8, 1/4, … of it.

    Whatever ε is, some edge is too close to the heaviest to be told from it after rounding or
    discounting. The lighter edges come first, so that such a tie goes to them.
    """
    # Just under a multiple of every large power of two: rounding down hides the most there.
    heaviest = 5 * 2**17 - 1
    halvings = np.arange(1, 12, 0.5)
    leaves = len(halvings) + 1
    stars = count_parts(n, m, vertices=leaves + 1, edges=leaves)
    vertices = np.arange(stars * (leaves + 1)).reshape(stars, -1)
    # Each star starts a little later than the last, so that no ε falls luckily for all of them.
    shortfalls = 2 ** -np.add.outer(np.arange(stars) / stars, halvings)
    weights = np.full((stars, leaves), heaviest)
    weights[:, :-1] -= (heaviest * shortfalls).astype(np.int64)
    return Skeleton.solved((vertices[:, :-1], vertices[:, -1:], weights), optimum=stars * heaviest)


@trap("quality", "One heavy edge, and many that round to 0 at ε = 1/k; k = 10", None, "scaling")
def rounding_trap(
    rng: Generator, n: int | None = None, m: int | None = None, k: int = 10
) -> Skeleton:
    """Disjoint edges. Beside the first, all others round down to 0 at ε = 1/k."""
    pairs = count_parts(n, m, vertices=2, edges=1)
    levels = min(2 * pairs * k, 2**26)
    # An integer weight is rounded only if it is far above the number of levels.
    weights = np.full(pairs, 2 * levels - 1)
    weights[0] = 2 * levels**2
    firsts = 2 * np.arange(pairs)
    return Skeleton.solved((firsts, firsts + 1, weights), optimum=int(weights.sum()))


@trap(
    "quality",
    "Paths on which x = k levels mislead the choice of a heavy edge; k = 256",
    None,
    "scaling",
)
def scale_trap(
    rng: Generator, n: int | None = None, m: int | None = None, k: int = 256
) -> Skeleton:
    """Paths of two heavy edges and about √(2k) light ones, for weights rounded to k levels.

    The second heavy edge is a level above the first. Choosing it shifts the matching along the
    light edges, which lie within one level, to the lighter half of them.
    """
    pairs = max(round(math.sqrt(k / 2)), 2)
    VERTICES.check(2 * pairs + 3)
    top = 64 << (k - 1).bit_length()
    heavy, light, next_level = (-(-level * top // k) for level in (k // 2 + 3, pairs, pairs + 1))
    return _paths(n, m, np.append([heavy - 1, heavy], np.tile([next_level - 1, light], pairs)))


@trap("quality", "Hubs whose edges each just displace the last", 1 / (3 + 2 * 2**0.5), "mcgregor")
def stream_trap(rng: Generator, n: int | None = None, m: int | None = None) -> Skeleton:
    """The tight example for `mcgregor`, in the sorted order of its edges.

    A hub's spokes come one by one, each just heavy enough to displace the last. While one is held,
    an edge arrives at its other end that is just too light, and at last one at the hub. The optimum
    takes all of these, and the algorithm keeps the last spoke.
    """
    factor, spokes = 1 + 1 / math.sqrt(2), [_BAIT]
    while len(spokes) <= _SPOKES:
        spokes.append(math.floor(factor * spokes[-1]) + 1)
    held, refused = np.array(spokes[:-1]), np.array(spokes[1:]) - 1
    copies = count_parts(n, m, vertices=2 * _SPOKES + 2, edges=2 * _SPOKES + 1)
    vertices = np.arange(copies * (2 * _SPOKES + 2)).reshape(copies, -1)
    rim, hub, beyond, last = np.split(vertices, [_SPOKES, _SPOKES + 1, -1], axis=1)
    return Skeleton.solved(
        (rim, hub, held),
        (rim, beyond, refused),
        (hub, last, refused[-1]),
        optimum=copies * int(refused.sum() + refused[-1]),
    )


@trap("quality", "Paths of 2k − 1 edges, with dense ends; k = 10", None, "cardinality")
def size_trap(rng: Generator, n: int | None = None, m: int | None = None, k: int = 10) -> Skeleton:
    """Unit weights. Once the inner edges are matched, no shorter path is left to augment.

    Each end is joined to its neighbour on every path, so that no low degree gives it away.
    """
    require_one_size(n, m)
    length = 2 * max(k, 2)
    paths = max(round((math.hypot(length, math.sqrt(8 * (m or 0))) - length) / 4), 1)
    paths = paths if n is None else count_parts(n, None, vertices=length, edges=1)
    VERTICES.check(length * paths)
    EDGES.check(paths * (2 * paths + length))
    *inner, first, last = np.arange(length * paths).reshape(length, -1)
    return Skeleton.solved(
        (inner[:-1], inner[1:], 1),
        (first[:, None], inner[0], 1),
        (last[:, None], inner[-1], 1),
        optimum=length * paths // 2,
    )


def _baited_paths(n: int | None, m: int | None, baits: int) -> Skeleton:
    return _paths(n, m, np.array([*[_PLAIN, _BAIT] * baits, _PLAIN]))


def _paths(n: int | None, m: int | None, weights: np.ndarray) -> Skeleton:
    """Copies of a path with these weights, whose first, third, … edges must be its optimum."""
    edges = len(weights)
    copies = count_parts(n, m, vertices=edges + 1, edges=edges)
    vertices = np.arange(copies * (edges + 1)).reshape(copies, -1)
    return Skeleton.solved(
        (vertices[:, :-1], vertices[:, 1:], weights), optimum=copies * int(weights[::2].sum())
    )
