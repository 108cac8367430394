"""Puts names beside points, where they cover the least."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.textpath import TextPath
from matplotlib.transforms import Bbox

from ..document import Series
from .axes import shortened

_FONT_POINTS = 7.0
_CLEARANCE = 6.5
_DISTANCES = (5.0, 12.0, 20.0, 30.0, 44.0)
_DIRECTIONS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))


def place_tags(axes: Axes, series: Sequence[Series]) -> None:
    """Call this when the axes have their final ranges. All lengths here are in points."""
    to_points = 72 / axes.figure.dpi
    frame = Bbox(axes.bbox.get_points() * to_points)
    points = [one for one in series if one.shape in ("points", "hollow")]
    spots = [axes.transData.transform((one.x[0], one.y[0])) * to_points for one in points]
    taken: list[Bbox] = []
    for one in series:
        if one.shape == "dashes":
            corners = axes.transData.transform(list(zip(one.x, one.y, strict=True))) * to_points
            taken += [Bbox(np.sort(ends, axis=0)).padded(0.5) for ends in pairwise(corners)]
    for one, spot in zip(points, spots, strict=True):
        if not one.tag:
            continue
        text = shortened(one.tag)
        width = TextPath((0, 0), text.replace("$", "S"), size=_FONT_POINTS).vertices[:, 0].max()
        places = [
            (distance, _box(spot, direction, distance, width))
            for distance in _DISTANCES
            for direction in _DIRECTIONS
        ]
        # A name that touched another marker could be read as that one's.
        others = [Bbox([other, other]).padded(_CLEARANCE) for other in spots if other is not spot]
        costs = [distance + _clash(box, taken + others, frame) for distance, box in places]
        distance, box = places[costs.index(min(costs))]
        taken.append(box.padded(0.8))
        leader = {"arrowstyle": "-", "lw": 0.4, "color": "#777777", "shrinkA": 0, "shrinkB": 3}
        axes.annotate(
            text,
            (one.x[0], one.y[0]),
            xytext=tuple(box.get_points().mean(axis=0) - spot),
            textcoords="offset points",
            fontsize=_FONT_POINTS,
            ha="center",
            va="center",
            bbox={"pad": 0.5, "fc": "white", "ec": "none", "alpha": 0.75},
            arrowprops=leader if distance > _DISTANCES[0] else None,
        )


def _box(spot: Sequence[float], direction: tuple[int, int], distance: float, width: float) -> Bbox:
    reach = distance / math.hypot(*direction)
    x = spot[0] + direction[0] * (reach + width / 2)
    y = spot[1] + direction[1] * (reach + _FONT_POINTS / 2)
    return Bbox.from_bounds(x - width / 2, y - _FONT_POINTS / 2, width, _FONT_POINTS)


def _clash(box: Bbox, taken: Sequence[Bbox], frame: Bbox) -> float:
    outside = box.width * box.height - _overlap(box, frame)
    return 3 * (outside + sum(_overlap(box, other) for other in taken))


def _overlap(first: Bbox, second: Bbox) -> float:
    across = min(first.x1, second.x1) - max(first.x0, second.x0)
    return max(across, 0) * max(min(first.y1, second.y1) - max(first.y0, second.y0), 0)
