"""The distance between two points, which is what their edge weighs.

Every metric adds up one term for each axis, in order, and maps the sum to a distance that rises
with it. Rounding keeps that order, so a bound made by the same steps from a box is exact. On the
globe the axes are those of unit vectors.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, kernel, unsigned

SQEUCLIDEAN, EUCLIDEAN, HAVERSINE, ROUNDED, CEILING, ATT, GEO, MANHATTAN, CITY_BLOCKS = range(9)

METRICS = {
    "euclidean": EUCLIDEAN,
    "sqeuclidean": SQEUCLIDEAN,
    "manhattan": MANHATTAN,
    "haversine": HAVERSINE,
    "mahalanobis": EUCLIDEAN,  # of whitened points
}
# Whole distances, as the TSPLIB 95 specification defines them.
TSPLIB_METRICS = {
    "EUC_2D": ROUNDED,
    "EUC_3D": ROUNDED,
    "CEIL_2D": CEILING,
    "ATT": ATT,
    "GEO": GEO,
    "MAN_2D": CITY_BLOCKS,
    "MAN_3D": CITY_BLOCKS,
}

_MEAN_EARTH_RADIUS = 6371.0088
_TSPLIB_EARTH_RADIUS = 6378.388
_TSPLIB_PI = 3.141592


def embedded(coordinates: NDArray, metric: int) -> NDArray[np.float64]:
    """The positions whose differences the metric adds up."""
    if metric == HAVERSINE:
        angles = np.radians(coordinates)
    elif metric == GEO:
        degrees = np.trunc(coordinates)  # The fraction counts minutes.
        angles = _TSPLIB_PI * (degrees + 5.0 * (coordinates - degrees) / 3.0) / 180.0
    else:
        return coordinates
    latitude, longitude = angles.T
    ring = np.cos(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])


@inlined
def term(metric: int, difference: float) -> float:
    return abs(difference) if metric >= MANHATTAN else difference * difference


@inlined
def distance_of(metric: int, total: float) -> float:
    """The distance for a sum of terms."""
    if metric == EUCLIDEAN:
        return math.sqrt(total)
    if metric == ROUNDED:
        return np.floor(math.sqrt(total) + 0.5)
    if metric == CEILING:
        return np.ceil(math.sqrt(total))
    if metric == ATT:
        return np.ceil(math.sqrt(total / 10.0))
    if metric == CITY_BLOCKS:
        return np.floor(total + 0.5)
    if metric == HAVERSINE:
        return _MEAN_EARTH_RADIUS * _angle(total)
    if metric == GEO:
        return np.floor(_TSPLIB_EARTH_RADIUS * _angle(total) + 1.0)
    return total


@inlined
def _angle(squared_chord: float) -> float:
    return 2.0 * math.asin(min(0.5 * math.sqrt(squared_chord), 1.0))


@inlined
def distance(metric: int, positions: NDArray, first: int, second: int) -> float:
    total = 0.0
    for axis in range(positions.shape[1]):
        total += term(metric, positions[unsigned(first), axis] - positions[unsigned(second), axis])
    return distance_of(metric, total)


@kernel
def measure_pairs(metric: int, positions: NDArray, u: NDArray, v: NDArray, out: NDArray) -> None:
    for pair in range(len(out)):
        out[pair] = distance(metric, positions, u[pair], v[pair])


# The columns that are measured against all rows of a block, while they are in the cache.
_STRIP = 512


@kernel
def measure_block(metric: int, rows: NDArray, axes: NDArray, first: int, out: NDArray) -> None:
    """Measure each row against the columns from `first` on, which come one axis to an array."""
    for start in range(first, axes.shape[1], _STRIP):
        for row in range(len(rows)):
            totals = out[row, start : start + _STRIP]
            totals[:] = 0.0
            for axis in range(len(axes)):
                own, others = rows[row, axis], axes[axis, start : start + _STRIP]
                for column in range(len(totals)):
                    totals[column] += term(metric, own - others[column])
            if metric == EUCLIDEAN:  # A loop of its own is vectorised.
                for column in range(len(totals)):
                    totals[column] = math.sqrt(totals[column])
            else:
                for column in range(len(totals)):
                    totals[column] = distance_of(metric, totals[column])
