"""Every family of graphs by name."""

from . import dense_families, geometric, quality_traps, structures, time_traps
from .family import Family


def _reference(
    name: str, structure: str, weights: str = "uniform", scale: int | None = None
) -> Family:
    build = next(family.build for family in _STRUCTURES if family.name == structure)
    description = f"{structure} with {weights} weights" + (f" up to {scale}" if scale else "")
    return Family(name, description, build, weights, scale, kind="reference")


_STRUCTURES = [
    Family("gnm", "G(n, m); n = m/5", structures.gnm),
    Family("bipartite", "G(n, m) between two halves; n = m/5", structures.bipartite),
    Family("power-law", "Ends drawn in proportion to rank^−0.7; n = m/8", structures.power_law),
    Family("rmat", "Graph500's Kronecker graph; k = 16 draws for each vertex", structures.rmat),
    Family("mycielski", "The Mycielski graph nearest in size; no triangles", structures.mycielski),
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
    _reference("rmat-1000", "rmat", scale=1000),
]

_MESHES = [
    _reference(f"{structure}-{weights}", structure, weights)
    for structure, models in [
        ("delaunay", ["vertex-sum", "pure-sum", "bump", "slope"]),
        ("grid", ["vertex-sum", "index-sum", "waves"]),
    ]
    for weights in models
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

_TRAPS = [
    family
    for module in (quality_traps, time_traps)
    for family in vars(module).values()
    if isinstance(family, Family)
]

FAMILIES: dict[str, Family] = {
    family.name: family
    for family in _STRUCTURES + _REFERENCES + _MESHES + _GEOMETRIC + _DENSE + _TRAPS
}

# The graphs that speed is measured on. The last two are the hard ones for exact solvers.
SPARSE_SIX = ("random", "grid", "delaunay-length", "knn-closeness", "power-law", "log-uniform")
REFERENCE_GRAPHS = (*SPARSE_SIX, "complete", "ties", "vertex-sum")
# Meshes on which many matchings weigh nearly the same, so that augmenting paths grow long.
SMOOTH_MESHES = tuple(family.name for family in _MESHES)
# Those for the lightest perfect matching.
GEOMETRIC_FIVE = tuple(family.name for family in _GEOMETRIC)
