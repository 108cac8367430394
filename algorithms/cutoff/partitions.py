"""Partitions under a cutoff, which each pass applies on the workers."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from numpy.typing import NDArray

from ...graphs.graph import ListedGraph
from ...graphs.implicit.implicit_graph import ImplicitGraph
from .rule import Cutoff, listed_within


class PartitionsWithin(ImplicitGraph):
    """`m` and the range of the weights stay those of all rows, and so are only bounds."""

    def __init__(self, graph: ImplicitGraph, rule: Cutoff) -> None:
        vars(self).update(vars(graph))
        vars(self).pop("listed", None)
        self._whole, self._rule = graph, rule

    def map_edges(self, function: Callable[..., Any], lightest: bool) -> Iterator[Any]:
        return self._whole.map_edges(partial(_on_allowed, function, self._rule), lightest)

    def pair_weights(self, u: NDArray, v: NDArray, lightest: bool) -> tuple[NDArray, NDArray]:
        weights, present = self._whole.pair_weights(u, v, lightest)
        return weights, present & self._rule.allows(weights)

    def weight_range(self, lightest: bool) -> tuple[float, float]:
        return self._whole.weight_range(lightest)

    def _list_edges(self) -> ListedGraph:
        whole = self._whole.listed
        weights = whole.lightest if self._rule.minimises else whole.weight
        return listed_within(whole, self._rule, whole.u, whole.v, weights).listed


def _on_allowed(function: Callable[..., Any], rule: Cutoff, *edges: NDArray) -> Any:
    return function(*rule.kept(*edges))
