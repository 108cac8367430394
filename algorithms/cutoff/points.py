"""Points under a cutoff. The pairs that are left are listed only if they are few."""

import math

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.graph import ListedGraph
from ...graphs.implicit.metrics import MANHATTAN, measure_pairs
from ...graphs.implicit.points import Points
from ..tuning import cutoff as tuning
from .rule import Cutoff, listed_within


class PointsWithin(Points):
    """Only the pairs whose distance is `allowed` are edges. `m` is a bound, until it is counted."""

    is_complete = False

    def __init__(self, points: Points, rule: Cutoff) -> None:
        vars(self).update(vars(points))
        vars(self).pop("listed", None)
        # No distance is beyond a float, and whole ones are exact in one.
        self._rule = Cutoff.exactly(rule.bound, rule.minimises, is_integer=False)
        bound = self._rule.bound
        self.allowed = (-math.inf, bound) if rule.minimises else (bound, math.inf)

    def count_edges(self) -> None:
        self._edge_count = sum(self.map_edges(lambda u, *_: len(u), lightest=False))

    def block(self, rows: slice, first_column: int, lightest: bool) -> NDArray[np.float64]:
        weights = super().block(rows, first_column, lightest)
        np.copyto(weights, np.nan, where=~self._rule.allows(weights))
        return weights

    def pair_weights(self, u: NDArray, v: NDArray, lightest: bool) -> tuple[NDArray, NDArray]:
        weights, present = super().pair_weights(u, v, lightest)
        return weights, present & self._rule.allows(weights)

    def _list_edges(self) -> ListedGraph:
        self.count_edges()
        return super()._list_edges()


def points_within(points: Points, rule: Cutoff) -> Graph:
    within = PointsWithin(points, rule)
    is_worth_a_tree = points.m > tuning.PAIRS_FOR_A_TREE and points.dimensions <= tuning.TREE_AXES
    if not (rule.minimises and is_worth_a_tree):
        within.count_edges()
    elif (near := _few_near_pairs(points, within.allowed[1])) is not None:
        return listed_within(points, rule, *near, points.pair_weights(*near, lightest=True)[0])
    return within


def _few_near_pairs(points: Points, distance: float) -> tuple[NDArray, NDArray] | None:
    """Sorted pairs, among them all within that distance. None if a sample shows them to be many."""
    from scipy.spatial import KDTree

    norm = 1 if points.metric_code >= MANHATTAN else 2
    # Scaled by a power of two, so that scipy's squares neither overflow nor vanish.
    scale = 2.0 ** -max(int(np.frexp(np.ptp(points.positions, axis=0).max())[1]), -1000)
    positions, radius = points.positions * scale, max(_gap_beyond(points, distance) * scale, 1e-150)
    rows, columns = positions[: points.shape[0]], KDTree(positions[points.column_offset :])
    sample = rows[np.random.default_rng(0).integers(len(rows), size=tuning.SAMPLED_POINTS)]
    neighbours = columns.query_ball_point(sample, radius, p=norm, return_length=True)
    if neighbours.mean() * len(rows) > tuning.LISTED_PAIRS_PER_POINT * points.n:
        return None
    if points.has_two_sides:
        found = KDTree(rows).sparse_distance_matrix(columns, radius, norm, output_type="ndarray")
        u, v = found["i"], found["j"] + points.column_offset
    else:
        u, v = columns.query_pairs(radius, norm, output_type="ndarray").T
    keys = np.sort(u.astype(np.int64) << 32 | v)
    return (keys >> 32).astype(np.int32), keys.astype(np.int32)


def _gap_beyond(points: Points, distance: float) -> float:
    """A little more than the gap between two positions at which the metric gives that distance."""
    with np.errstate(over="ignore"):
        gaps = np.append(0, 2 ** np.arange(-1074, 1025, 1 / 16))
    distances, others = np.empty(len(gaps)), np.arange(len(gaps), dtype=np.int32)
    measure_pairs(points.metric_code, gaps.reshape(-1, 1), np.zeros_like(others), others, distances)
    return float(gaps[min(int(np.count_nonzero(distances <= distance)) + 1, len(gaps) - 1)])
