"""NetworkX's two weighted matching functions, served by `exact`.

NetworkX loads this module for every function once the backend has priority, so the solvers are
imported only when they are called.
"""

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np

Pairs = set[tuple[Hashable, Hashable]]

_EXACT_TYPES = (int, float, np.integer, np.bool_, np.float16, np.float32)
_LARGEST_EXACT_FLOAT = 2**53


def convert_from_nx(graph: nx.Graph, **_: Any) -> nx.Graph:
    """Convert nothing yet: NetworkX would cache the copy, and edits would leave it stale."""
    return graph


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result


def max_weight_matching(
    G: nx.Graph, maxcardinality: bool = False, weight: Hashable = "weight"
) -> Pairs:
    pairs = _solve(G, weight, "max-weight-max-size" if maxcardinality else "max-weight")
    if pairs is None:
        return nx.max_weight_matching(G, maxcardinality, weight, backend="networkx")
    return pairs


def min_weight_matching(G: nx.Graph, weight: Hashable = "weight") -> Pairs:
    pairs = _solve(G, weight, "min-weight-max-size")
    return nx.min_weight_matching(G, weight, backend="networkx") if pairs is None else pairs


def _solve(graph: nx.Graph, weight: Hashable, objective: str) -> Pairs | None:
    """The pairs, or None for weights that we cannot solve exactly."""
    from mwmlab import InputError, match
    from mwmlab.inputs.objects.library_graphs import from_networkx

    # Otherwise NetworkX warns at the next call that its cached conversion may be stale.
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("mwmlab", None)
    edges = (data for _, neighbours in graph.adjacency() for data in neighbours.values())
    if not _convert_exactly([data.get(weight, 1) for data in edges]):
        return None
    try:
        return set(match(from_networkx(graph, weight), objective=objective).pairs)
    except InputError:
        return None


def _convert_exactly(weights: list) -> bool:
    """Whether converting the weights rounds none: no fractions, no huge integer among floats."""
    types = set(map(type, weights))
    if not all(issubclass(kind, _EXACT_TYPES) for kind in types):
        return False
    whole = {kind for kind in types if issubclass(kind, int | np.integer | np.bool_)}
    if whole == types or not whole:
        return True
    return all(abs(int(value)) <= _LARGEST_EXACT_FLOAT for value in weights if type(value) in whole)
