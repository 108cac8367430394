# ruff: noqa: RUF012 - asv reads these lists from the class
"""Which algorithms, graphs and sizes asv measures."""

from .measures import Gap, PeakMemory, Time, Work
from .roster import ROSTER


class AgainstEdges(Time, Gap, Work):
    param_names = ["m", "family", "algorithm"]
    params = [[2_000, 20_000, 200_000], ["random", "grid", "half-trap"], ROSTER["all"]]


class AgainstVertices(Time, Work):
    fixed = {"family": "gnm", "m": 100_000}
    param_names = ["n", "algorithm"]
    params = [[1_000, 10_000, 100_000], ROSTER["all"]]


class AgainstEpsilon(Time, Gap):
    fixed = {"m": 20_000}
    param_names = ["epsilon", "family", "algorithm"]
    params = [
        [0.01, 0.03, 0.1, 0.3],
        ["random", "grid", "epsilon-trap", "near-tie-trap"],
        ROSTER["with-epsilon"],
    ]


class QualityTraps(Gap):
    fixed = {"m": 5_000}
    param_names = ["family", "algorithm"]
    params = [
        ["greedy-trap", "two-thirds-trap", "three-quarters-trap", "stream-trap"],
        ROSTER["built-in"],
    ]


class TimeTraps(Time):
    fixed = {"m": 10_000}
    param_names = ["family", "algorithm"]
    params = [
        ROSTER["time-traps"],
        ROSTER["all"],
    ]


class SmoothMeshes(Time, Work):
    param_names = ["m", "family", "algorithm"]
    params = [[25_000, 100_000], ROSTER["smooth-meshes"], ["exact", "certified"]]


class AgainstCapacity(Time, Work):
    fixed = {"m": 100_000}
    param_names = ["capacity", "family", "algorithm"]
    params = [[2, 5, 20], ["random", "rmat"], ["b-suitor", "greedy", "exact"]]


class LargestSize(Time, Work):
    fixed = {"objective": "max-size"}
    param_names = ["m", "family", "algorithm"]
    params = [[20_000, 200_000], ["random", "delaunay", "rmat"], ["cardinality", "exact", "lemon"]]


class Memory(PeakMemory):
    param_names = ["m", "family", "algorithm"]
    params = [[50_000, 500_000], ["random", "grid"], ROSTER["built-in"]]


class Gate(Time):
    """A short subset, for `asv continuous`."""

    fixed = {"family": "random", "m": 100_000}
    param_names = ["algorithm"]
    params = [ROSTER["built-in"]]
    repeat = (5, 40, 0.5)
