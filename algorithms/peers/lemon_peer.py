"""LEMON's exact solvers, the peer that our speed is measured against."""

import io
import struct
import sys
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ..errors import InfeasibleError, NotApplicableError
from ..interface import Algorithm, Solution
from ..objective import Objective
from ..primitives.units import bit_length, heaviest, lightest
from ..result import REAL_TOLERANCE
from .child import run_child
from .exact_objectives import NO_PERFECT_MATCHING
from .lemon_build import missing, shim

# In the order of the shim's own.
_OBJECTIVES = (Objective.MAX_WEIGHT, Objective.MIN_WEIGHT_PERFECT, Objective.MAX_SIZE)

# LEMON multiplies weights by 4 and adds a few of the products, unchecked, in 64 bits.
_LARGEST_DUAL = 2**58
# Reals are scaled to just under 2 to this power, which leaves room for their sums.
_REAL_BITS = 960
_TOO_WIDE = "these weights span too wide a range for lemon's floats; 'exact' solves them"


def solve(graph: Graph, objective: Objective = Objective.MAX_WEIGHT) -> Solution:
    [solution] = solve_batch([graph], objective)
    if solution is None:
        raise InfeasibleError(NO_PERFECT_MATCHING)
    return solution


def solve_batch(graphs: Sequence[Graph], objective: str = "max-weight") -> list[Solution | None]:
    """Solve many graphs in one child process. None stands for no perfect matching."""
    if objective not in _OBJECTIVES:
        raise NotApplicableError(f"lemon cannot solve {objective}")
    perfect = objective == Objective.MIN_WEIGHT_PERFECT
    request = b"".join(_request(graph, Objective(objective)) for graph in graphs)
    replies = io.BytesIO(run_child("lemon", [str(shim())], request))
    solutions: list[Solution | None] = []
    for graph in graphs:
        [seconds] = struct.unpack("d", replies.read(8))
        mate = np.frombuffer(replies.read(4 * graph.n), np.int32).copy()
        feasible = not perfect or (mate >= 0).all()
        if perfect and feasible and not graph.has_integer_weights:
            _check_rounding(graph.lightest, graph.lightest[mate[graph.u] == graph.v])
        solutions.append(Solution(mate, guarantee=1.0, seconds=seconds) if feasible else None)
    return solutions


def _request(graph: Graph, objective: Objective) -> bytes:
    if perfect := objective == Objective.MIN_WEIGHT_PERFECT:
        u, v, weight = graph.u, graph.v, -_in_range(graph.lightest, perfect, graph.n)
    else:
        kept = graph.weight > 0
        u, v, weight = graph.u[kept], graph.v[kept], _in_range(graph.weight[kept], perfect, graph.n)
    kinds = not graph.has_integer_weights, _OBJECTIVES.index(objective)
    header = struct.pack("4q", graph.n, len(u), *kinds)
    return header + u.tobytes() + v.tobytes() + weight.tobytes()


def _in_range(weight: NDArray, perfect: bool, n: int) -> NDArray:
    """Weights on which LEMON cannot overflow: reals scaled by a power of two, integers checked."""
    largest = max(heaviest(weight), -lightest(weight))
    if weight.dtype.kind == "f":
        shift = _REAL_BITS - bit_length(largest)
        with np.errstate(under="ignore"):
            scaled = np.ldexp(weight, shift)
        if not perfect:
            # The optimum is at least the heaviest edge, so it is enough that none vanishes.
            return np.maximum(scaled, 2.0**-_REAL_BITS)
        if shift < 0 and (np.ldexp(scaled, -shift) != weight).any():
            raise NotApplicableError(_TOO_WIDE)
        return scaled
    # The duals of a perfect matching can grow along a path through the whole graph.
    if largest * (n if perfect else 1) > _LARGEST_DUAL:
        raise NotApplicableError(f"lemon would overflow on a weight of magnitude {largest}")
    return weight


def _check_rounding(costs: NDArray, chosen: NDArray) -> None:
    """The duals start at the lowest costs, and their rounding must not swamp the pairs' costs."""
    noise = -lightest(costs) * sys.float_info.epsilon
    if noise > REAL_TOLERANCE * heaviest(np.abs(chosen)):
        raise NotApplicableError(_TOO_WIDE)


ALGORITHM = Algorithm(
    name="lemon",
    description="LEMON's MaxWeightedMatching, MaxWeightedPerfectMatching and MaxMatching, in C++",
    guarantee="1",
    time_bound="O(nm log n)",
    source="Dezső, Jüttner and Kovács 2011",
    solve=solve,
    objectives=_OBJECTIVES,
    peer=True,
    missing=missing,
    practical_edges=2_000_000,
)
