"""Every family of graphs by name."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from ..graphs import Graph
from . import dense_families, geometric, quality_traps, structures, time_traps
from .skeleton import Skeleton


@dataclass(frozen=True)
class Family:
    """A structure, and the weights that it gets unless the caller names others.

    Attributes
    ----------
    weights, scale
        The weight model and its scale. None where the family has weights of its own.
    kind
        `quality` and `time` are the adversarial kinds. Their optimum is known. A `dense` family
        is a matrix or a set of points, with real weights of its own and no list of edges.
    aims_at, local_optimum
        For `quality`: the algorithms that it is built against, and the ratio at which it tries
        to hold them. That is None where it depends on ε.
    """

    name: str
    description: str
    build: Callable[..., Skeleton | Graph] = field(repr=False)
    weights: str | None = "uniform"
    scale: int | None = None
    kind: Literal["structure", "reference", "dense", "quality", "time"] = "structure"
    aims_at: tuple[str, ...] = ()
    local_optimum: float | None = None

    @property
    def is_adversarial(self) -> bool:
        return self.kind in ("quality", "time")


def _reference(
    name: str, structure: str, weights: str = "uniform", scale: int | None = None
) -> Family:
    build = next(family.build for family in _STRUCTURES if family.name == structure)
    description = f"{structure} with {weights} weights" + (f" up to {scale}" if scale else "")
    return Family(name, description, build, weights, scale, kind="reference")


def _quality_trap(
    name: str, description: str, build: Callable[..., Skeleton], ratio: float | None, *aims_at: str
) -> Family:
    return Family(name, description, build, None, None, "quality", aims_at, ratio)


def _time_trap(name: str, description: str, build: Callable[..., Skeleton]) -> Family:
    return Family(name, description, build, None, kind="time")


_STRUCTURES = [
    Family("gnm", "G(n, m); n = m/5", structures.gnm),
    Family("bipartite", "G(n, m) between two halves; n = m/5", structures.bipartite),
    Family("power-law", "Ends drawn in proportion to rank^−0.7; n = m/8", structures.power_law),
    Family("grid", "Square grid; n = m/2", structures.grid),
    Family("grid-3d", "Cubic grid; n = m/3", structures.grid_3d),
    Family("delaunay", "Triangulated uniform points; n = m/3", structures.delaunay),
    Family("knn", "Uniform points, each joined to its k = 10 nearest; n = m/6", structures.knn),
    Family("complete", "All pairs of uniform points", structures.complete, "geometric"),
]

_REFERENCES = [
    _reference("random", "gnm"),
    _reference("delaunay-length", "delaunay", "length"),
    _reference("knn-closeness", "knn", "closeness"),
    _reference("log-uniform", "gnm", "log-uniform"),
    _reference("ties", "gnm", "few-values"),
    _reference("vertex-sum", "gnm", "vertex-sum"),
    _reference("complete-length", "complete", "length"),
    _reference("delaunay-1000", "delaunay", scale=1000),
]

_GEOMETRIC = [
    Family(name, description, build, weights, kind="reference")
    for name, description, build, weights in [
        ("delaunay-fine", "delaunay; lengths in a square of 10⁶", geometric.delaunay_fine, None),
        ("delaunay-coarse", "delaunay; lengths in a square of √n", geometric.delaunay_coarse, None),
        ("discs", "Points within a radius, and a random perfect matching", geometric.discs, None),
        ("max-cut", "Joined triangles, one for each face of a sphere", geometric.max_cut, None),
        ("lattice", "grid with an even side", geometric.lattice, "uniform"),
    ]
]

_DENSE = [
    Family(name, description, build, None, kind="dense")
    for name, description, build in [
        *(
            (name, costs.description, costs.build)
            for name, costs in dense_families.MATRICES.items()
        ),
        ("uniform-points", "Uniform points in a square", dense_families.uniform_points),
        ("clustered-points", "Normal clusters of 100 points", dense_families.clustered_points),
    ]
]

_GREEDY = ("greedy", "preis", "suitor")

_QUALITY_TRAPS = [
    _quality_trap(
        "greedy-trap",
        "Paths of 3 edges, the middle one heavier",
        quality_traps.greedy_trap,
        1 / 2,
        *_GREEDY,
    ),
    _quality_trap(
        "half-trap",
        "A heavier cycle with a pendant edge at each vertex",
        quality_traps.half_trap,
        1 / 2,
        *_GREEDY,
        "path-growing",
        "gpa",
    ),
    _quality_trap(
        "two-thirds-trap",
        "Paths of 5 edges, every second one heavier",
        quality_traps.two_thirds_trap,
        2 / 3,
        "two-thirds",
        "roma",
    ),
    _quality_trap(
        "dense-two-thirds-trap",
        "The same, with k = 64 heavier edges at each inner vertex",
        quality_traps.dense_two_thirds_trap,
        2 / 3,
        "two-thirds",
    ),
    _quality_trap(
        "three-quarters-trap",
        "Paths of 7 edges, every second one heavier",
        quality_traps.three_quarters_trap,
        3 / 4,
        "three-quarters",
    ),
    _quality_trap(
        "epsilon-trap",
        "Augmenting paths too long to be found at ε = 1/k; k = 10",
        quality_traps.epsilon_trap,
        None,
        "small-weight",
    ),
    _quality_trap(
        "near-tie-trap",
        "Stars with edges at every small distance from the heaviest",
        quality_traps.near_tie_trap,
        None,
        "certified",
        "scaling",
        "linear-scaling",
    ),
    _quality_trap(
        "rounding-trap",
        "One heavy edge, and many that round to 0 at ε = 1/k; k = 10",
        quality_traps.rounding_trap,
        None,
        "scaling",
    ),
    _quality_trap(
        "scale-trap",
        "Paths on which x = k levels mislead the choice of a heavy edge; k = 256",
        quality_traps.scale_trap,
        None,
        "scaling",
    ),
]

_TIME_TRAPS = [
    _time_trap("rising-path", "A path with the weights 1, 2, 3, …", time_traps.rising_path),
    _time_trap(
        "alternating-path",
        "A path whose weights alternate n and n + 1",
        time_traps.alternating_path,
    ),
    _time_trap("nested-blossoms", "Blossoms nested n/2 deep", time_traps.nested_blossoms),
    _time_trap(
        "triangle-chain",
        "Triangles, each joined to the next by one edge",
        time_traps.triangle_chain,
    ),
    _time_trap(
        "triangle-tube",
        "Triangles, each joined to the next by three edges",
        time_traps.triangle_tube,
    ),
    _time_trap("hardcard", "Gabow's clique with pendant edges", time_traps.hardcard),
    _time_trap("windmill", "Triangles and paths of 2 edges around one hub", time_traps.windmill),
    _time_trap("light-windmill", "The windmill with weights up to 6", time_traps.light_windmill),
    _time_trap("two-hubs", "Triangles, each joined to the same two hubs", time_traps.two_hubs),
    _time_trap("unit-two-hubs", "The same with unit weights", time_traps.unit_two_hubs),
    _time_trap("hub-diamonds", "Edges with both ends joined to two hubs", time_traps.hub_diamonds),
    _time_trap("hub-rings", "Cycles of 3 and 4 edges through one hub", time_traps.hub_rings),
    _time_trap("creeping-chain", "Linked gadgets on two hubs", time_traps.creeping_chain),
]

FAMILIES: dict[str, Family] = {
    family.name: family
    for family in _STRUCTURES + _REFERENCES + _GEOMETRIC + _DENSE + _QUALITY_TRAPS + _TIME_TRAPS
}

# The graphs that speed is measured on. The last two are the hard ones for exact solvers.
SPARSE_SIX = ("random", "grid", "delaunay-length", "knn-closeness", "power-law", "log-uniform")
REFERENCE_GRAPHS = (*SPARSE_SIX, "complete", "ties", "vertex-sum")
# Those for the lightest perfect matching.
GEOMETRIC_FIVE = tuple(family.name for family in _GEOMETRIC)
