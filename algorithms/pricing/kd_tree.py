"""A k-d tree that halves each cell's box, so that clusters fall into cells of their own."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.points import Points
from ...kernels import SLICE, inlined, kernel
from ..tuning import pricing as tuning

# The child of a leaf, and the parent of a root.
NONE = -1

# A cell holds the points from `first` to before `end`. Its halves are `child` and the next.
CELL = np.dtype([("first", np.int32), ("end", np.int32), ("child", np.int32), ("parent", np.int32)])


class Tree(NamedTuple):
    """A parent comes before its children. `boxes[cell, axis]` is the least and the greatest."""

    positions: NDArray[np.float64]
    cells: NDArray
    boxes: NDArray[np.float64]
    leaves: NDArray[np.int32]  # for each point


def build_tree(points: Points) -> tuple[Tree, NDArray[np.int32]]:
    """The tree, in which cell i is the root of set i, and the order that it puts the points in."""
    n, dimensions = points.positions.shape
    sets = [(0, points.shape[0]), (points.shape[0], n)][: 1 + points.has_two_sides]
    cells, boxes = np.empty(2 * n, CELL), np.empty((2 * n, dimensions, 2))
    tree = Tree(points.positions.copy(), cells, boxes, np.empty(n, np.int32))
    order = np.arange(n, dtype=np.int32)
    tree.cells[: len(sets)] = [(first, end, NONE, NONE) for first, end in sets]
    done, count = 0, len(sets)
    while done < count:
        done, count = _split_cells(tree, order, done, count)
    return tree._replace(cells=cells[:count].copy(), boxes=boxes[:count].copy()), order


def in_tree_order(points: Points) -> tuple[Points, Tree, NDArray[np.int32]]:
    """The points as the tree numbers them, the tree, and their former numbers."""
    tree, order = build_tree(points)
    return points.subset(*points.sides(order)), tree, order


@kernel
def _split_cells(tree: Tree, order: NDArray, done: int, count: int) -> tuple[int, int]:
    """Work off the cells for one slice. Returns how many are done, and how many there are."""
    work = 0
    while done < count and work < SLICE:
        cell = tree.cells[done]
        axis = _fit_box(tree, done)
        if cell.end - cell.first > tuning.LEAF_SIZE:
            low, high = tree.boxes[done, axis, 0], tree.boxes[done, axis, 1]
            middle = _partition(tree, order, cell.first, cell.end, axis, low / 2 + high / 2)
            if middle in (cell.first, cell.end):  # The points are all but equal.
                middle = (cell.first + cell.end) // 2
            left, right = tree.cells[count], tree.cells[count + 1]
            left.first, left.end, left.child = cell.first, middle, NONE
            right.first, right.end, right.child = middle, cell.end, NONE
            cell.child, left.parent, right.parent = count, done, done
            count += 2
        else:
            tree.leaves[cell.first : cell.end] = done
        work += cell.end - cell.first
        done += 1
    return done, count


@inlined
def _fit_box(tree: Tree, number: int) -> int:
    """Returns the axis along which the box is longest."""
    points = tree.positions[tree.cells[number].first : tree.cells[number].end]
    longest, length = 0, 0.0
    for axis in range(points.shape[1]):
        low = high = points[0, axis]
        for point in range(len(points)):
            low, high = min(low, points[point, axis]), max(high, points[point, axis])
        tree.boxes[number, axis, 0], tree.boxes[number, axis, 1] = low, high
        if high - low > length:
            longest, length = axis, high - low
    return longest


@inlined
def _partition(tree: Tree, order: NDArray, first: int, end: int, axis: int, cut: float) -> int:
    """Move the points up to the cut to the front, and return where the others begin."""
    points, numbers, front = tree.positions[first:end], order[first:end], 0
    for point in range(len(points)):
        is_below = points[point, axis] <= cut
        for each in range(points.shape[1]):
            points[point, each], points[front, each] = points[front, each], points[point, each]
        numbers[point], numbers[front] = numbers[front], numbers[point]
        front += is_below
    return first + front
