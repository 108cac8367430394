"""A graph without the pairs that are worse than a cutoff: a caliper, or a tracker's gate."""

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ...graphs.implicit.dense import DenseGraph
from ...graphs.implicit.implicit_graph import ImplicitGraph, MatrixGraph
from ...graphs.implicit.points import Points
from ...graphs.labels import Sides
from ..objective import Objective
from .partitions import PartitionsWithin
from .points import points_within
from .rule import Cutoff, listed_within


def within_cutoff(graph: Graph, objective: Objective, cutoff: int | float) -> Graph:
    """The edges that cost at most the cutoff or, if the objective maximises, weigh at least it.

    The vertices stay. Of parallel edges, the best for the objective decides.
    """
    rule = Cutoff.exactly(cutoff, objective.minimises, graph.has_integer_weights)
    if isinstance(graph, Points):
        return points_within(graph, rule)
    if isinstance(graph, MatrixGraph):
        return _matrix_within(graph, rule)
    if isinstance(graph, ImplicitGraph):
        return PartitionsWithin(graph, rule)
    return listed_within(graph, rule, graph.u, graph.v, objective.weights(graph))


def _matrix_within(graph: MatrixGraph, rule: Cutoff) -> Graph:
    weights: NDArray = graph.whole(rule.minimises)
    is_absent = np.isnan(weights)
    if (integers := graph.unrounded_block(slice(None), rule.minimises)) is not None:
        weights = integers
    elif graph.has_integer_weights:
        weights = np.where(is_absent, 0, weights).astype(np.int64)
    labels = graph.labels or range(graph.n)
    if graph.has_two_sides and not isinstance(labels, Sides):  # A study strips the labels.
        labels = Sides(*map(range, graph.shape))
    kept = DenseGraph(np.ma.array(weights, mask=is_absent | ~rule.allows(weights)), labels)
    vars(kept)["labels"] = graph.labels
    return kept
